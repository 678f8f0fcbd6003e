//! Variables that multiply with a carry: a sum of multiples of earlier terms and the carry is cut in two, and its low
//! part is the next term and its high part the next carry.

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};

use super::domain::Domain;
use super::sum::Sum;
use crate::algebra::{Carry, Form, Piece};
use crate::circuit::Operator;
use crate::circuit::{Graph, Id, Node};
use crate::word::WordSize;

pub(super) fn piece(domain: &Domain, places: &[usize], values: &[BigUint]) -> Option<Piece> {
    let graph = &domain.graph;
    let sums = Sum::of_each(graph, places.iter().map(|&place| graph.next[place]), None);
    match *places {
        [place] => packed(graph, place, &sums[graph.next[place]], &values[place]),
        _ => apart(domain, places, &sums, values),
    }
}

fn base_of(constant: &BigInt) -> Option<WordSize> {
    WordSize::from_modulus(constant.magnitude().clone()).ok()
}

/// `z = a * (z % b) + z / b`, in which z holds the carry above the term.
fn packed(graph: &Graph, place: usize, next: &Sum, value: &BigUint) -> Option<Piece> {
    let part = |operator: Operator| {
        next.terms.iter().find_map(|(&id, coefficient)| {
            let (operand, base) = graph.by_constant(id, operator)?;
            (graph.nodes[operand] == Node::Old(place)).then_some((base, coefficient))
        })
    };
    let ((base, multiplier), (divisor, of_carry)) = (part(Operator::Remainder)?, part(Operator::Divide)?);
    if base != divisor || !of_carry.is_one() || next.terms.len() != 2 || !next.constant.is_zero() {
        return None;
    }
    let base = base_of(base)?;
    let state = Piece::unpacked(value, &base);
    let carry = Carry::new(base, vec![(1, multiplier.to_biguint()?)], state)?;
    Some(Piece { form: Form::Carry(carry), places: vec![place] })
}

/// `t = a * x + c; x = y; y = t % b; c = t / b`, with any number of terms.
fn apart(domain: &Domain, places: &[usize], sums: &[Sum], values: &[BigUint]) -> Option<Piece> {
    let graph = &domain.graph;
    let (newest, (whole, base)) =
        places.iter().find_map(|&place| Some((place, graph.by_constant(graph.next[place], Operator::Remainder)?)))?;
    let is_high_part = |id: Id| {
        // Where the sum is below twice the base, programs only ask whether it has reached the base.
        let has_reached =
            graph.by_constant(id, Operator::AtLeast).filter(|&(sum, _)| graph.bounds[sum].is_reduced(&(base * 2u8)));
        let cut = graph.by_constant(id, Operator::Divide).or(has_reached);
        cut.is_some_and(|(sum, divisor)| divisor == base && sums[sum] == sums[whole])
    };
    let carry = *places.iter().find(|&&place| is_high_part(graph.next[place]))?;

    // Each other variable must be a copy of the next newer term.
    let older =
        |&newer: &usize| places.iter().copied().find(|&place| graph.nodes[graph.next[place]] == Node::Old(newer));
    let mut ordered: Vec<usize> = std::iter::successors(Some(newest), older).take(places.len()).collect();
    ordered.reverse();
    let lag = ordered.len();
    let are_terms = ordered.iter().all(|&place| domain.most(place) < base.magnitude());
    ordered.push(carry);
    if !are_terms || ordered.len() != places.len() || !sums[whole].constant.is_zero() {
        return None;
    }
    let (of_carry, of_terms): (Vec<_>, Vec<_>) =
        sums[whole].in_variables(graph, &ordered)?.into_iter().partition(|(index, _)| *index == lag);
    if !of_carry.first()?.1.is_one() {
        return None;
    }
    let taps = of_terms.into_iter().map(|(index, coefficient)| Some((lag - index, coefficient.to_biguint()?)));
    let state = ordered.iter().map(|&place| values[place].clone()).collect();
    let form = Form::Carry(Carry::new(base_of(base)?, taps.collect::<Option<_>>()?, state)?);
    Some(Piece { form, places: ordered })
}
