//! The students' page, against the command line.

use num_bigint::BigInt;
use serde_json::{Value, json};

use crate::chromium::{Tab, wordsize};

fn open(width: u32) -> Tab {
    Tab::open(&wordsize("lab -o -"), width)
}

fn answer(words: &str) -> Value {
    serde_json::from_str(&wordsize(&format!("{words} --json"))).unwrap()
}

fn modulus(tab: &mut Tab) -> BigInt {
    tab.value("String(generator.m)").as_str().unwrap().parse().unwrap()
}

/// Some columns of a table, less its heading.
fn table(tab: &mut Tab, id: &str, columns: usize) -> Vec<Vec<String>> {
    let script = format!(
        "[...document.getElementById('{id}').rows].slice(1).map(row => [...row.cells].slice(0, {columns}).map(cell => \
         cell.textContent))"
    );
    serde_json::from_value(tab.value(&script)).unwrap()
}

/// Holds all that the page shows against the command line, for the generator that its own command names.
fn assert_agrees(tab: &mut Tab) {
    let command = tab.text("#command");
    let generator = command.strip_prefix("wordsize period ").unwrap().strip_suffix(" --explain").unwrap();
    let (found, said) = (answer(&format!("period {generator}")), tab.text("#period"));
    let field = |key: &str| found[key].as_str().unwrap();

    let outputs = wordsize(&format!("generate {generator} -n 12"));
    assert_eq!(tab.text("#outputs"), Vec::from_iter(outputs.lines()).join(", "), "{generator}");
    assert!(tab.text("#working").ends_with(outputs.lines().next().unwrap()), "{generator}");

    let is_walked = !said.contains("too wide to walk");
    let conditions = tab.text("#conditions");
    let all_hold = !conditions.is_empty() && !conditions.contains("Fails");
    assert_eq!(
        said.starts_with(&format!("The period is {},", field("period"))),
        is_walked || all_hold,
        "{generator}: {said}"
    );
    assert_eq!(
        said.contains("by the theorem") || said.contains("theorem says the same"),
        all_hold,
        "{generator}: {said}"
    );
    if tab.text("#theorem").contains("Hull") {
        assert_eq!(all_hold, found["reason"].to_string().contains("conditions hold"), "{generator}");
    }
    for row in table(tab, "planes", 2).iter().filter(|row| row[1] != "?") {
        assert_eq!(found["position_periods"][row[0].parse::<usize>().unwrap()], row[1], "{generator}");
    }
    if is_walked {
        assert_eq!(said.contains(&format!("It takes {} step", field("tail"))), field("tail") != "0", "{generator}");
        let census = answer(&format!("cycles {generator}"));
        let classes = census["cycles"].as_array().unwrap().iter().map(|class| json!([class["length"], class["count"]]));
        assert_eq!(json!(table(tab, "cycles", 2)), Value::from_iter(classes), "{generator}");
        let on_tails = census["transient_states"].as_str().unwrap();
        assert_eq!(tab.text("#cycles-note").contains(&format!(" {on_tails} never")), on_tails != "0", "{generator}");
    }
    assert_planes_hold(tab, &outputs);
}

/// The combination that the page names must leave one remainder for all triples.
fn assert_planes_hold(tab: &mut Tab, outputs: &str) {
    if !tab.text("#planes-found").contains("edge on") {
        return;
    }
    let normal: [i64; 3] = serde_json::from_value(tab.value("facing")).unwrap();
    let modulus = modulus(tab);
    let outputs: Vec<BigInt> = outputs.lines().map(|line| line.parse().unwrap()).collect();
    let sums: Vec<BigInt> =
        outputs.windows(3).map(|triple| triple.iter().zip(normal).map(|(u, h)| u * h).sum()).collect();
    assert!(sums.iter().all(|sum| (sum - &sums[0]) % &modulus == BigInt::ZERO), "{normal:?}");
}

