//! Floating point in software, in any machine's format.

use std::cmp::Ordering;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

use crate::error::excerpt;
use crate::{Error, Result};

/// What happens to the digits that do not fit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Rounding {
    /// They are dropped.
    Chop,
    /// To the nearest value; a tie goes away from zero.
    HalfUp,
    /// To the nearest value; a tie goes to the even one.
    HalfEven,
}

/// A floating-point number: `fraction * radix^exponent`. Arithmetic on it belongs to a [`RealFormat`].
///
/// The exponent has no limit, so there is no overflow, underflow or minus zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Real {
    minus: bool,
    /// Has no trailing zero digit, so that equal values are equal structures.
    fraction: u128,
    exponent: i64,
    radix: u32,
}

/// A machine's floating-point arithmetic. Results have the register's length until they are [stored](Self::store).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RealFormat {
    radix: u32,
    digits: u32,
    register: u32,
    guard: Option<u32>,
    rounding: Rounding,
}

const fn format(radix: u32, digits: u32, register: u32, guard: Option<u32>, rounding: Rounding) -> RealFormat {
    RealFormat { radix, digits, register, guard, rounding }
}

const NAMED: [(&str, RealFormat); 9] = [
    // The 704 keeps the low half of a sum in MQ, so a whole fraction's length guards it.
    ("ibm704", format(2, 27, 27, Some(27), Rounding::Chop)),
    ("ibm360", format(16, 6, 6, Some(1), Rounding::Chop)),
    ("vax-f", format(2, 24, 24, None, Rounding::HalfUp)),
    ("cdc", format(2, 48, 48, Some(0), Rounding::Chop)),
    // Microsoft's BASIC for the 6502 rounds a half up. For the 8086 it keeps a sticky bit, and rounds a tie to even.
    ("microsoft-basic", format(2, 24, 24, Some(8), Rounding::HalfUp)),
    ("gw-basic", format(2, 24, 24, None, Rounding::HalfEven)),
    ("ieee-single", format(2, 24, 24, None, Rounding::HalfEven)),
    ("ieee-double", format(2, 53, 53, None, Rounding::HalfEven)),
    ("x87-single", format(2, 24, 64, None, Rounding::HalfEven)),
];

impl RealFormat {
    /// A format whose results are the exact ones rounded, with a register no wider than storage.
    ///
    /// # Errors
    /// Unless the radix is 2, 8, 10 or 16 and the fraction fits in 64 bits.
    pub fn new(radix: u32, digits: u32, rounding: Rounding) -> Result<Self> {
        if ![2, 8, 10, 16].contains(&radix) {
            return Err(Error::input(format!("a real cannot have radix {radix}"), "use radix 2, 8, 10 or 16"));
        }
        let format = format(radix, digits, digits, None, rounding);
        format.check("fraction", digits, 1, 64).map(|()| format)
    }

    /// One of [`Self::names`].
    ///
    /// # Errors
    /// If the name is unknown.
    pub fn named(name: &str) -> Result<Self> {
        let found = NAMED.iter().find(|(known, _)| *known == name).map(|(_, format)| *format);
        found.ok_or_else(|| Error::unknown("real format", name, Self::names()))
    }

