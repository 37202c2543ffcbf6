//! The glass as PNG and GIF. Both use one palette: shades of the lit colour, and then of red.

use std::time::Duration;

use anyhow::Context;
use tiny_skia::{FillRule, Mask, Path, PathBuilder, Transform};
use vfdash_drivers::Glass;
use vfdash_widgets::Theme;

use super::animation::AnimatedGifWriter;
use super::colours::{RED_PHOSPHOR, RgbBytes};
use super::glow::blur;
use super::shapes::{DotMatrixPlace, MAX_LEVEL, PanelShapes, PhosphorShape};
use crate::project::PanelSpec;

/// Image pixels for each dot pitch.
const MAX_SCALE: f32 = 6.0;
const MIN_SCALE: f32 = 2.0;
/// A larger panel gets a smaller scale, since each frame of a GIF is painted whole.
const MAX_IMAGE_PIXELS: f32 = 800_000.0;
const SHADES_PER_COLOUR: u8 = 32;
const BRIGHTEST_SHADE: f32 = (SHADES_PER_COLOUR - 1) as f32;
/// How much of a dark shape shows.
const UNLIT_INTENSITY: f32 = 0.075;
/// How much of the light around a lit shape shows.
const GLOW_INTENSITY: f32 = 0.3;
/// A pixel is red if more than this of a red shape's glow can reach it.
const RED_GLOW_THRESHOLD: f32 = 1e-3;

/// An image pixel that a shape covers.
struct CoveredImagePixel {
    /// Counted row by row.
    index: usize,
    /// How fully it is covered, from 0 to 1.
    coverage: f32,
}

pub struct Rasterizer {
    shapes: PanelShapes,
    width: usize,
    height: usize,
    pixels_by_shape: Vec<Vec<CoveredImagePixel>>,
    /// For each image pixel.
    is_red: Vec<bool>,
    palette: Vec<u8>,
}

impl Rasterizer {
    pub fn new(panel: &PanelSpec, theme: &Theme) -> Self {
        let shapes = PanelShapes::of(panel);
        let [width_in_dots, height_in_dots] = shapes.size;
        let fitting_scale = (MAX_IMAGE_PIXELS / (width_in_dots * height_in_dots)).sqrt();
        let scale = fitting_scale.floor().clamp(MIN_SCALE, MAX_SCALE);
        let width = (width_in_dots * scale) as usize;
        let height = (height_in_dots * scale) as usize;

        let mut pixels_by_shape = Vec::new();
        for dot in shapes.dots.into_iter().flat_map(DotMatrixPlace::shapes) {
            pixels_by_shape.push(covered_pixels(&dot, scale, width, height).unwrap_or_default());
        }
        let mut red_light = vec![0.0; width * height];
        for shape in &shapes.shapes {
            let pixels = covered_pixels(shape, scale, width, height).unwrap_or_default();
            if shape.red {
                for pixel in &pixels {
                    red_light[pixel.index] = 1.0;
                }
            }
            pixels_by_shape.push(pixels);
        }
        let red_glow = blur(&red_light, width);
        let is_red = red_glow.iter().map(|&glow| glow > RED_GLOW_THRESHOLD);

        let mut palette = shades(theme.glass.background.0, theme.glass.lit.0);
        palette.extend(shades(theme.glass.background.0, RED_PHOSPHOR));
        Self {
            shapes,
            width,
            height,
            pixels_by_shape,
            is_red: is_red.collect(),
            palette,
        }
    }

