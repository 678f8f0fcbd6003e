//! What a command cannot do without, and has a usual value for.

use std::path::Path;

use super::line::Line;
use super::loose::{home_of, machine_of_listing};
use crate::cli::plot::is_picture;
use crate::cpu::{Arguments, Program};
use crate::machine::Machine;

/// For a shipped routine or a listing that was given no machine.
fn add_machine_and_entry(line: &mut Line) -> Option<()> {
    let is_program = matches!(line.command.as_str(), "run" | "panel");
    let program = if is_program { line.loose.first()?.clone() } else { line.get("routine")?.to_owned() };
    let home = home_of(&program).or(machine_of_listing(&program)).filter(|_| !line.has("machine"))?;
    if line.command == "panel" && home == "ibm704" {
        return None;
    }
    line.set("machine", home);
    if !Path::new(&program).is_file() || line.has("call") {
        return None;
    }
    let listing = Program::load(Machine::named(home).ok()?.model()?, &program, &Arguments::default()).ok()?;
    line.set("call", listing.usual_entry()?);
    Some(())
}

pub(super) fn add(line: &mut Line) {
    if line.command == "run" && line.loose.is_empty() {
        line.loose.push("power-residue".to_owned());
    }
    add_machine_and_entry(line);
    if line.command == "calc" {
        super::calculation::mend(line);
    }
    if line.command == "plot" && !line.loose.first().is_some_and(|kind| is_picture(kind)) {
        let usual = if line.has("file") || line.has("test") { "histogram" } else { "pairs" };
        let kind = line.loose.iter().position(|word| is_picture(word)).map(|at| line.loose.remove(at));
        line.loose.insert(0, kind.unwrap_or_else(|| usual.to_owned()));
    }
    let file = match (line.command.as_str(), line.loose.first()) {
        ("report" | "lab", _) => format!("{}.html", line.command),
        ("plot", Some(kind)) if kind != "bits" && kind != "pairs" => format!("{kind}.svg"),
        _ => return,
    };
    if !line.has("out") {
        line.set("out", file);
    }
}
