//! Files as people save them, and `compare`.

use rstest::rstest;
use serde_json::json;
use wordsize::sample::{Options, Raw, Sample};

use crate::support::{Desk, outputs, text};

fn read(bytes: impl Into<Vec<u8>>, options: &Options) -> wordsize::Result<Vec<f64>> {
    Sample::from_reader("sample", std::io::Cursor::new(bytes.into()), options)?
        .map(|number| Ok(number?.to_f64()))
        .collect()
}

fn column(name: &str) -> Options {
    if name.is_empty() { Options::default() } else { Options::default().column(name) }
}

const VALUES: [f64; 4] = [0.25, 0.5, 0.0625, 0.75];

#[rstest]
#[case::clean("0.25\n0.5\n0.0625\n0.75\n", "")]
#[case::windows("\u{feff}0.25\r\n0.5\r\n\r\n0.0625\r\n0.75\r\n\u{1a}", "")]
#[case::old_mac("0.25\r0.5\r0.0625\r0.75", "")]
#[case::title("4 numbers from run 2, 1959-06-01\n\nu\n0.25\n0.5\n# half way\n0.0625\n0.75\n", "")]
#[case::fortran("  0.2500D+00  0.5000D+00  0.6250D-01\n  .75\n", "")]
#[case::gslib("1000 realizations\n1 4 1 1\nvalue\n0.25\n0.5\n0.0625\n0.75\n", "")]
#[case::gslib_columns("Title\n2\nx location\nrandom u\n7 0.25\n3 0.5\n1 0.0625\n2 0.75\n", "random u")]
#[case::csv("x,\"u, uniform\"\n9,0.25\n7,\"0.5\"\n,\n3,0.0625\n1,0.75\n8,\n", "u, uniform")]
#[case::tsv("a\t0.25\t1\nb\t0.5\t1\nc\t0.0625\t1\nd\t0.75\t1\n", "2")]
#[case::indexed("1 0.25\n2 0.5\n3 0.0625\n4 0.75\n", "")]
#[case::pandas(",0\n0,0.25\n1,0.5\n2,0.0625\n3,0.75\n", "")]
#[case::semicolons("sep=;\nn;U\n1;0,25\n2;0,5\n3;6,25E-02\n4;0,75\n", "u")]
#[case::decimal_commas("0,25\n0,5\n6,25E-02\n0,75\n", "")]
#[case::python("[0.25, 0.5, 0.0625, 0.75]\n", "")]
#[case::r("[1] 0.2500 0.5000\n[3] 0.0625 0.7500\n", "")]
#[case::across("0.25,0.5\n0.0625,0.75\n", "all")]
fn every_form_gives_the_same_numbers(#[case] file: &str, #[case] name: &str) {
    assert_eq!(read(file, &column(name)), Ok(VALUES.to_vec()));
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        let marked = format!("\u{feff}{}", file.trim_start_matches('\u{feff}'));
        assert_eq!(read(marked.encode_utf16().flat_map(order).collect::<Vec<_>>(), &column(name)), Ok(VALUES.to_vec()));
    }
}

#[rstest]
#[case("65,539\n393,225\n1,769,499\n")]
#[case("65539.0\n3.93225e5\n0x1B001B\n")]
fn integers_may_be_grouped_or_have_been_doubles(#[case] file: &str) {
    assert_eq!(read(file, &column("")), Ok(vec![65539.0, 393_225.0, 1_769_499.0]));
}

#[test]
fn raw_values_are_whole_or_refused() {
    let options = Options::default().raw(Raw::U16, true);
    assert_eq!(read([1, 2, 0, 3], &options), Ok(vec![258.0, 3.0]));
    assert!(read([1, 2, 0], &options).is_err());
}

#[rstest]
#[case::typo_first("0.2S\n0.5\n0.7\n", "", 1)]
#[case::typo_later("0.25\n0.5\nO.7\n", "", 3)]
#[case::missing_first("NaN\n0.5\n0.7\n", "", 1)]
#[case::spreadsheet_error("0.5\n#N/A\n0.7\n", "", 2)]
#[case::stars("0.25 0.5\n****** 0.7\n", "", 2)]
#[case::run_together("0.25\n0.50.75\n", "", 2)]
#[case::which_column("u,v\n0.1,0.2\n0.3,0.4\n", "", 2)]
#[case::no_such_column("u,v\n0.1,0.2\n", "w", 2)]
#[case::hole("u,v\n0.1,0.2\n,0.4\n0.5,0.6\n", "u", 3)]
#[case::empty_column("u,v\n0.1,\n0.3,\n", "v", 2)]
#[case::short_row("u v\n0.1 0.2\n0.4\n", "u", 3)]
#[case::footer("0.25\n0.5\nmean 0.375\n", "", 3)]
fn nothing_is_dropped_in_silence(#[case] file: &str, #[case] name: &str, #[case] line: usize) {
    assert_eq!(read(file, &column(name)).unwrap_err().place().map(|place| place.line), Some(line));
}

