//! The `wordsize` command.

fn main() -> std::process::ExitCode {
    wordsize::cli::main()
}
