//! Green, Smith and Klem, "Empirical Tests of an Additive Random Number Generator" (1959).
//!
//! It is the lagged Fibonacci generator F(k+1, 1, +), under the name and the parameter that they gave it.

use super::lagged::{self, MAX_LAG, Operation};
use crate::Result;
use crate::generator::member::AnyGenerator;
use crate::generator::parameters::{Family, Parameters};

pub(super) const FAMILY: Family = Family {
    names: &["green-smith-klem"],
    origin: "Green, Smith and Klem's additive generator (1959)",
    rule: "u(n+1) = u(n) + u(n-k)",
    takes: "WORD --lag",
    flags: &[lagged::LAG],
    build,
};

fn build(parameters: &mut Parameters) -> Result<AnyGenerator> {
    let size = parameters.word()?;
    let lag = parameters.count("lag", 15, 1..=MAX_LAG - 1)? as usize;
    lagged::seeded(parameters, &size, [lag + 1, 1], Operation::Add)
}
