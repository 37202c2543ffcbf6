//! The studio, in a real browser.

use serde_json::json;

use crate::support::browser::HeadlessBrowser;
use crate::support::simulation::all_panel_kinds;
use crate::support::skip::skip_if_missing;
use crate::support::test_env::TestEnv;
use crate::support::wait::{wait_for, wait_until};

const KINDS: [&str; 4] = ["hp53131a", "mdm166a", "tf5100", "framebuffer"];
/// A picture for each panel, from the top.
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
    let studio = env.start(&format!(
        "vfdash studio own --port 0 --panel {}",
        KINDS.join(" --panel ")
    ));
    let port = studio.wait_for_port("the studio is at");
    let browser = HeadlessBrowser::open(&env, &format!("http://127.0.0.1:{port}/"));
    browser.wait_for_text("FIRST");
    let panel_count = KINDS.len();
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
    wait_until(|| browser.eval(PICTURES)[0] != before[0]);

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

/// Waits until the page has these panels, each as its id, its size and its screen.
#[track_caller]
fn wait_for_panels(browser: &HeadlessBrowser, expected: &[&str]) {
    let captions = "[...document.querySelectorAll('figure')].map(it => [it.id, \
        ...['.resolution', '.showing'].map(part => it.querySelector(part).innerText)].join(' '))";
    wait_for(|| browser.eval(captions), |shown| *shown == json!(expected));
}

#[test]
fn it_shows_the_configured_panels_until_the_user_picks_others() {
    if skip_if_missing(&["chromium", "chromedriver"]) {
        return;
    }
    let env = TestEnv::new();
    env.write("vfdash/scripts/a.rhai", "bitmap([\"#\"])");
    env.write("vfdash/scripts/b.rhai", "text(\"B\")");
    env.write_config("screens = [\"a\"]");
    let studio = env.start("vfdash studio --port 0");
    let port = studio.wait_for_port("the studio is at");
    let browser = HeadlessBrowser::open(&env, &format!("http://127.0.0.1:{port}/"));
    wait_for_panels(
        &browser,
        &["mdm166a 96x16 a", "framebuffer 128x64 a", "tf5100 8x1 a"],
    );

    let configure = |size| {
        let table = "[[panel]]\nkind = \"framebuffer\"\npath = \"/dev/absent\"";
        let second = "size = \"64x32\"\nscreens = [\"b\"]\ntheme = \"amber\"";
        let config = format!("screens = [\"a\"]\n{table}\nsize = \"{size}\"\n{table}\n{second}");
        env.replace("vfdash/config.toml", config);
    };
    configure("256x64");
    wait_for_panels(&browser, &["framebuffer 256x64 a", "framebuffer-2 64x32 b"]);
    // Each has its own theme: only amber has much red.
    browser.wait_until_true(
        "[...document.querySelectorAll('canvas')].map(it => \
         it.getContext('2d').getImageData(0, 0, it.width, it.height).data\
         .some((value, at) => at % 4 == 0 && value > 200)).join() == 'false,true'",
    );

    browser.choose("kind", "framebuffer");
    browser.type_into("size", "9999x1");
    browser.click("//button[@id='add-panel']");
    browser.wait_until_true("document.querySelector('#status').innerText.includes('512x512')");
    browser.type_into("size", &format!("{SELECT_ALL}480x320"));
    browser.click("//button[@id='add-panel']");
    browser.choose("kind", "hp53131a");
    browser.click("//button[@id='add-panel']");
    let added = ["framebuffer-3 480x320 a", "hp53131a 12x1 a"];
    wait_for_panels(
        &browser,
        &[
            "framebuffer 256x64 a",
            "framebuffer-2 64x32 b",
            added[0],
            added[1],
        ],
    );
    browser.click("//figure[@id='framebuffer-2']//button");
    configure("128x32");
    wait_for_panels(&browser, &["framebuffer 128x32 a", added[0], added[1]]);

    let saved_width = |name: &str| {
        browser.eval(&format!(
            "fetch('/picture/{name}').then(it => it.blob()).then(createImageBitmap).then(it => it.width)"
        ))
    };
    assert_eq!(saved_width("framebuffer.png"), (128 + 6) * 6);
    assert_eq!(saved_width("framebuffer-3.png"), (480 + 6) * 2);
    assert_eq!(saved_width("tf5100.gif"), 786);
    for kind in all_panel_kinds() {
        assert!(saved_width(&format!("{kind}.png")).is_u64(), "{kind}");
    }

    browser.choose("kind", "hd44780");
    browser.type_into("size", &format!("{SELECT_ALL}20x4"));
    browser.click("//button[@id='add-panel']");
    wait_for_panels(
        &browser,
        &["framebuffer 128x32 a", added[0], added[1], "hd44780 20x4 a"],
    );
    assert_eq!(saved_width("hd44780.png"), (20 * 6 - 1 + 6) * 6);

    browser.click("//button[@id='reset-panels']");
    wait_for_panels(&browser, &["framebuffer 128x32 a", "framebuffer-2 64x32 b"]);
}
