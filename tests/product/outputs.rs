//! Writing a result never costs the user a file, and nothing from a file can work the terminal.

#![cfg(unix)]

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};

use rstest::rstest;

use crate::support::{Desk, text};

const PROGRAM: &str = " CLA X\n HTR *\nX: DEC 1\n";
/// Each command that writes a file, and how that file starts.
const WRITERS: [(&str, &str); 4] = [
    ("run power-residue --machine ibm704 --script", ";"),
    ("report --bits 8 -a 5 -n 100 -o", "<!"),
    ("plot pairs --bits 8 -a 5 --format svg -o", "<"),
    ("period --bits 8 -a 5 --shard 1/2 -o", "{"),
];

#[test]
fn a_dash_is_standard_output() {
    for (words, start) in WRITERS {
        let desk = Desk::new();
        assert!(desk.text(&format!("{words} -")).starts_with(start), "{words}");
        assert_eq!(fs::read_dir(desk.path("")).unwrap().count(), 0);
    }
    assert!(text("plot pairs randu -o -").contains("<svg"));
    assert!(Desk::new().feed("plot pairs randu -o - --format png", b"").stdout.starts_with(b"\x89PNG"));
}

#[rstest]
#[case("/dev/stdout >> log")]
#[case("/dev/fd/1 >> log")]
#[case("/dev/stderr 2>> log")]
#[case("/dev/fd/3 3>> log")]
#[case("link >> log")]
#[case("log >> log")]
fn an_open_log_is_added_to(#[case] target: &str) {
    for (words, start) in WRITERS {
        let desk = Desk::new().with("log", "earlier\n");
        symlink("/dev/stdout", desk.path("link")).unwrap();
        assert!(desk.shell(&format!("wordsize {words} {target}")).status.success());
        assert!(desk.read("log").starts_with(&format!("earlier\n{start}")), "{words}");
    }
}

#[rstest]
#[case("run mine.asm --machine ibm704 --script mine.asm")]
#[case("run mine.asm --machine ibm704 --script ./folder/../mine.asm")]
#[case("run mine.asm --machine ibm704 --script soft")]
#[case("run soft --machine ibm704 --script hard")]
#[case("run - --machine ibm704 --script mine.asm < mine.asm")]
#[case("run mine.asm --machine my.toml --script my.toml")]
#[case("report --machine my.toml -a 5 -o my.toml")]
#[case("report bays-durham --source 'lcg --machine my.toml -a 5' -o my.toml")]
#[case("plot histogram --file numbers.svg -o numbers.svg")]
#[case("plot histogram --file - -o numbers.svg < numbers.svg")]
#[case("period --machine my.toml -a 5 --shard 1/2^20 -o my.toml")]
#[case("period --bits 8 -a 5 --shard 1/2 -o ./state --checkpoint state")]
fn an_input_is_never_replaced(#[case] words: &str) {
    let inputs = [
        ("mine.asm", PROGRAM.to_owned()),
        ("my.toml", text("list --show ibm704")),
        ("numbers.svg", text("generate minstd -n 500 --format real")),
    ];
    let desk = inputs.iter().fold(Desk::new(), |desk, (name, contents)| desk.with(name, contents));
    fs::create_dir(desk.path("folder")).unwrap();
    symlink("mine.asm", desk.path("soft")).unwrap();
    fs::hard_link(desk.path("mine.asm"), desk.path("hard")).unwrap();
    let output = desk.shell(&format!("wordsize {words}"));
    let told = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.code() == Some(2) && told.contains("would replace"), "{told}");
    assert!(inputs.iter().all(|(name, contents)| desk.read(name) == *contents));
}

#[test]
fn a_read_only_file_is_left_alone() {
    for words in WRITERS.map(|(words, _)| words).into_iter().chain(["period --bits 8 -a 5 --checkpoint"]) {
        let desk = Desk::new().with("kept", "precious");
        fs::set_permissions(desk.path("kept"), fs::Permissions::from_mode(0o444)).unwrap();
        desk.refuses(&format!("{words} kept"), "kept is read-only");
        assert_eq!(desk.read("kept"), "precious");
    }
}

