//! From a graph of exact integers to gates on words of one width.
//!
//! Each node becomes the two lowest words of its two's complement. Sums, products and operations on bits need no more
//! than those of their operands. The others need a whole value, and its bounds say whether two words hold that. A word
//! that cannot be had is left out, which matters only if the new state or the output is made from it.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive};

use super::bounds::Bounds;
use super::gates::{Circuit, Gate, Gates, Op, Value, Width};
use super::graph::{Graph, Id, Node};
use super::operator::Operator;

/// The highest power that is multiplied out.
const HIGHEST_POWER: u32 = 64;
/// A longer step would take seconds to compile.
const MOST_GATES: usize = 1 << 13;

#[derive(Clone, Copy)]
struct Limbs {
    low: Value,
    high: Option<Value>,
}

/// The step in each width that can hold it. There is none if it may have no result.
pub(super) fn circuits(graph: &Graph) -> impl Iterator<Item = Circuit> {
    [Width::Narrow, Width::Wide].into_iter().filter_map(|width| circuit(graph, width))
}

fn circuit(graph: &Graph, width: Width) -> Option<Circuit> {
    if !graph.fallible.is_empty() {
        return None;
    }
    let mut lowering = Lowering { graph, gates: Gates::new(width), limbs: Vec::new() };
    for (id, node) in graph.nodes.iter().enumerate() {
        let bounds = &graph.bounds[id];
        if matches!(node, Node::Old(_)) && !lowering.is_unsigned(bounds, 1) {
            return None;
        }
        let limbs = lowering.node(node).map(|limbs| lowering.within(limbs, bounds));
        lowering.limbs.push(limbs);
        if lowering.gates.count() > MOST_GATES {
            return None;
        }
    }
    let next = graph.next.iter().map(|&id| lowering.one_word(id)).collect::<Option<Vec<_>>>()?;
    let output = lowering.one_word(graph.output)?;
    Some(lowering.gates.finish(&next, output))
}

struct Lowering<'a> {
    graph: &'a Graph,
    gates: Gates,
    /// Of each node so far.
    limbs: Vec<Option<Limbs>>,
}

