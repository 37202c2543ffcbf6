//! A bar that shows one level.

use std::ops::Range;

use embedded_graphics::prelude::*;
use vfdash_core::{Axis, Canvas, CharacterDisplay, Face, Need, Room, Strokes, Widget};

use crate::level::{bar_pieces, first_strokes, level_in_one_cell, lit_steps, put_rising_bar};
use crate::theme::{BarStyle, Theme};

const MIN_LENGTH_IN_PIXELS: u32 = 8;
const MIN_LENGTH_IN_CELLS: u32 = 2;
const UPRIGHT_WIDTH_IN_PIXELS: u32 = 5;

/// A smaller bar has no space for an outline, and is drawn solid.
const MIN_OUTLINE_THICKNESS: u32 = 3;
const MIN_OUTLINE_LENGTH: u32 = 5;
/// From this thickness on, there is a dark line between an outline and what fills it.
const MIN_PADDED_THICKNESS: u32 = 5;
const BLOCK_LENGTH: u32 = 2;
const KNOB_LENGTH: u32 = 2;
/// Shows how long a bar is on a character display.
const TRACK: char = '·';

/// A level from 0 to 1, filling its box.
///
/// ```
/// use vfdash_widgets::{Bar, Theme, snapshot, theme::BarStyle};
///
/// let mut bar = Bar::new(Some(0.5), &Theme::default());
/// bar.style = BarStyle::Outline;
///
/// assert_eq!(snapshot::pixels(bar, 12, 5), [
///     "############",
///     "#..........#",
///     "#.####.....#",
///     "#..........#",
///     "############",
/// ]);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Bar {
    /// How full it is. More than 1 is full, and `None` empty.
    pub level: Option<f64>,
    /// The direction in which it fills: rightwards, or upwards.
    pub axis: Axis,
    /// Its look.
    pub style: BarStyle,
}

impl Bar {
    /// A bar that fills from the left, in the theme's style.
    ///
    /// ```
    /// use vfdash_widgets::{Bar, Theme, snapshot};
    ///
    /// let bar = Bar::new(Some(0.25), &Theme::default());
    ///
    /// assert_eq!(snapshot::pixels(bar, 12, 3), [
    ///     "###.........",
    ///     "###..#.#.#.#",
    ///     "###.........",
    /// ]);
    /// assert_eq!(snapshot::cells(bar, 8), "##______");
    /// ```
    pub fn new(level: Option<f64>, theme: &Theme) -> Self {
        Self {
            level,
            axis: Axis::Horizontal,
            style: theme.bar.style,
        }
    }

    fn draw_pixels(&self, canvas: &mut Canvas<'_>) {
        let mut painter = BarPainter::new(canvas, self.axis);
        match self.style {
            BarStyle::Plain => painter.fill(0..lit_steps(self.level, painter.length)),
            BarStyle::Outline if painter.has_space_for_outline() => painter.outline(self.level),
            BarStyle::Solid | BarStyle::Outline => painter.solid(self.level),
            BarStyle::Blocks => painter.blocks(self.level),
            BarStyle::Slider => painter.slider(self.level),
        }
    }

    fn draw_horizontal_characters(&self, canvas: &mut Canvas<'_>) {
        let width = canvas.width();
        let mut row = bar_pieces(self.level, &CharacterDisplay::HORIZONTAL_BARS, width);
        if self.style != BarStyle::Plain {
            row.resize(width as usize, TRACK);
        }
        for y in 0..canvas.height() as i32 {
            for (x, &piece) in (0..).zip(&row) {
                canvas.put_at(Point::new(x, y), Face::Char(piece));
            }
        }
    }

    fn draw_vertical_characters(&self, canvas: &mut Canvas<'_>) {
        for x in 0..canvas.width() as i32 {
            put_rising_bar(canvas, x, 0..canvas.height(), self.level);
        }
    }

    fn draw_horizontal_strokes(&self, canvas: &mut Canvas<'_>) {
        let uprights = [
            Strokes::UPPER_LEFT | Strokes::LOWER_LEFT,
            Strokes::UPPER_STEM | Strokes::LOWER_STEM,
            Strokes::UPPER_RIGHT | Strokes::LOWER_RIGHT,
        ];
        let steps_per_cell = uprights.len() as u32;
        let track = match self.style {
            BarStyle::Plain => Strokes::NONE,
            _ => Strokes::BOTTOM,
        };
        let lit = lit_steps(self.level, steps_per_cell * canvas.width());
        for x in 0..canvas.width() {
            // Together with the track, uprights would look like the letter W.
            let strokes = match lit.saturating_sub(steps_per_cell * x) {
                0 => track,
                count => first_strokes(&uprights, count as usize),
            };
            canvas.put(x as i32, Face::Strokes(strokes));
        }
    }

