//! Where each segment lies in its character.

use vfdash_drivers::faceplate::Area;

pub type Spot = [f32; 2];

/// How far the top of a character leans to the right, as a part of its height.
const SLANT: f32 = 0.07;

/// The ends of a segment's centre line, in a box from 0 to 1. Separators lie beyond it.
pub fn centre_line(name: &str, all: &[&str]) -> [Spot; 2] {
    // Where the middle bar has a centre piece, its halves are shorter.
    let inner = if all.contains(&"g3") { 0.34 } else { 0.5 };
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
        "g1" => [[0.0, 0.5], [inner, 0.5]],
        "g2" => [[1.0 - inner, 0.5], [1.0, 0.5]],
        "g3" => [[inner - 0.03, 0.5], [1.03 - inner, 0.5]],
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
pub fn outline(name: &str, all: &[&str], [left, top, width, height]: Area) -> Vec<Spot> {
    let half = width
        * if matches!(name, "h" | "j" | "k" | "m") {
            0.058
        } else {
            0.072
        };
    let place = |[x, y]: Spot| {
        [
            left + half + x * (width - 2.0 * half),
            top + half + y * (height - 2.0 * half),
        ]
    };
    let [[x0, y0], [x1, y1]] = centre_line(name, all).map(place);
    let length = (x1 - x0).hypot(y1 - y0);
    let ([along_x, along_y], gap) = ([(x1 - x0) / length, (y1 - y0) / length], half * 0.3);
    let at = |along: f32, across: f32| {
        let (x, y) = (
            x0 + along * along_x - across * along_y,
            y0 + along * along_y + across * along_x,
        );
        [x + (top + height / 2.0 - y) * SLANT, y]
    };
    let (near, far) = (gap + half, length - gap - half);
    vec![
        at(gap, 0.0),
        at(near, half),
        at(far, half),
        at(length - gap, 0.0),
        at(far, -half),
        at(near, -half),
    ]
}