impl Lowering<'_> {
    fn bits(&self) -> u64 {
        self.gates.width.bits().into()
    }

    fn is_unsigned(&self, bounds: &Bounds, words: u64) -> bool {
        !bounds.can_be_negative() && bounds.bits() <= words * self.bits()
    }

    fn is_signed(&self, bounds: &Bounds, words: u64) -> bool {
        bounds.bits() < words * self.bits()
    }

    /// The node's value, if one word holds it and it is never negative.
    fn one_word(&self, id: Id) -> Option<Value> {
        Some(self.limbs[id].filter(|_| self.is_unsigned(&self.graph.bounds[id], 1))?.low)
    }

    /// With the high word that the bounds imply, if they imply one.
    fn within(&mut self, limbs: Limbs, bounds: &Bounds) -> Limbs {
        let zero = self.gates.constant(0);
        let high = if self.is_unsigned(bounds, 1) {
            Some(zero)
        } else if self.is_signed(bounds, 1) {
            let sign = self.sign(limbs.low);
            Some(self.gates.binary(Op::Subtract, zero, sign))
        } else {
            limbs.high
        };
        Limbs { high, ..limbs }
    }

    fn sign(&mut self, word: Value) -> Value {
        self.gates.with_constant(Op::ShiftRight, word, self.bits() - 1)
    }

    fn constant(&mut self, value: &BigInt) -> Limbs {
        let ones = BigInt::from(self.gates.width.ones());
        let [low, high] = [value & &ones, (value >> self.bits()) & &ones].map(|word| word.to_u64().unwrap_or(0));
        Limbs { low: self.gates.constant(low), high: Some(self.gates.constant(high)) }
    }

    fn node(&mut self, node: &Node) -> Option<Limbs> {
        match *node {
            Node::Constant(ref value) => Some(self.constant(value)),
            Node::Old(place) => Some(Limbs { low: self.gates.add(Gate::Old(place)), high: None }),
            Node::Operation(operator, operands) => self.operation(operator, operands),
            Node::Choice([condition, then, otherwise]) => {
                let condition = self.zero_only_if_zero(self.limbs[condition]?, &self.graph.bounds[condition])?;
                let (then, otherwise) = (self.limbs[then]?, self.limbs[otherwise]?);
                let high = then.high.zip(otherwise.high).map(|(one, other)| self.gates.choice(condition, one, other));
                Some(Limbs { low: self.gates.choice(condition, then.low, otherwise.low), high })
            }
        }
    }

    /// A word that is 0 just when the whole value is.
    fn zero_only_if_zero(&mut self, limbs: Limbs, bounds: &Bounds) -> Option<Value> {
        if bounds.bits() <= self.bits() {
            return Some(limbs.low);
        }
        let high = limbs.high.filter(|_| bounds.bits() <= 2 * self.bits())?;
        Some(self.gates.binary(Op::Or, limbs.low, high))
    }

    fn operation(&mut self, operator: Operator, [left_id, right_id]: [Id; 2]) -> Option<Limbs> {
        let (left, right) = (self.limbs[left_id]?, self.limbs[right_id]?);
        let low = match operator {
            Operator::Add => return Some(self.sum(left, right)),
            Operator::Subtract => return Some(self.difference(left, right)),
            Operator::Multiply => return Some(self.product(left, right)),
            Operator::And => return Some(self.word_by_word(Op::And, left, right)),
            Operator::Or => return Some(self.word_by_word(Op::Or, left, right)),
            Operator::Xor => return Some(self.word_by_word(Op::Xor, left, right)),
            Operator::Divide | Operator::Remainder => return self.division(operator, left_id, right_id),
            Operator::Power => {
                let exponent = self.graph.constant(right_id)?.to_u32().filter(|&power| power <= HIGHEST_POWER)?;
                let one = self.constant(&BigInt::one());
                return Some((0..exponent).fold(one, |power, _| self.product(power, left)));
            }
            Operator::ShiftLeft => self.shifted(Op::ShiftLeft, left.low, right_id)?,
            Operator::ShiftRight => self.shifted(Op::ShiftRight, self.one_word(left_id)?, right_id)?,
            Operator::Less | Operator::AtLeast => self.is_less(left_id, right_id)?,
            Operator::Greater | Operator::AtMost => self.is_less(right_id, left_id)?,
            Operator::Equal | Operator::Unequal => {
                let (difference, bounds) = self.between(left_id, right_id)?;
                let gap = self.zero_only_if_zero(difference, &bounds)?;
                self.gates.with_constant(Op::Equal, gap, 0)
            }
        };
        let is_reversed = matches!(operator, Operator::AtLeast | Operator::AtMost | Operator::Unequal);
        Some(Limbs { low: self.gates.with_constant(Op::Xor, low, is_reversed.into()), high: None })
    }

    /// With no carry between the words.
    fn word_by_word(&mut self, op: Op, left: Limbs, right: Limbs) -> Limbs {
        let high = left.high.zip(right.high).map(|(left, right)| self.gates.binary(op, left, right));
        Limbs { low: self.gates.binary(op, left.low, right.low), high }
    }

    fn sum(&mut self, left: Limbs, right: Limbs) -> Limbs {
        let Limbs { low, high } = self.word_by_word(Op::Add, left, right);
        let carry = self.gates.binary(Op::Below, low, left.low);
        Limbs { low, high: high.map(|high| self.gates.binary(Op::Add, high, carry)) }
    }

    fn difference(&mut self, left: Limbs, right: Limbs) -> Limbs {
        let Limbs { low, high } = self.word_by_word(Op::Subtract, left, right);
        let borrow = self.gates.binary(Op::Below, left.low, right.low);
        Limbs { low, high: high.map(|high| self.gates.binary(Op::Subtract, high, borrow)) }
    }

    fn product(&mut self, left: Limbs, right: Limbs) -> Limbs {
        let gates = &mut self.gates;
        let high = left.high.zip(right.high).map(|(left_high, right_high)| {
            let carried = gates.binary(Op::MultiplyHigh, left.low, right.low);
            [(left_high, right.low), (left.low, right_high)].into_iter().fold(carried, |sum, (one, other)| {
                let crossed = gates.binary(Op::Multiply, one, other);
                gates.binary(Op::Add, sum, crossed)
            })
        });
        Limbs { low: gates.binary(Op::Multiply, left.low, right.low), high }
    }

    /// The low word of a shift by a count that is not constant.
    fn shifted(&mut self, op: Op, word: Value, count_id: Id) -> Option<Value> {
        let count = self.one_word(count_id).filter(|_| self.graph.radix == 2)?;
        let moved = self.gates.binary(op, word, count);
        if self.graph.bounds[count_id].most < self.bits().into() {
            return Some(moved);
        }
        let is_within_the_word = self.gates.with_constant(Op::Below, count, self.bits());
        let zero = self.gates.constant(0);
        Some(self.gates.choice(is_within_the_word, moved, zero))
    }

    /// The difference of two nodes, and its bounds.
    fn between(&mut self, left: Id, right: Id) -> Option<(Limbs, Bounds)> {
        let graph = self.graph;
        let bounds = Bounds::of(Operator::Subtract, &graph.bounds[left], &graph.bounds[right], graph.radix)?;
        let difference = self.difference(self.limbs[left]?, self.limbs[right]?);
        Some((self.within(difference, &bounds), bounds))
    }

    fn is_less(&mut self, left: Id, right: Id) -> Option<Value> {
        if let Some((left, right)) = self.one_word(left).zip(self.one_word(right)) {
            return Some(self.gates.binary(Op::Below, left, right));
        }
        let (difference, bounds) = self.between(left, right)?;
        let high = difference.high.filter(|_| self.is_signed(&bounds, 2))?;
        Some(self.sign(high))
    }

    fn division(&mut self, operator: Operator, dividend: Id, divisor: Id) -> Option<Limbs> {
        let wants_quotient = operator == Operator::Divide;
        let limbs = self.limbs[dividend]?;
        if let Some(twos) = self.graph.exponent_of_two(divisor) {
            if wants_quotient {
                return self.without_low_bits(dividend, twos);
            }
            let mask = self.constant(&((BigInt::one() << twos) - 1));
            return Some(self.word_by_word(Op::And, limbs, mask));
        }
        let by = self.one_word(divisor)?;
        if let Some(constant) = self.graph.constant(divisor) {
            return self.by_constant(wants_quotient, dividend, constant.to_u64()?);
        }
        let quotient = self.gates.binary(Op::Divide, self.one_word(dividend)?, by);
        let taken = self.gates.binary(Op::Multiply, quotient, by);
        let low = if wants_quotient { quotient } else { self.gates.binary(Op::Subtract, limbs.low, taken) };
        Some(Limbs { low, high: None })
    }

    fn without_low_bits(&mut self, id: Id, count: u64) -> Option<Limbs> {
        let (Limbs { mut low, mut high }, bounds) = (self.limbs[id]?, &self.graph.bounds[id]);
        // The word above these two, and every one above that.
        let zero = self.gates.constant(0);
        let beyond = if self.is_unsigned(bounds, 2) {
            Some(zero)
        } else {
            let sign = high.filter(|_| self.is_signed(bounds, 2)).map(|high| self.sign(high));
            sign.map(|sign| self.gates.binary(Op::Subtract, zero, sign))
        };
        for _ in 0..(count / self.bits()).min(2) {
            (low, high) = (high?, beyond);
        }
        let places = count % self.bits();
        if places == 0 {
            return Some(Limbs { low, high });
        }
        let low = self.across(low, high?, places);
        Some(Limbs { low, high: high.zip(beyond).map(|(high, beyond)| self.across(high, beyond, places)) })
    }

    /// A word with the same remainder that is less than twice the divisor, if one can be had with no quotient.
    fn below_twice(&mut self, dividend: Limbs, bounds: &Bounds, divisor: u64) -> Option<Value> {
        let twice = BigInt::from(divisor) * 2u8;
        if bounds.most < twice {
            return self.is_unsigned(bounds, 1).then_some(dividend.low);
        }
        // If the divisor is 2^k - c, then each 2^k of the dividend may be taken as c.
        let places = u64::from(divisor.ilog2()) + 1;
        let lacking = (BigInt::one() << places) - divisor;
        if places >= self.bits() || (&bounds.most >> places) * &lacking + divisor + &lacking > twice {
            return None;
        }
        let above = self.across(dividend.low, dividend.high?, places);
        let folded = self.gates.with_constant(Op::Multiply, above, lacking.to_u64()?);
        let below = self.gates.with_constant(Op::And, dividend.low, (1 << places) - 1);
        Some(self.gates.binary(Op::Add, below, folded))
    }

    /// The word that begins so many places up in the lower of two.
    fn across(&mut self, lower: Value, upper: Value, places: u64) -> Value {
        let kept = self.gates.with_constant(Op::ShiftRight, lower, places);
        let entering = self.gates.with_constant(Op::ShiftLeft, upper, self.bits() - places);
        self.gates.binary(Op::Or, kept, entering)
    }

    fn by_constant(&mut self, wants_quotient: bool, id: Id, divisor: u64) -> Option<Limbs> {
        // Adding so many times the divisor keeps the dividend from being negative.
        let bounds = &self.graph.bounds[id];
        let borrowed =
            if bounds.can_be_negative() { bounds.least.abs().div_ceil(&divisor.into()) } else { BigInt::ZERO };
        let most = (&bounds.most + &borrowed * divisor).max(BigInt::ZERO);
        let raised = Bounds::up_to(most.magnitude());
        let offset = self.constant(&(&borrowed * divisor));
        let dividend = self.sum(self.limbs[id]?, offset);

        if !wants_quotient && let Some(near) = self.below_twice(dividend, &raised, divisor) {
            return Some(Limbs { low: self.gates.with_constant(Op::Reduce, near, divisor), high: None });
        }
        let quotient = if self.is_unsigned(&raised, 1) {
            let low = self.gates.quotient(dividend.low, most.to_u64()?, divisor);
            Limbs { low, high: Some(self.gates.constant(0)) }
        } else {
            let high = dividend.high.filter(|_| self.is_unsigned(&raised, 2))?;
            let most_high = (most >> self.bits()).to_u64()?;
            let above = if most_high < divisor {
                self.gates.constant(0)
            } else {
                self.gates.quotient(high, most_high, divisor)
            };
            let carried = self.gates.remainder(high, above, divisor);
            Limbs { low: self.gates.quotient_of_double(carried, dividend.low, divisor), high: Some(above) }
        };
        if wants_quotient {
            let borrowed = self.constant(&borrowed);
            return Some(self.difference(quotient, borrowed));
        }
        Some(Limbs { low: self.gates.remainder(dividend.low, quotient.low, divisor), high: None })
    }
}
