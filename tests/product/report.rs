//! The report page: its findings, and what it draws.

use rstest::rstest;

use crate::support::{Desk, json};

fn page(generator: &str) -> String {
    Desk::new().text(&format!("report {generator} -n 20000 -o -"))
}

#[test]
fn it_opens_with_the_recurrence_the_history_and_a_verdict() {
    let page = page("randu");
    let opening = page.split("<h2").next().unwrap();
    let facts = [
        "u(n+1) = 65539\u{b7}u(n) mod 2^31",
        "System/360",
        "Period: 536870912 = 2^29, proved",
        "Lattice: poor",
        "lie on 15 planes",
        "failed on 20000 numbers: uniformity.",
    ];
    for fact in facts {
        assert!(opening.contains(fact), "{fact}\n{opening}");
    }
    assert_eq!(opening.matches("<li>").count(), 3);
}

#[rstest]
#[case("fibonacci --bits 35", "u(n) = u(n-1) + u(n-2)")]
#[case("--bits 16 --rule 'x ^= x << 7; x ^= x >> 9; x ^= x << 8'", "<dd>x ^= x &#60;&#60; 7;")]
#[case("mmix", "Tests: none of 21 failed")]
#[case("--bits 8 -a 17", "The maximum for this modulus with no increment is 64")]
fn the_opening_suits_the_generator(#[case] generator: &str, #[case] fact: &str) {
    let page = page(generator);
    assert!(page.split("<h2").next().unwrap().contains(fact), "{}", &page[..6000]);
}

#[test]
fn each_test_that_failed_has_a_picture_and_no_other_has() {
    let tested = Desk::new().json_exiting(1, "test fibonacci --bits 35 -n 20000");
    let failed = tested["findings"].as_array().unwrap();
    let page_of_failures = page("fibonacci --bits 35");
    let sections: Vec<_> = page_of_failures.split("<section class=failure>").skip(1).collect();
    assert!(failed.len() > 3 && sections.len() == failed.len());
    for (section, finding) in sections.iter().zip(failed) {
        assert!(section.starts_with(&format!("<h3>Failed: {}<", finding["test"].as_str().unwrap())));
        assert!(section.contains("<svg") || section.contains("href=#"));
    }
    assert!(json("test mmix -n 20000")["findings"].as_array().unwrap().is_empty());
    // Bits, pairs, and the still cube that stands in for the one that turns.
    assert_eq!(page("mmix").matches("<svg").count(), 3);
}

#[test]
fn a_zoomed_plot_says_so_beside_the_whole_square() {
    let desk = Desk::new();
    for picture in [desk.text("plot pairs minstd0 --zoom 1000"), desk.text("plot pairs minstd0 --zoom 1000 -o -")] {
        assert!(picture.contains("The whole square") && picture.contains("Zoomed in 1000 times"), "{picture}");
    }
    assert!(!desk.text("plot pairs --bits 8 -a 5").contains("Zoomed"));
}

#[rstest]
#[case("gap", ">length of the gap<")]
#[case("frequency", ">output, as a fraction from 0 to 1<")]
#[case("serial", ">place of the tuple<")]
#[case("maximum", ">extreme of the group, by the number of its cell<")]
fn an_axis_names_what_it_measures(#[case] test: &str, #[case] name: &str) {
    assert!(Desk::new().text(&format!("plot histogram minstd --test {test} -o -")).contains(name));
}
