//! Where things lie on each panel's glass, for previews. Lengths are in dot pitches.
//!
//! No source gives exact positions, so these are drawings of the right parts, not of the real tubes.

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
    /// Its segment characters, in the order of x in [`Glass::picture`](crate::Glass::picture).
    pub cells: Vec<CellPlace>,
    /// Its fixed icons.
    pub icons: Vec<IconPlace>,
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
}

/// Lays icons out side by side from `left`, each as wide as its look needs.
pub(crate) fn icon_row(mut left: f32, top: f32, icons: &[(&'static str, Look)]) -> Vec<IconPlace> {
    const HEIGHT: f32 = 3.0;
    let place = |&(name, look): &(&'static str, Look)| {
        let width = match look {
            Look::Label(text) => text.chars().count() as f32 * 2.3,
            Look::Arrows(count) => f32::from(count.abs()) * 1.4 + 1.2,
            Look::Mute => 4.4,
            _ => HEIGHT,
        };
        let area = [left, top, width, HEIGHT];
        left += width + 2.0;
        IconPlace::new(name, area, look)
    };
    icons.iter().map(place).collect()
}
