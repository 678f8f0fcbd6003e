//! The processors, the assembler and `run`.

use proptest::prelude::*;
use rstest::rstest;
use serde_json::json;
use wordsize::cpu::{Arguments, Computer, Program, Reason};
use wordsize::machine::{Machine, Model};

use crate::support::{Desk, json, outputs, printed, seeded, text};

const MODELS: [Model; 4] = [Model::Ibm704, Model::Ibm650, Model::Ibm7070, Model::I8086];

fn assembled(model: Model, lines: &str) -> Program {
    let text = format!(" {}", lines.replace(" / ", "\n "));
    Program::assemble(model, "test", &text, &Arguments::default()).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

fn seconds(words: &str) -> f64 {
    json(&format!("run {words} -n 100"))["seconds"].as_f64().unwrap()
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn routines_equal_their_generators(a: u64, c: u64, seed: u64, sparse in 0..40u32, mixed: bool) {
        for name in ["ibm704", "ibm7090", "ibm650", "ibm7070", "i8086"] {
            let machine = Machine::named(name).unwrap();
            let modulus = u64::try_from(machine.low_word().modulus()).unwrap();
            let [a, c, seed] = [(a % modulus) >> sparse, if mixed { c } else { 0 }, seed].map(|value| value % modulus);
            let (plain, lcg) = (Arguments::default().set("N", 60), format!("lcg -a {a} -c {c} --seed {seed}"));
            let congruential = plain.clone().set("A", a).set("C", c).seeds([seed]);
            let mut cases = vec![
                ("power-residue", congruential.clone(), lcg.clone()),
                ("shift-and-add", congruential.clone(), lcg.clone()),
                ("fibonacci", plain.clone().seeds([seed, a]), format!("fibonacci --seed {seed},{a}")),
                ("middle-square", plain.clone().seeds([seed]), format!("middle-square --seed {seed}")),
            ];
            match name {
                "ibm650" => cases.push(("power-residue-placed", congruential, lcg)),
                "ibm704" => cases.extend([
                    ("gebhardt", plain.clone().seeds([seed, a]), format!("gebhardt --seed {seed},{a}")),
                    ("rotenberg", plain.set("C", c).seeds([seed]), format!("lcg -a 129 -c {c} --seed {seed}")),
                ]),
                _ => {}
            }
            for (routine, arguments, generator) in cases {
                let found = Program::routine(machine.model().unwrap(), routine, &arguments).unwrap().outputs().unwrap();
                let found: Vec<_> = found.into_iter().map(i64::cast_unsigned).collect();
                prop_assert_eq!(found, outputs(&format!("{generator} --machine {name}"), 60), "{} on {}", routine, name);
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    /// Whatever is in memory, the machine stops for a named reason, and its disassembly assembles again.
    #[test]
    fn any_words_run_and_read_back(words: [u64; 24], which in 0..4usize) {
        let model = MODELS[which];
        let deposits = words.iter().enumerate().map(|(at, word)| match model {
            Model::Ibm704 => format!("d {:o} {:o}\n", 64 + at, word >> 28 & if word % 2 == 0 { 0o477700_777777 } else { !0 }),
            Model::I8086 => format!("d {:X} {:X}\n", 256 + at, word % 256),
            _ => format!("d {} {}{}\n", 100 + at, ["+", "-"][(word >> 63) as usize], word % 10u64.pow(10)),
        });
        let program = Program::from_script(model, "words", &(deposits.collect::<String>() + "go 100")).unwrap();
        let mut computer = Computer::loaded(&program);
        let stop = computer.run(2000);
        prop_assert_eq!(computer.fault(stop).is_none(), stop.reason == Reason::Halt);
        for line in program.instructions().iter().filter(|line| !line.text.contains("ESC")) {
            let radix = if model == Model::Ibm704 { 8 } else { 10 };
            let again = assembled(model, &format!("ORG {} / RADIX {radix} / {}", line.address, line.text)).instructions();
            // The 8086 has several codes for some instructions, and the 7070's branches ignore their field.
            match model {
                Model::I8086 => prop_assert!(again[0].cells.len() <= line.cells.len(), "{}", line.text),
                Model::Ibm7070 => prop_assert_eq!(&again[0].text, &line.text),
                _ => prop_assert_eq!(&again[0].cells, &line.cells),
            }
        }
    }
}

#[rstest]
#[case(Model::Ibm704, "LDQ A / MPY B / HPR / A: DEC -2^34 / B: DEC 6", "AC=2000000000003 MQ=400000000000")]
#[case(Model::Ibm704, "CLA A / SUB A / HPR / A: DEC -5", "AC=2000000000000")]
#[case(Model::Ibm704, "CLA A / ADD A / HPR / A: DEC 2^34", "AC=0400000000000 OVF=1")]
#[case(Model::Ibm704, "LDQ A / DVP B / HPR / A: DEC 100 / B: DEC -7", "AC=0000000000002 MQ=400000000016 DVC=0")]
#[case(Model::Ibm704, "CAL A / ACL A / HPR / A: OCT 400000000001", "AC=0000000000003 OVF=0")]
#[case(Model::Ibm704, "CLA A / FAD A / HPR / A: OCT 201600000000", "AC=0202600000000 MQ=147000000000")]
#[case(Model::Ibm704, "LXA A,3 / TSX *+1,4 / TIX *,1,2 / HPR / A: DEC 7", "XR1=00001 XR2=00007 XR4=77677")]
#[case(Model::Ibm704, "ETM / TRA 9 / ORG 1 / CLA 0 / HPR", "AC=0000000000101")]
#[case(Model::Ibm7090, "OCT 050060000102 / HPR / PZE A / A: DEC 9", "AC=0000000000011")]
#[case(Model::Ibm650, "RAU A / MULT B / STOP / A: DC 9999999999 / B: DC -3", "UPPER=-0000000002 LOWER=-9999999997")]
#[case(Model::Ibm650, "RAL A / DIV B / STOP / A: DC 100 / B: DC -7", "UPPER=+0000000002 LOWER=-0000000014")]
#[case(Model::Ibm650, "RAL A / SRD 1 / STOP / A: DC 25", "LOWER=+0000000003")]
#[case(Model::Ibm650, "RAU A / SCT 0 / STOP / A: DC 12345", "UPPER=+1234500000 LOWER=+0000000005")]
#[case(Model::Ibm650, "RAL A / LD B / STDA B / STOP / A: DC 1122223333 / B: DC 9999999999", "DIST=+9922229999")]
#[case(Model::Ibm650, "LD K / TLU 200 / STOP / K: DC 7 / ORG 200 / DC 1, 5, 8", "LOWER=+0002020000")]
#[case(Model::Ibm650, "LD K / BRD2 YES / STOP / YES: RAL K / STOP / K: DC 89", "LOWER=+0000000089")]
#[case(Model::Ibm7070, "ZS1 A(2,5) / HP / A: DC 1234567890", "AC1=-0000003456")]
#[case(Model::Ibm7070, "ZA1 A / ST1 A(0,1) / ZA2 A / HP / A: DC 777", "AC2=+7700000777 FOV=1")]
#[case(
    Model::Ibm7070,
    "XZA 7,1 / XSN 7,3 / L: A1 T+X7 / BIX 7,L / HP / T: DC 1, 20, 300, 4000, 50000",
    "AC1=+0000004320"
)]
#[case(
    Model::Ibm7070,
    "XZS X1,1 / ZA1 T+X1 / BLX 2,S / HP / S: ZA2 T / B 0+X2 / DC 5 / T: DC 6",
    "AC1=+0000000005 AC2=+0000000006"
)]
#[case(Model::Ibm7070, "ZA2 A / D B / HP / A: DC 100 / B: DC 7", "AC1=+0000000002 AC2=+0000000014 AC3=+0000000007")]
#[case(Model::I8086, "MOV AX, -300 / MOV BX, 300 / IMUL BX / HLT", "DX=FFFE AX=A070")]
#[case(Model::I8086, "MOV AL, 38h / ADD AL, 45h / DAA / HLT", "AX=0083")]
#[case(
    Model::I8086,
    "MOV SI, A / MOV DI, 900h / MOV CX, 2 / REP MOVSW / MOV BX, [902h] / HLT / A: DW 1, 0BEEFh",
    "BX=BEEF CX=0000"
)]
#[case(Model::I8086, "MOV WORD [0], H / DIV BL / HLT / H: MOV DX, 1 / IRET", "DX=0001 SP=FFFE")]
fn instructions_leave_these_registers(#[case] model: Model, #[case] lines: &str, #[case] registers: &str) {
    let mut computer = Computer::loaded(&assembled(model, lines));
    assert_eq!(computer.run(100).reason, Reason::Halt);
    for (name, value) in registers.split(' ').filter_map(|pair| pair.split_once('=')) {
        assert_eq!(computer.register(name).unwrap().to_string(), value, "{name}");
    }
}

