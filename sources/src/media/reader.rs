//! Reads and commands one player, on a thread of its own.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

use dbus::ffidisp::Connection;
use dbus::ffidisp::stdintf::org_freedesktop_dbus::Properties;
use mpris::{DBusError, Metadata, MetadataValue as Raw, Player};

use super::PlayerCommand;
use super::report::{Report, Status, Track, number, seconds, texts};
use crate::worker::lock;

const TIMEOUT_MS: i32 = 2000;
/// However much a player signals, it is not read more often than this.
const BREATHER: Duration = Duration::from_millis(40);
/// mpris subscribes to every player's signals, which pile up unread until libdbus stops answering.
/// So its connection is dropped after this many reads, and before any long wait.
const READS_A_CONNECTION: u32 = 15;
/// What made a reader panic is likely to be there still, and each panic is logged.
const RETRY_AFTER_PANIC: Duration = Duration::from_secs(30);
/// mpDris2 counts whole seconds, so a smaller difference is no sign of a seek.
const TOLERANCE: f64 = 1.2;

#[derive(Clone, Default)]
pub(super) struct Mail {
    pub has_changed: bool,
    /// Whether it has announced a seek, and to which microsecond.
    pub seeked: Option<Option<i64>>,
    pub is_gone: bool,
    is_watched: bool,
    is_due: bool,
    orders: Vec<PlayerCommand>,
}

#[derive(Default)]
pub(super) struct Inbox(Mutex<Mail>, Condvar);

impl Inbox {
    pub fn post(&self, change: impl FnOnce(&mut Mail)) {
        change(&mut lock(&self.0));
        self.1.notify_one();
    }

    pub fn set_watched(&self, is_watched: bool) {
        if lock(&self.0).is_watched != is_watched {
            self.post(|mail| (mail.is_watched, mail.is_due) = (is_watched, is_watched));
        }
    }

    pub fn order(&self, order: PlayerCommand) {
        // A hung player must not get an evening's key presses when it wakes.
        self.post(|mail| mail.orders.extend((mail.orders.len() < 4).then_some(order)));
    }

    fn collect(&self, patience: Duration) -> Mail {
        let is_empty = |mail: &mut Mail| {
            !(mail.has_changed || mail.is_gone || mail.is_due) && mail.orders.is_empty()
        };
        let waited = self.1.wait_timeout_while(lock(&self.0), patience, is_empty);
        let mut mail = waited.unwrap_or_else(PoisonError::into_inner).0;
        let lasting = Mail {
            is_watched: mail.is_watched,
            is_gone: mail.is_gone,
            ..Mail::default()
        };
        std::mem::replace(&mut mail, lasting)
    }
}

/// The player did not answer in time.
struct Silence;

/// Whether a player's signals can be relied on.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Habit {
    Unknown,
    Announces,
    Omits,
}

impl Habit {
    fn after_read(self, was_signalled: bool, has_new_status: bool) -> Self {
        match self {
            Self::Unknown if was_signalled => Self::Announces,
            _ if has_new_status && !was_signalled => Self::Omits,
            _ => self,
        }
    }
}

/// Calls `read` until it returns. After a panic the player's report is withdrawn, or else it would
/// seem to play for ever. It is read again when it next signals a change, or after a while.
pub(super) fn survive_panics(inbox: &Inbox, file: impl Fn(Option<Report>), mut read: impl FnMut()) {
    while catch_unwind(AssertUnwindSafe(&mut read)).is_err() {
        file(None);
        std::thread::sleep(BREATHER);
        if inbox.collect(RETRY_AFTER_PANIC).is_gone {
            return;
        }
    }
}

