//! A routine on an emulated processor, as a family whose parameters are a program and the way to call it.

use std::fmt;
use std::sync::Arc;

use num_bigint::BigUint;

use crate::cpu::routine::{Digit, Routine, Survey};
use crate::cpu::{Arguments, Computer, Location, Program};
use crate::generator::engine::Explain;
use crate::generator::member::{AnyGenerator, Member};
use crate::generator::parameters::{Family, Flag, Parameters, Value};
use crate::generator::{Generator, StateWords};
use crate::machine::Machine;
use crate::word::{Binary64, Word, with_word};
use crate::{Error, Result};

const ROUTINE: Flag = Flag {
    name: "routine",
    placeholder: "FILE|NAME",
    help: "A listing, a binary or a shipped routine in place of GEN, run on --machine",
};
const OUTPUT: Flag = Flag {
    name: "output",
    placeholder: "WHAT",
    help: "What to read after each call: a register, or a label or an address with :N for N cells",
};
const DEPOSIT: Flag = Flag { name: "deposit", placeholder: "WHAT=VALUE", help: "Set this before the first call" };
const SET: Flag = Flag { name: "set", placeholder: "NAME=VALUE", help: "Set one of the program's PARAM lines" };
const SYNTAX: Flag = Flag {
    name: "syntax",
    placeholder: "NAME",
    help: "The listing's language: fap, soap, masm, ca65, zilog or wordsize [default: told from the file]",
};
const ORIGIN: Flag =
    Flag { name: "origin", placeholder: "ADDRESS", help: "Where to load a binary, or a listing that has no ORG" };

pub(crate) const FAMILY: Family = Family {
    names: &["routine"],
    origin: "A routine, run on an emulated processor",
    rule: "a program's own instructions",
    takes: "--routine --machine --call --output --deposit",
    flags: &[ROUTINE, OUTPUT, DEPOSIT, SET, SYNTAX, ORIGIN],
    build,
};

fn build(parameters: &mut Parameters) -> Result<AnyGenerator> {
    let name = parameters.required(ROUTINE.name, || "power-residue".to_owned(), |name| Ok(name.text().into_owned()))?;
    let model = Machine::emulated(parameters.machine()?.as_ref())?;
    let mut arguments = Arguments::default().endless();
    for flag in Arguments::FLAGS {
        let given = parameters.optional(flag, |value| arguments.clone().with_flag(flag, &value.text()))?;
        arguments = given.unwrap_or(arguments);
    }
    let routine = Routine::new(Program::load(model, &name, &arguments)?, &name)?;
    if let Some(register) = routine.output_register().filter(|_| !parameters.has_taken(OUTPUT.name)) {
        parameters.or_default(OUTPUT.name, register.as_str().into(), |_| Ok(()))?;
    }
    // A receipt has this, as the file may have been changed by the time that it is read.
    parameters.optional("checksum", |stated: &Value| {
        if stated.natural()? != routine.checksum().into() {
            return Err(Error::input(
                format!("{name} is not the program that it was"),
                "restore it, or start the walk again",
            ));
        }
        Ok(())
    })?;
    let routine = Arc::new(routine);
    Ok(with_word!(&routine.output_size(), |zero| AnyGenerator::of(Calls { caller: Caller::new(&routine), zero })))
}

/// A routine, and a machine that is running it.
#[derive(Clone)]
struct Caller {
    routine: Arc<Routine>,
    computer: Computer,
    fault: Option<Arc<Error>>,
}

impl Caller {
    fn new(routine: &Arc<Routine>) -> Self {
        Self { routine: routine.clone(), computer: routine.start(), fault: None }
    }

    /// After a call that has not returned, no more are made.
    #[inline]
    fn call(&mut self) -> u128 {
        if self.fault.is_some() {
            return 0;
        }
        self.routine.call(&mut self.computer).unwrap_or_else(|error| {
            self.fault = Some(Arc::new(error));
            0
        })
    }
}

impl fmt::Debug for Caller {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.computer.fmt(f)
    }
}

/// The outputs of one call after another.
#[derive(Clone, Debug)]
struct Calls<W> {
    caller: Caller,
    zero: W,
}

