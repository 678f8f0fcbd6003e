//! The real names of the commands and flags that people try.

use clap::Command;
use strsim::damerau_levenshtein;

use super::line::flag_of;
use super::loose;
use crate::cli::plot::is_picture;
use crate::teaching::theory::is_function;
use crate::word::SignConvention;

/// Words that people try for a command, and what each stands for.
const SYNONYMS: [(&[&str], &[&str]); 20] = [
    (&["gen", "random", "sequence"], &["generate"]),
    (&["show", "info", "ls", "describe"], &["list"]),
    (&["machines"], &["list", "machines"]),
    (&["generators", "presets", "families"], &["list", "generators"]),
    (&["routines"], &["list", "routines"]),
    (&["explain"], &["period", "--explain"]),
    (&["walk"], &["period", "--walk"]),
    (&["prove"], &["period"]),
    (&["check", "theorems"], &["verify"]),
    (&["lattice"], &["spectral"]),
    (&["runs"], &["test", "--only", "runs-up-down"]),
    (&["emulate"], &["run"]),
    (&["trace"], &["run", "--trace"]),
    (&["assemble", "disassemble"], &["run", "--disassemble"]),
    (&["debug", "step"], &["panel"]),
    (&["draw", "graph"], &["plot"]),
    (&["stats", "tests"], &["test"]),
    (&["identify", "crack", "fit"], &["compare"]),
    (&["papers", "errata"], &["reproduce"]),
    (&["calculate", "eval"], &["calc"]),
];

/// Flags that people try, and the first of these that the command has.
const FLAG_SYNONYMS: [(&[&str], &[&[&str]]); 12] = [
    (&["--mod"], &[&["--modulus"]]),
    (&["--mult"], &[&["--multiplier"]]),
    (&["--width", "--word", "--size", "-w"], &[&["--bits"]]),
    (&["--output"], &[&["--out"]]),
    (&["--input", "-f", "-i"], &[&["--file"]]),
    (&["--x0", "--start"], &[&["--seed"]]),
    (&["--steps", "--number", "--num", "--length"], &[&["-n"]]),
    (&["--dim", "--dims", "--dimension", "--dimensions", "-t"], &[&["--max-dim"]]),
    (&["--float", "--uniform"], &[&["--format", "real"], &["--real", "ieee-double"]]),
    (&["--signed"], &[&["--sign", "twos-complement"]]),
    (&["--test", "--tests"], &[&["--only"]]),
    (&["--verbose", "-v", "--why"], &[&["--explain"], &["--trace"]]),
];

/// Flags that people put before a word that needs none.
const NEEDLESS: [&str; 8] = ["--preset", "--generator", "--gen", "--name", "--family", "--theorem", "--file", "--csv"];

/// The words, with the name of a real command first.
pub(super) fn with_a_command(root: &Command, words: &[String]) -> Option<Vec<String>> {
    let (first, rest) = words.split_first()?;
    if root.find_subcommand(first).is_some() {
        // As in `test spectral`, where the second word is the command.
        let is_second = rest.first().is_some_and(|second| {
            let is_its_own = first == "list" || (first == "plot" && is_picture(second));
            root.find_subcommand(second).is_some() && second != "help" && !is_its_own
        });
        return Some(if is_second { rest } else { words }.to_vec());
    }
    let lower = first.to_lowercase();
    let synonym = SYNONYMS.iter().find(|(synonyms, _)| synonyms.contains(&lower.as_str()));
    let near = root.get_subcommands().map(Command::get_name).find(|name| damerau_levenshtein(name, &lower) <= 1);
    let (start, rest): (Vec<&str>, _) = if let Some((_, start)) = synonym {
        (start.to_vec(), rest)
    } else if let ("jump", [generator @ .., steps]) = (lower.as_str(), rest) {
        (vec!["generate", "--skip", steps], generator)
    } else if let Some(name) = near {
        (vec![name], rest)
    } else if loose::is_generator(first) || loose::machine(first).is_some() {
        (vec![if rest.iter().any(|word| word == "-n") { "generate" } else { "period" }], words)
    } else if loose::test(first).is_some() {
        (vec!["test"], words)
    } else if first.starts_with(|c: char| c.is_ascii_digit() || c == '(') || (is_function(first) && !rest.is_empty()) {
        (vec!["calc"], words)
    } else {
        return None;
    };
    Some(start.into_iter().map(str::to_owned).chain(rest.iter().cloned()).collect())
}

/// The words to put in place of a flag that `command` lacks.
pub(super) fn respelt(command: &Command, typed: &str) -> Option<Vec<String>> {
    let name = typed.trim_start_matches('-');
    let synonyms = FLAG_SYNONYMS.iter().filter(|(synonyms, _)| synonyms.contains(&typed));
    let synonym = synonyms.flat_map(|(_, choices)| *choices).find(|words| flag_of(command, words[0]).is_some());
    if let Some(words) = synonym {
        return Some(words.iter().map(|word| (*word).to_owned()).collect());
    }
    if let Some(flag) = flag_with_value(command, name) {
        return Some(vec![format!("--{flag}"), name.to_owned()]);
    }
    if NEEDLESS.contains(&typed) {
        return Some(Vec::new());
    }
    let is_no_flag =
        name == "all" || loose::is_generator(name) || loose::machine(name).is_some() || loose::test(name).is_some();
    Some(vec![nearest_flag(command, name).or_else(|| is_no_flag.then(|| name.to_owned()))?])
}

/// The words, with dashes before each that names a flag or a flag's value, as in `period mod 31 a 3`.
/// `None` if there is no such word.
pub(super) fn with_dashes(root: &Command, typed: &[String]) -> Option<Vec<String>> {
    let mut words = typed.to_vec();
    let command = root.find_subcommand(&words[0])?;
    for at in 1..words.len() {
        let (before, word) = (&words[at - 1], words[at].as_str());
        let is_a_value = flag_of(command, before).is_some_and(|flag| flag.get_action().takes_values());
        let is_a_flag = [format!("--{word}"), format!("-{word}")].iter().any(|flag| flag_of(command, flag).is_some());
        let is_a_picture = words[0] == "plot" && is_picture(word);
        let is_bare = !is_a_value && !is_a_picture && !word.starts_with('-');
        if is_bare && (is_a_flag || (word == "mod" && words[0] != "calc") || flag_with_value(command, word).is_some()) {
            words[at].insert_str(0, "--");
        }
    }
    (words != typed).then_some(words)
}

/// The flag that takes this value, for the likes of `--hex`.
fn flag_with_value<'a>(command: &'a Command, value: &str) -> Option<&'a str> {
    if command.get_name() == "calc" && SignConvention::ALL.iter().any(|convention| convention.name() == value) {
        return Some("sign");
    }
    let mut flags = command.get_arguments().filter(|flag| flag.get_action().takes_values());
    flags.find(|flag| flag.get_possible_values().iter().any(|own| own.get_name() == value))?.get_long()
}

/// The flag with the wrong count of dashes, or the only one that starts so or is a letter away.
fn nearest_flag(command: &Command, name: &str) -> Option<String> {
    let exact = [format!("--{name}"), format!("-{name}")].into_iter().find(|flag| flag_of(command, flag).is_some());
    let is_near = |long: &&str| {
        (name.len() > 2 && long.starts_with(name)) || (name.len() > 3 && damerau_levenshtein(long, name) <= 1)
    };
    let near: Vec<_> = command.get_arguments().filter_map(|flag| flag.get_long()).filter(is_near).collect();
    exact.or(if let [only] = near[..] { Some(format!("--{only}")) } else { None })
}
