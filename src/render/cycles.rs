//! The cycles of a state space, as text.

use num_traits::Zero;

use super::table::Table;
use super::{counted, fields, hanging, joined};
use crate::period::{Census, CycleClass, Method};

pub(crate) fn text(census: &Census) -> String {
    let row = |class: &CycleClass| [class.length.to_string(), class.count.to_string(), census.written(&class.example)];
    let table = Table::new(["length", "cycles", "example seed"]).with_rows(census.cycles.iter().map(row));
    let mut totals = vec![("states", census.states.to_string()), ("on tails", census.transient_states.to_string())];
    if !census.transient_states.is_zero() {
        let longest = census.longest_tail.as_ref();
        let found = longest.map(|tail| format!("{}, from the seed {}", tail.length, census.written(&tail.seed)));
        totals.push(("longest tail", found.unwrap_or_else(|| "not found: there are too many states".to_owned())));
    }
    let method = match census.method {
        Method::Walk => "walk of every state",
        Method::Proof => "proof",
        Method::Matched => "matched: this is proved for a rule, and that the routine agrees with it is only tested",
    };
    totals.push(("method", method.to_owned()));
    let short: String = census.cycles.iter().filter(|class| !class.members.is_empty()).map(members).collect();
    let heading = match &census.variables[..] {
        _ if short.is_empty() => String::new(),
        names @ [_, _, ..] => format!("\nShort cycles, with each state as {}:\n", names.join(",")),
        _ => "\nShort cycles:\n".to_owned(),
    };
    format!("{table}\n{}{heading}{short}", fields(&totals))
}

fn members(class: &CycleClass) -> String {
    let written = |cycle: &Vec<Vec<_>>| format!("({})", joined(cycle.iter().map(|state| joined(state, ",")), " "));
    let mut cycles: Vec<String> = class.members.iter().map(written).collect();
    let unlisted = &class.count - class.members.len();
    if !unlisted.is_zero() {
        cycles.push(format!("and {}", counted(unlisted, "other")));
    }
    // Very short ones share a line.
    let lines = if class.length <= 2u8.into() { vec![cycles.join(" ")] } else { cycles };
    lines.iter().map(|line| hanging("  ", line)).collect()
}
