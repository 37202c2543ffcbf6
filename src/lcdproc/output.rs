//! The bits of the `output` command, with the meaning that Kodi gives them for the MDM166A.

use vfdash_core::Fixtures;

/// The icon for each of the lowest bits.
const ICON_NAMES: [&str; 8] = [
    "play", "pause", "record", "message", "at", "mute", "wlan", "vol",
];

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

/// The icons and meters for these bits. With no bit set, the automatic icons apply.
pub fn output_fixtures(bits: u32) -> Fixtures {
    let mut fixtures = Fixtures::default();
    if bits == 0 {
        return fixtures;
    }
    for (bit, name) in ICON_NAMES.into_iter().enumerate() {
        let is_lit = bits & (1 << bit) != 0;
        fixtures.indicators.insert(name.into(), is_lit);
    }
    for meter in &METERS {
        fixtures.levels.insert(meter.name.into(), meter.level(bits));
    }
    fixtures
}
