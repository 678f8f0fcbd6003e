//! What is remembered of each state while all of them are visited.
//!
//! A state is settled once the cycle that it leads to has been counted. Threads share the marks and take no locks: two
//! that settle the same state write the same thing.

use std::ops::Range;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU16, AtomicU32, AtomicU64};

use memmap2::MmapMut;
use prefetch_index::prefetch_index;
use zerocopy::{FromBytes, IntoBytes};

use crate::{Error, Result};

pub(super) trait Marks: Sync {
    /// Without this every settled state is given as 0 deep.
    const KEEPS_DEPTHS: bool;

    /// Adds to an empty list those of `states` that are not settled. They start at a multiple of 64.
    fn list_unsettled(&self, states: Range<u64>, list: &mut Vec<u64>);

    /// 0 for a state that is not settled, and otherwise the length of the tail of any that leads to it.
    fn peek(&self, state: u64) -> u32;

    /// The length of a settled state's tail. It waits if another thread is settling the cycle that the state lies on.
    #[inline]
    fn depth(&self, state: u64) -> Option<u32> {
        self.peek(state).checked_sub(1)
    }

    fn settle(&self, state: u64, depth: u32);

    /// Says that a state is on a cycle that is about to be settled, and whether this is the first word of that.
    fn reserve(&self, state: u64) -> bool;

    /// Starts to bring a state's mark into the cache.
    fn prefetch(&self, state: u64);

    /// Settles all of some states, if depths are not kept. They start at a multiple of 64, and end at one or at the
    /// last.
    fn settle_all(&self, _states: Range<u64>) {}
}

/// Zeros, in large pages if the system has them: most of a visit's time would otherwise go on finding its page.
pub(super) struct Memory(MmapMut);

impl Memory {
    fn of(bytes: u64) -> Option<Self> {
        let map = MmapMut::map_anon(bytes.try_into().ok()?).ok()?;
        #[cfg(target_os = "linux")]
        drop(map.advise(memmap2::Advice::HugePage));
        Some(Self(map))
    }

    pub(super) fn for_bits(states: u64) -> Result<Self> {
        let fix = "allow a bit for each, or use a narrower word";
        Self::of(states.next_multiple_of(u64::BITS.into()) / u64::from(u8::BITS))
            .ok_or_else(|| Error::limit(format!("there is no memory for {states} states"), fix))
    }

    /// `None` if they might take more than half a gibibyte, or there is no memory for them.
    pub(super) fn for_depths<C: Cell>(states: u64) -> Option<Self> {
        const MOST_STATES: u64 = 1 << 27;
        Self::of(Some(states).filter(|&states| states <= MOST_STATES)? * size_of::<C>() as u64)
    }

    pub(super) fn bits(&mut self) -> Bits<'_> {
        Bits(FromBytes::mut_from_bytes(&mut self.0).map(|cells: &mut [_]| &*cells).expect("pages hold whole words"))
    }

    pub(super) fn depths<C: Cell>(&mut self) -> Depths<'_, C> {
        Depths(FromBytes::mut_from_bytes(&mut self.0).map(|cells: &mut [_]| &*cells).expect("pages hold whole words"))
    }
}

pub(super) struct Bits<'a>(&'a [AtomicU64]);

impl Bits<'_> {
    #[inline]
    fn place(&self, state: u64) -> (&AtomicU64, u64) {
        (&self.0[(state / 64) as usize], 1 << (state % 64))
    }
}

impl Marks for Bits<'_> {
    const KEEPS_DEPTHS: bool = false;

    fn list_unsettled(&self, states: Range<u64>, list: &mut Vec<u64>) {
        for first in states.clone().step_by(64) {
            let mut unsettled = !self.place(first).0.load(Relaxed);
            list.extend((0..unsettled.count_ones()).map(|_| {
                let offset = unsettled.trailing_zeros();
                unsettled &= unsettled - 1;
                first + u64::from(offset)
            }));
        }
        list.truncate(list.partition_point(|&state| state < states.end));
    }

    #[inline]
    fn peek(&self, state: u64) -> u32 {
        let (cell, bit) = self.place(state);
        (cell.load(Relaxed) & bit != 0).into()
    }

    #[inline]
    fn settle(&self, state: u64, _: u32) {
        let (cell, bit) = self.place(state);
        cell.fetch_or(bit, Relaxed);
    }

    #[inline]
    fn prefetch(&self, state: u64) {
        prefetch_index(self.0, (state / 64) as usize);
    }

    fn settle_all(&self, states: Range<u64>) {
        states.step_by(64).for_each(|first| self.place(first).0.store(u64::MAX, Relaxed));
    }

    fn reserve(&self, state: u64) -> bool {
        let (cell, bit) = self.place(state);
        cell.fetch_or(bit, Relaxed) & bit == 0
    }
}

const UNSETTLED: u32 = 0;
const RESERVED: u32 = 1;
/// A tail's length is added to this.
const ON_A_CYCLE: u32 = 2;

/// The mark of one state, where depths are kept.
pub(super) trait Cell: FromBytes + IntoBytes + Sync {
    /// A longer tail is kept as this long.
    const DEEPEST: u32;

    fn get(&self) -> u32;
    fn set(&self, mark: u32);
    fn reserve(&self) -> bool;
}

macro_rules! cell {
    ($atomic:ty, $plain:ty) => {
        impl Cell for $atomic {
            const DEEPEST: u32 = <$plain>::MAX as u32 - ON_A_CYCLE;

            #[inline]
            fn get(&self) -> u32 {
                self.load(Acquire).into()
            }

            #[inline]
            fn set(&self, mark: u32) {
                self.store(mark as $plain, Release);
            }

            fn reserve(&self) -> bool {
                self.compare_exchange(UNSETTLED as $plain, RESERVED as $plain, Relaxed, Relaxed).is_ok()
            }
        }
    };
}

cell!(AtomicU16, u16);
cell!(AtomicU32, u32);

pub(super) struct Depths<'a, C>(&'a [C]);

impl<C: Cell> Marks for Depths<'_, C> {
    const KEEPS_DEPTHS: bool = true;

    fn list_unsettled(&self, states: Range<u64>, list: &mut Vec<u64>) {
        // Each is written, and kept only if it is wanted, as no branch could be predicted.
        let cells = &self.0[states.start as usize..states.end as usize];
        list.resize(cells.len(), 0);
        let mut kept = 0;
        for (state, cell) in states.zip(cells) {
            list[kept] = state;
            kept += usize::from(cell.get() < ON_A_CYCLE);
        }
        list.truncate(kept);
    }

    #[inline]
    fn peek(&self, state: u64) -> u32 {
        self.0[state as usize].get().saturating_sub(RESERVED)
    }

    #[inline]
    fn depth(&self, state: u64) -> Option<u32> {
        loop {
            match self.0[state as usize].get() {
                RESERVED => std::thread::yield_now(),
                mark => return mark.checked_sub(ON_A_CYCLE),
            }
        }
    }

    #[inline]
    fn settle(&self, state: u64, depth: u32) {
        self.0[state as usize].set(ON_A_CYCLE + depth.min(C::DEEPEST));
    }

    #[inline]
    fn prefetch(&self, state: u64) {
        prefetch_index(self.0, state as usize);
    }

    fn reserve(&self, state: u64) -> bool {
        self.0[state as usize].reserve()
    }
}
