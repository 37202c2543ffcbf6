//! The studio, in a real browser.

use serde_json::json;
use vfdash::drivers::models;

use crate::support::browser::HeadlessBrowser;
use crate::support::skip::skip_if_missing;
use crate::support::test_env::TestEnv;
use crate::support::wait::wait_until;

/// A picture for each panel, in the order of [`models`].
const PICTURES: &str = "[...document.querySelectorAll('canvas')].map(it => it.toDataURL())";
/// How many panels have a pixel whose green is bright.
const GLOWING_COUNT: &str = "[...document.querySelectorAll('canvas')].filter(it => \
    it.getContext('2d').getImageData(0, 0, it.width, it.height).data\
    .some((value, at) => at % 4 == 1 && value > 200)).length";
/// WebDriver's codes for Control-A, and for the End key.
const SELECT_ALL: &str = "\u{E009}a\u{E000}";
const END: &str = "\u{E010}";

#[test]
fn it_draws_follows_saves_shows_errors_and_obeys_its_controls() {
    if skip_if_missing(&["chromium", "chromedriver"]) {
        return;
    }
    let env = TestEnv::new();
    env.write("own/a.rhai", "text(\"FIRST\").duration(1000)");
    let studio = env.start("vfdash studio own --port 0");
    let port = studio.wait_for_port("the studio is at");
    let browser = HeadlessBrowser::open(&env, &format!("http://127.0.0.1:{port}/"));
    browser.wait_for_text("FIRST");
    let panel_count = models().len();
    browser.wait_until_true(&format!("{GLOWING_COUNT} == {panel_count}"));
    let first = browser.eval(PICTURES);
    env.write("own/a.rhai", "text(media.title + \"SAVED\").duration(1000)");
    browser.wait_for_text("SAVED");
    let saved = browser.eval(PICTURES);
    assert!((0..panel_count).all(|panel| first[panel] != saved[panel]));

    env.write("own/a.rhai", "\ntxet(\"<b>x</b>\")");
    browser.wait_until_true(
        "/a.rhai:2:1: unknown function[^]*txet\\(\"<b>x<.b>\"\\)/\
         .test(document.querySelector('#problems').innerText)",
    );
    browser.wait_for_text("SAVED");
    env.write("own/a.rhai", "text(media.title).duration(1000)");
    browser.wait_until_true("document.querySelector('#problems').hidden");

    browser.choose("feed", "Made up");
    browser.wait_for_text("LANTERNS");
    browser.type_into(
        "title",
        &format!("{SELECT_ALL}<script>document.title=1</script><img src=x>"),
    );
    browser.click("//details[@id='data']/summary");
    browser.wait_until_true(
        "document.querySelector('#data-list')\
         .innerText.includes('<script>document.title=1</script><img src=x>')",
    );
    assert_eq!(
        browser.eval("[document.title, document.scripts.length, document.images.length]"),
        json!(["vfdash studio", 1, 0])
    );

    env.write(
        "own/b.rhai",
        "text(`${media.status[1]} ${percent(cpu.load)} ${time.hour}`)",
    );
    browser.wait_until_true(
        "[...document.querySelectorAll('#screen option')].some(it => it.text == 'b')",
    );
    browser.click("//details[@id='keys']/summary");
    browser.click("//button[.='front_down']");
    browser.wait_for_text("L 42% 18");
    browser.choose("player", "paused");
    browser.type_into("cpu", END);
    browser.type_into("time", "0715A");
    browser.wait_for_text("A 100% 7");
    browser.choose("screen", "volume");
    browser.type_into("volume", END);
    browser.wait_for_text("150%");
    let before = browser.eval(PICTURES);
    browser.choose("theme", "amber");
    let hp = models().iter().position(|model| model.kind == "hp53131a");
    let hp = hp.unwrap();
    wait_until(|| browser.eval(PICTURES)[hp] != before[hp]);

    let saved_width = |format| {
        browser.eval(&format!(
            "fetch(document.querySelector('#tf5100 .{format}').href).then(it => it.blob())\
             .then(createImageBitmap).then(it => it.width)"
        ))
    };
    assert_eq!([saved_width("png"), saved_width("gif")], [786, 786]);
    browser.wait_until_true(
        "/[1-9].* writes/.test(document.querySelector('#mdm166a .traffic').innerText)",
    );
    browser.wait_until_true(
        "performance.getEntriesByType('resource').every(it => it.name.startsWith(location.origin))",
    );
    let phone = json!({"width": 340, "height": 700, "deviceScaleFactor": 1, "mobile": false});
    browser.command(
        "goog/cdp/execute",
        json!({"cmd": "Emulation.setDeviceMetricsOverride", "params": phone}),
    );
    browser
        .wait_until_true("innerWidth == 340 && document.documentElement.scrollWidth <= innerWidth");
}
