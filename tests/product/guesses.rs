//! What a newcomer types either works, or is answered with a command that does.

use rstest::rstest;

use crate::support::{Desk, listing, modern, text};

fn desk() -> Desk {
    let numbers: String = modern(1, 300).iter().map(|u| format!("{u}\n")).collect();
    listing("residue.fap")
        .with("data.csv", numbers)
        .with("ours.txt", text("generate randu -n 8"))
        .with("whole.txt", text("generate minstd -n 500"))
        .with("spoilt.csv", "0.1\n0.2\nx y\n0.3\n")
}

#[rstest]
#[case("test data.csv", "test --file data.csv")]
#[case("compare ours.txt", "compare --file ours.txt")]
#[case("run ibm704/power-residue -n 2", "run power-residue --machine ibm704 -n 2")]
#[case("list randu", "list --show randu")]
#[case("reproduce 1967", "reproduce gebhardt")]
#[case("list 704", "list --show ibm704")]
#[case("list presets", "list generators")]
#[case("generate randu -s 7", "generate randu --seed 7")]
#[case("period -b 16 -a 5", "period --bits 16 -a 5")]
#[case("period -d 4 -a 109", "period --digits 4 -a 109")]
#[case("calc '3 - 5' --bits 4 --sign twos", "calc '3 - 5' --bits 4 --sign twos-complement")]
fn a_plain_guess_does_what_the_long_form_does(#[case] guess: &str, #[case] long_form: &str) {
    assert_eq!(desk().text(guess), desk().text(long_form));
}

#[rstest]
#[case("period 704", "period --machine ibm704 -a 5^13")]
#[case("period 650 -a 109", "period -a 109 --machine ibm650")]
#[case("spectral 65539", "spectral randu")]
#[case("spectral 12345", "spectral -a 12345 --bits 16")]
#[case("multipliers 65539", "multipliers -a 65539 -m 2^31")]
#[case("period -a 0101 --bits 4", "period -a 0b0101 --bits 4")]
#[case("generate --bits 4 -a 0101 -s 1001", "generate --bits 4 -a 0b0101 -s 0b1001")]
#[case("period 5 16", "period -m 16 -a 5")]
#[case("period a=5 m=16 c=3", "period -a 5 -m 16 -c 3")]
#[case("period --mod 31 --a 3", "period --modulus 31 -a 3")]
#[case("period 'x = 5*x+1' --bits 8", "period --bits 8 --rule 'x = 5*x+1'")]
#[case("generate residue.fap", "generate --routine residue.fap --machine ibm7090 --call RAND")]
#[case("run residue.fap", "run residue.fap --machine ibm7090 --call RAND")]
#[case("period ours.txt", "compare --file ours.txt")]
#[case("period", "period randu")]
#[case("test minstd frequency", "test minstd --only frequency")]
#[case("compare randu ours.txt", "compare randu --file ours.txt")]
#[case("plot randu", "plot pairs randu")]
#[case("plot randu triples", "plot triples randu -o triples.svg")]
#[case("run power-residue", "run power-residue --machine ibm704")]
#[case("run ibm650", "run power-residue --machine ibm650")]
#[case("generate randu 5", "generate randu -n 5")]
#[case("generate randu --hex", "generate randu --format hex")]
#[case("verify 8", "verify --bits 8")]
#[case("verify randu", "period randu")]
#[case("show randu", "list randu")]
#[case("randu", "period randu")]
#[case("peroid randu", "period randu")]
#[case("explain randu", "period randu --explain")]
#[case("5+3", "calc 5+3")]
#[case("calc 0.1 + 0.2", "calc 0.1 + 0.2 --real ieee-double")]
#[case("lab", "lab -o lab.html")]
#[case("period x^2+1 -b 8", "period -b 8 --rule 'x = x**2+1'")]
#[case("period 10x+3 mod 27", "period -m 27 --rule 'x = 10*x+3'")]
#[case("period 'x ^ x << 3 mod 256'", "period -m 256 --rule 'x = x ^ x << 3'")]
#[case("calc 0101*1001 --bits 4", "calc '0b0101*0b1001' --bits 4")]
#[case("generate randu --csv", "generate randu --format csv")]
#[case("generate minstd 19590101", "generate minstd --seed 19590101")]
#[case("period mod 31 a 3", "period --modulus 31 -a 3")]
#[case("test minstd ibm", "test minstd --battery ibm")]
#[case("generate --preset randu hex", "generate randu --format hex")]
#[case("period --file residue.fap", "period --routine residue.fap --machine ibm7090 --call RAND")]
#[case("period xorshift 32", "period xorshift --bits 32")]
#[case("generate ibm650 10", "generate -n 10 --machine ibm650 -a 100011")]
#[case("cycles 100", "cycles -m 100 -a 3")]
#[case("plot cycles 4", "plot cycles --bits 4 -a 5 -o cycles.svg")]
#[case("calc 0.1+0.2 704", "calc 0.1+0.2 --machine ibm704")]
#[case("calc 19+28 bcd", "calc 19+28 --bcd")]
#[case("period IBM 704", "period --machine ibm704 -a 5^13")]
#[case("period --ibm650", "period --machine ibm650 -a 100011")]
#[case("period --machine ibm704", "period --machine ibm704 -a 185203")]
#[case("period middle square", "period middle-square --digits 4 --seed 6180")]
#[case("period middlesquare", "period middle-square --digits 4 --seed 6180")]
#[case("period fibonacci", "period fibonacci --bits 16")]
#[case("period lcg 5 3 16", "period -m 16 -a 5 -c 3")]
#[case("period --word 16 --multipler 5", "period --bits 16 --multiplier 5")]
#[case("period 5x+3 mod 16", "period -m 16 --rule 'x = 5*x+3'")]
#[case("period 'x(x+1)^2 mod 2^7-1'", "period -m 2^7-1 --rule 'x = x*(x+1)**2'")]
#[case("test minstd --only gap,pokker", "test minstd --only gap,poker")]
#[case("test whole.txt", "test --file whole.txt --any-scale")]
#[case("test whole.txt -b 31 --lines 1-300", "test -b 31 --lines 1-300 --file whole.txt")]
#[case("verify fibonacci -b 4", "verify -b 4")]
#[case("verify bit", "verify bit-periods")]
#[case("lab randu", "lab -o lab.html")]
#[case("chi2 data.csv", "test --only frequency --file data.csv")]
#[case("test spectral randu", "spectral randu")]
#[case("spectral randu 3", "spectral randu --max-dim 3")]
#[case("generate 10", "generate randu -n 10")]
#[case("generate minstd --float", "generate minstd --format real")]
#[case("jump randu 1000", "generate randu --skip 1000")]
#[case("cycles 4", "cycles --bits 4 -a 5")]
#[case("report -b 8 -a 5 r.html", "report -b 8 -a 5 -o r.html")]
#[case("list all", "list")]
#[case("machines", "list machines")]
#[case("version", "--version")]
#[case("order 23 10^8+1", "calc order 23 10^8+1")]
#[case("calc 5 x 3", "calc 5 '*' 3")]
#[case("calc -5 --bits 8", "calc -5 --bits 8 --sign twos-complement")]
#[case("calc 5-7 --signed --digits 2", "calc 5-7 --sign tens-complement --digits 2")]
#[case("calc 5-7 --ones-complement -b 4", "calc 5-7 --sign ones-complement -b 4")]
fn a_refusal_names_a_command_that_works(#[case] guess: &str, #[case] meant: &str) {
    let desk = desk();
    let message = desk.exits(2, guess).1;
    assert!(message.ends_with(&format!("  try: wordsize {meant}\n")), "{message}");
    desk.text(meant);
}

