//! The statistical notes in IBM's manual, and its advice on multipliers.

use super::Status::{self, Confirmed, Erratum, Qualified, Replicated};
use super::generators::{
    IBM704_BITS, IBM704_MODULUS, autocorrelations, evidence_in, fibonacci, numbers, powers, preset, tested, uni,
};
use super::{Entry, Finding, list, row, run_lengths, seeds};
use crate::Result;
use crate::generator::Recipe;
use crate::lattice::multipliers::Judge;
use crate::lattice::spectral;
use crate::machine::Machine;
use crate::number::Factoring;
use crate::stats::{self, Fractions, Test, test};

pub(super) const CLAIMS: &[Entry] = &[
    ("ibm-runs-up-down", Confirmed, runs_up_down),
    ("ibm-runs-above-below", Qualified, runs_above_below),
    ("ibm-autocorrelation", Erratum, autocorrelation),
    ("ibm-fibonacci-runs", Replicated, fibonacci_runs),
    ("ibm-sqrt-multiplier", Qualified, root_multiplier),
    ("ibm-multiply-time", Replicated, multiply_time),
];

fn factorial(n: i64) -> i64 {
    (1..=n).product()
}

/// The runs of each length in all the N! orders of N numbers, with their total at index 0.
pub(super) fn runs_in_all_orders(n: i64, mut each_total: impl FnMut(usize)) -> Vec<i64> {
    let mut counts = vec![0; n as usize];
    for code in 0..factorial(n) {
        let mut unused = Vec::from_iter(0..n);
        let order: Vec<_> =
            (1..=n).rev().map(|left| unused.remove((code / factorial(left - 1) % left) as usize)).collect();
        let lengths = run_lengths(order.windows(2).map(|pair| pair[0] < pair[1]));
        each_total(lengths.len());
        counts[0] += lengths.len() as i64;
        lengths.into_iter().for_each(|length| counts[length] += 1);
    }
    counts
}

fn runs_up_down() -> Result<Finding> {
    let rows: Vec<_> = (5..=8)
        .map(|n| {
            let formula = |k: i64| match k {
                0 => factorial(n) * (2 * n - 1) / 3,
                _ if k == n - 1 => 2,
                _ => factorial(n) * 2 * ((k * k + 3 * k + 1) * n - (k * k * k + 3 * k * k - k - 4)) / factorial(k + 3),
            };
            row![n, list((0..n).map(formula)), list(runs_in_all_orders(n, drop))]
        })
        .collect();
    let agreeing = rows.iter().filter(|row| row[1] == row[2]).count();
    let finding = Finding::new(
        "(2N-1)/3 runs in all, and a formula for each length",
        format!("exact for {agreeing} of N = 5, 6, 7, 8"),
        Status::of(agreeing == 4),
    );
    Ok(finding.with("Runs in all N! orders: the total, then lengths 1, 2...", "N|by the formulas|counted", rows))
}

fn runs_above_below() -> Result<Finding> {
    let (mut rows, mut shorter, mut longest) = (Vec::new(), true, true);
    for n in 3..=10usize {
        // In halves of a run, over all 2^N sequences.
        let mut counts = vec![0; n + 1];
        for length in (0..1 << n).flat_map(|bits: u32| run_lengths((0..n).map(|at| bits >> at & 1 == 1))) {
            (counts[0], counts[length]) = (counts[0] + 2, counts[length] + 2);
        }
        let formula: Vec<_> = (0..=n).map(|k| if k == 0 { (n + 1) << n } else { (n - k + 3) << (n - k) }).collect();
        (shorter, longest) = (shorter && counts[..n] == formula[..n], longest && counts[n] == formula[n]);
        let [formula, counts] =
            [formula, counts].map(|halves| list(halves.into_iter().map(|count| count as f64 / 2.0)));
        rows.push(row![n, formula, counts]);
    }
    let word = |holds| if holds { "exact" } else { "wrong" };
    let computed = format!("{} for k < N and in all; {} for k = N", word(shorter), word(longest));
    let finding = Finding::new(
        "(N-k+3)\u{b7}2^(-k-1) runs of length k; (N+1)/2 in all",
        computed,
        Status::within(shorter, longest),
    );
    Ok(finding.with("Runs in all 2^N sequences: the total, then lengths 1, 2...", "N|by the formulas|counted", rows))
}

