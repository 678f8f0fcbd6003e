//! Tests as courses set them: the classical decision, counts in place of numbers, and the working.

use rstest::rstest;
use serde_json::{Value, json};
use wordsize::stats::{Evidence, Fractions, Judgement, Test, run};

use crate::support::{Desk, json, modern, printed, recipe, rows, saved};

fn first(results: &Value) -> &Value {
    &results["results"][0]
}

/// A printed answer is right to half a unit of its last place.
#[track_caller]
fn is_printed_as(found: &Value, printed: &str) {
    let places = printed.split_once('.').map_or(0, |(_, decimals)| decimals.len());
    assert_eq!(format!("{:.places$}", found.as_f64().unwrap()), printed);
}

fn evidence(test: &str, numbers: Fractions) -> Evidence {
    run(&Test::list(test).unwrap(), numbers).unwrap().outcomes.remove(0).evidence.unwrap()
}

fn lines(numbers: impl IntoIterator<Item = impl ToString>) -> String {
    numbers.into_iter().map(|number| number.to_string() + "\n").collect()
}

#[test]
fn counts_get_the_printed_answers() {
    let kept = json("test --observed 6,15,14,13,5,8,11,9,11,8 --alpha 0.05");
    for (key, printed) in [("statistic", "10.2"), ("df", "9"), ("p_value", "0.3345"), ("critical_value", "16.92")] {
        is_printed_as(&first(&kept)[key], printed);
    }
    let uneven = "test --observed 18,4,15,5,13,7,10,12,8,8";
    let rejected = Desk::new().json_exiting(1, &format!("{uneven} --alpha 5%"));
    is_printed_as(&first(&rejected)["p_value"], "0.0352");
    assert_eq!((&first(&rejected)["verdict"], &rejected["alpha"]), (&json!("fail"), &json!(0.05)));
    for lenient in ["", "--alpha 0.01", "--explain"] {
        assert_eq!(first(&json(&format!("{uneven} {lenient}")))["verdict"], "pass");
    }
}

#[rstest]
#[case("680,289,31 --expected 720,270,10")]
#[case("680 289 31 --expected 0.72 0.27 0.01")]
#[case("'[680, 289, 31]' --expected 72%,27%,1%")]
#[case("'680;289;31' --expected 72:27:1")]
#[case("680,289,31 --expected 18/25,27/100,1/100 --only frequency")]
#[case("680,289,31 --only digit-poker:places=3")]
fn expectations_may_be_stated_in_any_usual_way(#[case] words: &str) {
    let found = Desk::new().json_exiting(1, &format!("test --observed {words}"));
    is_printed_as(&first(&found)["statistic"], "47.659");
    assert_eq!(first(&found)["df"], 2);
}

/// By `scipy.stats.chisquare`, with `ddof` for the estimate.
#[test]
fn stated_cells_are_kept_as_they_are() {
    let sparse = json("test --observed 3,2,5,1");
    is_printed_as(&first(&sparse)["p_value"], "0.36443");
    assert!(first(&sparse)["notes"][0].as_str().unwrap().contains("fewer than 5 are expected in 4 cells"));
    let fitted = json("test --observed 16,18,16,14,12,12 --expected 16,16,16,16,16,8 --estimated 1");
    is_printed_as(&first(&fitted)["p_value"], "0.47788");
    let rounded = json("test --observed 20,15,15,18,12,20 --expected 16.67");
    assert!(first(&rounded)["notes"][0].as_str().unwrap().contains("add up to 100.02"));
}

#[rstest]
#[case("--observed 5", "one count")]
#[case("--observed 0,0", "every count is 0")]
#[case("--observed 3,-2", "negative")]
#[case("--observed 3,2.5", "not a whole number")]
#[case("--observed 3,,2", "nothing between")]
#[case("--observed 1,024,998", "might be between numbers")]
#[case("--observed 1,200 1,150", "might be between numbers")]
#[case("--observed 2^53,2^53", "more than 2^53")]
#[case("--observed 30,20,10 --expected 30,30", "3 observed counts and 2 expected")]
#[case("--observed 30,20,10 --expected 20,20,21", "add up to 61")]
#[case("--observed 30,20,10 --expected 0.5,0.3,0.1", "add up to 0.9")]
#[case("--observed 30,20,10 --expected 0,30,30", "cell 1 expects 0")]
#[case("--observed 30,20,10 --expected 1:-1:1", "cell 2 expects -1")]
#[case("--observed 30,20,10 --estimated 2", "no degree of freedom")]
#[case("--observed 30,20,10 --only ks", "needs the numbers themselves")]
#[case("--observed 30,20,10 --only digit-poker", "has 7 cells")]
#[case("--observed 30,20,10 --battery ibm", "one test")]
#[case("randu --observed 30,20,10", "in place of numbers")]
#[case("randu --alpha 5", "a level of 5")]
#[case("randu --alpha 0", "a level of 0")]
#[case("randu --alpha five", "not a number")]
#[case("randu --only gap --closed right", "none of these tests")]
#[case("randu --only frequency:closed=both", "choose from left, right")]
#[case("randu --only autocorrelation:lag=0:start=1", "0 apart")]
fn a_slip_is_refused(#[case] words: &str, #[case] cause: &str) {
    Desk::new().refuses(&format!("test {words}"), cause);
}

