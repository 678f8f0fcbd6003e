//! Files as people save them.

use clap::ValueEnum;
use proptest::option;
use proptest::prelude::*;
use proptest::sample::select;
use rstest::rstest;
use wordsize::sample::{Options, Raw, Sample, Thousands};
use wordsize::word::Notation;

use crate::support::{modern, outputs, seeded};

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
#[case::labels_last("0.25 10\n0.5 20\n0.0625 30\n0.75 40\n", "")]
#[case::labels_of_values("1 0.25 0.5\n2 0.0625 0.75\n", "all")]
#[case::labels_in_words("seed = 7\nu(1) = 0.25\nu(2) = 0.5\nu(3) = 0.0625\nu(4) = 0.75\n", "")]
#[case::labels_touching("u=0.25\nu=0.5\nu=0.0625\nu=0.75\n", "")]
#[case::label_of_all("Values: 0.25, 0.5, 0.0625, 0.75\n", "")]
#[case::r_table("u v\n4 0.25 0.1\n2 0.5 0.3\n1 0.0625 0.2\n3 0.75 0.9\n", "u")]
#[case::r_row_names("\"v\",\"u\"\n\"a\",0.1,0.25\n\"b\",0.3,0.5\n\"c\",0.2,0.0625\n\"d\",0.9,0.75\n", "u")]
#[case::r_matrix("       [,1] [,2]\n[1,] 0.2500 0.50\n[2,] 0.0625 0.75\n", "all")]
#[case::r_list("[[1]]\n[1] 0.25 0.50\n\n[[2]]\n[1] 0.0625 0.7500\n", "")]
#[case::r_vector("u <- c(0.25, 0.5,\n0.0625, 0.75)\n", "")]
#[case::reprex("runif(4)\n#> [1] 0.2500 0.5000 0.0625 0.7500\n", "")]
#[case::markdown("| n |      u |\n|--:|-------:|\n| 1 | 0.25 |\n| 2 | 0.5 |\n| 3 | 0.0625 |\n| 4 | 0.75 |\n", "")]
#[case::latex("0.25 & 0.5 \\\\\n0.0625 & 0.75 \\\\\n", "")]
#[case::units("t,u\ns,1\n0,0.25\n1,0.5\n2,0.0625\n3,0.75\n", "u")]
#[case::numeric_header("0,1\n0.25,0.1\n0.5,0.3\n0.0625,0.2\n0.75,0.9\n", "0")]
#[case::count_first("4\n0.25\n0.5\n0.0625\n0.75\n", "")]
#[case::settings_first("seed,12345\n\nn,u\n1,0.25\n2,0.5\n3,0.0625\n4,0.75\n", "")]
#[case::header_in_comment("# v u\n0.1 0.25\n0.3 0.5\n0.2 0.0625\n0.9 0.75\n", "u")]
#[case::several_columns("v,w,u\n0.5,9,0.25\n0.75,7,0.0625\n", "u,v")]
#[case::working_in_margin("u,,,\n0.25,,mean,0.39\n0.5,,,\n0.0625,,,\n0.75,,,\n", "u")]
#[case::quoted_lines("note,u\n\"one,\n\"\"two\"\"\",0.25\nb,0.5\nc,0.0625\nd,0.75\n", "")]
#[case::pandas_series("0    0.2500\n1    0.5000\n2    0.0625\n3    0.7500\nName: u, dtype: float64\n", "")]
#[case::pandas_json("{\"0\":0.25,\"1\":0.5,\"2\":0.0625,\"3\":0.75}", "")]
#[case::numpy_scalars("[np.float64(0.25), np.float64(0.5), np.float64(0.0625), np.float64(0.75)]", "")]
#[case::numpy_matrix("Out[2]:\narray([[0.25  , 0.5   ],\n       [0.0625, 0.75  ]], dtype=float32)\n", "")]
#[case::python_pairs("[(0, 0.25), (1, 0.5), (2, 0.0625), (3, 0.75)]", "")]
#[case::c(
    "/* 4 values,\n * seed 1 */\nstatic const float u[4] =\n{\n\t0.25f, .5f, /* 2 */\n\t0.0625f, 0.75f, // 4\n};\n",
    ""
)]
#[case::json("{\n  \"seed\": 1,\n  \"u\": [\n    0.25, 0.5,\n    0.0625, 0.75\n  ]\n}\n", "")]
#[case::matlab("u = [0.25 0.5 ...\n     0.0625 0.75];\n", "")]
#[case::matlab_scale("u =\n\n   1.0e-01 *\n\n    2.5000    5.0000    0.6250    7.5000\n", "")]
#[case::fortran_touching(".2500.5000.0625\n.7500\n", "")]
#[case::percentages("25 %\n50\u{a0}%\n6.25%\n75%\n", "")]
#[case::german_percentages("25,0%\n50,0%\n6,25%\n75,0%\n", "")]
#[case::ratios("4/16\n8/16\n1/16\n12/16\n", "")]
#[case::typeset("2.5e\u{2212}1\u{a0}0.5\u{2009}6.25e\u{2212}2 0.75 # four\n", "")]
#[case::commas_both_ways("0,25, 0,5, 0,0625, 0,75\n", "")]
#[case::r_ending_in_words(
    "\"u\"\t\"who\"\n\"1\"\t0.25\t\"a\"\n\"2\"\t0.5\t\"b\"\n\"3\"\t0.0625\t\"c\"\n\"4\"\t0.75\t\"d\"\n",
    "u"
)]
#[case::remarks_with_no_name("n,u\n1,0.25,a\n2,0.5,b\n3,0.0625,c\n4,0.75,d\n", "u")]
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
#[case("65.539\n393.225\n1.769.499\n")]
#[case("65\u{202f}539\n393\u{202f}225\n1\u{202f}769\u{202f}499\n")]
#[case("65,539, 393,225, 1,769,499\n")]
#[case("n;x\n1;65 539\n2;393 225\n3;1 769 499\n")]
#[case("unsigned long x[] = { 65539UL, 0x60009ul, 1769499L };\n")]
#[case("65,539.00\n393,225.00\n1,769,499.00\n")]
#[case("65.539,00\n393.225,00\n1.769.499,00\n")]
#[case("65.539 393.225\n1.769.499\n")]
#[case("%1 = [65539, 393225, 1769499]\n")]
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
#[case::error_first("u\n#WERT!\n0.5\n0.7\n", "", 2)]
#[case::too_wide("0.25\n########\n0.7\n", "", 2)]
#[case::remark_on_first("0.25 first\n0.5\n0.7\n0.1\n0.3\n", "", 1)]
#[case::other_label("x = 0.25\nu = 0.55\nu = 0.75\nu = 0.15\n", "", 1)]
#[case::short_in_csv("n,u\n1,0.25\n2,0.1\n3,0.9\n0.5\n5,0.7\n", "", 5)]
#[case::cut_short("u,v\n0.1,0.2\n0.3,0.4\n0.5", "u", 4)]
#[case::short_across("0.1 0.2 0.3\n0.9 0.5 0.6\n0.7 0.8\n0.2 0.1 0.4\n0.3 0.9 0.5\n", "", 3)]
#[case::space_in_one("16807\n282475249\n1622 650073\n984943658\n1144108930\n", "", 3)]
#[case::comma_in_one("n,u\n1,0.25\n2,0,5\n3,0.75\n", "u", 3)]
#[case::comma_in_each("n,u\n1,0,25\n2,0,5\n3,0,75\n", "u", 2)]
#[case::name_missing("u,v\n0.1,0.2,0.6\n0.3,0.4,0.5\n", "u", 2)]
#[case::summary("name,u\na,0.25\nb,0.5\nAverage,0.375\n", "", 4)]
#[case::summary_unnamed("n,u\n1,0.25\n2,0.5\n3,0.1\n,0.283\n", "", 5)]
#[case::heads_again("1 2 3 4\n807 249 173 658\n5 6 7 8\n930 272 544 878\n", "", 3)]
#[case::abbreviated("0    0.25\n1    0.50\n..    ...\n99   0.75\n", "", 3)]
#[case::abbreviated_at_line_end("x = [11 22 33 ...\n 44 55 66]\n", "", 1)]
#[case::r_omitted("[1] 0.25 0.50\n [ reached getOption(\"max.print\") -- omitted 9 entries ]\n", "", 2)]
#[case::tibble("# A tibble: 99 x 1\n  u\n<dbl>\n1 0.25\n2 0.5\n# \u{2139} 97 more rows\n", "", 6)]
#[case::repeats_left_out("0000000 7 7\n*\n0000100 1 2\n0000110\n", "", 2)]
#[case::matrix_in_blocks("Columns 1 through 2\n0.1 0.2\n0.4 0.5\nColumn 3\n0.3\n0.6\n", "", 4)]
#[case::quote_left_open("a,0.25\n\"b,0.5\nc,0.75\n", "", 2)]
#[case::last_of_one_row("0.25 0.5 NaN\n", "", 1)]
#[case::word_in_one_row("0.25, 0.5, 0.1 and 0.7\n", "", 1)]
#[case::r_through_a_spreadsheet("u,v,\n1,0.1,0.2\n2,0.3,0.4\n3,0.9,0.5\n", "u", 2)]
#[case::r_unquoted_ending_in_words("u,who\n1,0.1,a\n2,0.3,b\n3,0.9,c\n", "u", 2)]
fn nothing_is_dropped_in_silence(#[case] file: &str, #[case] name: &str, #[case] line: usize) {
    assert_eq!(read(file, &column(name)).unwrap_err().place().map(|place| place.line), Some(line));
}

