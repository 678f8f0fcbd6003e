//! Typed rules: what they mean, what is said of a mistake, and that every command takes them.

use num_bigint::BigUint;
use rstest::rstest;
use serde_json::json as value;
use wordsize::ErrorKind;
use wordsize::generator::rule::Rule;
use wordsize::generator::{Generator, Request};
use wordsize::period::{self, Options};
use wordsize::word::{Binary64, Word, WordSize};

use crate::support::{Desk, json, outputs, printed, recipe, rows, text};

const XORSHIFT: &str = "--bits 16 --rule 'x ^= x << 7; x ^= x >> 9; x ^= x << 8' --seed 1";

/// The outputs and periods there are from brute force or PARI/GP.
#[test]
fn the_reference_rules_have_their_outputs_and_periods() {
    let mut seen = 0;
    for row in rows(include_str!("../data/rules.tsv")) {
        let [kind, word, rule, seed, first, period, tail, method] = row[..] else { panic!("{row:?}") };
        let words = format!("{word} --rule '{rule}' --seed {seed}");
        assert_eq!(printed(&format!("generate {words} -n 4")), first, "{kind}");
        let found = json(&format!("period {words}"));
        assert_eq!([&found["period"], &found["tail"], &found["method"]], [period, tail, method], "{kind}");
        if method == "proof" {
            let checked = Desk::new().with("saved", found.to_string()).json("period --check saved");
            assert_eq!(checked["unchecked"], value!([]), "{kind}");
        }
        seen += 1;
    }
    assert_eq!(seen, 13);
}

#[rstest]
// Precedence is C's.
#[case("--bits 16", "x = x + 2 * 3 << 1", 5, 22)]
#[case("--bits 16", "x = x | 8 ^ x & 6", 5, 13)]
#[case("--bits 16", "x = x & 4 == 4", 4, 0)]
#[case("--bits 16", "x = x < 3 ? 1 : x < 6 ? 2 : 3", 5, 2)]
#[case("--bits 16", "x = x - 3 - 1", 5, 1)]
#[case("--bits 16", "x = 0 || x && 7", 5, 1)]
#[case("--bits 16", "x = !x + !!x * 2", 5, 2)]
#[case("--bits 16", "x = x ** 2 ** 3", 2, 256)]
#[case("--bits 16", "x = 100 + -x ** 2", 5, 75)]
// An expression is exact, and an assignment keeps the low word.
#[case("--bits 8", "x = x << 4 >> 4", 0xAB, 0xAB)]
#[case("--bits 8", "t = x << 4; x = t >> 4", 0xAB, 0x0B)]
#[case("--bits 8", "x = ~x >> 4", 0x0F, 0xFF)]
#[case("--bits 64", "x = x * x * x >> 128", u64::MAX, u64::MAX - 2)]
#[case("--digits 4", "x = x - 7", 5, 9998)]
#[case("-m 101", "x = x * x - 30", 5, 96)]
#[case("--bits 32", "x = 5 ** x % 1000003", 4_000_000_000, 391525)]
// Division and remainder round down.
#[case("--bits 8", "x = 10 + (x - 12) / 2", 5, 6)]
#[case("--bits 8", "x = (x - 12) % 5", 5, 3)]
#[case("--bits 8", "x = 10 + x % -3", 5, 9)]
// A shift moves digits on a decimal word.
#[case("--digits 4", "x = (x << 1) + (x >> 3)", 1234, 2341)]
// Statements.
#[case("--bits 8", "x += 2; x *= 3; x -= 1; x /= 2; x %= 7; x <<= 2; x |= 1; x &= 0xFD; x >>= 1; x **= 2", 5, 36)]
#[case("--bits 8", "x = 2 \u{d7} x \u{2212}-1", 5, 11)]
#[case("--bits 8", "x++; ++x; x--", 5, 6)]
#[case("--bits 8", "if (x & 1) x += 10", 4, 4)]
#[case("--bits 8", "if (x) x = (x) else x = 9", 4, 4)]
#[case("--bits 8", "if (x & 1) { x *= 3; x += 1 } else x /= 2", 5, 16)]
#[case("--bits 8", "if (x & 1)\n  x = 1;\nelse if (x > 2)\n  x = 2\nelse x = 3\nx += 10", 4, 12)]
#[case("--bits 8", "x = x +\n 1 // one\n  + 2 # two\n/* three */ x = (x\n * 2)", 5, 16)]
#[case("--bits 32", "x = x * 10u + 0xFFUL + 0b1 + 1e3", 5, 1306)]
#[case("--bits 8", "x = x ? 100 / x : 7", 0, 7)]
// The output.
#[case("--bits 8", "out = x; x += 1", 5, 5)]
#[case("--bits 8", "x += 1; t = 9", 5, 6)]
fn a_rule_means_what_the_manual_says(#[case] word: &str, #[case] rule: &str, #[case] seed: u64, #[case] first: u64) {
    let words = format!("{word} --rule {} --seed {seed}", shlex::try_quote(rule).unwrap());
    assert_eq!(outputs(&words, 1), [first]);
    // The words that describe it make it again.
    assert_eq!(outputs(&recipe(&words).to_string(), 5), outputs(&words, 5));
}