/// The bytes are GNU as's.
#[rstest]
#[case("ADD WORD PTR ES:[BP+DI-2], -3", "268343FEFD")]
#[case("MOV AL, [1234h]", "A03412")]
#[case("XCHG CX, [BP]", "874E00")]
#[case("JMP $", "EBFE")]
#[case("JMP $+300", "E92901")]
#[case("CALL 12h:3456h", "9A56341200")]
#[case("REPNE SCASB", "F2AE")]
fn the_8086_is_encoded_as_intel_says(#[case] line: &str, #[case] bytes: &str) {
    assert_eq!(
        assembled(Model::I8086, line).instructions()[0].cells.iter().map(ToString::to_string).collect::<String>(),
        bytes
    );
}

#[rstest]
#[case("ibm704", " CPY 5", "unimplemented", "at 00100: CPY")]
#[case("ibm704", " XCA", "unimplemented", "XCA")]
#[case("ibm704", " DVH 5", "divide-check", "divide check at 00100")]
#[case("ibm704", " FDH 5", "divide-check", "divide check at 00100")]
#[case("ibm704", " TRA *", "step-limit", "after 1000 instructions")]
#[case("ibm704 --stop-on-overflow", " CLA *\n ALS 30", "overflow", "overflow at 00101")]
#[case("ibm650", " DIV 5", "overflow", "overflow at 0100")]
#[case("ibm650", " RAU 2000", "bad-address", "no such address")]
#[case("ibm650", " PCH 5", "unimplemented", "PCH")]
#[case("ibm7070", " D 5", "divide-check", "divide check")]
#[case("i8086", " IN AL, DX", "unimplemented", "IN AL, DX")]
#[case("i8086", " DIV BL", "divide-check", "divide check")]
#[case("i8086", " INT 21h", "interrupt", "21h has no handler")]
#[case("i8086", "L: DEC CX\n REP LODSB\n JMP L", "step-limit", "step limit")]
fn stops_are_named(#[case] machine: &str, #[case] program: &str, #[case] reason: &str, #[case] message: &str) {
    let (desk, words) = (Desk::new().with("p.asm", program), format!("run p.asm --max-steps 1000 --machine {machine}"));
    desk.refuses(&words, message);
    assert_eq!(desk.json_exiting(2, &words)["stop"]["reason"], reason);
}

