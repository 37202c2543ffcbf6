//! What a kind of panel can show.

use embedded_graphics::geometry::Size;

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
    /// Every name that lights one of the panel's fixed icons.
    pub indicators: Vec<&'static str>,
    /// The names of the panel's level meters.
    pub levels: &'static [&'static str],
    /// Whether the panel has a separate small field for the time.
    pub has_digits: bool,
}

impl PanelInfo {
    /// A panel with a main area, and no icons, meters or digits.
    pub fn new(kind: &'static str, size: Size, medium: Medium) -> Self {
        Self {
            kind,
            size,
            medium,
            indicators: Vec::new(),
            levels: &[],
            has_digits: false,
        }
    }

    /// The whole main area, as a space for layout.
    pub fn room(&self) -> Room {
        Room {
            size: self.size,
            medium: self.medium,
        }
    }
}
