//! Worked steps, pictures and the report page.

use rstest::rstest;

use crate::support::{Desk, outputs, printed, text};

#[rstest]
#[case("calc '1 / 0' --bits 8", "divide check")]
#[case("calc '300 + 1' --bits 8", "does not fit")]
#[case("calc 'inverse(4, 10)'", "shares the factor 2")]
#[case("calc 'crt(1, 4, 2, 6)'", "no number is both")]
#[case("calc 1 --digits 4 --sign twos-complement", "unknown sign")]
#[case("generate uni --explain", "no working")]
#[case("plot triples randu", "needs a file")]
#[case("plot bits randu -o a.gif", "cannot tell the format")]
#[case("plot cycles randu -o a.svg", "room for 10000 states")]
#[case("report randu -o missing/a.html", "cannot write")]
#[case("panel", "needs a terminal")]
fn mistakes_are_refused(#[case] words: &str, #[case] cause: &str) {
    Desk::new().refuses(words, cause);
}

#[rstest]
#[case("--bits 4 -a 5 --seed 9", "(0101) (1101) = 0100 0001; keep the low half: u2 = 0001")]
#[case("-m 31 -a 3 --seed 9", "(03) (27) = 2 \u{b7} 31 + 19; keep the remainder: u2 = 19")]
#[case("middle-square --digits 4 --seed 8065 --skip 1", "(0442) (0442) = 0019 5364; keep the middle: u1 = 1953")]
#[case("fibonacci --digits 2 --seed 34,55", "55 + 89 = 1 44; drop the carry: u2 = 44")]
fn a_step_is_explained(#[case] generator: &str, #[case] line: &str) {
    let lines = text(&format!("generate {generator} -n 2 --explain"));
    assert!(lines.lines().any(|found| found == line), "{lines}");
}

/// The dots of an SVG.
fn dots(svg: &str) -> Vec<[f64; 2]> {
    let dot =
        |part: &str| part.split_once("h.01")?.0.split_once(' ').map(|(x, y)| [x, y].map(|text| text.parse().unwrap()));
    svg.split('M').filter_map(dot).collect()
}

fn plot(words: &str, name: &str) -> Vec<u8> {
    let desk = Desk::new();
    desk.text(&format!("plot {words} -o {name}"));
    std::fs::read(desk.path(name)).unwrap()
}

fn svg(words: &str) -> String {
    String::from_utf8(plot(words, "p.svg")).unwrap()
}

#[test]
fn randus_planes_are_fifteen_upright_lines() {
    let across: std::collections::BTreeSet<_> =
        dots(&svg("triples randu")).iter().map(|[x, _]| (x * 10.0) as i64).collect();
    assert_eq!(Vec::from_iter(across).chunk_by(|a, b| b - a < 5).count(), 15);
}

#[test]
fn the_zoomed_lattice_is_the_corner_of_the_walked_one() {
    let walked = outputs("-m 2^16 -a 25173 -c 13849", 65537);
    let inside = walked.windows(2).filter(|pair| pair.iter().all(|&u| u as f64 * 8.3 < 65536.0));
    let mut walked: Vec<_> = inside.map(|pair| [pair[0], pair[1]]).collect();
    let drawn = dots(&svg("pairs -m 2^16 -a 25173 -c 13849 --zoom 8.3"));
    walked.sort_unstable();
    // The corner is drawn to the right of the whole square.
    let (left, side) = (480.0, 290.0);
    let in_corner = drawn.iter().filter(|[x, _]| *x > left - 1.0);
    let mut across: Vec<_> = in_corner.map(|[x, _]| (x - left) / side * 65536.0 / 8.3).collect();
    across.sort_by(f64::total_cmp);
    assert_eq!(across.len(), walked.len());
    // A place is written to a tenth of a pixel.
    let rounding = 0.0501 / side * 65536.0 / 8.3;
    assert!(across.iter().zip(walked).all(|(x, [u, _])| (x - u as f64).abs() < rounding));
}

#[rstest]
#[case("bits --bits 4096 -a 3 -n 1e9")]
#[case("pairs uni -n 1e9")]
#[case("pairs --bits 128 -a 3 -c 1")]
#[case("triples uni -n 1e9")]
#[case("cycles middle-square --digits 4 --seed 1")]
#[case("cycles -m 10000 -a 1")]
#[case("histogram uni --cells 1e5 -n 1e6")]
fn pictures_stay_small(#[case] words: &str) {
    assert!((2000..1_000_000).contains(&svg(words).len()));
}

#[test]
fn pictures_show_periods_and_states() {
    assert!(plot("histogram randu -n 500", "p.PNG").starts_with(b"\x89PNG"));
    assert!(
        printed("plot bits --digits 4 -a 109 --seed 2357 -n 4").ends_with("3 6335 500 2 9534 50 1 1157 10 0 3737 2")
    );
    let graph = svg("cycles -m 24 -a 2");
    assert!(dots(&graph).len() == 24 && graph.contains("1 of length 2, 1 of length 1; 21 on tails"));
}

#[rstest]
fn a_users_text_stays_text(#[values("report", "plot bits")] command: &str) {
    let machine = text("list --show ibm650").replace("IBM 650", "<script>a&b\\u0007</script>");
    let desk = Desk::new().with("<b>&.toml", machine);
    desk.text(&format!("{command} --machine '<b>&.toml' -a 100011 -n 500 -o out.svg"));
    let page = desk.read("out.svg");
    assert!(
        !page.contains("<b>")
            && !page.contains("<script>a")
            && !page.contains('\u{7}')
            && page.contains("&#60;b&#62;&#38;.toml")
    );
}