pub(super) fn run(
    address: &str,
    owner: &str,
    name: &str,
    inbox: &Inbox,
    mut file: impl FnMut(Option<Report>),
) {
    let mut reader = Reader {
        address,
        owner,
        player: None,
        reads: 0,
        plain: None,
        report: Report::default(),
        said: None,
    };
    reader.report.player = name.into();
    let (mut patience, mut habit, mut silences) = (Duration::ZERO, Habit::Unknown, 0_u32);
    loop {
        let mail = inbox.collect(patience);
        if mail.is_gone {
            return;
        }
        // Some players never signal; whether one of them has woken up takes a single question.
        let is_idle_check = !mail.has_changed
            && !mail.is_watched
            && mail.orders.is_empty()
            && patience.as_secs() > 9;
        if is_idle_check
            && silences == 0
            && reader
                .status()
                .is_ok_and(|status| status == reader.report.status)
        {
            continue;
        }
        mail.orders
            .iter()
            .for_each(|&order| reader.carry_out(order));
        let before = reader.report.status;
        let answered = reader.read(mail.seeked).is_ok();
        habit = habit.after_read(
            mail.has_changed,
            reader.report.status != before && !patience.is_zero(),
        );
        silences = if answered { 0 } else { silences + 1 };
        if silences == 1 {
            log::debug!("the player {name} does not answer");
        }
        file(answered.then(|| reader.report.clone()));
        let is_watched = lock(&inbox.0).is_watched;
        patience = match reader.report.status {
            _ if !answered => Duration::from_secs(1 << silences.min(6)) / 2,
            Status::Playing if is_watched => Duration::from_secs(2),
            _ if is_watched => Duration::from_secs(5),
            // Some take their name a moment before they are ready.
            _ if patience.is_zero() => Duration::from_secs(1),
            _ if habit != Habit::Announces => Duration::from_secs(30),
            _ => Duration::from_secs(120),
        };
        if !answered || patience.as_secs() > 9 || reader.reads.is_multiple_of(READS_A_CONNECTION) {
            reader.player = None;
        }
        std::thread::sleep(BREATHER);
    }
}

struct Reader<'a> {
    address: &'a str,
    owner: &'a str,
    player: Option<Player>,
    reads: u32,
    /// For the values that mpris refuses because of their type.
    plain: Option<Connection>,
    report: Report,
    /// The position that the player last gave.
    said: Option<f64>,
}

impl Reader<'_> {
    fn connect(&self) -> Result<Connection, dbus::Error> {
        let connection = Connection::open_private(self.address)?;
        connection.register()?;
        Ok(connection)
    }

    /// A property as mpris reads it, or else in whichever type the player gives it.
    fn get<T>(
        &mut self,
        name: &str,
        read: impl FnOnce(&Player) -> Result<T, DBusError>,
        lenient: impl FnOnce(Raw) -> Option<T>,
    ) -> Result<Option<T>, Silence> {
        match self.player.as_ref().map(read) {
            Some(Ok(value)) => return Ok(Some(value)),
            Some(Err(DBusError::TransportError(error))) if is_silence(&error) => {
                return Err(Silence);
            }
            _ => {}
        }
        let plain = self
            .plain
            .take()
            .map_or_else(|| self.connect(), Ok)
            .map_err(|_| Silence)?;
        let object =
            self.plain
                .insert(plain)
                .with_path(self.owner, "/org/mpris/MediaPlayer2", TIMEOUT_MS);
        match object.get::<Raw>("org.mpris.MediaPlayer2.Player", name) {
            Err(error) if is_silence(&error) => Err(Silence),
            answer => Ok(answer.ok().and_then(lenient)),
        }
    }

    fn raw(
        &mut self,
        name: &str,
        read: fn(&Player) -> Result<Raw, DBusError>,
    ) -> Result<Option<Raw>, Silence> {
        self.get(name, read, Some)
    }

    fn status(&mut self) -> Result<Status, Silence> {
        let raw = self.raw("PlaybackStatus", |it| {
            Ok(Raw::String(format!("{:?}", it.get_playback_status()?)))
        })?;
        Ok(Status::read(raw.as_ref()))
    }

    /// A player that mpris refuses stays `None`, and is read plainly.
    fn open(&mut self) -> Result<(), Silence> {
        if self.player.is_none() {
            match Player::new(
                self.connect().map_err(|_| Silence)?,
                self.owner.into(),
                TIMEOUT_MS,
            ) {
                Err(DBusError::TransportError(error)) if is_silence(&error) => return Err(Silence),
                player => self.player = player.ok(),
            }
        }
        Ok(())
    }

    fn read(&mut self, seeked: Option<Option<i64>>) -> Result<(), Silence> {
        self.reads = self.reads.wrapping_add(1);
        self.open()?;
        let mut new = Report {
            player: self.report.player.clone(),
            status: self.status()?,
            ..Report::default()
        };
        new.volume = number(
            self.raw("Volume", |it| it.get_volume().map(Raw::F64))?
                .as_ref(),
        )
        .map(|it| it.clamp(0.0, 10.0));
        // Stopped players keep the last track's tags, which are then no longer true.
        if new.status != Status::Stopped {
            let metadata = self.get("Metadata", Player::get_metadata, |raw| {
                raw.into_map().map(Metadata::from)
            })?;
            new.track = Track::read(&metadata.unwrap_or_default());
            let rate = number(
                self.raw("Rate", |it| it.get_playback_rate().map(Raw::F64))?
                    .as_ref(),
            );
            new.rate = rate
                .filter(|rate| (0.01..=100.0).contains(&rate.abs()))
                .unwrap_or(1.0);
            let shuffle = self.raw("Shuffle", |it| it.get_shuffle().map(Raw::Bool))?;
            new.shuffle = shuffle == Some(Raw::Bool(true))
                || matches!(&*texts(shuffle.as_ref()).concat(), "1" | "true");
            let repeat = self.raw("LoopStatus", |it| {
                Ok(Raw::String(format!("{:?}", it.get_loop_status()?)))
            })?;
            let repeat = texts(repeat.as_ref()).concat();
            new.repeat = ["track", "playlist"]
                .into_iter()
                .find(|word| word.eq_ignore_ascii_case(&repeat));
            let said = self.raw("Position", |it| {
                Ok(Raw::I64(it.get_position_in_microseconds()? as i64))
            })?;
            new.anchor = self.anchor(&new, seconds(said.as_ref()), seeked);
        }
        self.report = new;
        Ok(())
    }

    /// Weighs what the player says against where it should be by now.
    fn anchor(
        &mut self,
        new: &Report,
        said: Option<f64>,
        seeked: Option<Option<i64>>,
    ) -> Option<(f64, Instant)> {
        let (old, now) = (&self.report, Instant::now());
        // Some players never move their position, and others have none.
        let is_stuck = std::mem::replace(&mut self.said, said) == said;
        let announced = seeked
            .flatten()
            .and_then(|micros| seconds(Some(&Raw::I64(micros))));
        let expected = old
            .position_at(now)
            .filter(|_| old.track.is_same(&new.track));
        let is_steady = (old.status, old.rate) == (new.status, new.rate);
        let position = match (said, expected) {
            _ if seeked.is_some() => announced.filter(|_| is_stuck).or(said).or(announced)?,
            (Some(said), Some(expected))
                if is_steady && (said - expected).abs() < TOLERANCE * new.rate.abs().max(1.0) =>
            {
                return old.anchor;
            }
            (_, Some(_)) if is_stuck && is_steady => return old.anchor,
            (Some(said), Some(expected)) if is_stuck && (said - expected).abs() >= TOLERANCE => {
                expected
            }
            _ => said.or(expected)?,
        };
        Some((position, now))
    }

    fn carry_out(&mut self, order: PlayerCommand) {
        let (Ok(()), Some(player)) = (self.open(), &self.player) else {
            return;
        };
        let outcome = match order {
            PlayerCommand::PlayPause => player.play_pause(),
            PlayerCommand::Stop => player.stop(),
            PlayerCommand::Next => player.next(),
            PlayerCommand::Previous => player.previous(),
            PlayerCommand::SetVolume(level) => player.set_volume(level),
        };
        if let Err(error) = outcome {
            log::warn!(
                "the player {} refused {order:?}: {error}",
                self.report.player
            );
        }
    }
}

