//! What a statistic was worked out from, kept so that it can be set out step by step.

/// A sheet has a row for each number, so it is kept only for a sample that could be worked by hand.
pub(crate) const MOST_BY_HAND: usize = 200;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Working {
    pub(crate) sheet: Option<Sheet>,
    /// The sign that each number was given, where runs were counted in a short sample.
    pub(crate) signs: Option<Vec<bool>>,
    /// In the order in which they are found.
    pub(crate) quantities: Vec<Quantity>,
    /// How the statistic is made of them.
    pub(crate) formula: &'static str,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Sheet {
    pub(crate) headings: &'static [&'static str],
    pub(crate) rows: Vec<Vec<f64>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Quantity {
    /// Its name in JSON.
    pub(crate) key: &'static str,
    /// Its name in formulas.
    pub(crate) symbol: &'static str,
    /// In words, or as a formula.
    pub(crate) definition: &'static str,
    pub(crate) value: f64,
}

impl Working {
    pub(super) fn of(formula: &'static str) -> Self {
        Self { formula, ..Self::default() }
    }

    /// With one more quantity.
    pub(super) fn then(
        mut self,
        key: &'static str,
        symbol: &'static str,
        definition: &'static str,
        value: f64,
    ) -> Self {
        self.quantities.push(Quantity { key, symbol, definition, value });
        self
    }
}
