//! Listings, traces and times of the emulated processors.

use std::time::Duration;

use super::{fields, joined};
use crate::cpu::{Instruction, Port, Program, Run, Trace, float_value};
use crate::machine::{Machine, Model};
use crate::word::Notation;

/// To three figures or more, in the unit that suits.
pub(crate) fn duration(time: Duration) -> String {
    let seconds = time.as_secs_f64();
    let units = [
        (7200.0, 3600.0, "hours"),
        (120.0, 60.0, "minutes"),
        (1.0, 1.0, "s"),
        (1e-3, 1e-3, "ms"),
        (0.0, 1e-6, "\u{b5}s"),
    ];
    let (_, size, unit) = units.into_iter().find(|(from, ..)| seconds >= *from).unwrap_or(units[4]);
    format!("{:.*} {unit}", if seconds / size < 100.0 { 2 } else { 1 }, seconds / size)
}

/// How far the original machine's time can be trusted.
pub(crate) fn timing(model: Model) -> &'static str {
    if model == Model::I8086 { "documented clock counts at 5 MHz" } else { "an estimate" }
}

pub(crate) fn cells(instruction: &Instruction) -> String {
    joined(&instruction.cells, "")
}

pub(crate) fn trace(address: &str, trace: &Trace) -> String {
    let changes = joined(trace.changes.iter().map(|(name, value)| format!("{name}={value}")), " ");
    format!("{address}  {:12}  {:22}  {changes}", cells(&trace.instruction), trace.instruction.text)
        .trim_end()
        .to_owned()
}

pub(crate) fn output(value: i64, port: Option<&Port>, notation: Option<Notation>) -> String {
    match (port, notation) {
        (Some(port), Some(notation)) => {
            format!("{}{}", if value < 0 { "-" } else { "" }, notation.print(&value.unsigned_abs().into(), &port.size))
        }
        (Some(Port { floating: true, .. }), None) => float_value(value).to_string(),
        _ => value.to_string(),
    }
}

/// Text that assembles to the same program.
pub(crate) fn listing(program: &Program) -> String {
    let lines = program.instructions().into_iter().map(|instruction| {
        let source = program.statement(instruction.address).map(|text| joined(text.split_whitespace(), " "));
        let comment = format!("{:12}  {}", cells(&instruction), source.unwrap_or_default());
        format!("{}:  {:26} ; {}\n", program.print_address(instruction.address), instruction.text, comment.trim_end())
    });
    let (above, below) = program.frame();
    format!(
        "{}{}        {below}\n",
        joined(above.iter().map(|line| format!("        {line}\n")), ""),
        joined(lines, "")
    )
}

pub(crate) fn summary(machine: &Machine, run: &Run, outputs: u64) -> String {
    let (computer, elapsed) = (run.computer(), run.computer().elapsed());
    let each =
        if outputs > 1 { format!(", {} an output", duration(elapsed.div_f64(outputs as f64))) } else { String::new() };
    let stop =
        run.stop().map(|stop| ("stop", format!("{} at {}", stop.reason.name(), computer.print_address(stop.address))));
    let stop = stop.or((computer.instructions() == 0).then(|| ("stop", "it was never started".to_owned())));
    let time = format!("{} on the {}{each} ({})", duration(elapsed), machine.name(), timing(computer.model()));
    fields(&Vec::from_iter(
        stop.into_iter().chain([("instructions", computer.instructions().to_string()), ("time", time)]),
    ))
}
