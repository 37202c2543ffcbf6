//! Carrying out a request, in the loop.

use std::time::Duration;

use serde_json::{Value as Json, json};
use vfdash_core::{Data, Field, Kind, parse_brightness};
use vfdash_sources::json::{escape_controls, or_text};
use vfdash_sources::one_line;

use crate::panels::DeviceOutput;
use crate::runtime::control_request::{ControlReply, ControlRequest};
use crate::session::state_file::to_json;
use crate::session::{ActivePanel, DataProvider, Session, count_plugin_update};

const MAX_NAME_BYTES: usize = 64;
const MAX_VALUE_KIB: usize = 256;
const MAX_VALUES: usize = 1024;

pub fn handle(
    request: ControlRequest,
    session: &mut Session<DeviceOutput>,
    uptime: Duration,
) -> ControlReply {
    match request {
        ControlRequest::Notify { text } => show_message(session.data(), &text),
        ControlRequest::Set { name, value } => set_value(session.data(), &name, &value)?,
        ControlRequest::Show { screen } => {
            let until = uptime + session.project.config.hold;
            session.show(&screen, until)?;
        }
        ControlRequest::Brightness { level } => {
            session.brightness_override = match level.as_str() {
                "auto" => None,
                level => Some(parse_brightness(level)?),
            };
            session.apply_project();
        }
        ControlRequest::Status => {
            return Ok(escape_controls(&status(session, uptime).to_string()));
        }
    }
    Ok(String::new())
}

fn show_message(data: &Data, text: &str) {
    let count = data.get("message.count").number().unwrap_or(0.0) as i64;
    data.set("message.text", one_line(text));
    data.set("message.count", count + 1);
}

fn set_value(data: &Data, name: &str, value: &str) -> Result<(), String> {
    if name.is_empty() || name.len() > MAX_NAME_BYTES || value.len() > MAX_VALUE_KIB * 1024 {
        return Err(format!(
            "the limits are 1 to {MAX_NAME_BYTES} bytes for a name, \
             and {MAX_VALUE_KIB} KiB for a value"
        ));
    }
    let name = name.strip_prefix("plugin.").unwrap_or(name);
    let key = format!("plugin.{name}");
    // Only a plugin of the config has a `stale.NAME`.
    if data.has(&format!("stale.{name}")) {
        return Err(format!(
            "{key} comes from the config's [{key}]; choose another name"
        ));
    }
    if !data.has(&key) && plugin_fields(data).len() >= MAX_VALUES {
        return Err(format!("the limit of {MAX_VALUES} names is reached"));
    }
    data.declare(Field::new(key.clone(), Kind::Any, ""));
    data.set(&key, or_text(value));
    count_plugin_update(data, name);
    Ok(())
}

fn plugin_fields(data: &Data) -> Vec<Field> {
    let mut fields = data.fields();
    fields.retain(|field| field.key.starts_with("plugin."));
    fields
}

fn status(session: &Session<DeviceOutput>, uptime: Duration) -> Json {
    let data = session.data();
    let panels: Vec<_> = session.panels.iter().map(panel_status).collect();
    let plugin_fields = plugin_fields(data);
    let plugin_keys = plugin_fields.iter().map(|field| &*field.key);
    json!({
        "version": env!("CARGO_PKG_VERSION"),
        "uptime": uptime.as_secs(),
        "panels": panels,
        "sources": data.running(),
        "plugin": to_json(data, plugin_keys)["plugin"],
        "plugin_problems": plugin_problems(session),
        "problems": session.problem_messages(),
    })
}

fn plugin_problems(session: &Session<DeviceOutput>) -> Json {
    let mut causes = json!({});
    if let DataProvider::Live(live) = &session.data_provider {
        for (name, problem) in live.plugin_problems() {
            causes[name] = problem.to_string().into();
        }
    }
    causes
}

fn panel_status(panel: &ActivePanel<DeviceOutput>) -> Json {
    let screens: Vec<_> = panel.stage.screens().collect();
    let health = panel.output.health();
    json!({
        "panel": panel.output.spec.to_string(),
        "fault": health.fault,
        "opening": !health.has_been_tried,
        "showing": panel.stage.showing(),
        "screens": screens,
        "brightness": panel.stage.frame().fixtures.brightness,
    })
}