#[test]
fn another_file_is_replaced_through_its_link_and_keeps_its_mode() {
    let desk = Desk::new().with("old", "stale");
    fs::set_permissions(desk.path("old"), fs::Permissions::from_mode(0o640)).unwrap();
    for (link, file) in [("to-old", "old"), ("to-new", "new")] {
        symlink(file, desk.path(link)).unwrap();
        desk.text(&format!("{} {link}", WRITERS[0].0));
        assert!(desk.path(link).is_symlink() && desk.read(file).ends_with("quit\n"));
    }
    assert_eq!(fs::metadata(desk.path("old")).unwrap().permissions().mode() & 0o777, 0o640);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_called_one() {
    let named = WRITERS.map(|(words, _)| format!("{words} /dev/full"));
    let redirected = ["generate randu", "generate randu --format raw32", "period randu --json"]
        .map(|words| format!("{words} > /dev/full"));
    for words in named.iter().chain(&redirected) {
        let output = Desk::new().shell(&format!("wordsize {words}"));
        let told = String::from_utf8(output.stderr).unwrap();
        assert!(
            output.status.code() == Some(2) && told.contains("the disk is full") && !told.contains("permissions"),
            "{told}"
        );
    }
}

#[rstest]
fn no_control_character_gets_through(
    #[values("", " --json")] json: &str,
    #[values("\u{1b}]0;x\u{7}", "\u{9b}2J\u{7f}\u{8}\u{202e}")] evil: &str,
) {
    let in_toml: String = evil.chars().map(|c| format!("\\u{:04x}", u32::from(c))).collect();
    let machine = text("list --show ibm704").replace("IBM 704", &format!("IBM{in_toml}"));
    let files = [
        ("titled", format!("run{evil}\nn,u{evil}\n1,0.25\n2,0.5\n3,0.75\n")),
        ("spoilt", format!("0.25\n0.5{evil}\n")),
        ("toml", machine),
        ("asm", format!("; {evil}\n{PROGRAM}")),
        ("bad", format!(" CL{evil}A X\n")),
        ("batch", format!("m,a,note{evil}\n101,2,x\n")),
        ("flags", format!("randu{evil}\n")),
    ];
    let desk = files.iter().fold(Desk::new(), |desk, (name, contents)| desk.with(&format!("{evil}.{name}"), contents));
    let commands = [
        "test --file {}.titled",
        "compare randu --file {}.titled --column w",
        "test --file {}.spoilt",
        "test --file {}.absent",
        "test {}.titled {}.spoilt",
        "period --machine {}.toml -a 5",
        "verify binary-period --machine {}.toml --threads 0{}",
        "calc 2*3 --machine {}.toml",
        "list --show {}.toml",
        "run {}.asm --machine {}.toml --trace",
        "run {}.asm --machine {}.toml --script -",
        "run {}.asm --machine ibm704 --script {}.ini",
        "run {}.bad --machine ibm704",
        "period --batch {}.batch",
        "period --batch {}.flags",
        "period --check {}.asm",
        "period --bits 8 -a 5 --shard 1/2 -o {}.receipt",
        "plot bits --machine {}.toml -a 5",
    ];
    for words in commands {
        let output = desk.feed(&(words.replace("{}", &format!("'{evil}'")) + json), b"");
        assert!(matches!(output.status.code(), Some(0..=2)));
        let said = String::from_utf8([output.stdout.clone(), output.stderr].concat()).unwrap();
        assert!(
            !said.is_empty() && !said.contains(|c: char| !c.is_ascii_graphic() && evil.contains(c)),
            "{words}: {said:?}"
        );
        if !json.is_empty() && !output.stdout.is_empty() {
            serde_json::from_slice::<serde_json::Value>(&output.stdout).unwrap();
        }
    }
}
