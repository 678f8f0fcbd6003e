//! A file that a command was told to write its result to.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use serde_json::json;

use super::console::{Console, Outcome, Verdict, tell};
use crate::{Error, Result, file};

pub(super) struct Output<'a>(&'a Path);

impl<'a> Output<'a> {
    /// Fails now, and not after the work, if `path` could not or should not be written.
    pub(super) fn checked(path: &'a Path) -> Result<Self> {
        let output = Self(path);
        if !output.is_stdout() {
            output.check_is_no_input()?;
            file::check_writable(path)?;
        }
        Ok(output)
    }

    /// Whether it is `-`, or leads where standard output already does.
    pub(super) fn is_stdout(&self) -> bool {
        self.0 == Path::new("-") || (file::is_stdout(self.0) && !file::inputs::contains(self.0))
    }

    fn check_is_no_input(&self) -> Result<()> {
        let Some(input) = file::inputs::name_of(self.0) else { return Ok(()) };
        let name = file::name(self.0);
        let which = if input == name { "which".to_owned() } else { format!("which is {input}, and which") };
        Err(Error::input(
            format!("the output would replace {name}, {which} this command reads"),
            "write to another file",
        ))
    }

    /// Writes the file whole or not at all, and says nothing.
    pub(super) fn save(&self, contents: &[u8]) -> Result<()> {
        // More may have been read since the first check.
        self.check_is_no_input()?;
        file::write_atomically(self.0, contents)
    }

    /// Writes the result, and says so. On standard output, JSON has it under `key`.
    pub(super) fn write(&self, key: &str, contents: &[u8], console: &mut Console) -> Outcome {
        if !self.is_stdout() {
            self.save(contents)?;
            tell(&format!("wrote {}", file::name(self.0)));
            return console.show(|| json!({ "file": self.0.to_string_lossy(), "bytes": contents.len() }), || "");
        }
        if let Ok(text) = str::from_utf8(contents) {
            return console.show_as_it_is(|| json!({ key: text }), || text);
        }
        if console.json || io::stdout().is_terminal() {
            let fix = "name a file with -o, or redirect the output to one and leave out --json";
            return Err(Error::input("this picture is not text", fix).into());
        }
        console.out.write_all(contents)?;
        Ok(Verdict::Holds)
    }
}
