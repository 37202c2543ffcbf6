//! The format of what plays, in words.

use vfdash_core::Data;

use crate::format::decimal;

/// DSD is named by its rate as a multiple of this, in kilohertz.
const CD_RATE: f64 = 44.1;
const MAX_ORDINARY_RATE: f64 = 48.0;
const MIN_HD_WIDTH: f64 = 1280.0;

/// Up to two lines: the sound and its channels, or for a video the picture and then the sound.
///
/// ```
/// use vfdash_core::Data;
/// use vfdash_widgets::media_format;
///
/// let data = Data::default();
/// data.set("media.codec", "flac");
/// data.set("media.bit_depth", 24.0);
/// data.set("media.sample_rate", 96000.0);
/// data.set("media.channels", 2.0);
///
/// assert_eq!(media_format(&data), ["FLAC 24/96", "Stereo"]);
/// ```
pub fn media_format(data: &Data) -> Vec<String> {
    let codec = data.get("media.codec").text().to_uppercase();
    let lines = if data.get("media.video").is_true() {
        let video_codec = data.get("media.video_codec").text().to_uppercase();
        [
            format!("{video_codec} {}", picture_size(data)),
            format!("{codec} {}", channels(data)),
        ]
    } else {
        [format!("{codec} {}", sound_quality(data)), channels(data)]
    };
    let trimmed = lines.iter().map(|line| line.trim().to_owned());
    trimmed.filter(|line| !line.is_empty()).collect()
}

fn sound_quality(data: &Data) -> String {
    let kilohertz = data.get("media.sample_rate").number().unwrap_or(0.0) / 1000.0;
    let places = usize::from(kilohertz.fract() != 0.0);
    let rate = decimal(Some(kilohertz), places);
    match data.get("media.bit_depth").number() {
        Some(1.0) => format!("{:.0}", kilohertz / CD_RATE),
        Some(depth) if kilohertz > 0.0 => format!("{depth}/{rate}"),
        _ if kilohertz > MAX_ORDINARY_RATE => format!("{rate} kHz"),
        _ => match data.get("media.bit_rate").number() {
            Some(bit_rate) => format!("{}k", (bit_rate / 1000.0).round()),
            None => String::new(),
        },
    }
}

fn channels(data: &Data) -> String {
    match data.get("media.channels").number() {
        None => String::new(),
        Some(1.0) => "Mono".into(),
        Some(2.0) => "Stereo".into(),
        Some(6.0) => "5.1".into(),
        Some(8.0) => "7.1".into(),
        Some(count) => format!("{count} channels"),
    }
}

fn picture_size(data: &Data) -> String {
    let width = data.get("media.video_width").number().unwrap_or(0.0);
    let mut height = data.get("media.video_height").number().unwrap_or(0.0);
    // A wide film is stored without its black bars, so its width tells what it is.
    if width >= MIN_HD_WIDTH {
        height = height.max((width * 9.0 / 16.0).floor());
    }
    if height > 0.0 {
        format!("{height}p")
    } else {
        String::new()
    }
}
