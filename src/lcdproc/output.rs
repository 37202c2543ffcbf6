use vfdash_core::Fixtures;

/// Kodi's meaning of the lowest bits.
const ICONS: [&str; 8] = [
    "play", "pause", "record", "message", "at", "mute", "wlan", "vol",
];

/// The icons and meters for the bits of `output`. With none set, the automatic icons have their say.
pub fn fixtures(bits: u32) -> Fixtures {
    let mut fixtures = Fixtures::default();
    if bits != 0 {
        let (volume, signal, progress) = (bits >> 8 & 31, bits >> 13 & 3, bits >> 15 & 127);
        let level = |steps: u32, most: f32| (steps > 0).then(|| steps as f32 / most);
        fixtures.indicators.extend(
            (0..)
                .zip(ICONS)
                .map(|(bit, name)| (name.into(), bits >> bit & 1 == 1)),
        );
        let levels = [
            ("volume", level(volume, 28.0)),
            ("signal", level(signal, 3.0)),
            ("disc", level(progress, 96.0)),
        ];
        fixtures
            .levels
            .extend(levels.map(|(name, level)| (name.into(), level)));
    }
    fixtures
}
