//! Routines as generators: their state, their periods, the rules that they match, and long walks on a processor.

use proptest::prelude::*;
use rstest::rstest;
use serde_json::{Value, json};

use crate::support::{Desk, exact, json, least_period, listing, orbit, outputs, printed, rows, seeded, text};

const SHIFT_REGISTER: &str = "--routine lfsr-6502.s --machine mos6502 --call next --output A";

/// A desk with a routine on it, whose lines are parted by ` / `, and the flags that call it.
fn written(machine: &str, lines: &str, output: &str) -> (Desk, String) {
    let line = |line: &str| if line.contains(':') { format!("{line}\n") } else { format!(" {line}\n") };
    let desk = Desk::new().with("r.asm", lines.split(" / ").map(line).collect::<String>());
    (desk, format!("--routine r.asm --machine {machine} --call next --output {output}"))
}

fn strings(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|item| item.as_str().unwrap()).collect()
}

#[test]
fn the_sample_routines_have_their_known_answers() {
    let states: [&[&str]; 5] = [
        &["seed (2 bytes)"],
        &["older", "newer", "the carry flag"],
        &["next+1 (2 bytes)"],
        &["seed (4 bytes)"],
        &["U"],
    ];
    let table: Vec<_> = rows(include_str!("../data/routines/answers.tsv")).collect();
    assert_eq!(table.len(), states.len());
    for (row, state) in table.into_iter().zip(states) {
        let [file, machine, call, output, first, period, tail, _] = row[..] else { panic!("{row:?}") };
        let (desk, flags) = (listing(file), format!("{file} --machine {machine} --call {call} --output {output}"));
        for command in ["generate --routine", "run"] {
            assert_eq!(
                desk.text(&format!("{command} {flags} -n 4")).trim().replace('\n', " "),
                first,
                "{command} {file}"
            );
        }
        let found = desk.json(&format!("period --routine {flags}"));
        assert_eq!([&found["period"], &found["tail"]], [period, tail], "{file}");
        assert_eq!(strings(&found["state"]), state, "{file}");
        assert_eq!(found["method"], if period.len() > 5 { "matched" } else { "walk" }, "{file}");
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    /// The oracle is the same sum in Rust, with the carry kept.
    #[test]
    fn period_tail_and_bit_periods_are_those_of_brute_force(older: u8, newer: u8, mask: u8) {
        let lines = "next: lda older / ldx newer / adc newer / eor #MASK / stx older / sta newer / rts / \
                     older: .byte 0 / newer: .byte 0";
        let (desk, flags) = written("mos6502", &lines.replace("MASK", &mask.to_string()), "A");
        let found = desk.json(&format!("period {flags} --deposit older={older} --deposit newer={newer}"));
        let (tail, cycle) = orbit((older, newer, false), |&(older, newer, carry)| {
            let sum = u16::from(older) + u16::from(newer) + u16::from(carry);
            (newer, sum as u8 ^ mask, sum > 255)
        });
        prop_assert_eq!([&found["period"], &found["tail"]], [&cycle.len().to_string(), &tail.to_string()]);
        let of_bit = |bit: u8| least_period(&Vec::from_iter(cycle.iter().map(|state| u64::from(state.1 >> bit & 1))));
        prop_assert_eq!(strings(&found["position_periods"]), Vec::from_iter((0..8).map(|bit| of_bit(bit).to_string())));
    }
}

#[rstest]
#[case::scratch(
    "z80",
    "next: ld a,(u) / ld (t),a / add a,a / add a,a / ld hl,t / add a,(hl) / inc a / ld (u),a / ret / u: db 0 / t: db 9",
    "A",
    "u",
    256
)]
#[case::saved("z80", "next: push af / push bc / ld hl,u / inc (hl) / pop bc / pop af / ret / u: db 0", "u", "u", 256)]
#[case::register("z80", "next: inc hl / ld a,l / ret", "A", "HL", 65536)]
#[case::cleared_by_itself("i8086", "next: SUB AX,AX / ADD BYTE [u],6 / ADD AL,[u] / RET / u: DB 0", "AL", "u", 128)]
#[case::counter_that_nothing_reads("mos6502", "next: inc u / lda #7 / rts / u: .byte 0", "A", "u", 256)]
#[case::own_code("mos6502", "next: lda #0 / clc / adc #4 / sta next+1 / rts", "A", "next+1", 64)]
#[case::carry_alone("z80", "next: ccf / sbc a,a / ret", "A", "the carry flag", 2)]
#[case::index("ibm704", "NEXT: TXI *+1,1,1024 / PXD 0,1 / TRA 1,4", "AC", "XR1", 32)]
#[case::rare_call(
    "mos6502",
    "next: inc u / bne done / inc v / bne done / lda w / eor #1 / sta w / done: lda u / rts / u: .byte 0 / .byte 0 / v: .byte 0 / .byte 0 / w: .byte 0",
    "A",
    "u,v,w",
    131_072
)]
fn the_state_is_found(
    #[case] machine: &str,
    #[case] lines: &str,
    #[case] output: &str,
    #[case] state: &str,
    #[case] period: u64,
) {
    let (desk, flags) = written(machine, lines, output);
    let found = desk.json(&format!("period {flags}"));
    assert_eq!(strings(&found["state"]).join(","), state);
    assert_eq!([&found["period"], &found["tail"]], [&period.to_string(), "0"]);
}

