//! Files as people save them.

use rstest::rstest;
use wordsize::sample::{Options, Raw, Sample};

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
