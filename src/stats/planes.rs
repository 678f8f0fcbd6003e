//! Finding, from the points alone, a few parallel planes that they all lie on.
//!
//! The points of such a family have some small whole numbers q for which q·u has the same fractional part at every one.

use std::collections::BTreeSet;

use super::scale::to_f64;

/// With fewer points, some family could fit by chance.
const FEWEST_POINTS: usize = 30;
/// A plane may be this thick, as a share of the distance to the next, where the numbers are coarse.
const THICKEST: f64 = 0.05;
/// The normals that are tried.
const MOST_NORMALS: f64 = 300_000.0;
const MOST_DIMENSIONS: usize = 6;

pub(crate) struct Planes {
    pub(crate) normal: Vec<i64>,
    /// Those that have a point on them.
    pub(crate) count: usize,
}

/// The family that is furthest apart. Each coordinate may have been moved by as much as `step`.
pub(crate) fn through(points: &[&[u64]], step: f64) -> Option<Planes> {
    let dimensions = points.first()?.len();
    if points.len() < FEWEST_POINTS || !(2..=MOST_DIMENSIONS).contains(&dimensions) {
        return None;
    }
    let choices = (MOST_NORMALS.powf(1.0 / dimensions as f64) as i64 - 1) | 1;
    let mut best: Option<Vec<i64>> = None;
    let mut normal = vec![0; dimensions];
    // These are one of each pair q and -q, and leave out 0.
    for index in 0..choices.pow(dimensions as u32) / 2 {
        let mut rest = index;
        for part in &mut normal {
            *part = choices / 2 - rest % choices;
            rest /= choices;
        }
        let is_shorter = best.as_ref().is_none_or(|best| squared_length(&normal) < squared_length(best));
        if is_shorter && holds_all(&normal, points, step) {
            best = Some(normal.clone());
        }
    }
    let normal = best?;
    let first = height(&normal, points[0]);
    let planes: BTreeSet<i64> = points.iter().map(|point| (height(&normal, point) - first).round() as i64).collect();
    Some(Planes { normal, count: planes.len() })
}

fn squared_length(normal: &[i64]) -> i64 {
    normal.iter().map(|part| part * part).sum()
}

fn height(normal: &[i64], point: &[u64]) -> f64 {
    normal.iter().zip(point).map(|(&part, &coordinate)| part as f64 * to_f64(coordinate)).sum()
}

fn holds_all(normal: &[i64], points: &[&[u64]], step: f64) -> bool {
    /// Covers the rounding of doubles, and of words that are too fine for their grain to be known.
    const LEAST_STEP: f64 = 1e-9;
    let thickness = (step.max(LEAST_STEP) * normal.iter().map(|part| part.abs()).sum::<i64>() as f64).min(THICKEST);
    let first = height(normal, points[0]);
    // Whole steps of a coarse grain lie on planes of their own, which say nothing.
    let is_of_the_grain = normal.iter().any(|part| part.abs() as f64 * step > 0.25);
    !is_of_the_grain
        && points.iter().all(|point| {
            let above_first = height(normal, point) - first;
            (above_first - above_first.round()).abs() <= thickness
        })
}
