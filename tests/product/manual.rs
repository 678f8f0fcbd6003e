//! The docs and the help, held to what the program does.

use crate::support::{Desk, text};

#[test]
fn the_docs_show_what_is_printed() {
    trycmd::TestCases::new().env("COLUMNS", "80").case("README.md").case("docs/*.md");
}

/// These write files, so they are run in a folder of their own.
#[test]
fn the_tutorials_last_commands_work() {
    let (desk, mut count) = (Desk::new(), 0);
    for words in include_str!("../../docs/tutorial.md").lines().filter_map(|line| line.strip_prefix("wordsize ")) {
        desk.text(words);
        count += 1;
    }
    assert!(count == 3 && desk.read("randu.html").contains("15 planes"));
}

#[test]
fn the_readmes_cards_are_those_of_the_listing() {
    let cards: Vec<_> = include_str!("../../README.md").lines().filter(|line| line.contains("RESD")).collect();
    assert!(cards.len() == 3 && include_str!("../data/routines/residue.fap").contains(&cards.join("\n")));
}

#[test]
fn every_command_has_examples_a_manual_page_and_completions() {
    let (desk, help) = (Desk::new(), text("--help"));
    let commands = help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let names: Vec<_> = commands
        .filter(|line| !line.starts_with("   "))
        .filter_map(|line| line.split_whitespace().next())
        .filter(|name| *name != "help")
        .collect();
    desk.text("man --folder .");
    assert!(names.len() >= 15);
    for name in names {
        assert!(text(&format!("{name} --help")).contains(&format!("Examples:\n  wordsize {name}")), "{name}");
        assert!(
            desk.read(&format!("wordsize-{name}.1")).contains(".SH NAME") && text("completions fish").contains(name)
        );
        assert!(include_str!("../../docs/commands.md").contains(&format!("`{name}")), "{name}");
    }
}
