//! What a generator supplies so that it can be chosen at run time, and the handle that then holds it.
//!
//! This is the contract. It names no family: the list of those is in `family/mod.rs`.

use std::any::Any;
use std::fmt::{self, Debug};
use std::ops::Deref;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::{Arc, OnceLock};

use num_bigint::{BigInt, BigUint};

use super::StateWords;
use super::engine::{Engine, Explain, Words};
use crate::Result;
use crate::algebra::{Algebra, Form};
use crate::circuit::Wire;
use crate::cpu::routine::Routine;
use crate::word::{RealFormat, Word, WordSize};

/// What a typed generator supplies by being one. A generator that is put together from others when it starts
/// implements this by hand.
pub(crate) trait Start: Any + Debug + Send + Sync {
    fn find_size(&self) -> WordSize;
    fn find_algebra(&self) -> Option<Algebra>;
    /// A running copy.
    fn start(&self) -> Result<Box<dyn Engine>>;
}

impl<G: Explain + Debug> Start for G {
    fn find_size(&self) -> WordSize {
        self.clone().step().size()
    }

    fn find_algebra(&self) -> Option<Algebra> {
        self.algebra()
    }

    fn start(&self) -> Result<Box<dyn Engine>> {
        Ok(Box::new(self.clone()))
    }
}

/// A member of a family: a generator with its constants and its seed.
///
/// Each method is something that the algebra does not say. Most families need one or two.
pub(crate) trait Member: Start {
    /// The same generator in a state that its algebra has [jumped to](Form::state). Without this it cannot jump.
    fn with_state(&self, _state: &[BigUint]) -> Option<AnyGenerator> {
        None
    }

    /// Its step as arithmetic on the [`StateWords`], giving the new ones. With this, many states can be stepped at
    /// once.
    fn wired<'a>(&self, _state: &[Wire<'a>]) -> Option<Vec<Wire<'a>>> {
        None
    }

    /// Every word of a state on a cycle is below its range here, if that says more than its size does.
    fn ranges_on_cycles(&self) -> Option<Vec<BigUint>> {
        None
    }

    /// The generator after `steps` steps, if it has a way of its own to get there, such as moving its feeders.
    fn own_jump(&self, _steps: &BigInt) -> Result<Option<AnyGenerator>> {
        Ok(None)
    }

    /// For one that cannot jump, a short way to the state after `steps` steps.
    fn approach(&self, _steps: &BigUint) -> Result<Option<Approach>> {
        Ok(None)
    }

    /// The seed that puts it where `state` puts its affine algebra.
    fn seed_for(&self, state: &BigUint) -> Vec<BigUint> {
        vec![state.clone()]
    }

    /// A seed whose period is a multiple of every other's, if that is not the one that its algebra would give.
    fn best_seed(&self) -> Option<BestSeed> {
        None
    }

    /// Whether different states often lead to one, so that a path soon meets itself.
    fn loses_information(&self) -> bool {
        false
    }

    /// Whether it gets its algebra's results by other arithmetic, which is the point of it. A walk then takes its own
    /// steps, and advice keeps near its constants.
    fn has_own_arithmetic(&self) -> bool {
        false
    }

    /// How many states it has at most, if it is not [`StateWords`] and they can still be counted.
    fn most_states(&self) -> Option<BigUint> {
        None
    }

    /// For a walk with no proof beside it, the steps that are worth taking although nothing says that its cycle will
    /// close in them.
    fn steps_worth_trying(&self) -> u64 {
        0
    }

    /// Where its algebra is of the part of its words that it keeps to, another that is of all that they can hold.
    fn form_on_whole_words(&self) -> Option<Form> {
        None
    }

    /// Whether a step of its own may have no result.
    fn can_fail(&self) -> bool {
        false
    }

    /// The name of each word of its state, if its user gave them names.
    fn variables(&self) -> Vec<String> {
        Vec::new()
    }

    /// No output is above this, if it may keep to a part of its word.
    fn largest_output(&self) -> Option<BigUint> {
        None
    }

    /// If it passes over some draws, the generator that a port which does not would be.
    fn never_drawing_again(&self) -> Option<AnyGenerator> {
        None
    }

    /// The format of its outputs, if they are fractions in a machine's reals.
    fn fraction_format(&self) -> Option<RealFormat> {
        None
    }

    /// The program that it is, if it runs on an emulated processor.
    fn routine(&self) -> Option<&Arc<Routine>> {
        None
    }

    /// The slots in its table.
    fn slots(&self) -> usize {
        0
    }

    /// The generators that it draws on.
    fn feeders(&self) -> Vec<&AnyGenerator> {
        Vec::new()
    }

    /// The steps that it takes one at a time as it starts.
    fn warm_up(&self) -> u64 {
        0
    }
}

impl<W: Word> Member for Words<W> {}

/// A generator that is where it should be after so many more steps.
pub(crate) struct Approach {
    pub(crate) generator: AnyGenerator,
    pub(crate) steps_left: u64,
}

