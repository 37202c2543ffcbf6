//! A faceplate as polygons, which the PNG, the GIF and the studio all draw.

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use serde::Serialize;
use vfdash_core::CellDots;
use vfdash_drivers::Glass;

use super::colours::{icon_intensity, perceived_brightness};
use super::icons::icon_polygons;
use super::polygon::{PolygonCorners, rectangle};
use super::segments::segment_polygon;
use crate::project::PanelSpec;

/// The brightest level of a shape; 0 is dark.
pub const MAX_LEVEL: u8 = 9;
/// The width and height of a dot, in dot pitches.
const DOT_SIZE: f32 = 0.83;
/// The light of the other characters while some are highlighted.
const UNHIGHLIGHTED_INTENSITY: f32 = 0.45;

/// One piece of phosphor. The studio's page reads these field names.
#[derive(Serialize)]
pub struct PhosphorShape {
    pub polygons: Vec<PolygonCorners>,
    pub red: bool,
    #[serde(skip)]
    lit_by: PixelOrIcon,
}

enum PixelOrIcon {
    /// On a segment panel x is the character position, and y the segment.
    Pixel {
        x: u32,
        y: u32,
    },
    Icon {
        name: &'static str,
    },
}

impl PhosphorShape {
    fn for_pixel(x: u32, y: u32, polygon: PolygonCorners) -> Self {
        Self {
            polygons: vec![polygon],
            red: false,
            lit_by: PixelOrIcon::Pixel { x, y },
        }
    }

    fn level(&self, glass: &Glass) -> u8 {
        self.intensity(glass)
            .map_or(0, |intensity| level_of(intensity, glass))
    }

    /// How much light it gives at full brightness. `None` if it is dark.
    fn intensity(&self, glass: &Glass) -> Option<f32> {
        match self.lit_by {
            PixelOrIcon::Pixel { x, y } => {
                if !glass.picture.get(x, y) {
                    None
                } else if glass.highlights.is_empty() || glass.highlights.contains(&x) {
                    Some(1.0)
                } else {
                    Some(UNHIGHLIGHTED_INTENSITY)
                }
            }
            PixelOrIcon::Icon { name } => {
                let icon = glass.icons.iter().find(|icon| icon.name == name)?;
                Some(icon_intensity(icon))
            }
        }
    }
}

/// A matrix of equal dots, which are too many to be shapes. The studio's page reads these names.
#[derive(Clone, Copy, Serialize)]
pub struct DotMatrixPlace {
    pub left: f32,
    pub top: f32,
    pub columns: u32,
    pub rows: u32,
    /// The columns and rows of dots in each character, after which one is left out.
    pub cell: Option<[u32; 2]>,
}

impl DotMatrixPlace {
    /// The shape of each dot, row by row.
    pub fn shapes(self) -> impl Iterator<Item = PhosphorShape> {
        let area = Rectangle::new(Point::zero(), Size::new(self.columns, self.rows));
        area.points().map(move |Point { x, y }| {
            let dot = [
                self.left + x as f32,
                self.top + y as f32,
                DOT_SIZE,
                DOT_SIZE,
            ];
            let mut shape = PhosphorShape::for_pixel(x as u32, y as u32, rectangle(dot));
            if self.is_between_cells(x as u32, y as u32) {
                shape.polygons.clear();
            }
            shape
        })
    }

    fn is_between_cells(self, x: u32, y: u32) -> bool {
        self.cell
            .is_some_and(|[width, height]| x % (width + 1) == width || y % (height + 1) == height)
    }

    fn push_levels(self, glass: &Glass, levels: &mut Vec<u8>) {
        let lit = level_of(1.0, glass);
        for y in 0..self.rows {
            for x in 0..self.columns {
                levels.push(if glass.picture.get(x, y) { lit } else { 0 });
            }
        }
    }
}

fn level_of(intensity: f32, glass: &Glass) -> u8 {
    let brightness = perceived_brightness(intensity, glass.brightness);
    (brightness * f32::from(MAX_LEVEL)).round() as u8
}

pub struct PanelShapes {
    /// Width and height, in dot pitches.
    pub size: [f32; 2],
    pub dots: Option<DotMatrixPlace>,
    /// All but the dots.
    pub shapes: Vec<PhosphorShape>,
}

impl PanelShapes {
    pub fn of(panel: &PanelSpec) -> Self {
        let faceplate = panel.faceplate();
        let mut shapes = Vec::new();
        let size = faceplate
            .character_dots
            .unwrap_or_else(|| panel.info().size);
        let dots = faceplate.dots.map(|[left, top]| DotMatrixPlace {
            left,
            top,
            columns: size.width,
            rows: size.height,
            cell: faceplate
                .character_dots
                .map(|_| [CellDots::WIDTH, CellDots::HEIGHT]),
        });
        for (x, cell) in faceplate.cells.iter().enumerate() {
            for (y, name) in cell.segments.iter().enumerate() {
                let polygon = segment_polygon(name, cell.segments, cell.area);
                shapes.push(PhosphorShape::for_pixel(x as u32, y as u32, polygon));
            }
        }
        for icon in &faceplate.icons {
            shapes.push(PhosphorShape {
                polygons: icon_polygons(icon.look, icon.area),
                red: icon.red,
                lit_by: PixelOrIcon::Icon { name: icon.name },
            });
        }
        Self {
            size: faceplate.size,
            dots,
            shapes,
        }
    }

    /// How brightly each dot and then each shape glows, from 0 to [`MAX_LEVEL`].
    pub fn levels(&self, glass: &Glass) -> Vec<u8> {
        let mut levels = Vec::new();
        if let Some(dots) = self.dots {
            dots.push_levels(glass, &mut levels);
        }
        levels.extend(self.shapes.iter().map(|shape| shape.level(glass)));
        levels
    }
}
