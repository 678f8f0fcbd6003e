//! The state graph of a small generator.

use num_traits::ToPrimitive;

use crate::generator::{Coveyou, Fibonacci, Generator, MiddleSquare, Recipe, Rule};
use crate::word::{Word, Word64};
use crate::{Error, Result};

const MAX_STATES: u64 = 10_000;

pub(crate) struct Graph {
    /// The state that follows each.
    pub(crate) next: Vec<usize>,
    /// Each state's words.
    pub(crate) words: Vec<Vec<u64>>,
    /// Longest first, each in its own order.
    pub(crate) cycles: Vec<Vec<usize>>,
    pub(crate) on_cycle: Vec<bool>,
}

pub(crate) fn graph(recipe: &Recipe) -> Result<Graph> {
    let (size, length) = (recipe.word_size(), if matches!(recipe.rule, Rule::Fibonacci { .. }) { 2 } else { 1 });
    let too_many = || {
        Error::limit(
            format!("a picture has room for {MAX_STATES} states"),
            "use a smaller word, or `wordsize cycles` for the counts",
        )
    };
    let states = size.modulus().pow(length).to_u64().filter(|&states| states <= MAX_STATES).ok_or_else(too_many)?;
    let (zero, modulus) = (Word64::new(&size, 0u8)?, size.modulus().to_u64().unwrap_or(1));
    let step = |state: u64| {
        let word = zero.with_u64(state);
        Ok(match (&recipe.rule, recipe.rule.as_lcg()) {
            (_, Some(lcg)) => crate::word::low_u64(&lcg.next(&state.into())),
            (Rule::MiddleSquare { .. }, _) => MiddleSquare::new(word)?.step().low_u64(),
            (Rule::Coveyou { .. }, _) => Coveyou::new(word).step().low_u64(),
            (Rule::Fibonacci { .. }, _) => {
                word.low_u64() * modulus + Fibonacci::new(zero.with_u64(state / modulus), word).step().low_u64()
            }
            _ => {
                return Err(Error::input(
                    "this generator's states cannot be drawn",
                    "use lcg, fibonacci, middle-square or coveyou",
                ));
            }
        } as usize)
    };
    let once = (0..states).map(step).collect::<Result<Vec<_>>>()?;
    // Several steps at a time, by repeated squaring of the whole map.
    let next = (0..recipe.every.bits()).rev().fold(Vec::from_iter(0..once.len()), |map: Vec<usize>, bit| {
        map.iter().map(|&state| if recipe.every.bit(bit) { once[map[state]] } else { map[state] }).collect()
    });
    let (mut reached_from, mut cycles, mut on_cycle) = (vec![None; next.len()], Vec::new(), vec![false; next.len()]);
    for start in 0..next.len() {
        let mut state = start;
        while reached_from[state].is_none() {
            (reached_from[state], state) = (Some(start), next[state]);
        }
        if reached_from[state] == Some(start) {
            let cycle: Vec<_> =
                std::iter::successors(Some(state), |&at| Some(next[at]).filter(|&after| after != state)).collect();
            cycle.iter().for_each(|&at| on_cycle[at] = true);
            cycles.push(cycle);
        }
    }
    cycles.sort_by_key(|cycle| std::cmp::Reverse(cycle.len()));
    let words = (0..states)
        .map(|state| if length == 2 { vec![state / modulus, state % modulus] } else { vec![state] })
        .collect();
    Ok(Graph { next, words, cycles, on_cycle })
}
