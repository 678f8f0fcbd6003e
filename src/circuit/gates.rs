//! A step as gates on the host's unsigned integers.

use std::collections::HashMap;

/// The bits that every gate of a circuit works on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Width {
    Narrow,
    Wide,
}

impl Width {
    pub(super) const fn bits(self) -> u32 {
        match self {
            Self::Narrow => 32,
            Self::Wide => 64,
        }
    }

    pub(super) const fn ones(self) -> u64 {
        u64::MAX >> (u64::BITS - self.bits())
    }
}

/// What a gate does with two values. The low bits of the result are kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Op {
    Add,
    Subtract,
    Multiply,
    /// The high half of the product.
    MultiplyHigh,
    /// The divisor is never 0.
    Divide,
    And,
    Or,
    Xor,
    /// The count of a shift is taken modulo the width.
    ShiftLeft,
    ShiftRight,
    /// 1 or 0.
    Below,
    Equal,
    /// The left less the right, unless that is below 0; then the left.
    Reduce,
}

impl Op {
    /// This defines each operation.
    #[inline(always)]
    pub(super) fn apply(self, left: u64, right: u64, width: Width) -> u64 {
        let whole = match self {
            Self::Add => left.wrapping_add(right),
            Self::Subtract => left.wrapping_sub(right),
            Self::Multiply => left.wrapping_mul(right),
            Self::MultiplyHigh => ((u128::from(left) * u128::from(right)) >> width.bits()) as u64,
            Self::Divide => left.checked_div(right).unwrap_or(0),
            Self::And => left & right,
            Self::Or => left | right,
            Self::Xor => left ^ right,
            Self::ShiftLeft => left << (right % u64::from(width.bits())),
            Self::ShiftRight => left >> (right % u64::from(width.bits())),
            Self::Below => (left < right).into(),
            Self::Equal => (left == right).into(),
            Self::Reduce => left.checked_sub(right).unwrap_or(left),
        };
        whole & width.ones()
    }

    pub(super) fn commutes(self) -> bool {
        matches!(self, Self::Add | Self::Multiply | Self::MultiplyHigh | Self::And | Self::Or | Self::Xor | Self::Equal)
    }
}

/// A gate's place in the list, which stands for its result. Its inputs come before it.
pub(super) type Value = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Gate {
    /// A word of the old state, by its place there.
    Old(usize),
    Constant(u64),
    Binary(Op, [Value; 2]),
    /// A condition, the value if it is not 0, and the value if it is.
    Choice([Value; 3]),
}

impl Gate {
    pub(super) fn inputs(&self) -> &[Value] {
        match self {
            Self::Old(_) | Self::Constant(_) => &[],
            Self::Binary(_, inputs) => inputs,
            Self::Choice(inputs) => inputs,
        }
    }
}

/// A list of gates that is being made. It holds no gate twice, and none whose result is plain without it.
pub(super) struct Gates {
    pub(super) width: Width,
    list: Vec<Gate>,
    known: HashMap<Gate, Value>,
}

impl Gates {
    pub(super) fn new(width: Width) -> Self {
        Self { width, list: Vec::new(), known: HashMap::new() }
    }

    pub(super) fn count(&self) -> usize {
        self.list.len()
    }

    pub(super) fn add(&mut self, gate: Gate) -> Value {
        *self.known.entry(gate).or_insert_with(|| {
            self.list.push(gate);
            self.list.len() - 1
        })
    }

    pub(super) fn constant(&mut self, value: u64) -> Value {
        self.add(Gate::Constant(value & self.width.ones()))
    }

    fn as_constant(&self, value: Value) -> Option<u64> {
        if let Gate::Constant(constant) = self.list[value] { Some(constant) } else { None }
    }

    pub(super) fn with_constant(&mut self, op: Op, left: Value, right: u64) -> Value {
        let right = self.constant(right);
        self.binary(op, left, right)
    }

    pub(super) fn binary(&mut self, op: Op, left: Value, right: Value) -> Value {
        use Op::*;
        match (op, self.as_constant(left), self.as_constant(right)) {
            (_, Some(left), Some(right)) => self.constant(op.apply(left, right, self.width)),
            (_, Some(_), None) if op.commutes() => self.binary(op, right, left),
            (Add | Subtract | Or | Xor | ShiftLeft | ShiftRight, _, Some(0)) => left,
            (Multiply | MultiplyHigh | And | Below, _, Some(0)) => right,
            (And, _, Some(mask)) if mask == self.width.ones() => left,
            (Multiply, _, Some(factor)) if factor.is_power_of_two() => {
                self.with_constant(ShiftLeft, left, factor.ilog2().into())
            }
            (MultiplyHigh, _, Some(1)) => self.constant(0),
            (MultiplyHigh, _, Some(factor)) if factor.is_power_of_two() => {
                self.with_constant(ShiftRight, left, (self.width.bits() - factor.ilog2()).into())
            }
            (Below, ..) if left == right => self.constant(0),
            _ => self.add(Gate::Binary(op, [left, right])),
        }
    }

    pub(super) fn choice(&mut self, condition: Value, then: Value, otherwise: Value) -> Value {
        match self.as_constant(condition) {
            Some(0) => otherwise,
            None if then != otherwise => self.add(Gate::Choice([condition, then, otherwise])),
            _ => then,
        }
    }

    /// Keeps the gates that the new state and the output are made from.
    pub(super) fn finish(self, next: &[Value], output: Value) -> Circuit {
        let mut is_used = vec![false; self.list.len()];
        next.iter().chain([&output]).for_each(|&value| is_used[value] = true);
        for (value, gate) in self.list.iter().enumerate().rev() {
            if is_used[value] {
                gate.inputs().iter().for_each(|&input| is_used[input] = true);
            }
        }
        let (mut gates, mut moved_to) = (Vec::new(), Vec::new());
        for (gate, is_used) in self.list.into_iter().zip(is_used) {
            moved_to.push(gates.len());
            gates.extend(is_used.then(|| match gate {
                Gate::Binary(op, inputs) => Gate::Binary(op, inputs.map(|input| moved_to[input])),
                Gate::Choice(inputs) => Gate::Choice(inputs.map(|input| moved_to[input])),
                leaf => leaf,
            }));
        }
        let next = next.iter().map(|&value| moved_to[value]).collect();
        Circuit { width: self.width, gates, next, output: moved_to[output] }
    }
}

/// A whole step.
#[derive(Debug)]
pub(crate) struct Circuit {
    pub(super) width: Width,
    pub(super) gates: Vec<Gate>,
    /// Each word of the new state.
    pub(super) next: Vec<Value>,
    pub(super) output: Value,
}
