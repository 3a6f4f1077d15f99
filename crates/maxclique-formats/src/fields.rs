//! Fields and numbers within a line.

use crate::ReadError;
use crate::error::{quoted, shown};

/// The pieces of `line` between white space.
pub fn split(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    line.split(u8::is_ascii_whitespace).filter(|field| !field.is_empty())
}

/// The value of a field of digits. One too large for `u64` gives `u64::MAX`, which is past every
/// limit.
pub fn whole_number(field: &[u8]) -> Option<u64> {
    let digits = field.strip_prefix(b"+").unwrap_or(field);
    (!digits.is_empty() && digits.iter().all(u8::is_ascii_digit)).then(|| {
        let push = |value: u64, digit| value.saturating_mul(10).saturating_add(digit);
        digits.iter().map(|digit| u64::from(digit - b'0')).fold(0, push)
    })
}

/// A whole number written the one usual way, so that it stands for its text.
pub fn plain_number(field: &[u8]) -> Option<u64> {
    whole_number(field).filter(|_| matches!(field, [b'0'] | [b'1'..=b'9', ..]))
}

/// A finite number, with a point or a comma before its fraction.
pub fn number(field: &[u8]) -> Option<f64> {
    let text = str::from_utf8(field).ok()?;
    let value = text.parse().or_else(|_| text.replacen(',', ".", 1).parse()).ok();
    value.filter(|value: &f64| value.is_finite())
}

/// Like [`number`], but it may have Fortran's `D` before its exponent.
pub fn fortran_number(field: &[u8]) -> Option<f64> {
    let as_usual = |byte: &u8| if byte.eq_ignore_ascii_case(&b'd') { b'e' } else { *byte };
    number(field).or_else(|| number(&field.iter().map(as_usual).collect::<Vec<u8>>()))
}

/// A count of `what` in a header.
pub fn count(field: &[u8], what: &str) -> Result<u64, ReadError> {
    whole_number(field).ok_or_else(|| {
        ReadError::new(format!("the {what} count, {}, is not a whole number", quoted(field)))
    })
}

/// The vertex that `field` names in `format`, which numbers `count` of them from `first`.
pub fn vertex(field: &[u8], first: u64, count: usize, format: &str) -> Result<u32, ReadError> {
    Err(ReadError::new(match whole_number(field).map(|number| number.checked_sub(first)) {
        Some(Some(vertex)) if vertex < count as u64 => return Ok(vertex as u32),
        Some(Some(_)) => format!("vertex {}, but the header declares {count}", shown(field)),
        Some(None) => format!("vertex 0, but {format} counts from 1"),
        None => format!("{} is not a vertex number", quoted(field)),
    }))
}

/// The value and the count of the digits that start `bytes`, all eight handled at once.
#[inline(always)]
pub fn leading_digits(bytes: [u8; 8]) -> (u64, usize) {
    const ONES: u64 = u64::MAX / 0xFF;
    let values = u64::from_le_bytes(bytes) ^ (ONES * u64::from(b'0'));
    // A byte is above 9 if adding 118 sets its top bit, or that was set already. A carry can only
    // spoil bytes after the first such one.
    let others = (values.wrapping_add(ONES * 118) | values) & (ONES * 0x80);
    let count = others.trailing_zeros() / 8;
    let digits = values.unbounded_shl(64 - 8 * count);
    // Each product adds to every group ten, a hundred or ten thousand times the group before it.
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    (fours.wrapping_mul(10_000 << 32 | 1) >> 32, count as usize)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(maxclique_testkit::seeded(2000))]

        #[test]
        fn leading_digits_agree_with_the_plain_parser(digits in "[0-9]{0,8}", rest: [u8; 8]) {
            let bytes: [u8; 8] = [digits.as_bytes(), &rest].concat()[..8].try_into().unwrap();
            let count = bytes.iter().take_while(|byte| byte.is_ascii_digit()).count();
            let value = whole_number(&bytes[..count]).unwrap_or(0);
            prop_assert_eq!(leading_digits(bytes), (value, count));
        }
    }
}
