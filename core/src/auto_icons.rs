//! The fixed icons that follow the data without a script.

use crate::{Data, Fixtures, PanelInfo};

/// Reads only what this panel can show, so that no source runs for an icon that is not there.
pub(crate) fn auto_fixtures(data: &Data, panel: &PanelInfo, icons: bool) -> Fixtures {
    let mut fixtures = Fixtures::default();
    if panel.has_digits
        && let (Some(hour), Some(minute)) = (
            data.get("time.hour").number(),
            data.get("time.minute").number(),
        )
    {
        fixtures.digits = Some(format!("{hour:02}:{minute:02}"));
    }
    if !icons {
        return fixtures;
    }
    let mut indicate = |name: &str, is_on: &dyn Fn() -> bool| {
        if panel.indicators.contains(&name) {
            fixtures.indicators.insert(name.into(), is_on());
        }
    };
    indicate("play", &|| data.get("media.status").text() == "playing");
    indicate("pause", &|| data.get("media.status").text() == "paused");
    indicate("mute", &|| data.get("volume.muted").is_true());
    for (meter, key) in [("volume", "volume.level"), ("signal", "wifi.strength")] {
        if panel.levels.contains(&meter) {
            fixtures.levels.insert(
                meter.into(),
                data.get(key).number().map(|level| level as f32),
            );
        }
    }
    fixtures
}
