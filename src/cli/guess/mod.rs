//! The command that was probably meant, for one that has been refused. It is only ever shown, and never run.

mod generator;
mod line;
mod loose;

use clap::{Command, FromArgMatches};

use super::arguments::GeneratorArguments;

use line::{Line, flag_of};
pub(super) use loose::{is_generator, is_listing};

/// Words that people try for a command, and what each stands for.
const SYNONYMS: [(&str, &[&str]); 16] = [
    ("gen", &["generate"]),
    ("random", &["generate"]),
    ("show", &["list"]),
    ("info", &["list"]),
    ("ls", &["list"]),
    ("explain", &["period", "--explain"]),
    ("walk", &["period", "--walk"]),
    ("prove", &["period"]),
    ("check", &["verify"]),
    ("theorems", &["verify"]),
    ("emulate", &["run"]),
    ("debug", &["panel"]),
    ("draw", &["plot"]),
    ("stats", &["test"]),
    ("tests", &["test"]),
    ("calculate", &["calc"]),
];

/// Flags that people try, and the first of these that the command has.
const FLAG_SYNONYMS: [(&str, &[&[&str]]); 13] = [
    ("--mod", &[&["--modulus"]]),
    ("--mult", &[&["--multiplier"]]),
    ("--hex", &[&["--format", "hex"], &["--notation", "hex"]]),
    ("--octal", &[&["--format", "octal"], &["--notation", "octal"]]),
    ("--binary", &[&["--format", "binary"], &["--notation", "binary"]]),
    ("--width", &[&["--bits"]]),
    ("--output", &[&["--out"]]),
    ("--input", &[&["--file"]]),
    ("-f", &[&["--file"]]),
    ("--x0", &[&["--seed"]]),
    ("--steps", &[&["-n"]]),
    ("--verbose", &[&["--explain"], &["--trace"]]),
    ("-v", &[&["--explain"], &["--trace"]]),
];

/// `words` follow the program's name. What is given is a command line that `root` takes.
pub(super) fn meant(mut root: Command, words: &[String]) -> Option<String> {
    root.build();
    let mended = with_a_command(&root, words)?;
    let command = root.find_subcommand(&mended[0])?;
    let mut line = Line::read(command, &mended[1..], |typed| respelt(command, typed))?;
    let is_respelt = mended != words || Line::read(command, &mended[1..], |_| None).is_none();
    let as_typed = line.clone();
    loose::place(&mut line, command)?;
    // A file in a generator's place is taken as it stands, so the fault was in the file.
    let was_taken =
        root.clone().try_get_matches_from(["wordsize"].into_iter().chain(words.iter().map(String::as_str))).is_ok();
    if was_taken && line.command == as_typed.command && line.has("file") && !as_typed.has("file") {
        return None;
    }
    let is_rearranged = is_respelt || line != as_typed;
    if flag_of(command, "--multiplier").is_some() {
        generator::complete(&mut line, is_rearranged)?;
    }
    loose::add_what_is_required(&mut line);
    if !is_respelt && line == as_typed {
        return None;
    }
    let matches = root.clone().try_get_matches_from(["wordsize".to_owned()].into_iter().chain(line.words())).ok()?;
    let (_, flags) = matches.subcommand()?;
    let takes_a_generator = flag_of(root.find_subcommand(&line.command)?, "--rule").is_some();
    if takes_a_generator && !generator::is_sound(&line, &GeneratorArguments::from_arg_matches(flags).ok()?) {
        return None;
    }
    Some(line.typed())
}

/// The words, with the name of a real command first.
fn with_a_command(root: &Command, words: &[String]) -> Option<Vec<String>> {
    let (first, rest) = words.split_first()?;
    if root.find_subcommand(first).is_some() {
        return Some(words.to_vec());
    }
    let lower = first.to_lowercase();
    let mut near =
        root.get_subcommands().map(Command::get_name).filter(|name| strsim::damerau_levenshtein(name, &lower) <= 1);
    let (start, rest): (Vec<&str>, _) = if let Some((_, start)) = SYNONYMS.iter().find(|(synonym, _)| *synonym == lower)
    {
        (start.to_vec(), rest)
    } else if let Some(name) = near.next() {
        (vec![name], rest)
    } else if loose::is_generator(first) || loose::machine(first).is_some() {
        (vec![if rest.iter().any(|word| word == "-n") { "generate" } else { "period" }], words)
    } else if first.starts_with(|c: char| c.is_ascii_digit() || c == '(') {
        (vec!["calc"], words)
    } else {
        return None;
    };
    Some(start.into_iter().map(str::to_owned).chain(rest.iter().cloned()).collect())
}

/// A synonym, or the one flag that starts so.
fn respelt(command: &Command, typed: &str) -> Option<Vec<String>> {
    let synonyms = FLAG_SYNONYMS.iter().filter(|(synonym, _)| *synonym == typed).flat_map(|(_, choices)| *choices);
    if let Some(words) = synonyms.into_iter().find(|words| flag_of(command, words[0]).is_some()) {
        return Some(words.iter().map(|word| (*word).to_owned()).collect());
    }
    let start = typed.trim_start_matches('-');
    let longs = command.get_arguments().filter_map(|flag| flag.get_long());
    let fitting: Vec<_> = longs.filter(|long| start.len() > 2 && long.starts_with(start)).collect();
    let flag = match fitting[..] {
        _ if fitting.contains(&start) => format!("--{start}"),
        [only] => format!("--{only}"),
        // `--a` is a slip for `-a`.
        _ => Some(format!("-{start}")).filter(|short| flag_of(command, short).is_some())?,
    };
    Some(vec![flag])
}
