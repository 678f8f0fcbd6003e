//! The report page, at a phone's width.

use crate::chromium::{Tab, wordsize};

const SHOWN_STEPS: &str = "[...document.querySelectorAll('.step')].filter(step => step.offsetParent).map(step => \
    step.querySelector('code').textContent).join()";
const CUBE: &str = "document.getElementById('cube').toDataURL()";

#[test]
#[ignore = "needs chromium"]
fn the_page_steps_turns_fits_and_keeps_text_as_text() {
    let name = "<script>window.ran = 1</script> a&b";
    let machine = tempfile::Builder::new().suffix(".toml").tempfile().unwrap();
    std::fs::write(&machine, wordsize("list ibm650").replace("IBM 650", name)).unwrap();
    let mut tab = Tab::open(&wordsize(&format!("report --machine {} -a 100011 -o -", machine.path().display())), 360);
    assert!(tab.text("dl").contains(name) && tab.value("'ran' in window") == false);

    assert_eq!(
        tab.value(SHOWN_STEPS),
        "(0000100011) (0000000001) = 0000000000 0000100011; keep the low half: u1 = 0000100011"
    );
    tab.value("document.getElementById('next').click()");
    assert_eq!(
        tab.value(SHOWN_STEPS),
        "(0000100011) (0000100011) = 0000000001 0002200121; keep the low half: u2 = 0002200121"
    );

    let first_view = tab.value(CUBE);
    tab.value(
        "for (const [type, at] of [['pointerdown', 0], ['pointermove', 60], ['pointerup', 60]]) \
         document.getElementById('cube').dispatchEvent(new PointerEvent(type, { clientX: at, clientY: at, bubbles: \
         true }))",
    );
    assert_ne!(tab.value(CUBE), first_view);
    tab.value("document.getElementById('reset').click()");
    assert_eq!(tab.value(CUBE), first_view);

    // The still cube is only for a reader who runs no scripts.
    let titles = tab.value("[...document.querySelectorAll('svg title')].map(title => title.textContent).join()");
    assert!(
        titles.as_str().unwrap().contains("against the one before") && !titles.as_str().unwrap().contains("triples")
    );
    assert!(tab.is_sound());
}
