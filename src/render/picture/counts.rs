//! The pictures of what a test counted, beside what chance would give.

use super::charts::{numbered, round_ticks};
use super::{BLUE, GREY, PALE, Picture, Shape, VERMILION};
use crate::number::wording::{probability, shortly};
use crate::stats::{Evidence, Test};

const MAX_BARS: usize = 128;
/// Left, width and height of the frame.
const FRAME: [f64; 3] = [110.0, 650.0, 380.0];
/// A longer name of a cell would run into its neighbours.
const LONGEST_TICK: usize = 12;

/// The ticks and the name of the axis that the cells lie along.
fn cell_axis(test: &Test, evidence: &Evidence) -> (Vec<(f64, String)>, String) {
    let (cells, measure) = (evidence.observed.len(), test.meaning().measure());
    if test.name() == "ks" || (test.name() == "frequency" && cells == evidence.counts.len()) {
        let fifths = (0..=5).map(|fifth| f64::from(fifth) / 5.0);
        return (
            fifths.map(|share| (share, share.to_string())).collect(),
            "output, as a fraction from 0 to 1".to_owned(),
        );
    }
    let marks = numbered(cells);
    let cell_at = |share: f64| (share * cells as f64) as usize;
    let named: Vec<_> = marks.iter().map(|&(share, _)| (share, evidence.cell_name(cell_at(share)))).collect();
    if named != marks && named.iter().all(|(_, name)| name.len() <= LONGEST_TICK) {
        (named, measure.to_owned())
    } else {
        (marks, format!("{measure}, by the number of its cell"))
    }
}

fn result(test: &Test, evidence: &Evidence) -> String {
    let df = evidence.df.map(|df| format!(" on {df} df")).unwrap_or_default();
    format!(
        "{test}: {} = {}{df}, p = {}",
        evidence.symbol,
        evidence.printed(evidence.statistic),
        probability(evidence.p_value)
    )
}

/// Whether each cell has a bar of its own, and some bar misses its mark by enough to see.
pub(crate) fn is_plain_in_a_histogram(evidence: &Evidence) -> bool {
    const VISIBLE_SHARE: f64 = 0.1;
    let Evidence { observed, expected, .. } = evidence;
    let tallest = observed.iter().chain(expected).fold(0.0, |most: f64, count| most.max(*count));
    let is_far_off = |(observed, expected): (&f64, &f64)| (observed - expected).abs() >= VISIBLE_SHARE * tallest;
    (2..=MAX_BARS).contains(&observed.len()) && observed.iter().zip(expected).any(is_far_off)
}

pub(crate) fn histogram(source: &str, test: &Test, evidence: &Evidence) -> Picture {
    let each = evidence.observed.len().div_ceil(MAX_BARS);
    let grouped = if each > 1 { format!("; {each} cells to a bar") } else { String::new() };
    let mut picture = Picture::new("Observed and expected", &[source, &(result(test, evidence) + &grouped)]);
    let [observed, expected] = [&evidence.observed, &evidence.expected]
        .map(|counts| Vec::from_iter(counts.chunks(each).map(|bar| bar.iter().sum::<f64>())));
    let most = 1.05 * observed.iter().chain(&expected).fold(1.0, |most: f64, count| most.max(*count));
    let ([left, width, height], top) = (FRAME, picture.height);
    let (wide, y) = (width / observed.len() as f64, |count: f64| top + height * (1.0 - count / most));
    let bars = (0..)
        .zip(&observed)
        .map(|(index, &count)| [left + wide * (f64::from(index) + 0.1), y(count), wide * 0.8, height * count / most]);
    let marks = (0..)
        .zip(&expected)
        .map(|(index, &count)| [0.0, 1.0].map(|end| [left + wide * (f64::from(index) + end), y(count)]));
    picture.shapes.extend([Shape::Boxes(bars.collect(), BLUE), Shape::Lines(marks.collect(), 2.5, VERMILION)]);
    let (across, name) = cell_axis(test, evidence);
    let up =
        round_ticks(most).filter(|count| count.fract() == 0.0).map(|count| (count / most, count.to_string())).collect();
    picture.axes([left, top, width, height], [across, up], [&name, "how many times it occurred"]);
    picture.key(&[(BLUE, "observed".to_owned()), (VERMILION, "expected".to_owned())]);
    picture
}

/// How far each count is from what was expected, in standard deviations. This shows what a histogram cannot: a small
/// bias in a large sample, counts that are too even, more cells than there could be bars, and a single quantity.
pub(crate) fn deviations(source: &str, test: &Test, evidence: &Evidence) -> Picture {
    /// Of a normal quantity, 19 values in 20 lie within this.
    const BAND: f64 = 2.0;
    const MAX_DOTS: usize = 10_000;
    let deviations: Vec<f64> = evidence.deviations().collect();
    let (cells, each) = (deviations.len(), deviations.len().div_ceil(MAX_DOTS));
    let aside = match (cells, each) {
        (1, _) => format!("; {} against {} expected", shortly(evidence.observed[0]), shortly(evidence.expected[0])),
        (_, 1) => String::new(),
        _ => format!("; of every {each} cells, the one furthest out is drawn"),
    };
    let mut picture = Picture::new("How far from what was expected", &[source, &(result(test, evidence) + &aside)]);
    let reach = 1.1 * deviations.iter().fold(2.0 * BAND, |most, deviation| most.max(deviation.abs()));
    let ([left, width, height], top) = (FRAME, picture.height);
    let share = |deviation: f64| 0.5 + deviation / (2.0 * reach);
    let y = |deviation: f64| top + height * (1.0 - share(deviation));
    let furthest = |group: &[f64]| group.iter().copied().max_by(|one, other| one.abs().total_cmp(&other.abs()));
    let drawn: Vec<f64> = deviations.chunks(each).filter_map(furthest).collect();
    let x = |index: u32| left + width * (f64::from(index) + 0.5) / drawn.len() as f64;
    let dots = (0..).zip(&drawn).map(|(index, &deviation)| [x(index), y(deviation)]).collect();
    picture.shapes.extend([
        Shape::Boxes(vec![[left, y(BAND), width, y(-BAND) - y(BAND)]], PALE),
        Shape::Lines([-BAND, 0.0, BAND].map(|level| [[left, y(level)], [left + width, y(level)]]).to_vec(), 1.0, GREY),
        Shape::Dots(dots, (120.0 / (drawn.len() as f64).sqrt()).clamp(2.0, 10.0), BLUE),
    ]);
    let levels = round_ticks(2.0 * reach).filter(|&level| level <= reach).flat_map(|level| [level, -level]).skip(1);
    let up = levels.map(|level| (share(level), shortly(level))).collect();
    let (across, name) = if cells == 1 {
        (Vec::new(), format!("the statistic of {test}, {}", evidence.symbol))
    } else {
        cell_axis(test, evidence)
    };
    picture.axes([left, top, width, height], [across, up], [&name, "standard deviations from the expected"]);
    picture.key(&[(BLUE, "observed".to_owned()), (PALE, "within 2, as most are by chance".to_owned())]);
    picture
}
