//! The outlines of fixed icons.
//!
//! Each is drawn in a unit box, where x and y go from 0 to 1, and then scaled to its area.

use embedded_graphics::mono_font::MonoTextStyle;
use embedded_graphics::mono_font::ascii::FONT_5X7;
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::text::{Baseline, Text};
use vfdash_core::Bitmap;
use vfdash_drivers::faceplate::{Area, Look};

use super::polygon::{PolygonCorners, PolygonPoint, rectangle};

/// In dot pitches.
const LINE_THICKNESS: f32 = 0.36;
/// How far a diagonal line reaches above and below its centre, as a part of the line thickness.
const DIAGONAL_HALF_HEIGHT: f32 = 0.7;
/// The radius of the circle that fills the unit box.
const OUTER_RADIUS: f32 = 0.5;
/// The thickness of a ring, in dot pitches.
const RING_THICKNESS: f32 = 0.3;
/// What a ring gains in thickness, in the unit box, for each dot pitch of its width.
const RING_THICKNESS_GAIN: f32 = 0.006;
/// The number of straight lines that make an arc.
const ARC_STEPS: u8 = 16;
/// In dots of the font, with the gap after the letter.
const LETTER_WIDTH: u32 = 5;
/// The height of a capital letter, in dots of the font.
const LETTER_HEIGHT: u32 = 6;

/// Polygons, all wound the same way so that they may overlap.
pub fn icon_polygons(look: Look, [left, top, width, height]: Area) -> Vec<PolygonCorners> {
    let mut polygons = unit_polygons(look, width, height);
    for [x, y] in polygons.iter_mut().flatten() {
        *x = left + *x * width;
        *y = top + *y * height;
    }
    polygons
}

/// The size of the icon is needed to make its lines equally thick after scaling.
fn unit_polygons(look: Look, width: f32, height: f32) -> Vec<PolygonCorners> {
    let line_width = LINE_THICKNESS / width;
    let line_height = LINE_THICKNESS / height;
    match look {
        Look::Label(text) => lettering(text),
        Look::Outline => border(line_width, line_height),
        Look::Disc => vec![arc(0.0, 360.0, OUTER_RADIUS)],
        Look::Arc(from, to) => vec![ring_section(from, to, width)],
        Look::Sector(from, to) => vec![sector(from, to)],
        Look::Arrows(count) => arrows(count),
        Look::Pause => vec![
            rectangle([0.1, 0.0, 0.3, 1.0]),
            rectangle([0.6, 0.0, 0.3, 1.0]),
        ],
        Look::Colon => vec![
            rectangle([0.0, 0.0, 1.0, 0.22]),
            rectangle([0.0, 0.78, 1.0, 0.22]),
        ],
        Look::Mute => crossed_loudspeaker(line_height),
        Look::Envelope => envelope(line_width, line_height),
        _ => vec![rectangle([0.0, 0.0, 1.0, 1.0])],
    }
}

fn border(line_width: f32, line_height: f32) -> Vec<PolygonCorners> {
    vec![
        rectangle([0.0, 0.0, 1.0, line_height]),
        rectangle([0.0, 1.0 - line_height, 1.0, line_height]),
        rectangle([0.0, 0.0, line_width, 1.0]),
        rectangle([1.0 - line_width, 0.0, line_width, 1.0]),
    ]
}

fn diagonal([x0, y0]: PolygonPoint, [x1, y1]: PolygonPoint, line_height: f32) -> PolygonCorners {
    let half_height = line_height * DIAGONAL_HALF_HEIGHT;
    vec![
        [x0, y0 - half_height],
        [x1, y1 - half_height],
        [x1, y1 + half_height],
        [x0, y0 + half_height],
    ]
}

fn crossed_loudspeaker(line_height: f32) -> Vec<PolygonCorners> {
    let loudspeaker = vec![
        [0.0, 0.3],
        [0.2, 0.3],
        [0.48, 0.0],
        [0.48, 1.0],
        [0.2, 0.7],
        [0.0, 0.7],
    ];
    vec![
        loudspeaker,
        diagonal([0.6, 0.25], [1.0, 0.75], line_height),
        diagonal([0.6, 0.75], [1.0, 0.25], line_height),
    ]
}

fn envelope(line_width: f32, line_height: f32) -> Vec<PolygonCorners> {
    let mut polygons = border(line_width, line_height);
    polygons.push(diagonal([0.02, 0.06], [0.5, 0.45], line_height));
    polygons.push(diagonal([0.5, 0.45], [0.98, 0.06], line_height));
    polygons
}

/// Triangles that point right, or left if `count` is negative.
fn arrows(count: i8) -> Vec<PolygonCorners> {
    let arrow_width = 1.0 / f32::from(count.abs());
    let mut triangles = Vec::new();
    for index in 0..count.abs() {
        let left = f32::from(index) * arrow_width;
        let right = left + arrow_width;
        if count > 0 {
            triangles.push(vec![[left, 0.0], [right, 0.5], [left, 1.0]]);
        } else {
            triangles.push(vec![[right, 0.0], [left, 0.5], [right, 1.0]]);
        }
    }
    triangles
}

fn ring_section(from_degrees: f32, to_degrees: f32, width: f32) -> PolygonCorners {
    let inner_radius = OUTER_RADIUS - RING_THICKNESS / width - RING_THICKNESS_GAIN * width;
    let mut corners = arc(from_degrees, to_degrees, OUTER_RADIUS);
    corners.extend(arc(to_degrees, from_degrees, inner_radius));
    corners
}

fn sector(from_degrees: f32, to_degrees: f32) -> PolygonCorners {
    const HOLE_RADIUS: f32 = 0.2;
    let mut corners = arc(from_degrees, to_degrees, OUTER_RADIUS);
    corners.extend(arc(to_degrees, from_degrees, HOLE_RADIUS));
    corners
}

/// Points around the centre of the unit box. Angles go clockwise from the top.
fn arc(from_degrees: f32, to_degrees: f32, radius: f32) -> Vec<PolygonPoint> {
    let sweep = to_degrees - from_degrees;
    let mut points = Vec::new();
    for step in 0..=ARC_STEPS {
        let degrees = from_degrees + sweep * f32::from(step) / f32::from(ARC_STEPS);
        let (sine, cosine) = degrees.to_radians().sin_cos();
        points.push([0.5 + radius * sine, 0.5 - radius * cosine]);
    }
    points
}

/// A rectangle for each lit dot of the text.
fn lettering(text: &str) -> Vec<PolygonCorners> {
    // The gap after the last letter is left out.
    let columns = LETTER_WIDTH * text.len() as u32 - 1;
    let mut dots = Bitmap::new(Size::new(columns, LETTER_HEIGHT));
    let style = MonoTextStyle::new(&FONT_5X7, BinaryColor::On);
    let Ok(_) = Text::with_baseline(text, Point::zero(), style, Baseline::Top).draw(&mut dots);

    let dot_width = 1.0 / dots.size().width as f32;
    let dot_height = 1.0 / LETTER_HEIGHT as f32;
    let mut rectangles = Vec::new();
    for dot in dots.bounding_box().points() {
        if dots.get(dot.x as u32, dot.y as u32) {
            let left = dot.x as f32 * dot_width;
            let top = dot.y as f32 * dot_height;
            rectangles.push(rectangle([left, top, dot_width, dot_height]));
        }
    }
    rectangles
}
