//! Files that real programs wrote, through the command line. Most hold the first outputs of `minstd0`.

use rstest::rstest;
use serde_json::Value;

use crate::support::{Desk, outputs, saved, text};

const COUNT: &str = "--only frequency --cells 2";

#[rstest]
#[case("r-write-table-tab.txt", "--column u", 60, "column 2 (`u`) of lines 2 to 61")]
#[case("r-write-table-space.txt", "--column u", 5, "column 1 as labels")]
#[case("index-step5.txt", "", 200, "columns 2 to 6")]
#[case("od-offsets.txt", "", 160, "column 1 as labels")]
#[case("xxd.txt", "", 60, "the text at the end of each line")]
#[case("space-groups.txt", "--thousands space", 100, "`16 807` is one integer")]
#[case("pandas-noindex.csv", "--lines 2-", 20, "lines 2 to 21")]
#[case("label-footer.txt", "--lines 1-60", 60, "all lines outside --lines")]
#[case("own-fraction.txt", "", 10, "lines 1 to 10")]
#[case("fortran-touch.txt", "", 80, "the fields touch")]
#[case("fortran-integers.txt", "", 60, "each is 10 characters wide")]
#[case("fortran-exponents.txt", "", 60, "the fields touch")]
#[case("fortran-counted.txt", "", 60, "column 1 as labels")]
#[case("percent.csv", "", 9, "percentages")]
#[case("unicode-minus-exponent.txt", "", 10, "lines 1 to 10")]
#[case("nbsp-separated.txt", "", 50, "across rows of 5")]
#[case("matlab-scale.txt", "", 6, "are rounded")]
#[case("matlab-columns.txt", "", 16, "`u =`")]
#[case("octave.txt", "", 60, "heading")]
#[case("knitr.md", "", 60, "the `##` that starts each line")]
#[case("python-assign.txt", "", 63, "`values =` on line 1")]
#[case("numpy-repr.txt", "", 20, "lines 1 to 5")]
#[case("ints.txt.gz", "", 600, "(gzip)")]
#[case("ints.npy", "--raw u32", 100, "100 u32")]
#[case("doubles.npy", "", 60, "60 f64")]
#[case("big-endian.npy", "", 60, "big-endian")]
#[case("by-columns.npy", "", 60, "12 by 5")]
#[case("indexed.npy", "--column 2", 60, "column 2")]
#[case("pandas.xlsx", "--column u", 60, "sheet `Sheet1`")]
#[case("pandas.xlsx", "--column B", 60, "column 2 (`u`)")]
#[case("titled.xlsx", "", 60, "lines 1 to 3 as a heading")]
fn it_agrees_and_one_line_says_how_it_was_read(
    #[case] file: &str,
    #[case] flags: &str,
    #[case] count: u64,
    #[case] told: &str,
) {
    let (out, err) = saved(file).exits(0, &format!("compare minstd0 --file {file} {flags}"));
    assert!(out.contains(&format!("agrees with minstd0 --seed 1 in {count} values")), "{out}");
    assert!(err.starts_with(&format!("note: read {count} values from ")) && err.contains(told), "{err}");
    assert_eq!(err.lines().count(), 1);
}

#[test]
fn the_column_that_is_named_is_the_one_compared() {
    saved("r-write-table-tab.txt").exits(1, "compare minstd0 --file r-write-table-tab.txt --column v");
    assert_eq!(saved("units-row.csv").json("compare minstd --file units-row.csv --column x")["compared"], 4);
    assert_eq!(saved("index-3digit.csv").json("compare --digits 3 -a 21 -c 7 --file index-3digit.csv")["compared"], 20);
}