#[rstest]
#[case(" CLA X\n CLAA X", 2, 2)]
#[case(" CLA 1\n STO  NOWHERE", 2, 7)]
#[case(" LXA 1,9", 1, 8)]
#[case("X: DEC 1\nX: DEC 2", 2, 1)]
#[case(" DEC 1, 2^35", 1, 9)]
#[case(" IF 1\n CLA 1", 1, 2)]
#[case(" WHILE 1\n ENDWHILE", 1, 2)]
#[case(" CLA 1\n ORG 64\n CLA 2", 3, 2)]
fn mistakes_are_placed(#[case] text: &str, #[case] line: usize, #[case] column: usize) {
    let error = Program::assemble(Model::Ibm704, "p", text, &Arguments::default()).unwrap_err();
    assert_eq!(error.place().map(|place| (place.line, place.column)), Some((line, column)), "{error}");
}

#[test]
fn the_8086_gives_randu_and_the_check_values_of_uni() {
    assert_eq!(printed("run uni --machine i8086 --skip 20000 -n 5 --format hex"), "63B304 D8FBBE 6F023B 5E2E48 7F7AC2");
    assert_eq!(text("run uni --machine i8086 --seed 1,178,9,0 -n 300"), text("generate uni --seed 1,178,9,0 -n 300"));
    assert_eq!(
        text("run randu --machine i8086 --seed 987,654,321 -n 70000"),
        text("generate randu --seed 987654321 -n 70000")
    );
}

#[test]
fn the_704_converts_to_floating_point() {
    let floats: Vec<f64> =
        text("run to-float --machine ibm704 -n 50").lines().map(|line| line.parse().unwrap()).collect();
    assert_eq!(
        floats,
        Vec::from_iter(outputs("lcg --bits 35 -a 5^13", 50).iter().map(|u| (u >> 8) as f64 / 2f64.powi(27)))
    );
}

