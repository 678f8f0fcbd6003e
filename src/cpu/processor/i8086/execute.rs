//! Reading and writing operands, and the moves, jumps, string orders and interrupts.

use super::alu::sized;
use super::fetch::{Order, Place, linear};
use super::flag::{self, CARRY, DIRECTION, INTERRUPT, OVERFLOW, PARITY, SIGN, TRAP, ZERO};
use super::forms::Op;
use super::{AX, BX, CS, CX, DI, DS, DX, ES, I8086, SI, SP, SS};
use crate::cpu::Reason;
use crate::cpu::architecture::Step;

/// A byte or a word of memory.
#[derive(Clone, Copy)]
struct Address {
    segment: u16,
    offset: u16,
    wide: bool,
}

impl Address {
    /// Where a far address has its segment.
    fn next_word(self) -> Self {
        Self { offset: self.offset.wrapping_add(2), ..self }
    }
}

// The interrupts that the chip itself raises.
const DIVIDE_ERROR: u8 = 0;
pub(super) const SINGLE_STEP: u8 = 1;
const BREAKPOINT: u8 = 3;
const ON_OVERFLOW: u8 = 4;

// Of the byte registers.
const AL: u8 = 0;
const AH: u8 = 4;

impl I8086 {
    #[inline(always)]
    pub(super) fn execute(&mut self, order: &Order) -> Step {
        use Op::*;
        let (op, wide, [to, from]) = (order.op, order.wide, order.places);
        self.ip = self.ip.wrapping_add(order.length);
        self.probe.ticks += u64::from(order.clocks);
        let address = self.address(order);
        let (left, right) = (self.get(to, order, address), self.get(from, order, address));
        match op {
            ADD | OR | ADC | SBB | AND | SUB | XOR | INC | DEC | CMP | TEST | NEG => {
                let (left, right) = match op {
                    INC | DEC => (left, 1),
                    NEG => (0, left),
                    _ => (left, right),
                };
                let value = self.arithmetic(op, sized(wide, left), sized(wide, right));
                if !matches!(op, CMP | TEST) {
                    self.put(to, address, value);
                }
            }
            NOT => self.put(to, address, !left),
            // Each width has its own copy, in which the word's size is known.
            MUL | IMUL if wide => self.multiply(op, sized(true, left)),
            MUL | IMUL => self.multiply(op, sized(false, left)),
            DIV | IDIV => {
                let fitted = self.divide(op, sized(wide, left), order.repeat.is_some());
                if !fitted {
                    return self.interrupt(DIVIDE_ERROR);
                }
            }
            ROL | ROR | RCL | RCR | SHL | SHR | SAR => {
                self.probe.ticks += if order.counts_by_cl { 4 * u64::from(right) } else { 0 };
                let value = self.shift(op, sized(wide, left), right);
                self.put(to, address, value);
            }
            DAA | DAS | AAA | AAS => self.adjust(op),
            AAM if left == 0 => {
                self.result(sized(false, 0));
                return self.interrupt(DIVIDE_ERROR);
            }
            AAM => {
                let tens = self.byte(AL) / left;
                let units = self.result(sized(false, self.byte(AL) % left));
                self.general[AX] = tens << 8 | units;
            }
            AAD => {
                self.general[AX] = self.arithmetic(ADD, sized(false, self.byte(AL)), sized(false, self.byte(AH) * left))
            }
            CBW => self.general[AX] = self.general[AX] as i8 as u16,
            CWD => self.general[DX] = (self.general[AX] as i16 >> 15) as u16,

            MOV => self.put(to, address, right),
            XCHG => {
                self.put(to, address, right);
                self.put(from, address, left);
            }
            LEA => self.put(to, address, address.offset),
            LES | LDS => {
                self.segments[if op == LES { ES } else { DS }] = self.far_segment(order, address);
                self.put(to, address, right);
            }
            XLAT => {
                let offset = self.general[BX].wrapping_add(self.byte(AL));
                self.set_byte(AL, self.load(Address { offset, wide: false, ..address }));
            }
            LAHF => self.set_byte(AH, self.flags),
            SAHF => self.flags = flag::fixed(self.flags & 0xFF00 | self.byte(AH)),
            // This chip pushes SP as it is after the push.
            PUSH => self.push(if to == Place::Word(SP as u8) { left.wrapping_sub(2) } else { left }),
            POP => {
                let value = self.pop();
                self.put(to, address, value);
            }
            PUSHF => self.push(self.flags),
            POPF => self.flags = flag::fixed(self.pop()),
            MOVSB | MOVSW | CMPSB | CMPSW | STOSB | STOSW | LODSB | LODSW | SCASB | SCASW => self.string(order),

            JO | JNO | JB | JAE | JE | JNE | JBE | JA | JS | JNS | JP | JNP | JL | JGE | JLE | JG => {
                self.branch(self.condition_holds(order.code), left);
            }
            LOOP | LOOPE | LOOPNE => {
                self.general[CX] = self.general[CX].wrapping_sub(1);
                self.branch(self.general[CX] != 0 && (op == LOOP || self.is(ZERO) == (op == LOOPE)), left);
            }
            JCXZ => self.branch(self.general[CX] == 0, left),
            JMP => self.ip = left,
            JMPF => self.jump_far(self.far_segment(order, address), left),
            CALL => {
                self.push(self.ip);
                self.ip = left;
            }
            CALLF => self.call_far(self.far_segment(order, address), left),
            RET | RETF | IRET => {
                self.ip = self.pop();
                if op != RET {
                    self.segments[CS] = self.pop();
                }
                if op == IRET {
                    self.flags = flag::fixed(self.pop());
                }
                self.general[SP] = self.general[SP].wrapping_add(left);
            }
            INT => return self.interrupt(left as u8),
            INT3 => return self.interrupt(BREAKPOINT),
            INTO if self.is(OVERFLOW) => return self.interrupt(ON_OVERFLOW),

            CMC => self.flags ^= CARRY,
            CLC | STC => self.set(CARRY, op == STC),
            CLI | STI => self.set(INTERRUPT, op == STI),
            CLD | STD => self.set(DIRECTION, op == STD),
            // There is no coprocessor to wait for or to take an ESC.
            NOP | WAIT | ESC | INTO => {}
            HLT => return Err(Reason::Halt),
            IN | OUT => return Err(Reason::Unimplemented),
        }
        Ok(())
    }

