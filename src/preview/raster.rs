//! The glass as PNG and GIF. Both use one palette: shades of the lit colour, and then of red.

use std::ops::Range;
use std::time::Duration;

use anyhow::Context;
use tiny_skia::{FillRule, Mask, Path, PathBuilder, Transform};
use vfdash_drivers::Glass;
use vfdash_widgets::Theme;

use super::animation::AnimatedGifWriter;
use super::colours::{RED_PHOSPHOR, RgbBytes};
use super::glow::{GLOW_REACH, blur};
use super::shapes::{DotMatrixPlace, MAX_LEVEL, PanelShapes, PhosphorShape};
use crate::project::PanelSpec;

/// Image pixels for each dot pitch.
const MAX_SCALE: f32 = 6.0;
const MIN_SCALE: f32 = 2.0;
/// A larger panel gets a smaller scale, so that a GIF of it stays quick to make.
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
        writer.write_image_data(&self.paint(&self.shapes.levels(glass), 0..self.height))?;
        writer.finish()?;
        Ok(bytes)
    }

    /// A loop of each glass from its time until the next one's, and of the last until `end`.
    pub fn gif(&self, frames: &[(Duration, Glass)], end: Duration) -> anyhow::Result<Vec<u8>> {
        let (start, _) = frames.first().context("there is no frame")?;
        let mut writer = AnimatedGifWriter::new(self.width, self.height, &self.palette, *start)?;
        let mut image = Vec::new();
        let mut painted_levels = Vec::new();
        for (index, (_, glass)) in frames.iter().enumerate() {
            let frame_end = match frames.get(index + 1) {
                // The time of a frame that is left out goes to the next one.
                Some(&(next_start, _)) if writer.is_too_short(next_start) => continue,
                Some(&(next_start, _)) => next_start,
                None => end,
            };
            let levels = self.shapes.levels(glass);
            if image.is_empty() {
                image = self.paint(&levels, 0..self.height);
            } else if let Some(rows) = self.changed_rows(&painted_levels, &levels) {
                let band = self.paint(&levels, rows.clone());
                image[rows.start * self.width..rows.end * self.width].copy_from_slice(&band);
            }
            painted_levels = levels;
            writer.write_frame(image.clone(), frame_end)?;
        }
        writer.finish()
    }

    /// The rows of the image that these levels paint differently, glow included.
    fn changed_rows(&self, old: &[u8], new: &[u8]) -> Option<Range<usize>> {
        let mut top = usize::MAX;
        let mut bottom = 0;
        for (shape, pixels) in self.pixels_by_shape.iter().enumerate() {
            if old[shape] != new[shape]
                && let (Some(first), Some(last)) = (pixels.first(), pixels.last())
            {
                top = top.min(first.index / self.width);
                bottom = bottom.max(last.index / self.width + 1);
            }
        }
        (top < bottom).then(|| self.with_glow(top..bottom))
    }

    fn with_glow(&self, rows: Range<usize>) -> Range<usize> {
        rows.start.saturating_sub(GLOW_REACH)..self.height.min(rows.end + GLOW_REACH)
    }

    /// The palette index of each image pixel in these rows.
    fn paint(&self, levels: &[u8], rows: Range<usize>) -> Vec<u8> {
        // The rows around them glow into them.
        let band = self.with_glow(rows.clone());
        let band = band.start * self.width..band.end * self.width;
        let mut lit = vec![0.0_f32; band.len()];
        let mut unlit = vec![0.0_f32; band.len()];
        for (&level, pixels) in levels.iter().zip(&self.pixels_by_shape) {
            let (Some(first), Some(last)) = (pixels.first(), pixels.last()) else {
                continue;
            };
            if last.index < band.start || band.end <= first.index {
                continue;
            }
            for pixel in pixels.iter().filter(|pixel| band.contains(&pixel.index)) {
                let at = pixel.index - band.start;
                lit[at] += pixel.coverage * f32::from(level) / f32::from(MAX_LEVEL);
                unlit[at] = pixel.coverage * UNLIT_INTENSITY;
            }
        }
        let glow = blur(&lit, self.width);
        let mut image = Vec::with_capacity(rows.len() * self.width);
        for index in rows.start * self.width..rows.end * self.width {
            let at = index - band.start;
            let light = lit[at].max(unlit[at]) + GLOW_INTENSITY * glow[at];
            let mut palette_index = (light.min(1.0) * BRIGHTEST_SHADE).round() as u8;
            if self.is_red[index] {
                palette_index += SHADES_PER_COLOUR;
            }
            image.push(palette_index);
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
