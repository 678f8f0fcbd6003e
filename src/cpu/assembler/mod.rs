//! One assembler for all the processors: labels, directives and passes here, and instructions in each one's encoder.

mod arguments;

use std::cell::Cell;
use std::collections::HashSet;

use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};

pub use arguments::Arguments;

use super::architecture::Architecture;
use super::line::Line;
use super::processor::architecture_of;
use super::statement::{Statement, Symbols};
use super::{Port, Program};
use crate::error::excerpt;
use crate::machine::Model;
use crate::word::WordSize;
use crate::{Error, Result};

const MAX_STATEMENTS: usize = 1 << 18;
/// The characters assembled in all passes, with each turn of a `WHILE` counted.
const MAX_WORK: usize = 1 << 25;
/// An 8086 instruction's length depends on addresses, so passes go on until they settle.
const MAX_PASSES: usize = 32;

const DIRECTIVES: [&str; 14] = [
    "ORG", "BSS", "EQU", "SET", "PARAM", "RADIX", "OUTPUT", "FLOATING", "IF", "ELSE", "ENDIF", "WHILE", "ENDWHILE",
    "END",
];

/// Whether this is a directive, or an instruction of any processor.
pub(super) fn is_operation(word: &str) -> bool {
    let mut known =
        Model::DISTINCT.into_iter().flat_map(|model| (architecture_of(model).mnemonics)()).chain(DIRECTIVES);
    known.any(|name| name.eq_ignore_ascii_case(word))
}

impl Program {
    /// Assembles `text`; `name` stands for it in errors.
    ///
    /// # Errors
    /// If the text has a mistake, with its [place](Error::place), or an argument does not suit it.
    pub fn assemble(model: Model, name: &str, text: &str, arguments: &Arguments) -> Result<Self> {
        assemble(model, name, text, arguments)
    }
}

fn assemble(model: Model, name: &str, text: &str, arguments: &Arguments) -> Result<Program> {
    let architecture = architecture_of(model);
    let mut operations = (architecture.mnemonics)();
    operations.extend(DIRECTIVES);
    let known: HashSet<_> = operations.iter().copied().collect();
    let lines = text.lines().enumerate().filter_map(|(index, line)| Line::split(name, index + 1, line, &known));
    let mut lines: Vec<_> = lines.take(MAX_STATEMENTS + 1).collect();
    if lines.len() > MAX_STATEMENTS {
        return Err(Error::limit(format!("{name} has more than {MAX_STATEMENTS} statements"), "shorten it"));
    }
    lines.truncate(lines.iter().position(|line| line.operation == "END").map_or(lines.len(), |end| end + 1));
    if let Some(line) = lines.iter().find(|line| !line.operation.is_empty() && !known.contains(line.operation.as_str()))
    {
        let error = Error::unknown(&format!("{} operation", model.home()), line.written, operations);
        return Err(line.blame(line.written, error.or("end a label with a colon")));
    }
    let (partners, mut previous, mut work) = (partners(&lines)?, Symbols::new(), 0);
    for _ in 0..MAX_PASSES {
        let mut pass = Pass {
            architecture,
            arguments,
            previous: &previous,
            symbols: Symbols::new(),
            variables: HashSet::new(),
            here: architecture.origin,
            radix: 10,
            start: None,
            suggests: Cell::new(true),
            program: Program::empty(model),
        };
        let mistake = pass.run(&lines, &partners, &mut work)?;
        if pass.symbols != previous {
            previous = pass.symbols;
            continue;
        }
        mistake.map_or(Ok(()), Err)?;
        arguments.check_taken(name, &pass.program.parameters)?;
        let empty = || Error::input(format!("{name} has no instructions"), "check that it is the file you meant");
        return Ok(Program {
            start: pass.start.filter(|_| !pass.program.image.is_empty()).ok_or_else(empty)?,
            ..pass.program
        });
    }
    Err(Error::input(format!("the symbols in {name} never settle"), "define no symbol in terms of itself"))
}

