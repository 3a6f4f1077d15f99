//! Fields and numbers within a line.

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
    let pairs = (digits.wrapping_mul(10) + (digits >> 8)) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs.wrapping_mul(100) + (pairs >> 16)) & 0x0000_FFFF_0000_FFFF;
    ((fours.wrapping_mul(10_000) + (fours >> 32)) & 0xFFFF_FFFF, count as usize)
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