#[rstest]
#[case("Results\n$16807\n$282475249\n", "`$16807` is not a number", Some(2))]
#[case("hello\nworld\n", "`hello` is not a number", Some(1))]
#[case("\n#1 0.25\n#2 0.5\n", "this is a comment", Some(2))]
#[case(" \n\n", "sample is empty", None)]
#[case("BZh91AY&SY\0\0", "packed with bzip2", None)]
fn with_no_values_the_first_thing_not_understood_is_named(
    #[case] file: &str,
    #[case] cause: &str,
    #[case] line: Option<usize>,
) {
    let error = read(file, &column("")).unwrap_err();
    assert!(error.cause().contains(cause), "{error}");
    assert_eq!(error.place().map(|place| place.line), line);
}

/// The options for each flag that a fix names, with its value.
fn offered(fix: &str) -> Vec<Options> {
    let words: Vec<&str> = fix.split(' ').collect();
    let options = |pair: &[&str]| {
        let (start, value) = (Options::default(), pair[1]);
        Some(match (pair[0], value.split_once('-')) {
            ("--column", _) => start.column(value),
            ("--lines", Some((first, ""))) => start.lines(first.parse::<usize>().unwrap()..),
            ("--lines", Some((first, last))) => start.lines(first.parse::<usize>().unwrap()..=last.parse().unwrap()),
            ("--thousands", _) => start.thousands(Thousands::from_str(value, false).unwrap()),
            ("--notation", _) => start.notation(Notation::from_str(value, false).unwrap()),
            _ => return None,
        })
    };
    words.windows(2).filter_map(options).collect()
}

