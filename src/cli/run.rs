//! `wordsize run`.

use std::io::Write;
use std::path::PathBuf;

use serde_json::{Map, Value, json};

use super::arguments::{Constants, count, optional_count};
use super::console::{Console, Outcome, Verdict, tell};
use super::output::Output;
use super::program::{ProgramArguments, emulated, located};
use crate::Error;
use crate::cpu::{self, Event, Program, Trace};
use crate::machine::Machine;
use crate::render::run as render;
use crate::word::Notation;

const EXAMPLES: &str = "Examples:
  wordsize run power-residue --machine ibm650 -a 100011 --seed 1 -n 10
  wordsize run ibm704/shift-and-add -a 2^18+3 -n 1 --trace
  wordsize run uni --machine i8086 --skip 20000 -n 5 --format hex
  wordsize run residue.fap --machine ibm7090 --call RAND --output AC -n 4
  wordsize run loop.ini --machine ibm7090
  wordsize run fibonacci --machine ibm704 --script fibonacci.ini";

/// Run a program on an emulated processor
///
/// Outputs go to standard output. The stop, the count of instructions and the original machine's time go to
/// standard error.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Run {
    /// A routine from `wordsize list routines` (as NAME or MACHINE/NAME), assembly text, a SIMH deposit script, or a
    /// micro's binary
    program: String,
    /// ibm704, ibm709, ibm7090, ibm650, ibm7070, i8086, mos6502, z80, or your own machine.toml
    #[arg(long, value_name = "NAME|FILE")]
    machine: Option<String>,
    /// How many outputs [default: the program's own]
    #[arg(short = 'n', long, value_name = "N")]
    count: Option<String>,
    /// Leave out the first K outputs
    #[arg(long, value_name = "K", default_value = "0")]
    skip: String,
    /// Print outputs at full width in this base
    #[arg(long, value_enum)]
    format: Option<Notation>,
    /// Show each instruction and what it changed
    #[arg(long)]
    trace: bool,
    /// Print these registers, labels, addresses or LOW-HIGH ranges at the end
    #[arg(long, value_name = "WHAT,...")]
    examine: Vec<String>,
    /// Stop after this many instructions [default: a few seconds' worth]
    #[arg(long, value_name = "N")]
    max_steps: Option<String>,
    /// Stop when an overflow indicator comes on
    #[arg(long)]
    stop_on_overflow: bool,
    /// Print the program as it lies in memory, and do not run it
    #[arg(long, conflicts_with_all = ["trace", "script"])]
    disassemble: bool,
    /// Write the program as a SIMH deposit script (- for standard output), and do not run it
    #[arg(long, value_name = "FILE", conflicts_with = "trace")]
    script: Option<PathBuf>,
    #[command(flatten)]
    constants: Constants,
    #[command(flatten)]
    source: ProgramArguments,
}

impl Run {
    pub(super) fn run(self, console: &mut Console) -> Outcome {
        let (machine, name) = located(self.machine.as_deref(), &self.program);
        let (machine, model) = emulated(machine)?;
        let skip = count("--skip", &self.skip, 0..=1 << 40)?;
        let wanted =
            optional_count("-n", self.count.as_ref(), 0..=1 << 40)?.or((skip > 0).then_some(10)).map(|n| n + skip);
        let arguments = self.source.arguments(&self.constants)?;
        let arguments = if let Some(wanted) = wanted { arguments.counting(wanted.max(1)) } else { arguments };
        let mut program = Program::load(model, name, &arguments)?;
        for list in &self.examine {
            program.examine_at_end(list).map_err(|error| error.about("--examine"))?;
        }
        if self.disassemble {
            let row = |line: cpu::Instruction| json!({ "address": program.print_address(line.address), "word": render::cells(&line), "instruction": line.text });
            return console.show_as_it_is(
                || json!({ "listing": Vec::from_iter(program.instructions().into_iter().map(row)) }),
                || render::listing(&program),
            );
        }
        if let Some(path) = &self.script {
            return Output::checked(path)?.write("script", program.to_script().as_bytes(), console);
        }
        program.port.iter().try_for_each(cpu::Port::check_fits_a_run)?;
        let mut run = cpu::Run::new(&program);
        if self.trace {
            run = run.traced();
        }
        // A program that counts its own outputs is left to reach its halt.
        let counts = program.is_called() || program.parameters.iter().any(|(name, _)| name == "N");
        if let Some(wanted) = wanted.filter(|&wanted| wanted == 0 || !counts) {
            program.require_port(&self.program).map_err(|error| error.about("-n"))?;
            run = run.for_outputs(wanted);
        }
        if let Some(limit) = optional_count("--max-steps", self.max_steps.as_ref(), 1..=u64::MAX)? {
            run = run.limited_to(limit);
        }
        if self.stop_on_overflow {
            run = run.stopping_on_overflow();
        }
        if console.json {
            self.as_json(console, &machine, &program, &mut run, skip)?
        } else {
            self.as_text(console, &machine, &program, &mut run, skip)?
        };
        run.fault().map_or(Ok(Verdict::Holds), |fault: Error| Err(fault.into()))
    }

