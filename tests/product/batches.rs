//! `period --batch`, on tables as people save them.

use rstest::rstest;

use crate::support::{Desk, saved};

#[rstest]
#[case("-m 101 -a 2\n\nrandu\n")]
#[case("\u{feff}generator;m;a\r\nlcg;101;2\r\nrandu;;\r\n")]
fn a_batch_takes_flags_or_a_table(#[case] file: &str) {
    let found = Desk::new().with("batch", file).json("period --batch batch");
    assert_eq!([&found["results"][0]["period"], &found["results"][1]["period"]], ["100", "536870912"]);
}

#[test]
fn a_batch_from_a_spreadsheet_loses_no_row() {
    let desk =
        Desk::new().with("titled", "sep=,\nMy generators\nm,a\n100.0,3\n").with("spoilt", "m,a\n#DIV/0!,3\n100,3\n");
    assert_eq!(desk.json("period --batch titled")["results"][0]["period"], "20");
    desk.refuses("period --batch spoilt", "line 2");
}

#[rstest]
#[case::extra_columns(
    "name,m,a,source,period\nminstd,2147483647,16807,\"Park, Miller\",?\nsmall,101,2,,100\n",
    "(`name`, `source`, `period`) as labels"
)]
#[case::r("\"m\" \"a\"\n\"1\" 2147483647 16807\n\"2\" 101 2\n", "column 1 as labels")]
#[case::pandas(",Modulus,Multiplier\n0,2147483647.0,16807\n1,101.0,2\n", "column 1 as labels")]
#[case::markdown("| m | a |\n|--:|--:|\n| (2^31)-1 | 7^(5) |\n| 101 | 2 |\n", "1 line of comment")]
#[case::note_of_two_lines("m;a;note\n2147483647;16807;\"one\ntwo\"\n101;2\n", "column 3 (`note`) as labels")]
#[case::grouped("m;a\n2 147 483 647;16\u{a0}807\n101;2\n", "columns 1 and 2")]
fn only_the_parameters_are_read(#[case] file: &str, #[case] told: &str) {
    let (out, err) = Desk::new().with("batch", file).exits(0, "period --batch batch --json");
    let found: serde_json::Value = serde_json::from_str(&out).unwrap();
    assert_eq!([&found["results"][0]["period"], &found["results"][1]["period"]], ["2147483646", "100"]);
    assert!(err.contains("read 2 generators") && err.contains(told) && err.lines().count() == 1, "{err}");
}

#[test]
fn a_workbook_is_a_batch() {
    assert_eq!(saved("batch.xlsx").json("period --batch batch.xlsx")["results"][1]["period"], "100");
}

#[test]
fn a_familys_own_parameter_is_read_for_that_family() {
    let desk = Desk::new().with("batch", "generator,bits,lags\nlagged-fibonacci,4,\"5,2\"\n");
    assert_eq!(desk.json("period --batch batch")["results"][0]["period"], (31 * 8).to_string());
}

#[rstest]
#[case("m,a\n101,2\n2.15E+09,16807\n", "line 3: the modulus `2.15E+09` looks rounded")]
#[case("bits,a\n64,6364136223846790000\n", "looks rounded")]
#[case("m,a,incremnt\n16,5,3\n", "`incremnt` may be the increment")]
#[case("m,a,b\n16,5,3\n", "`b` may be the increment")]
#[case("m,a,initial seed\n16,5,3\n", "may be the seed")]
#[case("m,modulus,a\n16,32,5\n", "two columns give the modulus")]
#[case("m,a,c,seed\n16,5,3,1\n16,3,1\n", "line 3: this row has 3 cells")]
#[case("m,a\n16,807,5\n", "line 2: this row has 3 cells")]
#[case("101,2\nm,a\n16,5\n", "line 1: this row of numbers is above the header")]
#[case("m,a\n16,#REF!\n", "line 2: the multiplier is a spreadsheet's error")]
#[case("name,m,a\nx,101,2\ny,16,5\nTotal,117,7\n", "line 4: `Total` marks a summary")]
fn no_other_generator_is_answered_for(#[case] file: &str, #[case] cause: &str) {
    Desk::new().with("batch", file).refuses("period --batch batch", cause);
}

#[test]
fn round_numbers_that_are_exact_are_taken() {
    let desk = Desk::new().with("batch", "m,a\n1e10,100011\n1E+10,100011\n215*10^7,3\n");
    let (out, err) = desk.exits(0, "period --batch batch");
    assert_eq!(out.matches(" 500000000 ").count(), 2);
    assert!(err.contains("warning: line 3: 1E+10 is taken as exact"), "{err}");
}