/// For each line that opens or closes a block, the line at its other end.
fn partners(lines: &[Line]) -> Result<Vec<usize>> {
    let (mut partners, mut open) = (vec![0; lines.len()], Vec::new());
    let unmatched = |line: &Line| {
        let fix = "pair each IF with an ENDIF, and each WHILE with an ENDWHILE";
        line.blame(line.written, Error::input(format!("this {} is not matched", line.operation), fix))
    };
    for (index, line) in lines.iter().enumerate() {
        let openers: &[&str] = match line.operation.as_str() {
            "ELSE" => &["IF"],
            "ENDIF" => &["IF", "ELSE"],
            "ENDWHILE" => &["WHILE"],
            _ => &[],
        };
        if !openers.is_empty() {
            let opener = open.pop().filter(|&at: &usize| openers.contains(&lines[at].operation.as_str()));
            let opener = opener.ok_or_else(|| unmatched(line))?;
            partners[opener] = index;
            partners[index] = opener;
        }
        if matches!(line.operation.as_str(), "IF" | "ELSE" | "WHILE") {
            open.push(index);
        }
    }
    open.pop().map_or(Ok(partners), |index| Err(unmatched(&lines[index])))
}

struct Pass<'a> {
    architecture: &'static Architecture,
    arguments: &'a Arguments,
    previous: &'a Symbols,
    symbols: Symbols,
    /// The symbols that `SET` may change.
    variables: HashSet<String>,
    here: u32,
    radix: u32,
    start: Option<u32>,
    suggests: Cell<bool>,
    program: Program,
}

