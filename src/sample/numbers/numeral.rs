//! The ways that one number is written.

use num_bigint::{BigInt, BigUint};
use num_traits::Zero;

use super::plain::{DIGITS, POWERS_OF_TEN, plain, real};
use super::{Number, Value};
use crate::Error;
use crate::error::excerpt;

/// Room for the widest word in binary.
pub(in crate::sample) const MAX_LENGTH: usize = 5000;
/// What stands for a number that could not be had.
const MISSING: [&str; 11] =
    ["nan", "inf", "infinity", "na", "n/a", "<na>", "null", "none", "missing", "1.#inf", "1.#ind"];
/// What a program prints in place of the numbers that it leaves out.
const ELLIPSES: [&str; 6] = ["...", "..", "\u{2026}", "\u{22ee}", "\u{22ef}", "*"];
/// The marks that can only group digits when they stand inside a number.
const GROUPING_MARKS: &str = "'_ \u{a0}\u{2009}\u{202f}\u{2019}";

/// How a file writes its numbers.
#[derive(Clone, Copy, Debug)]
pub(in crate::sample) struct Numerals {
    /// Of integers with no prefix.
    pub(in crate::sample) radix: u32,
    /// `16,807` is an integer.
    pub(in crate::sample) commas_group: bool,
    /// `16.807` is an integer.
    pub(in crate::sample) points_group: bool,
}

impl Numerals {
    pub(in crate::sample) fn in_radix(radix: u32) -> Self {
        Self { radix, commas_group: true, points_group: false }
    }

    /// Reads a cell that has been trimmed. `scale` is a power of ten that all the numbers share.
    #[inline]
    pub(in crate::sample) fn parse(self, cell: &str, scale: i32) -> Option<Value> {
        match self.plain_point().filter(|_| scale == 0).and_then(|point| plain(cell.as_bytes(), 0, point)) {
            Some((value, end)) if end == cell.len() => Some(value),
            _ => self.parse_any(cell, scale),
        }
    }

    /// The point, unless the numbers are in a form that is never plain.
    #[inline]
    pub(in crate::sample) fn plain_point(self) -> Option<u8> {
        (self.radix == 10 && !self.points_group).then_some(if self.commas_group { b'.' } else { b',' })
    }

    #[inline(never)]
    fn parse_any(self, cell: &str, scale: i32) -> Option<Value> {
        if cell.len() > MAX_LENGTH {
            return None;
        }
        if !cell.is_ascii() && cell.contains(['\u{2212}', '\u{2013}']) {
            return self.parse_any(&cell.replace(['\u{2212}', '\u{2013}'], "-"), scale);
        }
        let Some(magnitude) = cell.strip_prefix('-') else {
            return self.unsigned(cell.strip_prefix('+').unwrap_or(cell), scale);
        };
        Some(Value::from(match Number::from(self.unsigned(magnitude, scale)?) {
            Number::Integer(value) => Number::Integer(-value),
            Number::Decimal { digits, places } => Number::Decimal { digits: -digits, places },
            _ => return None,
        }))
    }

    fn unsigned(self, text: &str, scale: i32) -> Option<Value> {
        let prefixed = [("0x", 16), ("0X", 16), ("0o", 8), ("0b", 2)]
            .into_iter()
            .filter(|&(_, radix)| self.radix == 10 || self.radix == radix)
            .find_map(|(prefix, radix)| Some((text.strip_prefix(prefix)?, radix)));
        let (digits, radix) = prefixed.unwrap_or((text, self.radix));
        if radix != 10 {
            return integer(digits, radix);
        }
        if let Some(percentage) = text.strip_suffix('%') {
            let (digits, places) = decimal(percentage.trim_end())?;
            return Some(Value::Decimal { digits, places: places + 2 - scale });
        }
        if let Some((above, below)) = text.split_once('/') {
            let [numerator, denominator] = [natural(above, 10)?, natural(below, 10)?];
            return (!denominator.is_zero()).then(|| Number::Ratio { numerator, denominator }.into());
        }
        if scale == 0
            && let Some(whole) = integer(text, 10).or_else(|| self.grouped(text))
        {
            return Some(whole);
        }
        let unspaced = || decimal(&text.replace(char::is_whitespace, "")).filter(|_| has_spaced_decimals(text));
        decimal(text).or_else(unspaced).map(|(digits, places)| real(digits, places - scale))
    }

    fn grouped(self, text: &str) -> Option<Value> {
        let groups = match grouping_mark(text)? {
            _ if without_zero_cents(text) != text => true,
            ',' => self.commas_group || text.matches(',').count() > 1,
            '.' => self.points_group || text.matches('.').count() > 1,
            _ => true,
        };
        integer(&without_zero_cents(text).replace(|c: char| !c.is_ascii_digit(), ""), 10).filter(|_| groups)
    }
}

fn natural(digits: &str, radix: u32) -> Option<BigUint> {
    BigUint::parse_bytes(digits.as_bytes(), radix).filter(|_| digits.chars().all(|c| c.is_digit(radix)))
}

pub(super) fn integer(digits: &str, radix: u32) -> Option<Value> {
    if !digits.chars().all(|c| c.is_digit(radix)) {
        return None;
    }
    let wide = || natural(digits, radix).map(|value| Number::Integer(BigInt::from(value)).into());
    u64::from_str_radix(digits, radix).ok().map(Value::Natural).or_else(wide)
}

