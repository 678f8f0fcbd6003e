//! One tab of Chromium, worked through its debugging protocol. That goes over pipes, so no port is opened.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

pub struct Tab {
    folder: tempfile::TempDir,
    browser: Child,
    replies: BufReader<ChildStdout>,
    session: Option<String>,
    calls: u64,
    /// The errors that the page's script has thrown.
    pub thrown: Vec<Value>,
}

/// What `wordsize` prints, run in the system's folder for temporary files.
pub fn wordsize(words: &str) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_wordsize"));
    let output = command.args(shlex::split(words).unwrap()).current_dir(std::env::temp_dir()).output().unwrap();
    assert!(output.status.success(), "{words}: {output:?}");
    String::from_utf8(output.stdout).unwrap()
}

impl Tab {
    /// Opens `page` on a screen of this many pixels across.
    pub fn open(page: &str, width: u32) -> Self {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("page.html"), page).unwrap();
        // Chromium has no sandbox for root, and will not start as root unless that is said.
        let script = "[ \"$(id -u)\" = 0 ] && sandbox=--no-sandbox; \
            exec chromium --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
            --disable-component-update --disable-sync $sandbox --user-data-dir=\"$PWD/profile\" \
            --remote-debugging-pipe 3<&0 4>&1 </dev/null >/dev/null 2>&1";
        let mut shell = Command::new("sh");
        let mut browser = shell
            .args(["-c", script])
            .current_dir(&folder)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let replies = BufReader::new(browser.stdout.take().unwrap());
        let mut tab = Self { folder, browser, replies, session: None, calls: 0, thrown: Vec::new() };
        let target = tab.call("Target.createTarget", json!({ "url": "about:blank" }))["targetId"].take();
        let session = tab.call("Target.attachToTarget", json!({ "targetId": target, "flatten": true }));
        tab.session = session["sessionId"].as_str().map(str::to_owned);
        tab.call("Runtime.enable", json!({}));
        tab.call("Page.enable", json!({}));
        tab.call("Emulation.setFocusEmulationEnabled", json!({ "enabled": true }));
        tab.call(
            "Emulation.setDeviceMetricsOverride",
            json!({ "width": width, "height": 740, "deviceScaleFactor": 1, "mobile": false }),
        );
        tab.visit("");
        tab
    }

    fn next_message(&mut self) -> Value {
        let mut bytes = Vec::new();
        self.replies.read_until(0, &mut bytes).unwrap();
        let message: Value = serde_json::from_slice(bytes.strip_suffix(&[0]).expect("chromium runs")).unwrap();
        if message["method"] == "Runtime.exceptionThrown" {
            self.thrown.push(message.clone());
        }
        message
    }

    fn send(&mut self, method: &str, parameters: Value) {
        self.calls += 1;
        let mut request = json!({ "id": self.calls, "method": method, "params": parameters });
        if let Some(session) = &self.session {
            request["sessionId"] = session.as_str().into();
        }
        write!(self.browser.stdin.as_ref().unwrap(), "{request}\0").unwrap();
    }

    pub fn call(&mut self, method: &str, parameters: Value) -> Value {
        self.send(method, parameters);
        loop {
            let mut message = self.next_message();
            if message["id"] == self.calls {
                assert!(message["error"].is_null(), "{method}: {message}");
                return message["result"].take();
            }
        }
    }

    /// Loads the page afresh, as a link with this fragment would.
    pub fn visit(&mut self, fragment: &str) {
        // A new query makes it a new document, where a new fragment alone would not.
        let url = format!("file://{}/page.html?{}{fragment}", self.folder.path().display(), self.calls);
        self.send("Page.navigate", json!({ "url": url }));
        while self.next_message()["method"] != "Page.frameNavigated" {}
        while self.next_message()["method"] != "Page.loadEventFired" {}
    }

    pub fn value(&mut self, script: &str) -> Value {
        let mut reply =
            self.call("Runtime.evaluate", json!({ "expression": script, "returnByValue": true, "awaitPromise": true }));
        assert!(reply["exceptionDetails"].is_null(), "{script}: {reply}");
        reply["result"]["value"].take()
    }

    /// That of the first element that `selector` finds.
    pub fn text(&mut self, selector: &str) -> String {
        self.value(&format!("document.querySelector({selector:?}).innerText")).as_str().unwrap().to_owned()
    }

    /// A key that has a name, such as `Tab`.
    pub fn press(&mut self, key: &str) {
        let codes = [("Backspace", 8), ("Tab", 9), ("Enter", 13), ("ArrowRight", 39), ("ArrowDown", 40)];
        let code = codes.iter().find(|(name, _)| *name == key).unwrap().1;
        for kind in ["keyDown", "keyUp"] {
            let text = if key == "Enter" && kind == "keyDown" { "\r" } else { "" };
            self.call(
                "Input.dispatchKeyEvent",
                json!({ "type": kind, "key": key, "code": key, "windowsVirtualKeyCode": code, "text": text }),
            );
        }
    }

    pub fn type_in(&mut self, text: &str) {
        for c in text.chars() {
            self.call("Input.dispatchKeyEvent", json!({ "type": "keyDown", "key": c, "text": c }));
        }
    }

    /// Whether it needs no scrolling sideways, has loaded nothing else, and has thrown no error.
    pub fn is_sound(&mut self) -> bool {
        let fits = "document.documentElement.scrollWidth <= document.documentElement.clientWidth";
        self.value(&format!("{fits} && !performance.getEntriesByType('resource').length")) == true
            && self.thrown.is_empty()
    }
}

impl Drop for Tab {
    fn drop(&mut self) {
        // Chromium ends when its pipe is closed.
        drop(self.browser.stdin.take());
        let _ = self.browser.wait();
    }
}
