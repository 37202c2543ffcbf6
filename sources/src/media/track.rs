//! The tags of a track, from a player's metadata.

use std::ops::{Range, RangeInclusive};

use mpris::{Metadata, MetadataValue};
use percent_encoding::percent_decode_str;

use super::lenient;
use crate::text::one_line;

const VIDEO_EXTENSIONS: [&str; 12] = [
    "avi", "flv", "m2ts", "m4v", "mkv", "mov", "mp4", "mpeg", "mpg", "ts", "webm", "wmv",
];
const EXTENSION_LENGTHS: RangeInclusive<usize> = 2..=4;
const PLAUSIBLE_TRACK_NUMBERS: Range<f64> = 1.0..100_000.0;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct TrackInfo {
    /// Opaque: it only tells one track from another of the same name.
    pub id: String,
    pub title: String,
    pub artists: Vec<String>,
    pub album: String,
    pub number: Option<i64>,
    /// In seconds.
    pub length: Option<f64>,
    pub is_video: bool,
}

impl TrackInfo {
    pub fn from_metadata(metadata: &Metadata) -> Self {
        let file_name = UrlFileName::from_url(&tag_text(metadata, "xesam:url"));
        let mut title = tag_text(metadata, "xesam:title");
        if title.is_empty() {
            title = file_name.stem;
        }
        let mut artists = lenient::texts(find_tag(metadata, "xesam:artist"));
        if artists.is_empty() {
            artists = lenient::texts(find_tag(metadata, "xesam:albumArtist"));
        }
        let length = lenient::seconds(find_tag(metadata, "mpris:length"));
        let is_video = VIDEO_EXTENSIONS.contains(&file_name.extension.as_str())
            || tag_text(metadata, "xesam:contentType").starts_with("video/");
        Self {
            id: tag_text(metadata, "mpris:trackid"),
            title,
            artists,
            album: tag_text(metadata, "xesam:album"),
            number: track_number(metadata),
            length: length.filter(|&length| length > 0.0),
            is_video,
        }
    }

    /// Whether both are the same recording, though tags may have arrived in between.
    pub fn is_same(&self, other: &Self) -> bool {
        self.id == other.id && self.title == other.title
    }
}

/// Finds the key in any case.
fn find_tag<'a>(metadata: &'a Metadata, key: &str) -> Option<&'a MetadataValue> {
    let mut tags = metadata.iter();
    let (_, value) = tags.find(|(name, _)| name.eq_ignore_ascii_case(key))?;
    Some(value)
}

fn tag_text(metadata: &Metadata, key: &str) -> String {
    lenient::texts(find_tag(metadata, key)).join(", ")
}

fn track_number(metadata: &Metadata) -> Option<i64> {
    let key = "xesam:trackNumber";
    let number = match lenient::number(find_tag(metadata, key)) {
        Some(number) => number,
        None => {
            // "3/12" is the third of twelve.
            let text = tag_text(metadata, key);
            let (number, _total) = text.split_once('/')?;
            number.parse().ok()?
        }
    };
    if !PLAUSIBLE_TRACK_NUMBERS.contains(&number) {
        return None;
    }
    Some(number as i64)
}

/// The decoded last part of a URL.
struct UrlFileName {
    stem: String,
    /// In lower case; empty if there is none.
    extension: String,
}

impl UrlFileName {
    fn from_url(url: &str) -> Self {
        // In the name of a local file, `?` and `#` are ordinary characters.
        let is_local = url.starts_with("file:") || url.starts_with('/');
        let path = if is_local {
            url
        } else {
            url.split(['?', '#']).next().unwrap_or_default()
        };
        let path = path.trim_end_matches('/');
        let (parent, mut last_part) = path.rsplit_once('/').unwrap_or(("", url));

        let is_host = parent.ends_with(":/");
        if is_host {
            // A user and a password come before the `@`.
            last_part = last_part.rsplit('@').next().unwrap_or_default();
        }
        let name = one_line(&percent_decode_str(last_part).decode_utf8_lossy());
        if !is_host
            && let Some((stem, extension)) = name.rsplit_once('.')
            && !stem.is_empty()
            && is_extension(extension)
        {
            return Self {
                stem: stem.into(),
                extension: extension.to_lowercase(),
            };
        }
        Self {
            stem: name,
            extension: String::new(),
        }
    }
}

fn is_extension(text: &str) -> bool {
    EXTENSION_LENGTHS.contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_alphanumeric())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_url_gives_a_title_and_no_password() {
        let title = |url| UrlFileName::from_url(url).stem;
        assert_eq!(title("file:///music/Caf%C3%A9%20Set.flac"), "Café Set");
        assert_eq!(title("/music/No. 5 #2?.ogg"), "No. 5 #2?");
        assert_eq!(title("http://radio.example/live.mp3?key=a/b"), "live");
        assert_eq!(
            title("http://me:secret@radio.example.org/"),
            "radio.example.org"
        );
        assert_eq!(title(""), "");
    }
}