#[test]
fn files_get_the_printed_answers() {
    let poker = saved("poker1000.txt").json_exiting(1, "test --file poker1000.txt --only digit-poker");
    assert_eq!(first(&poker)["observed"], json!([680, 289, 31]));
    is_printed_as(&first(&poker)["statistic"], "47.659");

    let five = Desk::new().with("five", "0.44, 0.81, 0.14, 0.05, 0.93").json("test --file five --only ks --alpha 0.05");
    is_printed_as(&first(&five)["details"]["d_plus"], "0.260");
    is_printed_as(&first(&five)["details"]["d_minus"], "0.210");
    is_printed_as(&first(&five)["critical_value"], "0.563");

    for (side, printed) in [("left", "7.000"), ("right", "3.400")] {
        let cells =
            saved("chi100.txt").json(&format!("test --file chi100.txt --only frequency --cells 10 --closed {side}"));
        is_printed_as(&first(&cells)["statistic"], printed);
    }

    let spaced = saved("auto60.txt").json("test --file auto60.txt --only autocorrelation:lag=7:start=2");
    assert_eq!(first(&spaced)["details"]["m"], 7);
    is_printed_as(&first(&spaced)["details"]["rho"], "-0.0494625");
    is_printed_as(&first(&spaced)["statistic"], "-0.47966");

    let runs = saved("runs30.txt").json("test --file runs30.txt --only runs-mean");
    for (key, printed) in [("above", "15"), ("below", "15"), ("runs", "19"), ("mean", "16.0"), ("variance", "7.2414")] {
        is_printed_as(&first(&runs)["details"][key], printed);
    }
    is_printed_as(&first(&runs)["details"]["centre"], "78.9667");
    is_printed_as(&first(&runs)["statistic"], "1.1148");
}

#[test]
fn critical_values_are_scipys() {
    for row in rows(include_str!("../data/scipy_decisions.tsv")) {
        let numbers = Fractions::of_recipe(&recipe("mmix")).unwrap().take(row[0].parse().unwrap());
        let report = run(&Test::list(row[1]).unwrap(), numbers).unwrap().at_level(row[2].parse().unwrap()).unwrap();
        let decision = report.outcomes[0].decision.unwrap();
        let is_near =
            |found: f64, text: &str| text.parse().is_ok_and(|known: f64| (found - known).abs() <= 2e-4 * known.abs());
        assert!(is_near(decision.critical_value, row[3]), "{row:?}: {decision:?}");
        assert!(
            decision.lower_critical_value.map_or(row[4] == "-", |lower| is_near(lower, row[4])),
            "{row:?}: {decision:?}"
        );
    }
}

/// The decision, the critical values and the verdict all say the same, and a good source is rejected as often as the
/// level says.
#[test]
#[ignore = "slow"]
fn a_test_rejects_just_when_its_statistic_is_past_a_critical_value() {
    const ALPHA: f64 = 0.2;
    let tests =
        Test::list("frequency,correlation,autocorrelation,runs-up-down,runs-median,digit-poker,spacings,collisions");
    let (tests, mut rejections) = (tests.unwrap(), [0; 8]);
    for seed in 0..300 {
        let report = run(&tests, Fractions::of_reals(&modern(seed, 20_000))).unwrap().at_level(ALPHA).unwrap();
        for (outcome, rejections) in report.outcomes.iter().zip(&mut rejections) {
            let (decision, statistic) = (outcome.decision.unwrap(), outcome.evidence.as_ref().unwrap().statistic);
            let expected = match decision.lower_critical_value {
                _ if statistic > decision.critical_value => Judgement::Fail,
                Some(lower) if statistic < lower => Judgement::FailLow,
                _ => Judgement::Pass,
            };
            assert_eq!((report.judge(outcome), decision.rejects), (expected, expected != Judgement::Pass), "{outcome}");
            *rejections += usize::from(decision.rejects);
        }
    }
    // 60 are expected, with a deviation of 7, and somewhat fewer where the statistic is a count.
    assert!(rejections.iter().all(|count| (30..=85).contains(count)), "{rejections:?}");
}