#[rstest]
#[case("index-every10.txt", "-m 2^31-1", 60)]
#[case("index-one-row-gone.txt", "-m 2^31-1", 99)]
#[case("rand-layout.txt", "--digits 5 --column all", 600)]
#[case("rand-layout.txt", "--digits 5 --column 2-4,11 --lines 11-20", 40)]
#[case("rand-layout.txt", "--digits 1 --column all --split 1", 3000)]
#[case("column-heads.txt", "--digits 5", 232)]
#[case("hexdump-C.txt", "--notation hex --bits 8", 160)]
#[case("own-signed.txt", "--bits 32", 10)]
#[case("nist-layout.txt", "--bits 1 --split 1", 250)]
#[case("nist-layout.txt", "--bits 8 --split 8 --notation binary", 31)]
#[case("bits-one-line.txt", "--bits 1 --split 1", 6000)]
#[case("digit-run.txt", "--digits 1 --split 1", 500)]
fn only_the_values_are_tested(#[case] file: &str, #[case] flags: &str, #[case] count: u64) {
    let output = saved(file).feed(&format!("test --file {file} {flags} {COUNT} --json"), b"");
    assert_eq!(serde_json::from_slice::<Value>(&output.stdout).unwrap()["count"], count);
}

#[test]
fn the_digits_of_pi_have_their_published_counts() {
    let decimals = saved("pi1000.txt").read("pi1000.txt");
    for file in [decimals.clone(), format!("3.{}", decimals.replace('\n', "")), format!("3.\n{decimals}")] {
        let (results, _) = tested(file, "--digits 1 --split 1 --only frequency --cells 10");
        assert_eq!(results[0]["observed"], serde_json::json!([93, 116, 103, 102, 93, 97, 94, 95, 101, 106]));
    }
}

#[rstest]
#[case("numpy-ellipsis.txt", "", "abbreviated")]
#[case("first-cell-error.csv", "-m 2^31-1", "line 2: `#DIV/0!`")]
#[case("error-cell.xlsx", "", "line 10: `#DIV/0!`")]
#[case("two-sheets.xlsx", "", "--sheet Sheet, or --sheet empty")]
#[case("label-footer.txt", "", "line 61: `mean` marks a summary")]
#[case("ints.txt.gz", "--raw u8", "is gzip")]
#[case("ints.npy", "--raw f64", "holds u32")]
#[case("indexed.npy", "", "--column 2 to leave it out")]
#[case("matlab-scale.txt", "-m 2^31-1", "was rounded")]
#[case("nist-layout.txt", "--bits 1", "--split 1")]
#[case("bits-one-line.txt", "--bits 1", "--split 1")]
#[case("digit-run.txt", "", "--split 1 --digits 1")]
fn a_refusal_names_its_cause(#[case] file: &str, #[case] flags: &str, #[case] cause: &str) {
    saved(file).refuses(&format!("test --file {file} {flags}"), cause);
}

#[rstest]
fn what_is_cut_short_is_never_taken_for_the_whole(
    #[values("ints.txt.gz", "ints.npy", "by-columns.npy", "titled.xlsx")] file: &str,
) {
    let desk = saved(file);
    let bytes = std::fs::read(desk.path(file)).unwrap();
    for length in [12, bytes.len() / 2, bytes.len() - 8] {
        Desk::new().with("cut", &bytes[..length]).refuses("compare minstd0 --file cut", "cut");
    }
}

#[rstest]
fn every_format_that_generate_writes_is_read(
    #[values(
        "minstd0",
        "--machine ibm704 -a 5^13",
        "--machine ibm650 -a 100011",
        "--bits 128 -a 5^50",
        "java-random",
        "uni"
    )]
    generator: &str,
) {
    let formats = ["decimal", "octal", "binary", "hex", "word", "fraction", "real", "csv"]
        .map(|name| (format!("--format {name}"), ""));
    let others = [("--format raw32", "--raw u32"), ("--format raw64", "--raw u64"), ("--json", "")];
    for (format, flags) in formats.into_iter().chain(others.map(|(format, flags)| (format.to_owned(), flags))) {
        let desk =
            Desk::new().with("file", Desk::new().feed(&format!("generate {generator} -n 40 {format}"), b"").stdout);
        assert_eq!(desk.json(&format!("compare {generator} --file file {flags}"))["compared"], 40, "{format}");
    }
}

