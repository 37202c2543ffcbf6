//! The parts of a panel besides its main area: icons, meters, digits and brightness.

use std::collections::BTreeMap;

use crate::colours::PanelColours;

/// What a panel shows besides the picture: its fixed icons, meters and digits, and its brightness.
///
/// What a screen does not set is left to the automatic icons, and what they do not set is off. A
/// panel ignores what it does not have.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Fixtures {
    /// Whether each fixed icon is lit, by a name such as `play` or `mute`.
    pub indicators: BTreeMap<String, bool>,
    /// The level of each meter from 0 to 1, by a name such as `volume` or `signal`. `None` darkens
    /// the whole meter. A meter that can fill from its other end does so for a level below 0.
    pub levels: BTreeMap<String, Option<f32>>,
    /// The brightness of the panel, from 0 (dark) to 1 (full, also the default).
    pub brightness: Option<f32>,
    /// The text of a separate small field, such as `18:30`.
    pub digits: Option<String>,
    /// The colours of the picture at full brightness, for a panel that has colours.
    pub colours: Option<PanelColours>,
}

impl Fixtures {
    /// Copies everything that `other` sets, and keeps the rest.
    pub fn overlay(&mut self, other: &Fixtures) {
        for (name, &is_on) in &other.indicators {
            self.indicators.insert(name.clone(), is_on);
        }
        for (name, &level) in &other.levels {
            self.levels.insert(name.clone(), level);
        }
        self.brightness = other.brightness.or(self.brightness);
        self.colours = other.colours.or(self.colours);
        if other.digits.is_some() {
            self.digits.clone_from(&other.digits);
        }
    }

    /// How many of a meter's `steps` are lit, or `None` if it has no level. Any level above zero
    /// lights at least one.
    pub fn steps(&self, meter: &str, steps: u8) -> Option<u8> {
        let level = self.levels.get(meter).copied().flatten()?;
        let lit = (level.clamp(0.0, 1.0) * f32::from(steps)).round() as u8;
        if level > 0.0 {
            Some(lit.max(1))
        } else {
            Some(lit)
        }
    }
}