#[test]
fn too_even_a_fit_is_no_classical_rejection() {
    let words = "test lcorn -n 65536 --only frequency,ks";
    assert_eq!(Desk::new().json_exiting(1, words)["failures"], 2);
    assert_eq!(json(&format!("{words} --alpha 0.05"))["failures"], 0);
}

#[rstest]
fn both_sides_of_ks_are_those_of_the_sorted_sample(#[values(1, 2, 30, 5000, 200_000)] count: usize) {
    for seed in 0..6 {
        let mut reals = modern(seed, count);
        let found = Vec::from_iter(evidence("ks", Fractions::of_reals(&reals)).details());
        reals.sort_by(f64::total_cmp);
        let widest =
            |gap: &dyn Fn(f64, f64) -> f64| (0..).zip(&reals).map(|(i, &u)| gap(f64::from(i), u)).fold(0.0, f64::max);
        let n = count as f64;
        let [plus, minus] = [widest(&|i, u| (i + 1.0) / n - u), widest(&|i, u| u - i / n)];
        assert_eq!([found[0].0, found[1].0], ["d_plus", "d_minus"]);
        assert!((found[0].1 - plus).abs() < 1e-14 && (found[1].1 - minus).abs() < 1e-14, "{found:?}");
    }
}

/// A whole cycle has every value once, so its counts are just those that are expected, whichever way the cells close.
#[rstest]
fn a_closed_cell_expects_what_it_holds(
    #[values(60, 100, 128, 1000)] modulus: u64,
    #[values(2, 7, 10)] cells: u64,
    #[values("left", "right")] side: &str,
) {
    let every_value = Fractions::of_recipe(&recipe(&format!("-m {modulus} -a 1 -c 1"))).unwrap().take(10 * modulus);
    let found = evidence(&format!("frequency:cells={cells}:closed={side}"), every_value);
    let mut counts = vec![0.0; cells as usize];
    for value in 0..modulus {
        let scaled = if side == "left" { value * cells } else { (value * cells).saturating_sub(1) };
        counts[(scaled / modulus) as usize] += 10.0;
    }
    assert_eq!(found.observed, counts);
    assert!(found.statistic < 1e-20, "{found:?}");
}

#[test]
fn coarse_numbers_can_be_taken_as_a_textbook_would() {
    let desk =
        Desk::new().with("two", lines(modern(5, 2000).iter().map(|u| format!("{:.2}", (u * 100.0).floor() / 100.0))));
    let words = "test --file two --only frequency:cells=8,ks,digit-poker --alpha 0.001";
    let (allowing, plain) = (desk.json(words), desk.json(&format!("{words} --continuous")));
    is_printed_as(&first(&allowing)["expected"][0], "260.000");
    assert_eq!(allowing["results"][1]["verdict"], "not-run");
    assert!(desk.text(words).contains("note: frequency:cells=8, ks: textbooks make no allowance"));
    assert_eq!((&first(&plain)["expected"], &plain["results"][1]["verdict"]), (&json!(vec![250.0; 8]), &json!("pass")));
    assert_eq!(plain["results"][2]["observed"], allowing["results"][2]["observed"]);
    assert_eq!(
        plain["notes"],
        json!(["no allowance is made for only 100 possible values, which can by itself fail a test"])
    );
}

#[rstest]
#[case("poker", "name digit-poker", "digit-poker")]
#[case("autocorrelation", "add :start=i", "autocorrelation:start=1")]
#[case("runs-above-below", "add :sides=counted", "runs-above-below:sides=counted")]
fn a_test_points_to_its_textbook_namesake(#[case] test: &str, #[case] advice: &str, #[case] namesake: &str) {
    let said = |test: &str| printed(&format!("test mmix -n 1000 --only {test} --alpha 1e-6"));
    assert!(said(test).contains(advice) && !said(namesake).contains(advice));
}

