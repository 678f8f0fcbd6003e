//! From bytes to an instruction with its operands, and from that to text.

use std::fmt;

use super::forms::{DECODER, Form, Kind, Op};
use crate::cpu::architecture::Fetch;

pub(super) const REGISTERS: [[&str; 8]; 2] =
    [["AL", "CL", "DL", "BL", "AH", "CH", "DH", "BH"], ["AX", "CX", "DX", "BX", "SP", "BP", "SI", "DI"]];
pub(super) const SEGMENTS: [&str; 4] = ["ES", "CS", "SS", "DS"];
/// What each value of the r/m field adds to a displacement.
pub(super) const BASES: [&str; 8] = ["BX+SI", "BX+DI", "BP+SI", "BP+DI", "SI", "DI", "BP", "BX"];
/// The chip takes any number of prefixes; a run this long is not a program.
const MAX_PREFIXES: u16 = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operand {
    None,
    Register { number: u8, wide: bool },
    Segment(u8),
    Memory { base: Option<u8>, displacement: Option<u16> },
    Immediate(u16),
    Far { segment: u16, offset: u16 },
}

pub(super) struct Decoded {
    pub(super) form: Form,
    pub(super) operands: [Operand; 2],
    pub(super) segment: Option<u8>,
    /// Whether a REP prefix goes on while ZF is set, or while it is clear.
    pub(super) repeat: Option<bool>,
    pub(super) prefixes: u16,
    pub(super) length: u16,
}

struct Bytes<F> {
    fetch: F,
    ip: u16,
}

impl<F: Fn(u16) -> u8> Bytes<F> {
    fn byte(&mut self) -> u8 {
        self.ip = self.ip.wrapping_add(1);
        (self.fetch)(self.ip.wrapping_sub(1))
    }

    fn extended(&mut self) -> u16 {
        self.byte() as i8 as u16
    }

    fn word(&mut self) -> u16 {
        u16::from_le_bytes([self.byte(), self.byte()])
    }
}

/// `None` for a code that Intel did not document.
#[inline]
pub(super) fn decode(fetch: impl Fn(u16) -> u8, ip: u16) -> Option<Decoded> {
    let (mut bytes, mut segment, mut repeat, mut prefixes) = (Bytes { fetch, ip }, None, None, 0);
    let code = loop {
        match bytes.byte() {
            _ if prefixes > MAX_PREFIXES => return None,
            prefix @ (0x26 | 0x2E | 0x36 | 0x3E) => segment = Some(prefix >> 3 & 3),
            prefix @ (0xF2 | 0xF3) => repeat = Some(prefix == 0xF3),
            0xF0 => {}
            code => break code,
        }
        prefixes += 1;
    };
    let modrm = (bytes.fetch)(bytes.ip);
    let (mode, reg, base) = (modrm >> 6, modrm >> 3 & 7, modrm & 7);
    let form = DECODER[usize::from(code)][usize::from(reg)]?;
    let register = |number| Operand::Register { number, wide: form.wide };
    let mut either = Operand::None;
    if form.has_modrm() {
        bytes.byte();
        either = match (mode, base) {
            (0, 6) => Operand::Memory { base: None, displacement: Some(bytes.word()) },
            (0, _) => Operand::Memory { base: Some(base), displacement: None },
            (1, _) => Operand::Memory { base: Some(base), displacement: Some(bytes.extended()) },
            (2, _) => Operand::Memory { base: Some(base), displacement: Some(bytes.word()) },
            _ if form.operands.contains(&Kind::Memory) => return None,
            _ => register(base),
        };
    }
    let operands = form.operands.map(|kind| match kind {
        Kind::None => Operand::None,
        Kind::Either | Kind::Memory => either,
        Kind::Register => register(reg),
        Kind::FixedRegister(number) => register(number),
        Kind::Segment => Operand::Segment(reg & 3),
        Kind::FixedSegment(number) => Operand::Segment(number),
        Kind::Cl => Operand::Register { number: 1, wide: false },
        Kind::Dx => Operand::Register { number: 2, wide: true },
        Kind::One => Operand::Immediate(1),
        Kind::Immediate if form.wide => Operand::Immediate(bytes.word()),
        Kind::Immediate | Kind::Byte => Operand::Immediate(bytes.byte().into()),
        Kind::SignedByte => Operand::Immediate(bytes.extended()),
        Kind::Direct => Operand::Memory { base: None, displacement: Some(bytes.word()) },
        Kind::Short => Operand::Immediate(bytes.extended().wrapping_add(bytes.ip)),
        Kind::Near => Operand::Immediate(bytes.word().wrapping_add(bytes.ip)),
        Kind::Far => Operand::Far { offset: bytes.word(), segment: bytes.word() },
    });
    Some(Decoded { form, operands, segment, repeat, prefixes, length: bytes.ip.wrapping_sub(ip) })
}

/// Intel's way: a digit first and `h` last.
pub(super) fn hex(value: u16) -> String {
    let digits = format!("{value:X}");
    match value {
        0..=9 => digits,
        _ if digits.starts_with(char::is_alphabetic) => format!("0{digits}h"),
        _ => digits + "h",
    }
}

impl fmt::Display for Decoded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let in_memory = self.operands.iter().any(|operand| matches!(operand, Operand::Memory { .. }));
        let segment = self.segment.map(|number| SEGMENTS[usize::from(number)]);
        if let Some(segment) = segment.filter(|_| !in_memory) {
            write!(f, "{segment} ")?;
        }
        write!(f, "{}{}", self.repeat.map_or("", |equal| if equal { "REP " } else { "REPNE " }), self.form.op.name())?;
        let sized = !self
            .form
            .operands
            .iter()
            .any(|kind| matches!(kind, Kind::Register | Kind::Segment | Kind::Direct | Kind::Memory));
        for (operand, before) in self.operands.iter().zip([" ", ", "]) {
            let text = match *operand {
                Operand::None => break,
                Operand::Register { number, wide } => REGISTERS[usize::from(wide)][usize::from(number)].to_owned(),
                Operand::Segment(number) => SEGMENTS[usize::from(number)].to_owned(),
                Operand::Immediate(value) if self.form.op == Op::JMP && self.form.code == 0xE9 => {
                    format!("NEAR {}", hex(value))
                }
                Operand::Immediate(value) => hex(value),
                Operand::Far { segment, offset } => format!("{}:{}", hex(segment), hex(offset)),
                Operand::Memory { base, displacement } => {
                    let size = if !sized {
                        ""
                    } else if self.form.wide {
                        "WORD "
                    } else {
                        "BYTE "
                    };
                    let terms =
                        base.map(|base| BASES[usize::from(base)].to_owned()).into_iter().chain(displacement.map(hex));
                    format!(
                        "{size}[{}{}]",
                        segment.map(|name| format!("{name}:")).unwrap_or_default(),
                        Vec::from_iter(terms).join("+")
                    )
                }
            };
            write!(f, "{before}{text}")?;
        }
        Ok(())
    }
}

pub(super) fn disassemble(fetch: Fetch, address: u32) -> Option<(String, u32)> {
    let decoded =
        decode(|offset| fetch(address.wrapping_add(offset.wrapping_sub(address as u16).into())) as u8, address as u16)?;
    Some((decoded.to_string(), decoded.length.into()))
}
