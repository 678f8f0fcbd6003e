//! What a rule's text shows of its output.

use num_bigint::BigInt;

use super::domain::Domain;
use super::sum::Sum;
use super::{affine, bits};
use crate::algebra::{Piece, Readout, Shape};
use crate::circuit::Operator;
use crate::circuit::{Graph, Id, Node};
use crate::number::valuation;
use crate::word::WordSize;

pub(super) fn readout(domain: &Domain, pieces: &[Piece], word: &WordSize) -> Readout {
    let reached = |(index, piece): (usize, &Piece)| Some((index, lowest_reached(&domain.graph, piece, word)?));
    Readout {
        shape: affine::output(domain, pieces, word)
            .or_else(|| bits::output(domain, pieces, word))
            .unwrap_or(Shape::Other),
        largest: domain.largest_output(),
        pieces: pieces.iter().enumerate().filter_map(reached).collect(),
        parity: parity(&domain.graph, pieces),
        is_from_low_positions: is_from_low_positions(&domain.graph, pieces, word),
    }
}

/// Whether each position of the node is made from no higher ones of its operands.
fn carries_only_upwards(graph: &Graph, id: Id, word: &WordSize) -> bool {
    let keeps_low_positions = |(_, divisor): (Id, &BigInt)| {
        word.radix().is_some() && WordSize::of(divisor.magnitude().clone()).radix() == word.radix()
    };
    match graph.nodes[id] {
        Node::Operation(Operator::Add | Operator::Subtract | Operator::Multiply, _) => true,
        Node::Operation(operator, _) if operator.is_on_bits() => true,
        _ => graph.by_constant(id, Operator::Remainder).is_some_and(keeps_low_positions),
    }
}

/// `None` if the output is not made from the piece at all.
fn lowest_reached(graph: &Graph, piece: &Piece, word: &WordSize) -> Option<u32> {
    let mut lowest: Vec<Option<u32>> = Vec::new();
    for (id, node) in graph.nodes.iter().enumerate() {
        let of_operands = node.operands().iter().filter_map(|&operand| lowest[operand]).min();
        let factor = graph.by_constant(id, Operator::Multiply).zip(word.radix());
        let moved_up =
            factor.map_or(0, |((_, factor), radix)| valuation(factor.magnitude(), &radix.into(), word.width()));
        lowest.push(match node {
            Node::Old(place) => piece.places.contains(place).then_some(0),
            _ if piece.places.iter().any(|&place| graph.next[place] == id) => of_operands.map(|_| 0),
            _ if carries_only_upwards(graph, id, word) => of_operands.map(|position| position + moved_up),
            _ => of_operands.map(|_| 0),
        });
    }
    lowest[graph.output]
}

fn parity(graph: &Graph, pieces: &[Piece]) -> Option<Vec<usize>> {
    let sum = Sum::of_each(graph, [graph.output], Some(&2.into())).swap_remove(graph.output);
    let is_value_of = |id: Id, piece: &Piece| matches!(piece.places[..], [place] if graph.next[place] == id || graph.nodes[id] == Node::Old(place));
    sum.terms.keys().map(|&id| pieces.iter().position(|piece| is_value_of(id, piece))).collect()
}

/// Sums, products and bit operators carry nothing downwards, and nor does the step of an affine piece.
fn is_from_low_positions(graph: &Graph, pieces: &[Piece], word: &WordSize) -> bool {
    #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
    enum Uses {
        NoAffinePiece,
        LowPositions,
        HighPositions,
    }
    let has_low_positions = |piece: &&Piece| {
        piece.affine_size().zip(word.radix()).is_some_and(|(size, radix)| (size.modulus() % radix).bits() == 0)
    };
    let places: Vec<usize> = pieces.iter().filter(has_low_positions).flat_map(|piece| piece.places.clone()).collect();
    let mut uses: Vec<Uses> = Vec::new();
    for (id, node) in graph.nodes.iter().enumerate() {
        let of_operands = node.operands().iter().map(|&operand| uses[operand]).max().unwrap_or(Uses::NoAffinePiece);
        uses.push(match node {
            Node::Old(place) if places.contains(place) => Uses::LowPositions,
            _ if of_operands == Uses::NoAffinePiece => Uses::NoAffinePiece,
            _ if places.iter().any(|&place| graph.next[place] == id) => Uses::LowPositions,
            _ if carries_only_upwards(graph, id, word) => of_operands,
            _ => Uses::HighPositions,
        });
    }
    uses[graph.output] != Uses::HighPositions
}