#[test]
fn sparse_cells_can_be_kept_apart() {
    let (desk, words) = (saved("chi100.txt"), "test --file chi100.txt -n 20 --only frequency --cells 5 --alpha 0.01");
    assert!(desk.text(words).contains("--no-merge keeps them apart"));
    let (merged, kept) = (desk.json(words), desk.json(&format!("{words} --no-merge")));
    assert_eq!((&first(&merged)["observed"], &first(&kept)["observed"]), (&json!([5, 15]), &json!([1, 4, 2, 7, 6])));
    assert!(first(&kept)["notes"][0].as_str().unwrap().contains("fewer than 5 are expected in 5 cells"));
}

/// Four of a die's ten cells can hold nothing, and are merged whatever is asked.
#[test]
fn keeping_cells_apart_is_not_advised_where_it_would_change_nothing() {
    let words = "test mmix --below 6 -n 6000 --only frequency:cells=10 --alpha 1e-6";
    assert_eq!(first(&json(words))["df"], first(&json(&format!("{words} --no-merge")))["df"]);
    assert!(!printed(words).contains("--no-merge"));
}

#[test]
fn a_working_states_its_centre_truly() {
    let desk = Desk::new().with("tiny", "1e-15\n5e-15\n2e-15\n4e-15\n").with("words", "1\n5\n2\n4\n");
    assert!(desk.text("test --file tiny --only runs-mean --explain").contains("the sample's mean = 3.000e-15"));
    assert!(desk.text("test --file words --bits 3 --only runs-mean --explain").contains("from 0 to 1 = 0.375"));
}

#[rstest]
#[case::negative(-1000.0, 7.0)]
#[case::huge(0.0, 1e300)]
#[case::tiny(0.0, 1e-300)]
#[case::far_from_zero(1e6, 1.0)]
fn numbers_of_any_scale_test_as_their_fractions_do(#[case] shift: f64, #[case] stretch: f64) {
    let reals = modern(9, 3000);
    let desk = Desk::new()
        .with("u", lines(&reals))
        .with("x", lines(reals.iter().map(|u| format!("{:e}", shift + stretch * u))));
    let names = Vec::from_iter(Test::all_of_any_scale().iter().map(Test::name)).join(",");
    let statistics = |words: String| {
        let found = desk.json(&format!("test {words} --skip 3 --every 2 -n 1000"));
        Vec::from_iter(found["results"].as_array().unwrap().iter().map(|result| result["statistic"].as_f64().unwrap()))
    };
    // A test that needs the range keeps the first file from being taken as of any scale.
    let (fractions, scaled) =
        (statistics(format!("--file u --only {names},gap")), statistics("--file x --any-scale".into()));
    assert_eq!(scaled.len(), 6);
    assert!(fractions.iter().zip(&scaled).all(|(one, other)| (one - other).abs() < 1e-8), "{fractions:?} {scaled:?}");
}

/// The mean and the median are both 0.3, which no double holds.
#[rstest]
fn a_number_on_the_centre_goes_where_it_is_told(
    #[values("runs-mean", "runs-median")] test: &str,
    #[values("", ",ks")] beside: &str,
    #[values(("drop", [3, 3, 4]), ("above", [5, 3, 6]), ("below", [3, 5, 6]))] ties: (&str, [u32; 3]),
) {
    let desk = Desk::new().with("tenths", "0.1 0.3 0.2 0.5 0.3 0.4 0.1 0.5".replace(' ', "\n"));
    let found = desk.json(&format!("test --file tenths --only {test}:ties={}{beside}", ties.0));
    assert_eq!(json!(["above", "below", "runs"].map(|key| &first(&found)["details"][key])), json!(ties.1));
    assert!(first(&found)["notes"][0].as_str().unwrap().contains("2 in all"));
}

#[test]
fn a_scale_is_never_guessed() {
    let desk = saved("runs30.txt").with("same", "7\n7\n7\n7\n").with("vast", "1e-20\n2e-20\n3e-20\n1e20\n");
    desk.refuses("test --file runs30.txt --only runs-up-down", "--any-scale");
    desk.refuses("test --file runs30.txt --any-scale --only frequency", "needs numbers of a known range");
    desk.refuses("test --file runs30.txt --any-scale --bits 8", "takes no --bits");
    for accounts in ["5\n(8)\n3\n9\n", "day,gain\n1,(8)\n2,5\n3,(2.5)\n4,7\n"] {
        Desk::new()
            .with("accounts", accounts)
            .refuses("test --file accounts --only runs-mean", "would make them negative");
    }
    desk.refuses("test --file same --only runs-mean", "on each side of the mean");
    desk.refuses("test --file vast --only runs-median", "cannot be told apart");
    let tied = Desk::new().with("tied", "10\n12\n11\n11\n10\n12\n".repeat(1000));
    let found = tied.json_exiting(1, "test --file tied --only runs-up-down,runs-mean");
    assert!(first(&found)["notes"][0].as_str().unwrap().starts_with("left out: with 33.3% of all pairs tied"));
}

