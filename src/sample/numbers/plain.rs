//! Digits with perhaps a sign, a point and an exponent, which is nearly every number in a large file.

use super::{EXACT_IN_DOUBLES, Value};

/// The digits that always fit in 64 bits.
pub(super) const DIGITS: usize = 19;

/// All that fit in 64 bits.
pub(crate) const POWERS_OF_TEN: [u64; DIGITS + 1] = {
    let (mut powers, mut index) = ([1; DIGITS + 1], 1);
    while index <= DIGITS {
        powers[index] = 10 * powers[index - 1];
        index += 1;
    }
    powers
};

/// The number that starts at `start`, and where it ends. `point` is a full stop or a comma.
#[inline(always)]
pub(in crate::sample) fn plain(bytes: &[u8], start: usize, point: u8) -> Option<(Value, usize)> {
    let is_negative = bytes.get(start) == Some(&b'-');
    let start = start + usize::from(is_negative);
    let (whole, whole_end) = match *bytes.get(start..)? {
        [first @ b'0'..=b'9', second, ..] if second == point => (u64::from(first - b'0'), start + 1),
        _ => append_digits(bytes, start, 0),
    };
    if bytes.get(whole_end) != Some(&point) {
        // Twenty digits from 1 that have wrapped round are less than ten to the 19th. Half of all 64-bit words have
        // twenty, so this is worked out with no branch.
        let (length, first) = (whole_end - start, *bytes.get(start)?);
        let has_twenty = (length == DIGITS + 1) & (first == b'1') & (whole >= POWERS_OF_TEN[DIGITS]);
        let fits = (1..=DIGITS).contains(&length) | has_twenty;
        let value = if is_negative && whole > 0 { Value::Negative(whole) } else { Value::Natural(whole) };
        return fits.then_some((value, whole_end));
    }
    let (digits, end) = append_digits(bytes, whole_end + 1, whole);
    let places = end - whole_end - 1;
    // A lone 0 before the point takes no room among the significant digits, and nor do any zeros after that.
    let before_point = if whole == 0 && whole_end == start + 1 { 0 } else { whole_end - start };
    let zeros = || bytes[whole_end + 1..end].iter().take_while(|&&byte| before_point == 0 && byte == b'0').count();
    if is_negative || places == 0 || (before_point + places > DIGITS && before_point + places - zeros() > DIGITS) {
        return None;
    }
    let digit = |byte: u8| i32::from(byte - b'0');
    match bytes[end..] {
        [b'e' | b'E' | b'D', sign @ (b'+' | b'-'), tens @ b'0'..=b'9', units @ b'0'..=b'9', ..] => {
            let exponent = (10 * digit(tens) + digit(units)) * if sign == b'-' { -1 } else { 1 };
            Some((real(digits, places as i32 - exponent), end + 4))
        }
        _ => Some((real(digits, places as i32), end)),
    }
}

/// 65539.0 is an integer that went through a double, unless digits were lost on the way.
#[inline(always)]
pub(super) fn real(digits: u64, places: i32) -> Value {
    match usize::try_from(places).ok().and_then(|places| POWERS_OF_TEN.get(places)) {
        Some(&unit) if digits > unit && digits.is_multiple_of(unit) && digits / unit <= EXACT_IN_DOUBLES => {
            Value::Natural(digits / unit)
        }
        _ => Value::Decimal { digits, places },
    }
}

const EACH_BYTE: u64 = 0x0101_0101_0101_0101;

/// Eight bytes as one word, the first lowest, with `0` to `9` made 0 to 9; and how many start as digits.
#[inline(always)]
fn eight_bytes(bytes: [u8; 8]) -> (u64, usize) {
    let word = u64::from_le_bytes(bytes) ^ (u64::from(b'0') * EACH_BYTE);
    // A byte above 9 has something in its high half, either already or after 6 is added.
    let not_digits = (word | word.wrapping_add(6 * EACH_BYTE)) & (0xF0 * EACH_BYTE);
    (word, not_digits.trailing_zeros() as usize / 8)
}

/// The number whose digits are the bytes of `word`, by joining neighbours into pairs, fours and then all eight.
#[inline(always)]
fn joined(word: u64) -> u64 {
    let pairs = (word * 10 + (word >> 8)) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_FFFF_0000_FFFF;
    (fours & 0xFFFF) * 10_000 + (fours >> 32)
}

/// Appends the digits from `at` on to `value`, which wraps, and gives where they end.
///
/// They are taken eight at a time, since a loop over single digits ends at a place that the processor cannot foresee.
#[inline(always)]
fn append_digits(bytes: &[u8], mut at: usize, mut value: u64) -> (u64, usize) {
    while let Some(&chunk) = bytes[at..].first_chunk() {
        let (word, count) = eight_bytes(chunk);
        if count < 8 {
            // Moving the digits to the top leaves zeros before them. It takes two shifts to move by all 64 bits.
            let digits = word << 8 << (8 * (7 - count));
            return (value.wrapping_mul(POWERS_OF_TEN[count]).wrapping_add(joined(digits)), at + count);
        }
        value = value.wrapping_mul(POWERS_OF_TEN[8]).wrapping_add(joined(word));
        at += 8;
    }
    while let Some(&byte @ b'0'..=b'9') = bytes.get(at) {
        value = value.wrapping_mul(10).wrapping_add(u64::from(byte - b'0'));
        at += 1;
    }
    (value, at)
}

/// Where the digits from `at` on end.
#[inline(always)]
pub(in crate::sample) fn past_digits(bytes: &[u8], at: usize) -> usize {
    append_digits(bytes, at, 0).1
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn an_integer_is_read_if_it_fits(digits in "1?[0-9]{1,21}", after in "( [0-9]{0,9})?") {
            let fitting = digits.parse().ok().filter(|&value: &u64| digits.len() <= DIGITS || value.to_string() == digits);
            let found = plain(format!("{digits}{after}").as_bytes(), 0, b'.');
            prop_assert_eq!(found, fitting.map(|value| (Value::Natural(value), digits.len())));
        }

        #[test]
        fn a_fraction_keeps_its_digits(decimals in "0{0,9}[0-9]{1,19}", power in 0..100, after in "(\n[0-9]{0,9})?") {
            let text = format!("0.{decimals}e-{power:02}");
            let value = Value::Decimal { digits: decimals.parse().unwrap(), places: decimals.len() as i32 + power };
            prop_assert_eq!(plain(format!("{text}{after}").as_bytes(), 0, b'.'), Some((value, text.len())));
        }
    }
}
