//! The 8086's assembly language: Intel's mnemonics, with every memory operand in brackets.

use super::decode::{BASES, Operand, REGISTERS, SEGMENTS};
use super::forms::{FORMS, Form, Kind, Op};
use crate::cpu::line::first_word;
use crate::cpu::statement::Statement;
use crate::{Error, Result};

#[rustfmt::skip]
const ALIASES: [(&str, &str); 18] = [
    ("SAL", "SHL"), ("JC", "JB"), ("JNAE", "JB"), ("JNC", "JAE"), ("JNB", "JAE"), ("JZ", "JE"), ("JNZ", "JNE"),
    ("JNA", "JBE"), ("JNBE", "JA"), ("JPE", "JP"), ("JPO", "JNP"), ("JNGE", "JL"), ("JNL", "JGE"), ("JNG", "JLE"),
    ("JNLE", "JG"), ("LOOPZ", "LOOPE"), ("LOOPNZ", "LOOPNE"), ("XLATB", "XLAT"),
];
#[rustfmt::skip]
const PREFIXES: [(&str, u8); 10] = [
    ("REP", 0xF3), ("REPE", 0xF3), ("REPZ", 0xF3), ("REPNE", 0xF2), ("REPNZ", 0xF2), ("LOCK", 0xF0),
    ("ES", 0x26), ("CS", 0x2E), ("SS", 0x36), ("DS", 0x3E),
];
/// The directives that lay down constants, and the bytes in each.
const CONSTANTS: [(&str, u32); 3] = [("DB", 1), ("DW", 2), ("DD", 4)];

/// The prefix for ES. Another segment has its number in the bits of [`REGISTER_SHIFT`].
const SEGMENT_PREFIX: u8 = 0x26;
/// Where the register field lies in a ModR/M byte.
const REGISTER_SHIFT: u8 = 3;
// The modes, in the top two bits of that byte.
const MODE_BYTE_DISPLACEMENT: u8 = 0x40;
const MODE_WORD_DISPLACEMENT: u8 = 0x80;
const MODE_REGISTER: u8 = 0xC0;
/// The code of `[BP]` with no displacement means a direct address, so `[BP]` is written as `[BP+0]`.
const DIRECT: u8 = 6;
// A jump's distance counts from the end of the instruction.
const SHORT_JUMP_BYTES: u16 = 2;
const NEAR_JUMP_BYTES: u16 = 3;

pub(super) fn mnemonics() -> Vec<&'static str> {
    let others = ALIASES.map(|(name, _)| name).into_iter().chain(PREFIXES.map(|(name, _)| name));
    Op::NAMES.iter().copied().chain(others).chain(CONSTANTS.map(|(name, _)| name)).collect()
}

fn look_up<T: Copy>(table: &[(&str, T)], name: &str) -> Option<T> {
    table.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, value)| value)
}

fn number_of(names: &[&str], text: &str) -> Option<u8> {
    names.iter().position(|name| name.eq_ignore_ascii_case(text.trim())).map(|number| number as u8)
}

/// An operand as it was written.
#[derive(Clone, Copy)]
struct Written {
    operand: Operand,
    /// From `BYTE`, `WORD`, `SHORT` or `NEAR`.
    wide: Option<bool>,
    segment: Option<u8>,
}

/// Words that may stand before an operand, and whether each makes it wide.
const KEYWORDS: [(&str, Option<bool>); 6] = [
    ("BYTE", Some(false)),
    ("SHORT", Some(false)),
    ("WORD", Some(true)),
    ("NEAR", Some(true)),
    ("PTR", None),
    ("OFFSET", None),
];

fn value(statement: &Statement, text: &str) -> Result<u16> {
    statement.value(text, -0x8000..=0xFFFF).map(|value| value as u16)
}

