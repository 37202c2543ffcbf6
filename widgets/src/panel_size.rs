//! The four sizes of panel that screens are designed for, and how far a larger one enlarges them.

use vfdash_core::Room;

use crate::font::typeface::Font;

/// The size of a large panel. One that is nearly twice as wide counts as twice.
const LARGE_WIDTH: u32 = 128;
const LARGE_HEIGHT: u32 = 64;
const WIDTH_TOLERANCE: u32 = 16;
const MIN_WIDE_WIDTH: u32 = 192;

/// Which of the four designs suits a panel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SizeClass {
    /// Up to three lines, as in 96x16.
    Small,
    /// Four to seven lines, as in 128x32.
    Medium,
    /// Eight lines or more, as in 128x64.
    Large,
    /// As high, and half as wide again or more, as in 256x64.
    Wide,
}

/// How large a panel is, for choosing a layout.
///
/// ```
/// use vfdash_core::Room;
/// use vfdash_widgets::{PanelSize, SizeClass};
///
/// let size = PanelSize::of(Room::pixels(320, 240));
///
/// assert_eq!((size.lines, size.class, size.zoom), (30, SizeClass::Large, 2));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PanelSize {
    /// How many lines of normal text it has room for, and at least one.
    pub lines: u32,
    /// The design that suits it.
    pub class: SizeClass,
    /// By how much to multiply that design's lengths: how often 128x64 fits both ways, or else 1.
    pub zoom: u32,
}

impl PanelSize {
    /// Of a panel with this main area.
    pub fn of(room: Room) -> Self {
        let size = room.size;
        let lines = if room.is_cells() {
            size.height
        } else {
            (size.height / Font::Classic.height()).max(1)
        };
        let across = size.width.saturating_add(WIDTH_TOLERANCE) / LARGE_WIDTH;
        let zoom = across.min(size.height / LARGE_HEIGHT).max(1);
        let class = match lines {
            ..4 => SizeClass::Small,
            4..8 => SizeClass::Medium,
            _ if size.width / zoom < MIN_WIDE_WIDTH => SizeClass::Large,
            _ => SizeClass::Wide,
        };
        Self { lines, class, zoom }
    }
}
