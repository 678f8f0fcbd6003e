//! Listings, traces and times of the emulated processors.

use std::time::Duration;

use super::{fields, hanging, joined, page};
use crate::cpu::{Instruction, Port, Program, Run, Trace, float_value};
use crate::machine::{Machine, Model};
use crate::word::Notation;

/// The least room that a comment is folded to.
const MIN_COMMENT: usize = 20;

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

/// The same, for a time that may run to years.
pub(crate) fn long_time(seconds: f64) -> String {
    const DAY: f64 = 86_400.0;
    const YEAR: f64 = 365.25 * DAY;
    match seconds {
        _ if seconds < 3.0 * DAY => duration(Duration::from_secs_f64(seconds)),
        _ if seconds < 2.0 * YEAR => format!("{:.1} days", seconds / DAY),
        _ if seconds < 1e6 * YEAR => format!("{:.1} years", seconds / YEAR),
        _ => format!("{:.2e} years", seconds / YEAR),
    }
}

/// The clock that a micro's documented counts are taken at.
pub(crate) fn clock(model: Model) -> Option<&'static str> {
    timing(model).strip_prefix("documented clock counts ")
}

/// How far the original machine's time can be trusted.
pub(crate) fn timing(model: Model) -> &'static str {
    match model {
        Model::I8086 => "documented clock counts at 5 MHz",
        Model::Mos6502 => "documented clock counts at 1 MHz",
        Model::Z80 => "documented clock counts at 4 MHz",
        _ => "an estimate",
    }
}

pub(crate) fn cells(instruction: &Instruction) -> String {
    joined(&instruction.cells, "")
}

pub(crate) fn trace(address: &str, trace: &Trace) -> String {
    let changes = joined(trace.changes.iter().map(|(name, value)| format!("{name}={value}")), " ");
    let instruction = format!("{address}  {:12}  {:22}  ", cells(&trace.instruction), trace.instruction.text);
    hanging(&instruction, &changes).trim_end().to_owned()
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

/// A comment that is too long for the page goes on in comment lines.
fn commented(statement: &str, comment: &str) -> String {
    let room = page::width().saturating_sub(statement.len() + " ; ".len()).max(MIN_COMMENT);
    let next_line = format!("\n{} ; ", " ".repeat(statement.len()));
    format!("{statement} ; {}", page::filled("", comment, 0, room).trim_end().replace('\n', &next_line))
}

/// Text that assembles to the same program.
pub(crate) fn listing(program: &Program) -> String {
    const MARGIN: &str = "        ";
    let frame = program.frame();
    let mut lines: Vec<_> = frame.above.iter().map(|line| format!("{MARGIN}{line}")).collect();
    let mut next = None;
    for instruction in program.instructions() {
        let source = program.statement(instruction.address).map(|text| joined(text.split_whitespace(), " "));
        let comment = format!("{:12}  {}", cells(&instruction), source.unwrap_or_default());
        let (address, text, comment) =
            (program.print_address(instruction.address), &instruction.text, comment.trim_end());
        let Some(origin) = frame.origin else {
            lines.push(commented(&format!("{address}:  {text:26}"), comment));
            continue;
        };
        if next != Some(instruction.address) {
            lines.push(format!("{MARGIN}{}", origin(instruction.address)));
        }
        next = Some(instruction.address + instruction.cells.len() as u32);
        lines.push(commented(&format!("{MARGIN}{text:20}"), &format!("{address}  {comment}")));
    }
    lines.extend(frame.below.map(|line| format!("{MARGIN}{line}")));
    lines.join("\n") + "\n"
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