    /// The built-in formats.
    pub fn names() -> impl Iterator<Item = &'static str> {
        NAMED.iter().map(|(name, _)| *name)
    }

    /// Keeps only `guard` extra digits of the smaller operand when adding.
    ///
    /// # Errors
    /// If they pass 48 bits.
    pub fn with_guard_digits(self, guard: u32) -> Result<Self> {
        self.check("guard", guard, 0, 48).map(|()| Self { guard: Some(guard), ..self })
    }

    /// Forms results in a register of `digits` digits.
    ///
    /// # Errors
    /// If it is shorter than the fraction, or passes 64 bits.
    pub fn with_register(self, digits: u32) -> Result<Self> {
        self.check("register", digits, self.digits, 64).map(|()| Self { register: digits, ..self })
    }

    /// The same arithmetic on a fraction of another length.
    pub(crate) fn with_fraction(self, digits: u32) -> Result<Self> {
        let register = if self.register > self.digits { self.register.max(digits) } else { digits };
        self.check("fraction", digits, 1, 64).map(|()| Self { digits, register, ..self })
    }

    fn check(&self, part: &str, digits: u32, fewest: u32, bits: u32) -> Result<()> {
        let most = (1u128 << bits).ilog(self.radix.into());
        if (fewest..=most).contains(&digits) {
            return Ok(());
        }
        let cause = format!("the {part} cannot have {digits} digits of radix {}", self.radix);
        Err(Error::input(cause, format!("choose {fewest} to {most}")))
    }

    /// The radix.
    pub fn radix(&self) -> u32 {
        self.radix
    }

    /// The digits in a stored fraction.
    pub fn digits(&self) -> u32 {
        self.digits
    }

    /// The digits in the register.
    pub fn register(&self) -> u32 {
        self.register
    }

    /// The extra digits of the smaller operand that a sum keeps, or `None` if it rounds as though it kept them all.
    pub fn guard(&self) -> Option<u32> {
        self.guard
    }

    /// What happens to digits that do not fit.
    pub fn rounding(&self) -> Rounding {
        self.rounding
    }

    /// An integer, as stored.
    pub fn integer(&self, value: u64) -> Real {
        self.rounded(false, value.into(), 0, self.digits)
    }

    /// A decimal constant such as `0.81` or `1.5e-3`, as stored.
    ///
    /// # Errors
    /// If the text is no decimal number.
    pub fn parse(&self, text: &str) -> Result<Real> {
        let malformed = || Error::input(format!("`{}` is not a real number", excerpt(text)), "write one such as 0.81");
        let lower = text.trim().to_lowercase();
        let (minus, unsigned) = lower.strip_prefix('-').map_or((false, lower.as_str()), |rest| (true, rest));
        let (mantissa, exponent) = unsigned.split_once(['e', 'd']).unwrap_or((unsigned, "0"));
        let (whole, places) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = Some(format!("{whole}{places}")).filter(|digits| digits.len() <= 1000).ok_or_else(malformed)?;
        let digits: BigUint = digits.parse().map_err(|_| malformed())?;
        let exponent = exponent.parse::<i32>().ok().filter(|e| e.unsigned_abs() <= 400).ok_or_else(malformed)?;
        let exponent = exponent - places.len() as i32;
        let [up, down] = [exponent, -exponent].map(|e| BigUint::from(10u8).pow(e.max(0).unsigned_abs()));
        Ok(self.ratio(minus, &(digits * up), &down, 0, self.digits))
    }

    /// Rounds a register's contents to the length of storage.
    pub fn store(&self, value: Real) -> Real {
        self.rounded(value.minus, value.fraction, value.exponent, self.digits)
    }

    /// The sum.
    pub fn add(&self, a: Real, b: Real) -> Real {
        if a.fraction == 0 || b.fraction == 0 {
            return if a.fraction == 0 { b } else { a };
        }
        // Three extra digits and a mark for anything below them round just as the exact sum would.
        let last = a.top().max(b.top()) - i64::from(self.register + self.guard.unwrap_or(3));
        let [a, b] = [a, b].map(|operand| {
            let (digits, lost) = operand.aligned(last);
            let marked = (digits * u128::from(self.radix) + u128::from(lost && self.guard.is_none())) as i128;
            if operand.minus { -marked } else { marked }
        });
        self.rounded(a + b < 0, (a + b).unsigned_abs(), last - 1, self.register)
    }

    /// The difference.
    pub fn sub(&self, a: Real, b: Real) -> Real {
        self.add(a, Real { minus: !b.minus && b.fraction != 0, ..b })
    }

    /// The product.
    pub fn mul(&self, a: Real, b: Real) -> Real {
        self.rounded(a.minus != b.minus, a.fraction * b.fraction, a.exponent + b.exponent, self.register)
    }

    /// The quotient, unless `b` is zero.
    pub fn checked_div(&self, a: Real, b: Real) -> Option<Real> {
        let (over, under) = (a.fraction.into(), b.fraction.into());
        (b.fraction != 0).then(|| self.ratio(a.minus != b.minus, &over, &under, a.exponent - b.exponent, self.register))
    }

    /// What is left when the integer part is taken away, as Fortran's `AMOD(x, 1.0)` gives.
    pub fn fractional_part(&self, value: Real) -> Real {
        let places = value.exponent.clamp(-(i64::from(value.length())), 0).unsigned_abs() as u32;
        self.rounded(value.minus, value.split(places).1, value.exponent, self.register)
    }

    fn ratio(&self, minus: bool, over: &BigUint, under: &BigUint, exponent: i64, length: u32) -> Real {
        let [above, below] = [over, under].map(|n| n.to_radix_le(self.radix).len() as i64);
        let scale = i64::from(length) + 2 + below - above;
        let [up, down] = [scale, -scale].map(|e| BigUint::from(self.radix).pow(e.max(0) as u32));
        let (quotient, remainder) = (over * up).div_rem(&(under * down));
        let marked = quotient * self.radix + u8::from(!remainder.is_zero());
        self.rounded(minus, marked.to_u128().expect("four digits more than a register"), exponent - scale - 1, length)
    }

    fn rounded(&self, minus: bool, fraction: u128, exponent: i64, length: u32) -> Real {
        let exact = Real { minus, fraction, exponent, radix: self.radix };
        let excess = exact.length().saturating_sub(length);
        let (kept, dropped) = exact.split(excess);
        let up = match (self.rounding, dropped.cmp(&(exact.power(excess) - dropped))) {
            (Rounding::Chop, _) | (_, Ordering::Less) => false,
            (Rounding::HalfEven, Ordering::Equal) => kept % 2 == 1,
            _ => true,
        };
        Real { fraction: kept + u128::from(up), exponent: exponent + i64::from(excess), ..exact }.trimmed()
    }
}

