//! The statistical notes in IBM's manual, and its advice on multipliers.

use super::Status::{self, Confirmed, Erratum, Qualified, Replicated};
use super::{Entry, Finding, list, numbers, row, run_lengths, tested};
use crate::Result;
use crate::generator::Recipe;
use crate::machine::Machine;
use crate::number::Factoring;
use crate::stats::multipliers::Judge;
use crate::stats::{Fractions, spectral};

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
    let (mut stream, mut samples) = ("uni".parse::<Recipe>()?.stream()?, Vec::new());
    for _ in 0..20_000 {
        let reals: Vec<f64> = (0..N).map(|_| stream.next_fraction()).collect();
        samples.push(tested("autocorrelation:lag=0..1", Fractions::of_reals(&reals))?.1);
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
    Ok(Finding::new("C0: 1/3, .30/\u{221a}N; Ch: 1/4, .22/\u{221a}N", computed, Status::of(holds)))
}

fn fibonacci_runs() -> Result<Finding> {
    let (mut rows, mut failures) = (Vec::new(), Vec::new());
    for k in [1, 2, 5, 13, 29] {
        let generator = format!("fibonacci --machine ibm704 --seed 5^13,3^21 --every {k}");
        let (report, evidence) = tested("runs-up-down,up-down-lengths", numbers(&generator)?.take(30_000))?;
        failures.push(report.failures());
        rows.push(row![
            k,
            evidence[0].observed[0],
            format!("{:.0}", evidence[0].expected[0]),
            format!("{:.1}", evidence[0].statistic),
            format!("{:.4}", evidence[1].p_value)
        ]);
    }
    let computed = format!("z = {} for every term, and {} for every 29th", rows[0][3], rows[4][3]);
    let finding = Finding::new(
        "runs up and down expose Fibonacci; every k-th term mends it",
        computed,
        Status::replicated(failures[0] > 0 && failures[4] == 0),
    );
    Ok(finding.with("30,000 numbers on the 704", "k|runs|expected|z|p of the lengths", rows))
}

fn root_multiplier() -> Result<Finding> {
    let (mut rows, mut pairs, mut triples) = (Vec::new(), true, true);
    for generator in ["randu", "--machine ibm704 -a 2^18+3", "--machine ibm650 -a 100011 -c 1"] {
        let found = spectral(&generator.parse()?, 3)?.dimensions;
        (pairs, triples) = (pairs && found[0].merit > 0.3, triples && found[1].merit > 0.3);
        rows.push(row![
            generator,
            format!("{:.3}", found[0].merit),
            format!("{:.3}", found[1].merit),
            found[1].nu_squared
        ]);
    }
    let computed = format!(
        "RANDU's merit is {} for pairs and {} for triples, where nu^2 = {}",
        rows[0][1], rows[0][2], rows[0][3]
    );
    let finding =
        Finding::new("a multiplier near \u{221a}m is a good choice", computed, Status::within(pairs, triples));
    Ok(finding.with("Multipliers near \u{221a}m", "generator|merit of pairs|of triples|nu^2 of triples", rows))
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