fn lines<T: ToString>(values: impl IntoIterator<Item = T>) -> String {
    values.into_iter().map(|value| value.to_string() + "\n").collect()
}

fn port<T: Copy + ToString>(seed: T, step: impl Fn(T) -> T) -> String {
    lines(std::iter::successors(Some(seed), |&u| Some(step(u))).skip(1).take(20))
}

#[rstest]
#[case("randu", port(1i32, |u| u.wrapping_mul(65539)), 9, "signed-overflow")]
#[case("-m 2^30 -a 1103515245 -c 12345 --seed 0", lines([12345, 333190782, 654583808]), 3, "rounded-product")]
#[case("minstd0", lines([16807, 282475249, 1622647863]), 3, "wrong-modulus")]
#[case("minstd0", port(1u64, |u| u * 16807 % 1_000_000_007), 3, "wrong-modulus")]
#[case("minstd", port(1u32, |u| u.wrapping_mul(48271) % 2_147_483_647), 3, "wrapped-product")]
#[case("--digits 10 -a 3141592221", port(1u64, |u| u.wrapping_mul(3_141_592_221) % 10u64.pow(10)), 7, "wrapped-product")]
#[case("middle-square --digits 4 --seed 8065", lines([442, 5364, 7724]), 2, "lost-leading-zeros")]
#[case("gslib-acorni --seed 69069", lines(outputs("gslib-acorni --seed 69069 --skip 1000", 5)), 1, "warm-up")]
#[case("randu", lines([1, 65539, 393225]), 1, "offset")]
#[case("randu", lines([393225, 1769499]), 1, "offset")]
#[case("randu", lines(outputs("randu --seed 77", 5)), 1, "wrong-seed")]
#[case("randu", lines(outputs("lcg --bits 31 -a 65593", 5)), 1, "wrong-multiplier")]
#[case("bsd-rand", lines(outputs("ansi-c-rand", 5)), 1, "output-rule")]
#[case("randu", lines([65539, 393225, 7077969, 26542323]), 3, "missing-values")]
#[case("randu", lines([65539, 393252, 1769499, 7077969]), 2, "isolated")]
#[case("minstd0", lines(outputs("minstd0", 9).iter().map(|&u| u as f64 / 2f64.powi(31))), 1, "wrong-divisor")]
fn compare_names_the_mistake(#[case] generator: &str, #[case] file: String, #[case] first: u64, #[case] cause: &str) {
    let found = Desk::new().with("port", file).json_exiting(1, &format!("compare {generator} --file port"));
    assert_eq!((&found["first_difference"], &found["causes"][0]), (&json!(first), &json!(cause)), "{found}");
}

#[test]
fn compare_accepts_rounded_fractions_and_says_when_it_cannot_tell() {
    let rounded = lines(outputs("randu", 50).iter().map(|&u| format!("{:.6}", u as f64 / 2f64.powi(31))));
    let desk = Desk::new()
        .with("right", rounded)
        .with("noise", lines([31_415_926, 27_182_818, 14_142_135, 17_320_508, 22_360_679, 1, 5]));
    assert_eq!(desk.json("compare randu --file right")["first_difference"], json!(null));
    for words in ["compare randu --file noise", "compare --file noise"] {
        assert!(desk.json_exiting(1, words)["cause"].as_str().unwrap().starts_with("cannot tell"));
    }
}

#[rstest]
#[case("randu --seed 987654321", "randu --seed 987654321")]
// The top bit of the state never reaches an output, so two seeds fit.
#[case("msvc-rand --seed 777777", "msvc-rand --seed")]
#[case("ranmar", "ranmar --seed")]
#[case("minstd --seed 5551212 --format real", "minstd --seed 5551212")]
#[case("-m 10^10 -a 100011 --seed 7", "lcg -m 10^10 -a 100011 -c 0 --seed 7")]
#[case("-m 4294967291 -a 1588635695 -c 99 --seed 3", "lcg -m 4294967291 -a 1588635695 -c 99 --seed 3")]
#[case("-m 2^35 -a 5^13 -c 7 --seed 3", "lcg -m 2^35 -a 1220703125 -c 7 --seed 3")]
fn compare_identifies_a_generator(#[case] generator: &str, #[case] named: &str) {
    let found =
        Desk::new().with("numbers", text(&format!("generate {generator} -n 20"))).json("compare --file numbers");
    let words = found["generator"].as_str().unwrap();
    assert!(words.starts_with(named), "{found}");
    assert_eq!(outputs(words, 40), outputs(generator.trim_end_matches(" --format real"), 40));
}

#[test]
fn compare_gives_up_on_an_endless_wrong_stream() {
    let endless = Sample::from_reader("pipe", std::io::repeat(7), &Options::default().raw(Raw::U32, false)).unwrap();
    let found = wordsize::compare::compare(&crate::support::recipe("randu"), endless).unwrap();
    assert_eq!(found.difference.map(|difference| difference.position), Some(1));
}
