//! The script functions that draw shapes on a canvas.

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{
    Arc, Circle, Ellipse, Line, PrimitiveStyle, Rectangle, StyledDrawable, Triangle,
};
use vfdash_core::Node;

use super::bitmaps::SharedBitmapWidget;
use super::declaration::FunctionDeclaration;
use crate::script::call::Call;

/// Far outside any panel, and still quick to clip.
const MAX_COORDINATE: f64 = 1024.0;
/// A script's angles start at the top, and those of embedded-graphics at the right.
const ANGLE_OFFSET_DEGREES: f32 = 90.0;

pub const FUNCTIONS: &[FunctionDeclaration<Node>] = &[
    FunctionDeclaration {
        name: "pixel",
        parameters: &["canvas", "x", "y"],
        doc: "Lights a pixel. The top left one is 0, 0.",
        example: "let sheet = canvas(96, 16);\n\
                  for x in 0..96 { sheet.pixel(x, 7.5 + 7 * sin(x / 6.0)); }\n\
                  sheet",
        body: pixel,
    },
    FunctionDeclaration {
        name: "line",
        parameters: &["canvas", "x1", "y1", "x2", "y2"],
        doc: "A straight line.",
        example: "canvas(96, 16).line(0, 15, 95, 0)",
        body: line,
    },
    FunctionDeclaration {
        name: "rectangle",
        parameters: &["canvas", "x", "y", "width", "height", "filled?"],
        doc: "A rectangle. Every shape is placed by its top left.",
        example: "canvas(96, 16).rectangle(0, 0, 30, 16).rectangle(34, 4, 30, 8, true)",
        body: rectangle,
    },
    FunctionDeclaration {
        name: "circle",
        parameters: &["canvas", "x", "y", "diameter", "filled?"],
        doc: "A circle.",
        example: "canvas(96, 16).circle(0, 0, 16).circle(20, 0, 16, true)",
        body: circle,
    },
    FunctionDeclaration {
        name: "ellipse",
        parameters: &["canvas", "x", "y", "width", "height", "filled?"],
        doc: "An ellipse.",
        example: "canvas(96, 16).ellipse(0, 0, 48, 16)",
        body: ellipse,
    },
    FunctionDeclaration {
        name: "triangle",
        parameters: &["canvas", "x1", "y1", "x2", "y2", "x3", "y3", "filled?"],
        doc: "A triangle.",
        example: "canvas(96, 16).triangle(0, 15, 12, 0, 24, 15, true)",
        body: triangle,
    },
    FunctionDeclaration {
        name: "arc",
        parameters: &["canvas", "x", "y", "diameter", "start", "sweep"],
        doc: "Part of a circle, in degrees clockwise from the top.",
        example: "canvas(96, 16).arc(0, 0, 16, 0, 270)",
        body: arc,
    },
];

fn pixel(call: &Call<'_>) -> Result<Node, String> {
    draw(call, |[x, y]| Line::new(Point::new(x, y), Point::new(x, y)))
}

fn line(call: &Call<'_>) -> Result<Node, String> {
    draw(call, |[x1, y1, x2, y2]| {
        Line::new(Point::new(x1, y1), Point::new(x2, y2))
    })
}

fn rectangle(call: &Call<'_>) -> Result<Node, String> {
    draw(call, |[x, y, width, height]| {
        Rectangle::new(Point::new(x, y), size(width, height))
    })
}

fn circle(call: &Call<'_>) -> Result<Node, String> {
    draw(call, |[x, y, diameter]| {
        Circle::new(Point::new(x, y), length(diameter))
    })
}

fn ellipse(call: &Call<'_>) -> Result<Node, String> {
    draw(call, |[x, y, width, height]| {
        Ellipse::new(Point::new(x, y), size(width, height))
    })
}

fn triangle(call: &Call<'_>) -> Result<Node, String> {
    draw(call, |[x1, y1, x2, y2, x3, y3]| {
        Triangle::new(Point::new(x1, y1), Point::new(x2, y2), Point::new(x3, y3))
    })
}

fn arc(call: &Call<'_>) -> Result<Node, String> {
    draw(call, |[x, y, diameter, start, sweep]| {
        let start = Angle::from_degrees(start as f32 - ANGLE_OFFSET_DEGREES);
        let sweep = Angle::from_degrees(sweep as f32);
        Arc::new(Point::new(x, y), length(diameter), start, sweep)
    })
}

/// A negative length counts as 0.
fn length(pixels: i32) -> u32 {
    pixels.max(0) as u32
}

fn size(width: i32, height: i32) -> Size {
    Size::new(length(width), length(height))
}

/// Draws the shape that the `N` numbers after the canvas describe; nothing if one is unknown.
fn draw<const N: usize, S>(call: &Call<'_>, make_shape: fn([i32; N]) -> S) -> Result<Node, String>
where
    S: StyledDrawable<PrimitiveStyle<BinaryColor>, Color = BinaryColor>,
{
    let node = call.widget(0)?;
    let Some(widget) = SharedBitmapWidget::of_node(&node) else {
        let name = call.signature.name;
        return Err(format!(".{name}() is only for a canvas or bitmap"));
    };
    if let Some(numbers) = rounded_numbers(call)? {
        let style = shape_style(call, N + 1)?;
        let mut bitmap = widget.bitmap.borrow_mut();
        let area = bitmap.bounding_box();
        let Ok(_) = make_shape(numbers).draw_styled(&style, &mut bitmap.clipped(&area));
    }
    Ok(node.with_widget(widget))
}

/// The `N` numbers after the canvas, or `None` if one is unknown.
fn rounded_numbers<const N: usize>(call: &Call<'_>) -> Result<Option<[i32; N]>, String> {
    let mut numbers = [0; N];
    for (rounded, index) in numbers.iter_mut().zip(1..) {
        let Some(number) = call.number(index)? else {
            return Ok(None);
        };
        *rounded = number.round().clamp(-MAX_COORDINATE, MAX_COORDINATE) as i32;
    }
    Ok(Some(numbers))
}

/// An outline, unless the argument at `filled_index` is there and is true.
fn shape_style(
    call: &Call<'_>,
    filled_index: usize,
) -> Result<PrimitiveStyle<BinaryColor>, String> {
    if call.has_argument(filled_index) && call.flag(filled_index)? {
        Ok(PrimitiveStyle::with_fill(BinaryColor::On))
    } else {
        Ok(PrimitiveStyle::with_stroke(BinaryColor::On, 1))
    }
}
