//! Sparing the tube: night, idleness, video and burn-in.

use std::time::Duration;

use crate::{Data, Now, Reads, earliest};

/// How long a key lights a panel that the night has darkened.
const KEY_WAKES_FOR: Duration = Duration::from_secs(30);
/// The brightness of a panel that is woken in the night.
const WOKEN_AT_NIGHT: f32 = 0.5;
/// The columns by which the picture is moved, in turn.
const SHIFTS: [u32; 4] = [0, 1, 2, 1];

/// When to dim or darken the panel. Brightness runs from 0 (dark) to 1.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Care {
    /// The hours of darkness.
    pub night: Option<Night>,
    /// What to do when nothing has played for a while.
    pub idle: Option<Idle>,
    /// The brightness while a video plays.
    pub video: Option<f32>,
    /// How often to move the picture by a pixel.
    pub shift: Option<Duration>,
}

/// A part of each day, which may span midnight.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Night {
    /// Its first minute, counted from midnight.
    pub from: u16,
    /// The first minute after it.
    pub until: u16,
    /// The brightness during it.
    pub brightness: f32,
}

impl Night {
    /// Whether this minute, counted from midnight, is within it.
    pub fn contains(&self, minute: u16) -> bool {
        if self.from <= self.until {
            (self.from..self.until).contains(&minute)
        } else {
            !(self.until..self.from).contains(&minute)
        }
    }
}

/// A time without playback, keys or alerts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Idle {
    /// How long that has to last.
    pub after: Duration,
    /// The brightness from then on.
    pub brightness: f32,
}

/// What [`Care`] asks of the panel now.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Verdict {
    pub brightest: f32,
    /// The columns to leave free in all, and how many of them on the left.
    pub margin: (u32, u32),
}

#[derive(Default)]
pub(crate) struct Carer {
    care: Care,
    reads: Reads,
    ignores_player: bool,
    is_night: bool,
    is_playing: bool,
    is_video: bool,
    was_active: bool,
    last_active: Option<Duration>,
    last_key: Option<Duration>,
}

impl Carer {
    pub fn set(&mut self, care: Care) {
        self.care = care;
        self.reads.outdate();
    }

    pub fn set_ignores_player(&mut self, ignores_player: bool) {
        if self.ignores_player != ignores_player {
            self.ignores_player = ignores_player;
            self.reads.outdate();
        }
    }

    pub fn key_pressed(&mut self, uptime: Duration) {
        self.last_key = Some(uptime);
        self.last_active = Some(uptime);
    }

    /// The verdict, and the uptime at which it changes even if the data do not.
    /// `shows_play` is for playback that the data know nothing of.
    pub fn judge(
        &mut self,
        data: &Data,
        is_urgent: bool,
        shows_play: bool,
    ) -> (Verdict, Option<Duration>) {
        let now = data.now();
        if self.reads.is_outdated(now) {
            let ((), reads) = data.track(|| self.read(data));
            self.reads.renew(reads);
        }
        let is_active = self.is_playing || shows_play || is_urgent;
        if std::mem::replace(&mut self.was_active, is_active) || is_active {
            self.last_active = Some(now.uptime);
        }
        let last_active = *self.last_active.get_or_insert(now.uptime);

        let (mut brightest, mut deadline) = (1.0_f32, None);
        if let Some(idle) = self.care.idle.filter(|_| !is_active) {
            match last_active.saturating_add(idle.after) {
                from if from <= now.uptime => brightest = idle.brightness,
                from => deadline = Some(from),
            }
        }
        if let Some(night) = self.care.night.filter(|_| self.is_night) {
            let woken_until = self
                .last_key
                .map(|key| key + KEY_WAKES_FOR)
                .filter(|&until| now.uptime < until);
            let is_woken = night.brightness == 0.0 && (is_active || woken_until.is_some());
            brightest = brightest.min(if is_woken {
                WOKEN_AT_NIGHT
            } else {
                night.brightness
            });
            deadline = earliest(deadline, woken_until);
        }
        if let Some(video) = self.care.video.filter(|_| self.is_video && !is_urgent) {
            brightest = brightest.min(video);
        }
        let margin = self
            .care
            .shift
            .map_or((0, 0), |period| (2, shift_at(now, period)));
        deadline = earliest(
            deadline,
            self.care.shift.map(|period| now.next_multiple(period)),
        );
        (Verdict { brightest, margin }, deadline)
    }

    fn read(&mut self, data: &Data) {
        let Care {
            night, idle, video, ..
        } = self.care;
        let number = |key| data.get(key).number().unwrap_or(0.0) as u16;
        self.is_night = night
            .is_some_and(|night| night.contains(number("time.hour") * 60 + number("time.minute")));
        let player_matters =
            !self.ignores_player && (self.is_night || idle.is_some() || video.is_some());
        self.is_playing = player_matters && data.get("media.status").text() == "playing";
        self.is_video = self.is_playing && video.is_some() && data.get("media.video").is_true();
    }
}

fn shift_at(now: Now, period: Duration) -> u32 {
    SHIFTS[(now.wall.as_nanos() / period.as_nanos().max(1) % SHIFTS.len() as u128) as usize]
}