/// The rule that is named must be one that the command line takes, and that gives the routine's numbers.
#[rstest]
#[case("power-residue --machine ibm704 -a 5^13")]
#[case("shift-and-add --machine ibm7090 -a 2^18+1 -c 3")]
#[case("power-residue --machine ibm650 -a 100011")]
#[case("shift-and-add --machine ibm7070 -a 1021 -c 7")]
#[case("randu --machine i8086")]
#[case("xorshift --machine mos6502")]
#[case("shift-register --machine z80")]
#[ignore = "slow"]
fn a_matched_rule_gives_the_same_numbers_and_periods(#[case] routine: &str) {
    let found = json(&format!("period --routine {routine}"));
    let rule = found["matches"]["generator"].as_str().unwrap();
    assert_eq!(outputs(rule, 5000), outputs(&format!("--routine {routine}"), 5000));
    let proved = exact(rule);
    assert_eq!(found["period"], proved.length.to_string());
    assert_eq!(
        strings(&found["position_periods"]),
        Vec::from_iter(proved.positions.unwrap().iter().map(ToString::to_string))
    );
}

/// One part has all 2^16 values and the other all but 0, and those periods share no factor.
#[test]
fn parts_of_different_algebras_are_matched_together() {
    let lines = "next: ld hl,(u) / ld b,h / ld c,l / add hl,hl / add hl,hl / add hl,bc / inc hl / ld (u),hl / \
                 ld hl,(v) / add hl,hl / sbc a,a / and 39h / xor l / ld l,a / ld (v),hl / add hl,bc / ret / \
                 u: dw 0 / v: dw 1";
    let (desk, flags) = written("z80", lines, "HL");
    assert_eq!(desk.json(&format!("period {flags}"))["period"], (65_536u64 * 65_535).to_string());
}

#[test]
fn a_match_is_said_to_be_only_tested() {
    let words = "period --routine power-residue --machine ibm704 -a 5^13";
    assert!(printed(words).contains("the rule's period is proved, and the match is only tested"));
    assert_eq!([&json(words)["method"], &json(words)["steps_walked"]], ["matched", "0"]);
}

