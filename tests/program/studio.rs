//! The studio, in a real browser.

use serde_json::{Value as Json, json};

use crate::support::lcd_client::free_port;
use crate::support::{Process, Rig, find_program, lacks, until, until_seen};

/// Chromium, through WebDriver.
struct Browser {
    session: String,
    _driver: Process,
}

pub fn agent() -> ureq::Agent {
    ureq::Agent::config_builder()
        .proxy(None)
        .http_status_as_error(false)
        .build()
        .into()
}

pub fn post(url: &str, body: &Json) -> Option<Json> {
    let text = agent()
        .post(url)
        .send(body.to_string())
        .ok()?
        .body_mut()
        .read_to_string()
        .ok()?;
    Some(serde_json::from_str::<Json>(&text).ok()?["value"].take())
}

impl Browser {
    fn open(rig: &Rig, url: &str) -> Self {
        let port = free_port();
        let driver = rig.start(&format!("chromedriver --port={port}"));
        let flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update \
                     --disable-sync --disable-dev-shm-usage --window-size=1200,1000";
        let mut flags: Vec<_> = flags.split(' ').map(String::from).collect();
        flags.push(format!(
            "--user-data-dir={}",
            rig.path("chromium").display()
        ));
        flags.extend(
            rustix::process::geteuid()
                .is_root()
                .then(|| "--no-sandbox".into()),
        );
        let wishes = json!({"capabilities": {"alwaysMatch": {"goog:chromeOptions": {"binary": find_program("chromium"), "args": flags}}}});
        let base = format!("http://127.0.0.1:{port}/session");
        let started = until_seen(|| post(&base, &wishes), Option::is_some).unwrap();
        let browser = Self {
            session: format!(
                "{base}/{}",
                started["sessionId"]
                    .as_str()
                    .unwrap_or_else(|| panic!("{started}"))
            ),
            _driver: driver,
        };
        browser.order("url", json!({"url": url}));
        browser
    }

    #[track_caller]
    fn order(&self, path: &str, body: Json) -> Json {
        let answer = post(&format!("{}/{path}", self.session), &body).unwrap();
        assert!(answer.get("error").is_none(), "{path}: {answer}");
        answer
    }

    fn eval(&self, expression: &str) -> Json {
        self.order(
            "execute/sync",
            json!({"script": format!("return {expression}"), "args": []}),
        )
    }

    #[track_caller]
    fn holds(&self, expression: &str) {
        until(|| self.eval(expression) == true);
    }

    #[track_caller]
    fn reads(&self, words: &str) {
        until_seen(
            || self.eval("document.querySelector('#hp53131a canvas')?.ariaLabel"),
            |label| label.as_str().is_some_and(|it| it.contains(words)),
        );
    }

    /// Works the first element that matches the XPath, once it can be seen.
    fn work(&self, path: &str, action: &str, body: Json) {
        self.holds(&format!("document.evaluate(`{path}`, document, null, 9).singleNodeValue?.closest('select, input, button, summary').checkVisibility()"));
        let element = self.order("element", json!({"using": "xpath", "value": path}));
        self.order(
            &format!(
                "element/{}/{action}",
                element
                    .as_object()
                    .unwrap()
                    .values()
                    .next()
                    .unwrap()
                    .as_str()
                    .unwrap()
            ),
            body,
        );
    }

    fn choose(&self, id: &str, option: &str) {
        self.work(
            &format!("//select[@id='{id}']/option[.='{option}']"),
            "click",
            json!({}),
        );
    }

    fn type_into(&self, id: &str, keys: &str) {
        self.work(&format!("//*[@id='{id}']"), "value", json!({"text": keys}));
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        let _ = agent().delete(&self.session).call();
    }
}

const PICTURES: &str = "[...document.querySelectorAll('canvas')].map(it => it.toDataURL())";
const ALL_GLOW: &str = "[...document.querySelectorAll('canvas')].filter(it => \
    it.getContext('2d').getImageData(0, 0, it.width, it.height).data.some((value, at) => at % 4 == 1 && value > 200)).length == 4";
/// WebDriver's codes for Control-A, and for the End key.
const SELECT_ALL: &str = "\u{E009}a\u{E000}";
const END: &str = "\u{E010}";

#[test]
fn it_draws_follows_saves_shows_errors_and_obeys_its_controls() {
    if lacks(&["chromium", "chromedriver"]) {
        return;
    }
    let rig = Rig::new();
    rig.write("own/a.rhai", "text(\"FIRST\").duration(1000)");
    let studio = rig.start("vfdash studio own --port 0");
    let browser = Browser::open(
        &rig,
        &format!("http://127.0.0.1:{}/", studio.port("the studio is at")),
    );
    browser.reads("FIRST");
    browser.holds(ALL_GLOW);
    let first = browser.eval(PICTURES);
    rig.write("own/a.rhai", "text(media.title + \"SAVED\").duration(1000)");
    browser.reads("SAVED");
    let saved = browser.eval(PICTURES);
    assert!((0..4).all(|panel| first[panel] != saved[panel]));

    rig.write("own/a.rhai", "\ntxet(\"<b>x</b>\")");
    browser.holds(
        "/a.rhai:2:1: unknown function[^]*txet\\(\"<b>x<.b>\"\\)/.test(document.querySelector('#problems').innerText)",
    );
    browser.reads("SAVED");
    rig.write("own/a.rhai", "text(media.title).duration(1000)");
    browser.holds("document.querySelector('#problems').hidden");

    browser.choose("feed", "Made up");
    browser.reads("LANTERNS");
    browser.type_into(
        "title",
        &format!("{SELECT_ALL}<script>document.title=1</script><img src=x>"),
    );
    browser.work("//details[@id='data']/summary", "click", json!({}));
    browser.holds(
        "document.querySelector('#data-list').innerText.includes('<script>document.title=1</script><img src=x>')",
    );
    assert_eq!(
        browser.eval("[document.title, document.scripts.length, document.images.length]"),
        json!(["vfdash studio", 1, 0])
    );

    rig.write(
        "own/b.rhai",
        "text(`${media.status[1]} ${percent(cpu.load)} ${time.hour}`)",
    );
    browser.holds("[...document.querySelectorAll('#screen option')].some(it => it.text == 'b')");
    browser.work("//details[@id='keys']/summary", "click", json!({}));
    browser.work("//button[.='front_down']", "click", json!({}));
    browser.reads("L 42% 18");
    browser.choose("player", "paused");
    browser.type_into("cpu", END);
    browser.type_into("time", "0715A");
    browser.reads("A 100% 7");
    browser.choose("screen", "volume");
    browser.type_into("volume", END);
    browser.reads("150%");
    let before = browser.eval(PICTURES);
    browser.choose("theme", "amber");
    until(|| browser.eval(PICTURES)[3] != before[3]);

    let saved = |format| {
        browser.eval(&format!("fetch(document.querySelector('#tf5100 .{format}').href).then(it => it.blob()).then(createImageBitmap).then(it => it.width)"))
    };
    assert_eq!([saved("png"), saved("gif")], [786, 786]);
    browser.holds("/[1-9].* writes/.test(document.querySelector('#mdm166a .traffic').innerText)");
    browser.holds(
        "performance.getEntriesByType('resource').every(it => it.name.startsWith(location.origin))",
    );
    browser.order("goog/cdp/execute", json!({"cmd": "Emulation.setDeviceMetricsOverride", "params": {"width": 340, "height": 700, "deviceScaleFactor": 1, "mobile": false}}));
    browser.holds("innerWidth == 340 && document.documentElement.scrollWidth <= innerWidth");
}