#[rstest]
#[case("t = x; x = y; y = t + y", &["x", "y"])]
#[case("t = 1; if (x) t = 2; x += t", &["x"])]
#[case("if (x) t = 2; x += t", &["x", "t"])]
#[case("if (x) t = 2; else t = 3; x += t", &["x"])]
#[case("x += 1; if (x & 1) out = x", &["x", "out"])]
#[case("x = a * x", &["x", "a"])]
fn the_state_is_what_may_be_read_before_it_is_assigned(#[case] rule: &str, #[case] state: &[&str]) {
    assert_eq!(Rule::parse(rule, &WordSize::binary(8).unwrap()).unwrap().variables().collect::<Vec<_>>(), state);
}

/// The column of the fault, a part of the cause, and a part of the fix.
#[rstest]
#[case("x = x +", 8, "the rule ends", "a number")]
#[case("x = (x + 1", 5, "left open", "`)`")]
#[case("x = x + 1)", 10, "`)`", "closes nothing")]
#[case("x = 5 x", 7, "there is `x`", "`*`")]
#[case("x = 5x", 5, "not a whole number", "5 * x")]
#[case("x = x * 5^13", 10, "ambiguous", "5**13")]
#[case("x = 5^13 * x", 6, "ambiguous", "5**13")]
#[case("x = x % (2 ^ 31 - 1)", 12, "ambiguous", "2**31")]
#[case("x = 16807*x % 2^31", 16, "ambiguous", "2**31")]
#[case("x = (5 * x) mod 16", 13, "`mod`", "`%`")]
#[case("x ^= x >>> 3", 8, "`>>>`", "write `>>`")]
#[case("uint32_t t = x; x = t", 1, "type", "leave it out")]
#[case("x = (uint64_t)x * 3", 6, "cast", "exact")]
#[case("x += 1; return x", 9, "`return`", "out =")]
#[case("while (x) x = 1", 1, "`while`", "no loops")]
#[case("x = rotl(x, 7)", 5, "function", "rotation")]
#[case("s[0] = s[1]", 2, "`[`", "s0")]
#[case("x' = x + 1", 2, "no meaning", "x = ")]
#[case("x = x * 0.5", 9, "whole number", "whole numbers")]
#[case("x = x & 0777", 9, "511", "0o777")]
#[case("x == x + 1", 3, "`=` should", "name = expression")]
#[case("if (x = 1) x = 2", 7, "`=`", "`==`")]
#[case("x = x ? 1", 10, "`:`", "a : b")]
#[case("x = 1; else x = 2", 8, "no `if`", "{ }")]
#[case("x += 1 /* so", 8, "comment", "*/")]
#[case("x = 5", 1, "no state", "old one")]
#[case("", 1, "empty", "old one")]
#[case("x = x + \u{e9}", 9, "no meaning", "take it out")]
fn a_mistake_is_shown_at_its_column(#[case] rule: &str, #[case] column: usize, #[case] cause: &str, #[case] fix: &str) {
    let error = Rule::parse(rule, &WordSize::binary(32).unwrap()).unwrap_err();
    assert_eq!(error.place().map(|place| place.column), Some(column), "{error}");
    assert!(error.cause().contains(cause) && error.fix().contains(fix), "{error}");
}