    /// That of its operand in memory, if it has one.
    #[inline(always)]
    fn address(&mut self, order: &Order) -> Address {
        let base = |index: usize| order.bases[index].map_or(0, |number| self.general[usize::from(number % 8)]);
        let offset = order.displacement.wrapping_add(base(0)).wrapping_add(base(1));
        // A word at an odd address takes a second bus cycle.
        self.probe.ticks += 4 * u64::from(offset & u16::from(order.wide));
        Address { segment: self.segments[usize::from(order.segment % 4)], offset, wide: order.wide }
    }

    #[inline(always)]
    fn get(&self, place: Place, order: &Order, address: Address) -> u16 {
        match place {
            Place::Word(number) => self.general[usize::from(number % 8)],
            Place::Byte(number) => self.byte(number),
            Place::Segment(number) => self.segments[usize::from(number % 4)],
            Place::Memory => self.load(address),
            Place::Constant(index) => order.constants[usize::from(index % 2)],
        }
    }

    #[inline(always)]
    fn put(&mut self, place: Place, address: Address, value: u16) {
        match place {
            Place::Word(number) => self.general[usize::from(number % 8)] = value,
            Place::Byte(number) => self.set_byte(number, value),
            Place::Segment(number) => self.segments[usize::from(number % 4)] = value,
            Place::Memory => self.store(address, value),
            Place::Constant(_) => unreachable!("no form stores to a constant"),
        }
    }

    #[inline(always)]
    fn byte(&self, number: u8) -> u16 {
        (self.general[usize::from(number % 4)] >> (number / 4 * 8)) & 0xFF
    }

    #[inline(always)]
    fn set_byte(&mut self, number: u8, value: u16) {
        let (pair, lowest) = (&mut self.general[usize::from(number % 4)], number / 4 * 8);
        *pair = *pair & !(0xFF << lowest) | (value & 0xFF) << lowest;
    }

    #[inline(always)]
    fn load(&self, Address { segment, offset, wide }: Address) -> u16 {
        let byte = |offset| self.memory[linear(segment, offset) as usize];
        u16::from_le_bytes([byte(offset), if wide { byte(offset.wrapping_add(1)) } else { 0 }])
    }

    #[inline(always)]
    fn store(&mut self, Address { segment, offset, wide }: Address, value: u16) {
        let mut store_byte = |offset, byte| {
            self.memory[linear(segment, offset) as usize] = byte;
            self.probe.store_byte(linear(segment, offset));
        };
        let [low, high] = value.to_le_bytes();
        store_byte(offset, low);
        if wide {
            store_byte(offset.wrapping_add(1), high);
        }
    }

