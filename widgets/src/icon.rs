//! The built-in icons.

use embedded_graphics::prelude::*;
use vfdash_core::{Axis, Bitmap, Canvas, Cell, Need, Room, Widget};

use crate::cells::put_cells;
use crate::font::resample::enlarge_smoothly;
use crate::image::Image;
use crate::theme::Theme;

const MAX_ENLARGED_SIDE: u32 = 128;

struct BuiltInIcon {
    name: &'static str,
    /// What a character display shows, if it has that.
    character: char,
    /// What stands for it in any other cell.
    cell_text: &'static str,
    /// Rows of `#` and `.`, with spaces between them.
    rows: &'static str,
}

const fn icon(
    name: &'static str,
    character: char,
    cell_text: &'static str,
    rows: &'static str,
) -> BuiltInIcon {
    BuiltInIcon {
        name,
        character,
        cell_text,
        rows,
    }
}

#[rustfmt::skip]
const ICONS: &[BuiltInIcon] = &[
    icon("play", '▶', ">", "#.... ##... ###.. ####. ###.. ##... #...."),
    icon("pause", '‖', "\"", "##.## ##.## ##.## ##.## ##.## ##.## ##.##"),
    icon("stop", '■', "_", "..... ##### ##### ##### ##### ##### ....."),
    icon("record", '●', "*", "..... .###. ##### ##### ##### .###. ....."),
    icon("reverse", '◀', "<", "....# ...## ..### .#### ..### ...## ....#"),
    icon("forward", '↠', ">", "...... #..#.. ##.##. ###### ##.##. #..#.. ......"),
    icon("rewind", '↞', "<", "...... ..#..# .##.## ###### .##.## ..#..# ......"),
    icon("next", '⇥', ">", "..... #...# ##..# ###.# ##..# #...# ....."),
    icon("previous", '⇤', "<", "..... #...# #..## #.### #..## #...# ....."),
    icon("shuffle", '⤨', "X", "....... ##...## ..#.#.. ...#... ..#.#.. ##...## ......."),
    icon("repeat", '↻', "@", "....#.. .#####. #...#.. #.....# ..#...# .#####. ..#...."),
    icon("note", '♪', "", "..##### ..#...# ..#...# ..#...# .##..## ###.### .#...#."),
    icon("speaker", '🕪', "VOL ", "...#..#. ..##...# ####.#.# ####.#.# ####.#.# ..##...# ...#..#."),
    icon("mute", '🕨', "", "...#.... ..##.... ####.#.# ####..#. ####.#.# ..##.... ...#...."),
    icon("cpu", '▣', "CPU ", ".#.#.#. ####### .#...#. ##.#.## .#...#. ####### .#.#.#."),
    icon("memory", '▤', "MEM ", "....... ####### #.#.#.# #.#.#.# ####### #.#.#.# ......."),
    icon("disk", '⛁', "HDD ", ".#####. #.....# .#####. #.....# ####### #.....# .#####."),
    icon("network", '⇅', "NET ", "..###.. ..###.. ...#... .#####. .#...#. ###.### ###.###"),
    icon("wifi", '≋', "WIFI ", ".#####. #.....# ..###.. .#...#. ....... ...#... ......."),
    icon("battery", '▯', "BAT ", "....... ######. #....## #....## #....## ######. ......."),
    icon("bolt", '↯', "+", "...#. ..#.. .##.. ##### ..##. ..#.. .#..."),
    icon("thermometer", '🌡', "", "..#.. .#.#. .#.#. .#.#. #...# #.#.# .###."),
    icon("clock", '◷', "", "..###.. .#...#. #..#..# #..##.# #.....# .#...#. ..###.."),
    icon("envelope", '✉', "", "....... ####### ##...## #.#.#.# #..#..# ####### ......."),
    icon("bell", '🕭', "", "...#... ..###.. .#####. .#####. ####### ....... ...#..."),
    icon("warning", '⚠', "!", "...#... ..###.. ..#.#.. .##.##. .#####. ###.### #######"),
    icon("home", '⌂', "", "...#... ..###.. .#####. ####### .#...#. .#.#.#. .#.#.#."),
    icon("sun", '☀', "", "...#... .#...#. ..###.. #.###.# ..###.. .#...#. ...#..."),
    icon("moon", '☾', "", "..###. .###.. ###... ###... ###... .###.. ..###."),
    icon("cloud", '☁', "", "....... ..##... .####.. .#####. ####### ####### ......."),
    icon("rain", '⛆', "", "..##... .#####. ####### ....... .#.#.#. #.#.#.. ......."),
    icon("snow", '❄', "*", "...#... .#.#.#. ..###.. ####### ..###.. .#.#.#. ...#..."),
    icon("heart", '♥', "*", "..... .#.#. ##### ##### .###. ..#.. ....."),
    icon("heart_open", '♡', "+", "..... .#.#. #.#.# #...# .#.#. ..#.. ....."),
    icon("up", '↑', "^", "..#.. .###. ##### ..#.. ..#.. ..#.. ..#.."),
    icon("down", '↓', "V", "..#.. ..#.. ..#.. ..#.. ##### .###. ..#.."),
    icon("left", '←', "<", "..... ..#.. .##.. ##### .##.. ..#.. ....."),
    icon("right", '→', ">", "..... ..#.. ..##. ##### ..##. ..#.. ....."),
    icon("box", '☐', "_", "..... ##### #...# #...# #...# ##### ....."),
    icon("box_checked", '☑', "X", "..... ##### ##.## #.#.# ##.## ##### ....."),
    icon("box_mixed", '⊡', "-", "..... ##### #...# #.#.# #...# ##### ....."),
    icon("block", '█', "#", "##### ##### ##### ##### ##### ##### #####"),
    icon("ellipsis", '…', "_", "..... ..... ..... ..... ..... ..... #.#.#"),
];

