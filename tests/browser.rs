//! The report page in headless Chromium.
//!
//! `cargo test --test browser -- --ignored`

use std::process::Command;

/// Works the page as a reader would, at a phone's width, and writes what it saw into the title.
const READER: &str = r#"<script>
const shown = () => [...document.querySelectorAll(".step")].filter(step => step.offsetParent).map(step => step.querySelector("code").textContent);
const cube = document.getElementById("cube"), picture = () => cube.toDataURL();
const point = (type, x) => cube.dispatchEvent(new PointerEvent(type, { clientX: x, clientY: x, bubbles: true }));
document.documentElement.style.width = "360px";
const seen = { first: shown(), before: picture() };
document.getElementById("next").click();
seen.second = shown();
point("pointerdown", 0); point("pointermove", 60); point("pointerup", 60);
seen.turned = picture() !== seen.before;
document.getElementById("reset").click();
seen.before = picture() === seen.before;
seen.fits = document.body.scrollWidth <= 360;
seen.loaded = performance.getEntriesByType("resource").length;
seen.machine = document.querySelector("p").textContent === "Machine: <script>window.ran = 1<\/script> a&b";
seen.ran = "ran" in window;
document.title = JSON.stringify(seen);
</script></body>"#;

#[test]
#[ignore = "needs chromium"]
fn the_page_steps_turns_fits_and_keeps_text_as_text() {
    let folder = tempfile::tempdir().unwrap();
    let machine =
        include_str!("../machines/ibm650/machine.toml").replace("IBM 650", "<script>window.ran = 1</script> a&b");
    std::fs::write(folder.path().join("m.toml"), machine).unwrap();
    let mut report = Command::new(env!("CARGO_BIN_EXE_wordsize"));
    assert!(
        report
            .args("report --machine m.toml -a 100011 -o page.html".split(' '))
            .current_dir(&folder)
            .status()
            .unwrap()
            .success()
    );
    let page = folder.path().join("page.html");
    std::fs::write(&page, std::fs::read_to_string(&page).unwrap().replace("</body>", READER)).unwrap();

    let mut chromium = Command::new("chromium");
    chromium.args("--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync --dump-dom".split(' '));
    // Chromium has no sandbox for root, and will not start as root unless that is said.
    if Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n") {
        chromium.arg("--no-sandbox");
    }
    let output = chromium
        .arg(format!("--user-data-dir={}", folder.path().join("profile").display()))
        .arg(&page)
        .output()
        .expect("chromium");
    let dom = String::from_utf8_lossy(&output.stdout);
    let title = dom
        .split_once("<title>")
        .and_then(|(_, rest)| rest.split_once("</title>"))
        .unwrap_or_else(|| panic!("{output:?}"))
        .0;
    let expected = serde_json::json!({
        "first": ["(0000100011) (0000000001) = 0000000000 0000100011; keep the low half: u1 = 0000100011"],
        "second": ["(0000100011) (0000100011) = 0000000001 0002200121; keep the low half: u2 = 0002200121"],
        "turned": true, "before": true, "fits": true, "loaded": 0, "machine": true, "ran": false,
    });
    assert_eq!(serde_json::from_str::<serde_json::Value>(title).ok(), Some(expected), "{title}");
}
