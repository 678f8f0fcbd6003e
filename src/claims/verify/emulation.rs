//! A processor's power residue routine, held against the generator.

use super::{Check, Theorem};
use crate::algebra::Affine;
use crate::cpu::{Arguments, Event, Program, Run};
use crate::generator::Recipe;
use crate::machine::{Machine, Model};
use crate::{Error, Result};

const OUTPUTS: u64 = 1_000_000;

pub(super) fn check(machine: &Machine) -> Result<Check> {
    let model = machine.model().ok_or_else(|| Error::fault("a machine with no processor was to be emulated"))?;
    let size = Machine::named(model.home())?.low_word().clone();
    let lcg = Affine::new(&size, if size.radix() == Some(2) { 5u64.pow(13) } else { 100_011 }, 0u8, 1u8);
    // The 16-bit word goes right round, and must come back to its seed just then.
    let period = Theorem::BinaryPeriod.periods(size.width()).pop().filter(|_| model == Model::I8086);
    let count = period.as_ref().map_or(OUTPUTS, crate::word::low_u64);
    let program = Program::routine(
        model,
        "power-residue",
        &Arguments::default().set("A", lcg.multiplier.clone()).set("N", count),
    )?;
    let mut stream = Recipe::from(&lcg).stream()?;
    let (mut agreeing, mut first_return) = (0, None);
    for event in Run::new(&program) {
        if event != Event::Output(stream.next_low() as i64) {
            break;
        }
        agreeing += 1;
        first_return = first_return.or((event == Event::Output(1)).then_some(agreeing));
    }
    let (stated, found) = match period {
        Some(_) => (format!("a period, {count}"), format!("a period, {}", first_return.unwrap_or(0))),
        None => (format!("{count} equal"), format!("{agreeing} equal")),
    };
    Ok(Check {
        theorem: Theorem::Emulation,
        machine: machine.id().to_owned(),
        holds: stated == found,
        stated,
        found,
        method: "emulation",
    })
}