#[rstest]
#[case("--digits 4 --rule 'x = x ^ 5'", "needs a binary word")]
#[case("--digits 4 --rule 'x = ~x'", "needs a binary word")]
#[case("-m 101 --rule 'x = x << 1'", "bits or digits")]
#[case("--rule 'x += 1'", "needs a word")]
#[case("--bits 8 --rule 'x += y'", "`y` is read but never set")]
#[case("--bits 8 --rule 'x += y; y += 1' --seed 1,2", "needs its name")]
#[case("--bits 8 --rule 'x += y; y += 1' --seed x=1", "`y` is read before it is assigned")]
#[case("--bits 8 --rule 't = x; x += t' --seed x=1,t=2", "not in the rule's state")]
#[case("--bits 8 --rule 'x += 1' --seed x=1,x=2", "twice")]
#[case("--bits 8 --rule 'x += 1' --seed x=256", "does not fit")]
#[case("--bits 8 --rule 'x += 1' -a 3", "takes no --multiplier")]
#[case("randu --rule 'x += 1'", "cannot be changed")]
#[case("--bits 8 --rule @absent", "cannot read absent")]
#[case("--bits 64 --rule 'x = x << x' --seed 70000", "passes 65536 bits")]
#[case("--bits 8 --rule 'x = x + 2 ** 2 ** 100 / 3'", "passes 65536 bits")]
#[case("--bits 8 --rule 'x = x << x - 5'", "negative count")]
fn what_cannot_be_run_is_refused(#[case] words: &str, #[case] cause: &str) {
    Desk::new().refuses(&format!("generate {words}"), cause);
}

#[rstest]
#[case(16_384, "16,384 characters", |length| format!("x += 1{}", " ".repeat(length - 6)))]
#[case(100, "100 deep", |depth| format!("x = {}x{}", "(".repeat(depth), ")".repeat(depth)))]
#[case(100, "100 deep", |depth| format!("x = {}x", "~".repeat(depth)))]
#[case(100, "100 deep", |depth| format!("{}x += 1", "if (x) ".repeat(depth)))]
#[case(500, "500 operators", |count| format!("x = x{}", " + x".repeat(count)))]
#[case(256, "256 variables", |count: usize| (0..count).map(|n| format!("v{n} += 1;")).collect())]
fn each_stated_limit_is_the_real_one(#[case] limit: usize, #[case] stated: &str, #[case] rule: fn(usize) -> String) {
    let built = |size| Request::new("rule").set("bits", 8).set("rule", rule(size)).build();
    assert!(period::find(&built(limit).unwrap(), &Options::default()).unwrap().exact().is_some());
    assert_eq!(built(limit + 1).unwrap_err().kind(), ErrorKind::Limit);
    assert!(include_str!("../../docs/limits.md").contains(stated));
}

#[rstest]
#[case("generate RULE")]
#[case("generate RULE --explain")]
#[case("generate RULE --format csv")]
#[case("generate RULE --format raw32")]
#[case("generate RULE --normal 0,1")]
#[case("generate RULE --skip 7")]
#[case("generate RULE --skip 4e9")]
#[case("generate RULE --every 2")]
#[case("period RULE")]
#[case("period RULE --walk")]
#[case("cycles RULE")]
#[case("test RULE")]
#[case("compare RULE --file outputs")]
#[case("plot bits RULE")]
#[case("plot pairs RULE")]
#[case("plot triples RULE -o p.svg")]
#[case("plot cycles RULE -o p.svg")]
#[case("report RULE -o r.html")]
#[case("period bays-durham --table 2 --source \"RULE\"")]
#[case("generate westlake --source 'lcg --bits 8 -a 5' --selector \"RULE\"")]
#[case("test maclaren-marsaglia --table 2 --source 'lcg --bits 8 -a 5' --selector \"RULE\"")]
fn division_by_zero_names_the_state(#[case] command: &str) {
    let words = command.replace("RULE", "--bits 8 --rule 'out = 60 / (5 - x); x += 1' --seed 1");
    let output = Desk::new().with("outputs", "15 20 30 60 0 0").feed(&words, b"");
    let told = String::from_utf8(output.stderr).unwrap();
    assert!(told.contains("division by zero in the step from the state x=5") && told.contains(":1:10"), "{told}");
    assert_eq!(output.status.code(), Some(2));
}

