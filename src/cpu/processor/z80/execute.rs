//! The instructions of one byte, and the same with IX or IY in the place of HL.

use super::alu::when;
use super::bus::{A, B, Fields, Place, THROUGH_HL};
use super::flag::{CARRY, HALF_CARRY, PARITY, SIGN, SUBTRACT, UNDEFINED, ZERO};
use super::{AF, BC, DE, HL, IX, IY, PC, PRIMED, SP, Z80};
use crate::cpu::Reason;
use crate::cpu::architecture::Step;

/// The flags that the 8080's own rotations and its addition of pairs leave alone.
const OF_THE_RESULT: u8 = SIGN | ZERO | PARITY;

impl Z80 {
    #[inline(always)]
    pub(super) fn execute(&mut self) -> Step {
        let (index, code) = match self.next_code() {
            0xDD => (IX, self.next_code()),
            0xFD => (IY, self.next_code()),
            code => (HL, code),
        };
        let fields @ Fields { group, middle, low } = Fields::of(code);
        match group {
            0 => self.low_group(fields, index),
            1 if middle == THROUGH_HL && low == THROUGH_HL => return Err(Reason::Halt),
            1 => {
                // Beside a byte in memory, H and L are themselves.
                let beside = |other: u8| if other == THROUGH_HL { HL } else { index };
                let (to, from) = (self.place(middle, beside(low)), self.place(low, beside(middle)));
                let value = self.load(from);
                self.store(to, value);
            }
            2 => {
                let place = self.place(low, index);
                let operand = self.load(place);
                self.accumulate(middle, operand);
            }
            _ => return self.high_group(code, index),
        }
        Ok(())
    }

    /// Codes 00 to 3F.
    #[inline(always)]
    fn low_group(&mut self, Fields { middle, low, .. }: Fields, index: usize) {
        let (pair, is_second) = ([BC, DE, index, SP][usize::from(middle / 2)], middle % 2 == 1);
        match (low, middle) {
            (0, 0) => {}                                // NOP
            (0, 1) => self.pairs.swap(AF, AF + PRIMED), // EX AF,AF'
            // DJNZ
            (0, 2) => {
                let left = self.load(B).wrapping_sub(1);
                self.store(B, left);
                self.idle(1);
                self.jump_relative(left != 0);
            }
            (0, 3) => self.jump_relative(true),
            (0, _) => self.jump_relative(self.holds(middle - 4)),
            (1, _) if is_second => self.add_to_pair(index, self.pairs[pair], false, false, OF_THE_RESULT),
            (1, _) => self.pairs[pair] = self.next_pair(),
            (2, 4 | 5) => self.move_pair(index, is_second),
            // LD between A and (BC), (DE) or (nn)
            (2, _) => {
                let memory = Place::Memory(if pair == SP { self.next_pair() } else { self.pairs[pair] });
                let value = self.load(if is_second { memory } else { A });
                self.store(if is_second { A } else { memory }, value);
            }
            // INC and DEC of a pair
            (3, _) => {
                self.advance(pair, if is_second { -1 } else { 1 });
                self.idle(2);
            }
            // INC and DEC of a byte
            (4 | 5, _) => {
                let place = self.place(middle, index);
                let value = self.load_to_change(place);
                let value = self.counted(value, low == 5);
                self.store(place, value);
            }
            // LD of a constant, which is fetched while any displacement is being added
            (6, _) => {
                let place = if middle == THROUGH_HL { self.displaced(index) } else { self.place(middle, index) };
                let value = self.next_byte();
                self.idle(if middle == THROUGH_HL && index != HL { 2 } else { 0 });
                self.store(place, value);
            }
            _ => self.on_accumulator(middle),
        }
    }

    /// RLCA, RRCA, RLA, RRA, DAA, CPL, SCF and CCF.
    #[inline]
    fn on_accumulator(&mut self, kind: u8) {
        let own = self.load(A);
        match kind {
            0..=3 => {
                let value = self.rotated(kind, own, OF_THE_RESULT);
                self.store(A, value);
            }
            4 => self.adjust(),
            5 => {
                self.store(A, !own);
                self.set_flags(!own & UNDEFINED | HALF_CARRY | SUBTRACT, OF_THE_RESULT | CARRY);
            }
            _ => {
                let clears = kind == 7 && self.is(CARRY);
                self.set_flags(own & UNDEFINED | when(clears, HALF_CARRY) | when(!clears, CARRY), OF_THE_RESULT);
            }
        }
    }

    /// Codes C0 to FF.
    #[inline(always)]
    fn high_group(&mut self, code: u8, index: usize) -> Step {
        let Fields { middle, low, .. } = Fields::of(code);
        let stacked = [BC, DE, index, AF][usize::from(middle / 2)];
        match (code, low) {
            (0xCB, _) => return self.on_bits(index),
            (0xED, _) if index == HL => return self.extended(),
            // OUT and IN, and one prefix after another.
            (0xD3 | 0xDB | 0xDD | 0xED | 0xFD, _) => return Err(Reason::Unimplemented),
            (0xC9, _) => self.pairs[PC] = self.pop(),
            (0xD9, _) => [BC, DE, HL].into_iter().for_each(|pair| self.pairs.swap(pair, pair + PRIMED)), // EXX
            (0xE9, _) => self.pairs[PC] = self.pairs[index],                                             // JP (HL)
            (0xEB, _) => self.pairs.swap(DE, HL),                                                        // EX DE,HL
            (0xF3 | 0xFB, _) => self.enables = [code == 0xFB; 2],                                        // DI, EI
            // LD SP,HL
            (0xF9, _) => {
                self.pairs[SP] = self.pairs[index];
                self.idle(2);
            }
            // EX (SP),HL
            (0xE3, _) => {
                let value = self.pop();
                self.push(self.pairs[index]);
                self.pairs[index] = value;
                self.idle(2);
            }
            // JP
            (0xC3, _) | (_, 2) => {
                let target = self.next_pair();
                if code == 0xC3 || self.holds(middle) {
                    self.pairs[PC] = target;
                }
            }
            // CALL
            (0xCD, _) | (_, 4) => {
                let target = self.next_pair();
                if code == 0xCD || self.holds(middle) {
                    self.call(target);
                }
            }
            // RET on a condition
            (_, 0) => {
                self.idle(1);
                if self.holds(middle) {
                    self.pairs[PC] = self.pop();
                }
            }
            (_, 1) => self.pairs[stacked] = self.pop(),
            (_, 5) => self.push(self.pairs[stacked]),
            (_, 6) => {
                let operand = self.next_byte();
                self.accumulate(middle, operand);
            }
            _ => self.call(8 * u16::from(middle)), // RST
        }
        Ok(())
    }

    /// By its field: NZ, Z, NC, C, PO, PE, P or M.
    #[inline]
    fn holds(&self, condition: u8) -> bool {
        self.is([ZERO, CARRY, PARITY, SIGN][usize::from(condition / 2)]) == (condition % 2 == 1)
    }

    #[inline]
    fn jump_relative(&mut self, taken: bool) {
        let distance = self.next_byte() as i8;
        if taken {
            self.advance(PC, distance.into());
            self.idle(5);
        }
    }

    fn call(&mut self, target: u16) {
        self.push(self.pairs[PC]);
        self.pairs[PC] = target;
    }

    /// Between a pair and the address that comes next.
    pub(super) fn move_pair(&mut self, pair: usize, loads: bool) {
        let address = self.next_pair();
        if loads {
            self.pairs[pair] = self.load_pair(address);
        } else {
            self.store_pair(address, self.pairs[pair]);
        }
    }
}