impl<W> PartialEq for Calls<W> {
    fn eq(&self, other: &Self) -> bool {
        let (one, other) = (&self.caller, &other.caller);
        let survey = one.routine.survey();
        let agree_on = |index: usize| {
            one.computer.value(survey.locations()[index]) == other.computer.value(survey.locations()[index])
        };
        let is_one_routine =
            Arc::ptr_eq(&one.routine, &other.routine) || one.routine.program() == other.routine.program();
        is_one_routine && survey.state().into_iter().all(agree_on)
    }
}

impl<W: Word> Generator for Calls<W> {
    type Word = W;

    #[inline]
    fn step(&mut self) -> W {
        let output = self.caller.call();
        u64::try_from(output)
            .map_or_else(|_| self.zero.with_integer(&output.into()), |output| self.zero.with_u64(output))
    }

    fn fault(&self) -> Option<&Error> {
        self.caller.fault.as_deref()
    }
}

impl<W: Word> Explain for Calls<W> {}

impl<W: Word> Member for Calls<W> {
    fn can_fail(&self) -> bool {
        true
    }

    fn routine(&self) -> Option<&Arc<Routine>> {
        Some(&self.caller.routine)
    }
}

/// A routine with each item of its state as a word, so that it can be started from any state.
#[derive(Clone, Debug)]
pub(crate) struct RoutineStates {
    caller: Caller,
    /// For each item, its locations from the low-order end.
    items: Arc<Vec<Vec<(Location, Digit)>>>,
    names: Vec<String>,
    words: Vec<Binary64>,
}

impl RoutineStates {
    /// # Errors
    /// If the state is not a few numbers of up to 64 bits.
    pub(crate) fn of(routine: &Arc<Routine>, survey: &Survey) -> Result<Self> {
        let mut caller = Caller::new(routine);
        // Scratch cells then hold what calls leave in them.
        caller.call();
        Error::raise(caller.fault.as_deref())?;
        let (mut items, mut names) = (Vec::new(), Vec::new());
        for item in routine.items(survey) {
            let digits: Option<Vec<_>> = item
                .indexes
                .iter()
                .map(|&index| Some((survey.locations()[index], survey.digit(routine, index)?)))
                .collect();
            let fits = |digits: &Vec<(_, Digit)>| {
                digits.iter().try_fold(1u64, |range, (_, digit)| range.checked_mul(digit.range)).is_some()
            };
            let fix = "use `wordsize period` for the cycle of one seed";
            let too_many = || Error::limit(format!("{} has too many values to visit", item.name), fix);
            items.push(digits.filter(fits).ok_or_else(too_many)?);
            names.push(item.key);
        }
        if items.is_empty() {
            let cause = "the routine has no state: no call depends on what an earlier one left";
            return Err(Error::input(cause, "check that --call names the subroutine that steps the generator"));
        }
        Ok(Self { caller, words: vec![Binary64::of(64, 0); items.len()], items: Arc::new(items), names })
    }
}

impl PartialEq for RoutineStates {
    fn eq(&self, other: &Self) -> bool {
        self.words == other.words
    }
}

impl Generator for RoutineStates {
    type Word = Binary64;

    fn step(&mut self) -> Binary64 {
        for (digits, word) in self.items.iter().zip(&self.words) {
            let mut rest = word.low_u64();
            for (location, digit) in digits {
                self.caller.computer.set_values(&[*location], &[digit.holding(rest)]);
                rest /= digit.range;
            }
        }
        let output = self.caller.call();
        for (digits, word) in self.items.iter().zip(&mut self.words) {
            let mut number = 0;
            for (location, digit) in digits.iter().rev() {
                let value = digit.read(self.caller.computer.value(*location));
                if value.is_none() {
                    let fix = "use `wordsize period` for the cycle of one seed";
                    self.caller.fault = Some(Arc::new(Error::limit("from some states a call changes a sign", fix)));
                }
                number = number * digit.range + value.unwrap_or(0);
            }
            *word = word.with_u64(number);
        }
        Binary64::of(64, output as u64)
    }

    fn fault(&self) -> Option<&Error> {
        self.caller.fault.as_deref()
    }
}

impl StateWords for RoutineStates {
    fn state(&mut self) -> &mut [Binary64] {
        &mut self.words
    }

    fn state_ranges(&mut self) -> Vec<BigUint> {
        self.items.iter().map(|digits| digits.iter().map(|(_, digit)| BigUint::from(digit.range)).product()).collect()
    }
}

impl Explain for RoutineStates {}

impl Member for RoutineStates {
    fn variables(&self) -> Vec<String> {
        self.names.clone()
    }
}
