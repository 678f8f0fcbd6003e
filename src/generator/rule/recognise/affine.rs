//! Variables that are affine modulo m: each new value is below m, and is congruent to a sum of multiples of old ones.

use num_bigint::{BigInt, BigUint};

use super::domain::Domain;
use super::sum::Sum;
use crate::algebra::{Affine, Form, Piece, Row, Shape, System};
use crate::circuit::Operator;
use crate::circuit::{Graph, Id};
use crate::word::WordSize;

/// The row of each of `nodes`, if all are such values of the variables at `places`.
fn rows(graph: &Graph, nodes: &[Id], places: &[usize], size: &WordSize) -> Option<Vec<Row>> {
    let modulus = BigInt::from(size.modulus().clone());
    if !nodes.iter().all(|&id| graph.bounds[id].is_reduced(&modulus)) {
        return None;
    }
    let sums = Sum::of_each(graph, nodes.iter().copied(), Some(&modulus));
    let row = |sum: &Sum| {
        let terms = sum.in_variables(graph, places)?.into_iter().map(|(index, c)| (index, c.magnitude().clone()));
        Some(Row { terms: terms.collect(), constant: sum.constant.magnitude().clone() })
    };
    nodes.iter().map(|&id| row(&sums[id])).collect()
}

pub(super) fn piece(domain: &Domain, places: &[usize], values: &[BigUint]) -> Option<Piece> {
    let size = WordSize::of(places.iter().map(|&place| domain.most(place)).max()? + 1u8);
    let next: Vec<Id> = places.iter().map(|&place| domain.graph.next[place]).collect();
    let rows = rows(&domain.graph, &next, places, &size)?;
    let state: Vec<_> = places.iter().map(|&place| values[place].clone()).collect();
    let form = match (&rows[..], &state[..]) {
        ([row], [seed]) => Form::Affine(Affine::new(&size, row.coefficient(0), row.constant.clone(), seed.clone())),
        _ => Form::System(System::new(size, rows, state)?),
    };
    Some(Piece { form, places: places.to_vec() })
}

/// The output, if it is such a value of one piece, or is some of the positions of one.
pub(super) fn output(domain: &Domain, pieces: &[Piece], word: &WordSize) -> Option<Shape> {
    let graph = &domain.graph;
    let of_a_piece = |id: Id, field: Option<(u32, u32)>| {
        pieces.iter().enumerate().find_map(|(index, piece)| {
            let size = piece.affine_size()?;
            let row = rows(graph, &[id], &piece.places, size)?.pop()?;
            (field.is_none() || size.radix() == word.radix()).then_some(Shape::Affine { piece: index, row, field })
        })
    };
    // The operand, and the k for which the node is `operator` by the k-th power of the radix.
    let by_positions = |id: Id, operator: Operator| {
        let (operand, constant) = graph.by_constant(id, operator)?;
        let size = WordSize::of(constant.magnitude().clone());
        (size.radix() == Some(word.radix()?)).then_some((operand, size.width()))
    };
    of_a_piece(graph.output, None).or_else(|| {
        word.radix()?;
        let (uncut, kept) = by_positions(graph.output, Operator::Remainder).unwrap_or((graph.output, word.width()));
        let (whole, dropped) = by_positions(uncut, Operator::Divide).unwrap_or((uncut, 0));
        let field = Some((dropped, kept));
        // A remainder of a remainder has lost the inner one, so the low positions of a variable hide what they are of.
        let reduces_whole = |&id: &Id| {
            graph.by_constant(id, Operator::Remainder).is_some_and(|(inner, divisor)| {
                inner == whole && WordSize::of(divisor.magnitude().clone()).width() >= dropped.saturating_add(kept)
            })
        };
        let source = graph.next.iter().copied().find(reduces_whole).unwrap_or(whole);
        of_a_piece(source, field)
    })
}