/// One state in 2^24 is sent back to the start, and it is no constant of the program's, so no test of a match meets it.
#[test]
#[ignore = "slow"]
fn a_walk_catches_a_rule_that_fails_on_one_state() {
    let far = outputs("lcg --bits 35 -a 2049", 3_000_000)[2_999_999];
    let lines = format!(
        "NEXT: LDQ X / MPY U / STQ U / CLA U / SUB HALF / SUB REST / TNZ 1,4 / CLA ONE / STO U / TRA 1,4 / \
         U: DEC 1 / X: DEC 2049 / ONE: DEC 1 / HALF: DEC {} / REST: DEC {}",
        far / 3,
        far - far / 3
    );
    let (desk, flags) = written("ibm704", &lines, "U");
    assert_eq!(desk.json(&format!("period {flags}"))["method"], "matched");
    let walked = desk.json(&format!("period {flags} --walk"));
    assert_eq!(
        [&walked["period"], &walked["method"], &walked["matches"]],
        [&json!("3000000"), &json!("walk"), &json!(null)]
    );
}

#[test]
fn a_state_that_a_program_tests_for_spoils_a_match() {
    let lines = "NEXT: LDQ X / MPY U / STQ U / CLA U / SUB FAR / TNZ 1,4 / CLA ONE / STO U / TRA 1,4 / \
                 U: DEC 1 / X: DEC 2049 / ONE: DEC 1 / FAR: DEC";
    let far = outputs("lcg --bits 35 -a 2049", 100_000)[99_999];
    let (desk, flags) = written("ibm704", &format!("{lines} {far}"), "U");
    assert_eq!(desk.json(&format!("period {flags}"))["period"], "100000");
}

/// Only the state 0 clears a floating-point fraction's leading bit, and a sample of the cycle would miss it.
#[test]
fn a_bit_that_changes_once_in_a_period_has_that_period() {
    let lines = "NEXT: LDQ X / MPY U / LLS 35 / ADD ONE / STO U / CLA U / ARS 8 / ORA CHAR / FAD CHAR / TRA 1,4 / \
                 U: DEC 5^9 / X: DEC 5^13 / ONE: DEC 1 / CHAR: OCT 200000000000";
    let (desk, flags) = written("ibm704", lines, "AC");
    assert_eq!(desk.json(&format!("period {flags}"))["position_periods"][26], (1u64 << 35).to_string());
}

/// LDQ, STQ, TSX and TRA take 2 cycles of 12 µs, and MPY 20.
#[test]
fn the_time_of_a_call_and_of_a_period_is_the_machines() {
    let found = json("period --routine power-residue --machine ibm704");
    let [call, period] = ["seconds_a_call", "seconds_a_period"].map(|key| found[key].as_f64().unwrap());
    assert!(
        (call / (28.0 * 12e-6) - 1.0).abs() < 1e-9 && (period / call / 2f64.powi(33) - 1.0).abs() < 1e-9,
        "{found}"
    );
}

#[rstest]
#[case("power-residue --machine ibm704 -a 2^10+1", 1 << 25)]
#[case("power-residue --machine ibm704 -a 2^10+1 --portable", 1 << 25)]
#[case("power-residue --machine ibm650 -a 10001", 1_000_000)]
#[case("power-residue --machine ibm7070 -a 10001", 1_000_000)]
#[case("xorshift --machine z80", 65_535)]
#[ignore = "slow"]
fn shards_of_calls_join_up(#[case] routine: &str, #[case] period: u64) {
    let desk = Desk::new();
    for shard in 1..=3 {
        desk.text(&format!("period --routine {routine} --shard {shard}/3 --receipt {shard}.json"));
    }
    let merged = desk.json("period --merge 2.json 1.json 3.json");
    assert_eq!([&merged["period"], &merged["method"]], [&period.to_string(), "walk"]);
    desk.exits(1, "period --merge 1.json 3.json");
}

#[test]
#[ignore = "slow"]
fn a_walk_with_a_checkpoint_makes_every_call() {
    let words = "period --routine power-residue --machine ibm704 -a 2^10+1 --walk --checkpoint state";
    let desk = Desk::new();
    for _ in ["afresh", "from the finished checkpoint"] {
        let found = desk.json(words);
        assert_eq!([&found["period"], &found["steps_walked"], &found["method"]], ["33554432", "33554432", "walk"]);
    }
}

