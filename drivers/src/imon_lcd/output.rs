//! The bits of LCDproc's `output`, as `imonlcd` of LCDd 0.5.9 and Kodi's add-on have them.
//!
//! A value sets either all icons or all bars, and leaves the other as they were. Only 0 and -1 set
//! both.

use vfdash_core::Fixtures;

use super::layout::{BAR_LENGTH, ICONS};
use crate::lcdproc_output::{LcdprocOutputMeaning, LcdprocOutputReader};

pub(super) const IMON_OUTPUT: LcdprocOutputMeaning =
    LcdprocOutputMeaning(|| Box::new(ImonOutputReader::default()));

const EVERYTHING_ON: u32 = u32::MAX;
const SPIN_BIT: u32 = 1;
const VOLUME_DIALOG_BIT: u32 = 1 << 22;
const BARS_BIT: u32 = 1 << 28;

/// The icons that have a bit of their own.
#[rustfmt::skip]
const FLAGS: [(u32, &str); 14] = [
    (6, "spdif"), (7, "src"), (8, "fit"), (9, "sdtv"), (10, "hdtv"), (11, "scr1"), (12, "scr2"),
    (22, "vol"), (23, "time_label"), (24, "alarm"), (25, "record"), (26, "repeat"),
    (27, "shuffle"), (29, "tray"),
];
/// The lowest of three bits, whose number picks one icon of a group, counted from 1.
#[rustfmt::skip]
const GROUPS: [(u32, &[&str]); 4] = [
    (1, &["music", "movie", "photo", "cd_dvd", "tv", "webcast", "news"]),
    (13, &["mp3", "ogg", "wma", "wav"]),
    (16, &["mpg_audio", "ac3", "dts", "wma_video"]),
    (19, &["mpg_video", "divx", "xvid", "wmv"]),
];
const SPEAKERS_LOWEST_BIT: u32 = 4;
/// Each speaker, and the least number in those two bits that lights it.
#[rustfmt::skip]
const SPEAKERS: [(&str, u32); 7] = [
    ("front_left", 1), ("front_right", 1),
    ("center", 2), ("rear_left", 2), ("rear_right", 2),
    ("side_left", 3), ("side_right", 3),
];
/// The lowest of each bar's six bits.
#[rustfmt::skip]
const BAR_FIELDS: [(u32, &str); 4] = [
    (0, "top_bar"), (6, "top_line"), (12, "bottom_bar"), (18, "bottom_line"),
];

#[derive(Default)]
struct ImonOutputReader {
    /// The last value for the icons.
    icons: u32,
    /// In the order of [`BAR_FIELDS`]. `None` until the client has lit it, because Kodi sends 0 for
    /// a bar that it has no use for.
    bar_levels: [Option<f32>; 4],
}

impl ImonOutputReader {
    fn read_bars(&mut self, value: u32) {
        let length = f32::from(BAR_LENGTH);
        for (level, (lowest_bit, _)) in self.bar_levels.iter_mut().zip(BAR_FIELDS) {
            let number = ((value >> lowest_bit) & 0b11_1111) as f32;
            if number > length {
                // These count from the right.
                *level = Some((length - number) / length);
            } else if number > 0.0 || level.is_some() {
                *level = Some(number / length);
            }
        }
    }

    /// Where the client has chosen within a group, the rest of that group is dark.
    fn icon_states(&self) -> Vec<(&'static str, bool)> {
        if self.icons == EVERYTHING_ON {
            return ICONS.map(|icon| (icon, true)).to_vec();
        }
        let mut states = Vec::new();
        if self.icons & SPIN_BIT != 0 {
            states.extend([("play", true), ("pause", false)]);
        }
        for (bit, icon) in FLAGS {
            if self.icons & (1 << bit) != 0 {
                states.push((icon, true));
            }
        }
        for (lowest_bit, icons) in GROUPS {
            let chosen = (self.icons >> lowest_bit) & 0b111;
            if chosen != 0 {
                for (number, &icon) in (1..).zip(icons) {
                    states.push((icon, number == chosen));
                }
            }
        }
        let speakers = (self.icons >> SPEAKERS_LOWEST_BIT) & 0b11;
        if speakers != 0 {
            for (icon, least) in SPEAKERS {
                states.push((icon, speakers >= least));
            }
        }
        states
    }
}

impl LcdprocOutputReader for ImonOutputReader {
    fn read(&mut self, value: u32) {
        if value == 0 {
            *self = Self::default();
        }
        let is_for_bars = value & BARS_BIT != 0;
        if is_for_bars {
            self.read_bars(value);
        }
        if !is_for_bars || value == EVERYTHING_ON {
            self.icons = value;
        }
    }

    fn fixtures(&self) -> Fixtures {
        let mut fixtures = Fixtures::default();
        for (icon, is_lit) in self.icon_states() {
            fixtures.indicators.insert(icon.into(), is_lit);
        }
        for (level, (_, bar)) in self.bar_levels.into_iter().zip(BAR_FIELDS) {
            if level.is_some() {
                fixtures.levels.insert(bar.into(), level);
            }
        }
        fixtures
    }

    fn is_volume_dialog_open(&self) -> bool {
        self.icons & VOLUME_DIALOG_BIT != 0
    }
}
