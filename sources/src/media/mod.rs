//! What is playing, from MPRIS players on the session bus.
//!
//! One thread hears the bus (`listener`), and each player has a thread that reads it (`reader`), so
//! a hung player holds up nothing else. The loop gets their reports, and picks one (`players`).

mod listener;
mod players;
mod reader;
mod report;

use std::time::{Duration, Instant};

use vfdash_core::Kind::{Choice, Flag, List, Number, Text};
use vfdash_core::{Field, Source, Update, Value};

use crate::CommandQueue;
use crate::worker::Worker;
use listener::Board;
use players::Players;
pub use players::Preferences;
use report::{Report, Status};

const FIELDS: &[crate::Declaration] = &[
    (
        "media.status",
        Choice(&["stopped", "playing", "paused"]),
        "What the chosen player is doing.",
    ),
    (
        "media.title",
        Text,
        "The title, or else the file's name. Empty when stopped.",
    ),
    ("media.artist", Text, "All artists, with commas between."),
    ("media.artists", List, "Each artist."),
    ("media.album", Text, "The album."),
    ("media.track", Number, "The number of the track on it."),
    ("media.position", Number, "Whole seconds played."),
    ("media.length", Number, "Seconds in all; `()` for a stream."),
    ("media.remaining", Number, "Whole seconds to go."),
    ("media.progress", Number, "The part played, 0 to 1."),
    ("media.shuffle", Flag, "Whether the order is random."),
    (
        "media.repeat",
        Choice(&["none", "track", "playlist"]),
        "What plays in a loop.",
    ),
    (
        "media.video",
        Flag,
        "Whether the file's name or type is that of a video.",
    ),
    (
        "media.volume",
        Number,
        "The player's own volume; 1 is 100 %.",
    ),
    (
        "media.player",
        Text,
        "The player's name on the bus, such as `mpv` or `vlc`.",
    ),
    (
        "media.players",
        List,
        "The names of all players that answer.",
    ),
];
const RUNNING: [&str; 3] = ["media.position", "media.remaining", "media.progress"];

/// A command for the chosen player.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum PlayerCommand {
    /// Pauses, or plays.
    PlayPause,
    /// Stops.
    Stop,
    /// Goes to the next track.
    Next,
    /// Goes to the previous one.
    Previous,
    /// Sets its own volume; 1 is 100 %.
    SetVolume(f64),
}

/// The source of `media`.
pub struct Media {
    preferences: Preferences,
    orders: CommandQueue<PlayerCommand>,
    running: Option<(Worker<Board>, Players)>,
}

impl Media {
    /// A source that carries out `orders` while it runs.
    pub fn new(preferences: Preferences, orders: CommandQueue<PlayerCommand>) -> Self {
        Self {
            preferences,
            orders,
            running: None,
        }
    }
}

impl Source for Media {
    fn fields(&self) -> Vec<Field> {
        crate::fields(FIELDS)
    }

    fn update(&mut self, update: &mut Update<'_>) -> Option<Duration> {
        let (worker, players) = self.running.get_or_insert_with(|| {
            let preferences = self.preferences.clone();
            let listen = move |leash: &_| listener::run(leash, &preferences);
            (
                Worker::spawn("mpris", Some(update.waker()), listen),
                Players::default(),
            )
        });
        let (now, mut board) = (Instant::now(), worker.state());
        let hold_ends = players.take_in(board.reports(), now);
        let chosen = players.choose(&self.preferences);
        let is_on_screen = RUNNING
            .iter()
            .chain(&["media.title"])
            .any(|key| update.shows(key));
        board.watch(chosen.as_deref().filter(|_| is_on_screen));
        for order in self.orders.take(update) {
            board.pass(chosen.as_deref(), order);
        }
        drop(board);

        let report = chosen
            .and_then(|owner| players.report(&owner))
            .cloned()
            .unwrap_or_default();
        update.offer("media.players", || {
            players.names().into_iter().collect::<Value>()
        });
        publish(update, &report, now);
        let next_second = report
            .next_second(now)
            .filter(|_| RUNNING.iter().any(|key| update.wants(key)));
        let wait = vfdash_core::earliest(
            next_second,
            hold_ends.map(|end| end.saturating_duration_since(now)),
        )?;
        Some(update.now().uptime + wait + Duration::from_millis(1))
    }

    fn stop(&mut self) {
        self.orders.close();
        self.running = None;
    }
}

fn publish(update: &mut Update<'_>, report: &Report, now: Instant) {
    let Report { track, status, .. } = report;
    let word = match status {
        Status::Playing => "playing",
        Status::Paused => "paused",
        Status::Stopped => "stopped",
    };
    update.set("media.status", word);
    update.offer("media.title", || track.title.as_str());
    update.offer("media.artist", || track.artists.join(", "));
    update.offer("media.artists", || {
        track.artists.iter().map(String::as_str).collect::<Value>()
    });
    update.offer("media.album", || track.album.as_str());
    update.offer("media.player", || report.player.as_str());
    update.offer("media.repeat", || report.repeat);
    update.set("media.track", track.number);
    update.set("media.video", track.is_video);
    update.set("media.shuffle", report.shuffle);
    update.set("media.volume", report.volume);
    update.set("media.length", track.length);
    let position = report.position_at(now).map(f64::floor);
    let both = position.zip(track.length);
    update.set("media.position", position.map(|seconds| seconds as i64));
    update.set(
        "media.remaining",
        both.map(|(position, length)| (length - position) as i64),
    );
    update.set(
        "media.progress",
        both.map(|(position, length)| position / length),
    );
}
