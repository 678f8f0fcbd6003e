//! `wordsize lab`.

use std::path::PathBuf;

use super::console::{Console, Outcome};
use super::output::Output;
use crate::render;

const EXAMPLES: &str = "Examples:
  wordsize lab -o lab.html";

/// A page on which students try generators, with nothing to install
///
/// The page keeps each choice in its address, such as lab.html#bits=8&a=13&c=0&seed=1, so a link gives the same view.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Lab {
    /// The page to write, or - for standard output
    #[arg(short = 'o', long = "out", value_name = "FILE")]
    out: PathBuf,
}

impl Lab {
    pub(super) fn run(self, console: &mut Console) -> Outcome {
        Output::checked(&self.out)?.write("page", render::lab::html()?.as_bytes(), console)
    }
}
