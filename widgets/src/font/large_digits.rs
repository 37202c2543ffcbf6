//! Round and seven-segment digits of any height, drawn from their geometry.
//!
//! They are narrower than those of 16 pixels, so that a clock can fill a panel of 128 by 64.

use super::glyph::TallColumn;

pub(super) const MIN_HEIGHT: u32 = 20;

/// The lit segments of each digit, by their usual names.
pub(super) const DIGIT_SEGMENTS: [&str; 10] = [
    "abcdef", "bc", "abdeg", "abcdg", "bcfg", "acdfg", "acdefg", "abc", "abcdefg", "abcdfg",
];

/// The middle of the pen moves in a box of this width and height.
const GRID: [f32; 2] = [100.0, 200.0];
const STEPS_PER_ARC: u32 = 24;

/// A stroke of the pen, in the units of [`GRID`].
#[derive(Clone, Copy)]
enum PenStroke {
    /// From one point to another.
    Line([i16; 2], [i16; 2]),
    /// A centre, two radii, and two angles in degrees, clockwise from the top.
    Arc([i16; 2], [i16; 2], i16, i16),
}

use PenStroke::{Arc, Line};

#[rustfmt::skip]
const DIGIT_STROKES: [&[PenStroke]; 10] = [
    &[Arc([50, 50], [50, 50], -90, 90), Line([100, 50], [100, 150]),
      Arc([50, 150], [50, 50], 90, 270), Line([0, 50], [0, 150])],
    &[Line([10, 36], [55, 0]), Line([55, 0], [55, 200]), Line([10, 200], [100, 200])],
    &[Arc([50, 50], [50, 50], -90, 122), Line([92, 77], [0, 200]), Line([0, 200], [100, 200])],
    &[Arc([48, 47], [47, 47], -78, 180), Arc([48, 147], [52, 53], 0, 250), Line([38, 94], [48, 94])],
    &[Line([46, 0], [0, 145]), Line([0, 145], [100, 145]), Line([76, 85], [76, 200])],
    &[Line([92, 0], [8, 0]), Line([8, 0], [8, 92]), Arc([50, 122], [50, 50], -55, 90),
      Line([100, 122], [100, 150]), Arc([50, 150], [50, 50], 90, 256)],
    &[Arc([50, 50], [50, 50], -90, 60), Line([0, 50], [0, 150]), Arc([50, 150], [50, 50], 90, 270),
      Line([100, 132], [100, 150]), Arc([50, 132], [50, 50], -90, 90)],
    &[Line([0, 0], [100, 0]), Line([100, 0], [32, 200])],
    &[Arc([50, 47], [45, 47], 0, 360), Arc([50, 147], [50, 53], 0, 360)],
    &[Arc([50, 150], [50, 50], 90, 240), Line([100, 50], [100, 150]), Arc([50, 50], [50, 50], -90, 90),
      Line([0, 50], [0, 68]), Arc([50, 68], [50, 50], 90, 270)],
];

/// A straight piece of a stroke, in pixels.
type PenMove = [[f32; 2]; 2];

/// The box of a digit in a line of text, in pixels.
#[derive(Clone, Copy)]
struct DigitBox {
    top: u32,
    width: u32,
    height: u32,
    /// How thick its strokes are.
    pen: u32,
}

impl DigitBox {
    fn in_line(line_height: u32) -> Self {
        let top = line_height / 16;
        let height = line_height - 2 * top;
        Self {
            top,
            width: (height * 53 + 50) / 100,
            height,
            pen: (height + 4) / 8,
        }
    }

    /// A glyph of that width, in which `is_lit(x, y)` decides each pixel of the box.
    fn glyph(self, width: u32, is_lit: impl Fn(f32, f32) -> bool) -> Vec<TallColumn> {
        let mut columns = vec![0; width as usize];
        for (x, column) in columns.iter_mut().enumerate() {
            for y in 0..self.height {
                if is_lit(x as f32 + 0.5, y as f32 + 0.5) {
                    *column |= 1 << (self.top + y);
                }
            }
        }
        columns
    }

    fn glyph_from_moves(self, width: u32, moves: &[PenMove]) -> Vec<TallColumn> {
        let radius = self.pen as f32 / 2.0;
        self.glyph(width, |x, y| {
            let is_near = |&pen_move| distance_to([x, y], pen_move) <= radius;
            moves.iter().any(is_near)
        })
    }

    /// From the grid to pixels.
    fn place(self, [x, y]: [f32; 2]) -> [f32; 2] {
        let free_width = (self.width - self.pen) as f32;
        let free_height = (self.height - self.pen) as f32;
        let half_pen = self.pen as f32 / 2.0;
        [
            half_pen + x * free_width / GRID[0],
            half_pen + y * free_height / GRID[1],
        ]
    }

    /// Moves the pen onto whole pixels, so that all upright and level strokes are equally thick.
    fn place_on_pixels(self, point: [i16; 2]) -> [f32; 2] {
        let half_pen = self.pen as f32 / 2.0;
        let exact = self.place(point.map(f32::from));
        exact.map(|position| (position - half_pen).round() + half_pen)
    }

