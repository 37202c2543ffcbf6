//! The outlines of fixed icons.

use embedded_graphics::mono_font::MonoTextStyle;
use embedded_graphics::mono_font::ascii::FONT_5X7;
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::text::{Baseline, Text};
use vfdash_core::Bitmap;
use vfdash_drivers::faceplate::{Area, Look};

use super::segments::Spot;

pub fn rectangle([left, top, width, height]: Area) -> Vec<Spot> {
    vec![
        [left, top],
        [left + width, top],
        [left + width, top + height],
        [left, top + height],
    ]
}

/// Polygons, all wound the same way so that they may overlap.
pub fn outlines(look: Look, [left, top, width, height]: Area) -> Vec<Vec<Spot>> {
    let (thin_x, thin_y) = (0.36 / width, 0.36 / height);
    let stroke = |[x0, y0]: Spot, [x1, y1]: Spot| {
        vec![
            [x0, y0 - thin_y * 0.7],
            [x1, y1 - thin_y * 0.7],
            [x1, y1 + thin_y * 0.7],
            [x0, y0 + thin_y * 0.7],
        ]
    };
    let frame = || {
        let sides = [
            [0.0, 0.0, 1.0, thin_y],
            [0.0, 1.0 - thin_y, 1.0, thin_y],
            [0.0, 0.0, thin_x, 1.0],
        ];
        sides
            .into_iter()
            .chain([[1.0 - thin_x, 0.0, thin_x, 1.0]])
            .map(rectangle)
    };
    let unit: Vec<Vec<Spot>> = match look {
        Look::Label(text) => lettering(text),
        Look::Outline => frame().collect(),
        Look::Disc => vec![arc(0.0, 360.0, 0.5).collect()],
        Look::Arc(from, to) => {
            vec![
                arc(from, to, 0.5)
                    .chain(arc(to, from, 0.5 - 0.3 / width - 0.006 * width))
                    .collect(),
            ]
        }
        Look::Arrows(count) => {
            let each = 1.0 / f32::from(count.abs());
            let arrow = |start: f32| {
                let (base, tip) = if count > 0 {
                    (start, start + each)
                } else {
                    (start + each, start)
                };
                vec![[base, 0.0], [tip, 0.5], [base, 1.0]]
            };
            (0..count.abs())
                .map(|index| arrow(f32::from(index) * each))
                .collect()
        }
        Look::Pause => vec![
            rectangle([0.1, 0.0, 0.3, 1.0]),
            rectangle([0.6, 0.0, 0.3, 1.0]),
        ],
        Look::Colon => vec![
            rectangle([0.0, 0.0, 1.0, 0.22]),
            rectangle([0.0, 0.78, 1.0, 0.22]),
        ],
        Look::Mute => vec![
            vec![
                [0.0, 0.3],
                [0.2, 0.3],
                [0.48, 0.0],
                [0.48, 1.0],
                [0.2, 0.7],
                [0.0, 0.7],
            ],
            stroke([0.6, 0.25], [1.0, 0.75]),
            stroke([0.6, 0.75], [1.0, 0.25]),
        ],
        Look::Envelope => frame()
            .chain([
                stroke([0.02, 0.06], [0.5, 0.45]),
                stroke([0.5, 0.45], [0.98, 0.06]),
            ])
            .collect(),
        _ => vec![rectangle([0.0, 0.0, 1.0, 1.0])],
    };
    unit.into_iter()
        .map(|spots| {
            spots
                .into_iter()
                .map(|[x, y]| [left + x * width, top + y * height])
                .collect()
        })
        .collect()
}

fn arc(from: f32, to: f32, radius: f32) -> impl Iterator<Item = Spot> {
    (0..=16_u8).map(move |step| {
        let (sine, cosine) = (from + (to - from) * f32::from(step) / 16.0)
            .to_radians()
            .sin_cos();
        [0.5 + radius * sine, 0.5 - radius * cosine]
    })
}

fn lettering(text: &str) -> Vec<Vec<Spot>> {
    let mut dots = Bitmap::new(Size::new(5 * text.len() as u32 - 1, 6));
    let style = MonoTextStyle::new(&FONT_5X7, BinaryColor::On);
    let Ok(_) = Text::with_baseline(text, Point::zero(), style, Baseline::Top).draw(&mut dots);
    let (width, height) = (1.0 / dots.size().width as f32, 1.0 / 6.0);
    let lit = dots
        .bounding_box()
        .points()
        .filter(|dot| dots.get(dot.x as u32, dot.y as u32));
    lit.map(|dot| rectangle([dot.x as f32 * width, dot.y as f32 * height, width, height]))
        .collect()
}
