//! Applying a panel's [`Care`] to the time, the player, its menus and the keys.

use std::time::Duration;

use crate::care::Care;
use crate::data::Data;
use crate::data::reads::Reads;
use crate::shift::PixelShift;
use crate::time::earliest;

/// How long a key lights a panel that the night has darkened.
const KEY_WAKES_FOR: Duration = Duration::from_secs(30);
/// The brightness of a panel that is woken in the night.
const WOKEN_NIGHT_BRIGHTNESS: f32 = 0.5;
const MINUTES_PER_HOUR: u16 = 60;

/// What [`Care`] asks of the panel now.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct CurrentDimming {
    pub max_brightness: f32,
    pub shift: Option<PixelShift>,
}

#[derive(Default)]
pub(crate) struct Dimmer {
    care: Care,
    /// The values from which the four flags after `ignores_player` come.
    reads: Reads,
    ignores_player: bool,
    is_night: bool,
    is_playing: bool,
    is_video: bool,
    is_navigating: bool,
    was_active: bool,
    last_active: Option<Duration>,
    last_key: Option<Duration>,
}

impl Dimmer {
    pub fn set_care(&mut self, care: Care) {
        self.care = care;
        self.reads.mark_outdated();
    }

    pub fn set_ignores_player(&mut self, ignores_player: bool) {
        if self.ignores_player != ignores_player {
            self.ignores_player = ignores_player;
            self.reads.mark_outdated();
        }
    }

    pub fn key_pressed(&mut self, uptime: Duration) {
        self.last_key = Some(uptime);
        self.last_active = Some(uptime);
    }

    /// Returns the dimming, and the uptime at which it changes even if the data do not.
    ///
    /// `shows_play_icon` is for playback that the data know nothing of.
    pub fn advance(
        &mut self,
        data: &Data,
        is_urgent: bool,
        shows_play_icon: bool,
    ) -> (CurrentDimming, Option<Duration>) {
        let now = data.now();
        if self.reads.is_outdated(now) {
            let ((), reads) = data.track(|| self.read_data(data));
            self.reads.renew(reads);
        }
        let is_watched = is_urgent || self.is_navigating;
        let is_active = self.is_playing || shows_play_icon || is_watched;
        let last_active = self.record_activity(is_active, now.uptime);

        let mut max_brightness = 1.0_f32;
        let mut deadline = None;
        if !is_active && let Some(idle) = self.care.idle {
            let idle_from = last_active.saturating_add(idle.after);
            if idle_from <= now.uptime {
                max_brightness = idle.brightness;
            } else {
                deadline = Some(idle_from);
            }
        }
        if self.is_night
            && let Some(night) = self.care.night
        {
            let woken_until = self.woken_by_key_until(now.uptime);
            let is_woken = is_active || woken_until.is_some();
            let night_brightness = if night.brightness == 0.0 && is_woken {
                WOKEN_NIGHT_BRIGHTNESS
            } else {
                night.brightness
            };
            max_brightness = max_brightness.min(night_brightness);
            deadline = earliest(deadline, woken_until);
        }
        if self.is_video
            && !is_watched
            && let Some(video_brightness) = self.care.video
        {
            max_brightness = max_brightness.min(video_brightness);
        }

        let mut dimming = CurrentDimming {
            max_brightness,
            shift: None,
        };
        if let Some(period) = self.care.shift {
            dimming.shift = Some(PixelShift::at(now, period));
            deadline = earliest(deadline, Some(now.next_multiple(period)));
        }
        (dimming, deadline)
    }

    /// Returns the uptime at which the panel was last active, or else that of the first call.
    fn record_activity(&mut self, is_active: bool, uptime: Duration) -> Duration {
        // What was active at the last call has been so until now.
        if is_active || self.was_active {
            self.last_active = Some(uptime);
        }
        self.was_active = is_active;
        *self.last_active.get_or_insert(uptime)
    }

    fn woken_by_key_until(&self, uptime: Duration) -> Option<Duration> {
        let until = self.last_key? + KEY_WAKES_FOR;
        if uptime < until { Some(until) } else { None }
    }

    /// Reads only what the settings depend on, so that no source runs without need.
    fn read_data(&mut self, data: &Data) {
        let care = self.care;
        self.is_night = match care.night {
            Some(night) => night.contains(minute_of_day(data)),
            None => false,
        };
        let depends_on_player = self.is_night || care.idle.is_some() || care.video.is_some();
        self.is_playing = false;
        self.is_video = false;
        self.is_navigating = false;
        if depends_on_player && !self.ignores_player {
            self.is_playing = data.get("media.status").text() == "playing";
            self.is_navigating = data.get("menu.active").is_true();
        }
        if self.is_playing && care.video.is_some() {
            self.is_video = data.get("media.video").is_true();
        }
    }
}

fn minute_of_day(data: &Data) -> u16 {
    let hour = data.get("time.hour").number().unwrap_or(0.0) as u16;
    let minute = data.get("time.minute").number().unwrap_or(0.0) as u16;
    hour * MINUTES_PER_HOUR + minute
}
