//! Finding a program by its name, and telling what kind of file holds it.

use std::path::Path;

use super::processor::architecture_of;
use super::script::is_script;
use super::{Arguments, Program};
use crate::machine::Model;
use crate::{Error, Result, file};

impl Program {
    /// A shipped routine, such as `power-residue`.
    ///
    /// # Errors
    /// If the model has none of that name, or an argument does not suit it.
    pub fn routine(model: Model, name: &str, arguments: &Arguments) -> Result<Self> {
        let unknown =
            || Error::unknown(&format!("{} routine", model.home()), name, model.routines().map(|(name, _)| name));
        let (_, text) = model.routines().find(|(known, _)| *known == name).ok_or_else(unknown)?;
        Self::assemble(model, name, text, arguments)
    }

    /// A flat binary for the 8086, loaded and started at 0100h.
    ///
    /// # Errors
    /// If it is empty, or does not fit in memory.
    pub fn from_binary(bytes: &[u8]) -> Result<Self> {
        let program = Self::empty(Model::I8086);
        let room = architecture_of(Model::I8086).cells - program.start;
        if bytes.is_empty() || bytes.len() > room as usize {
            return Err(Error::input(format!("the binary has {} bytes", bytes.len()), format!("give 1 to {room}")));
        }
        Ok(Self { image: (program.start..).zip(bytes.iter().map(|&byte| byte.into())).collect(), ..program })
    }

    /// A shipped routine, or a file of assembly text, SIMH commands or 8086 code, told apart by what it holds.
    ///
    /// # Errors
    /// If it is none of these, has a mistake, or an argument does not suit it.
    pub fn load(model: Model, name_or_path: &str, arguments: &Arguments) -> Result<Self> {
        let path = Path::new(name_or_path);
        let shipped = model.routines().any(|(name, _)| name == name_or_path);
        if shipped || !(path.exists() || name_or_path.contains(['.', '/', '\\']) || name_or_path == "-") {
            return Self::routine(model, name_or_path, arguments);
        }
        let bytes = file::read_bytes(path)?;
        let ending = path.extension().unwrap_or_default().to_ascii_lowercase();
        let named_as_binary = ending == "bin" || ending == "com";
        let program = match file::decode(path, &bytes) {
            Ok(text) if !(model == Model::I8086 && named_as_binary) => {
                if !is_script(&text) {
                    return Self::assemble(model, name_or_path, &text, arguments);
                }
                Self::from_script(model, name_or_path, &text)?
            }
            Err(error) if model != Model::I8086 => return Err(error),
            _ => Self::from_binary(&bytes).map_err(|error| error.about(name_or_path))?,
        };
        arguments.check_taken(name_or_path, &[])?;
        Ok(program)
    }
}
