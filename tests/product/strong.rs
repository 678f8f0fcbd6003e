//! The tests for lattices and linearity, and the battery that sizes them.

use rayon::prelude::*;
use rstest::rstest;
use wordsize::stats::{Fractions, Judgement, Report, Test, run, run_strong};

use crate::support::{Desk, json, modern, recipe};

/// SplitMix64's mixing of `x`.
const MIXED: &str = "z = (x ^ x >> 30) * 0xBF58476D1CE4E5B9; z = (z ^ z >> 27) * 0x94D049BB133111EB; out = z ^ z >> 31";

fn numbers(generator: &str, count: u64) -> Fractions<'static> {
    Fractions::of_recipe(&recipe(generator)).unwrap().take(count)
}

fn failed(report: &Report) -> Vec<&'static str> {
    let failures = report.outcomes.iter().filter(|outcome| report.finding(outcome).is_some());
    failures.map(|outcome| outcome.test.name()).collect()
}

/// On 5 million pairs of 30 bits, as in TestU01's SmallCrush. NumPy makes the same counts, where chance gives 27.
#[rstest]
#[case("minstd0", 4_987_281.0)]
#[case("drand48", 73_141.0)]
#[ignore = "slow"]
fn repeated_spacings_are_the_known_ones(#[case] generator: &str, #[case] repeats: f64) {
    let report = run(&Test::list("spacings:bits=30").unwrap(), numbers(generator, 10_000_000)).unwrap();
    let evidence = report.outcomes[0].evidence.as_ref().unwrap();
    assert_eq!((evidence.statistic, evidence.expected[0].round()), (repeats, 27.0));
}

#[rstest]
#[case("spacings:dim=2..8", "minstd0")]
#[case("spacings:dim=4..6", "msvc-rand")]
#[case("spacings:dim=3", "--digits 10 -a 3141592621 -c 1")]
#[case("collisions:dim=2..4", "-m 2^24-3 -a 6423135")]
#[case("rank,rank:size=32,linear-complexity", "xorshift32")]
#[case("rank:size=256,linear-complexity:size=300:place=1..2", "xorshift128")]
#[case("linear-complexity:size=2000", "tausworthe --lags 270,607 --bits 32")]
#[case("collisions:dim=3", "randu")]
#[ignore = "slow"]
fn each_catches_its_prey_and_spares_a_good_source(#[case] tests: &str, #[case] generator: &str) {
    let tests = Test::list(tests).unwrap();
    let [bad, good] = [generator, "mmix"].map(|generator| run(&tests, numbers(generator, 400_000)).unwrap());
    assert_eq!((bad.failures(), good.failures(), good.tests_run()), (tests.len(), 0, tests.len()), "{bad}\n{good}");
}

/// A count's p-value is spread over its own step, after which all of them must pass for uniform.
#[rstest]
#[case::fine(
    "",
    "spacings:dim=2..4,spacings:dim=9,collisions:dim=1..3,rank:size=8,rank:size=33,linear-complexity:size=64..65"
)]
#[case::coursework("", "digit-poker,digit-poker:radix=4,runs-mean,runs-median,autocorrelation:lag=3:start=2")]
#[case::bytes("--window 56..63", "spacings:dim=5,collisions:dim=3,rank:size=16,linear-complexity:size=64:place=8")]
#[case::digits("--below 1000", "spacings:dim=4,collisions,rank:size=16,digit-poker,runs-median,serial:closed=right")]
#[case::dice("--below 6", "spacings:dim=12,collisions:dim=8,rank:size=8,linear-complexity:size=64,runs-mean")]
#[case::three_faces("--below 3", "spacings:dim=20,collisions:dim=12,rank:size=24,linear-complexity:size=64")]
#[ignore = "slow"]
fn p_values_are_uniform(#[case] outputs: &str, #[case] tests: &str) {
    const SAMPLES: usize = 300;
    let (tests, within_a_step) = (Test::list(tests).unwrap(), modern(0, SAMPLES));
    let report = |seed: usize| {
        let generator = format!("--bits 64 --rule 'x += 0x9E3779B97F4A7C15; {MIXED}' --seed {seed}*2^40 {outputs}");
        run(&tests, numbers(&generator, 24_000)).unwrap()
    };
    let reports: Vec<Report> = (0..SAMPLES).into_par_iter().map(report).collect();
    for (index, test) in tests.iter().enumerate() {
        let area = |(report, share): (&Report, &f64)| {
            let evidence = report.outcomes[index].evidence.as_ref().unwrap_or_else(|| panic!("{report}"));
            share * evidence.p_value + (1.0 - share) * (1.0 - evidence.lower_tail)
        };
        let areas = Vec::from_iter(reports.iter().zip(&within_a_step).map(area));
        let fit = run(&Test::list("ks").unwrap(), Fractions::of_reals(&areas)).unwrap();
        assert!(fit.outcomes[0].evidence.as_ref().unwrap().p_value > 0.0005, "{test}: {fit}");
        assert!(areas.iter().filter(|area| !(0.005..0.995).contains(*area)).count() <= 10, "{test}");
    }
}

