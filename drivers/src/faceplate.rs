//! Where things lie on each panel's glass, for previews. Lengths are in dot pitches.
//!
//! No source gives exact positions. Each drawing has the right parts, in estimated places.

use embedded_graphics::geometry::Size;
use vfdash_core::{PanelInfo, Strokes};

use crate::characters::size_in_dots;

/// A rectangle: left, top, width, height.
pub type Area = [f32; 4];

/// The layout of one panel.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Faceplate {
    /// Width and height.
    pub size: [f32; 2],
    /// The top left of the dot matrix, if it has one.
    pub dots: Option<[f32; 2]>,
    /// The width and height of that matrix in dots, if they are grouped into character cells.
    pub character_dots: Option<Size>,
    /// Its segment characters, in the order of x in [`Glass::picture`](crate::Glass::picture).
    pub cells: Vec<CellPlace>,
    /// Its fixed icons.
    pub icons: Vec<IconPlace>,
}

impl Faceplate {
    /// A layout with no icons: a dot matrix, rows of dot-matrix characters, or one row of
    /// 14-segment characters.
    pub(crate) fn main_area_only(info: &PanelInfo) -> Self {
        const MARGIN: f32 = 3.0;
        const CELL_PITCH: f32 = 9.6;
        const CELL_WIDTH: f32 = 6.4;
        const CELL_HEIGHT: f32 = 11.5;

        let mut faceplate = Self::default();
        if info.has_segments() {
            let width = info.size.width as f32 * CELL_PITCH;
            faceplate.size = [width + 2.0 * MARGIN, CELL_HEIGHT + 2.0 * MARGIN];
            for column in 0..info.size.width {
                let left = MARGIN + CELL_PITCH * column as f32;
                faceplate.cells.push(CellPlace {
                    area: [left, MARGIN, CELL_WIDTH, CELL_HEIGHT],
                    segments: &Strokes::NAMES,
                });
            }
        } else {
            faceplate.character_dots = info.character_display.map(|_| size_in_dots(info.size));
            let dots = faceplate.character_dots.unwrap_or(info.size);
            faceplate.size = [dots.width, dots.height].map(|length| length as f32 + 2.0 * MARGIN);
            faceplate.dots = Some([MARGIN, MARGIN]);
        }
        faceplate
    }
}

/// One segment character.
#[derive(Clone, Copy, Debug)]
pub struct CellPlace {
    /// Its box, separators aside.
    pub area: Area,
    /// The names of its segments, in the order of y in [`Glass::picture`](crate::Glass::picture).
    pub segments: &'static [&'static str],
}

/// One fixed icon.
#[derive(Clone, Copy, Debug)]
pub struct IconPlace {
    /// Its name.
    pub name: &'static str,
    /// Its box.
    pub area: Area,
    /// Its shape.
    pub look: Look,
    /// Whether its phosphor is red.
    pub red: bool,
}

impl IconPlace {
    pub(crate) fn new(name: &'static str, area: Area, look: Look) -> Self {
        Self {
            name,
            area,
            look,
            red: false,
        }
    }

    pub(crate) fn red(self) -> Self {
        Self { red: true, ..self }
    }
}

/// The shape of an icon.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Look {
    /// Lettering.
    Label(&'static str),
    /// A filled rectangle.
    Block,
    /// The outline of a rectangle.
    Outline,
    /// A filled circle.
    Disc,
    /// Part of a ring, between two angles in degrees, clockwise from the top.
    Arc(f32, f32),
    /// This many triangles pointing right, or if negative, left.
    Arrows(i8),
    /// Two upright bars.
    Pause,
    /// Two dots.
    Colon,
    /// A loudspeaker, crossed out.
    Mute,
    /// An envelope.
    Envelope,
    /// Part of a disc with a hole, between two angles in degrees, clockwise from the top.
    Sector(f32, f32),
    /// A filled rectangle in a row of such, which is as wide as the main area.
    BarSegment,
}

/// Lays icons out side by side from `left`, each as wide as its look needs.
pub(crate) fn icon_row(mut left: f32, top: f32, icons: &[(&'static str, Look)]) -> Vec<IconPlace> {
    const HEIGHT: f32 = 3.0;
    const GAP: f32 = 2.0;
    const LETTER_WIDTH: f32 = 2.3;
    const ARROW_PITCH: f32 = 1.4;
    /// Arrows overlap, so the last one is wider than the pitch by this much.
    const ARROW_OVERLAP: f32 = 1.2;
    const MUTE_WIDTH: f32 = 4.4;

    let mut places = Vec::with_capacity(icons.len());
    for &(name, look) in icons {
        let width = match look {
            Look::Label(text) => text.chars().count() as f32 * LETTER_WIDTH,
            Look::Arrows(count) => f32::from(count.abs()) * ARROW_PITCH + ARROW_OVERLAP,
            Look::Mute => MUTE_WIDTH,
            _ => HEIGHT,
        };
        places.push(IconPlace::new(name, [left, top, width, HEIGHT], look));
        left += width + GAP;
    }
    places
}