/// A small picture, seven pixels high. A character display shows it in one cell. On a segment
/// panel, and on a display that lacks it, it is a sign, a word or nothing.
///
/// ```
/// use vfdash_widgets::{Icon, Theme, snapshot};
///
/// let play = Icon::named("play", &Theme::default()).unwrap();
///
/// assert_eq!(snapshot::pixels(play, 5, 7), [
///     "#....",
///     "##...",
///     "###..",
///     "####.",
///     "###..",
///     "##...",
///     "#....",
/// ]);
/// ```
#[derive(Clone, Debug)]
pub struct Icon {
    image: Image,
    /// `None` if the image itself goes into the cells.
    cell_text: Option<String>,
}

impl Icon {
    /// The theme's icon of that name, or else the built-in one.
    ///
    /// ```
    /// use vfdash_widgets::{Icon, Theme, snapshot};
    ///
    /// let theme = Theme::default();
    ///
    /// assert_eq!(snapshot::cells(Icon::named("speaker", &theme).unwrap(), 4), "VOL ");
    /// assert!(Icon::named("teapot", &theme).is_none());
    /// ```
    pub fn named(name: &str, theme: &Theme) -> Option<Self> {
        let built_in = ICONS.iter().find(|icon| icon.name == name);
        let bitmap = match theme.icons.get(name) {
            Some(rows) => Bitmap::from_rows(rows.get()),
            None => Bitmap::from_rows(&built_in?.rows.split(' ').collect::<Vec<_>>()),
        };
        let is_custom = theme.icons.contains_key(name);
        let words = built_in.map_or("", |icon| icon.cell_text);
        let cell_text = match (theme.character_display, built_in) {
            (None, _) => Some(words.into()),
            (Some(display), _) if is_custom && display.has_custom_characters => None,
            (Some(display), Some(icon)) if display.has(icon.character) => {
                Some(icon.character.into())
            }
            // There, a row has gaps of its own.
            (Some(_), _) => Some(words.trim_end().into()),
        };
        Some(Self {
            image: bitmap.into(),
            cell_text,
        })
    }

    /// The same icon, enlarged by the greatest whole factor that keeps it within `pixels`.
    ///
    /// ```
    /// use vfdash_widgets::{Icon, Theme, snapshot};
    ///
    /// let block = Icon::named("block", &Theme::default()).unwrap().sized(16);
    ///
    /// assert_eq!(snapshot::pixels(block, 12, 16).concat().matches('#').count(), 10 * 14);
    /// ```
    pub fn sized(&self, pixels: u32) -> Self {
        let Some(bitmap) = self.image.still() else {
            return self.clone();
        };
        let longest_side = bitmap.size().width.max(bitmap.size().height).max(1);
        let factor = pixels / bitmap.size().height.max(1);
        let factor = factor.min(MAX_ENLARGED_SIDE / longest_side).max(1);
        if factor == 1 || self.cell_text.is_none() {
            return self.clone();
        }
        Self {
            image: enlarge_smoothly(bitmap, factor).into(),
            cell_text: self.cell_text.clone(),
        }
    }

    /// The names of the built-in icons.
    pub fn names() -> impl Iterator<Item = &'static str> {
        ICONS.iter().map(|icon| icon.name)
    }
}

impl Widget for Icon {
    fn need(&self, axis: Axis, room: Room) -> Need {
        match (&self.cell_text, axis) {
            (Some(text), Axis::Horizontal) if room.is_cells() => {
                Need::fixed(text.chars().count() as u32)
            }
            (Some(_), Axis::Vertical) if room.is_cells() => Need::fixed(1),
            _ => self.image.need(axis, room),
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>) {
        match &self.cell_text {
            Some(text) if canvas.room().is_cells() => {
                put_cells(canvas, 0, &Cell::spell(text, false))
            }
            _ => self.image.draw(canvas),
        }
    }
}
