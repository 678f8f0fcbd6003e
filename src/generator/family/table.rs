//! What the shuffles share: a table, the ways to pick its slots, and how soon it forgets its past.

use std::num::NonZeroUsize;

use bitvec::vec::BitVec;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

use crate::Result;
use crate::algebra::Refill;
use crate::generator::Generator;
use crate::generator::engine::skip;
use crate::generator::member::{AnyGenerator, Approach, Member};
use crate::generator::parameters::{Flag, Parameters};
use crate::generator::working::{Part, Working, wide};
use crate::word::{Word, low_u64};

const MAX_SLOTS: u64 = 1 << 16;
/// The steps in which the end of a table's tail is looked for.
const LONGEST_TAIL: u64 = 1 << 24;

pub(super) const TABLE: Flag = Flag { name: "table", placeholder: "K", help: "The slots in a shuffle's table" };
pub(super) const INDEX: Flag =
    Flag { name: "index", placeholder: "RULE", help: "How a word picks a slot: high, middle, low, span or quotient" };

/// How a word y of modulus m picks one of k slots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Slot {
    /// floor(k·y / m): the high-order digits.
    High,
    /// The same, from the middle of the word down.
    Middle,
    /// y mod k: the low-order digits.
    Low,
    /// floor(k·(y-1) / (m-1)), for a generator that never gives 0, as C++'s `shuffle_order_engine` does.
    Span,
    /// floor(y / ceil(m/k)), as Numerical Recipes' `ran1` does.
    Quotient,
}

impl Slot {
    pub(super) fn pick<W: Word>(self, word: &W, slots: usize) -> usize {
        let k = slots as u64;
        let largest = word.with_u64(0).complement();
        // These are the same sums twice: in the host's integers where the word fits them, and else in big ones.
        let is_narrow = largest == word.with_u64(largest.low_u64());
        let (y, top) = (u128::from(word.low_u64()), u128::from(largest.low_u64()));
        let slot = match self {
            Self::High => word.scaled(k),
            Self::Middle => word.shift_left(word.width() / 2).scaled(k),
            Self::Low if is_narrow && k.is_power_of_two() => word.low_u64() & (k - 1),
            Self::Low if is_narrow => word.low_u64() % k,
            Self::Span if is_narrow => (y.saturating_sub(1) * u128::from(k) / top) as u64,
            Self::Quotient if is_narrow => (y / (top / u128::from(k) + 1)) as u64,
            Self::Low => low_u64(&(word.to_integer() % k)),
            Self::Span => low_u64(&((word.to_integer().max(1u8.into()) - 1u8) * k / largest.to_integer())),
            Self::Quotient => low_u64(&(word.to_integer() / (largest.to_integer() / k + 1u8))),
        };
        slot as usize
    }

    /// The working of a step in which `picker` picks a slot and `refill` goes into it.
    pub(super) fn exchange(self, picker: &impl Word, slots: usize, refill: &impl Word) -> Working {
        vec![Part::Exchange { picker: wide(picker), slot: self.pick(picker, slots), refill: wide(refill) }]
    }
}

/// The size of a table, and the way that a slot is picked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Shape {
    pub(super) slots: NonZeroUsize,
    pub(super) slot: Slot,
}

impl Shape {
    pub(super) fn read(parameters: &mut Parameters, usual_slots: u32) -> Result<Self> {
        let slots = parameters.count(TABLE.name, usual_slots, 1..=MAX_SLOTS)? as usize;
        let rules = [
            ("high", Slot::High),
            ("middle", Slot::Middle),
            ("low", Slot::Low),
            ("span", Slot::Span),
            ("quotient", Slot::Quotient),
        ];
        let slot = parameters.choice(INDEX.name, &rules)?;
        Ok(Self { slots: NonZeroUsize::new(slots).expect("the range starts at 1"), slot })
    }
}

/// A table of the source's next outputs.
pub(super) fn filled<G: Generator>(source: &mut G, slots: NonZeroUsize) -> Vec<G::Word> {
    (0..slots.get()).map(|_| source.step()).collect()
}

/// A shuffle whose slots are picked by a generator and not by its own output, so that its table forgets.
pub(super) trait Forgetful: Member + Clone + PartialEq {
    /// The shuffle with its drivers moved on by `steps` of its steps, and anything at all in its table.
    fn with_drivers_moved(&self, steps: &BigInt) -> Result<Self>;

    /// The slots that its steps will pick, one after another.
    fn picks(&self) -> Result<Box<dyn Iterator<Item = usize>>>;

    /// Steps enough to refill every slot, as a rule.
    fn run_in(&self) -> u64 {
        const STEPS_FOR_EACH_SLOT: u64 = 64;
        // A small seed takes a step or two for each bit to reach the top of the word.
        STEPS_FOR_EACH_SLOT * self.slots() as u64 + 2 * u64::from(self.find_size().value_bits())
    }

    /// [`Member::approach`], by jumping the drivers to a little before and letting the table refill. `None` if some
    /// slot is not refilled in that time.
    fn approach_by_refilling(&self, steps: &BigUint) -> Result<Option<Approach>> {
        let run_in = self.run_in();
        if *steps < run_in.into() {
            return Ok(Some(Approach { generator: AnyGenerator::of(self.clone()), steps_left: low_u64(steps) }));
        }
        let later = self.with_drivers_moved(&(steps - run_in).into())?;
        let mut is_refilled: BitVec = BitVec::repeat(false, self.slots());
        for slot in later.picks()?.take(run_in as usize) {
            is_refilled.set(slot, true);
        }
        Ok(is_refilled.all().then(|| Approach { generator: AnyGenerator::of(later), steps_left: run_in }))
    }
}

impl<S: Forgetful> Refill for S {
    fn tail(&self, drivers_period: &BigUint) -> Result<Option<u64>> {
        let whole_periods = BigUint::from(self.run_in()).next_multiple_of(drivers_period);
        let Some(approach) = self.approach_by_refilling(&whole_periods)? else { return Ok(None) };
        let mut now = self.start()?;
        let mut later = approach.generator.start()?;
        skip(later.as_mut(), approach.steps_left);
        for tail in 0..LONGEST_TAIL {
            if now.equals(later.as_ref()) {
                return Ok(Some(tail));
            }
            now.discard(1);
            later.discard(1);
        }
        Ok(None)
    }
}
