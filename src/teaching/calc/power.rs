//! A power on a word: what multiplying again and again would leave in it.

use num_bigint::{BigInt, BigUint};
use num_traits::{Signed as _, ToPrimitive};

use super::{Calculator, Operation, Outcome, Powers, Register};
use crate::number::expression::{Expression, Scope};
use crate::teaching::Value;
use crate::word::{Signed, Word, with_word};
use crate::{Error, Result};

/// The products that are listed, for a power that is formed one product at a time.
const LISTED: u32 = 16;

impl Calculator {
    pub(super) fn power(
        &self,
        register: &Register,
        base: &Expression,
        exponent: &Expression,
    ) -> Result<(Operation, Outcome)> {
        let base = match base {
            Expression::Number(written) if register.load(written).is_err() => {
                let cut = Outcome::new(register.holding(written.magnitude()), Some(written.clone()));
                self.record_on_word(Operation::Pattern { written: written.clone() }, cut)?
            }
            _ => self.on_word(register, base)?,
        };
        let exponent = exponent.evaluate(self)?;
        let (value, powers) = if base.convention().carries_end_around() {
            one_by_one(register, &base, &exponent)?
        } else {
            let magnitude = self.call("pow", &[base.to_integer().abs(), exponent.clone()])?.into_parts().1;
            let plus = register.holding(&magnitude);
            let value = if base.is_minus() && exponent.bit(0) { plus.wrapping_neg() } else { plus };
            (value, Powers::OfMagnitude(magnitude))
        };
        let is_whole = !exponent.is_negative() || base.to_integer().bits() <= 1;
        let exact = register.exact_multiple(1.into(), &base.to_integer(), exponent.magnitude()).filter(|_| is_whole);
        Ok((Operation::Power { base, exponent, powers }, Outcome::new(value, exact)))
    }
}

/// In ones' or nines' complement a product that overflows can change its sign and its magnitude together, so that
/// multiplication is not associative and there is no short cut by squaring.
fn one_by_one(register: &Register, base: &Value, exponent: &BigInt) -> Result<(Value, Powers)> {
    let exponent = exponent.to_biguint().ok_or_else(|| {
        Error::input(
            format!("{} has no negative powers", base.convention().name()),
            "use -m for an inverse, or another --sign",
        )
    })?;
    let size = register.size();
    let most = if size.width() <= 128 { 1 << 24 } else { 1 << 16 };
    let pattern = with_word!(&size, |zero| {
        let base = Signed::from_word(base.convention(), zero.with_integer(&base.word().to_integer()));
        repeated_product(&base, &exponent, most).map(|power| power.word().to_integer())
    });
    let pattern = pattern.ok_or_else(|| {
        let cause =
            format!("a power in {} takes every product, and this one passes {most} of them", base.convention().name());
        Error::limit(cause, "use a smaller exponent, another --sign, or -m")
    })?;
    let products = std::iter::successors(Some(base.clone()), |power| Some(power.widening_mul(base).low));
    let listed = exponent.to_u32().unwrap_or(LISTED).min(LISTED);
    Ok((register.holding(&pattern), Powers::OneByOne(products.take(listed as usize).skip(1).collect())))
}

/// `None` if neither the exponent nor a cycle is reached within `most` products.
fn repeated_product<W: Word>(base: &Signed<W>, exponent: &BigUint, most: u64) -> Option<Signed<W>> {
    let times_base = |power: &Signed<W>| power.widening_mul(base).low;
    let wanted = exponent.to_u64().unwrap_or(u64::MAX);
    if wanted == 0 {
        return Some(Signed::from_word(base.convention(), base.word().with_u64(1)));
    }
    let (mut power, mut marker, mut marked_at) = (base.clone(), base.clone(), 1);
    for reached in 1..=most {
        if reached == wanted {
            return Some(power);
        }
        if reached > marked_at && power == marker {
            let rest = ((exponent - reached) % (reached - marked_at)).to_u64()?;
            return Some((0..rest).fold(power, |power, _| times_base(&power)));
        }
        if reached.is_power_of_two() {
            marker = power.clone();
            marked_at = reached;
        }
        power = times_base(&power);
    }
    None
}