#[test]
fn the_outputs_before_a_division_by_zero_are_good() {
    let rule = "--bits 8 --rule 'out = 60 / (5 - x); x += 1' --seed 1";
    let desk = Desk::new().with("outputs", "15 20 30 60");
    assert_eq!(desk.exits(2, &format!("generate {rule}")).0, "15\n20\n30\n60\n");
    assert_eq!(desk.json_exiting(2, &format!("generate {rule}"))["values"], value!(["15", "20", "30", "60"]));
    assert_eq!(printed(&format!("generate {rule} -n 4")), "15 20 30 60");
    desk.text(&format!("compare {rule} --file outputs"));
    let mut stream = recipe(rule).stream().unwrap();
    assert_eq!((stream.by_ref().count(), stream.check().is_err()), (4, true));
}

#[test]
fn a_rule_in_a_file_is_described_without_it() {
    let desk = Desk::new()
        .with("rule.txt", "\u{feff}// From a game.\r\nx ^= x << 7\r\nx ^= x >> 9  # right\r\n\r\nx ^= x << 8;\r\n");
    let saved = desk.json("period --bits 16 --rule @rule.txt");
    assert_eq!(saved["generator"], "rule --bits 16 --rule 'x ^= x << 7; x ^= x >> 9; x ^= x << 8;' --seed 1");
    assert_eq!(Desk::new().with("saved", saved.to_string()).json("period --check saved")["unchecked"], value!([]));
    Desk::new().with("bad.txt", "x += 1\nx = x $ 2\n").refuses("period --bits 8 --rule @bad.txt", "bad.txt:2:7");
    desk.refuses("report --bits 16 --rule @rule.txt -o rule.txt", "rule.txt");
}

#[test]
fn each_statement_is_worked() {
    let worked = text("generate --digits 4 --rule 'if (u > 9) u = u * u / 100; u += 1' --seed 6239 --explain -n 1");
    let expected = "if (u > 9): yes\nu = u * u / 100: 38925121 / 100 = 389251, which the word cuts to u = 9251\n\
                    u += 1: 9251 + 1, so u = 9252\nu1 = 9252\n";
    assert_eq!(worked, expected);
    let in_bits = json("generate --bits 4 --rule 'x ^= x << 2' --seed 7 --explain -n 1");
    assert_eq!(
        in_bits["values"][0],
        "x ^= x << 2: 0111 ^ 11100 = 11011, which the word cuts to x = 1011\nu1 = 1011 (11)"
    );
}

#[rstest]
#[case("test GEN -n 5000 --only frequency,runs-up-down", "results")]
#[case("generate GEN --skip -3 --every 5 --window 2..9", "values")]
#[case("period GEN --walk --every 3", "position_periods")]
#[case("cycles GEN", "cycles")]
fn a_command_says_the_same_of_a_rule_as_of_its_family(#[case] command: &str, #[case] key: &str) {
    let congruential = ("--bits 16 --rule 'x = 25173 * x + 13849' --seed 1", "--bits 16 -a 25173 -c 13849");
    for (rule, family) in [(XORSHIFT, "xorshift --bits 16"), congruential] {
        let [typed, named] = [rule, family].map(|generator| json(&command.replace("GEN", generator)));
        assert!(typed[key].is_array() && typed[key] == named[key], "{typed}\n{named}");
    }
}

#[rstest]
#[case("period maclaren-marsaglia --table 4 --selector 'lcg --bits 8 -a 13 -c 7' --source \"GEN\"", "tail")]
#[case("period westlake --selector 'lcg --bits 16 -a 13 -c 7' --source \"GEN\"", "period")]
#[case("generate bays-durham --skip 5 --source \"GEN --skip 1e9\"", "values")]
#[ignore = "slow"]
fn a_rule_feeds_another_generator_as_its_family_does(#[case] command: &str, #[case] key: &str) {
    let [typed, named] = [XORSHIFT, "xorshift --bits 16"].map(|generator| json(&command.replace("GEN", generator)));
    assert!(!typed[key].is_null() && typed[key] == named[key], "{typed}\n{named}");
}

#[rstest]
#[case("--bits 31 --rule 'x *= 65539'", "randu")]
#[case("--bits 64 --rule 't = 16807 * x; x = t % 2147483647'", "minstd0")]
#[case("--bits 32 --rule 'x = 48271 * x % (2**31 - 1)' --every 3", "minstd --every 3")]
#[case("--bits 32 --rule 'x = x * 214013 + 2531011; out = x >> 16 & 0x7FFF'", "msvc-rand")]
fn a_congruential_rule_has_a_lattice(#[case] rule: &str, #[case] preset: &str) {
    assert_eq!(json(&format!("spectral {rule}")), json(&format!("spectral {preset}")));
    let [typed, named] = [rule, preset].map(|generator| json(&format!("period {generator}")));
    assert_eq!([&typed["period"], &typed["output_period"]], [&named["period"], &named["output_period"]]);
}

