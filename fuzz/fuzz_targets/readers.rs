//! No bytes may make a reader panic. The last byte chooses the options.
#![no_main]

use maxclique_formats::{Directed, Format, Reader};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&choice, bytes)) = input.split_last() else { return };
    let mut reader = Reader::new();
    if choice >= 0x80 {
        reader = reader.format(Format::ALL[usize::from(choice % 32) % Format::ALL.len()]);
    }
    if choice & 0x20 != 0 {
        reader = reader.header(choice & 0x10 != 0);
    }
    if choice & 0x40 != 0 {
        reader = reader.directed(Directed::Mutual);
    }
    if let Ok(file) = reader.read(bytes) {
        for vertex in 0..file.graph.vertex_count().min(100) {
            assert_eq!(file.labels.vertex(&file.labels.label(vertex).to_string()), Some(vertex));
        }
    }
});