fn parse(statement: &Statement, mut text: &str) -> Result<Written> {
    let mut wide = None;
    loop {
        let (word, rest) = text.split_at(text.find([' ', '\t', '[']).unwrap_or(0));
        let Some(size) = look_up(&KEYWORDS, word) else { break };
        wide = size.or(wide);
        text = rest.trim_start();
    }
    let Some((before, inside)) = text.strip_suffix(']').and_then(|text| text.split_once('[')) else {
        return Ok(Written { operand: outside_memory(statement, text)?, wide, segment: None });
    };
    let malformed = || {
        let fix = "write [address], with BX or BP, SI or DI, or one of each added to it";
        statement.blame(text, Error::input("the 8086 cannot form this address", fix))
    };
    // The segment may stand inside the brackets or before them.
    let (name, sum) = inside.split_once(':').unwrap_or((before.trim_end().trim_end_matches(':'), inside));
    let segment = if name.is_empty() { None } else { Some(number_of(&SEGMENTS, name).ok_or_else(malformed)?) };
    let wide_registers = &REGISTERS[1];
    let mut registers = Vec::new();
    let mut displacement = None;
    for term in terms(sum) {
        match number_of(wide_registers, term.trim_start_matches('+')) {
            Some(number) => registers.push(wide_registers[usize::from(number)]),
            None => displacement = Some(value(statement, term)?.wrapping_add(displacement.unwrap_or(0))),
        }
    }
    registers.sort_unstable();
    let base = if registers.is_empty() && displacement.is_some() {
        None
    } else {
        Some(number_of(&BASES, &registers.join("+")).ok_or_else(malformed)?)
    };
    Ok(Written { operand: Operand::Memory { base, displacement }, wide, segment })
}

/// An operand that has no brackets.
fn outside_memory(statement: &Statement, text: &str) -> Result<Operand> {
    for wide in [false, true] {
        if let Some(number) = number_of(&REGISTERS[usize::from(wide)], text) {
            return Ok(Operand::Register { number, wide });
        }
    }
    if let Some(number) = number_of(&SEGMENTS, text) {
        return Ok(Operand::Segment(number));
    }
    Ok(match text.split_once(':') {
        Some((segment, offset)) => {
            Operand::Far { segment: value(statement, segment)?, offset: value(statement, offset)? }
        }
        None => Operand::Immediate(value(statement, text)?),
    })
}

/// The terms of a sum, each with the sign before it. A part in parentheses stays whole.
fn terms(sum: &str) -> Vec<&str> {
    let mut terms = Vec::new();
    let mut start = 0;
    let mut depth = 0;
    for (at, character) in sum.char_indices() {
        match character {
            '(' => depth += 1,
            ')' => depth -= 1,
            '+' | '-' if depth == 0 => {
                terms.push(sum[start..at].trim());
                start = at;
            }
            _ => {}
        }
    }
    terms.push(sum[start..].trim());
    terms.retain(|term| !term.is_empty());
    terms
}

fn is_signed_byte(value: u16) -> bool {
    i8::try_from(value as i16).is_ok()
}

/// The bytes of `form` with these operands, if they suit it. `at` is the address of its opcode.
fn bytes(form: &Form, written: &[Written], at: u16) -> Option<Vec<u8>> {
    let mut modrm = form.extension.unwrap_or(0) << REGISTER_SHIFT;
    let mut displacement: Vec<u8> = Vec::new();
    let mut tail: Vec<u8> = Vec::new();
    for (index, kind) in form.operands.into_iter().enumerate() {
        let Written { operand, wide, .. } =
            written.get(index).copied().unwrap_or(Written { operand: Operand::None, wide: None, segment: None });
        let sized = wide.is_none_or(|wide| wide == form.wide);
        let register = |number| Operand::Register { number, wide: form.wide };
        match (kind, operand) {
            (Kind::None, Operand::None) | (Kind::One, Operand::Immediate(1)) => {}
            (Kind::Cl, Operand::Register { number: 1, wide: false })
            | (Kind::Dx, Operand::Register { number: 2, wide: true }) => {}
            (Kind::FixedRegister(number), _) if operand == register(number) => {}
            (Kind::FixedSegment(own), Operand::Segment(number)) if own == number => {}
            (Kind::Register, Operand::Register { number, wide }) if wide == form.wide => {
                modrm |= number << REGISTER_SHIFT
            }
            (Kind::Segment, Operand::Segment(number)) => modrm |= number << REGISTER_SHIFT,
            (Kind::Either, Operand::Register { number, wide }) if wide == form.wide => modrm |= MODE_REGISTER | number,
            (Kind::Either | Kind::Memory, Operand::Memory { base, displacement: offset }) if sized => {
                let offset = offset.unwrap_or(0);
                let (fields, length) = match base {
                    None => (DIRECT, 2),
                    Some(base) if offset == 0 && base != DIRECT => (base, 0),
                    Some(base) if is_signed_byte(offset) => (MODE_BYTE_DISPLACEMENT | base, 1),
                    Some(base) => (MODE_WORD_DISPLACEMENT | base, 2),
                };
                modrm |= fields;
                displacement.extend(&offset.to_le_bytes()[..length]);
            }
            (Kind::Direct, Operand::Memory { base: None, displacement }) if sized => {
                tail.extend(displacement?.to_le_bytes())
            }
            (Kind::Immediate, Operand::Immediate(value)) if form.wide && sized => tail.extend(value.to_le_bytes()),
            (Kind::Immediate | Kind::Byte, Operand::Immediate(value))
                if sized && (value < 256 || is_signed_byte(value)) =>
            {
                tail.push(value as u8)
            }
            (Kind::SignedByte, Operand::Immediate(value)) if sized && is_signed_byte(value) => tail.push(value as u8),
            // AAM and AAD work in tens unless they are told otherwise.
            (Kind::Byte, Operand::None) if matches!(form.op, Op::AAM | Op::AAD) => tail.push(10),
            (Kind::Short, Operand::Immediate(target)) if wide != Some(true) => {
                let distance = target.wrapping_sub(at).wrapping_sub(SHORT_JUMP_BYTES);
                if !is_signed_byte(distance) {
                    return None;
                }
                tail.push(distance as u8);
            }
            (Kind::Near, Operand::Immediate(target)) if sized => {
                tail.extend(target.wrapping_sub(at).wrapping_sub(NEAR_JUMP_BYTES).to_le_bytes())
            }
            (Kind::Far, Operand::Far { segment, offset }) => {
                tail.extend([offset, segment].map(u16::to_le_bytes).as_flattened())
            }
            _ => return None,
        }
    }
    let mut code = vec![form.code];
    if form.has_modrm() {
        code.push(modrm);
    }
    code.extend(displacement);
    code.extend(tail);
    Some(code)
}

