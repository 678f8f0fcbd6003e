//! Reading and writing memory and registers, with the T-states that each access takes.

use super::{AF, BC, DE, HL, PC, SP, Z80};

/// The fields of an operation code: bits 7-6, 5-3 and 2-0.
#[derive(Clone, Copy)]
pub(super) struct Fields {
    pub(super) group: u8,
    pub(super) middle: u8,
    pub(super) low: u8,
}

impl Fields {
    #[inline]
    pub(super) fn of(code: u8) -> Self {
        Self { group: code >> 6, middle: code >> 3 & 7, low: code & 7 }
    }
}

/// In a field that names a byte, this names the one that HL points to. The others are B, C, D, E, H, L and A.
pub(super) const THROUGH_HL: u8 = 6;

/// A byte whose address has been worked out.
#[derive(Clone, Copy)]
pub(super) enum Place {
    Half { pair: usize, is_high: bool },
    Memory(u16),
}

pub(super) const A: Place = Place::Half { pair: AF, is_high: true };
pub(super) const F: Place = Place::Half { pair: AF, is_high: false };
pub(super) const B: Place = Place::Half { pair: BC, is_high: true };

/// Of a half of a pair.
#[inline(always)]
fn lowest_bit(is_high: bool) -> u8 {
    8 * u8::from(is_high)
}

impl Z80 {
    #[inline(always)]
    pub(super) fn idle(&mut self, states: u64) {
        self.probe.ticks += states;
    }

    #[inline(always)]
    pub(super) fn load(&mut self, place: Place) -> u8 {
        match place {
            Place::Half { pair, is_high } => (self.pairs[pair] >> lowest_bit(is_high)) as u8,
            Place::Memory(address) => {
                self.idle(3);
                self.memory[usize::from(address)]
            }
        }
    }

    #[inline(always)]
    pub(super) fn store(&mut self, place: Place, value: u8) {
        match place {
            Place::Half { pair, is_high } => {
                let other_half = self.pairs[pair] & (0xFF00 >> lowest_bit(is_high));
                self.pairs[pair] = other_half | u16::from(value) << lowest_bit(is_high);
            }
            Place::Memory(address) => {
                self.idle(3);
                self.memory[usize::from(address)] = value;
                self.probe.store_byte(address.into());
            }
        }
    }

    /// A byte that is to be changed where it lies, which in memory takes a state more.
    #[inline(always)]
    pub(super) fn load_to_change(&mut self, place: Place) -> u8 {
        self.idle(matches!(place, Place::Memory(_)).into());
        self.load(place)
    }

    #[inline(always)]
    pub(super) fn load_pair(&mut self, address: u16) -> u16 {
        u16::from_le_bytes([self.load(Place::Memory(address)), self.load(Place::Memory(address.wrapping_add(1)))])
    }

    #[inline(always)]
    pub(super) fn store_pair(&mut self, address: u16, value: u16) {
        let [low, high] = value.to_le_bytes();
        self.store(Place::Memory(address), low);
        self.store(Place::Memory(address.wrapping_add(1)), high);
    }

    /// Moves a pair on, and gives what it held.
    #[inline(always)]
    pub(super) fn advance(&mut self, pair: usize, by: i16) -> u16 {
        let before = self.pairs[pair];
        self.pairs[pair] = before.wrapping_add_signed(by);
        before
    }

    #[inline(always)]
    pub(super) fn next_byte(&mut self) -> u8 {
        let address = self.advance(PC, 1);
        self.load(Place::Memory(address))
    }

    #[inline(always)]
    pub(super) fn next_pair(&mut self) -> u16 {
        let address = self.advance(PC, 2);
        self.load_pair(address)
    }

    /// Each fetch also counts in the low seven bits of R.
    #[inline(always)]
    pub(super) fn next_code(&mut self) -> u8 {
        self.r = self.r & 0x80 | self.r.wrapping_add(1) & 0x7F;
        self.idle(1);
        self.next_byte()
    }

    #[inline(always)]
    pub(super) fn push(&mut self, value: u16) {
        self.idle(1);
        self.advance(SP, -2);
        self.store_pair(self.pairs[SP], value);
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> u16 {
        let address = self.advance(SP, 2);
        self.load_pair(address)
    }

    /// The address in `index`, which is HL, or IX or IY with the displacement that comes next.
    #[inline(always)]
    pub(super) fn displaced(&mut self, index: usize) -> Place {
        let displacement = if index == HL { 0 } else { self.next_byte() as i8 };
        Place::Memory(self.pairs[index].wrapping_add_signed(displacement.into()))
    }

    /// The byte that a field names, where `index` stands in for HL.
    #[inline(always)]
    pub(super) fn place(&mut self, field: u8, index: usize) -> Place {
        match field {
            THROUGH_HL => {
                self.idle(if index == HL { 0 } else { 5 });
                self.displaced(index)
            }
            7 => A,
            _ => Place::Half { pair: [BC, DE, index][usize::from(field / 2)], is_high: field.is_multiple_of(2) },
        }
    }
}
