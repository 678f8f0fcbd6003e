//! A whole step as one list of operations on the old state, with no statements and no branches.
//!
//! The many ways to write a thing come to one here. A shift by a constant is a product or a quotient, a mask of low
//! bits is a remainder, and so is an assignment. A remainder that can change nothing is left out.

use std::collections::HashMap;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::bounds::Bounds;
use super::operator::Operator;

/// A node's place in the list. Its operands come before it.
pub(crate) type Id = usize;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Constant(BigInt),
    /// A variable of the old state, by its place there.
    Old(usize),
    Operation(Operator, [Id; 2]),
    /// A condition, the value if it is not 0, and the value if it is.
    Choice([Id; 3]),
}

impl Node {
    pub(crate) fn operands(&self) -> &[Id] {
        match self {
            Self::Constant(_) | Self::Old(_) => &[],
            Self::Operation(_, operands) => operands,
            Self::Choice(parts) => parts,
        }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Graph {
    /// A shift moves digits of this.
    pub(crate) radix: u32,
    pub(crate) nodes: Vec<Node>,
    pub(crate) bounds: Vec<Bounds>,
    /// The nodes that may have no result, for all that the bounds show.
    pub(crate) fallible: Vec<Id>,
    /// The new value of each variable of the state.
    pub(crate) next: Vec<Id>,
    pub(crate) output: Id,
}

impl Graph {
    pub(crate) fn constant(&self, id: Id) -> Option<&BigInt> {
        if let Node::Constant(value) = &self.nodes[id] { Some(value) } else { None }
    }

    /// If the node is `operator` with a constant above 0 on its right, the operand on its left and that constant.
    pub(crate) fn by_constant(&self, id: Id, operator: Operator) -> Option<(Id, &BigInt)> {
        match self.nodes[id] {
            Node::Operation(found, [left, right]) if found == operator => {
                Some((left, self.constant(right).filter(|constant| constant.is_positive())?))
            }
            _ => None,
        }
    }

    /// The k for which the node is the constant 2^k.
    pub(crate) fn exponent_of_two(&self, id: Id) -> Option<u64> {
        let constant = self.constant(id)?;
        constant.trailing_zeros().filter(|&twos| (constant >> twos).is_one())
    }

    /// For each node, whether any of `roots` is made from it.
    pub(crate) fn behind(&self, roots: impl IntoIterator<Item = Id>) -> Vec<bool> {
        let mut is_behind = vec![false; self.nodes.len()];
        roots.into_iter().for_each(|root| is_behind[root] = true);
        for (id, node) in self.nodes.iter().enumerate().rev() {
            if is_behind[id] {
                node.operands().iter().for_each(|&operand| is_behind[operand] = true);
            }
        }
        is_behind
    }

    /// The variables of the old state that a node is made from.
    pub(crate) fn variables_behind(&self, root: Id) -> Vec<usize> {
        let nodes = self.nodes.iter().zip(self.behind([root])).filter(|(_, is_behind)| *is_behind);
        nodes.filter_map(|(node, _)| if let Node::Old(place) = node { Some(*place) } else { None }).collect()
    }
}

/// A graph that is being made.
pub(crate) struct Builder {
    graph: Graph,
    known: HashMap<Node, Id>,
}

impl Builder {
    pub(crate) fn new(radix: u32) -> Self {
        Self { graph: Graph { radix, ..Graph::default() }, known: HashMap::new() }
    }

    /// The nodes of an old state whose words are within these bounds.
    pub(crate) fn state(&mut self, bounds: &[Bounds]) -> Vec<Id> {
        bounds.iter().enumerate().map(|(place, bounds)| self.bounded(Node::Old(place), bounds.clone())).collect()
    }

    pub(crate) fn finish(self, next: Vec<Id>, output: Id) -> Graph {
        Graph { next, output, ..self.graph }
    }

    fn add(&mut self, node: Node, bounds: Bounds) -> Id {
        *self.known.entry(node).or_insert_with_key(|node| {
            self.graph.nodes.push(node.clone());
            self.graph.bounds.push(bounds);
            self.graph.nodes.len() - 1
        })
    }

    pub(crate) fn constant(&mut self, value: BigInt) -> Id {
        self.add(Node::Constant(value.clone()), Bounds::exactly(value))
    }

    /// The node, or a constant if its bounds leave it only one value.
    fn bounded(&mut self, node: Node, bounds: Bounds) -> Id {
        match bounds.only_value() {
            Some(value) => self.constant(value.clone()),
            None => self.add(node, bounds),
        }
    }

    pub(crate) fn choice(&mut self, [condition, then, otherwise]: [Id; 3]) -> Id {
        if then == otherwise || !self.graph.bounds[condition].can_be_zero() {
            return then;
        }
        if self.graph.constant(condition).is_some() {
            return otherwise;
        }
        let bounds = self.graph.bounds[then].either(&self.graph.bounds[otherwise]);
        self.bounded(Node::Choice([condition, then, otherwise]), bounds)
    }

    pub(crate) fn with_constant(&mut self, operator: Operator, left: Id, right: BigInt) -> Id {
        let right = self.constant(right);
        self.operation(operator, left, right)
    }

    pub(crate) fn operation(&mut self, operator: Operator, left: Id, right: Id) -> Id {
        let radix = self.graph.radix;
        if let Some((left, right)) = self.graph.constant(left).zip(self.graph.constant(right))
            && let Ok(value) = operator.apply(left, right, radix)
        {
            return self.constant(value);
        }
        let commutes = operator.is_on_bits() || matches!(operator, Operator::Add | Operator::Multiply);
        let is_backwards = commutes && self.graph.constant(left).is_some();
        let (left, right) = if is_backwards { (right, left) } else { (left, right) };
        if let Some(plainer) = self.plainer(operator, left, right) {
            return plainer;
        }
        let right_bounds = &self.graph.bounds[right];
        let bounds = Bounds::of(operator, &self.graph.bounds[left], right_bounds, radix);
        let may_be_undefined = match operator {
            Operator::Divide | Operator::Remainder => right_bounds.can_be_zero(),
            Operator::Power | Operator::ShiftLeft | Operator::ShiftRight => right_bounds.can_be_negative(),
            _ => false,
        };
        let node = Node::Operation(operator, [left, right]);
        match bounds {
            Some(bounds) if !may_be_undefined => self.bounded(node, bounds),
            bounds => {
                let id = self.add(node, bounds.unwrap_or_else(Bounds::anything));
                self.graph.fallible.push(id);
                id
            }
        }
    }

    /// A plainer way to get the result of an operation with a constant on its right.
    fn plainer(&mut self, operator: Operator, left: Id, right: Id) -> Option<Id> {
        let constant = self.graph.constant(right).filter(|constant| !constant.is_negative())?.clone();
        match operator {
            Operator::ShiftLeft | Operator::ShiftRight => {
                let unit = Operator::ShiftLeft.apply(&BigInt::one(), &constant, self.graph.radix).ok()?;
                let operator = if operator == Operator::ShiftLeft { Operator::Multiply } else { Operator::Divide };
                Some(self.with_constant(operator, left, unit))
            }
            Operator::And if constant.magnitude().count_ones() == constant.bits() => {
                Some(self.with_constant(Operator::Remainder, left, constant + 1u8))
            }
            Operator::Multiply | Operator::Divide | Operator::Power if constant.is_one() => Some(left),
            Operator::Add | Operator::Subtract | Operator::Or | Operator::Xor if constant.is_zero() => Some(left),
            Operator::Remainder if self.graph.bounds[left].is_reduced(&constant) => Some(left),
            Operator::Remainder if constant.is_positive() => {
                let (inner, modulus) = self.graph.by_constant(left, Operator::Remainder)?;
                modulus.is_multiple_of(&constant).then(|| self.operation(operator, inner, right))
            }
            _ => None,
        }
    }
}
