//! What the page asks of the loop.

use serde::Deserialize;

/// What only the loop can answer.
pub enum StudioRequestKind {
    /// The view, once it is another than this version.
    Frame {
        seen_version: u64,
    },
    Panels,
    Kinds,
    Data,
    Picture {
        kind: String,
        format: ImageFileFormat,
    },
    Change(StudioControlChange),
}

#[derive(Clone, Copy)]
pub enum ImageFileFormat {
    Png,
    Gif,
}

impl ImageFileFormat {
    pub fn from_extension(extension: &str) -> Option<Self> {
        match extension {
            "png" => Some(Self::Png),
            "gif" => Some(Self::Gif),
            _ => None,
        }
    }

    pub fn media_type(self) -> &'static str {
        match self {
            Self::Png => "image/png",
            Self::Gif => "image/gif",
        }
    }
}

/// What the user has done with the page's controls.
#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum StudioControlChange {
    /// Empty for the whole rotation.
    Screen(String),
    Theme(String),
    Live(bool),
    /// Made-up values, as in a state file.
    Values(serde_json::Value),
    /// The hour and the minute.
    Time(u8, u8),
    Key(String),
    AddPanel {
        kind: String,
        size: Option<String>,
    },
    /// By its id.
    RemovePanel(String),
    /// Back to the panels of the config.
    ResetPanels,
}