    fn as_text(
        &self,
        console: &mut Console,
        machine: &Machine,
        program: &Program,
        run: &mut cpu::Run,
        skip: u64,
    ) -> Outcome {
        let mut outputs = 0;
        for event in run.by_ref() {
            outputs += u64::from(matches!(event, Event::Output(_)));
            let line = match event {
                Event::Output(_) if outputs <= skip => continue,
                Event::Output(value) if self.trace => {
                    format!("output {}", render::output(value, program.port.as_ref(), self.format))
                }
                Event::Output(value) => render::output(value, program.port.as_ref(), self.format),
                Event::Examined(address, word) => format!("{address}:\t{}", word.as_asked()),
                Event::Traced(trace) => render::trace(&program.print_address(trace.instruction.address), &trace),
            };
            writeln!(console.out, "{line}")?;
        }
        console.out.flush()?;
        tell(render::summary(machine, run, outputs).trim_end());
        Ok(Verdict::Holds)
    }

    /// The longest list, which is the trace or else the outputs, is written as it comes.
    fn as_json(
        &self,
        console: &mut Console,
        machine: &Machine,
        program: &Program,
        run: &mut cpu::Run,
        skip: u64,
    ) -> Outcome {
        let (mut outputs, mut examined, mut seen, mut comma) = (Vec::new(), Vec::new(), 0, "");
        write!(console.out, "{{\n  \"{}\": [", if self.trace { "trace" } else { "outputs" })?;
        for event in run.by_ref() {
            match event {
                Event::Output(_) if seen < skip => seen += 1,
                Event::Output(value) if self.trace => {
                    outputs.push(render::output(value, program.port.as_ref(), self.format))
                }
                Event::Output(value) => {
                    let text = render::output(value, program.port.as_ref(), self.format);
                    write!(console.out, "{}\n    \"{text}\"", std::mem::replace(&mut comma, ","))?;
                }
                Event::Traced(trace) => {
                    write!(console.out, "{}\n    {}", std::mem::replace(&mut comma, ","), traced(program, &trace))?
                }
                Event::Examined(address, word) => examined.push((address, word.to_string())),
            }
        }
        let computer = run.computer();
        let registers =
            computer.registers().into_iter().map(|(name, value)| (name.to_owned(), value.to_string().into()));
        let mut rest = json!({
            "machine": machine.id(),
            "instructions": computer.instructions(),
            "stop": run.stop().map(|stop| json!({ "reason": stop.reason.name(), "address": computer.print_address(stop.address) })),
            "cycles": computer.cycles(),
            "seconds": computer.elapsed().as_secs_f64(),
            "timing": render::timing(computer.model()),
            "registers": Map::from_iter(registers),
        });
        if self.trace {
            rest["outputs"] = outputs.into();
        }
        write!(console.out, "\n  ],\n  \"examined\": [")?;
        for (index, (address, word)) in examined.into_iter().enumerate() {
            let comma = if index == 0 { "" } else { "," };
            write!(console.escaping(), "{comma}\n    {}", json!({ "address": address, "word": word }))?;
        }
        writeln!(console.escaping(), "\n  ],{}", &format!("{rest:#}")[1..])?;
        Ok(Verdict::Holds)
    }
}

fn traced(program: &Program, trace: &Trace) -> Value {
    json!({
        "address": program.print_address(trace.instruction.address),
        "word": render::cells(&trace.instruction),
        "instruction": trace.instruction.text,
        "changes": Map::from_iter(trace.changes.iter().map(|(name, value)| (name.clone(), value.to_string().into()))),
        "seconds": trace.elapsed.as_secs_f64(),
    })
}
