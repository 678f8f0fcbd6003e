//! An instruction, said in words.
//!
//! Each processor has a table, `meanings.txt`. A line has mnemonics, a colon, and what they do. `{0}` and `{1}` there
//! are the operands, `{all}` is all of them as they are written, and `{n}` is the digit that a mnemonic has in place of
//! `#`.

/// `instruction` is as the disassembler writes it.
pub(super) fn in_words(table: &str, instruction: &str) -> Option<String> {
    let (mnemonic, operands) = instruction.split_once(' ').unwrap_or((instruction, ""));
    if let Some(direct) = mnemonic.strip_suffix('*') {
        let meaning = in_words(table, &format!("{direct} {operands}"))?;
        return Some(format!("{meaning}, but by way of the address that is stored there"));
    }
    let stem = mnemonic.trim_end_matches(|c: char| c.is_ascii_digit());
    let patterns = [mnemonic.to_owned(), format!("{stem}#")];
    let mut lines = table.lines().filter_map(|line| line.split_once(": "));
    let (_, meaning) = patterns
        .iter()
        .find_map(|pattern| lines.clone().find(|(names, _)| names.split(' ').any(|name| name == pattern)))?;
    // A prefix has the rest of the instruction for its operand.
    if meaning.contains("{rest}") {
        return Some(meaning.replace("{rest}", &in_words(table, operands)?));
    }
    let listed = split(operands);
    // A mnemonic that has fewer operands in one of its forms has a line for that form, with their count after a slash.
    let by_count = format!("{mnemonic}/{}", listed.len());
    let meaning =
        lines.find(|(names, _)| names.split(' ').any(|name| name == by_count)).map_or(meaning, |(_, own)| own);
    let mut words = meaning.replace("{n}", &mnemonic[stem.len()..]).replace("{all}", operands);
    for (index, operand) in listed.iter().enumerate() {
        words = words.replace(&format!("{{{index}}}"), operand);
    }
    (!words.contains('{')).then_some(words)
}

/// At the commas that are outside brackets.
fn split(operands: &str) -> Vec<&str> {
    let mut depth = 0;
    let parts = operands.split(|c| {
        depth += i32::from(matches!(c, '(' | '[')) - i32::from(matches!(c, ')' | ']'));
        c == ',' && depth == 0
    });
    parts.map(str::trim).filter(|part| !part.is_empty()).collect()
}

#[cfg(test)]
mod tests {
    use super::in_words;
    use crate::cpu::processor::architecture_of;
    use crate::cpu::{Arguments, Program};
    use crate::machine::Model;

    #[test]
    fn every_instruction_of_every_routine_has_words() {
        for model in Model::DISTINCT {
            let (architecture, mut worded) = (architecture_of(model), 0);
            for (name, _) in model.routines() {
                let mut session =
                    crate::cpu::Session::new(Program::routine(model, name, &Arguments::default()).unwrap());
                for _ in 0..300 {
                    let instruction = session.computer.instruction(session.computer.counter());
                    assert!(in_words(architecture.meanings, &instruction.text).is_some(), "{}", instruction.text);
                    worded += 1;
                    session.step();
                    if session.ended.is_some() {
                        break;
                    }
                }
            }
            assert!(worded > 100);
        }
    }

    #[test]
    fn every_line_is_of_a_real_mnemonic() {
        for architecture in Model::DISTINCT.map(architecture_of) {
            let known = (architecture.mnemonics)();
            for name in architecture.meanings.lines().flat_map(|line| line.split_once(": ").unwrap().0.split(' ')) {
                let name = name.split('/').next().unwrap().replace('#', "1");
                assert!(known.contains(&name.as_str()), "{name}");
            }
        }
    }

    #[rstest::rstest]
    #[case(Model::Z80, "JR NZ,0105h", "go to 0105h if the condition NZ holds")]
    #[case(Model::Z80, "JR 0105h", "go to 0105h")]
    #[case(Model::I8086, "MOV AX, [BX+2]", "copy [BX+2] to AX")]
    #[case(Model::Ibm7070, "ZA3 0325(2,5)", "load accumulator 3 from 0325(2,5)")]
    #[case(Model::Ibm7090, "STO* 00100", "store AC at 00100, but by way of the address that is stored there")]
    fn operands_go_in_their_places(#[case] model: Model, #[case] instruction: &str, #[case] words: &str) {
        assert_eq!(in_words(architecture_of(model).meanings, instruction).unwrap(), words);
    }
}
