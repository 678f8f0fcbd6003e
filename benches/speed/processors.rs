//! The emulated processors, beside SIMH and beside each other.

use std::fs;
use std::path::Path;

use wordsize::cpu::{Arguments, Program, Run};
use wordsize::machine::{Machine, Model};

use crate::{SCRATCH, WORDSIZE, json, output, row, save, timed};

/// Ten million turns of LDQ, MPY, STQ and TIX.
pub(crate) fn all() {
    save(
        "loop.asm",
        " LXA OUTER,2\nAGAIN: LXA INNER,1\nNEXT: LDQ U\n MPY X\n STQ U\n TIX NEXT,1,1\n TIX AGAIN,2,1\n HTR *\nU: DEC 1\nX: DEC 5^13\nINNER: DEC 10000\nOUTER: DEC 1000\n",
    );
    output(&format!("'{WORDSIZE}' run loop.asm --machine ibm7090 --examine U --script loop.ini"));
    let (peer, theirs) = timed(3, || output("i7094 loop.ini"));
    let (ours, found) = timed(5, || output(&format!("'{WORDSIZE}' run loop.ini --machine ibm7090")));
    assert!(theirs.contains(found.trim().trim_start_matches('0')));
    row("run 40 million instructions / i7094", peer, ours);
    beside_the_704();
    routines(peer / 4e7);
}

/// Each processor on a loop that multiplies a word of its memory, and on its shift-and-add routine. The peer is our own
/// 704 on the same job, for as many instructions.
fn beside_the_704() {
    const INSTRUCTIONS: u64 = 50_000_000;
    let seconds = |machine: Model, program: &Program| {
        let run = || {
            let mut run = Run::new(program).limited_to(INSTRUCTIONS);
            run.by_ref().for_each(drop);
            run.computer().instructions()
        };
        let (seconds, instructions) = timed(3, run);
        assert_eq!(instructions, INSTRUCTIONS, "{machine:?}");
        seconds
    };
    let both = |name: &str| {
        let model = Machine::named(name).unwrap().model().unwrap();
        let text = fs::read_to_string(format!("{}/benches/loops/{name}.asm", env!("CARGO_MANIFEST_DIR"))).unwrap();
        let plain_loop = Program::assemble(model, name, &text, &Arguments::default()).unwrap();
        let routine = Program::routine(model, "shift-and-add", &Arguments::default().set("N", INSTRUCTIONS)).unwrap();
        [plain_loop, routine].map(|program| seconds(model, &program))
    };
    let of_the_704 = both("ibm704");
    for name in ["ibm650", "ibm7070", "i8086", "mos6502", "z80"] {
        for ((job, ours), peer) in ["a loop", "shift and add"].into_iter().zip(both(name)).zip(of_the_704) {
            row(&format!("{job} on the {name} / on our 704"), peer, ours);
        }
    }
}

/// A whole period of calls, or a share of one. The peer's time is what `i7094` would take for as many instructions.
fn routines(seconds_an_instruction: f64) {
    const LISTINGS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/routines");
    let listing = format!("'{LISTINGS}/residue.fap' --machine ibm7090 --call RAND --output AC");
    let cases = [
        ("704 power residue", "power-residue --machine ibm704 -a 5^13", 1),
        ("the same, portable", "power-residue --machine ibm704 -a 5^13 --portable", 32),
        ("704 shift and add", "shift-and-add --machine ibm704 -a 2^18+3", 32),
        ("a FAP listing", &listing, 32),
        ("650 power residue", "power-residue --machine ibm650 -a 100011", 10),
        ("7070 power residue", "power-residue --machine ibm7070 -a 100011", 10),
        ("8086 RANDU", "randu --machine i8086", 100),
    ];
    for (name, routine, shares) in cases {
        let command = format!("period --routine {routine}");
        let matched = json(&command);
        let share = if shares > 1 { format!("--shard 1/{shares} --receipt shard.json") } else { String::new() };
        fs::remove_file(Path::new(SCRATCH).join("shard.json")).ok();
        let (ours, walked) = timed(1, || json(&format!("{command} --walk {share}")));
        let calls: f64 = walked["steps_walked"].as_str().unwrap().parse().unwrap();
        let period: f64 = matched["period"].as_str().unwrap().parse().unwrap();
        assert!((calls * f64::from(shares) / period - 1.0).abs() < 1e-6);
        let instructions = calls * matched["instructions_a_call"].as_f64().unwrap();
        row(&format!("calls of {name} / i7094"), instructions * seconds_an_instruction, ours);
    }
    // No rule fits a shuffle, so its calls are made one at a time, on one core.
    let (ours, bound) = timed(1, || json("period --routine gebhardt --machine ibm704"));
    let calls: f64 = bound["steps_walked"].as_str().unwrap().parse().unwrap();
    let instructions = calls * bound["instructions_a_call"].as_f64().unwrap();
    row("calls of 704 Gebhardt / i7094", instructions * seconds_an_instruction, ours);
}
