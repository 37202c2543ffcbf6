//! Hears players come, go and change, and tells their readers.

use std::collections::BTreeMap;
use std::sync::Arc;

use futures_lite::StreamExt;
use zbus::message::Type;
use zbus::{Connection, MatchRule, Message, MessageStream};

use super::reader::{self, Inbox};
use super::report::Report;
use super::{PlayerCommand, Preferences};
use crate::bus::Bus;
use crate::worker::{Leash, Released};

const NAMESPACE: &str = "org.mpris.MediaPlayer2";
const BUS: &str = "org.freedesktop.DBus";
/// Each costs a thread and a connection.
const MOST_PLAYERS: usize = 32;

/// What the threads and the loop share: each player, by its connection's unique name.
#[derive(Default)]
pub(super) struct Board(BTreeMap<String, Seat>);

struct Seat {
    names: Vec<String>,
    inbox: Arc<Inbox>,
    report: Option<Report>,
}

impl Drop for Seat {
    fn drop(&mut self) {
        self.inbox.post(|mail| mail.is_gone = true);
    }
}

impl Board {
    pub fn reports(&self) -> BTreeMap<&str, &Report> {
        self.0
            .iter()
            .filter_map(|(owner, seat)| Some((owner.as_str(), seat.report.as_ref()?)))
            .collect()
    }

    /// Has this player, and no other, read again now and then.
    pub fn watch(&mut self, watched: Option<&str>) {
        for (owner, seat) in &self.0 {
            seat.inbox.set_watched(watched == Some(owner));
        }
    }

    pub fn pass(&self, owner: Option<&str>, order: PlayerCommand) {
        if let Some(seat) = owner.and_then(|owner| self.0.get(owner)) {
            seat.inbox.order(order);
        }
    }

    /// Says whether the report is news.
    fn file(&mut self, owner: &str, report: Option<Report>) -> bool {
        self.0
            .get_mut(owner)
            .is_some_and(|seat| std::mem::replace(&mut seat.report, report) != seat.report)
    }
}

pub(super) fn run(leash: &Leash<Board>, preferences: &Preferences) -> Result<(), Released> {
    let listener = Listener { leash, preferences };
    Bus::Session.stay_connected(
        leash,
        async |bus| listener.listen(bus).await,
        || leash.publish(|board| board.0.clear()),
    )
}

struct Listener<'a> {
    leash: &'a Leash<Board>,
    preferences: &'a Preferences,
}

impl Listener<'_> {
    async fn listen(&self, bus: &Connection) -> zbus::Result<()> {
        let signals = || MatchRule::builder().msg_type(Type::Signal);
        let owners = signals()
            .sender(BUS)
            .member("NameOwnerChanged")
            .arg0ns(NAMESPACE)
            .build()?;
        let mut owners = MessageStream::for_match_rule(owners, bus, None).await?;
        let names = bus
            .call_method(
                Some(BUS),
                "/org/freedesktop/DBus",
                Some(BUS),
                "ListNames",
                &(),
            )
            .await?;
        let mut present = Vec::new();
        for name in names
            .body()
            .deserialize::<Vec<String>>()?
            .into_iter()
            .filter(|name| short_name(name).is_some())
        {
            if let Ok(owner) = bus
                .call_method(
                    Some(BUS),
                    "/org/freedesktop/DBus",
                    Some(BUS),
                    "GetNameOwner",
                    &name,
                )
                .await
            {
                present.push((name, owner.body().deserialize::<String>()?));
            }
        }
        // Last, because a flood on an unread stream would hold up the replies above.
        let changes = signals().path("/org/mpris/MediaPlayer2").build()?;
        let mut changes = MessageStream::for_match_rule(changes, bus, None).await?;
        for (name, owner) in present {
            self.seat(&name, &owner);
        }
        let mut messages = (&mut owners).or(&mut changes);
        while let Some(message) = messages.next().await {
            self.hear(&message?);
        }
        Ok(())
    }

    fn hear(&self, message: &Message) {
        let header = message.header();
        let (Some(sender), Some(member)) = (header.sender(), header.member()) else {
            return;
        };
        if sender.as_str() == BUS {
            let Ok((name, old, new)) = message.body().deserialize::<(String, String, String)>()
            else {
                return;
            };
            self.leash.publish(|board| {
                board
                    .0
                    .get_mut(&old)
                    .into_iter()
                    .for_each(|seat| seat.names.retain(|known| *known != name));
                board.0.retain(|_, seat| !seat.names.is_empty());
            });
            self.seat(&name, &new);
        } else if let Some(seat) = self.leash.state().0.get(sender.as_str()) {
            let seeked =
                (member.as_str() == "Seeked").then(|| message.body().deserialize::<i64>().ok());
            seat.inbox
                .post(|mail| (mail.has_changed, mail.seeked) = (true, seeked.or(mail.seeked)));
        }
    }

    fn seat(&self, name: &str, owner: &str) {
        let Some(player) = short_name(name).filter(|player| !self.preferences.ignores(player))
        else {
            return;
        };
        let mut board = self.leash.state();
        if let Some(seat) = board.0.get_mut(owner) {
            return seat.names.push(name.into());
        }
        let (false, Ok(address)) = (owner.is_empty(), Bus::Session.address()) else {
            return;
        };
        if board.0.len() >= MOST_PLAYERS {
            return log::warn!("there are more than {MOST_PLAYERS} players; {player} is left out");
        }
        let inbox = Arc::new(Inbox::default());
        board.0.insert(
            owner.into(),
            Seat {
                names: vec![name.into()],
                inbox: inbox.clone(),
                report: None,
            },
        );
        let (leash, owner, player) = (self.leash.clone(), owner.to_owned(), player.to_owned());
        let read = move || {
            let file = |report| {
                if leash.state().file(&owner, report) {
                    leash.wake();
                }
            };
            reader::survive_panics(&inbox, file, || {
                reader::run(&address.to_string(), &owner, &player, &inbox, file)
            });
        };
        if let Err(error) = std::thread::Builder::new()
            .name("player".into())
            .spawn(read)
        {
            log::error!("cannot start a thread for {name}: {error}");
        }
    }
}

/// `vlc` for `org.mpris.MediaPlayer2.vlc.instance7`, and `Lollypop` for `….org.gnome.Lollypop`.
fn short_name(bus_name: &str) -> Option<&str> {
    let mut parts = bus_name
        .strip_prefix(NAMESPACE)?
        .strip_prefix('.')?
        .split('.');
    match parts.next()? {
        domain @ ("org" | "com" | "io" | "net") => parts
            .rfind(|part| !part.starts_with("instance"))
            .or(Some(domain)),
        name => Some(name),
    }
}