#[test]
#[ignore = "needs chromium"]
fn it_agrees_with_the_command_line_on_many_generators() {
    let mut tab = open(900);
    let mut state = 1959u128;
    let mut below = |bound: u128| {
        state = state.wrapping_mul(0x2360_ED05_1FC6_5DA4_4385_DF64_9FCC_F645).wrapping_add(1);
        (state >> 40) % bound
    };
    let bits = [1, 2, 3, 4, 5, 8, 12, 16, 20, 21, 35, 64].map(|bits| (format!("bits={bits}"), 1 << bits));
    let digits = [1, 2, 3, 4, 6, 7, 10].map(|digits| (format!("digits={digits}"), 10u128.pow(digits)));
    let moduli =
        [2, 7, 24, 31, 81, 100, 360, 65_537, 1_000_003, (1 << 31) - 1, (1 << 61) - 1].map(|m| (format!("m={m}"), m));
    for (word, m) in bits.into_iter().chain(digits).chain(moduli) {
        for round in 0..6 {
            // Odd constants meet the theorems' conditions more often.
            let [a, c, seed] = [0; 3].map(|_| if round < 4 { (below(m) | 1) % m } else { below(m) });
            let fragment = format!("#{word}&a={a}&c={}&seed={seed}", c * (round % 2));
            tab.visit(&fragment);
            assert!(tab.text("#command").contains(&format!(" -a {a} ")), "{fragment}");
            assert_agrees(&mut tab);
        }
    }
    assert!(tab.is_sound());
}

#[test]
#[ignore = "needs chromium"]
fn every_preset_is_the_command_lines_and_fits_a_phone() {
    let mut tab = open(360);
    let labels: Vec<String> = serde_json::from_value(tab.value("presets.map(preset => preset.label)")).unwrap();
    assert!(labels.len() > 15);
    tab.press("Tab");
    for (index, label) in labels.iter().enumerate() {
        assert_agrees(&mut tab);
        // The first two are the manual's examples.
        if index >= 2 {
            let outputs = wordsize(&format!("generate {} -n 12 --format decimal", label.split(' ').next().unwrap()));
            // Some presets print their word with a sign.
            let modulus = modulus(&mut tab);
            let words =
                outputs.lines().map(|line| ((line.parse::<BigInt>().unwrap() + &modulus) % &modulus).to_string());
            assert_eq!(tab.text("#outputs"), Vec::from_iter(words).join(", "), "{label}");
        }
        assert!(tab.is_sound(), "{label}");
        tab.press("ArrowDown");
    }
}

#[test]
#[ignore = "needs chromium"]
fn the_keyboard_works_it_and_the_address_keeps_the_choice() {
    let mut tab = open(360);
    assert_eq!(tab.text("#outputs"), "13, 1, 5, 9, 13, 1, 5, 9, 13, 1, 5, 9");
    // Past the presets to the kind of word. Each field that is tabbed to has its text selected.
    for key in ["Tab", "Tab", "ArrowDown"] {
        tab.press(key);
    }
    for text in ["4", "10^2+9", "0", "2357"] {
        tab.press("Tab");
        tab.type_in(text);
    }
    for key in ["Enter", "Tab", "Tab", "Enter"] {
        tab.press(key);
    }
    assert!(tab.text("#period").starts_with("The period is 500,"));
    assert!(tab.text("#step") == "Step 2" && tab.text("#working").ends_with("0075 3517\nKeep the low half: 3517"));

    let cube = tab.value("document.getElementById('triples').toDataURL()");
    for key in ["Tab", "Tab", "Tab", "ArrowRight"] {
        tab.press(key);
    }
    assert_ne!(tab.value("document.getElementById('triples').toDataURL()"), cube);

    let (address, summary) = (tab.value("location.hash"), tab.text("#summary"));
    tab.visit(address.as_str().unwrap());
    assert_eq!(tab.text("#summary"), summary);
    assert!(tab.is_sound());
}

#[test]
#[ignore = "needs chromium"]
fn a_bad_choice_is_explained_and_stays_text() {
    let mut tab = open(360);
    let cases = [
        ("#bits=4&a=0101", "for binary, write 0b0101"),
        ("#bits=0&a=1", "from 1 to 128"),
        ("#bits=8", "write a whole number"),
        ("#digits=4&a=9^9^9^9", "far too large"),
        ("#m=7&a=3&seed=1-2", "0 or more"),
        ("#bits=8&a=<img src=x onerror=window.ran=1>", "write a whole number"),
    ];
    for (fragment, fix) in cases {
        tab.visit(fragment);
        assert!(tab.text("#error").contains(fix), "{fragment}: {}", tab.text("#error"));
        assert_eq!(tab.value("document.getElementById('results').hidden && !('ran' in window)"), true);
    }
    tab.visit("#m=10^8+1&a=23");
    assert!(tab.text("#rule").ends_with("mod 100000001.") && tab.is_sound());
}