#[rstest]
#[case("spacings:bits=20", "msvc-rand", "only 32768 possible values")]
#[case("spacings", "mmix --below 6", "too few for this test")]
#[case("collisions:cells=1000", "mmix --below 1500", "only 1500 possible values")]
#[case("rank:bits=16", "msvc-rand", "only 32768 possible values")]
#[case("linear-complexity:place=16", "msvc-rand", "only 32768 possible values")]
fn bits_that_the_numbers_lack_are_not_tested(#[case] test: &str, #[case] generator: &str, #[case] why: &str) {
    let report = run(&Test::list(test).unwrap(), numbers(generator, 100_000)).unwrap();
    assert_eq!(report.judge(&report.outcomes[0]), Judgement::NotRun);
    assert!(report.outcomes[0].notes[0].contains(why), "{report}");
}

#[rstest]
#[case("minstd0", "spacings")]
#[case("minstd", "spacings")]
#[case("drand48", "spacings")]
#[case("randu", "uniformity")]
#[case("fibonacci --bits 35", "permutation")]
#[case("xorshift32", "linear-complexity")]
#[ignore = "slow"]
fn the_battery_rejects_what_it_should_on_a_tenth_of_its_sample(#[case] generator: &str, #[case] test: &str) {
    let report = run_strong(numbers(generator, 1_600_000)).unwrap();
    assert!(failed(&report).contains(&test), "{report}");
}

#[test]
#[ignore = "slow"]
fn the_whole_battery_passes_mmix_within_its_memory() {
    // Each thread's allocator reserves more address space than it ever uses.
    let output =
        Desk::new().shell("ulimit -v 480000; MALLOC_ARENA_MAX=1 wordsize test mmix --battery strong --threads 2");
    let said = String::from_utf8(output.stdout).unwrap();
    assert!(output.status.success() && said.contains("0 of 21 tests failed, on 16777216 numbers"), "{said}");
    assert!(said.ends_with("wordsize generate mmix --format raw32\n"));
}

#[rstest]
#[ignore = "slow"]
fn few_bits_are_no_failure(
    #[values("", "--window 48..63", "--window 63..63", "--below 6", "--below 37", "--below 10000")] outputs: &str,
) {
    let generator = format!("--bits 64 --rule 'x += 0x9E3779B97F4A7C15; {MIXED}' {outputs}");
    let report = run_strong(numbers(&generator, 500_000)).unwrap();
    assert!(report.failures() == 0 && report.tests_run() >= 14, "{report}");
    assert_eq!(report.notes.iter().any(|note| note.contains("possible values")), !outputs.is_empty());
}

/// Doubles do not say how long a word they came from.
#[rstest]
#[ignore = "slow"]
fn a_hidden_word_is_no_failure(#[values(1e8, 134_217_728.0)] modulus: f64) {
    let reals = Vec::from_iter(modern(3, 3_000_000).iter().map(|u| (u * modulus).floor() / modulus));
    let report = run_strong(Fractions::of_reals(&reals)).unwrap();
    assert!(report.failures() == 0 && report.tests_run() >= 20, "{report}");
}

#[test]
fn a_short_period_is_no_failure_and_hides_no_fault() {
    let cycling = json(&format!("test --bits 64 --rule 'x = (x + 1) % 65536; {MIXED}' --battery strong"));
    assert_eq!((&cycling["count"], &cycling["failures"]), (&4096.into(), &0.into()));
    assert!(cycling["notes"][0].as_str().unwrap().contains("a period of 65536"));
    let repeated = [modern(1, 300), modern(2, 70_001).repeat(3)].concat();
    let report = run_strong(Fractions::of_reals(&repeated)).unwrap();
    assert!(report.failures() == 0 && report.notes[0].contains("a period of 70001 after a tail of 300"), "{report}");
    assert!(failed(&run_strong(numbers("fibonacci --bits 16", u64::MAX)).unwrap()).contains(&"uniformity"));
    Desk::new().refuses("test --bits 4 -a 5 -c 1 --battery strong", "a period of 16");
}

#[test]
fn each_test_of_the_battery_can_be_run_again_alone() {
    for outcome in run_strong(numbers("ranmar", 200_000)).unwrap().outcomes {
        let alone = run(&[outcome.test.to_string().parse().unwrap()], numbers("ranmar", outcome.count)).unwrap();
        assert_eq!(alone.outcomes[0].evidence.as_ref().unwrap().observed, outcome.evidence.unwrap().observed);
    }
}

#[rstest]
#[case("--battery strong --only ks", "run it alone")]
#[case("--battery strong --cells 10", "its own cells")]
#[case("--only spacings:dim=3:bits=22", "more than 2^64 cells")]
#[case("--only collisions:bits=8:cells=10", "give one of them")]
#[case("--only spacings -n 100", "too few points")]
fn what_cannot_be_done_is_refused(#[case] words: &str, #[case] cause: &str) {
    Desk::new().refuses(&format!("test mmix {words}"), cause);
}