/// Takes a point or a comma, and an exponent after E, D or Q, or Fortran's three digits after a bare sign.
/// It keeps 19 significant digits, which is more than a double has.
fn decimal(text: &str) -> Option<(u64, i32)> {
    let (mut digits, mut places, mut has_point, mut has_digit) = (0u64, 0i32, false, false);
    for (index, byte) in text.bytes().enumerate() {
        match byte {
            b'0'..=b'9' if digits < POWERS_OF_TEN[DIGITS - 1] => {
                digits = digits * 10 + u64::from(byte - b'0');
                places += i32::from(has_point);
                has_digit = true;
            }
            b'0'..=b'9' => places -= i32::from(!has_point),
            b'.' | b',' if !has_point => has_point = true,
            _ => {
                let exponent = match byte.to_ascii_lowercase() {
                    b'e' | b'd' | b'q' => &text[index + 1..],
                    b'+' | b'-' if has_point && text.len() == index + 4 => &text[index..],
                    _ => return None,
                };
                return has_digit.then_some((digits, places - i32::from(exponent.parse::<i16>().ok()?)));
            }
        }
    }
    has_digit.then_some((digits, places))
}

/// A spreadsheet that groups digits also shows two places, as in `16,807.00`.
fn without_zero_cents(text: &str) -> &str {
    text.strip_suffix(".00").or(text.strip_suffix(",00")).unwrap_or(text)
}

/// The mark between the groups, if this could be an integer in groups of three digits.
pub(in crate::sample) fn grouping_mark(text: &str) -> Option<char> {
    let text = without_zero_cents(text.trim_start_matches(['-', '+', '\u{2212}']));
    let mark =
        text.chars().find(|c| !c.is_ascii_digit()).filter(|&c| GROUPING_MARKS.contains(c) || ",.".contains(c))?;
    let mut groups = text.split(mark);
    let first = groups.next()?;
    let is_full = |group: &str| group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit());
    ((1..=3).contains(&first.len()) && !first.starts_with('0') && groups.all(is_full)).then_some(mark)
}

/// Whether this could be one fraction with its decimals in threes or fives, as in `0.13153 77881`.
pub(in crate::sample) fn has_spaced_decimals(text: &str) -> bool {
    let Some(decimals) = text.strip_prefix("0.").or(text.strip_prefix("0,")) else { return false };
    let groups: Vec<&str> = decimals.split(char::is_whitespace).collect();
    let Some((last, full @ [first, ..])) = groups.split_last() else { return false };
    let are_even = full.iter().all(|group| group.len() == first.len()) && (1..=first.len()).contains(&last.len());
    matches!(first.len(), 3 | 5)
        && are_even
        && groups.iter().all(|group| group.bytes().all(|byte| byte.is_ascii_digit()))
}

/// Whether this is a number in any usual form. The layout is found with this, before the file's own form is known.
pub(in crate::sample) fn is_numeral(text: &str) -> bool {
    Numerals::in_radix(10).parse(text, 0).is_some()
}

/// `#DIV/0!`, `#N/A` and their like in any language, LibreOffice's `Err:502`, or a column too narrow for its number.
pub(crate) fn is_spreadsheet_error(cell: &str) -> bool {
    let Some(code) = cell.strip_prefix('#') else { return cell.starts_with("Err:") };
    let is_code = |c: char| c.is_uppercase() || "\u{a1}\u{bf}/0_".contains(c);
    let shouted = code.strip_suffix(['!', '?']).is_some_and(|word| word.len() > 2 && word.chars().all(is_code));
    shouted || ["N/A", "N/B", "N/D", "NA", "NV"].contains(&code) || (code.len() > 1 && code.chars().all(|c| c == '#'))
}

/// Whether this stands where a number should have been.
pub(in crate::sample) fn is_missing(cell: &str) -> bool {
    let word = cell.trim_start_matches(['-', '+']);
    let is_stars = (2..20).contains(&cell.len()) && cell.chars().all(|c| c == '*');
    is_stars || is_spreadsheet_error(cell) || MISSING.iter().any(|missing| word.eq_ignore_ascii_case(missing))
}

pub(in crate::sample) fn is_ellipsis(cell: &str) -> bool {
    ELLIPSES.contains(&cell)
}

pub(in crate::sample) fn abbreviated() -> Error {
    Error::input(
        "the array was abbreviated when it was printed, and values are left out here",
        "save all of it, with numpy.savetxt, to_csv, write.csv or od -v",
    )
}

/// Why a cell is no number.
pub(in crate::sample) fn malformed(cell: &str, radix: u32) -> Error {
    if is_ellipsis(cell) {
        return abbreviated();
    }
    if cell.len() > MAX_LENGTH && cell.chars().all(|c| c.is_digit(radix) || c == '.') {
        let cause = format!("a run of {} digits is too long for one number", cell.len());
        return Error::limit(cause, "to read its digits or bits one by one, give --split 1");
    }
    let is_hex = cell.chars().all(|c| c.is_ascii_hexdigit());
    let fix = match cell {
        _ if cell.starts_with("**") => "Fortran prints stars when a number is too wide: widen the format",
        _ if cell.starts_with("##") => "widen the column in the spreadsheet, and copy it again",
        _ if is_missing(cell) => "put the missing value there, or remove the line",
        _ if cell.matches('.').count() > 1 => "if two fields have run together, print them with a space between",
        _ if is_hex && radix != 10 => "correct it, or check --notation",
        _ => "correct it, or remove the line; start a line with # to make it a comment",
    };
    let notation = if radix == 10 { String::new() } else { format!(" in base {radix}") };
    Error::input(format!("`{}` is not a number{notation}", excerpt(cell)), fix)
}