impl Real {
    /// Whether the value is below zero.
    pub fn is_negative(&self) -> bool {
        self.minus
    }

    /// The nearest double; exact for a binary format of up to 53 bits.
    pub fn to_f64(&self) -> f64 {
        let magnitude = match self.radix {
            10 => format!("{}e{}", self.fraction, self.exponent).parse().unwrap_or(f64::NAN),
            radix => self.fraction as f64 * f64::from(radix).powi(self.exponent.clamp(-2000, 2000) as i32),
        };
        if self.minus { -magnitude } else { magnitude }
    }

    /// Whether the value is from 0 to 1.
    pub(crate) fn is_in_unit_interval(&self) -> bool {
        !self.minus && (self.top() <= 0 || (self.fraction, self.exponent) == (1, 0))
    }

    /// The digits after the point.
    pub(crate) fn places(&self) -> u32 {
        self.exponent.clamp(-i64::from(u32::MAX), 0).unsigned_abs() as u32
    }

    /// The integer part of the magnitude times `scale`.
    pub(crate) fn scaled(&self, scale: &BigUint) -> BigUint {
        let [up, down] = [self.exponent, -self.exponent].map(|e| e.max(0) as u32);
        match self.radix {
            10 => scale * self.fraction * BigUint::from(10u8).pow(up) / BigUint::from(10u8).pow(down),
            radix => (scale * self.fraction) << (up * radix.ilog2()) >> (down * radix.ilog2()),
        }
    }

    fn power(&self, digits: u32) -> u128 {
        if self.radix == 10 { 10u128.pow(digits) } else { 1 << (digits * self.radix.ilog2()) }
    }

    fn length(&self) -> u32 {
        match self.radix {
            10 => self.fraction.checked_ilog10().map_or(0, |top| top + 1),
            radix => (128 - self.fraction.leading_zeros()).div_ceil(radix.ilog2()),
        }
    }

    /// The exponent of the place just above the leading digit.
    fn top(&self) -> i64 {
        self.exponent + i64::from(self.length())
    }

    /// The fraction above and below its lowest `digits` digits.
    fn split(&self, digits: u32) -> (u128, u128) {
        match self.radix {
            10 => self.fraction.div_rem(&self.power(digits)),
            radix => (self.fraction >> (digits * radix.ilog2()), self.fraction & (self.power(digits) - 1)),
        }
    }

    /// The magnitude in units of `radix^last`, and whether anything was lost below.
    fn aligned(&self, last: i64) -> (u128, bool) {
        if self.exponent >= last {
            return (self.fraction * self.power((self.exponent - last) as u32), false);
        }
        (self.split((last - self.exponent).min(self.length().into()) as u32).0, true)
    }

    fn trimmed(self) -> Self {
        if self.fraction == 0 {
            return Self { minus: false, exponent: 0, ..self };
        }
        let zeros = match self.radix {
            10 => (1..self.length()).take_while(|&digits| self.split(digits).1 == 0).count() as u32,
            radix => self.fraction.trailing_zeros() / radix.ilog2(),
        };
        Self { fraction: self.split(zeros).0, exponent: self.exponent + i64::from(zeros), ..self }
    }
}