#[test]
fn pictures_and_pages_take_a_rule_and_keep_it_as_text() {
    let desk = Desk::new();
    for kind in ["bits", "pairs", "triples", "histogram"] {
        desk.text(&format!("plot {kind} {XORSHIFT} -o p.svg"));
        assert!(desk.read("p.svg").contains("x &#60;&#60; 7"), "{kind}");
    }
    desk.text("plot cycles --bits 4 --rule 'x = x * x + 1' -o p.svg");
    desk.text("report --bits 8 --rule 'b = x; x = x <b> 1 ? x + 1 : x + 3' -n 2000 -o r.html");
    assert!(desk.read("r.html").contains("&#60;b&#62; 1") && !desk.read("r.html").contains("<b> 1"));
}

#[test]
fn a_test_says_when_the_outputs_keep_to_a_part_of_the_word() {
    let rule = "--bits 32 --rule 'x = 48271 * x % 2147483647'";
    let report = Desk::new().json_exiting(1, &format!("test {rule} --only frequency"));
    assert!(report.to_string().contains("add --remainder 2147483647"), "{report}");
    let [followed, named] =
        [&format!("{rule} --remainder 2147483647"), "minstd"].map(|g| json(&format!("test {g} --only frequency")));
    assert_eq!(followed["results"], named["results"]);
    assert!(!json(&format!("test {XORSHIFT} -n 2000 --only frequency")).to_string().contains("are all below"));
}

#[rstest]
#[case(
    "--bits 16 --rule 'x ^= x << 7; x ^= x >> 9; x ^= x << 8'\nrule --bits 4 --rule 'a = a | c | m; c += 1; m = 0' --seed a=0,c=0,m=0\n"
)]
#[case(
    "name,bits,rule,seed\nshifts,16,x ^= x << 7; x ^= x >> 9; x ^= x << 8,1\nadding,4,a = a | c; c += 1,\"a=0,c=0\"\n"
)]
#[case("bits\trule\ta\tc\n16\tx ^= x << 7; x ^= x >> 9; x ^= x << 8\t\t\n4\t\t5\t1\n")]
fn a_batch_takes_rules(#[case] batch: &str) {
    let found = Desk::new().with("batch", batch).json("period --batch batch");
    assert_eq!([&found["results"][0]["period"], &found["results"][1]["period"]], ["65535", "16"]);
}

#[test]
fn a_batch_tells_a_rule_from_a_label_and_points_into_it() {
    let labelled = Desk::new().with("batch", "rule,m,a,call\nHull = Dobell,16,5,first\n");
    assert_eq!(labelled.json("period --batch batch")["results"][0]["period"], "4");
    Desk::new().with("batch", "--bits 8 --rule 'x = x @ 1'\n").refuses("period --batch batch", "batch:1:24");
}

#[test]
fn the_library_runs_a_rule_on_typed_words() -> wordsize::Result<()> {
    let size = WordSize::binary(8)?;
    let word = |value: u8| Binary64::new(&size, value).unwrap();
    let rule = Rule::parse("t = a + b; a = b; b = t", &size)?;
    let fibonacci = rule.seeded(vec![word(0), word(1)])?;
    assert_eq!(fibonacci.clone().take(5).map(|word| word.low_u64()).collect::<Vec<_>>(), [1, 2, 3, 5, 8]);
    assert_eq!(period::walk_with_positions(&fibonacci, &Options::default())?.length, BigUint::from(3u32 << 7));
    assert!(
        period::of_generator(&fibonacci.clone().outputs(), &Options::default())?.exact().unwrap().certificate.is_some()
    );
    assert!(rule.seeded(vec![word(0)]).is_err());

    let failing = Rule::parse("x = 8 / x / 3", &size)?.seeded(vec![word(8)])?;
    assert!(period::of_generator(&failing, &Options::default()).unwrap_err().cause().ends_with("x=0"));
    assert!(period::walk_generator(&failing, 100).is_none());
    Ok(())
}