fn is_silence(error: &dbus::Error) -> bool {
    let name = error
        .name()
        .and_then(|name| name.strip_prefix("org.freedesktop.DBus.Error."));
    matches!(
        name,
        Some(
            "NoReply"
                | "Timeout"
                | "TimedOut"
                | "Disconnected"
                | "ServiceUnknown"
                | "LimitsExceeded"
        )
    )
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use super::*;

    #[test]
    fn a_reader_that_panics_leaves_nothing_playing_and_reads_again() {
        let inbox = Inbox::default();
        let statuses = RefCell::new(Vec::new());
        let file = |report: Option<Report>| {
            statuses
                .borrow_mut()
                .push(report.map(|report| report.status))
        };
        let mut has_panicked = false;
        survive_panics(&inbox, file, || {
            file(Some(Report {
                status: Status::Playing,
                ..Report::default()
            }));
            inbox.post(|mail| mail.has_changed = true);
            assert!(
                std::mem::replace(&mut has_panicked, true),
                "a deliberate panic"
            );
        });
        assert_eq!(
            statuses.into_inner(),
            [Some(Status::Playing), None, Some(Status::Playing)]
        );
    }

    #[test]
    fn a_player_that_once_omits_a_signal_is_never_trusted_again() {
        let trusted = Habit::Unknown
            .after_read(true, false)
            .after_read(false, false);
        let caught = trusted.after_read(false, true);
        assert_eq!(
            [trusted, caught, caught.after_read(true, true)],
            [Habit::Announces, Habit::Omits, Habit::Omits]
        );
    }
}