impl Pass<'_> {
    /// Gives the first mistake, which may only be a symbol that the next pass will know.
    fn run(&mut self, lines: &[Line], partners: &[usize], work: &mut usize) -> Result<Option<Error>> {
        let (mut index, mut mistake, begun) = (0, None, *work);
        while let Some(line) = lines.get(index) {
            *work += line.code.len() + 8;
            if *work > MAX_WORK && (line.operation == "WHILE" || index == 0) {
                let error = Error::limit(
                    "the program is too long, or a WHILE never ends",
                    "shorten it, or check the loop's condition",
                );
                return Err(line.blame(line.code, error));
            }
            let holds = self.line(line).unwrap_or_else(|error| {
                mistake.get_or_insert(error);
                false
            });
            index = match line.operation.as_str() {
                "IF" | "WHILE" if !holds => partners[index] + 1,
                "ELSE" => partners[index] + 1,
                // A mistake may be what keeps a loop from ending, so after one, loops get only a share of the work.
                "ENDWHILE" if mistake.is_none() || *work - begun < MAX_WORK / MAX_PASSES => partners[index],
                _ => index + 1,
            };
        }
        Ok(mistake)
    }

    fn statement<'a>(&'a self, line: &'a Line<'a>) -> Statement<'a> {
        let (symbols, word_radix) = ([&self.symbols, self.previous], self.architecture.word.0);
        Statement { line, here: self.here, radix: self.radix, word_radix, symbols, suggests: &self.suggests }
    }

    /// Says whether a condition holds.
    fn line(&mut self, line: &Line) -> Result<bool> {
        let last = i64::from(self.architecture.cells) - 1;
        if matches!(line.operation.as_str(), "EQU" | "SET" | "PARAM") {
            return self.definition(line).map(|()| true);
        }
        let sole = |pass: &Self, most: i64| {
            let statement = pass.statement(line);
            statement.value(statement.operands(1..=1, "value")?[0], 0..=most).map(|value| value as u32)
        };
        if line.operation == "ORG" {
            self.here = sole(self, last)?;
        }
        match line.label {
            Some(address) if self.is_address(address) => {
                self.here = self.statement(line).value(address, 0..=last)? as u32
            }
            Some(label) => {
                self.define(line, label, self.here.into())?;
                self.program.labels.insert(label.to_uppercase(), self.here);
            }
            None => {}
        }
        let statement = self.statement(line);
        match line.operation.as_str() {
            "" | "ORG" => {}
            "ELSE" | "ENDIF" | "ENDWHILE" => drop(statement.operands(0..=0, "")?),
            "IF" | "WHILE" => {
                return Ok(!statement.integer(statement.operands(1..=1, "value")?[0], self.radix)?.is_zero());
            }
            "BSS" => self.here += sole(self, last + 1 - i64::from(self.here))?,
            "END" if line.operands.is_empty() => {}
            "END" => self.start = Some(sole(self, last)?),
            "RADIX" => {
                let radix = statement.operands(1..=1, "8")?[0].parse().ok().filter(|radix| [8, 10, 16].contains(radix));
                self.radix = radix
                    .ok_or_else(|| statement.reject(Error::input("there is no such radix", "give 8, 10 or 16")))?;
            }
            "OUTPUT" | "FLOATING" => self.program.port = Some(self.port(&statement)?),
            _ => {
                let cells = (self.architecture.encode)(&statement);
                // A failed instruction still takes room, so that the labels after it come near their places.
                let cells = cells.inspect_err(|_| self.here = self.architecture.cells.min(self.here + 1))?;
                self.place(line, &cells)?;
            }
        }
        Ok(true)
    }

    /// A number in the label's place says where the line goes, as in a disassembly.
    fn is_address(&self, label: &str) -> bool {
        label.starts_with(|c: char| c.is_ascii_digit())
            || (self.radix == 16 && label.len() == 5 && label.chars().all(|c| c.is_ascii_hexdigit()))
    }

    fn port(&self, statement: &Statement) -> Result<Port> {
        let floating = statement.operation() == "FLOATING";
        if floating && self.program.model.home() != "ibm704" {
            return Err(statement.reject(Error::input("this machine has no floating point", "use OUTPUT")));
        }
        let operands = if floating {
            statement.operands(1..=1, "address")
        } else {
            statement.operands(1..=2, "address[, modulus]")
        }?;
        let address = statement.value(operands[0], 0..=i64::from(self.architecture.cells) - 1)? as u32;
        let modulus = operands.get(1).map(|text| statement.value(text, 2..=i64::MAX)).transpose()?;
        let size = modulus.map(|modulus| WordSize::of(modulus.unsigned_abs().into()));
        Ok(Port { floating, ..Port::new(self.program.model, address, size).map_err(|error| statement.reject(error))? })
    }

    fn definition(&mut self, line: &Line) -> Result<()> {
        let statement = self.statement(line);
        let nameless = || {
            Error::input(format!("{} needs a name", line.operation), format!("write `NAME {} value`", line.operation))
        };
        let name = line.label.ok_or_else(|| statement.reject(nameless()))?;
        if line.operation != "PARAM" {
            let value = statement.integer(statement.operands(1..=1, "value")?[0], self.radix)?;
            return self.define(line, name, value);
        }
        let (operands, key) = (statement.operands(1..=3, "default[, least[, most]]")?, name.to_uppercase());
        let bound = |index: usize, otherwise| {
            operands.get(index).map_or(Ok(otherwise), |text| statement.value(text, i64::MIN..=i64::MAX))
        };
        let range = bound(1, i64::MIN)?..=bound(2, i64::MAX)?;
        let value = match self.arguments.value(&key, &self.program.parameters) {
            None => statement.value(operands[0], range)?,
            Some(given) => given.to_i64().filter(|value| range.contains(value)).ok_or_else(|| {
                let cause = format!(
                    "{}: {} is out of this program's range",
                    arguments::flag(&key),
                    excerpt(&given.to_string())
                );
                Error::input(cause, format!("give a number from {} to {}", range.start(), range.end()))
            })?,
        };
        self.program.parameters.push((key, value));
        self.define(line, name, value.into())
    }

    fn define(&mut self, line: &Line, name: &str, value: BigInt) -> Result<()> {
        let key = name.to_uppercase();
        let well_formed = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '.');
        if !well_formed {
            let cause = format!("`{}` is not a name", excerpt(name));
            return Err(line.blame(name, Error::input(cause, "use letters, digits and _, with a letter first")));
        }
        let is_variable = line.operation == "SET";
        let may_change = is_variable && self.variables.contains(&key);
        if self.symbols.contains_key(&key) && !may_change {
            let cause = format!("`{}` is defined twice", excerpt(name));
            return Err(line.blame(name, Error::input(cause, "rename one, or use SET for a value that changes")));
        }
        if is_variable {
            self.variables.insert(key.clone());
        }
        self.symbols.insert(key, value);
        Ok(())
    }

    fn place(&mut self, line: &Line, cells: &[u64]) -> Result<()> {
        self.start.get_or_insert(self.here);
        self.program.source.insert(self.here, line.text.chars().take(120).collect());
        for &cell in cells {
            let error = if self.here >= self.architecture.cells {
                Error::input("the program runs past the end of memory", "shorten it, or lower its ORG")
            } else if self.program.image.insert(self.here, cell).is_some() {
                Error::input(
                    format!("address {} is filled twice", self.program.print_address(self.here)),
                    "move one part with ORG",
                )
            } else {
                self.here += 1;
                continue;
            };
            return Err(line.blame(line.code, error));
        }
        Ok(())
    }
}
