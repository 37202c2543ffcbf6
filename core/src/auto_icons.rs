//! The fixed icons, meters and digits that follow the data without a script.

use crate::data::Data;
use crate::fixtures::Fixtures;
use crate::panel_info::PanelInfo;

/// Each meter, and the key of its level.
const METERS: [(&str, &str); 2] = [("volume", "volume.level"), ("signal", "wifi.strength")];

/// Reads only what this panel can show, so that no source runs for an icon that is not there.
pub(crate) fn auto_fixtures(data: &Data, panel: &PanelInfo, with_icons: bool) -> Fixtures {
    let mut fixtures = Fixtures::default();
    if panel.has_digits {
        fixtures.digits = time_digits(data);
    }
    if !with_icons {
        return fixtures;
    }
    for (icon, status) in [("play", "playing"), ("pause", "paused")] {
        if panel.indicators.contains(&icon) {
            let is_on = data.get("media.status").text() == status;
            fixtures.indicators.insert(icon.into(), is_on);
        }
    }
    if panel.indicators.contains(&"mute") {
        let is_muted = data.get("volume.muted").is_true();
        fixtures.indicators.insert("mute".into(), is_muted);
    }
    for (meter, key) in METERS {
        if panel.levels.contains(&meter) {
            let level = data.get(key).number().map(|level| level as f32);
            fixtures.levels.insert(meter.into(), level);
        }
    }
    fixtures
}

fn time_digits(data: &Data) -> Option<String> {
    // Both count as read, even while the first is not known.
    let hour = data.get("time.hour").number();
    let minute = data.get("time.minute").number();
    Some(format!("{:02}:{:02}", hour?, minute?))
}