fn autocorrelation() -> Result<Finding> {
    const N: usize = 200;
    let tests = autocorrelations([0, 1]);
    let mut stream = uni()?.stream()?;
    let mut samples = Vec::new();
    for _ in 0..20_000 {
        let reals: Vec<f64> = (0..N).map(|_| stream.next_fraction()).collect();
        samples.push(tested(&tests, Fractions::of_reals(&reals))?);
    }
    let moments = [0, 1].map(|lag| {
        let mean = |of: &dyn Fn(f64) -> f64| {
            samples.iter().map(|sample| of(sample[lag].statistic)).sum::<f64>() / samples.len() as f64
        };
        let centre = mean(&|c| c);
        [centre, (mean(&|c| (c - centre).powi(2)) * N as f64).sqrt()]
    });
    let holds = moments
        .as_flattened()
        .iter()
        .zip([1.0 / 3.0, 0.30, 0.25, 0.22])
        .all(|(found, printed)| (found - printed).abs() < 0.015);
    let [[mean0, spread0], [mean1, spread1]] = moments;
    let computed = format!(
        "C0: {mean0:.3}, {spread0:.2}/\u{221a}N; Ch: {mean1:.3}, {spread1:.2}/\u{221a}N, as its products overlap"
    );
    // The mean of the k-th power of a uniform number.
    let moment = |k: u8| 1.0 / f64::from(k + 1);
    let (own, shared) = (moment(2).powi(2) - moment(1).powi(4), moment(2) * moment(1).powi(2) - moment(1).powi(4));
    let part = |what: &str, variance: f64| {
        row![what, format!("{:.0}/144", 144.0 * variance), format!("{:.4}", variance.sqrt())]
    };
    let parts = [
        part("one product xy: E(x^2)E(y^2) - 1/16", own),
        part("its covariance with the next, yz: E(x)E(y^2)E(z) - 1/16", shared),
        part("in all: one product, and a covariance on each side", own + 2.0 * shared),
    ];
    let simulated = [(0, "1/3", ".30"), (1, "1/4", ".22")].map(|(lag, mean, spread)| {
        row![lag, mean, format!("{:.4}", moments[lag][0]), spread, format!("{:.4}", moments[lag][1])]
    });
    Ok(Finding::new("C0: 1/3, .30/\u{221a}N; Ch: 1/4, .22/\u{221a}N", computed, Status::of(holds))
        .with("N times the variance of Ch. The manual has only the first row", "part|variance|its root", parts)
        .with(
            format!("{} samples of {N} numbers from UNI", samples.len()),
            "h|printed mean|found|printed deviation times \u{221a}N|found",
            simulated,
        ))
}

fn fibonacci_runs() -> Result<Finding> {
    // The manual wants the k-th power of the golden ratio to be large, and advises a multiplier near 2^(b/2).
    let large = (17.5 / ((1.0 + 5f64.sqrt()) / 2.0).log2()).ceil() as u32;
    let (seeds, mut rows, mut failures) = (seeds::from_pi(2), Vec::new(), Vec::new());
    for k in [1, 2, 5, 13, large] {
        let generator = Recipe::of(fibonacci(IBM704_BITS, [seeds[0] | 1, seeds[1]])).taking_every(&k.into())?;
        let tests = [&test::runs_up_down::KIND, &test::up_down_lengths::KIND].map(Test::of);
        let report = stats::run(&tests, numbers(&generator)?.take(30_000))?;
        failures.push(report.failures());
        let evidence = evidence_in(report)?;
        rows.push(row![
            k,
            evidence[0].observed[0],
            format!("{:.0}", evidence[0].expected[0]),
            format!("{:.1}", evidence[0].statistic),
            format!("{:.4}", evidence[1].p_value)
        ]);
    }
    let computed = format!("z = {} for every term, and {} for one in {large}", rows[0][3], rows[4][3]);
    let finding = Finding::new(
        "runs up and down expose Fibonacci; every k-th term mends it",
        computed,
        Status::replicated(failures[0] > 0 && failures[4] == 0),
    );
    let title = format!(
        "30,000 numbers on the 704. The {}. The last k is the least for which the golden ratio to the k passes \u{221a}m",
        seeds::RULE
    );
    Ok(finding.with(title, "k|runs|expected|z|p of the lengths", rows))
}

/// The merit of a multiplier's triples on the 704.
fn triple_merit(multiplier: u64) -> Result<f64> {
    Ok(spectral(&powers(IBM704_MODULUS, multiplier), 3)?.dimensions[1].merit)
}