/// Each reading is given by how it starts, and its length.
#[rstest]
#[case::spaces("16 807\n282 475 249\n", &[(16807.0, 2), (16.0, 5)])]
#[case::spaces_after_labels("1 16 807\n2 282 475 249\n3 1 622 650 073\n", &[(16807.0, 3), (16.0, 9)])]
#[case::spaced_decimals("0.13153 77881\n0.75560 53222\n", &[(0.1315377881, 2), (0.13153, 4)])]
#[case::commas("165,539\n393,225\n", &[(165_539.0, 2), (165.0, 4)])]
#[case::comma_and_no_space("75, 182,368, 90, 77, 81\n", &[(75.0, 5), (75.0, 6)])]
#[case::points("16.807\n282.475\n", &[(16807.0, 2), (16.807, 2)])]
#[case::two_series("u,v\n0.1,0.2\n0.3,0.4\n", &[(0.1, 2), (0.2, 2), (0.1, 4)])]
#[case::two_kinds("16807 0.25\n2824 0.5\n", &[(16807.0, 2), (0.25, 2)])]
#[case::numbered_rows("1 16807 2824\n2 1622 9849\n3 1144 4702\n", &[(16807.0, 3), (2824.0, 3), (16807.0, 6)])]
#[case::uneven_labels("1 807\n2 249\n5 73\n11 658\n13 930\n20 272\n24 544\n33 878\n", &[(807.0, 8), (1.0, 16)])]
#[case::pandas_zero("0\n0.131537788\n0.755605322\n0.458650131\n", &[(0.131537788, 3), (0.0, 4)])]
#[case::size_first("2 4\n31 41 59 26\n53 58 97 93\n23 84 62 64\n", &[(31.0, 12), (2.0, 14)])]
#[case::bare_sum("16807\n28247\n16226\n9849\n11441\n82570\n", &[(16807.0, 5), (16807.0, 6)])]
#[case::bare_mean("0.11111\n0.92222\n0.53333\n0.34444\n0.25555\n\n0.43333\n", &[(0.11111, 5), (0.11111, 6)])]
#[case::mean_and_more("0.11111\n0.92222\n0.53333\n0.34444\n0.25555\n\n0.43333\n0.3\n", &[(0.11111, 5), (0.11111, 7)])]
#[case::bare_count("16807\n28247\n16226\n9849\n11441\n5\n", &[(16807.0, 5), (16807.0, 6)])]
#[case::under_a_rule("31 41\n59 26\n53 58\n97 93\n23 84\n62 64\n33 83\n-----\n358 449\n", &[(31.0, 14), (31.0, 16)])]
#[case::row_totals("31 41 59 131\n26 53 58 137\n97 93 23 213\n84 62 4 150\n", &[(31.0, 12), (31.0, 16)])]
#[case::unit_of_one("u\n1\n0.131537788\n0.755605322\n0.458650131\n", &[(0.131537788, 3), (1.0, 4)])]
#[case::two_lists("u = [0.1, 0.2, 0.3]\nv = [0.4, 0.5]\n", &[(0.1, 3), (0.4, 2)])]
#[case::two_tables("u\n0.1\n0.2\n0.3\nv\n0.4\n0.5\n", &[(0.1, 3), (0.4, 2)])]
#[case::footer("u\n0.1\n0.2\nDone in\n3 s\n", &[(0.1, 2)])]
#[case::octal("011060471625\n346200632271\n061057545255\n021314326661\n367504515405\n151120274351\n", &[(1220703125.0, 6), (11060471625.0, 6)])]
fn each_flag_that_is_offered_gives_its_reading(#[case] file: &str, #[case] readings: &[(f64, usize)]) {
    let error = read(file, &Options::default()).unwrap_err();
    let follow = |options: &Options| read(file, options).map(|values| (values[0], values.len()));
    assert_eq!(
        offered(error.fix()).iter().map(follow).collect::<wordsize::Result<Vec<_>>>().as_deref(),
        Ok(readings),
        "{error}"
    );
}