pub(crate) struct BestSeed {
    pub(crate) seed: Vec<BigUint>,
    /// What the present seed lacks, if that can be put simply.
    pub(crate) shared_factor: Option<SharedFactor>,
}

/// The first number of a seed shares a factor with the modulus.
pub(crate) struct SharedFactor {
    pub(crate) factor: BigUint,
    /// The seed's other numbers are all 0.
    pub(crate) is_alone: bool,
}

/// [`Member::with_state`], for a generator whose state words are its algebra's state.
pub(crate) fn with_words<G: StateWords + Member>(generator: &G, state: &[BigUint]) -> Option<AnyGenerator> {
    let mut moved = generator.clone();
    for (word, value) in moved.state().iter_mut().zip(state) {
        *word = word.with_integer(value);
    }
    Some(AnyGenerator::of(moved))
}

/// What a [`Visitor`] may rely on.
pub(crate) trait Typed: Explain + Member {}

impl<G: Explain + Member> Typed for G {}

/// An analysis that is handed the concrete generator, once, so that its inner loop is monomorphic.
pub(crate) trait Visitor: Sized {
    type Output;

    fn visit<G: Typed>(self, generator: &G) -> Self::Output;

    /// For a generator whose states can be listed.
    fn visit_with_states<G: Typed + StateWords>(self, generator: &G) -> Self::Output {
        self.visit(generator)
    }
}

/// Any [`Member`], standing at its seed. It never steps: [`Start::start`] gives a copy that does.
#[derive(Clone)]
pub(crate) struct AnyGenerator(Arc<Shared<dyn Member>>);

struct Shared<M: ?Sized> {
    size: OnceLock<WordSize>,
    form: OnceLock<Option<Form>>,
    equals: fn(&dyn Any, &dyn Any) -> bool,
    member: M,
}

impl AnyGenerator {
    pub(crate) fn of<M: Member + PartialEq>(member: M) -> Self {
        let equals = |one: &dyn Any, other: &dyn Any| one.downcast_ref::<M>() == other.downcast_ref::<M>();
        Self(Arc::new(Shared { size: OnceLock::new(), form: OnceLock::new(), equals, member }))
    }

    /// The size of its outputs.
    pub(crate) fn size(&self) -> &WordSize {
        self.0.size.get_or_init(|| self.find_size())
    }

    /// Its algebra, if it has one.
    pub(crate) fn form(&self) -> Option<&Form> {
        self.0.form.get_or_init(|| self.find_algebra().map(|algebra| algebra.0)).as_ref()
    }

    pub(crate) fn as_any(&self) -> &dyn Any {
        &self.0.member
    }

    /// A running copy that gives words of the type of `_like`, which must hold them.
    pub(crate) fn words<W: Word>(&self, _like: &W) -> Result<Words<W>> {
        Words::new(self.start()?, self.size())
    }

    /// The generator after `steps` steps, or `None` if it can only get there by stepping.
    pub(crate) fn jumped(&self, steps: &BigInt) -> Result<Option<Self>> {
        if let Some(moved) = self.own_jump(steps)? {
            return Ok(Some(moved));
        }
        let Some(form) = self.form() else { return Ok(None) };
        Ok(form.after(steps)?.and_then(|later| self.with_state(&later.state())))
    }

    /// Whether a jump of `steps`, if it can jump, takes no more than a few seconds.
    pub(crate) fn is_quick_to_jump(&self, steps: &BigUint) -> bool {
        self.form().is_none_or(|form| form.is_quick_to_jump(steps))
    }

    /// Whether a step may have no result, here or in anything that feeds it.
    pub(crate) fn may_have_faults(&self) -> bool {
        self.can_fail() || self.feeders().into_iter().any(Self::may_have_faults)
    }

    /// The steps that starting takes one at a time, here and in all that feeds it.
    pub(crate) fn steps_to_start(&self) -> u64 {
        self.warm_up() + self.feeders().into_iter().map(Self::steps_to_start).sum::<u64>()
    }

    /// The bits in its table, and in those of all that feeds it.
    pub(crate) fn table_bits(&self) -> u64 {
        let own = match self.slots() {
            0 => 0,
            slots => slots as u64 * u64::from(self.size().value_bits()),
        };
        own + self.feeders().into_iter().map(Self::table_bits).sum::<u64>()
    }
}

impl Deref for AnyGenerator {
    type Target = dyn Member;

    fn deref(&self) -> &Self::Target {
        &self.0.member
    }
}

impl PartialEq for AnyGenerator {
    fn eq(&self, other: &Self) -> bool {
        // Words compare by value alone, so the sizes are compared too.
        (self.0.equals)(self.as_any(), other.as_any()) && self.size() == other.size()
    }
}

impl Eq for AnyGenerator {}

impl Debug for AnyGenerator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.member.fmt(f)
    }
}

// A member never changes once it is here, so no panic can leave one half changed.
impl UnwindSafe for AnyGenerator {}
impl RefUnwindSafe for AnyGenerator {}
