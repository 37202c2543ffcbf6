//! What a kind of panel can show.

use std::time::Duration;

use embedded_graphics::geometry::Size;

use crate::character_display::CharacterDisplay;
use crate::room::{Medium, Room};

/// The description of a kind of panel: its size, and the icons and meters that it has.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PanelInfo {
    /// The name that users type for this kind of panel.
    pub kind: &'static str,
    /// The size of the main area, in pixels or cells.
    pub size: Size,
    /// What the main area is made of.
    pub medium: Medium,
    /// What its cells can show, if they are dot-matrix characters and not segments.
    pub character_display: Option<CharacterDisplay>,
    /// Every name that lights one of the panel's fixed icons.
    pub indicators: Vec<&'static str>,
    /// The names of the panel's level meters.
    pub levels: &'static [&'static str],
    /// The icons that are lit at each step of a turning disc, if the panel has one. It turns while
    /// the icon `play` is set, and stands while `pause` is.
    pub spinner: &'static [&'static [&'static str]],
    /// Whether the panel has a separate small field for the time.
    pub has_digits: bool,
    /// How long the panel needs for a frame in which something moves. Motion then takes fewer and
    /// longer strides. Zero for a panel that keeps up with anything.
    pub frame_time: Duration,
    /// Whether a still picture soon marks the panel, so that it should be shifted unless the user
    /// says otherwise.
    pub burns_in: bool,
}

impl PanelInfo {
    /// A panel with a main area, and no icons, meters or digits.
    pub fn new(kind: &'static str, size: Size, medium: Medium) -> Self {
        Self {
            kind,
            size,
            medium,
            character_display: CharacterDisplay::assumed_for(Room { size, medium }),
            indicators: Vec::new(),
            levels: &[],
            spinner: &[],
            has_digits: false,
            frame_time: Duration::ZERO,
            burns_in: false,
        }
    }

    /// Whether its main area is one row of characters that are made of segments.
    pub fn has_segments(&self) -> bool {
        self.room().is_cells() && self.character_display.is_none()
    }

    /// The whole main area, as a space for layout.
    pub fn room(&self) -> Room {
        Room {
            size: self.size,
            medium: self.medium,
        }
    }
}
