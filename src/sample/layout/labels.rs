//! Telling a column of numbers that label the rows from one of values.
//!
//! Labels are regular in a way that random numbers would seldom be by chance. Where that chance is tiny the column is
//! taken for labels, and where it is only small the user is asked. A poor generator can be just as regular, but then
//! its other columns show it too.

use std::collections::HashMap;

const CERTAIN: f64 = 1e-6;
const DOUBTFUL: f64 = 1e-3;
/// Reals are taken to have only this many values, as they do with two places.
const REAL_VALUES: f64 = 100.0;

/// The numbers of one column.
pub(in crate::sample) struct Series {
    column: usize,
    values: Vec<f64>,
    /// The commonest step from one to the next, and how often it is taken.
    step: f64,
    steps_alike: usize,
    is_whole: bool,
    largest: f64,
}

pub(in crate::sample) struct Label {
    pub(in crate::sample) column: usize,
    pub(in crate::sample) is_certain: bool,
    /// What it does, to follow `column 1`.
    pub(in crate::sample) sign: &'static str,
    pub(in crate::sample) step: f64,
}

impl Series {
    pub(in crate::sample) fn new(column: usize, values: Vec<f64>) -> Self {
        let mut tally: HashMap<u32, (usize, f64)> = HashMap::new();
        let largest = values.iter().fold(0.0, |largest: f64, value| largest.max(value.abs()));
        let is_whole = values.iter().all(|value| value.fract() == 0.0);
        for pair in values.windows(2) {
            // Steps between reals are equal only to rounding, so they are told apart as singles.
            let step = pair[1] - pair[0];
            tally.entry((step as f32).to_bits()).or_insert((0, step)).0 += 1;
        }
        let commonest = tally.into_values().filter(|(_, step)| *step != 0.0 && step.is_finite());
        let (steps_alike, step) = commonest
            .max_by(|a, b| a.0.cmp(&b.0).then(b.1.abs().total_cmp(&a.1.abs())).then(a.1.total_cmp(&b.1)))
            .unwrap_or((0, 0.0));
        Self { column, values, step, steps_alike, is_whole, largest }
    }

    pub(super) fn steps_alike(&self) -> usize {
        self.steps_alike
    }

    fn steps(&self) -> usize {
        self.values.len().saturating_sub(1)
    }

    fn counts_by_one(&self) -> bool {
        self.steps() > 0 && self.step == 1.0 && self.steps_alike == self.steps()
    }

    fn is_steady(&self) -> bool {
        self.steps_alike >= 2 && self.steps_alike * 2 >= self.steps()
    }

    fn is_constant(&self) -> bool {
        self.steps() > 1 && self.rises_and_falls() == (0, 0)
    }

    fn rises_and_falls(&self) -> (usize, usize) {
        let count = |order| self.values.windows(2).filter(|pair| pair[1].partial_cmp(&pair[0]) == Some(order)).count();
        (count(std::cmp::Ordering::Greater), count(std::cmp::Ordering::Less))
    }

    /// The chance of steps as alike as these among numbers that take `range` values.
    fn chance_of_steps(&self, range: f64) -> f64 {
        if !(self.is_steady() || self.counts_by_one()) {
            return 1.0;
        }
        let starts_as_count = self.counts_by_one() && matches!(self.values[0], 0.0 | 1.0);
        let coincidences = self.steps_alike - 1 + usize::from(self.step == 1.0) + usize::from(starts_as_count);
        let (steps, unlike) = (self.steps() as f64, (self.steps() - self.steps_alike) as f64);
        let ways_to_place_unlike = (unlike * steps.ln()).min(steps * 2f64.ln());
        (ways_to_place_unlike - coincidences as f64 * range.ln()).exp()
    }

    /// The chance of an order as good as this.
    fn chance_of_order(&self, range: f64) -> f64 {
        let (count, (rises, falls)) = (self.values.len() as f64, self.rises_and_falls());
        if rises + falls == 0 {
            return range.powf(1.0 - count);
        }
        if rises == 0 || falls == 0 {
            let sorted: f64 = (1..=self.values.len()).map(|k| (range + k as f64 - 1.0) / (k as f64 * range)).product();
            return 2.0 * sorted;
        }
        // Rises less falls have a variance of a third of the count, so this is seven standard deviations.
        if rises.abs_diff(falls) as f64 > 4.0 * count.sqrt() { 0.0 } else { 1.0 }
    }

    fn chance_of_smallness(&self, range: f64) -> f64 {
        let share = (self.largest + 1.0) / range;
        if self.is_whole && self.values.len() >= 5 && share <= 0.1 { share.powf(self.values.len() as f64) } else { 1.0 }
    }
}

