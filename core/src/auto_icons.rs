//! The fixed icons, meters and digits that follow the data without a script.

use crate::data::Data;
use crate::fixtures::Fixtures;
use crate::panel_info::PanelInfo;

/// Each meter, and the key of its level.
const METERS: [(&str, &str); 3] = [
    ("volume", "volume.level"),
    ("signal", "wifi.strength"),
    ("progress", "media.progress"),
];
/// A lower speed is for listening, as to a podcast.
const MIN_WINDING_SPEED: f64 = 2.0;
/// The size of 720p. A wide film has only the width of it, and an old one only the height.
const MIN_HD_WIDTH: f64 = 1280.0;
const MIN_HD_HEIGHT: f64 = 720.0;

/// Says whether an icon is lit.
type IconRule = fn(&Data) -> bool;

#[rustfmt::skip]
const ICONS: [(&str, IconRule); 38] = [
    ("play",    |data| is_one_of(data, "media.status", &["playing"])),
    ("pause",   |data| is_one_of(data, "media.status", &["paused"])),
    ("forward", |data| speed(data) >= MIN_WINDING_SPEED),
    ("rewind",  |data| speed(data) < 0.0),
    ("video",   |data| data.get("media.video").is_true()),
    ("cd",      |data| has_scheme(data, &["cdda://"])),
    ("dvd",     |data| has_scheme(data, &["dvd://", "bluray://"])),
    ("radio",   |data| is_one_of(data, "media.kind", &["radio"])),
    ("tv",      |data| is_one_of(data, "media.kind", &["tv"])),
    ("ac3",     |data| is_one_of(data, "media.codec", &["ac3", "eac3"])),
    ("dolby",   |data| is_one_of(data, "media.codec", &["ac3", "eac3", "truehd"])),
    ("mp3",     |data| is_one_of(data, "media.codec", &["mp3"])),
    ("mute",    |data| data.get("volume.muted").is_true()),

    ("music",   |data| is_one_of(data, "media.kind", &["music"])),
    ("movie",   |data| is_one_of(data, "media.kind", &["film", "episode", "video"])),
    ("shuffle", |data| is_loaded(data) && data.get("media.shuffle").is_true()),
    ("repeat",  |data| is_loaded(data) && is_one_of(data, "media.repeat", &["track", "playlist"])),
    ("hdtv",    |data| is_hd(data) == Some(true)),
    ("sdtv",    |data| is_hd(data) == Some(false)),

    ("ogg",       |data| is_one_of(data, "media.codec", &["ogg", "vorbis", "opus"])),
    ("wav",       |data| is_one_of(data, "media.codec", &["pcm"])),
    ("dts",       |data| is_one_of(data, "media.codec", &["dts", "dtshd"])),
    ("mpg_audio", |data| is_one_of(data, "media.codec", &["mp1", "mp2", "aac"])),
    ("wma",       |data| is_wma(data) && !data.get("media.video").is_true()),
    ("wma_video", |data| is_wma(data) && data.get("media.video").is_true()),

    ("mpg_video", |data| has_video_codec(data, &["mpeg1", "mpeg2", "h264", "avc", "hevc"])),
    ("divx",      |data| has_video_codec(data, &["div", "dx50", "msmpeg4"])),
    ("xvid",      |data| has_video_codec(data, &["xvid", "mpeg4"])),
    ("wmv",       |data| has_video_codec(data, &["wmv", "vc1", "vc-1", "wvc1"])),

    ("front_left",  |data| channels(data) >= 2),
    ("front_right", |data| channels(data) >= 2),
    ("center",      |data| matches!(channels(data), 1 | 5..)),
    ("lfe",         |data| matches!(channels(data), 3 | 6..)),
    ("rear_left",   |data| channels(data) >= 4),
    ("rear_right",  |data| channels(data) >= 4),
    ("side_left",   |data| channels(data) >= 7),
    ("side_right",  |data| channels(data) >= 7),
    ("tray",        |data| has_scheme(data, &["cdda://", "dvd://", "bluray://"])),
];

/// Reads only what this panel can show, so that no source runs for an icon that is not there.
pub(crate) fn auto_fixtures(data: &Data, panel: &PanelInfo, with_icons: bool) -> Fixtures {
    let mut fixtures = Fixtures::default();
    if panel.has_digits {
        fixtures.digits = time_digits(data);
    }
    if !with_icons {
        return fixtures;
    }
    for (icon, rule) in ICONS {
        if !panel.indicators.contains(&icon) {
            continue;
        }
        // Without `shuffle` beside it, `repeat` is a pair of arrows that is left to the scripts.
        if icon == "repeat" && !panel.indicators.contains(&"shuffle") {
            continue;
        }
        let is_lit = rule(data);
        // `radio` may be a second name of the network's icon, which a screen may have lit.
        if is_lit || icon != "radio" {
            fixtures.indicators.insert(icon.into(), is_lit);
        }
    }
    for (meter, key) in METERS {
        if panel.levels.contains(&meter) {
            let level = data.get(key).number().map(|level| level as f32);
            fixtures.levels.insert(meter.into(), level);
        }
    }
    fixtures
}

fn is_one_of(data: &Data, key: &str, words: &[&str]) -> bool {
    words.contains(&data.get(key).text())
}

fn speed(data: &Data) -> f64 {
    data.get("media.speed").number().unwrap_or(0.0)
}

fn has_scheme(data: &Data, schemes: &[&str]) -> bool {
    let url = data.get("media.url");
    schemes.iter().any(|scheme| url.text().starts_with(scheme))
}

/// A player that has stopped keeps its modes.
fn is_loaded(data: &Data) -> bool {
    is_one_of(data, "media.status", &["playing", "paused"])
}

/// `None` if the size of the picture is not known.
fn is_hd(data: &Data) -> Option<bool> {
    let width = data.get("media.video_width").number().unwrap_or(0.0);
    let height = data.get("media.video_height").number()?;
    Some(width >= MIN_HD_WIDTH || height >= MIN_HD_HEIGHT)
}

fn is_wma(data: &Data) -> bool {
    data.get("media.codec").text().starts_with("wma")
}

fn has_video_codec(data: &Data, prefixes: &[&str]) -> bool {
    let codec = data.get("media.video_codec");
    prefixes.iter().any(|start| codec.text().starts_with(start))
}

fn channels(data: &Data) -> u32 {
    data.get("media.channels").number().unwrap_or(0.0) as u32
}

fn time_digits(data: &Data) -> Option<String> {
    // Both count as read, even while the first is not known.
    let hour = data.get("time.hour").number();
    let minute = data.get("time.minute").number();
    Some(format!("{:02}:{:02}", hour?, minute?))
}