    pub fn png(&self, glass: &Glass) -> anyhow::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.width as u32, self.height as u32);
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette(&self.palette);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&self.paint(glass))?;
        writer.finish()?;
        Ok(bytes)
    }

    /// A loop of each glass from its time until the next one's, and of the last until `end`.
    pub fn gif(&self, frames: &[(Duration, Glass)], end: Duration) -> anyhow::Result<Vec<u8>> {
        let (start, _) = frames.first().context("there is no frame")?;
        let mut writer = AnimatedGifWriter::new(self.width, self.height, &self.palette, *start)?;
        for (index, (_, glass)) in frames.iter().enumerate() {
            let frame_end = match frames.get(index + 1) {
                // The time of a frame that is left out goes to the next one.
                Some(&(next_start, _)) if writer.is_too_short(next_start) => continue,
                Some(&(next_start, _)) => next_start,
                None => end,
            };
            writer.write_frame(self.paint(glass), frame_end)?;
        }
        writer.finish()
    }

    /// The palette index of each image pixel.
    fn paint(&self, glass: &Glass) -> Vec<u8> {
        let pixel_count = self.width * self.height;
        let mut lit = vec![0.0_f32; pixel_count];
        let mut unlit = vec![0.0_f32; pixel_count];
        let levels = self.shapes.levels(glass);
        for (level, pixels) in levels.into_iter().zip(&self.pixels_by_shape) {
            for pixel in pixels {
                lit[pixel.index] += pixel.coverage * f32::from(level) / f32::from(MAX_LEVEL);
                unlit[pixel.index] = pixel.coverage * UNLIT_INTENSITY;
            }
        }
        let glow = blur(&lit, self.width);
        let mut image = vec![0; pixel_count];
        for (index, palette_index) in image.iter_mut().enumerate() {
            let light = lit[index].max(unlit[index]) + GLOW_INTENSITY * glow[index];
            *palette_index = (light.min(1.0) * BRIGHTEST_SHADE).round() as u8;
            if self.is_red[index] {
                *palette_index += SHADES_PER_COLOUR;
            }
        }
        image
    }
}

/// Palette entries that go evenly from `dark` to `lit`.
fn shades(dark: RgbBytes, lit: RgbBytes) -> Vec<u8> {
    let mut entries = Vec::new();
    for shade in 0..SHADES_PER_COLOUR {
        let fraction = f32::from(shade) / BRIGHTEST_SHADE;
        for (dark_channel, lit_channel) in dark.into_iter().zip(lit) {
            let range = f32::from(lit_channel) - f32::from(dark_channel);
            entries.push((f32::from(dark_channel) + range * fraction) as u8);
        }
    }
    entries
}

/// `None` if the shape is empty, or starts above or left of the image.
fn covered_pixels(
    shape: &PhosphorShape,
    scale: f32,
    image_width: usize,
    image_height: usize,
) -> Option<Vec<CoveredImagePixel>> {
    let path = scaled_path(shape, scale)?;
    let bounds = path.bounds().round_out()?;
    let mut mask = Mask::new(bounds.width(), bounds.height())?;
    let to_mask = Transform::from_translate(-bounds.x() as f32, -bounds.y() as f32);
    let anti_alias = true;
    mask.fill_path(&path, FillRule::Winding, anti_alias, to_mask);

    let left = usize::try_from(bounds.x()).ok()?;
    let top = usize::try_from(bounds.y()).ok()?;
    let mask_width = bounds.width() as usize;
    let mut pixels = Vec::new();
    for (mask_index, &alpha) in mask.data().iter().enumerate() {
        let x = left + mask_index % mask_width;
        let y = top + mask_index / mask_width;
        if alpha > 0 && x < image_width && y < image_height {
            pixels.push(CoveredImagePixel {
                index: y * image_width + x,
                coverage: f32::from(alpha) / f32::from(u8::MAX),
            });
        }
    }
    Some(pixels)
}

/// The outline of the shape, in image pixels.
fn scaled_path(shape: &PhosphorShape, scale: f32) -> Option<Path> {
    let mut builder = PathBuilder::new();
    for polygon in &shape.polygons {
        let [first_x, first_y] = polygon.first()?;
        builder.move_to(first_x * scale, first_y * scale);
        for [x, y] in polygon {
            builder.line_to(x * scale, y * scale);
        }
        builder.close();
    }
    builder.finish()
}
