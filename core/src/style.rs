//! The box around a widget: its size, alignment, padding, border and emphasis.

use std::time::Duration;

use embedded_graphics::prelude::*;

use crate::canvas::Canvas;
use crate::cell::Emphasis;
use crate::room::{Axis, Room};
use crate::widget::{Need, Widget};

/// Where content lies in a box that is larger than it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Align {
    /// At the left or top.
    Start,
    /// In the middle.
    Center,
    /// At the right or bottom.
    End,
}

impl Align {
    /// The distance from the start of a box of length `outer` to content of length `inner`. It is 0
    /// if the content does not fit.
    pub fn offset(self, inner: u32, outer: u32) -> i32 {
        let free = outer.saturating_sub(inner) as i32;
        match self {
            Self::Start => 0,
            Self::Center => free / 2,
            Self::End => free,
        }
    }
}

/// Empty pixels inside the edges of a box.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Padding {
    /// The pixels above the content.
    pub top: u32,
    /// The pixels to the right of the content.
    pub right: u32,
    /// The pixels below the content.
    pub bottom: u32,
    /// The pixels to the left of the content.
    pub left: u32,
}

impl Padding {
    /// The width and height that it takes, on both sides together.
    fn total(self) -> Size {
        Size::new(self.left + self.right, self.top + self.bottom)
    }
}

/// The box around any widget, set with [`Node::styled`](crate::Node::styled). Lengths are in
/// pixels; a panel of cells ignores them, and uses `cells` and `rows`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Style {
    /// A fixed width, border and padding included.
    pub width: Option<u32>,
    /// A fixed height, border and padding included.
    pub height: Option<u32>,
    /// A fixed width on a panel of cells.
    pub cells: Option<u32>,
    /// A fixed height on a character display.
    pub rows: Option<u32>,
    /// The widget's share of the free space in a row or column, in place of its natural size.
    pub weight: Option<u32>,
    /// Where the widget lies from left to right.
    pub align: Option<Align>,
    /// Where the widget lies from top to bottom.
    pub valign: Option<Align>,
    /// The empty space around the widget.
    pub padding: Padding,
    /// Whether a line surrounds the padding.
    pub border: bool,
    /// Whether the box stands out: inverted in pixels, brighter in cells.
    pub highlight: bool,
    /// Makes the box blink: it is on for this long, and then off for this long.
    pub blink: Option<Duration>,
}

/// The key of [`Canvas::beat`] for blinking. It is shared, so all of a screen blinks together.
const BLINK_KEY: u64 = 0xB11C;
const BORDER_WIDTH: u32 = 1;

impl Style {
    pub(crate) fn need(&self, widget: &dyn Widget, axis: Axis, room: Room) -> Need {
        if let Some(extent) = self.fixed_extent(axis, room) {
            return Need::fixed(extent);
        }
        let inset = axis.of(self.inset(room).total());
        let mut need = widget.need(axis, self.content_room(room));
        need.least = need.least.saturating_add(inset);
        need.natural = need.natural.saturating_add(inset);
        // An aligned widget needs free space to be aligned in.
        if axis == Axis::Horizontal && matches!(self.align, Some(Align::Center | Align::End)) {
            need.weight = need.weight.max(1);
        }
        need
    }

    pub(crate) fn draw(&self, widget: &dyn Widget, canvas: &mut Canvas<'_>) {
        let room = canvas.room();
        let size = self.box_room(room).size;
        let mut top_left = Point::zero();
        if let Some(align) = self.align {
            top_left.x = align.offset(size.width, room.size.width);
        }
        if let Some(align) = self.valign {
            top_left.y = align.offset(size.height, room.size.height);
        }
        let canvas = &mut canvas.region(top_left, size);

        self.draw_content(widget, canvas);
        if self.border {
            draw_border(canvas);
        }
        if self.highlight {
            canvas.invert();
            canvas.emphasise(Emphasis::Highlight);
        }
        if let Some(phase) = self.blink {
            self.draw_blink(phase, canvas);
        }
    }

    /// The space for the content, inside border and padding.
    pub(crate) fn content_room(&self, room: Room) -> Room {
        let box_size = self.box_room(room).size;
        let size = box_size.saturating_sub(self.inset(room).total());
        Room { size, ..room }
    }

    fn draw_content(&self, widget: &dyn Widget, canvas: &mut Canvas<'_>) {
        let inset = self.inset(canvas.room());
        let mut room = self.content_room(canvas.room());
        let mut top_left = Point::new(inset.left as i32, inset.top as i32);
        // Across first: a widget that picks its font by its box needs the full height for that.
        if let Some(align) = self.align {
            top_left.x += shrink_and_align(widget, align, Axis::Horizontal, &mut room);
        }
        if let Some(align) = self.valign {
            top_left.y += shrink_and_align(widget, align, Axis::Vertical, &mut room);
        }
        widget.draw(&mut canvas.region(top_left, room.size));
    }

    fn draw_blink(&self, phase: Duration, canvas: &mut Canvas<'_>) {
        let is_on = canvas.beat(BLINK_KEY, phase).is_multiple_of(2);
        if is_on {
            canvas.emphasise(Emphasis::BlinkOn);
        } else if canvas.room().is_cells() {
            canvas.emphasise(Emphasis::BlinkOff);
        } else if self.highlight {
            // Only the highlight blinks, and the content stays readable.
            canvas.invert();
        } else {
            canvas.erase();
        }
    }

    fn fixed_extent(&self, axis: Axis, room: Room) -> Option<u32> {
        match axis {
            Axis::Horizontal if room.is_cells() => self.cells,
            Axis::Vertical if room.is_cells() => self.rows,
            Axis::Horizontal => self.width,
            Axis::Vertical => self.height,
        }
    }

    /// The part of `room` that the box fills, border and padding included.
    fn box_room(&self, mut room: Room) -> Room {
        if let Some(width) = self.fixed_extent(Axis::Horizontal, room) {
            room.size.width = room.size.width.min(width);
        }
        if let Some(height) = self.fixed_extent(Axis::Vertical, room) {
            room.size.height = room.size.height.min(height);
        }
        room
    }

    /// The padding and the border together.
    fn inset(&self, room: Room) -> Padding {
        if room.is_cells() {
            return Padding::default();
        }
        let border = if self.border { BORDER_WIDTH } else { 0 };
        Padding {
            top: self.padding.top + border,
            right: self.padding.right + border,
            bottom: self.padding.bottom + border,
            left: self.padding.left + border,
        }
    }
}

/// Shrinks `room` along one axis to what the widget needs, and returns the offset that aligns it.
/// A widget that fills any space keeps all of it.
fn shrink_and_align(widget: &dyn Widget, align: Align, axis: Axis, room: &mut Room) -> i32 {
    let need = widget.need(axis, *room);
    let extent = axis.of(room.size);
    let fills_any_space = need.weight > 0 && need.natural == need.least;
    if fills_any_space || need.natural >= extent {
        return 0;
    }
    *room = room.with(axis, need.natural);
    align.offset(need.natural, extent)
}

fn draw_border(canvas: &mut Canvas<'_>) {
    let Size { width, height } = canvas.size();
    for y in [0, height as i32 - BORDER_WIDTH as i32] {
        canvas.light(Point::new(0, y), Size::new(width, BORDER_WIDTH));
    }
    for x in [0, width as i32 - BORDER_WIDTH as i32] {
        canvas.light(Point::new(x, 0), Size::new(BORDER_WIDTH, height));
    }
}