#[test]
fn receipts_for_a_listing_that_has_changed_are_refused() {
    let desk = listing("lfsr-6502.s");
    desk.text(&format!("period {SHIFT_REGISTER} --shard 1/1 --receipt 1.json"));
    assert_eq!(desk.json("period --merge 1.json")["period"], "65535");
    let changed = desk.read("lfsr-6502.s").replace("$2D", "$39");
    desk.with("lfsr-6502.s", changed).refuses("period --merge 1.json", "not the program that it was");
}

#[test]
fn verify_walks_a_processor_when_asked() {
    let emulated = |words: &str| -> Vec<Value> {
        let checks = json(words)["checks"].as_array().unwrap().clone();
        checks.into_iter().filter(|check| check["method"] == "emulated walk").collect()
    };
    assert_eq!(emulated("verify binary-period --machine mos6502"), [] as [Value; 0]);
    let [check] = &emulated("verify binary-period --machine mos6502 --emulate")[..] else { panic!() };
    assert_eq!([&check["found"], &check["holds"]], [&json!("16384"), &json!(true)]);
    Desk::new().refuses("verify --bits 12 --emulate", "no processor");
    Desk::new().refuses("verify fibonacci-binary --machine z80 --emulate", "only binary-period");
}

#[rstest]
#[case("z80", "next: jr next", "A", "did not return", "step-limit")]
#[case("z80", "next: halt", "A", "did not return, but halted", "no-return")]
#[case("ibm704", "NEXT: HTR *", "AC", "did not return, but halted", "no-return")]
#[case("mos6502", "next: inx / cpx #3 / here: beq here / rts", "X", "did not return", "step-limit")]
#[case("i8086", "next: DIV BL / RET", "AX", "divide check", "divide-check")]
fn a_routine_that_does_not_return_is_a_named_stop(
    #[case] machine: &str,
    #[case] lines: &str,
    #[case] output: &str,
    #[case] message: &str,
    #[case] reason: &str,
) {
    let (desk, flags) = written(machine, lines, output);
    desk.refuses(&format!("generate {flags}"), message);
    let run = format!("run {} --max-steps 1000", flags.trim_start_matches("--routine "));
    assert_eq!(desk.json_exiting(2, &run)["stop"]["reason"], reason);
}

#[test]
fn period_names_the_stop_too() {
    let (desk, flags) = written("mos6502", "next: inx / cpx #3 / beq stop / rts / stop: .byte 2", "X");
    desk.refuses(&format!("period {flags}"), "instruction not implemented");
}

#[test]
fn the_census_is_that_of_brute_force() {
    let found = listing("carry-6502.s").json("cycles --routine carry-6502.s --machine mos6502 --call next --output A");
    let step = |&(older, newer, carry): &(u32, u32, u32)| {
        (newer, (older + newer + carry) % 256, (older + newer + carry) / 256)
    };
    let mut cycles = std::collections::BTreeMap::new();
    let mut seen = std::collections::HashSet::new();
    for seed in (0..1 << 17).map(|n| step(&(n & 255, n >> 8 & 255, n >> 16))) {
        if !seen.contains(&seed) {
            let cycle = orbit(seed, step).1;
            *cycles.entry(cycle.len()).or_insert(0) += usize::from(!seen.contains(&cycle[0]));
            seen.extend(cycle);
        }
    }
    let listed = found["cycles"].as_array().unwrap().iter().rev().map(|row| json!([row["length"], row["count"]]));
    let counted = cycles.iter().map(|(length, count)| json!([length.to_string(), count.to_string()]));
    assert_eq!(Vec::from_iter(listed), Vec::from_iter(counted));
}

