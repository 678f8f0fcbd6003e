//! Text fits the page, and loses nothing in being folded.

use std::collections::BTreeSet;

use rstest::rstest;

use crate::support::Desk;

/// Standard output and then standard error, with no terminal. `None` leaves the width to the program.
fn at_width(desk: &Desk, words: &str, columns: Option<usize>) -> String {
    let mut command = desk.command(words);
    match columns {
        Some(columns) => command.env("COLUMNS", columns.to_string()),
        None => command.env_remove("COLUMNS"),
    };
    let output = command.output().unwrap();
    String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
}

fn numbers(text: &str) -> BTreeSet<&str> {
    text.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty()).collect()
}

/// Only a line that is one word, such as a number of 300 digits, may be longer.
fn assert_fits(text: &str, columns: usize) {
    for line in text.lines().filter(|line| line.contains(' ')) {
        assert!(line.chars().count() <= columns, "over {columns}:\n{line}\n\n{text}");
    }
}

#[rstest]
fn text_fits_and_keeps_every_number_whole(
    #[values(
        "list",
        "list drand48",
        "verify --bits 10",
        "reproduce ibm-decimal-example khalique",
        "period --bits 1024 -a 5",
        "period mmix --explain",
        "period wichmann-hill",
        "cycles --bits 128 -a 5",
        "cycles --bits 12 -a 5",
        "spectral mmix",
        "spectral -m 2^256 -a 5^101 --max-dim 4",
        "multipliers --machine ibm650 -a 100011",
        "test randu -n 20000 --alpha 0.05",
        "test minstd0 --only frequency,gap,ks --explain -n 100",
        "generate --machine ibm650 -a 100011 -n 2 --explain",
        "generate xorshift32 -n 1 --explain",
        "calc 'inverse(3^70, 2^128)'",
        "calc '58 + 46' --bcd",
        "run power-residue --machine i8086 -n 1 --trace",
        "run ibm704/power-residue --disassemble",
        "period --bits 8 -a x",
        "period --bits 8 --rule 'x = 5 * x +'",
        "verify 704"
    )]
    words: &str,
) {
    let desk = Desk::new();
    let unfolded = at_width(&desk, words, Some(100_000));
    for columns in [None, Some(60)] {
        let text = at_width(&desk, words, columns);
        assert_fits(&text, columns.unwrap_or(80));
        assert_eq!(numbers(&text), numbers(&unfolded), "{text}");
    }
}

/// These choose a notation, or how much to draw, by the room that there is.
#[rstest]
fn drawings_and_help_fit(
    #[values(
        "calc '5^13 * 5^13' --machine ibm704",
        "calc '5^13 * 5^13' --machine ibm704 --shift-and-add",
        "calc '3^70 * -5^13' --bits 128 --sign twos-complement",
        "calc '3^700 / 77 - 1' --bits 2000",
        "calc '7^90 * 3' --digits 90",
        "calc '1 / 3 + 1e-300' --real ieee-double",
        "generate --machine ibm704 -a 5^13 -n 2 --explain",
        "generate --bits 128 --rule 'x ^= x << 13; x ^= x >> 17' --seed 1 -n 1 --explain",
        "plot bits mmix -n 200",
        "plot pairs randu",
        "plot pairs --bits 8 -a 5",
        "--help",
        "calc --help",
        "test --help",
        "run -h"
    )]
    words: &str,
) {
    for columns in [None, Some(60), Some(120)] {
        assert_fits(&at_width(&Desk::new(), words, columns), columns.unwrap_or(80));
    }
}

#[test]
fn a_working_too_wide_in_bits_is_in_the_machines_own_notation() {
    let text = at_width(&Desk::new(), "calc '5^13 * 5^13' --machine ibm704", None);
    let product = 5u64.pow(26);
    assert!(
        text.contains(&format!("{:012o} {:012o}   high half, low half", product >> 35, product % (1 << 35))),
        "{text}"
    );
}

#[test]
fn json_is_the_same_at_any_width() {
    let at = |columns| at_width(&Desk::new(), "calc '5^13 * 5^13' --machine ibm704 --json", Some(columns));
    assert_eq!(at(40), at(200));
}

#[test]
fn a_folded_command_can_be_pasted() {
    let desk = Desk::new();
    let text = at_width(&desk, "test --bits 16 --rule 'x = 5 * x + 1' --only gap", Some(50));
    let command = text.split_once("to see it:").unwrap().1.split_inclusive(".svg").next().unwrap();
    assert!(command.contains("\\\n") && desk.shell(command).status.success(), "{command}");
    assert!(desk.read("gap.svg").contains("x = 5 * x + 1"));
}

#[rstest]
fn a_folded_disassembly_still_assembles(#[values("ibm704", "ibm650", "mos6502")] machine: &str) {
    let listing = at_width(&Desk::new(), &format!("run {machine}/power-residue --disassemble"), Some(60));
    let desk = Desk::new().with("again.asm", listing);
    assert_eq!(
        desk.text(&format!("run again.asm --machine {machine}")),
        desk.text(&format!("run {machine}/power-residue"))
    );
}

#[test]
#[ignore = "needs util-linux's script, for a terminal"]
fn a_terminal_gives_the_width() {
    let inside = format!("stty cols 57 rows 30; {} verify --bits 8", env!("CARGO_BIN_EXE_wordsize"));
    let output = std::process::Command::new("script")
        .args(["-qec", &inside, "/dev/null"])
        .env_remove("COLUMNS")
        .output()
        .unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    assert_eq!(text.lines().map(|line| line.chars().count()).max(), Some(57), "{text}");
}
