//! Polygons, as lists of their corners.

use vfdash_drivers::faceplate::Area;

/// Its x and y.
pub type PolygonPoint = [f32; 2];

pub type PolygonCorners = Vec<PolygonPoint>;

pub fn rectangle([left, top, width, height]: Area) -> PolygonCorners {
    vec![
        [left, top],
        [left + width, top],
        [left + width, top + height],
        [left, top + height],
    ]
}
