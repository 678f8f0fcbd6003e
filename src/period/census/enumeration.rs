//! The cycles of any small generator, by visiting every state with one bit of memory for each.

use std::collections::BTreeMap;
use std::hint::black_box;

use bitvec::vec::BitVec;

use super::{Census, CycleClass};
use crate::generator::{Numbered, StateWords};
use crate::period::{Method, Options};
use crate::{Error, Result};

/// One bit each, in 1 GiB.
const MAX_STATES: u64 = 1 << 33;
/// States are started from in batches, so that their first cache misses overlap.
const BATCH: u64 = 256;
/// A long path is scouted this far ahead, for the same reason.
const AHEAD: usize = 128;

/// Brings these states' bits into the cache.
fn touch(visited: &BitVec, states: impl IntoIterator<Item = u64>) {
    let cells = visited.as_raw_slice();
    black_box(states.into_iter().fold(0, |all, state| all | cells[state as usize / usize::BITS as usize]));
}

fn too_many() -> Error {
    Error::limit("there are more than 2^33 states to visit", "use a narrower word, or `wordsize period` for one seed")
}

/// Lists the cycles of every state that `generator` could have.
///
/// # Errors
/// If there are more than 2^33 states, or no memory for a bit for each.
pub fn enumerate_cycles<G: StateWords>(generator: &G, options: &Options) -> Result<Census> {
    let mut walker = Numbered::new(generator, MAX_STATES).ok_or_else(too_many)?;
    let states = walker.count();
    let mut storage = Vec::new();
    let cells = usize::try_from(states.div_ceil(usize::BITS.into())).map_err(|_| too_many())?;
    storage.try_reserve_exact(cells).map_err(|_| {
        Error::limit(format!("there is no memory for {states} states"), "allow a bit for each, or use a narrower word")
    })?;
    storage.resize(cells, 0usize);
    let mut visited: BitVec = BitVec::from_vec(storage);

    let mut scout = walker.clone();
    let (mut found, mut seen) = (BTreeMap::<u64, (u64, u64)>::new(), 0u64);
    let mut starts = Vec::new();
    for first in (0..states).step_by(BATCH as usize) {
        starts.clear();
        let unvisited = visited[first as usize..states.min(first + BATCH) as usize]
            .iter_zeros()
            .map(|offset| first + offset as u64);
        starts.extend(unvisited.map(|start| (start, walker.go_to(start).step())));
        touch(&visited, starts.iter().map(|&(_, next)| next));
        for &(start, next) in &starts {
            if visited.replace(start as usize, true) {
                continue;
            }
            let (mut length, mut end) = (1, next);
            walker.go_to(next);
            while !visited.replace(end as usize, true) {
                length += 1;
                end = walker.step();
                if length % AHEAD as u64 == 0 {
                    scout.go_to(end);
                    touch(&visited, std::array::from_fn::<_, AHEAD, _>(|_| scout.step()));
                }
                if length % (1 << 22) == 0 {
                    options.report(seen + length, Some(states));
                }
            }
            seen += length;
            // The path stopped at a visited state. If that is one of its own, it has closed a new cycle.
            walker.go_to(start);
            let own = if end == start { Some(0) } else { (1..length).find(|_| walker.step() == end) };
            if let Some(before_cycle) = own {
                found.entry(length - before_cycle).or_insert((0, end)).0 += 1;
            }
        }
        if first % (1 << 20) == 0 {
            options.report(seen, Some(states));
        }
    }
    let cycles = found.into_iter().map(|(length, (count, example))| CycleClass {
        length: length.into(),
        count: count.into(),
        example: walker.go_to(example).words().into_iter().map(Into::into).collect(),
    });
    Ok(Census::new(cycles.collect(), states.into(), Method::Walk))
}
