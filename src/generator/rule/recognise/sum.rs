//! Each value of a step as a constant plus multiples of other values.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

use crate::circuit::Operator;
use crate::circuit::{Graph, Id, Node};

/// Its terms are variables, or the results of operations that are not linear.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Sum {
    /// None has the coefficient 0.
    pub(super) terms: BTreeMap<Id, BigInt>,
    pub(super) constant: BigInt,
}

impl Sum {
    fn of_itself(id: Id) -> Self {
        Self { terms: BTreeMap::from([(id, BigInt::one())]), constant: BigInt::ZERO }
    }

    fn plus(mut self, factor: &BigInt, other: &Self) -> Self {
        for (&id, coefficient) in &other.terms {
            *self.terms.entry(id).or_default() += factor * coefficient;
        }
        self.constant += factor * &other.constant;
        self
    }

    fn reduced(mut self, modulus: Option<&BigInt>) -> Self {
        if let Some(modulus) = modulus {
            self.terms.values_mut().chain([&mut self.constant]).for_each(|number| *number = number.mod_floor(modulus));
        }
        self.terms.retain(|_, coefficient| !coefficient.is_zero());
        self
    }

    /// What each node behind `roots` equals, or with a modulus is congruent to.
    pub(super) fn of_each(graph: &Graph, roots: impl IntoIterator<Item = Id>, modulus: Option<&BigInt>) -> Vec<Self> {
        let mut sums: Vec<Self> = Vec::new();
        for (id, is_wanted) in graph.behind(roots).into_iter().enumerate() {
            sums.push(if is_wanted {
                Self::of_node(graph, id, &sums, modulus).reduced(modulus)
            } else {
                Self::default()
            });
        }
        sums
    }

    fn of_node(graph: &Graph, id: Id, sums: &[Self], modulus: Option<&BigInt>) -> Self {
        let (operator, left, right) = match &graph.nodes[id] {
            Node::Constant(value) => return Self { constant: value.clone(), ..Self::default() },
            Node::Operation(operator, [left, right]) => (*operator, &sums[*left], &sums[*right]),
            Node::Old(_) | Node::Choice(_) => return Self::of_itself(id),
        };
        // Taking a remainder changes nothing modulo a factor of the divisor.
        let divisor = graph.by_constant(id, Operator::Remainder).map(|(_, divisor)| divisor);
        match operator {
            Operator::Add => left.clone().plus(&BigInt::one(), right),
            Operator::Subtract => left.clone().plus(&-BigInt::one(), right),
            Operator::Multiply if right.terms.is_empty() => Self::default().plus(&right.constant, left),
            Operator::Multiply if left.terms.is_empty() => Self::default().plus(&left.constant, right),
            _ if divisor.zip(modulus).is_some_and(|(divisor, modulus)| divisor.is_multiple_of(modulus)) => left.clone(),
            _ => Self::of_itself(id),
        }
    }

    /// Each variable's place among `places`, with its coefficient. `None` if it has any other term.
    pub(super) fn in_variables(&self, graph: &Graph, places: &[usize]) -> Option<Vec<(usize, &BigInt)>> {
        let index = |id: Id| places.iter().position(|&place| graph.nodes[id] == Node::Old(place));
        self.terms.iter().map(|(&id, coefficient)| Some((index(id)?, coefficient))).collect()
    }
}
