//! What one player says, made sane. Every reader here takes any type that could mean the value.

use std::time::{Duration, Instant};

use mpris::{Metadata, MetadataValue as Raw};

use crate::one_line;

/// Players say "endless" with the largest number that they have.
const LONGEST: f64 = 1000.0 * 3600.0;
const VIDEO_ENDINGS: [&str; 12] = [
    "avi", "flv", "m2ts", "m4v", "mkv", "mov", "mp4", "mpeg", "mpg", "ts", "webm", "wmv",
];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Status {
    #[default]
    Stopped,
    Paused,
    Playing,
}

impl Status {
    pub fn read(raw: Option<&Raw>) -> Self {
        match texts(raw).concat().to_lowercase().as_str() {
            "playing" => Self::Playing,
            "paused" => Self::Paused,
            _ => Self::Stopped,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Track {
    /// Opaque: it only tells one track from another of the same name.
    pub id: String,
    pub title: String,
    pub artists: Vec<String>,
    pub album: String,
    pub number: Option<i64>,
    pub length: Option<f64>,
    pub is_video: bool,
}

impl Track {
    pub fn read(metadata: &Metadata) -> Self {
        let get = |key: &str| {
            metadata
                .iter()
                .find(|(name, _)| name.eq_ignore_ascii_case(key))
                .map(|(_, raw)| raw)
        };
        let text = |key| texts(get(key)).join(", ");
        let url = text("xesam:url");
        let (stem, ending) = file_name(&url);
        let artists = ["xesam:artist", "xesam:albumArtist"].map(|key| texts(get(key)));
        // "3/12" is the third of twelve.
        let place = number(get("xesam:trackNumber"))
            .or_else(|| text("xesam:trackNumber").split_once('/')?.0.parse().ok());
        Self {
            id: text("mpris:trackid"),
            title: Some(text("xesam:title"))
                .filter(|title| !title.is_empty())
                .unwrap_or(stem),
            artists: artists
                .into_iter()
                .find(|names| !names.is_empty())
                .unwrap_or_default(),
            album: text("xesam:album"),
            number: place
                .filter(|place| (1.0..100_000.0).contains(place))
                .map(|place| place as i64),
            length: seconds(get("mpris:length")).filter(|&length| length > 0.0),
            is_video: VIDEO_ENDINGS.contains(&ending.as_str())
                || text("xesam:contentType").starts_with("video/"),
        }
    }

    /// Whether both are the same recording, though tags may have arrived in between.
    pub fn is_same(&self, other: &Self) -> bool {
        (&self.id, &self.title) == (&other.id, &other.title)
    }
}

/// The decoded last part of a URL without its ending, and that ending in lower case.
fn file_name(url: &str) -> (String, String) {
    let path = if url.starts_with("file:") || url.starts_with('/') {
        Some(url)
    } else {
        url.split(['?', '#']).next()
    };
    let (folder, last) = path
        .unwrap_or_default()
        .trim_end_matches('/')
        .rsplit_once('/')
        .unwrap_or(("", url));
    let is_host = folder.ends_with(":/");
    let last = if is_host {
        last.rsplit('@').next().unwrap_or_default()
    } else {
        last
    };
    let name = one_line(&percent_encoding::percent_decode_str(last).decode_utf8_lossy());
    let is_ending = |text: &str| {
        (2..=4).contains(&text.len()) && text.bytes().all(|it| it.is_ascii_alphanumeric())
    };
    match name.rsplit_once('.') {
        Some((stem, ending)) if !is_host && !stem.is_empty() && is_ending(ending) => {
            (stem.into(), ending.to_lowercase())
        }
        _ => (name, String::new()),
    }
}

/// One text or several, each on one line, with the empty ones left out.
pub(super) fn texts(raw: Option<&Raw>) -> Vec<String> {
    let mut texts = match raw {
        Some(Raw::String(text)) => vec![one_line(text)],
        Some(Raw::Array(items)) if matches!(items.first(), Some(Raw::U8(_))) => {
            vec![one_line(&String::from_utf8_lossy(
                &items.iter().filter_map(Raw::as_u8).collect::<Vec<_>>(),
            ))]
        }
        Some(Raw::Array(items)) => items
            .iter()
            .flat_map(|item| texts(Some(item)))
            .take(32)
            .collect(),
        raw => number(raw).iter().map(f64::to_string).collect(),
    };
    texts.retain(|text| !text.is_empty());
    texts.dedup();
    texts
}

pub(super) fn number(raw: Option<&Raw>) -> Option<f64> {
    let number = match raw? {
        Raw::F64(number) => *number,
        Raw::String(text) => text.trim().parse().ok()?,
        Raw::Array(items) => number(items.first())?,
        whole => whole
            .as_i64()
            .map(|it| it as f64)
            .or(whole.as_u64().map(|it| it as f64))?,
    };
    number.is_finite().then_some(number)
}

/// MPRIS counts in microseconds.
pub(super) fn seconds(raw: Option<&Raw>) -> Option<f64> {
    number(raw)
        .map(|micros| (micros / 1e6).max(0.0))
        .filter(|&seconds| seconds < LONGEST)
}

/// The state of one player.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Report {
    pub player: String,
    pub status: Status,
    pub track: Track,
    /// A position in seconds, and when the player was there.
    pub anchor: Option<(f64, Instant)>,
    pub rate: f64,
    pub shuffle: bool,
    pub repeat: Option<&'static str>,
    pub volume: Option<f64>,
}

impl Report {
    pub fn position_at(&self, now: Instant) -> Option<f64> {
        let (position, then) = self.anchor?;
        let rate = if self.status == Status::Playing {
            self.rate
        } else {
            0.0
        };
        let position = position + rate * now.saturating_duration_since(then).as_secs_f64();
        Some(position.clamp(0.0, self.track.length.unwrap_or(f64::MAX)))
    }

    /// The wait until the position reaches another whole second.
    pub fn next_second(&self, now: Instant) -> Option<Duration> {
        let part = self
            .position_at(now)
            .filter(|_| self.status == Status::Playing)?
            .fract();
        let wait = if self.rate > 0.0 { 1.0 - part } else { part } / self.rate.abs();
        let is_at_end = self.position_at(now)
            == if self.rate > 0.0 {
                self.track.length
            } else {
                Some(0.0)
            };
        Duration::try_from_secs_f64(wait)
            .ok()
            .filter(|_| !is_at_end)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_url_gives_a_title_and_no_password() {
        let title = |url| file_name(url).0;
        assert_eq!(title("file:///music/Caf%C3%A9%20Set.flac"), "Café Set");
        assert_eq!(title("/music/No. 5 #2?.ogg"), "No. 5 #2?");
        assert_eq!(title("http://radio.example/live.mp3?key=a/b"), "live");
        assert_eq!(
            title("http://me:secret@radio.example.org/"),
            "radio.example.org"
        );
        assert_eq!(title(""), "");
    }

    #[test]
    fn impossible_times_are_unknown_or_zero() {
        assert_eq!(seconds(Some(&Raw::I64(i64::MAX))), None);
        assert_eq!(seconds(Some(&Raw::U64(u64::MAX))), None);
        assert_eq!(seconds(Some(&Raw::F64(f64::NAN))), None);
        assert_eq!(seconds(Some(&Raw::I32(-5))), Some(0.0));
        assert_eq!(seconds(Some(&Raw::U32(1_500_000))), Some(1.5));
    }
}
