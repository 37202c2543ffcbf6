//! A player on a real bus that says whatever it is told to, however wrong.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use futures_lite::StreamExt;
use zbus::wire::Variant;
use zbus::{Connection, MessageStream, block_on};

use super::Rig;

const PATH: &str = "/org/mpris/MediaPlayer2";
const PLAYER: &str = "org.mpris.MediaPlayer2.Player";

pub type Raw = Variant<'static>;

#[derive(Default)]
struct Mind {
    properties: HashMap<String, Raw>,
    is_hung: bool,
    unanswered_calls: usize,
    commands: Vec<String>,
}

pub struct FakePlayer {
    bus: Connection,
    mind: Arc<Mutex<Mind>>,
}

pub fn metadata<const N: usize>(entries: [(&str, Raw); N]) -> Raw {
    HashMap::from(entries.map(|(key, value)| (key.to_owned(), value))).into()
}

pub fn titled(title: &str) -> Raw {
    metadata([("xesam:title", title.to_owned().into())])
}

impl FakePlayer {
    pub fn start(rig: &Rig, name: &str, status: &'static str, metadata: Raw) -> Self {
        let player = Self {
            bus: rig.connect("bus"),
            mind: Arc::default(),
        };
        player.set_quietly("Identity", name.to_owned());
        player.set_quietly("PlaybackStatus", status);
        player.set_quietly("Metadata", metadata);
        let (bus, mind, mut calls) = (
            player.bus.clone(),
            player.mind.clone(),
            MessageStream::from(&player.bus),
        );
        std::thread::spawn(move || {
            block_on(async {
                while let Some(Ok(call)) = calls.next().await {
                    if call.message_type() != zbus::message::Type::MethodCall {
                        continue;
                    }
                    if mind.lock().unwrap().is_hung {
                        mind.lock().unwrap().unanswered_calls += 1;
                    } else {
                        let _ = answer(&bus, &call, &mind).await;
                    }
                }
            });
        });
        player.own(name);
        player
    }

    pub fn own(&self, name: &str) {
        let (bus, request) = (
            Some("org.freedesktop.DBus"),
            (format!("org.mpris.MediaPlayer2.{name}"), 0_u32),
        );
        block_on(
            self.bus
                .call_method(bus, "/org/freedesktop/DBus", bus, "RequestName", &request),
        )
        .unwrap();
    }

    pub fn set_quietly(&self, property: &str, value: impl Into<Raw>) {
        self.mind
            .lock()
            .unwrap()
            .properties
            .insert(property.into(), value.into());
    }

    pub fn set(&self, property: &str, value: impl Into<Raw>) {
        let value = value.into();
        self.set_quietly(property, value.try_clone().unwrap());
        let body = (
            PLAYER,
            HashMap::from([(property, value)]),
            Vec::<String>::new(),
        );
        block_on(self.bus.emit_signal(
            None::<&str>,
            PATH,
            "org.freedesktop.DBus.Properties",
            "PropertiesChanged",
            &body,
        ))
        .unwrap();
    }

    pub fn seek(&self, seconds: i64) {
        self.set_quietly("Position", seconds * 1_000_000);
        block_on(self.bus.emit_signal(
            None::<&str>,
            PATH,
            PLAYER,
            "Seeked",
            &(seconds * 1_000_000),
        ))
        .unwrap();
    }

    pub fn hang(&self, is_hung: bool) {
        self.mind.lock().unwrap().is_hung = is_hung;
    }

    pub fn unanswered_calls(&self) -> usize {
        self.mind.lock().unwrap().unanswered_calls
    }

    pub fn commands(&self) -> Vec<String> {
        self.mind.lock().unwrap().commands.clone()
    }
}

async fn answer(bus: &Connection, call: &zbus::Message, mind: &Mutex<Mind>) -> zbus::Result<()> {
    let header = call.header();
    let member = header.member().map(ToString::to_string).unwrap_or_default();
    if member != "Get" {
        mind.lock()
            .unwrap()
            .commands
            .extend((member != "Introspect").then_some(member));
        return bus.reply(&header, &"").await;
    }
    let (_, property): (String, String) = call.body().deserialize()?;
    let value = mind
        .lock()
        .unwrap()
        .properties
        .get(&property)
        .map(|value| value.try_clone().unwrap());
    match value {
        Some(value) => bus.reply(&header, &value).await,
        None => {
            bus.reply_error(
                &header,
                "org.freedesktop.DBus.Error.UnknownProperty",
                &property,
            )
            .await
        }
    }
}

impl Drop for FakePlayer {
    fn drop(&mut self) {
        let _ = block_on(self.bus.clone().close());
    }
}
