//! A rule's step in the host's 128-bit integers, for words of up to 64 bits.
//!
//! It works out both sides of every choice, and gives up on any overflow or division by zero. That step is then taken
//! in exact integers, which decide whether anything was wrong.

use num_traits::ToPrimitive;

use crate::circuit::Operator;
use crate::circuit::{Graph, Id, Node};

/// What a node does. Its result goes into the register that has its number.
#[derive(Clone, Copy, Debug)]
enum Action {
    Exact(Operator, [Id; 2]),
    /// Only the low bits of these three are ever looked at, so they may overflow.
    WrappingAdd([Id; 2]),
    WrappingSubtract([Id; 2]),
    WrappingMultiply([Id; 2]),
    /// A quotient by a power of 2.
    DropBits(Id, u32),
    /// A remainder by a power of 2.
    KeepBits(Id, u32),
    Choose([Id; 3]),
}

#[derive(Debug)]
pub(super) struct Kernel {
    actions: Vec<(Id, Action)>,
    /// With the constants in them.
    registers: Vec<i128>,
    /// The register of each variable of the old state, and of the new one.
    old: Vec<Id>,
    next: Vec<Id>,
    output: Id,
    radix: i128,
}

/// If the node is `operator` by 2^k, its left operand and k.
fn by_power_of_two(graph: &Graph, id: Id, operator: Operator) -> Option<(Id, u32)> {
    let Node::Operation(found, [operand, right]) = graph.nodes[id] else { return None };
    let bits = graph.exponent_of_two(right).filter(|&bits| found == operator && bits < 127)?;
    Some((operand, bits as u32))
}

/// For each node, whether more than its low 128 bits matter.
fn needed_in_full(graph: &Graph) -> Vec<bool> {
    let mut is_needed = vec![false; graph.nodes.len()];
    for &id in graph.next.iter().chain([&graph.output]).chain(&graph.fallible) {
        is_needed[id] = true;
    }
    for (id, node) in graph.nodes.iter().enumerate().rev() {
        let looks_at_low_bits = match node {
            Node::Operation(Operator::Remainder, _) => by_power_of_two(graph, id, Operator::Remainder).is_some(),
            Node::Operation(Operator::Add | Operator::Subtract | Operator::Multiply, _) => !is_needed[id],
            Node::Operation(operator, _) => operator.is_on_bits() && !is_needed[id],
            _ => false,
        };
        if !looks_at_low_bits {
            node.operands().iter().for_each(|&operand| is_needed[operand] = true);
        }
    }
    is_needed
}

impl Kernel {
    /// `graph` is for any state. `None` if a constant that it uses is too wide.
    pub(super) fn of(graph: &Graph, radix: u32) -> Option<Self> {
        let is_needed_in_full = needed_in_full(graph);
        let is_used = graph.behind(graph.next.iter().chain([&graph.output]).chain(&graph.fallible).copied());
        let mut kernel = Self {
            actions: Vec::new(),
            registers: vec![0; graph.nodes.len()],
            old: Vec::new(),
            next: graph.next.clone(),
            output: graph.output,
            radix: radix.into(),
        };
        for (id, node) in graph.nodes.iter().enumerate() {
            match *node {
                Node::Old(_) => kernel.old.push(id),
                _ if !is_used[id] => {}
                Node::Constant(ref value) => kernel.registers[id] = value.to_i128()?,
                Node::Choice(parts) => kernel.actions.push((id, Action::Choose(parts))),
                Node::Operation(operator, operands) => {
                    let action = match (operator, by_power_of_two(graph, id, operator), is_needed_in_full[id]) {
                        (Operator::Divide, Some((operand, bits)), _) => Action::DropBits(operand, bits),
                        (Operator::Remainder, Some((operand, bits)), _) => Action::KeepBits(operand, bits),
                        (Operator::Add, _, false) => Action::WrappingAdd(operands),
                        (Operator::Subtract, _, false) => Action::WrappingSubtract(operands),
                        (Operator::Multiply, _, false) => Action::WrappingMultiply(operands),
                        _ => Action::Exact(operator, operands),
                    };
                    kernel.actions.push((id, action));
                }
            }
        }
        Some(kernel)
    }

    /// Registers for [`Self::step`] to work in.
    pub(super) fn registers(&self) -> Vec<i128> {
        self.registers.clone()
    }

    /// The output, and the new state. `None` if it gives up.
    #[inline]
    pub(super) fn step<'a>(
        &'a self,
        registers: &'a mut [i128],
        state: impl Iterator<Item = u64>,
    ) -> Option<(u64, impl Iterator<Item = u64> + 'a)> {
        for (&id, value) in self.old.iter().zip(state) {
            registers[id] = value.into();
        }
        self.run(registers)?;
        let registers = &*registers;
        Some((registers[self.output] as u64, self.next.iter().map(|&id| registers[id] as u64)))
    }

    fn run(&self, registers: &mut [i128]) -> Option<()> {
        for &(id, action) in &self.actions {
            registers[id] = match action {
                Action::Exact(operator, [left, right]) => self.exact(operator, registers[left], registers[right])?,
                Action::WrappingAdd([left, right]) => registers[left].wrapping_add(registers[right]),
                Action::WrappingSubtract([left, right]) => registers[left].wrapping_sub(registers[right]),
                Action::WrappingMultiply([left, right]) => registers[left].wrapping_mul(registers[right]),
                Action::DropBits(operand, bits) => registers[operand] >> bits,
                Action::KeepBits(operand, bits) => registers[operand] & ((1 << bits) - 1),
                Action::Choose([condition, then, otherwise]) => {
                    registers[if registers[condition] == 0 { otherwise } else { then }]
                }
            };
        }
        Some(())
    }

    #[inline]
    fn exact(&self, operator: Operator, left: i128, right: i128) -> Option<i128> {
        let unit = || {
            if self.radix == 2 {
                (0..127).contains(&right).then(|| 1 << right)
            } else {
                self.radix.checked_pow(right.try_into().ok()?)
            }
        };
        Some(match operator {
            Operator::Power => left.checked_pow(right.try_into().ok()?)?,
            Operator::Multiply => left.checked_mul(right)?,
            Operator::Divide => divided(left, right)?.0,
            Operator::Remainder => divided(left, right)?.1,
            Operator::Add => left.checked_add(right)?,
            Operator::Subtract => left.checked_sub(right)?,
            Operator::ShiftLeft => left.checked_mul(unit()?)?,
            Operator::ShiftRight if self.radix == 2 => left >> u128::try_from(right).ok()?.min(127),
            Operator::ShiftRight => divided(left, unit()?)?.0,
            Operator::Less => (left < right).into(),
            Operator::AtMost => (left <= right).into(),
            Operator::Greater => (left > right).into(),
            Operator::AtLeast => (left >= right).into(),
            Operator::Equal => (left == right).into(),
            Operator::Unequal => (left != right).into(),
            Operator::And => left & right,
            Operator::Xor => left ^ right,
            Operator::Or => left | right,
        })
    }
}

/// The quotient, rounded down, and the remainder. `None` unless the divisor is above 0.
#[inline]
fn divided(dividend: i128, divisor: i128) -> Option<(i128, i128)> {
    if divisor <= 0 {
        return None;
    }
    // The host divides 64 bits in one instruction.
    if let (Ok(dividend), Ok(divisor)) = (u64::try_from(dividend), u64::try_from(divisor)) {
        return Some(((dividend / divisor).into(), (dividend % divisor).into()));
    }
    let quotient = dividend.div_euclid(divisor);
    Some((quotient, dividend.wrapping_sub(quotient.wrapping_mul(divisor))))
}
