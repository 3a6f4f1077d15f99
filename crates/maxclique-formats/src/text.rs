//! Text encodings.

use std::borrow::Cow;
use std::io::Read;

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

/// Turns UTF-16 into UTF-8, and drops a byte-order mark. Other bytes pass through untouched. `start`
/// is how `input` begins.
pub fn decoded<'a>(start: &[u8], input: impl Read + 'a) -> impl Read + 'a {
    let unmarked = match start {
        [1..=127, 0, 1..=255, 0, ..] => Some(UTF_16LE),
        [0, 1..=127, 0, 1..=255, ..] => Some(UTF_16BE),
        _ => None,
    };
    DecodeReaderBytesBuilder::new()
        .encoding(unmarked)
        .utf8_passthru(true)
        .strip_bom(true)
        .build(input)
}

/// Reads labels as UTF-8, or failing that as Windows-1252.
#[derive(Debug, Default)]
pub struct LabelDecoder {
    pub has_guessed: bool,
}

impl LabelDecoder {
    pub const WARNING: &str = "some labels are not UTF-8, and were read as Windows-1252; if they look wrong, save the file as UTF-8";

    pub fn decode<'b>(&mut self, bytes: &'b [u8]) -> Cow<'b, str> {
        str::from_utf8(bytes).map(Cow::from).unwrap_or_else(|_| {
            self.has_guessed = true;
            WINDOWS_1252.decode_without_bom_handling(bytes).0
        })
    }
}

/// Whether a terminal would act on it: a control code, or a mark that breaks the line or turns the
/// direction of the text round.
pub fn is_unsafe_to_print(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// `text` with nothing that a terminal would act on.
pub fn escape_controls(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        if is_unsafe_to_print(c) { safe.extend(c.escape_default()) } else { safe.push(c) }
    }
    safe
}
