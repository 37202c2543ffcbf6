use vfdash_core::{Axis, Bitmap, Canvas, Cell, Need, Room, Widget};

use crate::text::put_cells;
use crate::{Image, Theme};

/// Each icon's name, what stands for it on a segment panel, and its rows.
#[rustfmt::skip]
const ICONS: &[(&str, &str, &str)] = &[
    ("play", ">", "#.... ##... ###.. ####. ###.. ##... #...."),
    ("pause", "\"", "##.## ##.## ##.## ##.## ##.## ##.## ##.##"),
    ("stop", "_", "..... ##### ##### ##### ##### ##### ....."),
    ("record", "*", "..... .###. ##### ##### ##### .###. ....."),
    ("reverse", "<", "....# ...## ..### .#### ..### ...## ....#"),
    ("forward", ">", "...... #..#.. ##.##. ###### ##.##. #..#.. ......"),
    ("rewind", "<", "...... ..#..# .##.## ###### .##.## ..#..# ......"),
    ("next", ">", "..... #...# ##..# ###.# ##..# #...# ....."),
    ("previous", "<", "..... #...# #..## #.### #..## #...# ....."),
    ("shuffle", "X", "....... ##...## ..#.#.. ...#... ..#.#.. ##...## ......."),
    ("repeat", "@", "....#.. .#####. #...#.. #.....# ..#...# .#####. ..#...."),
    ("note", "", "..##### ..#...# ..#...# ..#...# .##..## ###.### .#...#."),
    ("speaker", "VOL ", "...#..#. ..##...# ####.#.# ####.#.# ####.#.# ..##...# ...#..#."),
    ("mute", "", "...#.... ..##.... ####.#.# ####..#. ####.#.# ..##.... ...#...."),
    ("cpu", "CPU ", ".#.#.#. ####### .#...#. ##.#.## .#...#. ####### .#.#.#."),
    ("memory", "MEM ", "....... ####### #.#.#.# #.#.#.# ####### #.#.#.# ......."),
    ("disk", "HDD ", ".#####. #.....# .#####. #.....# ####### #.....# .#####."),
    ("network", "NET ", "..###.. ..###.. ...#... .#####. .#...#. ###.### ###.###"),
    ("wifi", "WIFI ", ".#####. #.....# ..###.. .#...#. ....... ...#... ......."),
    ("battery", "BAT ", "....... ######. #....## #....## #....## ######. ......."),
    ("bolt", "+", "...#. ..#.. .##.. ##### ..##. ..#.. .#..."),
    ("thermometer", "", "..#.. .#.#. .#.#. .#.#. #...# #.#.# .###."),
    ("clock", "", "..###.. .#...#. #..#..# #..##.# #.....# .#...#. ..###.."),
    ("envelope", "", "....... ####### ##...## #.#.#.# #..#..# ####### ......."),
    ("bell", "", "...#... ..###.. .#####. .#####. ####### ....... ...#..."),
    ("warning", "!", "...#... ..###.. ..#.#.. .##.##. .#####. ###.### #######"),
    ("home", "", "...#... ..###.. .#####. ####### .#...#. .#.#.#. .#.#.#."),
    ("sun", "", "...#... .#...#. ..###.. #.###.# ..###.. .#...#. ...#..."),
    ("moon", "", "..###. .###.. ###... ###... ###... .###.. ..###."),
    ("cloud", "", "....... ..##... .####.. .#####. ####### ####### ......."),
    ("rain", "", "..##... .#####. ####### ....... .#.#.#. #.#.#.. ......."),
    ("snow", "*", "...#... .#.#.#. ..###.. ####### ..###.. .#.#.#. ...#..."),
    ("heart", "*", "..... .#.#. ##### ##### .###. ..#.. ....."),
    ("heart_open", "+", "..... .#.#. #.#.# #...# .#.#. ..#.. ....."),
    ("up", "^", "..#.. .###. ##### ..#.. ..#.. ..#.. ..#.."),
    ("down", "V", "..#.. ..#.. ..#.. ..#.. ##### .###. ..#.."),
    ("left", "<", "..... ..#.. .##.. ##### .##.. ..#.. ....."),
    ("right", ">", "..... ..#.. ..##. ##### ..##. ..#.. ....."),
    ("box", "_", "..... ##### #...# #...# #...# ##### ....."),
    ("box_checked", "X", "..... ##### ##.## #.#.# ##.## ##### ....."),
    ("box_mixed", "-", "..... ##### #...# #.#.# #...# ##### ....."),
    ("block", "#", "##### ##### ##### ##### ##### ##### #####"),
    ("ellipsis", "_", "..... ..... ..... ..... ..... ..... #.#.#"),
];

/// A small picture, seven pixels high. On a segment panel it is a sign, a word or nothing.
#[derive(Clone, Debug)]
pub struct Icon {
    image: Image,
    word: &'static str,
}

impl Icon {
    /// The theme's icon of that name, or else the built-in one.
    pub fn named(name: &str, theme: &Theme) -> Option<Self> {
        let built_in = ICONS.iter().find(|icon| icon.0 == name);
        let bitmap = match theme.icons.get(name) {
            Some(rows) => Bitmap::from_rows(rows.get()),
            None => Bitmap::from_rows(&built_in?.2.split(' ').collect::<Vec<_>>()),
        };
        Some(Self {
            image: bitmap.into(),
            word: built_in.map_or("", |icon| icon.1),
        })
    }

    /// The names of the built-in icons.
    pub fn names() -> impl Iterator<Item = &'static str> {
        ICONS.iter().map(|icon| icon.0)
    }
}

impl Widget for Icon {
    fn need(&self, axis: Axis, room: Room) -> Need {
        match axis {
            Axis::Horizontal if room.is_cells() => Need::fixed(self.word.len() as u32),
            _ => self.image.need(axis, room),
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>) {
        if canvas.room().is_cells() {
            put_cells(canvas, &Cell::spell(self.word, false))
        } else {
            self.image.draw(canvas)
        }
    }
}