fn root_multiplier() -> Result<Finding> {
    /// The merit above which a lattice is called good here.
    const GOOD: f64 = 0.3;
    let (root, is_advised) = (2f64.powf(17.5), |x: &u64| matches!(x % 8, 3 | 5));
    let [from, to] = [99, 101].map(|share| root as u64 * share / 100);
    let near: Vec<u64> = (from..=to).filter(is_advised).collect();
    // Ten decimals reach only part of the way to 2^35, so they give t, and x = 8t ± 3 wraps round.
    let signed = seeds::from_pi(1000).into_iter().zip([3, 5].into_iter().cycle());
    let anywhere: Vec<u64> = signed.map(|(t, residue)| (8 * t + residue) % IBM704_MODULUS).collect();
    let good = |multipliers: &[u64]| {
        multipliers.iter().try_fold(0, |good, &x| Ok::<_, crate::Error>(good + usize::from(triple_merit(x)? > GOOD)))
    };
    let (good_near, good_anywhere) = (good(&near)?, good(&anywhere)?);
    let distance = |x: &&u64| (**x as f64 - root).abs();
    let nearest = *near.iter().min_by(|a, b| distance(a).total_cmp(&distance(b))).expect("the range is not empty");
    let examples = [
        ("the nearest on the 704", powers(IBM704_MODULUS, nearest)),
        ("2^18 + 3 on the 704", powers(IBM704_MODULUS, (1u32 << 18) + 3)),
        ("RANDU, 2^16 + 3", preset("randu", &[1])?),
        ("a good one on the 704", powers(IBM704_MODULUS, 185_979u32)),
    ];
    let mut rows = Vec::new();
    for (name, generator) in examples {
        let found = spectral(&generator, 3)?;
        let [pairs, triples] = [0, 1].map(|t| format!("{:.3}", found.dimensions[t].merit));
        rows.push(row![name, found.multiplier, pairs, triples, found.dimensions[1].nu_squared]);
    }
    let computed = format!(
        "from {from} to {to}, about 1% each side of \u{221a}(2^35), {good_near} of {} have a merit above {GOOD} for triples, against {good_anywhere} of {} \
         from anywhere; but the nearest, {nearest}, has {}, and RANDU {}",
        near.len(),
        anywhere.len(),
        rows[0][3],
        rows[2][3]
    );
    let status = Status::within(2 * good_near > near.len(), good_near == near.len());
    let counts = [
        row![format!("from {from} to {to}"), near.len(), good_near],
        row!["with t from the decimals of \u{3c0}, ten at a time", anywhere.len(), good_anywhere],
    ];
    Ok(Finding::new("a multiplier near \u{221a}m is a good choice", computed, status)
        .with("Multipliers 8t \u{b1} 3 on the 704", &format!("which|tried|merit of triples above {GOOD}"), counts)
        .with("Some that are near \u{221a}m", "which|multiplier|merit of pairs|of triples|nu^2 of triples", rows))
}

fn multiply_time() -> Result<Finding> {
    let (mut rows, mut follows, mut shifts_win) = (Vec::new(), 0, 0);
    for name in ["ibm704", "ibm709", "ibm7090", "ibm650", "ibm7070"] {
        let machine = Machine::named(name)?;
        let judge = Judge::new(machine.low_word(), &0u8.into(), 2, &Factoring::default())?.timed_on(&machine);
        let multipliers: [u64; 2] =
            if machine.word().bits().is_some() { [(1 << 18) + 3, (1 << 35) - 5] } else { [100_011, 9_999_999_989] };
        let [sparse, dense] = [judge.rate(&multipliers[0].into())?, judge.rate(&multipliers[1].into())?]
            .map(|rating| rating.times.unwrap_or_default());
        follows += usize::from(name != "ibm704" && sparse[0] < dense[0]);
        shifts_win += usize::from(sparse[1] < sparse[0]);
        rows.push(row![name, sparse[0].as_micros(), dense[0].as_micros(), sparse[1].as_micros()]);
    }
    let computed = format!(
        "on estimated timings: quicker on {follows} of the 4; shift-and-add wins on {shifts_win} of 5 machines"
    );
    let finding = Finding::new(
        "a sparse multiplier is quicker on the 709, 7090, 650 and 7070; shift-and-add can win",
        computed,
        Status::replicated(follows == 4 && shifts_win > 0),
    );
    Ok(finding.with(
        "Estimated microseconds an output",
        "machine|sparse, by multiply|dense, by multiply|sparse, by shift-and-add",
        rows,
    ))
}
