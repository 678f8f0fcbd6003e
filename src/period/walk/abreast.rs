//! The ways to step many states side by side. [`kernel`](super::kernel) has those that are tuned for one algebra.

use num_bigint::BigUint;

use crate::circuit::{Rows, wired};
use crate::generator::{AnyGenerator, StateWords, Typed, Visitor};
use crate::vector::Vectors;
use crate::word::{Word, low_u64};

/// The words of a state.
pub(super) type State = Vec<BigUint>;

/// How some lanes like to be run.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pace {
    pub(super) lanes: usize,
    /// The lanes must start a multiple of so many steps apart.
    pub(super) grain: u64,
    /// The steps that they all take in about a tenth of a second.
    pub(super) stretch: u64,
}

/// Lanes that each hold a state of one generator, and watch for its anchor.
pub(super) trait Abreast: Send + Sync {
    fn pace(&self) -> Pace;

    fn put(&mut self, lane: usize, state: &[BigUint]);

    fn state(&self, lane: usize) -> State;

    /// Takes so many steps in every lane. Gives, in order, each lane that met the anchor and perhaps a few others.
    fn advance(&mut self, steps: u64) -> Vec<usize>;

    fn duplicate(&self) -> Box<dyn Abreast>;
}

/// A family's or a rule's own step, as a circuit.
#[derive(Clone)]
pub(super) struct Wired {
    rows: Rows,
    anchor: Vec<u64>,
    every: u64,
}

impl Wired {
    /// `None` if the step has no circuit.
    pub(super) fn new(anchor: &AnyGenerator, every: u64, vectors: Vectors) -> Option<Self> {
        /// Each word takes a row, and each lane a jump that grows with their square.
        const MOST_WORDS: usize = 128;
        let state = anchor.state().filter(|state| state.words.len() <= MOST_WORDS)?;
        let holds_the_anchor =
            |ranges: &Vec<BigUint>| ranges.iter().zip(&state.words).all(|(range, word)| word < range);
        let ranges = anchor.ranges_on_cycles().filter(holds_the_anchor).unwrap_or(state.ranges);
        let graph = wired(anchor.size().radix().unwrap_or(2), &ranges, |old| anchor.wired(old))?;
        Some(Self { rows: Rows::of(&graph, vectors)?, anchor: state.words.iter().map(low_u64).collect(), every })
    }
}

impl Abreast for Wired {
    fn pace(&self) -> Pace {
        Pace { lanes: Rows::LANES, grain: 1, stretch: (1 << 23) / self.rows.cost() / self.every }
    }

    fn put(&mut self, lane: usize, state: &[BigUint]) {
        state.iter().enumerate().for_each(|(word, value)| self.rows.set(lane, word, low_u64(value)));
    }

    fn state(&self, lane: usize) -> State {
        (0..self.anchor.len()).map(|word| self.rows.get(lane, word).into()).collect()
    }

    fn advance(&mut self, steps: u64) -> Vec<usize> {
        self.rows.watch(steps, self.every, &self.anchor)
    }

    fn duplicate(&self) -> Box<dyn Abreast> {
        Box::new(self.clone())
    }
}

/// Enough lanes for the processor to overlap their multiplications.
const FEW: usize = 4;

/// The generator itself, by [`Word`].
#[derive(Clone)]
struct ByWord<G> {
    lanes: [G; FEW],
    anchor: G,
    every: u64,
}

/// `None` if its state is not [`StateWords`].
pub(super) fn by_word(anchor: &AnyGenerator, every: u64) -> Option<Box<dyn Abreast>> {
    anchor.visit_states(InFewLanes { every })
}

struct InFewLanes {
    every: u64,
}

impl Visitor for InFewLanes {
    type Output = Option<Box<dyn Abreast>>;

    fn visit<G: Typed>(self, _: &G) -> Self::Output {
        None
    }

    fn visit_with_states<G: Typed + StateWords>(self, anchor: &G) -> Self::Output {
        let lanes = std::array::from_fn(|_| anchor.clone());
        Some(Box::new(ByWord { lanes, anchor: anchor.clone(), every: self.every }))
    }
}

impl<G: Typed + StateWords> Abreast for ByWord<G> {
    fn pace(&self) -> Pace {
        let is_wide = self.anchor.clone().state()[0].size().value_bits() > 64;
        Pace { lanes: FEW, grain: 1, stretch: (if is_wide { 1 << 17 } else { 1 << 21 }) / self.every }
    }

    fn put(&mut self, lane: usize, state: &[BigUint]) {
        self.lanes[lane].state().iter_mut().zip(state).for_each(|(word, value)| *word = word.with_integer(value));
    }

    fn state(&self, lane: usize) -> State {
        self.lanes[lane].clone().state().iter().map(Word::to_integer).collect()
    }