/// The bytes of a line of constants, each of `length` bytes with the lowest first.
fn constants(statement: &Statement, length: u32) -> Result<Vec<u64>> {
    let bits = 8 * length;
    let most_negative = -1 << (bits - 1);
    let greatest = (1 << bits) - 1;
    let mut bytes = Vec::new();
    for text in statement.operands(1..=usize::MAX, "value, ...")? {
        let value = statement.value(text, most_negative..=greatest)?;
        bytes.extend(value.to_le_bytes().into_iter().take(length as usize).map(u64::from));
    }
    Ok(bytes)
}

pub(super) fn encode(statement: &Statement) -> Result<Vec<u64>> {
    if let Some(length) = look_up(&CONSTANTS, statement.operation()) {
        return constants(statement, length);
    }
    let mut name = statement.operation();
    let mut operands = statement.operands(0..=2, "destination, source")?.to_vec();
    let mut code = Vec::new();
    while let Some(prefix) = look_up(&PREFIXES, name) {
        code.push(prefix);
        let Some(first) = operands.first_mut() else { return Ok(code.into_iter().map(u64::from).collect()) };
        (name, *first) = first_word(first);
        operands.retain(|operand| !operand.is_empty());
    }
    let written = operands.iter().map(|text| parse(statement, text)).collect::<Result<Vec<_>>>()?;
    code.extend(
        written.iter().find_map(|operand| operand.segment).map(|number| SEGMENT_PREFIX | (number << REGISTER_SHIFT)),
    );
    let name = look_up(&ALIASES, name).unwrap_or(name).to_uppercase();
    let is_far = matches!(written[..], [Written { operand: Operand::Far { .. }, .. }]) && !name.ends_with('F');
    let name = if is_far { name + "F" } else { name };
    let at = (statement.here as usize + code.len()) as u16;
    let forms = || FORMS.iter().filter(|form| form.op.name() == name);
    let fitting: Vec<_> = forms().filter_map(|form| Some((form.wide, bytes(form, &written, at)?))).collect();
    let error = match fitting.iter().min_by_key(|(_, bytes)| bytes.len()) {
        Some((wide, _)) if fitting.iter().any(|(other, _)| other != wide) => {
            Error::input("the size of the operand is not known", "put BYTE or WORD before the brackets")
        }
        Some((_, bytes)) => return Ok(code.iter().chain(bytes).map(|&byte| byte.into()).collect()),
        None if forms().any(|form| form.operands[0] == Kind::Short)
            && matches!(written[..], [Written { operand: Operand::Immediate(_), .. }]) =>
        {
            Error::input("the target is more than 127 bytes away", "jump over a JMP on the opposite condition")
        }
        None => Error::input(
            format!("the 8086 has no {} with these operands", crate::error::excerpt(&name)),
            "check their sizes and order; a shift counts by 1 or CL, and only one operand can be in memory",
        ),
    };
    Err(statement.reject(error))
}