/// The columns that are, or may be, labels. `columns` are all that hold numbers, in order.
pub(in crate::sample) fn find(columns: &[Series]) -> Vec<Label> {
    if columns.len() < 2 {
        return Vec::new();
    }
    let company = Company::of(columns);
    let labels: Vec<Label> = (0..columns.len()).filter_map(|position| company.judge(position)).collect();
    if labels.len() < columns.len() {
        return labels;
    }
    // Something must be left to read.
    labels.into_iter().take(1).filter(|label| label.is_certain).collect()
}

/// The columns together, against which each is judged.
struct Company<'a> {
    columns: &'a [Series],
    /// The largest number in a column of values, taking those to be the larger third.
    usual_largest: f64,
    has_reals: bool,
    /// The columns of values are themselves regular, as those of a small or poor generator are.
    is_regular: bool,
}

impl<'a> Company<'a> {
    fn of(columns: &'a [Series]) -> Self {
        let has_reals = columns.iter().any(|series| !series.is_whole);
        let mut largest: Vec<f64> = columns.iter().map(|series| series.largest).collect();
        largest.sort_by(f64::total_cmp);
        let usual_largest = largest[largest.len() * 2 / 3];
        let mut company = Self { columns, usual_largest, has_reals, is_regular: false };

        let kin = || columns.iter().filter(|series| company.could_be_values(series));
        let steady = kin().filter(|series| series.is_steady() || series.is_constant()).count();
        let rows = kin().map(|series| series.values.len()).min().unwrap_or(0);
        let is_first_row = |row: usize| kin().all(|series| series.values[row] == series.values[0]);
        let all_are_ordered = kin().all(|series| series.chance_of_order(company.range(series)) < 0.5);
        company.is_regular = steady >= 2 || (kin().count() >= 2 && (all_are_ordered || (1..rows).any(is_first_row)));
        company
    }

    /// Whether a column is of the same kind as the values, and no larger or far smaller.
    fn could_be_values(&self, series: &Series) -> bool {
        if self.has_reals {
            let fractions_are_there = self.columns.iter().any(|other| !other.is_whole && other.largest <= 1.0);
            return if fractions_are_there { series.largest <= 1.0 } else { !series.is_whole };
        }
        self.usual_largest < 100.0 || series.largest * 20.0 >= self.usual_largest
    }

    /// How many different numbers the column could have had, if it were of values.
    fn range(&self, series: &Series) -> f64 {
        match (self.has_reals, self.could_be_values(series)) {
            (true, true) => REAL_VALUES,
            (true, false) => CERTAIN.recip(),
            (false, _) => (self.usual_largest + 1.0).clamp(2.0, 1e18),
        }
    }

    /// Fewer than three columns before the last can add up to it by a generator's own rule.
    fn ends_in_totals(&self) -> bool {
        let Some((last, others @ [_, _, _, ..])) = self.columns.split_last() else { return false };
        let sum = |row: usize| others.iter().map(|series| series.values.get(row)).sum::<Option<f64>>();
        let is_total = |divisor: f64| {
            let is_near = |(row, total): (usize, &f64)| {
                sum(row).is_some_and(|sum| (sum / divisor - total).abs() <= 1e-4 * total.abs())
            };
            last.values.iter().enumerate().all(is_near)
        };
        last.steps() >= 3 && !self.is_regular && !last.is_constant() && (is_total(1.0) || is_total(others.len() as f64))
    }

    fn judge(&self, position: usize) -> Option<Label> {
        let series = &self.columns[position];
        let label = |is_certain, sign| Some(Label { column: series.column, is_certain, sign, step: series.step });
        let (range, is_akin) = (self.range(series), self.could_be_values(series));
        let is_index = position == 0 && series.counts_by_one() && !(self.has_reals && is_akin && series.steps() > 1);
        let is_at_edge = position == 0 || position + 1 == self.columns.len();
        // Numbers that are like the values, and go round and round, may be a short cycle of them.
        let comes_round = series.steps_alike < series.steps() && series.rises_and_falls().1 > 0;
        let is_open_to_doubt = !is_akin || (is_at_edge && !self.is_regular && !(self.has_reals && comes_round));
        let chance = if is_open_to_doubt { series.chance_of_steps(range) } else { 1.0 };
        if chance < CERTAIN || (is_index && self.columns.len() == 2) {
            return label(true, "counts the rows");
        }
        let is_few_fractions = self.has_reals && is_akin && series.steps() < 8;
        if (chance < DOUBTFUL && !is_few_fractions) || (is_index && (series.steps() > 1 || series.values[0] <= 1.0)) {
            return label(false, "counts");
        }
        if position + 1 == self.columns.len() && self.ends_in_totals() {
            return label(false, "is the sum or the mean of those before it");
        }
        if !is_open_to_doubt || is_few_fractions || series.steps() < 2 {
            return None;
        }
        if series.chance_of_order(range) < DOUBTFUL {
            return label(false, if series.is_constant() { "never changes" } else { "is in order" });
        }
        if !self.has_reals && series.chance_of_smallness(range) < CERTAIN {
            return label(false, "is far smaller than the rest");
        }
        None
    }
}