/// Every test has a working, and its table comes to its statistic.
#[rstest]
fn a_working_adds_up(#[values(150, 40_000)] count: u64) {
    let listed = json("list tests");
    let names = Vec::from_iter(listed["tests"].as_array().unwrap().iter().map(|test| test["name"].as_str().unwrap()));
    let found = json(&format!("test mmix -n {count} --only {} --explain", names.join(",")));
    let run =
        Vec::from_iter(found["results"].as_array().unwrap().iter().filter(|result| result["verdict"] != "not-run"));
    let workings = found["working"].as_array().unwrap();
    assert!(workings.len() == run.len() && run.len() >= if count > 150 { names.len() } else { 18 });
    for (working, result) in workings.iter().zip(run) {
        let two_sided = working["critical_value"].as_str().unwrap().contains("each tail");
        let [upper, lower] = ["p_value", "lower_tail"].map(|key| result[key].as_f64().unwrap());
        let rejects = if two_sided { upper.min(lower) < 0.025 } else { upper < 0.05 };
        assert_eq!(working["conclusion"].as_str().unwrap().contains("so reject H0"), rejects, "{working}");
        let table = working["table"].as_array().unwrap();
        if table.first().is_some_and(|header| header[4] == "(O - E)^2/E") && table.iter().all(|row| row[0] != "...") {
            let number = |row: &Value, column: usize| row[column].as_str().unwrap().parse::<f64>().unwrap();
            let terms =
                table[1..table.len() - 1].iter().map(|row| (number(row, 1) - number(row, 2)).powi(2) / number(row, 2));
            let statistic = result["statistic"].as_f64().unwrap();
            assert!((terms.sum::<f64>() - statistic).abs() < 0.01, "{working}");
        }
    }
}

/// The numbers are all alike, so one cell holds everything, and its name must be true of them.
#[rstest]
#[case("frequency:cells=10", &[0.35], "[0.3, 0.4)")]
#[case("frequency:cells=4:closed=right", &[0.5], "(0.25, 0.5]")]
#[case("frequency:cells=3", &[1.0], "[2/3, 1]")]
#[case("frequency:cells=4000", &[0.3001], "[0.3, 0.30025)")]
#[case("frequency:cells=100000", &[0.3001], "[0.3, 0.30025)")]
#[case("low-tail", &[0.0125], "[0.012, 0.013)")]
#[case("high-tail", &[0.9875], "[0.987, 0.988)")]
#[case("high-tail", &[0.5], "[0, 0.9)")]
#[case("uniformity:cells=4", &[0.1, 0.9, 0.6], "(1, 4, 3)")]
#[case("permutation", &[0.3, 0.9, 0.1, 0.6], "(2, 4, 1, 3)")]
#[case("digits:places=1", &[0.75], "7")]
#[case("digit-poker:places=5", &[0.272725], "full house")]
#[case("digit-poker:places=4", &[0.12215], "two pairs")]
#[case("poker", &[0.15, 0.25, 0.15, 0.35, 0.15], "3")]
#[case("gap", &[0.5, 0.5, 0.05], "2")]
#[case("gap:longest=2", &[0.5, 0.5, 0.5, 0.05], "2 or more")]
#[case("coupon:cells=2", &[0.1, 0.1, 0.9], "3")]
#[case("above-below-lengths", &[0.1, 0.1, 0.9, 0.9], "2")]
#[case("up-down-lengths", &[0.1, 0.2, 0.3, 0.4, 0.3, 0.2], "3")]
#[case("rank:size=8:bits=8", &[0.7], "5 or less")]
#[case("linear-complexity:size=64", &[0.7], "30 or less")]
fn a_cell_is_named_for_what_it_holds(#[case] test: &str, #[case] pattern: &[f64], #[case] name: &str) {
    let reals = Vec::from_iter(pattern.iter().copied().cycle().take(20_000));
    let found = evidence(test, Fractions::of_reals(&reals).continuous());
    let fullest = (0..found.observed.len()).max_by_key(|&cell| found.observed[cell] as u64).unwrap();
    assert_eq!(found.cell_name(fullest), name);
}
