//! Finding a rule's algebra from its text. No value is ever sampled: what is found holds for every state.
//!
//! First comes the [`Domain`], the states that every seed soon comes into. There the variables fall into groups that do
//! not look at each other, and each group must be affine, have a carry, or be linear in its bits.

mod affine;
mod bit_value;
mod bits;
mod carry;
mod domain;
mod readout;
mod sum;

use num_bigint::BigUint;

pub(super) use domain::{Domain, MOST_LEAD_IN};

use super::exact;
use super::program::Program;
use crate::algebra::{Form, Variables};
use crate::circuit::Graph;

/// `can_fail` says whether some state outside the domain may have no next one.
pub(super) fn form(program: &Program, domain: Domain, seed: Vec<BigUint>, can_fail: bool) -> Option<Form> {
    if !domain.graph.fallible.is_empty() {
        return None;
    }
    let mut values = seed;
    let mut lead_in = 0;
    while !domain.holds(&values) && lead_in < domain.rounds {
        values = exact::step(program, &values, None).ok()?.state;
        lead_in += 1;
    }
    let piece = |group: &Vec<usize>| {
        affine::piece(&domain, group, &values)
            .or_else(|| carry::piece(&domain, group, &values))
            .or_else(|| bits::piece(&domain, group, &values))
    };
    let pieces: Vec<_> = groups(program, &domain.graph).iter().map(piece).collect::<Option<_>>()?;

    // One variable that is affine on the whole word, and is the output, is simply a congruential generator.
    if let ([_], [only]) = (&values[..], &pieces[..])
        && only.form.as_affine().is_some_and(|lcg| lcg.size == program.size)
        && domain.graph.output == domain.graph.next[0]
        && domain.rounds == 0
    {
        return Some(only.form.clone());
    }
    let has_constants = program.state.iter().any(|variable| !variable.is_assigned);
    let shows_every_cycle = !can_fail && !has_constants && pieces.iter().all(|piece| domain.has_all_cycles_of(piece));
    Some(Form::Variables(Box::new(Variables {
        size: program.size.clone(),
        names: program.state_names().map(str::to_owned).collect(),
        longest_lead_in: shows_every_cycle.then_some(domain.rounds),
        lead_in,
        values,
        readout: readout::readout(&domain, &pieces, &program.size),
        pieces,
    })))
}

/// The variables that change, in the smallest groups such that none is made from a variable of another.
fn groups(program: &Program, graph: &Graph) -> Vec<Vec<usize>> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for place in (0..program.state.len()).filter(|&place| program.state[place].is_assigned) {
        let mut group = graph.variables_behind(graph.next[place]);
        group.push(place);
        let joined: Vec<_> = groups.extract_if(.., |other| other.iter().any(|place| group.contains(place))).collect();
        group.extend(joined.concat());
        group.sort_unstable();
        group.dedup();
        groups.push(group);
    }
    groups.sort();
    groups
}