#[rstest]
#[case("power-residue-placed --machine ibm650", "power-residue --machine ibm650")]
#[case("power-residue-placed --machine ibm650", "power-residue-placed --machine ibm650 -a 9999999989")]
#[case("power-residue --machine ibm7090 -a 2^18+3", "power-residue --machine ibm7090 -a 5^13")]
#[case("power-residue --machine ibm7070 -a 100011", "power-residue --machine ibm7070 -a 9999999989")]
#[case("shift-and-add --machine ibm704 -a 2^18+3", "power-residue --machine ibm704 -a 2^18+3")]
#[case("power-residue --machine ibm704 -a 5^13", "shift-and-add --machine ibm704 -a 5^13")]
fn the_first_is_quicker(#[case] quick: &str, #[case] slow: &str) {
    assert!(seconds(quick) < seconds(slow));
}

#[rstest]
fn a_program_survives_a_script_and_a_disassembly(
    #[values("ibm704", "ibm650", "ibm7070", "i8086", "mos6502", "z80")] machine: &str,
) {
    let (desk, words) = (Desk::new(), format!("run power-residue --machine {machine} -a 11 -n 20"));
    desk.text(&format!("{words} --script p.ini"));
    let desk = desk.with("p.asm", text(&format!("{words} --disassemble")));
    for file in ["p.ini", "p.asm"] {
        assert_eq!(desk.json(&format!("run {file} --machine {machine}"))["outputs"], json(&words)["outputs"], "{file}");
    }
}

#[test]
fn a_run_of_a_shipped_routine_may_watch_the_stores_to_any_cell() {
    // The table takes 16 terms, and each of 5 calls two more.
    assert_eq!(text("run gebhardt --machine ibm704 --output U1 -n 5"), text("generate fibonacci --bits 35 -n 26"));
    assert_eq!(printed("run randu --machine i8086 --output U -n 3"), "3 9 27");
    assert_eq!(
        text("run power-residue-placed --machine ibm650 --output U"),
        text("run power-residue --machine ibm650")
    );
    assert_eq!(text("run power-residue --machine ibm704 --output X"), "");
}

#[test]
fn an_endless_program_is_stopped_by_the_count_or_the_limit() {
    let desk = Desk::new().with("p", " OUTPUT U\nL: CLA U\n ADD ONE\n STO U\n TRA L\nU: DEC 0\nONE: DEC 1");
    assert_eq!(desk.text("run p --machine ibm704 -n 3 --skip 2 --examine U"), "3\n4\n5\n00104:\t000000000005\n");
    assert_eq!(desk.json_exiting(2, "run p --machine ibm704 -n 3 --max-steps 7")["outputs"], json!(["1", "2"]));
}

#[test]
fn scripts_binaries_and_traces() {
    let script = "; 3 times 5\nd 100 LDQ 200\ndep 101 020000000201\nd 102 042000000000\nd 200-201 3\nd 201 -5\ngo 100\ne mq,200/2\nq\nnever read";
    let desk = Desk::new().with("s", script).with("p.com", [0xB8, 0x34, 0x12, 0xA3, 0x00, 0x02, 0xF4]);
    let found = desk.json("run s --machine ibm704 --trace");
    assert_eq!(found["examined"][0], json!({ "address": "MQ", "word": "400000000017" }));
    assert_eq!(found["examined"][2], json!({ "address": "00201", "word": "400000000005" }));
    assert_eq!((&found["instructions"], &found["trace"][0]["changes"]), (&json!(3), &json!({ "MQ": "000000000003" })));
    assert_eq!(desk.text("run p.com --machine i8086 --output 200 --examine AX"), "4660\nAX:\t1234\n");
    desk.refuses("run power-residue --machine ibm650 -a 10^10", "out of this program's range");
    desk.refuses("run fibonacci --machine ibm650 -a 3", "takes no -a");
    desk.refuses("run fibonacci --machine vax", "no emulated processor");
}

/// The second turn must not use what was decoded in the first.
#[test]
fn the_8086_obeys_an_instruction_that_it_has_just_changed() {
    let lines = "MOV CX, 3 / AGAIN: ADD AX, 1000h / INC BYTE [AGAIN+1] / LOOP AGAIN / HLT";
    let mut computer = Computer::loaded(&assembled(Model::I8086, lines));
    assert_eq!(computer.run(100).reason, Reason::Halt);
    assert_eq!(computer.register("AX").unwrap().to_string(), "3003");
}
