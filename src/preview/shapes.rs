//! A faceplate as polygons, which the PNG, the GIF and the studio all draw.

use embedded_graphics::prelude::*;
use serde::Serialize;
use vfdash_drivers::Glass;

use super::icons::{outlines, rectangle};
use super::segments::{Spot, outline};
use crate::project::PanelKind;

/// The brightest level of a shape; 0 is dark.
pub const FULL: u8 = 9;

/// One piece of phosphor.
#[derive(Serialize)]
pub struct Shape {
    pub polygons: Vec<Vec<Spot>>,
    pub red: bool,
    #[serde(skip)]
    wired_to: Wire,
}

enum Wire {
    Pixel(u32, u32),
    Icon(&'static str),
}

#[derive(Serialize)]
pub struct PanelShapes {
    /// Width and height, in dot pitches.
    pub size: [f32; 2],
    pub shapes: Vec<Shape>,
}

impl PanelShapes {
    pub fn of(kind: &PanelKind) -> Self {
        let (faceplate, mut shapes) = (kind.faceplate(), Vec::new());
        let mut add = |polygon, x, y| {
            shapes.push(Shape {
                polygons: vec![polygon],
                red: false,
                wired_to: Wire::Pixel(x, y),
            })
        };
        if let Some([left, top]) = faceplate.dots {
            for dot in
                embedded_graphics::primitives::Rectangle::new(Point::zero(), kind.info().size)
                    .points()
            {
                add(
                    rectangle([left + dot.x as f32, top + dot.y as f32, 0.83, 0.83]),
                    dot.x as u32,
                    dot.y as u32,
                );
            }
        }
        for (x, cell) in (0..).zip(&faceplate.cells) {
            for (y, name) in (0..).zip(cell.segments) {
                add(outline(name, cell.segments, cell.area), x, y);
            }
        }
        shapes.extend(faceplate.icons.iter().map(|icon| Shape {
            polygons: outlines(icon.look, icon.area),
            red: icon.red,
            wired_to: Wire::Icon(icon.name),
        }));
        Self {
            size: faceplate.size,
            shapes,
        }
    }

    /// How brightly each shape glows, from 0 to [`FULL`].
    pub fn levels(&self, glass: &Glass) -> Vec<u8> {
        // The eye sees half the light as much more than half as bright.
        let level =
            |share: f32| ((share * glass.brightness).sqrt() * f32::from(FULL)).round() as u8;
        let level_of = |shape: &Shape| match shape.wired_to {
            Wire::Pixel(x, y) if !glass.picture.get(x, y) => 0,
            Wire::Pixel(x, _) => level(
                if glass.highlights.is_empty() || glass.highlights.contains(&x) {
                    1.0
                } else {
                    0.45
                },
            ),
            Wire::Icon(name) => glass
                .icons
                .iter()
                .find(|icon| icon.name == name)
                .map_or(0, |icon| level(if icon.half { 0.3 } else { 1.0 })),
        };
        self.shapes.iter().map(level_of).collect()
    }
}
