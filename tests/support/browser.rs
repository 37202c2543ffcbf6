//! Chromium on the studio's page, through WebDriver.

use serde_json::{Value as Json, json};

use super::http::{http_agent, post_json};
use super::lcd_client::free_port;
use super::paths::find_program;
use super::process::BackgroundProcess;
use super::test_env::TestEnv;
use super::wait::{wait_for, wait_until};

const FLAGS: [&str; 9] = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-dev-shm-usage",
    "--window-size=1200,1000",
];
/// The value of `XPathResult.FIRST_ORDERED_NODE_TYPE`.
const FIRST_NODE: u32 = 9;

pub struct HeadlessBrowser {
    session_url: String,
    _driver: BackgroundProcess,
}

impl HeadlessBrowser {
    pub fn open(env: &TestEnv, url: &str) -> Self {
        let port = free_port();
        let driver = env.start(&format!("chromedriver --port={port}"));

        let mut flags = Vec::from(FLAGS.map(String::from));
        let profile = env.path("chromium");
        flags.push(format!("--user-data-dir={}", profile.display()));
        if rustix::process::geteuid().is_root() {
            flags.push("--no-sandbox".into());
        }
        let options = json!({"binary": find_program("chromium"), "args": flags});
        let request = json!({"capabilities": {"alwaysMatch": {"goog:chromeOptions": options}}});

        let base = format!("http://127.0.0.1:{port}/session");
        let started = wait_for(|| post_json(&base, &request), Option::is_some).unwrap();
        let Some(session_id) = started["sessionId"].as_str() else {
            panic!("{started}");
        };
        let browser = Self {
            session_url: format!("{base}/{session_id}"),
            _driver: driver,
        };
        browser.command("url", json!({"url": url}));
        browser
    }

    /// Sends a WebDriver command, and returns its result.
    #[track_caller]
    pub fn command(&self, path: &str, body: Json) -> Json {
        let answer = post_json(&format!("{}/{path}", self.session_url), &body).unwrap();
        assert!(answer.get("error").is_none(), "{path}: {answer}");
        answer
    }

    /// The value of a JavaScript expression.
    pub fn eval(&self, expression: &str) -> Json {
        let script = format!("return {expression}");
        self.command("execute/sync", json!({"script": script, "args": []}))
    }

    #[track_caller]
    pub fn wait_until_true(&self, expression: &str) {
        wait_until(|| self.eval(expression) == true);
    }

    /// Waits until the HP's text has these words.
    #[track_caller]
    pub fn wait_for_text(&self, words: &str) {
        wait_for(
            || self.eval("document.querySelector('#hp53131a canvas')?.ariaLabel"),
            |label| label.as_str().is_some_and(|text| text.contains(words)),
        );
    }

    pub fn click(&self, xpath: &str) {
        self.act_on_element(xpath, "click", json!({}));
    }

    pub fn choose(&self, id: &str, option: &str) {
        self.click(&format!("//select[@id='{id}']/option[.='{option}']"));
    }

    pub fn type_into(&self, id: &str, keys: &str) {
        self.act_on_element(&format!("//*[@id='{id}']"), "value", json!({"text": keys}));
    }

    /// Acts on the first element that matches the XPath, once it can be seen.
    fn act_on_element(&self, xpath: &str, action: &str, body: Json) {
        self.wait_until_true(&format!(
            "document.evaluate(`{xpath}`, document, null, {FIRST_NODE}).singleNodeValue\
             ?.closest('select, input, button, summary').checkVisibility()"
        ));
        let element = self.command("element", json!({"using": "xpath", "value": xpath}));
        // The answer is an object whose only value is the element's id.
        let id = element.as_object().unwrap().values().next().unwrap();
        let id = id.as_str().unwrap();
        self.command(&format!("element/{id}/{action}"), body);
    }
}

impl Drop for HeadlessBrowser {
    fn drop(&mut self) {
        let _ = http_agent().delete(&self.session_url).call();
    }
}