/// 32 bits of state are too many to visit, so the census must come from a rule.
#[test]
fn a_seed_of_0_is_explained_and_has_a_census() {
    let lines =
        "next: asl u / rol u+1 / rol u+2 / rol u+3 / lda u / bcc done / eor #$C5 / sta u / done: rts / u: .res 4";
    let (desk, flags) = written("mos6502", lines, "A");
    let found = desk.json(&format!("period {flags}"));
    assert_eq!([&found["period"], &found["state"]], [&json!("1"), &json!([])]);
    assert!(strings(&found["reason"])[0].contains("the state is u (4 bytes): give one with --seed"));
    assert_eq!(desk.json(&format!("period {flags} --seed 1"))["period"], "4294967295");
    let census = desk.json(&format!("cycles {flags}"));
    assert_eq!([&census["cycles"][0]["length"], &census["method"]], ["4294967295", "matched"]);
}

#[test]
fn a_routine_that_matches_no_rule_is_bounded() {
    let found = json("period --routine gebhardt --machine ibm704 --max-steps 100000");
    assert_eq!([&found["period"], &found["method"], &found["matches"]], [&json!(null), &json!("bound"), &json!(null)]);
    assert!(strings(&found["state"]).contains(&"TABLE (16 words)"));
}

#[test]
fn other_commands_treat_a_routine_as_its_generator() {
    let (routine, rule) = ("--routine power-residue --machine ibm704 -a 5^13", "lcg --machine ibm704 -a 5^13");
    assert_eq!(json(&format!("test {routine} -n 5000"))["results"], json(&format!("test {rule} -n 5000"))["results"]);
    for flags in ["--skip 5 --every 3 --format octal", "--format real", "--below 6"] {
        assert_eq!(text(&format!("generate {routine} {flags}")), text(&format!("generate {rule} {flags}")));
    }
    let desk = Desk::new().with("late", text(&format!("generate {rule} --skip 7 -n 20")));
    assert!(desk.exits(1, &format!("compare {routine} --file late")).0.contains("--skip 7"));
    desk.text(&format!("compare {routine} --skip 7 --file late"));
    let dots = |generator: &str| {
        desk.text(&format!("plot pairs {generator} -n 500 -o p.svg"));
        desk.read("p.svg").lines().filter(|line| line.contains("h.01")).collect::<String>()
    };
    assert!(!dots(routine).is_empty() && dots(routine) == dots(rule));
}

#[test]
fn a_report_and_a_batch_name_the_period() {
    let desk =
        listing("lfsr-6502.s").with("batch", format!("{SHIFT_REGISTER}\n--routine power-residue --machine z80\n"));
    desk.text(&format!("report {SHIFT_REGISTER} -o r.html"));
    assert!(["65535", "seed (2 bytes)"].iter().all(|part| desk.read("r.html").contains(part)));
    let table = desk.text("period --batch batch");
    assert!(table.contains("65535") && table.contains("16384"), "{table}");
}

#[rstest]
#[case("--deposit seed:2=0x1234", "104")]
#[case("--deposit seed=0x34 --deposit seed+1=0x92", "69")]
#[case("--seed 5", "10")]
fn a_seed_is_deposited(#[case] flags: &str, #[case] first: &str) {
    assert_eq!(listing("lfsr-6502.s").text(&format!("generate {SHIFT_REGISTER} {flags} -n 1")).trim(), first);
}

#[rstest]
#[case("--call nxt --output A", "did you mean `next`")]
#[case("--call next --output Q", "--output")]
#[case("--call next --output A --deposit seed=65536", "--deposit")]
#[case("--call next --output A --deposit seed", "--deposit")]
#[case("--call next --output seed:17", "128 bits")]
#[case("--output A", "nothing is called")]
#[case("", "such as next")]
fn wrong_flags_are_refused(#[case] flags: &str, #[case] cause: &str) {
    listing("lfsr-6502.s").refuses(&format!("period --routine lfsr-6502.s --machine mos6502 {flags}"), cause);
}

#[test]
fn ctss_ranno_is_its_shifts_and_adds() {
    assert_eq!(outputs("ctss-ranno", 1000), outputs("--routine shift-and-add --machine ibm7090 -a 262147", 1000));
    assert_eq!(exact("ctss-ranno").length, (1u64 << 33).into());
}
