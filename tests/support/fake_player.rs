//! A player on a real bus that says whatever it is told to, however wrong.

use std::collections::HashMap;
use std::sync::Arc;

use futures_lite::StreamExt;
use parking_lot::Mutex;
use zbus::wire::Variant;
use zbus::{Connection, Message, MessageStream, block_on};

use super::test_env::TestEnv;

const PATH: &str = "/org/mpris/MediaPlayer2";
const PLAYER_INTERFACE: &str = "org.mpris.MediaPlayer2.Player";
const PROPERTIES_INTERFACE: &str = "org.freedesktop.DBus.Properties";
const UNKNOWN_PROPERTY: &str = "org.freedesktop.DBus.Error.UnknownProperty";
const MICROSECONDS_PER_SECOND: i64 = 1_000_000;

/// A D-Bus value of any type.
pub type FakePropertyValue = Variant<'static>;

#[derive(Default)]
struct FakePlayerState {
    properties: HashMap<String, FakePropertyValue>,
    is_hung: bool,
    unanswered_calls: usize,
    commands: Vec<String>,
}

pub struct FakePlayer {
    bus: Connection,
    state: Arc<Mutex<FakePlayerState>>,
}

pub fn metadata<const N: usize>(entries: [(&str, FakePropertyValue); N]) -> FakePropertyValue {
    HashMap::from(entries.map(|(key, value)| (key.to_owned(), value))).into()
}

/// Metadata with nothing but a title.
pub fn titled(title: &str) -> FakePropertyValue {
    metadata([("xesam:title", title.to_owned().into())])
}

impl FakePlayer {
    pub fn start(
        env: &TestEnv,
        name: &str,
        status: &'static str,
        metadata: FakePropertyValue,
    ) -> Self {
        let player = Self {
            bus: env.connect_to_bus("bus"),
            state: Arc::default(),
        };
        player.set_without_signal("Identity", name.to_owned());
        player.set_without_signal("PlaybackStatus", status);
        player.set_without_signal("Metadata", metadata);

        let bus = player.bus.clone();
        let state = player.state.clone();
        // The stream exists before the name does, so that no call is missed.
        let messages = MessageStream::from(&player.bus);
        std::thread::spawn(move || block_on(answer_calls(&bus, messages, &state)));
        player.request_name(name);
        player
    }

    pub fn request_name(&self, name: &str) {
        let daemon = Some("org.freedesktop.DBus");
        let path = "/org/freedesktop/DBus";
        let flags = 0_u32;
        let body = (format!("org.mpris.MediaPlayer2.{name}"), flags);
        let call = self
            .bus
            .call_method(daemon, path, daemon, "RequestName", &body);
        block_on(call).unwrap();
    }

    pub fn set_without_signal(&self, property: &str, value: impl Into<FakePropertyValue>) {
        let mut state = self.state.lock();
        state.properties.insert(property.into(), value.into());
    }

    pub fn set(&self, property: &str, value: impl Into<FakePropertyValue>) {
        let value = value.into();
        self.set_without_signal(property, value.try_clone().unwrap());
        let changed = HashMap::from([(property, value)]);
        let invalidated = Vec::<String>::new();
        let body = (PLAYER_INTERFACE, changed, invalidated);
        let signal = self.bus.emit_signal(
            None::<&str>,
            PATH,
            PROPERTIES_INTERFACE,
            "PropertiesChanged",
            &body,
        );
        block_on(signal).unwrap();
    }

    pub fn seek(&self, seconds: i64) {
        let position = seconds * MICROSECONDS_PER_SECOND;
        self.set_without_signal("Position", position);
        let bus = &self.bus;
        let signal = bus.emit_signal(None::<&str>, PATH, PLAYER_INTERFACE, "Seeked", &position);
        block_on(signal).unwrap();
    }

    /// A hung player answers no call.
    pub fn set_hung(&self, is_hung: bool) {
        self.state.lock().is_hung = is_hung;
    }

    pub fn unanswered_calls(&self) -> usize {
        self.state.lock().unanswered_calls
    }

    /// The methods that were called so far, such as `PlayPause`.
    pub fn commands(&self) -> Vec<String> {
        self.state.lock().commands.clone()
    }
}

impl Drop for FakePlayer {
    fn drop(&mut self) {
        let _ = block_on(self.bus.clone().close());
    }
}

async fn answer_calls(
    bus: &Connection,
    mut messages: MessageStream,
    state: &Mutex<FakePlayerState>,
) {
    while let Some(Ok(message)) = messages.next().await {
        if message.message_type() != zbus::message::Type::MethodCall {
            continue;
        }
        let is_hung = state.lock().is_hung;
        if is_hung {
            state.lock().unanswered_calls += 1;
        } else {
            let _ = answer(bus, &message, state).await;
        }
    }
}

async fn answer(
    bus: &Connection,
    call: &Message,
    state: &Mutex<FakePlayerState>,
) -> zbus::Result<()> {
    let header = call.header();
    let method = header.member().map(ToString::to_string).unwrap_or_default();
    if method != "Get" {
        if method != "Introspect" {
            state.lock().commands.push(method);
        }
        return bus.reply(&header, &"").await;
    }
    let (_interface, property): (String, String) = call.body().deserialize()?;
    let value = state
        .lock()
        .properties
        .get(&property)
        .map(Variant::try_clone);
    match value {
        Some(value) => bus.reply(&header, &value.unwrap()).await,
        None => bus.reply_error(&header, UNKNOWN_PROPERTY, &property).await,
    }
}
