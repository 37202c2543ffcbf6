use std::collections::BTreeMap;

/// Everything on a panel besides the picture. What is absent is left to the automatic icons, and
/// after them is off. A panel ignores what it does not have.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Fixtures {
    /// Fixed icons, by meaning: `play`, `mute`.
    pub indicators: BTreeMap<String, bool>,
    /// Level meters from 0 to 1, by meaning: `volume`, `signal`. `None` darkens the whole meter.
    pub levels: BTreeMap<String, Option<f32>>,
    /// From 0 (dark) to 1 (full, also the default).
    pub brightness: Option<f32>,
    /// The text of a separate small field, such as `18:30`.
    pub digits: Option<String>,
}

impl Fixtures {
    /// Takes over everything that `other` sets.
    pub fn overlay(&mut self, other: &Fixtures) {
        self.indicators.extend(
            other
                .indicators
                .iter()
                .map(|(name, &on)| (name.clone(), on)),
        );
        self.levels.extend(
            other
                .levels
                .iter()
                .map(|(name, &level)| (name.clone(), level)),
        );
        self.brightness = other.brightness.or(self.brightness);
        if other.digits.is_some() {
            self.digits.clone_from(&other.digits);
        }
    }

    /// How many of a meter's `steps` are lit. Any level above zero lights at least one.
    pub fn steps(&self, meter: &str, steps: u8) -> Option<u8> {
        let level = (*self.levels.get(meter)?)?;
        let lit = (level.clamp(0.0, 1.0) * f32::from(steps)).round() as u8;
        Some(lit.max(u8::from(level > 0.0)))
    }
}
