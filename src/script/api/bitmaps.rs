//! The pictures that a script makes itself, from rows of text or by drawing.

use std::cell::RefCell;
use std::rc::Rc;

use embedded_graphics::geometry::Size;
use rhai::{Array, Dynamic, ImmutableString};
use vfdash_core::{Axis, Bitmap, Canvas, Need, Node, Room, Widget};
use vfdash_widgets::Image;

use crate::script::limits::MAX_PICTURE_SIDE;

/// A picture that is being drawn on. Its copies share the pixels, so that each call of a chain
/// draws on the script's variable too.
#[derive(Clone)]
pub struct SharedBitmapWidget {
    pub bitmap: Rc<RefCell<Bitmap>>,
}

impl SharedBitmapWidget {
    /// The node's own widget if it is one, or else a new one with a copy of the node's pixels.
    pub fn of_node(node: &Node) -> Option<Self> {
        if let Some(widget) = node.widget::<Self>() {
            return Some(widget.clone());
        }
        let bitmap = Rc::new(RefCell::new(copy_pixels(node)?));
        Some(Self { bitmap })
    }

    fn to_image(&self) -> Image {
        self.bitmap.borrow().clone().into()
    }
}

impl Widget for SharedBitmapWidget {
    fn need(&self, axis: Axis, room: Room) -> Need {
        self.to_image().need(axis, room)
    }

    fn draw(&self, canvas: &mut Canvas<'_>) {
        self.to_image().draw(canvas);
    }
}

/// The pixels of a canvas, a bitmap or an image.
fn copy_pixels(node: &Node) -> Option<Bitmap> {
    if let Some(widget) = node.widget::<SharedBitmapWidget>() {
        return Some(widget.bitmap.borrow().clone());
    }
    node.widget::<Image>()?.still().cloned()
}

/// One row of a bitmap, if the value is a text.
pub fn as_row(value: &Dynamic) -> Option<ImmutableString> {
    value.read_lock::<ImmutableString>().map(|row| row.clone())
}

/// One frame of an animation, if the value is a list of rows or a still picture.
pub fn as_frame(value: &Dynamic) -> Option<Bitmap> {
    if let Some(items) = value.read_lock::<Array>() {
        let rows: Option<Vec<_>> = items.iter().map(as_row).collect();
        return from_rows(&rows?).ok();
    }
    let node = value.read_lock::<Node>()?;
    copy_pixels(&node)
}

pub fn from_rows(rows: &[ImmutableString]) -> Result<Bitmap, String> {
    check_side(rows.len())?;
    for row in rows {
        check_side(row.chars().count())?;
    }
    Ok(Bitmap::from_rows(rows))
}

pub fn blank(width: u32, height: u32) -> Result<Bitmap, String> {
    check_side(width as usize)?;
    check_side(height as usize)?;
    Ok(Bitmap::new(Size::new(width, height)))
}

fn check_side(pixels: usize) -> Result<(), String> {
    if pixels > MAX_PICTURE_SIDE as usize {
        return Err(format!(
            "the picture is larger than the limit of {MAX_PICTURE_SIDE} pixels each way"
        ));
    }
    Ok(())
}