#[test]
fn a_number_that_is_also_a_name_is_not_guessed() {
    let file = "0,1,2\n0.1,0.2,0.3\n0.6,0.5,0.4\n";
    let readings = offered(read(file, &column("1")).unwrap_err().fix());
    assert_eq!(Vec::from_iter(readings.iter().map(|options| read(file, options).unwrap())), [[0.1, 0.6], [0.2, 0.5]]);
}

#[test]
fn a_header_above_the_chosen_lines_still_names_the_columns() {
    let file = "v,u\n0.9,0.8\n0.1,0.25\n0.3,0.5\nmean,0.4\n";
    assert_eq!(read(file, &column("u").lines(3..5)), Ok(vec![0.25, 0.5]));
}

/// The columns of a small generator's outputs count, repeat and stand still, and are values for all that.
#[rstest]
fn a_poor_generators_rows_are_not_taken_for_labels(
    #[values("-m 16 -a 5 -c 3", "-m 100 -a 21 -c 7", "-m 64 -a 13", "-m 1000 -a 101 -c 1", "-m 10 -a 1 -c 1 --seed 3")]
    generator: &str,
    #[values(4, 5, 8, 10)] across: usize,
) {
    let values = outputs(&format!("lcg {generator}"), 120);
    let file: String = values
        .chunks(across)
        .map(|row| row.iter().map(|value| format!("{value:5}")).collect::<String>() + "\n")
        .collect();
    assert_eq!(read(file, &column("")), Ok(values.iter().map(|&value| value as f64).collect()));
}

