//! A floating-point number at any stage of a calculation.

use num_bigint::BigUint;

/// `digits` with `places` of them after the point, times `radix` to the power `exponent`.
#[derive(Clone)]
pub(crate) struct Float {
    pub(crate) minus: bool,
    pub(crate) digits: BigUint,
    pub(crate) places: u32,
    pub(crate) radix: u32,
    pub(crate) exponent: i64,
    /// Digits that are not all 0 follow these.
    pub(crate) goes_on: bool,
}

impl Float {
    pub(crate) fn is_zero(&self) -> bool {
        self.digits == BigUint::ZERO
    }

    /// The digits from the first that is not 0.
    pub(super) fn length(&self) -> u32 {
        self.digits.to_radix_le(self.radix).len() as u32
    }

    pub(super) fn unit(&self, places: u32) -> BigUint {
        BigUint::from(self.radix).pow(places)
    }

    /// The same value, with zeros added until it has at least `places`.
    pub(super) fn padded(self, places: u32) -> Self {
        let added = places.saturating_sub(self.places);
        Self { digits: &self.digits * self.unit(added), places: self.places + added, ..self }
    }

    /// The same value, with the digits moved right and the exponent raised to match.
    pub(super) fn shifted_right(self, by: u32) -> Self {
        Self { places: self.places + by, exponent: self.exponent + i64::from(by), ..self }
    }

    /// The first `places`, and the digits after them as a whole number. It must have so many.
    pub(super) fn split(&self, places: u32) -> (Self, BigUint) {
        let unit = self.unit(self.places - places);
        (Self { digits: &self.digits / &unit, places, goes_on: false, ..*self }, &self.digits % unit)
    }

    /// Its value with every decimal digit. Each radix divides a power of ten, so the digits end.
    pub(crate) fn in_decimal(&self) -> String {
        let power = self.exponent - i64::from(self.places);
        let [up, down] = [power, -power].map(|power| power.max(0) as u32);
        let tens = if self.radix == 10 { down } else { down * self.radix.ilog2() };
        let scaled = &self.digits * self.unit(up) * BigUint::from(10u8).pow(tens) / self.unit(down);
        let text = format!("{scaled:0>width$}", width = tens as usize + 1);
        let (whole, fraction) = text.split_at(text.len() - tens as usize);
        let fraction = fraction.trim_end_matches('0');
        format!("{}{whole}{}{fraction}", if self.minus { "-" } else { "" }, if fraction.is_empty() { "" } else { "." })
    }
}