#[rstest]
fn nothing_is_offered_that_would_fail_in_the_same_way(
    #[values(
        "test spoilt.csv",
        "test missing.csv",
        "test data.csv minstd",
        "show nonsense",
        "order randu",
        "generate --number many",
        "test ours.txt --only gap",
        "plot histogram ours.txt -o h.svg",
        "period --bits 4 -a 5 --seed 99",
        "period --bits 4 -a 11111",
        "period nonsense",
        "period randu 704",
        "generate x=1",
        "compare 650",
        "spectral residue.fap",
        "period randu --nonsense",
        "panel power-residue",
        "calc '1 / 0' --bits 8",
        "nonsense"
    )]
    words: &str,
) {
    let message = desk().exits(2, words).1;
    assert!(!message.contains("try:"), "{message}");
}

#[rstest]
#[case("period randu --proof", "period ")]
#[case("calc", "calc ")]
#[case("tutorial", "")]
fn a_line_that_cannot_be_mended_is_answered_with_examples(#[case] words: &str, #[case] command: &str) {
    let message = desk().exits(2, words).1;
    let examples: Vec<_> = message.lines().filter_map(|line| line.strip_prefix("  wordsize ")).collect();
    assert!(examples.len() == 3 && examples.iter().all(|example| example.starts_with(command)), "{message}");
    assert!(!message.contains("as a value"), "{message}");
}

#[test]
fn a_misspelt_routine_of_a_machine_is_named() {
    let message = desk().exits(2, "run ibm704/power-residu").1;
    assert!(message.contains("power-residue"), "{message}");
}

#[test]
fn digits_that_fit_as_decimal_stay_so_with_a_warning() {
    let (numbers, warning) = Desk::new().exits(0, "generate --bits 8 -a 0101 -n 1");
    assert!(numbers == "101\n" && warning.contains("write 0b0101"), "{warning}");
}

#[test]
fn short_help_leads_with_examples_and_leaves_out_rare_flags() {
    let (short, long) = (text("period -h"), text("period --help"));
    assert!(short.find("Examples:") < short.find("Usage:") && short.lines().count() < 50, "{short}");
    for rare in ["--shard", "--lags", "--budget", "--syntax"] {
        assert!(!short.contains(rare) && long.contains(rare), "{rare}");
    }
}
