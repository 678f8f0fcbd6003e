//! Fetching an instruction in a form that is ready to obey, with no decoding if it has been met lately.
//!
//! A decoded instruction is kept with its bytes, and is used again only if memory still holds them. So nothing need be
//! done when a program changes its own code.

use super::decode::{Decoded, Operand, decode};
use super::forms::{Kind, Op};
use super::{BP, BX, DI, DS, SI, SS};

pub(super) const BYTES: u32 = 1 << 20;
/// Any loop within so many bytes is decoded once.
const SLOTS: usize = 1 << 10;
/// Only an instruction with several prefixes is longer.
const LONGEST_KEPT: u16 = 8;

pub(super) type Memory = [u8; BYTES as usize];

#[inline(always)]
pub(super) fn linear(segment: u16, offset: u16) -> u32 {
    (16 * u32::from(segment) + u32::from(offset)) % BYTES
}

/// Where an operand is.
#[derive(Clone, Copy, PartialEq)]
#[repr(u8)]
pub(super) enum Place {
    Word(u8),
    /// AL to BL, and then AH to BH.
    Byte(u8),
    Segment(u8),
    /// At the instruction's address.
    Memory,
    /// One of its constants.
    Constant(u8),
}

/// All of an instruction that does not depend on the registers.
#[derive(Clone, Copy)]
pub(super) struct Order {
    pub(super) op: Op,
    pub(super) code: u8,
    pub(super) wide: bool,
    pub(super) counts_by_cl: bool,
    pub(super) places: [Place; 2],
    /// One for each operand, or the offset and the segment of a far address.
    pub(super) constants: [u16; 2],
    /// Its address is the sum of these registers and the displacement.
    pub(super) bases: [Option<u8>; 2],
    pub(super) displacement: u16,
    /// That of its address, or of the data that it implies.
    pub(super) segment: u8,
    /// Whether a REP prefix goes on while ZF is set, or while it is clear.
    pub(super) repeat: Option<bool>,
    pub(super) length: u16,
    /// With those of its prefixes, and of working out its address.
    pub(super) clocks: u16,
    /// Of its form: for a string order, once and for each repetition.
    pub(super) form_clocks: [u8; 2],
}

impl Order {
    fn of(decoded: &Decoded) -> Self {
        // The registers of each r/m value, and the clocks that adding them takes.
        const BASES: [(usize, Option<usize>, u16); 8] = [
            (BX, Some(SI), 7),
            (BX, Some(DI), 8),
            (BP, Some(SI), 8),
            (BP, Some(DI), 7),
            (SI, None, 5),
            (DI, None, 5),
            (BP, None, 5),
            (BX, None, 5),
        ];
        let form = decoded.form;
        let mut order = Self {
            op: form.op,
            code: form.code,
            wide: form.wide,
            counts_by_cl: form.operands[1] == Kind::Cl,
            places: [Place::Constant(0), Place::Constant(1)],
            constants: [0; 2],
            bases: [None; 2],
            displacement: 0,
            segment: DS as u8,
            repeat: decoded.repeat,
            length: decoded.length,
            clocks: 2 * decoded.prefixes,
            form_clocks: form.clocks,
        };
        for (index, operand) in decoded.operands.into_iter().enumerate() {
            match operand {
                Operand::None => {}
                Operand::Immediate(value) => order.constants[index] = value,
                Operand::Far { segment, offset } => order.constants = [offset, segment],
                Operand::Register { number, wide: true } => order.places[index] = Place::Word(number),
                Operand::Register { number, wide: false } => order.places[index] = Place::Byte(number),
                Operand::Segment(number) => order.places[index] = Place::Segment(number),
                Operand::Memory { base, displacement } => {
                    let base = base.map(|base| BASES[usize::from(base)]);
                    order.places[index] = Place::Memory;
                    order.displacement = displacement.unwrap_or(0);
                    if let Some((first, second, _)) = base {
                        order.bases = [Some(first as u8), second.map(|second| second as u8)];
                        order.segment = if first == BP { SS } else { DS } as u8;
                    }
                    if form.has_modrm() {
                        order.clocks +=
                            base.map_or(2, |(.., clocks)| clocks) + if displacement.is_some() { 4 } else { 0 };
                    }
                }
            }
        }
        order.segment = decoded.segment.unwrap_or(order.segment);
        order.clocks += u16::from(form.clocks[usize::from(order.places.contains(&Place::Memory))]);
        order
    }
}

#[derive(Clone, Copy)]
struct Kept {
    order: Order,
    /// The target of a jump is worked out from it.
    ip: u16,
    /// Its bytes, the first lowest, and ones in their places. With no mask, they match nothing.
    bytes: u64,
    mask: u64,
}

/// The instructions that were met lately.
#[derive(Clone)]
pub(super) struct Recent(Vec<Option<Kept>>);

impl Recent {
    pub(super) fn new() -> Self {
        Self(vec![None; SLOTS])
    }

    /// `None` for a code that Intel did not document.
    #[inline(always)]
    pub(super) fn at(&mut self, memory: &Memory, segment: u16, ip: u16) -> Option<&Order> {
        // At the end of a segment or of memory, the bytes do not lie together.
        let ahead = memory[linear(segment, ip) as usize..].first_chunk().filter(|_| ip <= u16::MAX - LONGEST_KEPT);
        let bytes = ahead.map(|&bytes| u64::from_le_bytes(bytes));
        let slot = &mut self.0[usize::from(ip) % SLOTS];
        if !matches!((&*slot, bytes), (Some(kept), Some(bytes)) if kept.ip == ip && bytes & kept.mask == kept.bytes) {
            decode_into(slot, bytes, memory, segment, ip);
        }
        slot.as_ref().map(|kept| &kept.order)
    }
}

#[cold]
fn decode_into(slot: &mut Option<Kept>, bytes: Option<u64>, memory: &Memory, segment: u16, ip: u16) {
    *slot = decode(|offset| memory[linear(segment, offset) as usize], ip).map(|decoded| {
        let order = Order::of(&decoded);
        let Some(bytes) = bytes.filter(|_| order.length <= LONGEST_KEPT) else {
            return Kept { order, ip, bytes: u64::MAX, mask: 0 };
        };
        let mask = u64::MAX >> (8 * (LONGEST_KEPT - order.length));
        Kept { order, ip, bytes: bytes & mask, mask }
    });
}
