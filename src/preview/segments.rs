//! Where each segment lies in its character.

use vfdash_drivers::faceplate::Area;

use super::polygon::{PolygonCorners, PolygonPoint};

/// How far the top of a character leans to the right, as a part of its height.
const SLANT: f32 = 0.07;
/// Half the thickness of a segment, as a part of the character's width.
const HALF_THICKNESS: f32 = 0.072;
/// The same for the four diagonal segments.
const DIAGONAL_HALF_THICKNESS: f32 = 0.058;
/// How much shorter a segment is at each end than its centre line, as a part of half its thickness.
const END_GAP: f32 = 0.3;

/// The ends of a segment's centre line, in a box from 0 to 1. Separators lie beyond it.
pub fn centre_line(name: &str, all_names: &[&str]) -> [PolygonPoint; 2] {
    // Where the middle bar has a centre piece, its halves are shorter.
    let half_bar = if all_names.contains(&"g3") { 0.34 } else { 0.5 };
    match name {
        "a" => [[0.0, 0.0], [1.0, 0.0]],
        "a1" => [[0.0, 0.0], [0.5, 0.0]],
        "a2" => [[0.5, 0.0], [1.0, 0.0]],
        "b" => [[1.0, 0.0], [1.0, 0.5]],
        "c" => [[1.0, 0.5], [1.0, 1.0]],
        "d" => [[0.0, 1.0], [1.0, 1.0]],
        "d1" => [[0.0, 1.0], [0.5, 1.0]],
        "d2" => [[0.5, 1.0], [1.0, 1.0]],
        "e" => [[0.0, 0.5], [0.0, 1.0]],
        "f" => [[0.0, 0.0], [0.0, 0.5]],
        "g1" => [[0.0, 0.5], [half_bar, 0.5]],
        "g2" => [[1.0 - half_bar, 0.5], [1.0, 0.5]],
        "g3" => [[half_bar - 0.03, 0.5], [1.03 - half_bar, 0.5]],
        "h" => [[0.08, 0.05], [0.43, 0.45]],
        "i" => [[0.5, 0.03], [0.5, 0.48]],
        "j" => [[0.92, 0.05], [0.57, 0.45]],
        "m" => [[0.43, 0.55], [0.08, 0.95]],
        "l" => [[0.5, 0.52], [0.5, 0.97]],
        "k" => [[0.57, 0.55], [0.92, 0.95]],
        "dot" => [[1.34, 0.89], [1.34, 1.05]],
        "upper_dot" => [[1.34, 0.3], [1.34, 0.46]],
        _ => [[1.38, 1.01], [1.22, 1.18]],
    }
}

/// The segment as a bar with pointed ends, in a character that fills `area`.
pub fn segment_polygon(name: &str, all_names: &[&str], area: Area) -> PolygonCorners {
    let [left, top, width, height] = area;
    let half_thickness = match name {
        "h" | "j" | "k" | "m" => width * DIAGONAL_HALF_THICKNESS,
        _ => width * HALF_THICKNESS,
    };
    // The centre lines keep this far from the edges, so that the bars stay inside the area.
    let scale_to_area = |[x, y]: PolygonPoint| {
        [
            left + half_thickness + x * (width - 2.0 * half_thickness),
            top + half_thickness + y * (height - 2.0 * half_thickness),
        ]
    };
    let [start, end] = centre_line(name, all_names);
    let mut corners = pointed_bar(scale_to_area(start), scale_to_area(end), half_thickness);
    let middle_y = top + height / 2.0;
    for [x, y] in &mut corners {
        *x += (middle_y - *y) * SLANT;
    }
    corners
}

fn pointed_bar(start: PolygonPoint, end: PolygonPoint, half_thickness: f32) -> PolygonCorners {
    let [start_x, start_y] = start;
    let [end_x, end_y] = end;
    let length = (end_x - start_x).hypot(end_y - start_y);
    let direction_x = (end_x - start_x) / length;
    let direction_y = (end_y - start_y) / length;
    let corner = |along: f32, across: f32| {
        [
            start_x + along * direction_x - across * direction_y,
            start_y + along * direction_y + across * direction_x,
        ]
    };
    let gap = half_thickness * END_GAP;
    let body_start = gap + half_thickness;
    let body_end = length - gap - half_thickness;
    vec![
        corner(gap, 0.0),
        corner(body_start, half_thickness),
        corner(body_end, half_thickness),
        corner(length - gap, 0.0),
        corner(body_end, -half_thickness),
        corner(body_start, -half_thickness),
    ]
}
