//! The glass as PNG and GIF. Both use one palette: shades of the lit colour, and of red.

use std::time::Duration;

use anyhow::Context;
use tiny_skia::{FillRule, Mask, PathBuilder, Transform};
use vfdash_drivers::Glass;
use vfdash_widgets::Theme;

use super::RED;
use super::shapes::{FULL, PanelShapes, Shape};
use crate::project::PanelKind;

/// Image pixels for each dot.
const SCALE: f32 = 6.0;
const SHADES: u8 = 32;
/// How much of a dark shape shows, and of the light around a lit one.
const UNLIT: f32 = 0.075;
const GLOW: f32 = 0.3;
const GLOW_RADIUS: usize = 3;
/// Browsers show a shorter GIF frame for longer.
const SHORTEST_FRAME_CENTISECONDS: u128 = 2;

pub struct Rasterizer {
    shapes: PanelShapes,
    width: usize,
    height: usize,
    /// For each shape, the image pixels that it covers, and how fully.
    coverage: Vec<Vec<(usize, f32)>>,
    is_red: Vec<bool>,
    palette: Vec<u8>,
}

impl Rasterizer {
    pub fn new(kind: &PanelKind, theme: &Theme) -> Self {
        let shapes = PanelShapes::of(kind);
        let [width, height] = shapes.size.map(|length| (length * SCALE) as usize);
        let coverage: Vec<_> = shapes
            .shapes
            .iter()
            .map(|shape| cover(shape, width, height).unwrap_or_default())
            .collect();
        let mut red = vec![0.0; width * height];
        for (_, pixels) in shapes
            .shapes
            .iter()
            .zip(&coverage)
            .filter(|(shape, _)| shape.red)
        {
            pixels.iter().for_each(|&(at, _)| red[at] = 1.0);
        }
        let is_red = blurred(&red, width)
            .iter()
            .map(|&share| share > 1e-3)
            .collect();
        let shade = |lit: [u8; 3], step: u8| {
            let share = f32::from(step) / f32::from(SHADES - 1);
            let mix = move |(dark, lit)| {
                (f32::from(dark) + (f32::from(lit) - f32::from(dark)) * share) as u8
            };
            theme.glass.background.0.into_iter().zip(lit).map(mix)
        };
        let shades = |lit| (0..SHADES).flat_map(move |step| shade(lit, step));
        let palette = shades(theme.glass.lit.0).chain(shades(RED)).collect();
        Self {
            shapes,
            width,
            height,
            coverage,
            is_red,
            palette,
        }
    }

    fn paint(&self, glass: &Glass) -> Vec<u8> {
        let (mut lit, mut unlit) = (
            vec![0.0_f32; self.is_red.len()],
            vec![0.0_f32; self.is_red.len()],
        );
        for (level, pixels) in self.shapes.levels(glass).into_iter().zip(&self.coverage) {
            for &(at, share) in pixels {
                lit[at] += share * f32::from(level) / f32::from(FULL);
                unlit[at] = share * UNLIT;
            }
        }
        let glow = blurred(&lit, self.width);
        let shade = |at: usize| {
            ((lit[at].max(unlit[at]) + GLOW * glow[at]).min(1.0) * f32::from(SHADES - 1)).round()
                as u8
        };
        (0..lit.len())
            .map(|at| shade(at) + SHADES * u8::from(self.is_red[at]))
            .collect()
    }

