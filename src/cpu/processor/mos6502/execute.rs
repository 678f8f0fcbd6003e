//! Finding an instruction's operand, and the moves, the stack and the jumps.

use super::Mos6502;
use super::flag::{BREAK, CARRY, DECIMAL, INTERRUPT, NEGATIVE, OVERFLOW, ZERO};
use super::opcodes::{Mode, OPCODES, Op, Opcode};
use crate::cpu::Reason;
use crate::cpu::architecture::Step;

const STACK_PAGE: u16 = 0x100;
const BREAK_VECTOR: u16 = 0xFFFE;

fn page(address: u16) -> u16 {
    address & 0xFF00
}

impl Mos6502 {
    #[inline(always)]
    pub(super) fn execute(&mut self) -> Step {
        use Op::*;
        let Opcode { op, mode, clocks } = OPCODES[usize::from(self.load(self.pc))].ok_or(Reason::Unimplemented)?;
        self.pc = self.pc.wrapping_add(1);
        let (address, crosses_a_page) = self.address(mode);
        // Only a read can skip the cycle that carries into the high byte. The others' clocks include it.
        let only_reads = matches!(op, ORA | AND | EOR | ADC | SBC | CMP | LDA | LDX | LDY);
        self.probe.ticks += u64::from(clocks) + u64::from(crosses_a_page && only_reads);
        let operand = self.load(address);
        match op {
            LDA => self.a = self.result(operand),
            LDX => self.x = self.result(operand),
            LDY => self.y = self.result(operand),
            STA => self.store(address, self.a),
            STX => self.store(address, self.x),
            STY => self.store(address, self.y),
            TAX => self.x = self.result(self.a),
            TAY => self.y = self.result(self.a),
            TXA => self.a = self.result(self.x),
            TYA => self.a = self.result(self.y),
            TSX => self.x = self.result(self.s),
            TXS => self.s = self.x,

            ORA => self.a = self.result(self.a | operand),
            AND => self.a = self.result(self.a & operand),
            EOR => self.a = self.result(self.a ^ operand),
            ADC => self.add(operand),
            SBC => self.subtract(operand),
            CMP => self.compare(self.a, operand),
            CPX => self.compare(self.x, operand),
            CPY => self.compare(self.y, operand),
            BIT => {
                self.p = self.p & !(NEGATIVE | OVERFLOW) | operand & (NEGATIVE | OVERFLOW);
                self.set_flag(ZERO, self.a & operand == 0);
            }
            ASL | LSR | ROL | ROR if mode == Mode::Accumulator => self.a = self.modified(op, self.a),
            ASL | LSR | ROL | ROR | INC | DEC => {
                let value = self.modified(op, operand);
                self.store(address, value);
            }
            INX => self.x = self.modified(INC, self.x),
            INY => self.y = self.modified(INC, self.y),
            DEX => self.x = self.modified(DEC, self.x),
            DEY => self.y = self.modified(DEC, self.y),

            BPL | BMI => self.branch(self.is(NEGATIVE) == (op == BMI), address),
            BVC | BVS => self.branch(self.is(OVERFLOW) == (op == BVS), address),
            BCC | BCS => self.branch(self.is(CARRY) == (op == BCS), address),
            BNE | BEQ => self.branch(self.is(ZERO) == (op == BEQ), address),
            JMP => self.pc = address,
            JSR => {
                // It pushes the address of its own last byte, and reads that byte afterwards.
                let last = self.pc.wrapping_sub(1);
                self.push_address(last);
                self.pc = u16::from_le_bytes([address as u8, self.load(last)]);
            }
            RTS => self.pc = self.pull_address().wrapping_add(1),
            RTI => {
                let flags = self.pull();
                self.set_flags(flags);
                self.pc = self.pull_address();
            }
            BRK => return self.take_break(),

            PHA => self.push(self.a),
            PHP => self.push(self.p | BREAK),
            PLA => {
                let value = self.pull();
                self.a = self.result(value);
            }
            PLP => {
                let flags = self.pull();
                self.set_flags(flags);
            }
            CLC | SEC => self.set_flag(CARRY, op == SEC),
            CLI | SEI => self.set_flag(INTERRUPT, op == SEI),
            CLD | SED => self.set_flag(DECIMAL, op == SED),
            CLV => self.set_flag(OVERFLOW, false),
            NOP => {}
        }
        Ok(())
    }

    /// Reads the rest of the instruction. Also says whether indexing carried into another page.
    #[inline]
    fn address(&mut self, mode: Mode) -> (u16, bool) {
        let here = self.pc;
        let low = self.load(here);
        let absolute = u16::from_le_bytes([low, self.load(here.wrapping_add(1))]);
        self.pc = here.wrapping_add(mode.bytes() as u16);
        let (base, index) = match mode {
            Mode::Implied | Mode::Accumulator | Mode::Immediate => (here, 0),
            Mode::Relative => (self.pc.wrapping_add_signed((low as i8).into()), 0),
            Mode::ZeroPage => (low.into(), 0),
            Mode::ZeroPageX => (low.wrapping_add(self.x).into(), 0),
            Mode::ZeroPageY => (low.wrapping_add(self.y).into(), 0),
            Mode::Absolute => (absolute, 0),
            Mode::AbsoluteX => (absolute, self.x),
            Mode::AbsoluteY => (absolute, self.y),
            Mode::Indirect => (self.pointer(absolute), 0),
            Mode::IndirectX => (self.pointer(low.wrapping_add(self.x).into()), 0),
            Mode::IndirectY => (self.pointer(low.into()), self.y),
        };
        let address = base.wrapping_add(index.into());
        (address, page(address) != page(base))
    }

    /// The chip never carries into the high byte of a pointer's own address.
    fn pointer(&self, address: u16) -> u16 {
        let next = page(address) | u16::from((address as u8).wrapping_add(1));
        u16::from_le_bytes([self.load(address), self.load(next)])
    }

    #[inline]
    fn load(&self, address: u16) -> u8 {
        self.memory[usize::from(address)]
    }

    #[inline]
    fn store(&mut self, address: u16, value: u8) {
        self.memory[usize::from(address)] = value;
        self.probe.store_byte(address.into());
    }

    fn push(&mut self, value: u8) {
        self.store(STACK_PAGE | u16::from(self.s), value);
        self.s = self.s.wrapping_sub(1);
    }

    fn pull(&mut self) -> u8 {
        self.s = self.s.wrapping_add(1);
        self.load(STACK_PAGE | u16::from(self.s))
    }

    fn push_address(&mut self, address: u16) {
        address.to_be_bytes().into_iter().for_each(|byte| self.push(byte));
    }

    fn pull_address(&mut self) -> u16 {
        u16::from_le_bytes([self.pull(), self.pull()])
    }

    #[inline]
    fn branch(&mut self, taken: bool, target: u16) {
        if taken {
            self.probe.ticks += 1 + u64::from(page(target) != page(self.pc));
            self.pc = target;
        }
    }

    /// With no monitor to go to, BRK is how a program ends.
    fn take_break(&mut self) -> Step {
        let handler = self.pointer(BREAK_VECTOR);
        if handler == 0 {
            return Err(Reason::Halt);
        }
        self.push_address(self.pc.wrapping_add(1));
        self.push(self.p | BREAK);
        self.set_flag(INTERRUPT, true);
        self.pc = handler;
        Ok(())
    }
}
