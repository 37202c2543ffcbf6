//! The bits of LCDproc's `output`, with the meaning that Kodi gives them for the MDM166A.

use vfdash_core::Fixtures;

use crate::lcdproc_output::{LcdprocOutputMeaning, LcdprocOutputReader};

pub(crate) const DEFAULT_OUTPUT: LcdprocOutputMeaning =
    LcdprocOutputMeaning(|| Box::new(DefaultOutputReader::default()));

const PLAY_BIT: u32 = 1;
const PAUSE_BIT: u32 = 1 << 1;
const VOLUME_DIALOG_BIT: u32 = 1 << 7;

/// The icon for each of the lowest bits.
const ICON_NAMES: [&str; 8] = [
    "play", "pause", "record", "message", "at", "mute", "wlan", "vol",
];

/// A panel lights these icons with their meter, but Kodi gives them meanings of their own.
const METER_ICONS: [(&str, &str); 2] = [("volume", "vol"), ("signal", "wlan")];

/// The bits that hold the level of one meter.
struct MeterBitField {
    name: &'static str,
    lowest_bit: u32,
    bit_count: u32,
    /// The value at which the meter is full.
    full_scale: f32,
}

#[rustfmt::skip]
const METERS: [MeterBitField; 3] = [
    MeterBitField { name: "volume", lowest_bit: 8,  bit_count: 5, full_scale: 28.0 },
    MeterBitField { name: "signal", lowest_bit: 13, bit_count: 2, full_scale: 3.0 },
    MeterBitField { name: "disc",   lowest_bit: 15, bit_count: 7, full_scale: 96.0 },
];

impl MeterBitField {
    /// `None` turns the meter off.
    fn level(&self, bits: u32) -> Option<f32> {
        let mask = (1 << self.bit_count) - 1;
        match (bits >> self.lowest_bit) & mask {
            0 => None,
            value => Some(value as f32 / self.full_scale),
        }
    }
}

/// The meaning that goes with [`DEFAULT_LCDPROC_INFO`](crate::DEFAULT_LCDPROC_INFO).
impl Default for LcdprocOutputMeaning {
    fn default() -> Self {
        DEFAULT_OUTPUT
    }
}

#[derive(Default)]
struct DefaultOutputReader {
    bits: u32,
    /// Every bit that has been set since all were 0.
    used_bits: u32,
}

impl LcdprocOutputReader for DefaultOutputReader {
    fn read(&mut self, value: u32) {
        if value == 0 {
            self.used_bits = 0;
        }
        self.bits = value;
        self.used_bits |= value;
    }

    fn fixtures(&self) -> Fixtures {
        output_fixtures(self)
    }

    fn is_volume_dialog_open(&self) -> bool {
        self.bits & VOLUME_DIALOG_BIT != 0
    }
}

/// The icons and meters that the client has something to say about. The others stay automatic:
/// by default Kodi sends no volume, and it does not know whether the sound card is muted.
fn output_fixtures(output: &DefaultOutputReader) -> Fixtures {
    let mut fixtures = Fixtures::default();
    for (bit, name) in ICON_NAMES.into_iter().enumerate() {
        if output.bits & (1 << bit) != 0 {
            fixtures.indicators.insert(name.into(), true);
        }
    }
    if output.bits & (PLAY_BIT | PAUSE_BIT) != 0 {
        // Kodi leaves the play bit set while it is paused.
        let is_paused = output.bits & PAUSE_BIT != 0;
        fixtures.indicators.insert("play".into(), !is_paused);
        fixtures.indicators.insert("pause".into(), is_paused);
    }
    for meter in &METERS {
        // A meter that the client has turned down to 0 is still the client's.
        if meter.level(output.used_bits).is_some() {
            fixtures
                .levels
                .insert(meter.name.into(), meter.level(output.bits));
        }
    }
    for (meter, icon) in METER_ICONS {
        if fixtures.levels.contains_key(meter) {
            fixtures.indicators.entry(icon.into()).or_insert(false);
        }
    }
    fixtures
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fixtures_after(outputs: &[u32]) -> Fixtures {
        let mut output = DefaultOutputReader::default();
        for &bits in outputs {
            output.read(bits);
        }
        output.fixtures()
    }

    #[test]
    fn kodis_default_output_leaves_volume_and_mute_automatic() {
        for bits in [8193, 8195, 8321, 16385] {
            let fixtures = fixtures_after(&[bits]);
            assert!(!fixtures.levels.contains_key("volume"), "{bits}");
            assert!(!fixtures.indicators.contains_key("mute"), "{bits}");
        }
    }

    #[test]
    fn a_volume_that_falls_to_zero_is_empty_until_all_bits_are_clear() {
        let half_volume = 14 << 8;
        let mute = 1 << 5;
        assert_eq!(fixtures_after(&[half_volume]).levels["volume"], Some(0.5));
        assert_eq!(fixtures_after(&[half_volume, mute]).levels["volume"], None);
        assert_eq!(fixtures_after(&[half_volume, 0]), Fixtures::default());
    }
}