/// A table of random values, with labels, a heading and a footer of any of the usual sorts.
fn table() -> impl Strategy<Value = (String, Vec<f64>)> {
    let labels: [fn(usize) -> String; 7] = [
        |row| row.to_string(),
        |row| (10 * row + 10).to_string(),
        |row| (row % 7 + 1).to_string(),
        |row| (row * row + 3 * row).to_string(),
        |row| (900 - 3 * row).to_string(),
        |row| format!("{:.1}", 5.0 + row as f64 / 2.0),
        |row| format!("\"run {row}\""),
    ];
    let parts = (
        (any::<u32>(), 12..70usize, 1..5usize, any::<bool>()),
        (option::of(select(labels.to_vec())), any::<bool>()),
        select(vec![" ", "   ", "\t", ",", ", ", ";"]),
        select(vec!["", "Random numbers from run 2\n\n", "# seed 12345\n", "seed = 1\ncount = 500\n"]),
        select(vec!["", "\n\n", "Total: 1\n", "# end\n"]),
    );
    parts.prop_map(|((seed, rows, across, are_integers), (label, is_last), separator, heading, footer)| {
        let written = |real: f64| if are_integers { ((real * 2e9) as u64).to_string() } else { format!("{real:.6}") };
        let cells: Vec<String> = modern(seed.into(), rows * across).into_iter().map(written).collect();
        let line = |(row, cells): (usize, &[String])| {
            let mut cells = cells.to_vec();
            label.into_iter().for_each(|label| cells.insert(if is_last { across } else { 0 }, label(row)));
            cells.join(separator) + "\n"
        };
        let body: String = cells.chunks(across).enumerate().map(line).collect();
        (format!("{heading}{body}{footer}"), cells.iter().map(|cell| cell.parse().unwrap()).collect())
    })
}

proptest! {
    #![proptest_config(seeded(600))]
    #[test]
    fn a_table_is_read_rightly_or_refused_with_a_flag_that_does((file, values) in table()) {
        let error = match read(&*file, &Options::default()) {
            Ok(found) => {
                prop_assert_eq!(found, values);
                return Ok(());
            }
            Err(error) => error,
        };
        // The footer may be the next thing to be spoken of.
        let without_footer = file.replace("Total: 1\n", "");
        let is_right = |options: &Options| read(&*without_footer, options).is_ok_and(|found| found == values);
        prop_assert!(offered(error.fix()).iter().any(is_right), "{}", error);
    }
}

/// Gives its bytes one at a time, so that every ending and character is cut in two.
struct Trickle(std::io::Cursor<String>);

impl std::io::Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let room = buffer.len().min(1);
        self.0.read(&mut buffer[..room])
    }
}

#[rstest]
fn a_long_file_has_its_lines_counted_however_it_arrives(#[values("\n", "\r\n", "\r")] ending: &str) {
    let file = format!("2.5e\u{2212}1{ending}").repeat(20_000) + "oops";
    let whole = read(&*file, &Options::default()).unwrap_err();
    let trickled = Sample::from_reader("sample", Trickle(std::io::Cursor::new(file)), &Options::default()).unwrap();
    assert_eq!(whole.place().map(|place| place.line), Some(20_001));
    assert_eq!(trickled.last(), Some(Err(whole)));
}