    /// That of a far address, which is in memory or in the instruction.
    fn far_segment(&self, order: &Order, address: Address) -> u16 {
        if order.places.contains(&Place::Memory) { self.load(address.next_word()) } else { order.constants[1] }
    }

    fn top_of_stack(&self) -> Address {
        Address { segment: self.segments[SS], offset: self.general[SP], wide: true }
    }

    #[inline]
    fn push(&mut self, value: u16) {
        self.general[SP] = self.general[SP].wrapping_sub(2);
        self.store(self.top_of_stack(), value);
    }

    #[inline]
    fn pop(&mut self) -> u16 {
        let value = self.load(self.top_of_stack());
        self.general[SP] = self.general[SP].wrapping_add(2);
        value
    }

    /// Bits 1 to 3 of a conditional jump's code pick a test, and bit 0 reverses it.
    fn condition_holds(&self, code: u8) -> bool {
        const ANY_OF: [u16; 6] = [OVERFLOW, CARRY, ZERO, CARRY | ZERO, SIGN, PARITY];
        const LESS: usize = 6;
        const LESS_OR_EQUAL: usize = 7;
        let is_less = self.is(SIGN) != self.is(OVERFLOW);
        let test_passes = match usize::from(code >> 1 & 7) {
            LESS => is_less,
            LESS_OR_EQUAL => is_less || self.is(ZERO),
            test => self.is(ANY_OF[test]),
        };
        let is_reversed = code & 1 == 1;
        test_passes != is_reversed
    }

    fn branch(&mut self, taken: bool, target: u16) {
        if taken {
            self.ip = target;
            self.probe.ticks += 12;
        }
    }

    fn call_far(&mut self, segment: u16, offset: u16) {
        self.push(self.segments[CS]);
        self.push(self.ip);
        self.jump_far(segment, offset);
    }

    fn jump_far(&mut self, segment: u16, offset: u16) {
        self.segments[CS] = segment;
        self.ip = offset;
    }

    /// With no operating system, an empty vector is a stop.
    pub(super) fn interrupt(&mut self, number: u8) -> Step {
        let vector = Address { segment: 0, offset: 4 * u16::from(number), wide: true };
        let (segment, offset) = (self.load(vector.next_word()), self.load(vector));
        if (segment, offset) == (0, 0) {
            return Err(match number {
                DIVIDE_ERROR => Reason::DivideCheck,
                ON_OVERFLOW => Reason::Overflow,
                _ => Reason::Interrupt(number),
            });
        }
        self.push(self.flags);
        self.set(INTERRUPT | TRAP, false);
        self.call_far(segment, offset);
        Ok(())
    }

    fn string(&mut self, order: &Order) {
        use Op::*;
        let (op, wide, [once, each]) = (order.op, order.wide, order.form_clocks.map(u64::from));
        let stride = if self.is(DIRECTION) { (1 + u16::from(wide)).wrapping_neg() } else { 1 + u16::from(wide) };
        let accumulator = if wide { Place::Word(AX as u8) } else { Place::Byte(AL) };
        let (uses_si, uses_di) = (!matches!(op, STOSB | STOSW | SCASB | SCASW), !matches!(op, LODSB | LODSW));
        while order.repeat.is_none() || self.general[CX] != 0 {
            let source = Address { segment: self.segments[usize::from(order.segment)], offset: self.general[SI], wide };
            let destination = Address { segment: self.segments[ES], offset: self.general[DI], wide };
            let [from, to] = [uses_si, uses_di].map(|is_used| if is_used { Place::Memory } else { accumulator });
            let value = self.get(from, order, source);
            let compares = matches!(op, CMPSB | CMPSW | SCASB | SCASW);
            if compares {
                self.arithmetic(CMP, sized(wide, value), sized(wide, self.get(to, order, destination)));
            } else {
                self.put(to, destination, value);
            }
            for (register, used) in [(SI, uses_si), (DI, uses_di)] {
                self.general[register] = self.general[register].wrapping_add(if used { stride } else { 0 });
            }
            let Some(while_equal) = order.repeat else { return };
            self.general[CX] -= 1;
            self.repetitions += 1;
            if compares && self.is(ZERO) != while_equal {
                break;
            }
        }
        self.probe.ticks = self.probe.ticks + 7 + each * self.repetitions - once;
    }
}
