//! Variables that are affine over GF(2): each new bit is the exclusive or of some old ones, and perhaps of 1.

use num_bigint::BigUint;

use super::bit_value::{Bit, Value};
use super::domain::Domain;
use crate::algebra::{BitMap, Form, Piece, Shape};
use crate::circuit::Operator;
use crate::circuit::{Graph, Id, Node};
use crate::word::{MAX_BITS, WordSize};

/// In words of memory, over all the bits that are worked out.
const MOST_WORK: usize = 1 << 26;

/// Where some variables lie in a state that is one integer, with the first of them highest.
struct Layout<'a> {
    places: &'a [usize],
    widths: Vec<usize>,
}

impl<'a> Layout<'a> {
    /// `None` if they are wider in all than the widest word.
    fn of(domain: &Domain, places: &'a [usize]) -> Option<Self> {
        let layout = Self { places, widths: places.iter().map(|&place| domain.most(place).bits() as usize).collect() };
        (layout.bits() <= MAX_BITS as usize).then_some(layout)
    }

    fn bits(&self) -> usize {
        self.widths.iter().sum()
    }

    fn lowest(&self, index: usize) -> usize {
        self.widths[index + 1..].iter().sum()
    }

    /// The bits of each node behind `roots`. `None` if there are too many.
    fn values(&self, graph: &Graph, roots: &[Id]) -> Option<Vec<Value>> {
        let mut values: Vec<Value> = Vec::new();
        let mut work = 0;
        for (id, is_wanted) in graph.behind(roots.iter().copied()).into_iter().enumerate() {
            if !is_wanted {
                values.push(Value::unknown());
                continue;
            }
            let bounds = &graph.bounds[id];
            let additions =
                graph.by_constant(id, Operator::Multiply).map_or(1, |(_, factor)| factor.magnitude().count_ones());
            work += (bounds.bits() * additions) as usize * (8 + self.bits() / 64);
            if work > MOST_WORK {
                return None;
            }
            let value = self.value(graph, id, &values);
            // The bounds may show that high bits are 0 where the circuit does not.
            values.push(if bounds.can_be_negative() { value } else { value.keep_low(bounds.bits() as usize) });
        }
        Some(values)
    }

    fn value(&self, graph: &Graph, id: Id, values: &[Value]) -> Value {
        match &graph.nodes[id] {
            Node::Constant(value) => Value::constant(value),
            Node::Old(place) => match self.places.iter().position(|known| known == place) {
                Some(index) => Value::variable(self.lowest(index), self.widths[index]),
                None => Value::unknown(),
            },
            Node::Choice([condition, then, otherwise]) => {
                Value::choice(&values[*condition], &values[*then], &values[*otherwise])
            }
            Node::Operation(operator, [left, right]) => {
                let constant = graph.constant(*right);
                let twos = graph.exponent_of_two(*right).map(|twos| twos as usize);
                let (left, right) = (&values[*left], &values[*right]);
                match operator {
                    Operator::Add => left.plus(right),
                    Operator::Subtract => left.minus(right),
                    Operator::Multiply => constant.map_or_else(Value::unknown, |factor| left.times(factor)),
                    Operator::Divide => twos.map_or_else(Value::unknown, |bits| left.drop_low(bits)),
                    Operator::Remainder => twos.map_or_else(Value::unknown, |bits| left.keep_low(bits)),
                    Operator::And => left.bitwise(right, Bit::and),
                    Operator::Or => left.bitwise(right, Bit::or),
                    Operator::Xor => left.bitwise(right, Bit::xor),
                    Operator::Less => Value::truth(left.is_less_than(right)),
                    Operator::Greater => Value::truth(right.is_less_than(left)),
                    Operator::AtLeast => Value::truth(left.is_less_than(right).not()),
                    Operator::AtMost => Value::truth(right.is_less_than(left).not()),
                    Operator::Unequal => Value::truth(left.bitwise(right, Bit::xor).is_not_zero()),
                    Operator::Equal => Value::truth(left.bitwise(right, Bit::xor).is_not_zero().not()),
                    Operator::Power | Operator::ShiftLeft | Operator::ShiftRight => Value::unknown(),
                }
            }
        }
    }
}

pub(super) fn piece(domain: &Domain, places: &[usize], state: &[BigUint]) -> Option<Piece> {
    let layout = Layout::of(domain, places)?;
    let next: Vec<Id> = places.iter().map(|&place| domain.graph.next[place]).collect();
    let values = layout.values(&domain.graph, &next)?;
    let mut images = vec![BigUint::ZERO; layout.bits()];
    let mut constant = BigUint::ZERO;
    for (index, &id) in next.iter().enumerate() {
        for (bit, place) in (0..layout.widths[index]).zip(layout.lowest(index) as u64..) {
            let (has_one, sources) = values[id].bit(bit).terms()?;
            constant.set_bit(place, has_one);
            sources.for_each(|source| images[source].set_bit(place, true));
        }
    }
    let words = layout.widths.iter().map(|&bits| WordSize::positional(2, bits as u32)).collect();
    let state = places.iter().map(|&place| state[place].clone()).collect();
    Some(Piece { form: Form::BitMap(BitMap::new(words, images, constant, state)), places: places.to_vec() })
}

/// The output, if each of its bits is made in that way from the pieces that are.
pub(super) fn output(domain: &Domain, pieces: &[Piece], word: &WordSize) -> Option<Shape> {
    let in_bits = pieces.iter().filter(|piece| matches!(piece.form, Form::BitMap(_)));
    let places: Vec<usize> = in_bits.flat_map(|piece| piece.places.iter().copied()).collect();
    let layout = Layout::of(domain, &places)?;
    let output = &layout.values(&domain.graph, &[domain.graph.output])?[domain.graph.output];
    let is_linear = (0..word.bits()? as usize).all(|bit| output.bit(bit).terms().is_some());
    is_linear.then(|| Shape::InBits(layout.bits() as u64))
}