    pub fn png(&self, glass: &Glass) -> anyhow::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.width as u32, self.height as u32);
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette(&self.palette);
        encoder
            .write_header()?
            .write_image_data(&self.paint(glass))?;
        Ok(bytes)
    }

    /// A loop of each glass from its time until the next one's, and of the last until `end`.
    pub fn gif(&self, film: &[(Duration, Glass)], end: Duration) -> anyhow::Result<Vec<u8>> {
        let mut encoder = gif::Encoder::new(
            Vec::new(),
            self.width as u16,
            self.height as u16,
            &self.palette,
        )?;
        encoder.set_repeat(gif::Repeat::Infinite)?;
        let (mut shown, mut written) = (
            None::<Vec<u8>>,
            film.first().context("there is no frame")?.0.as_millis() / 10,
        );
        for (index, (_, glass)) in film.iter().enumerate() {
            let delay = (film.get(index + 1).map_or(end, |next| next.0).as_millis() / 10)
                .saturating_sub(written);
            if delay < SHORTEST_FRAME_CENTISECONDS && index + 1 < film.len() {
                continue;
            }
            written += delay;
            let picture = self.paint(glass);
            let mut frame = self.difference(shown.as_deref(), &picture);
            frame.delay = delay.clamp(SHORTEST_FRAME_CENTISECONDS, u16::MAX.into()) as u16;
            encoder.write_frame(&frame)?;
            shown = Some(picture);
        }
        Ok(encoder.into_inner()?)
    }

    /// A frame of just the box in which the pictures differ.
    fn difference(&self, old: Option<&[u8]>, new: &[u8]) -> gif::Frame<'static> {
        let changed = (0..new.len()).filter(|&at| old.is_none_or(|old| old[at] != new[at]));
        let corners = changed.map(|at| {
            [
                at % self.width,
                at / self.width,
                at % self.width,
                at / self.width,
            ]
        });
        let joined = corners.reduce(|a, b| {
            [
                a[0].min(b[0]),
                a[1].min(b[1]),
                a[2].max(b[2]),
                a[3].max(b[3]),
            ]
        });
        let [left, top, right, bottom] = joined.unwrap_or_default();
        let pixels: Vec<_> = (top..=bottom)
            .flat_map(|y| &new[y * self.width..][left..=right])
            .copied()
            .collect();
        let frame = gif::Frame::from_indexed_pixels(
            (right - left + 1) as u16,
            (bottom - top + 1) as u16,
            pixels,
            None,
        );
        gif::Frame {
            left: left as u16,
            top: top as u16,
            ..frame
        }
    }
}

fn cover(shape: &Shape, width: usize, height: usize) -> Option<Vec<(usize, f32)>> {
    let mut path = PathBuilder::new();
    for polygon in &shape.polygons {
        path.move_to(polygon.first()?[0] * SCALE, polygon.first()?[1] * SCALE);
        polygon
            .iter()
            .for_each(|[x, y]| path.line_to(x * SCALE, y * SCALE));
        path.close();
    }
    let path = path.finish()?;
    let area = path.bounds().round_out()?;
    let mut mask = Mask::new(area.width(), area.height())?;
    mask.fill_path(
        &path,
        FillRule::Winding,
        true,
        Transform::from_translate(-area.x() as f32, -area.y() as f32),
    );
    let place = |(index, &alpha): (usize, &u8)| {
        let x = usize::try_from(area.x()).ok()? + index % area.width() as usize;
        let y = usize::try_from(area.y()).ok()? + index / area.width() as usize;
        (alpha > 0 && x < width && y < height).then(|| (y * width + x, f32::from(alpha) / 255.0))
    };
    Some(mask.data().iter().enumerate().filter_map(place).collect())
}

/// Two box blurs each way, which is near enough to a bell curve. The margins of a faceplate are dark.
fn blurred(light: &[f32], width: usize) -> Vec<f32> {
    [1, width, 1, width]
        .into_iter()
        .fold(light.to_vec(), |light, stride| {
            let mut sums = vec![0.0; light.len()];
            for distance in (0..=GLOW_RADIUS).map(|step| step * stride) {
                let share = if distance == 0 { 0.5 } else { 1.0 } / (2 * GLOW_RADIUS + 1) as f32;
                sums.iter_mut()
                    .zip(light.iter().skip(distance))
                    .for_each(|(sum, light)| *sum += light * share);
                sums.iter_mut()
                    .skip(distance)
                    .zip(&light)
                    .for_each(|(sum, light)| *sum += light * share);
            }
            sums
        })
}