    fn advance(&mut self, steps: u64) -> Vec<usize> {
        // Local copies can stay in registers.
        let (mut lanes, anchor, mut met) = (self.lanes.clone(), self.anchor.clone(), [false; FEW]);
        for _ in 0..steps {
            for _ in 1..self.every {
                lanes.iter_mut().for_each(|lane| lane.pass_over(1));
            }
            for (lane, met) in lanes.iter_mut().zip(&mut met) {
                lane.step();
                if *lane == anchor {
                    *met = true;
                }
            }
        }
        self.lanes = lanes;
        (0..FEW).filter(|&lane| met[lane]).collect()
    }

    fn duplicate(&self) -> Box<dyn Abreast> {
        Box::new(self.clone())
    }
}

#[cfg(test)]
pub(super) mod tests {
    use rstest::rstest;

    use super::*;
    use crate::generator::Recipe;

    /// Runs lanes that start `spacing` apart beside the generator itself. They are made by `watching` for an anchor,
    /// which is planted at one step of one lane.
    pub(in crate::period::walk) fn agrees(
        generator: &AnyGenerator,
        watching: &dyn Fn(&AnyGenerator) -> Box<dyn Abreast>,
        spacing: u64,
        (planted_lane, planted_step): (usize, usize),
    ) {
        const STEPS: u64 = 50;
        /// Any tail is over by then.
        const FIRST: u64 = 64;
        let after = |state: &[BigUint], steps: u64| {
            let mut engine = generator.with_words(state).unwrap().start().unwrap();
            engine.discard(steps);
            engine.state_words().unwrap()
        };
        let on_cycle = generator.with_words(&after(&generator.state().unwrap().words, FIRST)).unwrap();
        let count = watching(generator).pace().lanes;
        let starts = on_cycle.form().unwrap().states_every(&spacing.into(), count);
        let starts: Vec<State> =
            starts.iter().map(|of_form| generator.with_state(of_form).unwrap().state().unwrap().words).collect();
        assert_eq!(starts[1], on_cycle.jumped(&spacing.into()).unwrap().unwrap().state().unwrap().words);

        let anchor = after(&starts[planted_lane % count], planted_step as u64 + 1);
        let mut lanes = watching(&generator.with_words(&anchor).unwrap());
        starts.iter().enumerate().for_each(|(lane, start)| lanes.put(lane, start));
        assert!(lanes.advance(STEPS).contains(&(planted_lane % count)));
        for (lane, start) in starts.iter().enumerate() {
            assert_eq!(lanes.state(lane), after(start, STEPS), "lane {lane} of {generator:?}");
        }
    }

    #[rstest]
    fn each_wired_step_equals_the_word_path(
        #[values(
            "-m 2^64 -a 6364136223846793005 -c 1",
            "--bits 56 -a 6364136223846793",
            "eniac",
            "eniac --digits 16",
            "eniac --bits 20 -a 1001",
            "fibonacci --digits 9",
            "fibonacci --digits 19",
            "lagged-fibonacci --digits 3 --lags 7,3",
            "lagged-fibonacci -m 4294967291 --lags 2,5 --operation sub",
            "lagged-fibonacci --bits 40 --lags 5,2 --operation mul",
            "lagged-fibonacci --bits 1 --lags 31,3",
            "acorn --digits 10 --order 4",
            "acorn --bits 60 --order 10",
            "xorshift32",
            "xorshift64",
            "xorshift128",
            "xorshift --bits 16 --shifts 5,3,1 --words 2",
            "shift-register --taps 31,28",
            "shift-register --taps 40,38,21,19 --direction left",
            "shift-register --taps 32,22,2,1 --form galois",
            "shift-register --taps 64,63,61,60 --form galois --direction left",
            "tausworthe --bits 20 --lags 31,13 --stride 45",
            "multiply-with-carry --bits 16 -a 36969",
            "multiply-with-carry --bits 32 -a 4294957665 --lag 3",
            "multiply-with-carry --digits 10 -a 9999999967",
            "add-with-carry --digits 1 --lags 5,2",
            "add-with-carry --bits 64 --lags 3,1",
            "lecuyer-1988",
            "--bits 32 --rule 't = x ^ x << 11; x = y; y = y ^ y >> 19 ^ t ^ t >> 8; z = 69069 * z + 1'"
        )]
        words: &str,
    ) {
        let generator = words.parse::<Recipe>().unwrap().generator;
        for vectors in Vectors::all() {
            agrees(&generator, &|anchor| Box::new(Wired::new(anchor, 1, vectors).unwrap()), 1_000_003, (301, 17));
        }
        agrees(&generator, &|anchor| by_word(anchor, 1).unwrap(), 1_000_003, (2, 49));
    }
}
