//! Which of the iMON LCD's icons and bar segments are lit.

use vfdash_core::Fixtures;

use super::layout::{ALIASES, BAR_LENGTH, BAR_SEGMENTS, BARS, ICONS, METER_ALIASES};

/// Everything on the glass but the pixels, as the packets hold it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct IconsAndBars {
    pub icons: [u8; 7],
    /// The leftmost segment of each is its highest bit.
    pub bars: [u32; 4],
}

impl IconsAndBars {
    /// An icon's or a bar's own name wins over an alias, and a segment's over its bar's level.
    pub fn from_fixtures(fixtures: &Fixtures) -> Self {
        let mut lit = Self::default();
        let meter_aliases = METER_ALIASES.into_iter();
        for (meter, bar) in meter_aliases.chain(BARS.map(|bar| (bar, bar))) {
            if let Some(level) = fixtures.levels.get(meter) {
                lit.set_bar(bar, level.unwrap_or(0.0));
            }
        }
        for (alias, icon) in ALIASES {
            if fixtures.indicators.get(alias) == Some(&true) {
                lit.set_icon(icon, true);
            }
        }
        for (name, &on) in &fixtures.indicators {
            lit.set_icon(name, on);
        }
        lit
    }

    /// Returns whether there is an icon or a segment of that name.
    pub fn set_icon(&mut self, name: &str, on: bool) -> bool {
        if let Some(index) = ICONS.iter().position(|icon| *icon == name) {
            let byte = &mut self.icons[index / 8];
            let mask = 0x80 >> (index % 8);
            *byte = if on { *byte | mask } else { *byte & !mask };
            return true;
        }
        for (bar, segments) in self.bars.iter_mut().zip(&BAR_SEGMENTS) {
            if let Some(index) = segments.iter().position(|segment| *segment == name) {
                let mask = 0x8000_0000 >> index;
                *bar = if on { *bar | mask } else { *bar & !mask };
                return true;
            }
        }
        false
    }

    /// Returns whether there is a bar of that name. A negative level fills it from the right.
    pub fn set_bar(&mut self, name: &str, level: f32) -> bool {
        let Some(index) = BARS.iter().position(|bar| *bar == name) else {
            return false;
        };
        let share = level.abs().clamp(0.0, 1.0);
        let mut count = (share * f32::from(BAR_LENGTH)).round() as u32;
        if share > 0.0 {
            count = count.max(1);
        }
        let from_left = !u32::MAX.unbounded_shr(count);
        self.bars[index] = if level < 0.0 {
            from_left.reverse_bits()
        } else {
            from_left
        };
        true
    }
}
