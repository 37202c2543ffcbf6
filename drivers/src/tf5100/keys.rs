//! The names of the front buttons and the remote's keys.

use std::time::{Duration, Instant};

pub(super) const POWER: &str = "front_power";
/// A held power key is sent ten times a second. After a longer gap it is a new press.
const POWER_REPEAT_GAP: Duration = Duration::from_millis(400);

pub(super) const BUTTONS: [(u8, &str); 4] = [
    (0x01, "front_left"),
    (0x02, "front_down"),
    (0x03, "front_up"),
    (0x06, "front_right"),
];

#[rustfmt::skip]
pub(super) const REMOTE: [(u8, &str); 48] = [
    (0x00, "up"), (0x01, "down"), (0x02, "right"), (0x03, "left"), (0x04, "tv_radio"),
    (0x05, "audio"), (0x06, "pause"), (0x07, "subtitle"), (0x08, "aux"), (0x09, "favourites"),
    (0x0A, "power"), (0x0C, "mute"), (0x0D, "green"), (0x0E, "yellow"), (0x0F, "blue"), (0x10, "0"),
    (0x11, "1"), (0x12, "2"), (0x13, "3"), (0x14, "4"), (0x15, "5"), (0x16, "6"), (0x17, "7"),
    (0x18, "8"), (0x19, "9"), (0x1A, "menu"), (0x1B, "guide"), (0x1C, "exit"), (0x1D, "info"),
    (0x1E, "back"), (0x1F, "ok"), (0x40, "usb"), (0x42, "video_format"), (0x43, "aspect"),
    (0x44, "timer"), (0x45, "rewind"), (0x46, "play"), (0x47, "text"), (0x48, "forward"),
    (0x49, "slow"), (0x4A, "stop"), (0x4B, "record"), (0x4C, "mark"), (0x4D, "red"),
    (0x50, "step_back"), (0x51, "recordings"), (0x52, "step_forward"), (0x5E, "satellite"),
];

pub(super) fn names() -> Vec<&'static str> {
    let coded = BUTTONS.iter().chain(&REMOTE);
    coded.map(|&(_, name)| name).chain([POWER]).collect()
}

/// A code with no name is reported as its number, as `front_04`, and can be bound as such.
pub(super) fn name(table: &[(u8, &str)], prefix: &str, code: u8) -> String {
    match table.iter().find(|&&(known, _)| known == code) {
        Some(&(_, name)) => name.into(),
        None => format!("{prefix}_{code:02x}"),
    }
}

/// The power key has no repeat flag, so its repeats are told by their time.
#[derive(Default)]
pub(super) struct PowerKeyRepeatDetector {
    last_received: Option<Instant>,
}

impl PowerKeyRepeatDetector {
    /// Notes that it was received, and says whether it has been held since the last time.
    pub fn is_repeat(&mut self, now: Instant) -> bool {
        let previous = self.last_received.replace(now);
        previous.is_some_and(|previous| now - previous < POWER_REPEAT_GAP)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_held_power_key_is_one_press_however_long_it_is_held() {
        let start = Instant::now();
        let mut key = PowerKeyRepeatDetector::default();
        let times = (0..20).map(|tenth| 100 * tenth).chain([2500, 2600, 3200]);
        let presses: Vec<_> = times
            .filter(|&time| !key.is_repeat(start + Duration::from_millis(time)))
            .collect();
        assert_eq!(presses, [0, 2500, 3200]);
    }
}
