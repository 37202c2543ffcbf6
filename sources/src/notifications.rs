//! Desktop notifications, overheard on their way to the desktop's own server.

use std::time::{Duration, Instant};

use futures_lite::StreamExt;
use vfdash_core::Kind::{Number, Text};
use vfdash_core::{Field, Source, Update};
use zbus::wire::OwnedVariant;
use zbus::{Connection, MessageStream};

use crate::bus::Bus;
use crate::one_line;
use crate::worker::{Leash, Worker};

const FIELDS: &[crate::Declaration] = &[
    (
        "notification.count",
        Number,
        "How many desktop notifications have come; 0 at first.",
    ),
    (
        "notification.app",
        Text,
        "The program that sent the last one.",
    ),
    ("notification.summary", Text, "Its heading."),
    ("notification.body", Text, "Its text, without markup."),
];
const INTERFACE: &str = "org.freedesktop.Notifications";
/// The tags of the notification specification, and those that programs send anyway.
const TAGS: [&str; 14] = [
    "a", "b", "big", "br", "div", "em", "font", "i", "img", "p", "small", "span", "strong", "u",
];

#[derive(Default)]
struct Latest {
    count: i64,
    words: [String; 3],
    at: Option<Instant>,
}

/// The source of `notification`.
#[derive(Default)]
pub struct Notifications(Option<Worker<Latest>>);

impl Source for Notifications {
    fn fields(&self) -> Vec<Field> {
        crate::fields(FIELDS)
    }

    fn update(&mut self, update: &mut Update<'_>) -> Option<Duration> {
        let listen = |leash: &_| {
            Bus::Session.stay_connected(leash, async |bus| overhear(bus, leash).await, || ())
        };
        let latest = self
            .0
            .get_or_insert_with(|| Worker::spawn("notifications", Some(update.waker()), listen))
            .state();
        update.set("notification.count", latest.count);
        for (field, words) in FIELDS[1..].iter().zip(&latest.words) {
            update.set(field.0, words.as_str());
        }
        None
    }

    fn stop(&mut self) {
        self.0 = None;
    }
}

async fn overhear(bus: &Connection, leash: &Leash<Latest>) -> zbus::Result<()> {
    type Hints = std::collections::HashMap<String, OwnedVariant>;
    let mut messages = MessageStream::from(bus);
    let rules = (
        vec![format!(
            "type='method_call',interface='{INTERFACE}',member='Notify'"
        )],
        0_u32,
    );
    let monitoring = Some("org.freedesktop.DBus.Monitoring");
    bus.call_method(
        Some("org.freedesktop.DBus"),
        "/org/freedesktop/DBus",
        monitoring,
        "BecomeMonitor",
        &rules,
    )
    .await
    .inspect_err(|error| {
        log::warn!("the session bus does not let vfdash see notifications: {error}")
    })?;
    while let Some(message) = messages.next().await {
        let call = message?
            .body()
            .deserialize::<(String, u32, String, String, String, Vec<String>, Hints, i32)>();
        let Ok((app, _, _, summary, body, ..)) = call else {
            continue;
        };
        let words = [one_line(&app), one_line(&summary), without_markup(&body)];
        leash.publish(|latest| {
            // GNOME passes each one on over the bus a second time.
            let is_echo =
                latest.words == words && latest.at.is_some_and(|at| at.elapsed().as_millis() < 200);
            if !is_echo {
                *latest = Latest {
                    count: latest.count + 1,
                    words,
                    at: Some(Instant::now()),
                };
            }
        });
    }
    Ok(())
}

/// Drops known tags only, since plain text such as `a < b` and `<me@example.org>` is common too.
fn without_markup(body: &str) -> String {
    let mut pieces = body.split('<');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let name = piece
            .trim_start_matches('/')
            .split([' ', '/', '>'])
            .next()
            .unwrap_or_default()
            .to_lowercase();
        match piece
            .split_once('>')
            .filter(|_| TAGS.contains(&name.as_str()))
        {
            Some((_, rest)) if matches!(name.as_str(), "br" | "p" | "div") => {
                plain.extend([" ", rest])
            }
            Some((_, rest)) => plain.push_str(rest),
            None => plain.extend(["<", piece]),
        }
    }
    one_line(&html_escape::decode_html_entities(&plain))
}

#[cfg(test)]
mod tests {
    #[test]
    fn markup_goes_and_plain_angle_brackets_stay() {
        let plain = super::without_markup(
            "<b>Tom</b> &amp; <a href=\"x\">Jo</a><br/>1 < 2 <me@example.org> &lt;i&gt;",
        );
        assert_eq!(plain, "Tom & Jo 1 < 2 <me@example.org> <i>");
    }
}
