//! Every form of every instruction. The decoder, the disassembler and the assembler all read this one table.

use std::sync::LazyLock;

macro_rules! operations {
    ($($name:ident)*) => {
        /// By Intel's mnemonics.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[allow(clippy::upper_case_acronyms)]
        pub(super) enum Op { $($name,)* }

        impl Op {
            pub(super) const NAMES: &[&str] = &[$(stringify!($name),)*];
        }
    };
}

operations! {
    ADD OR ADC SBB AND SUB XOR CMP TEST NOT NEG INC DEC MUL IMUL DIV IDIV ROL ROR RCL RCR SHL SHR SAR
    DAA DAS AAA AAS AAM AAD CBW CWD MOV XCHG LEA LES LDS XLAT LAHF SAHF PUSH POP PUSHF POPF
    MOVSB MOVSW CMPSB CMPSW STOSB STOSW LODSB LODSW SCASB SCASW
    JO JNO JB JAE JE JNE JBE JA JS JNS JP JNP JL JGE JLE JG LOOPNE LOOPE LOOP JCXZ
    JMP JMPF CALL CALLF RET RETF INT INT3 INTO IRET CMC CLC STC CLI STI CLD STD NOP WAIT ESC HLT IN OUT
}

impl Op {
    pub(super) fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }
}

/// Where an operand comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    None,
    /// The mod and r/m fields: a register or memory.
    Either,
    /// The same fields, which must name memory.
    Memory,
    /// The reg field.
    Register,
    Segment,
    /// One that the opcode fixes.
    FixedRegister(u8),
    FixedSegment(u8),
    Cl,
    Dx,
    One,
    /// As wide as the operation.
    Immediate,
    Byte,
    /// A byte, extended to a word.
    SignedByte,
    /// An address with no registers.
    Direct,
    Short,
    Near,
    Far,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Form {
    pub(super) code: u8,
    /// The reg field, where it is part of the opcode.
    pub(super) extension: Option<u8>,
    pub(super) op: Op,
    pub(super) wide: bool,
    pub(super) operands: [Kind; 2],
    /// Intel's counts with no memory operand, and with one but without its address calculation.
    pub(super) clocks: [u8; 2],
}

impl Form {
    pub(super) fn has_modrm(&self) -> bool {
        matches!(self.operands, [Kind::Either | Kind::Memory, _] | [_, Kind::Either | Kind::Memory])
    }
}

pub(super) static FORMS: LazyLock<Vec<Form>> = LazyLock::new(forms);

/// The form for each opcode and reg field. Where two fit, the earlier one wins.
pub(super) static DECODER: LazyLock<Vec<[Option<Form>; 8]>> = LazyLock::new(|| {
    let form = |code: u8, reg: usize| {
        // The chip ignores the reg field of these three.
        let fits = |form: &&Form| {
            matches!(code, 0x8F | 0xC6 | 0xC7) || form.extension.is_none_or(|own| usize::from(own) == reg)
        };
        FORMS.iter().filter(|form| form.code == code).find(fits).copied()
    };
    (0..=255).map(|code| std::array::from_fn(|reg| form(code, reg))).collect()
});

