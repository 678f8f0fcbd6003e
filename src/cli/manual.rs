//! `wordsize completions` and `wordsize man`.

use std::path::PathBuf;

use clap::CommandFactory;
use serde_json::json;

use super::Cli;
use super::console::{Console, Outcome, Verdict};

/// A completion script for your shell
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  wordsize completions bash > ~/.local/share/bash-completion/completions/wordsize\n  wordsize completions fish | source"
)]
pub(super) struct Completions {
    /// The shell
    shell: clap_complete::Shell,
}

/// The manual page, in roff
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  wordsize man | man -l -\n  wordsize man --folder ~/.local/share/man/man1")]
pub(super) struct Man {
    /// Write it into this folder, with a page for each command
    #[arg(long, value_name = "FOLDER")]
    folder: Option<PathBuf>,
}

fn print(console: &mut Console, bytes: &[u8]) -> Outcome {
    let text = String::from_utf8_lossy(bytes);
    console.show_as_it_is(|| json!({ "text": text }), || &text)
}

fn page(command: &clap::Command) -> std::io::Result<Vec<u8>> {
    let mut roff = Vec::new();
    clap_mangen::Man::new(command.clone()).render(&mut roff).map(|()| roff)
}

impl Completions {
    pub(super) fn run(self, console: &mut Console) -> Outcome {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "wordsize", &mut script);
        print(console, &script)
    }
}

impl Man {
    pub(super) fn run(self, console: &mut Console) -> Outcome {
        let mut root = Cli::command().disable_help_subcommand(true);
        root.build();
        let Some(folder) = self.folder else { return print(console, &page(&root)?) };
        let mut files = Vec::new();
        for command in [&root].into_iter().chain(root.get_subcommands()) {
            let path = folder.join(clap_mangen::Man::new(command.clone()).get_filename());
            crate::file::write_atomically(&path, &page(command)?)?;
            files.push(path.display().to_string());
        }
        console.show_as_it_is(|| json!({ "files": files }), || files.join("\n") + "\n")?;
        Ok(Verdict::Holds)
    }
}
