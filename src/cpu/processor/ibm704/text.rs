//! The 704's assembly language: `OP address, tag, decrement`, as in SAP.

use super::opcodes::{GROUP, Layout, OPCODES};
use super::words::{ADDRESS, CODE_PLACE, DECREMENT_PLACE, MAGNITUDE, TAG_PLACE, WHOLE_WORD, Word36};
use crate::Result;
use crate::cpu::architecture::Fetch;
use crate::cpu::statement::Statement;

/// Orders whose operand is added to an address of the group ±0760.
const SENSE: [(&str, u64, i64); 3] =
    [("SLN", 0o0760_0000_0140, 4), ("SLT", 0o4760_0000_0140, 4), ("SWT", 0o0760_0000_0160, 6)];

pub(super) fn mnemonics() -> Vec<&'static str> {
    let orders = OPCODES.iter().chain(&GROUP).map(|opcode| opcode.name);
    orders.chain(SENSE.map(|(name, ..)| name)).chain(["DEC", "OCT", "PZE", "MZE"]).collect()
}

pub(super) fn encode(statement: &Statement) -> Result<Vec<u64>> {
    let name = statement.operation();
    if let "DEC" | "OCT" = name {
        let constants =
            if name == "DEC" { statement.constants(10, MAGNITUDE) } else { statement.constants(8, WHOLE_WORD) };
        return Ok(constants?.into_iter().map(|(minus, bits)| Word36::new(minus, 0).0 | bits).collect());
    }
    if let Some(&(_, word, most)) = SENSE.iter().find(|(known, ..)| *known == name) {
        return Ok(vec![word + statement.value(statement.operands(1..=1, "number")?[0], 1..=most)? as u64]);
    }
    let opcode = OPCODES.iter().chain(&GROUP).find(|opcode| opcode.name == name);
    let prefix = (if name == "MZE" { 0o4000 } else { 0 }, Layout::Decrement);
    let (code, layout) = opcode.map_or(prefix, |opcode| (opcode.code, opcode.layout));
    // A negative address or decrement is its two's complement.
    let field = |index| statement.field(index, -(ADDRESS as i64)..=ADDRESS as i64).map(|value| value as u64 & ADDRESS);
    let address = match layout {
        Layout::Group(address) => statement.operands(0..=0, "").map(|_| address.into()),
        Layout::Address => statement.operands(0..=2, "address, tag").and_then(|_| field(0)),
        Layout::Decrement => statement.operands(0..=3, "address, tag, decrement").and_then(|_| field(0)),
    }?;
    Ok(vec![
        u64::from(code) << CODE_PLACE
            | field(2)? << DECREMENT_PLACE
            | (statement.field(1, 0..=7)? as u64) << TAG_PLACE
            | address,
    ])
}

pub(super) fn disassemble(fetch: Fetch, address: u32) -> Option<(String, u32)> {
    let word = Word36(fetch(address));
    let (code, tag, address) = (word.code() as u16, word.tag(), word.address());
    let opcode = GROUP.iter().chain(OPCODES).find(|opcode| match opcode.layout {
        Layout::Group(picked) => word.0 == u64::from(opcode.code) << CODE_PLACE | u64::from(picked),
        Layout::Address => opcode.code == code && word.decrement() & 0o77 == 0,
        Layout::Decrement => opcode.code == code & 0o7000,
    })?;
    let text = match opcode.layout {
        Layout::Group(_) => opcode.name.to_owned(),
        Layout::Address if tag == 0 => format!("{} {address:05o}", opcode.name),
        Layout::Address => format!("{} {address:05o},{tag}", opcode.name),
        Layout::Decrement => format!("{} {address:05o},{tag},{:o}", opcode.name, word.decrement()),
    };
    Some((text, 1))
}