    fn moves(self, stroke: PenStroke) -> Vec<PenMove> {
        match stroke {
            Line(from, to) => vec![[self.place_on_pixels(from), self.place_on_pixels(to)]],
            Arc(centre, radii, start, end) => {
                let [centre_x, centre_y] = centre.map(f32::from);
                let [radius_x, radius_y] = radii.map(f32::from);
                let point = |step: u32| {
                    let turned = f32::from(end - start) * step as f32 / STEPS_PER_ARC as f32;
                    let (sin, cos) = (f32::from(start) + turned).to_radians().sin_cos();
                    self.place([centre_x + radius_x * sin, centre_y - radius_y * cos])
                };
                let steps = 0..STEPS_PER_ARC;
                steps.map(|step| [point(step), point(step + 1)]).collect()
            }
        }
    }

    /// A space is as wide as a colon, so that a blinking colon moves nothing.
    fn sign(self, letter: char) -> Option<Vec<TallColumn>> {
        let [left, _] = self.place([0.0, 0.0]);
        let row = |y| self.place_on_pixels([0, y])[1];
        let dot = |y| [[left, row(y)]; 2];
        let dash_width = self.width * 2 / 3;
        let dash = [[left, row(100)], [dash_width as f32 - left, row(100)]];
        match letter {
            ' ' => Some(self.glyph_from_moves(self.pen, &[])),
            '.' => Some(self.glyph_from_moves(self.pen, &[dot(200)])),
            ':' => Some(self.glyph_from_moves(self.pen, &[dot(55), dot(145)])),
            '-' => Some(self.glyph_from_moves(dash_width, &[dash])),
            _ => None,
        }
    }

    /// Whether a point is in a segment, which is a bar with pointed ends.
    fn is_in_segment(self, segment: char, [x, y]: [f32; 2]) -> bool {
        let ends = match segment {
            'a' => [[0, 0], [100, 0]],
            'b' => [[100, 0], [100, 100]],
            'c' => [[100, 100], [100, 200]],
            'd' => [[0, 200], [100, 200]],
            'e' => [[0, 100], [0, 200]],
            'f' => [[0, 0], [0, 100]],
            _ => [[0, 100], [100, 100]],
        };
        let [[left, top], [right, bottom]] = ends.map(|end| self.place_on_pixels(end));
        let (across, from_nearer_end) = if matches!(segment, 'a' | 'd' | 'g') {
            ((y - top).abs(), (x - left).min(right - x))
        } else {
            ((x - left).abs(), (y - top).min(bottom - y))
        };
        let gap = (self.pen as f32 / 4.0).max(1.0);
        across <= self.pen as f32 / 2.0 && across + gap <= from_nearer_end
    }
}

/// Whether a text has only what can stand beside these digits: signs, and capitals with no tail.
pub(super) fn suit(text: &str) -> bool {
    let is_suited = |letter| matches!(letter, '0'..='9' | 'A'..='P' | 'R'..='Z');
    text.chars()
        .all(|letter| is_suited(letter) || " :.-+/%°".contains(letter))
}

pub(super) fn spacing(line_height: u32) -> u32 {
    (line_height / 14).max(2)
}

/// The first row below the digits.
pub(super) fn baseline(line_height: u32) -> u32 {
    let digit = DigitBox::in_line(line_height);
    digit.top + digit.height
}

pub(super) fn rounded(letter: char, line_height: u32) -> Option<Vec<TallColumn>> {
    let digit = DigitBox::in_line(line_height);
    let Some(value) = letter.to_digit(10) else {
        return digit.sign(letter);
    };
    let strokes = DIGIT_STROKES[value as usize].iter();
    let moves: Vec<_> = strokes.flat_map(|&stroke| digit.moves(stroke)).collect();
    Some(digit.glyph_from_moves(digit.width, &moves))
}

pub(super) fn seven_segment(letter: char, line_height: u32) -> Option<Vec<TallColumn>> {
    let digit = DigitBox::in_line(line_height);
    let Some(value) = letter.to_digit(10) else {
        return digit.sign(letter);
    };
    let segments = DIGIT_SEGMENTS[value as usize];
    Some(digit.glyph(digit.width, |x, y| {
        let mut lit_segments = segments.chars();
        lit_segments.any(|segment| digit.is_in_segment(segment, [x, y]))
    }))
}

fn distance_to([x, y]: [f32; 2], [[from_x, from_y], [to_x, to_y]]: PenMove) -> f32 {
    let [move_x, move_y] = [to_x - from_x, to_y - from_y];
    let [offset_x, offset_y] = [x - from_x, y - from_y];
    let squared_length = (move_x * move_x + move_y * move_y).max(f32::EPSILON);
    let part = ((offset_x * move_x + offset_y * move_y) / squared_length).clamp(0.0, 1.0);
    let [away_x, away_y] = [offset_x - part * move_x, offset_y - part * move_y];
    (away_x * away_x + away_y * away_y).sqrt()
}