#[test]
fn a_ratio_must_be_right_to_its_last_digit() {
    let generator = "-m 2^127-1 -a 5^50";
    let first = text(&format!("generate {generator} -n 1 --format fraction"));
    Desk::new().with("file", first.replace("625/", "626/")).exits(1, &format!("compare {generator} --file file"));
}

fn lines<T: ToString>(values: impl IntoIterator<Item = T>) -> String {
    values.into_iter().map(|value| value.to_string() + "\n").collect()
}

/// The results, and the account.
fn tested(file: impl AsRef<[u8]>, flags: &str) -> (Value, String) {
    let output = Desk::new().with("file", file).feed(&format!("test --file file {flags} --json"), b"");
    let told = String::from_utf8(output.stderr).unwrap();
    (serde_json::from_slice::<Value>(&output.stdout).expect(&told)["results"].take(), told)
}

#[test]
fn a_word_is_the_same_however_it_was_written() {
    let words = outputs("mmix --window 32..63", 6000);
    let (plain, _) = tested(lines(&words), "--bits 32");
    let (signed, told) = tested(lines(words.iter().map(|&word| word as i32)), "--bits 32");
    assert!(signed == plain && told.contains("two's complement"));
    assert_eq!(tested(lines(words.iter().map(|word| format!("{word}/4294967296"))), "--bits 32").0, plain);
    assert_eq!(
        tested(
            lines(words.iter().map(|word| format!("{word:032b}"))).replace('\n', ""),
            "--bits 32 --split 32 --notation binary"
        )
        .0,
        plain
    );

    let bytes: Vec<u8> = words.iter().flat_map(|&word| (word as u32).to_be_bytes()).collect();
    assert_eq!(tested(&bytes, "--raw u8 --split 32").0, plain);

    let throws = outputs("mmix --below 6", 6000);
    let (dice, told) = tested(lines(throws.iter().map(|face| face + 1)), "-m 6");
    assert!(dice == tested(lines(&throws), "-m 6").0 && told.contains("run from 1 to 6"));
}

#[rstest]
#[case("-5\n4000000000\n", "--bits 32", "both signed and unsigned")]
#[case("7\n-5\n", "-m 101", "-5 is not from 0")]
#[case("0\n3\n6\n", "-m 6", "6 is not from 0")]
#[case("1\n3\n6\n0\n", "-m 6", "0 is not from 1 to 6")]
#[case("1622650073\n2.15E+09\n984943658\n", "--bits 32", "line 2: `2.15E+09` is an integer that was rounded")]
#[case("16807\n2.82475e+08\n", "--bits 32", "was rounded")]
fn an_integer_that_is_no_exact_word_is_refused(#[case] file: &str, #[case] word: &str, #[case] cause: &str) {
    Desk::new().with("file", file).refuses(&format!("test --file file {word}"), cause);
}

#[test]
fn a_good_source_is_not_failed_for_the_digits_that_a_spreadsheet_lost() {
    let words = outputs("mmix", 20_000);
    let padded =
        |word: &u64| format!("{:0<1$}", &word.to_string()[..15.min(word.to_string().len())], word.to_string().len());
    for file in [lines(words.iter().map(padded)), lines(words.iter().map(|&word| format!("{:.14E}", word as f64)))] {
        let (_, told) = Desk::new().with("file", file).exits(0, "test --file file --bits 64");
        assert!(told.contains("their last digits are not tested"), "{told}");
    }
}

#[test]
fn the_account_says_when_not_all_was_read() {
    let (_, told) = tested(lines(outputs("mmix", 9000)), "--bits 64 -n 5000");
    assert!(told.contains("read 5000 values from lines 1 to 5000 of file, and no further"), "{told}");
}
