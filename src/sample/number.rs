//! One number, kept exactly as it was written.

use std::fmt;

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::Raw;
use crate::error::excerpt;
use crate::{Error, Result};

/// The significant digits that are kept of a real, which is more than a double has.
const DIGITS: u32 = 19;
const MAX_LENGTH: usize = 5000;

/// A number from a file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Number {
    /// A whole number.
    Integer(BigInt),
    /// `digits / 10^places`, where the last digit is the last that was printed.
    Decimal {
        /// The significant digits, with the sign.
        digits: i128,
        /// How many of them follow the point.
        places: i32,
    },
    /// A raw single or double.
    Binary(f64),
}

impl Number {
    /// The value, as near as a double comes.
    pub fn to_f64(&self) -> f64 {
        match self {
            Self::Integer(value) => value.to_f64().unwrap_or(f64::NAN),
            Self::Decimal { digits, places } => format!("{digits}e{}", -places).parse().unwrap_or(f64::NAN),
            Self::Binary(value) => *value,
        }
    }

    pub(crate) fn as_integer(&self) -> Option<&BigInt> {
        if let Self::Integer(value) = self { Some(value) } else { None }
    }

    pub(super) fn from_raw(raw: Raw, pattern: u64) -> Result<Self> {
        let real = match raw {
            Raw::F32 => f32::from_bits(pattern as u32).into(),
            Raw::F64 => f64::from_bits(pattern),
            _ => return Ok(Self::Integer(pattern.into())),
        };
        let not_finite = || Error::input(format!("{real} is not a number to test"), "check --raw and the byte order");
        real.is_finite().then_some(Self::Binary(real)).ok_or_else(not_finite)
    }

    /// Reads a cell that has been trimmed.
    pub(super) fn parse(cell: &str, radix: u32) -> Option<Self> {
        if cell.len() > MAX_LENGTH {
            return None;
        }
        let (minus, text) = match cell.strip_prefix(['-', '\u{2212}']) {
            Some(rest) => (true, rest),
            None => (false, cell.strip_prefix('+').unwrap_or(cell)),
        };
        let signed = |value: BigInt| Self::Integer(if minus { -value } else { value });
        let prefixed = [("0x", 16), ("0X", 16), ("0o", 8), ("0b", 2)]
            .into_iter()
            .filter(|&(_, base)| radix == 10 || radix == base)
            .find_map(|(prefix, base)| Some((text.strip_prefix(prefix)?, base)));
        let (digits, radix) = prefixed.unwrap_or((text, radix));
        if !digits.is_empty() && digits.chars().all(|c| c.is_digit(radix)) {
            let short = u64::from_str_radix(digits, radix).ok().map(BigInt::from);
            return short.or_else(|| BigInt::parse_bytes(digits.as_bytes(), radix)).map(signed);
        }
        if radix != 10 {
            return None;
        }
        if is_grouped(text) {
            return BigInt::parse_bytes(&text.bytes().filter(u8::is_ascii_digit).collect::<Vec<_>>(), 10).map(signed);
        }
        let (digits, places) = decimal(text)?;
        // 65539.0 is an integer that went through a double, unless digits were lost on the way.
        match u32::try_from(places).ok().and_then(|places| 10u64.checked_pow(places)) {
            Some(unit) if digits > unit && digits % unit == 0 && digits / unit <= 1 << 53 => {
                Some(signed((digits / unit).into()))
            }
            _ => Some(Self::Decimal { digits: if minus { -i128::from(digits) } else { digits.into() }, places }),
        }
    }

    pub(super) fn malformed(cell: &str) -> Error {
        let fix = match cell {
            _ if cell.starts_with("**") => "Fortran prints stars when a number is too wide: widen the format",
            _ if cell.matches('.').count() > 1 => "if two fields have run together, print them with a space between",
            _ if cell.chars().all(|c| c.is_ascii_hexdigit()) => "correct it, or give --notation hex or decimal",
            _ => "correct it, or remove the line; start a line with # to make it a comment",
        };
        Error::input(format!("`{}` is not a number", excerpt(cell)), fix)
    }
}

/// Whether this is an integer in groups of three digits. With one point between them it is a real.
pub(super) fn is_grouped(text: &str) -> bool {
    let Some(mark) = text.chars().find(|c| !c.is_ascii_digit()).filter(|_| !text.starts_with('0')) else {
        return false;
    };
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let mut groups = text.split(mark);
    (",'_ \u{a0}\u{202f}\u{2019}".contains(mark) || (mark == '.' && text.matches('.').count() > 1))
        && groups.next().is_some_and(|first| (1..=3).contains(&first.len()))
        && groups.all(|group| group.len() == 3 && digits(group))
}

/// Takes a point or a comma, and an exponent after E, D or Q, or Fortran's three digits after a bare sign.
fn decimal(text: &str) -> Option<(u64, i32)> {
    let (mut digits, mut places, mut point, mut any) = (0u64, 0i32, false, false);
    for (index, byte) in text.bytes().enumerate() {
        match byte {
            b'0'..=b'9' if digits < 10u64.pow(DIGITS - 1) => {
                (digits, places, any) = (digits * 10 + u64::from(byte - b'0'), places + i32::from(point), true);
            }
            b'0'..=b'9' => places -= i32::from(!point),
            b'.' | b',' if !point => point = true,
            _ => {
                let exponent = match byte.to_ascii_lowercase() {
                    b'e' | b'd' | b'q' => &text[index + 1..],
                    b'+' | b'-' if point && text.len() == index + 4 => &text[index..],
                    _ => return None,
                };
                return any.then_some((digits, places - i32::from(exponent.parse::<i16>().ok()?)));
            }
        }
    }
    any.then_some((digits, places))
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(value) => write!(f, "{value}"),
            Self::Decimal { digits, places } if !(0..=30).contains(places) => write!(f, "{digits}e{}", -places),
            _ => write!(f, "{}", self.to_f64()),
        }
    }
}
