//! HTTP requests to a server on this machine.

use serde_json::Value as Json;

/// It uses no proxy, and takes an error status for an ordinary answer.
pub fn http_agent() -> ureq::Agent {
    ureq::Agent::config_builder()
        .proxy(None)
        .http_status_as_error(false)
        .build()
        .into()
}

/// The field `value` of the answer, as WebDriver sends it. `None` if there is no answer in JSON.
pub fn post_json(url: &str, body: &Json) -> Option<Json> {
    let mut response = http_agent().post(url).send(body.to_string()).ok()?;
    let text = response.body_mut().read_to_string().ok()?;
    let mut answer: Json = serde_json::from_str(&text).ok()?;
    Some(answer["value"].take())
}
