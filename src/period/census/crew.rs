//! The map from each state's number to the next, with a copy of it for each thread.

use std::sync::Arc;

use rayon::prelude::*;

use crate::Result;
use crate::circuit::{Graph, Native, Rows, wired};
use crate::generator::{AnyGenerator, Numbered, StateWords, Typed};
use crate::vector::Vectors;

/// A generator's step, on the [numbers](Numbered) of its states.
pub(super) trait Map {
    /// Replaces each state by its next.
    fn step_each(&mut self, states: &mut [u64]);

    /// Fills `path` with the states that follow `from`.
    fn follow(&mut self, from: u64, path: &mut [u64]);

    /// Whether every step so far has had a result.
    fn check(&self) -> Result<()>;
}

impl<G: StateWords> Map for Numbered<G> {
    fn step_each(&mut self, states: &mut [u64]) {
        states.iter_mut().for_each(|state| *state = self.go_to(*state).step());
    }

    fn follow(&mut self, from: u64, path: &mut [u64]) {
        self.go_to(from);
        path.fill_with(|| self.step());
    }

    fn check(&self) -> Result<()> {
        Numbered::check(self)
    }
}

/// The same map as a circuit: many states go in rows, and one path in machine code.
struct Wired {
    by_word: Box<dyn Map>,
    rows: Rows,
    native: Option<Arc<Native>>,
}

impl Map for Wired {
    fn step_each(&mut self, states: &mut [u64]) {
        // A row takes as long however few of its lanes are used.
        let in_whole_rows = states.len() - states.len() % Rows::LANES;
        let is_rest_few = states.len() - in_whole_rows < Rows::LANES / 16;
        let (many, few) = states.split_at_mut(if is_rest_few { in_whole_rows } else { states.len() });
        self.rows.map(many);
        few.iter_mut().for_each(|state| self.follow(*state, std::slice::from_mut(state)));
    }

    fn follow(&mut self, from: u64, path: &mut [u64]) {
        match &self.native {
            Some(native) => native.fill(&mut [from], path),
            None => self.by_word.follow(from, path),
        }
    }

    /// A step that has a circuit always has a result.
    fn check(&self) -> Result<()> {
        Ok(())
    }
}

/// The step from number to number, if the generator's own is wired.
fn numbered_graph(generator: &AnyGenerator, count: u64) -> Option<Graph> {
    let ranges = generator.state()?.ranges;
    wired(generator.size().radix().unwrap_or(2), &[count.into()], |number| {
        let (mut rest, mut words) = (number[0], Vec::new());
        for range in ranges.iter().rev() {
            words.insert(0, rest % range);
            rest = rest / range;
        }
        let next = generator.wired(&words)?;
        Some(vec![next.iter().zip(&ranges).skip(1).fold(next[0], |number, (&word, range)| number * range + word)])
    })
}

type Copier<'a> = Box<dyn Fn() -> Box<dyn Map> + Sync + 'a>;

/// Those who visit the states.
pub(super) struct Crew<'a> {
    /// The calling thread's.
    pub(super) map: Box<dyn Map + 'a>,
    /// `None` for a generator that may have to stay on its thread.
    copier: Option<Copier<'a>>,
}

impl<'a> Crew<'a> {
    pub(super) fn alone<G: StateWords + 'a>(states: &Numbered<G>) -> Self {
        Self { map: Box::new(states.clone()), copier: None }
    }

    pub(super) fn of<G: Typed + StateWords>(
        states: &'a Numbered<G>,
        generator: &AnyGenerator,
        vectors: Vectors,
    ) -> Self {
        Self::copying(Box::new(|| Box::new(states.clone())), generator, states.count(), vectors)
    }

    fn copying(by_word: Copier<'a>, generator: &AnyGenerator, count: u64, vectors: Vectors) -> Self {
        /// Fewer are all visited in the time that a circuit takes to compile.
        const WORTH_A_CIRCUIT: u64 = 1 << 15;
        let graph = (count >= WORTH_A_CIRCUIT).then(|| numbered_graph(generator, count)).flatten();
        let copier: Copier = match graph.as_ref().and_then(|graph| Rows::of(graph, vectors)) {
            Some(rows) => {
                let native = graph.as_ref().and_then(Native::of).map(Arc::new);
                Box::new(move || Box::new(Wired { by_word: by_word(), rows: rows.clone(), native: native.clone() }))
            }
            None => by_word,
        };
        Self { map: copier(), copier: Some(copier) }
    }

    /// Has every thread do `work`, which shares the states out.
    pub(super) fn together<T: Send>(&mut self, work: impl Fn(&mut dyn Map) -> T + Sync) -> Vec<T> {
        match &self.copier {
            Some(copier) => {
                (0..rayon::current_num_threads()).into_par_iter().map(|_| work(copier().as_mut())).collect()
            }
            None => vec![work(self.map.as_mut())],
        }
    }
}