    fn draw_vertical_strokes(&self, canvas: &mut Canvas<'_>) {
        let face = level_in_one_cell(self.level);
        for x in 0..canvas.width() {
            canvas.put(x as i32, face);
        }
    }
}

impl Widget for Bar {
    fn need(&self, axis: Axis, room: Room) -> Need {
        if axis == Axis::Vertical {
            let is_one_row = room.is_cells() && self.axis == Axis::Horizontal;
            return if is_one_row {
                Need::fixed(1)
            } else {
                Need::stretch(1)
            };
        }
        match self.axis {
            Axis::Horizontal if room.is_cells() => Need::stretch(MIN_LENGTH_IN_CELLS),
            Axis::Horizontal => Need::stretch(MIN_LENGTH_IN_PIXELS),
            Axis::Vertical if room.is_cells() => Need::fixed(1),
            Axis::Vertical => Need::fixed(UPRIGHT_WIDTH_IN_PIXELS),
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>) {
        let has_characters = canvas.character_display().is_some();
        match self.axis {
            _ if !canvas.room().is_cells() => self.draw_pixels(canvas),
            Axis::Horizontal if has_characters => self.draw_horizontal_characters(canvas),
            Axis::Vertical if has_characters => self.draw_vertical_characters(canvas),
            Axis::Horizontal => self.draw_horizontal_strokes(canvas),
            Axis::Vertical => self.draw_vertical_strokes(canvas),
        }
    }
}

/// Draws each style in pixels. Positions are along the bar and across it, so that the same code
/// serves both directions.
struct BarPainter<'a, 'frame> {
    canvas: &'a mut Canvas<'frame>,
    axis: Axis,
    length: u32,
    thickness: u32,
}

impl<'a, 'frame> BarPainter<'a, 'frame> {
    fn new(canvas: &'a mut Canvas<'frame>, axis: Axis) -> Self {
        let length = axis.of(canvas.size());
        let thickness = match axis {
            Axis::Horizontal => canvas.height(),
            Axis::Vertical => canvas.width(),
        };
        Self {
            canvas,
            axis,
            length,
            thickness,
        }
    }

    fn solid(&mut self, level: Option<f64>) {
        let lit = lit_steps(level, self.length);
        self.fill(0..lit);
        // The dots are counted from the far end, so that they stay in place.
        for dot in (lit + 1..self.length).rev().step_by(2) {
            self.track(dot..dot + 1);
        }
    }

    fn has_space_for_outline(&self) -> bool {
        self.thickness >= MIN_OUTLINE_THICKNESS && self.length >= MIN_OUTLINE_LENGTH
    }

    fn outline(&mut self, level: Option<f64>) {
        self.fill(0..1);
        self.fill(self.length - 1..self.length);
        self.light(0..self.length, 0..1);
        self.light(0..self.length, self.thickness - 1..self.thickness);

        let is_padded = self.thickness >= MIN_PADDED_THICKNESS;
        let inset = if is_padded { 2 } else { 1 };
        let lit = lit_steps(level, self.length - 2 * inset);
        self.light(inset..inset + lit, inset..self.thickness - inset);
    }

    fn blocks(&mut self, level: Option<f64>) {
        // Each block but the last has a gap of one pixel after it.
        let pitch = BLOCK_LENGTH + 1;
        let count = (self.length + 1) / pitch;
        let lit = lit_steps(level, count);
        for block in 0..count {
            let start = block * pitch;
            if block < lit {
                self.fill(start..start + BLOCK_LENGTH);
            } else {
                self.track(start..start + 1);
            }
        }
    }

    fn slider(&mut self, level: Option<f64>) {
        self.track(0..self.length);
        if level.is_some() {
            let knob = lit_steps(level, self.length.saturating_sub(KNOB_LENGTH));
            self.fill(knob..knob + KNOB_LENGTH);
        }
    }

    /// Lights a part of the bar in its whole thickness.
    fn fill(&mut self, along: Range<u32>) {
        self.light(along, 0..self.thickness);
    }

    /// Lights a part of its middle line.
    fn track(&mut self, along: Range<u32>) {
        let middle = self.thickness.saturating_sub(1) / 2;
        self.light(along, middle..middle + 1);
    }

    fn light(&mut self, along: Range<u32>, across: Range<u32>) {
        let length = along.end - along.start;
        let thickness = across.end - across.start;
        match self.axis {
            Axis::Horizontal => {
                let top_left = Point::new(along.start as i32, across.start as i32);
                self.canvas.light(top_left, Size::new(length, thickness));
            }
            Axis::Vertical => {
                let top = self.length as i32 - along.end as i32;
                let top_left = Point::new(across.start as i32, top);
                self.canvas.light(top_left, Size::new(thickness, length));
            }
        }
    }
}
