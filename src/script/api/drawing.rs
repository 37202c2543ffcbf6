use std::cell::RefCell;
use std::rc::Rc;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{
    Arc, Circle, Ellipse, Line, PrimitiveStyle, Rectangle, StyledDrawable, Triangle,
};
use vfdash_core::{Axis, Bitmap, Canvas, Need, Node, Room, Widget};
use vfdash_widgets::Image;

use crate::script::Call;

type Pen = PrimitiveStyle<BinaryColor>;

/// Far outside any panel, and still quick to clip.
const REACH: f64 = 1024.0;

functions! { Drawing:
    pixel("canvas", "x", "y") "Lights a pixel. The top left one is 0, 0."
        "let sheet = canvas(96, 16);\nfor x in 0..96 { sheet.pixel(x, 7.5 + 7 * sin(x / 6.0)); }\nsheet"
        => |call| draw(call, |[x, y]| Line::new(Point::new(x, y), Point::new(x, y)))?;
    line("canvas", "x1", "y1", "x2", "y2") "A straight line."
        "canvas(96, 16).line(0, 15, 95, 0)"
        => |call| draw(call, |[x1, y1, x2, y2]| Line::new(Point::new(x1, y1), Point::new(x2, y2)))?;
    rectangle("canvas", "x", "y", "width", "height", "filled?") "A rectangle. Every shape is placed by its top left."
        "canvas(96, 16).rectangle(0, 0, 30, 16).rectangle(34, 4, 30, 8, true)"
        => |call| draw(call, |[x, y, width, height]| Rectangle::new(Point::new(x, y), size(width, height)))?;
    circle("canvas", "x", "y", "diameter", "filled?") "A circle."
        "canvas(96, 16).circle(0, 0, 16).circle(20, 0, 16, true)"
        => |call| draw(call, |[x, y, diameter]| Circle::new(Point::new(x, y), diameter.max(0) as u32))?;
    ellipse("canvas", "x", "y", "width", "height", "filled?") "An ellipse."
        "canvas(96, 16).ellipse(0, 0, 48, 16)"
        => |call| draw(call, |[x, y, width, height]| Ellipse::new(Point::new(x, y), size(width, height)))?;
    triangle("canvas", "x1", "y1", "x2", "y2", "x3", "y3", "filled?") "A triangle."
        "canvas(96, 16).triangle(0, 15, 12, 0, 24, 15, true)"
        => |call| draw(call, |[x1, y1, x2, y2, x3, y3]| Triangle::new(Point::new(x1, y1), Point::new(x2, y2), Point::new(x3, y3)))?;
    arc("canvas", "x", "y", "diameter", "start", "sweep") "Part of a circle, in degrees clockwise from the top."
        "canvas(96, 16).arc(0, 0, 16, 0, 270)"
        => |call| draw(call, |[x, y, diameter, start, sweep]| {
            Arc::new(Point::new(x, y), diameter.max(0) as u32, (start as f32 - 90.0).deg(), (sweep as f32).deg())
        })?;
}

fn size(width: i32, height: i32) -> Size {
    Size::new(width.max(0) as u32, height.max(0) as u32)
}

/// Draws the shape that the `N` numbers after the canvas describe; nothing if one is unknown.
fn draw<const N: usize, S>(call: &Call<'_>, shape: fn([i32; N]) -> S) -> Result<Node, String>
where
    S: StyledDrawable<Pen, Color = BinaryColor>,
{
    let node = call.widget(0)?;
    let own = node
        .widget::<Sheet>()
        .cloned()
        .or_else(|| still(&node).map(|it| Sheet(Rc::new(it.into()))));
    let own =
        own.ok_or_else(|| format!(".{}() is only for a canvas or bitmap", call.function.name))?;
    let (node, mut sheet) = (node.with_widget(own.clone()), own.0.borrow_mut());
    let mut numbers = [0; N];
    for (number, index) in numbers.iter_mut().zip(1..) {
        let Some(given) = call.number(index)? else {
            return Ok(node);
        };
        *number = given.round().clamp(-REACH, REACH) as i32;
    }
    let is_filled = call.arguments.len() > N + 1 && call.flag(N + 1)?;
    let pen = if is_filled {
        Pen::with_fill(BinaryColor::On)
    } else {
        Pen::with_stroke(BinaryColor::On, 1)
    };
    let area = sheet.bounding_box();
    let Ok(_) = shape(numbers).draw_styled(&pen, &mut sheet.clipped(&area));
    Ok(node)
}

/// A picture that is being drawn on. Its copies share it, so that each call of a chain draws on the variable too.
#[derive(Clone)]
struct Sheet(Rc<RefCell<Bitmap>>);

impl Sheet {
    fn image(&self) -> Image {
        self.0.borrow().clone().into()
    }
}

impl Widget for Sheet {
    fn need(&self, axis: Axis, room: Room) -> Need {
        self.image().need(axis, room)
    }

    fn draw(&self, canvas: &mut Canvas<'_>) {
        self.image().draw(canvas);
    }
}

/// The pixels of a canvas, a bitmap or an image.
pub fn still(node: &Node) -> Option<Bitmap> {
    node.widget::<Sheet>()
        .map(|sheet| sheet.0.borrow().clone())
        .or_else(|| node.widget::<Image>()?.still().cloned())
}
