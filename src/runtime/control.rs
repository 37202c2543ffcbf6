//! The D-Bus interface through which other programs talk to a running vfdash.

use std::sync::mpsc::channel;
use std::time::Duration;

use anyhow::{anyhow, bail};
use serde_json::json;
use vfdash_sources::bus::{Bus, BusTask};
use vfdash_sources::{json, one_line};
use zbus::fdo;

use super::Event;
use super::stations::Stations;
use super::waiter::Postbox;
use crate::config::Brightness;
use crate::session::Session;

const NAME: &str = "org.vfdash.Vfdash";
const PATH: &str = "/org/vfdash/Vfdash";
const INTERFACE: &str = "org.vfdash.Control1";
const MOST_VALUE_BYTES: usize = 256 * 1024;
const MOST_VALUES: usize = 1024;

pub enum Request {
    Notify(String),
    Set(String, String),
    Show(String),
    Brightness(String),
    Status,
}

struct Control(Postbox<Event>);

#[zbus::interface(name = "org.vfdash.Control1")]
impl Control {
    fn notify(&self, text: String) -> fdo::Result<()> {
        self.ask(Request::Notify(text)).map(drop)
    }

    fn set(&self, name: String, value: String) -> fdo::Result<()> {
        self.ask(Request::Set(name, value)).map(drop)
    }

    fn show(&self, screen: String) -> fdo::Result<()> {
        self.ask(Request::Show(screen)).map(drop)
    }

    fn brightness(&self, level: String) -> fdo::Result<()> {
        self.ask(Request::Brightness(level)).map(drop)
    }

    fn status(&self) -> fdo::Result<String> {
        self.ask(Request::Status)
    }
}

impl Control {
    fn ask(&self, request: Request) -> fdo::Result<String> {
        let (reply, answer) = channel();
        self.0.post(Event::Control(request, reply));
        let answer = answer
            .recv_timeout(Duration::from_secs(4))
            .map_err(|_| fdo::Error::Failed("vfdash is busy".into()))?;
        answer.map_err(fdo::Error::InvalidArgs)
    }
}

pub fn serve(postbox: Postbox<Event>) -> BusTask {
    Bus::Session.spawn_task("control", async move |bus| {
        bus.object_server()
            .at(PATH, Control(postbox.clone()))
            .await?;
        // With no flags, a second vfdash waits in line for the name.
        bus.request_name_with_flags(NAME, fdo::RequestNameFlags::empty())
            .await?;
        std::future::pending().await
    })
}

impl Request {
    pub(super) fn serve(
        self,
        session: &mut Session,
        stations: &Stations,
        uptime: Duration,
    ) -> Result<String, String> {
        let data = session.data().clone();
        match self {
            Self::Notify(text) => {
                data.set("message.text", one_line(&text));
                data.set(
                    "message.count",
                    data.get("message.count").number().unwrap_or(0.0) as i64 + 1,
                );
            }
            Self::Set(name, value) => {
                let key = format!("plugin.{}", name.strip_prefix("plugin.").unwrap_or(&name));
                if name.is_empty() || name.len() > 64 || value.len() > MOST_VALUE_BYTES {
                    return Err(
                        "the limits are 1 to 64 bytes for a name, and 256 KiB for a value".into(),
                    );
                }
                if data.has(&key.replacen("plugin.", "stale.", 1)) {
                    return Err(format!(
                        "{key} comes from the config's [{key}]; choose another name"
                    ));
                }
                if !data.has(&key)
                    && data
                        .fields()
                        .iter()
                        .filter(|it| it.key.starts_with("plugin."))
                        .count()
                        >= MOST_VALUES
                {
                    return Err(format!("the limit of {MOST_VALUES} names is reached"));
                }
                data.declare(vfdash_core::Field::new(
                    key.clone(),
                    vfdash_core::Kind::Any,
                    "",
                ));
                data.set(&key, json::or_text(&value));
            }
            Self::Show(screen) => session.show(&screen, uptime + session.project.config.hold)?,
            Self::Brightness(level) => {
                session.brightness = (level != "auto")
                    .then(|| level.parse::<Brightness>())
                    .transpose()?
                    .map(|it| it.0);
                session.restage();
            }
            Self::Status => return Ok(status(session, stations, uptime).to_string()),
        }
        Ok(String::new())
    }

    /// Sends it to the running vfdash, and returns the answer.
    pub fn send(&self) -> anyhow::Result<String> {
        zbus::block_on(async {
            let bus = Bus::Session
                .connect()
                .await
                .map_err(|error| anyhow!("there is no session bus: {error}"))?;
            let (name, interface) = (Some(NAME), Some(INTERFACE));
            let reply = match self {
                Self::Notify(text) => bus.call_method(name, PATH, interface, "Notify", text).await,
                Self::Set(key, value) => {
                    bus.call_method(name, PATH, interface, "Set", &(key, value))
                        .await
                }
                Self::Show(screen) => bus.call_method(name, PATH, interface, "Show", screen).await,
                Self::Brightness(level) => {
                    bus.call_method(name, PATH, interface, "Brightness", level)
                        .await
                }
                Self::Status => bus.call_method(name, PATH, interface, "Status", &()).await,
            };
            match reply {
                Ok(reply) => Ok(reply.body().deserialize().unwrap_or_default()),
                Err(error) => match fdo::Error::from(error) {
                    fdo::Error::ServiceUnknown(_) | fdo::Error::NameHasNoOwner(_) => {
                        bail!("vfdash is not running on this session bus")
                    }
                    fdo::Error::InvalidArgs(cause) | fdo::Error::Failed(cause) => bail!(cause),
                    error => bail!("{error}"),
                },
            }
        })
    }
}

fn status(session: &mut Session, stations: &Stations, uptime: Duration) -> serde_json::Value {
    let panels: Vec<_> = stations
        .states()
        .filter_map(|(device, stage, fault)| {
            let stage = session.dashboard.stage(stage)?;
            Some(json!({
                "panel": device.to_string(),
                "fault": fault,
                "showing": stage.showing(),
                "screens": stage.screens().collect::<Vec<_>>(),
                "brightness": stage.frame().fixtures.brightness,
            }))
        })
        .collect();
    let fields = session.data().fields();
    let plugins = fields
        .iter()
        .map(|field| &*field.key)
        .filter(|key| key.starts_with("plugin."));
    json!({ "version": env!("CARGO_PKG_VERSION"),
        "uptime": uptime.as_secs(),
        "panels": panels,
        "sources": session.data().running(),
        "plugin": crate::samples::to_json(session.data(), plugins)["plugin"],
        "problems": session.problems().iter().map(ToString::to_string).collect::<Vec<_>>(),
    })
}