#[rustfmt::skip]
fn forms() -> Vec<Form> {
    use Kind::{Byte, Cl, Direct, Dx, Either, Far, FixedRegister, FixedSegment, Immediate, Memory, Near, One, Register, Segment, Short, SignedByte};
    use Op::*;
    const NONE: Kind = Kind::None;
    const ACCUMULATOR: Kind = FixedRegister(0);
    let mut forms = Vec::new();
    let mut add = |code: u8, extension: Option<u8>, op, wide, operands, clocks| forms.push(Form { code, extension, op, wide, operands, clocks });

    for (code, op, clocks) in [
        (0x90, NOP, 3), (0x27, DAA, 4), (0x2F, DAS, 4), (0x37, AAA, 4), (0x3F, AAS, 4), (0x98, CBW, 2), (0x99, CWD, 5),
        (0x9B, WAIT, 3), (0x9C, PUSHF, 10), (0x9D, POPF, 8), (0x9E, SAHF, 4), (0x9F, LAHF, 4), (0xC3, RET, 8),
        (0xCB, RETF, 18), (0xCC, INT3, 52), (0xCE, INTO, 4), (0xCF, IRET, 24), (0xD7, XLAT, 11), (0xF4, HLT, 2),
        (0xF5, CMC, 2), (0xF8, CLC, 2), (0xF9, STC, 2), (0xFA, CLI, 2), (0xFB, STI, 2), (0xFC, CLD, 2), (0xFD, STD, 2),
    ] {
        add(code, None, op, true, [NONE; 2], [clocks; 2]);
    }
    // The low bit of these opcodes chooses a byte or a word.
    for (w, wide) in [(0, false), (1, true)] {
        for (n, op) in (0..).zip([ADD, OR, ADC, SBB, AND, SUB, XOR, CMP]) {
            let [stored, constant] = if op == CMP { [9, 10] } else { [16, 17] };
            add(8 * n + w, None, op, wide, [Either, Register], [3, stored]);
            add(8 * n + 2 + w, None, op, wide, [Register, Either], [3, 9]);
            add(8 * n + 4 + w, None, op, wide, [ACCUMULATOR, Immediate], [4, 4]);
            add(0x80 + w, Some(n), op, wide, [Either, Immediate], [4, constant]);
            add(0x82 + w, Some(n), op, wide, [Either, if wide { SignedByte } else { Immediate }], [4, constant]);
        }
        for (n, op) in [(0, ROL), (1, ROR), (2, RCL), (3, RCR), (4, SHL), (5, SHR), (7, SAR)] {
            add(0xD0 + w, Some(n), op, wide, [Either, One], [2, 15]);
            add(0xD2 + w, Some(n), op, wide, [Either, Cl], [8, 20]);
        }
        // Where Intel gives a range this is its middle, or for MUL its start, to which the 1 bits are added.
        for (n, op, clocks) in [(4, MUL, [70, 118]), (5, IMUL, [89, 141]), (6, DIV, [85, 153]), (7, IDIV, [106, 174])] {
            add(0xF6 + w, Some(n), op, wide, [Either, NONE], [clocks[w as usize], clocks[w as usize] + 6]);
        }
        for (code, extension, op, operands, clocks) in [
            (0x84, None, TEST, [Either, Register], [3, 9]), (0x84, None, TEST, [Register, Either], [3, 9]),
            (0xA8, None, TEST, [ACCUMULATOR, Immediate], [4, 4]), (0xF6, Some(0), TEST, [Either, Immediate], [5, 11]),
            (0x86, None, XCHG, [Register, Either], [4, 17]), (0x86, None, XCHG, [Either, Register], [4, 17]),
            (0x88, None, MOV, [Either, Register], [2, 9]), (0x8A, None, MOV, [Register, Either], [2, 8]),
            (0xA0, None, MOV, [ACCUMULATOR, Direct], [10, 10]), (0xA2, None, MOV, [Direct, ACCUMULATOR], [10, 10]),
            (0xC6, Some(0), MOV, [Either, Immediate], [4, 10]),
            (0xF6, Some(2), NOT, [Either, NONE], [3, 16]), (0xF6, Some(3), NEG, [Either, NONE], [3, 16]),
            (0xFE, Some(0), INC, [Either, NONE], [3, 15]), (0xFE, Some(1), DEC, [Either, NONE], [3, 15]),
            (0xE4, None, IN, [ACCUMULATOR, Byte], [10, 10]), (0xE6, None, OUT, [Byte, ACCUMULATOR], [10, 10]),
            (0xEC, None, IN, [ACCUMULATOR, Dx], [8, 8]), (0xEE, None, OUT, [Dx, ACCUMULATOR], [8, 8]),
        ] {
            add(code + w, extension, op, wide, operands, clocks);
        }
        // The second count is for each repetition.
        for (code, ops, clocks) in [
            (0xA4, [MOVSB, MOVSW], [18, 17]), (0xA6, [CMPSB, CMPSW], [22, 22]), (0xAA, [STOSB, STOSW], [11, 10]),
            (0xAC, [LODSB, LODSW], [12, 13]), (0xAE, [SCASB, SCASW], [15, 15]),
        ] {
            add(code + w, None, ops[w as usize], wide, [NONE; 2], clocks);
        }
    }
    for n in 0..8 {
        for (code, op, clocks) in [(0x40, INC, 2), (0x48, DEC, 2), (0x50, PUSH, 11), (0x58, POP, 8)] {
            add(code + n, None, op, true, [FixedRegister(n), NONE], [clocks; 2]);
        }
        add(0x90 + n, None, XCHG, true, [ACCUMULATOR, FixedRegister(n)], [3, 3]);
        add(0xB0 + n, None, MOV, false, [FixedRegister(n), Immediate], [4, 4]);
        add(0xB8 + n, None, MOV, true, [FixedRegister(n), Immediate], [4, 4]);
        add(0xD8 + n, None, ESC, true, [Either, NONE], [2, 8]);
    }
    for n in 0..4 {
        add(0x06 + 8 * n, None, PUSH, true, [FixedSegment(n), NONE], [10, 10]);
        if n != 1 {
            add(0x07 + 8 * n, None, POP, true, [FixedSegment(n), NONE], [8, 8]);
        }
    }
    // A jump that is taken costs 12 more.
    for (code, op) in (0x70..).zip([JO, JNO, JB, JAE, JE, JNE, JBE, JA, JS, JNS, JP, JNP, JL, JGE, JLE, JG]) {
        add(code, None, op, true, [Short, NONE], [4, 4]);
    }
    for (code, extension, op, operands, clocks) in [
        (0xE0, None, LOOPNE, [Short, NONE], [5, 5]), (0xE1, None, LOOPE, [Short, NONE], [6, 6]),
        (0xE2, None, LOOP, [Short, NONE], [5, 5]), (0xE3, None, JCXZ, [Short, NONE], [6, 6]),
        (0xEB, None, JMP, [Short, NONE], [15, 15]), (0xE9, None, JMP, [Near, NONE], [15, 15]),
        (0xEA, None, JMPF, [Far, NONE], [15, 15]), (0xE8, None, CALL, [Near, NONE], [19, 19]),
        (0x9A, None, CALLF, [Far, NONE], [28, 28]), (0xFF, Some(2), CALL, [Either, NONE], [16, 21]),
        (0xFF, Some(3), CALLF, [Memory, NONE], [37, 37]), (0xFF, Some(4), JMP, [Either, NONE], [11, 18]),
        (0xFF, Some(5), JMPF, [Memory, NONE], [24, 24]), (0xFF, Some(6), PUSH, [Either, NONE], [11, 16]),
        (0x8F, Some(0), POP, [Either, NONE], [8, 17]), (0xC2, None, RET, [Immediate, NONE], [12, 12]),
        (0xCA, None, RETF, [Immediate, NONE], [17, 17]), (0xCD, None, INT, [Byte, NONE], [51, 51]),
        (0xD4, None, AAM, [Byte, NONE], [83, 83]), (0xD5, None, AAD, [Byte, NONE], [60, 60]),
        (0x8C, None, MOV, [Either, Segment], [2, 9]), (0x8E, None, MOV, [Segment, Either], [2, 8]),
        (0x8D, None, LEA, [Register, Memory], [2, 2]), (0xC4, None, LES, [Register, Memory], [16, 16]),
        (0xC5, None, LDS, [Register, Memory], [16, 16]),
    ] {
        add(code, extension, op, true, operands, clocks);
    }
    forms
}
