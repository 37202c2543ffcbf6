use std::time::Duration;

use embedded_graphics::prelude::*;

use crate::{Axis, Canvas, Emphasis, Need, Room, Widget};

/// Where something smaller than its box lies in it.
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
    /// The distance from the start of a box of `outer` to content of `inner`.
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
    /// Above the content.
    pub top: u32,
    /// To its right.
    pub right: u32,
    /// Below it.
    pub bottom: u32,
    /// To its left.
    pub left: u32,
}

/// The box around any widget. Lengths are pixels; a segment panel ignores them, and uses `cells`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Style {
    /// A fixed width, border and padding included.
    pub width: Option<u32>,
    /// A fixed height, border and padding included.
    pub height: Option<u32>,
    /// A fixed width on a segment panel.
    pub cells: Option<u32>,
    /// Its share of the free space in a row or column, in place of its natural size.
    pub weight: Option<u32>,
    /// Where it lies from left to right.
    pub align: Option<Align>,
    /// Where it lies from top to bottom.
    pub valign: Option<Align>,
    /// Space around it.
    pub padding: Padding,
    /// Whether a line surrounds the padding.
    pub border: bool,
    /// Whether it stands out: inverted in pixels, brighter in cells.
    pub highlight: bool,
    /// The length of each phase, if it blinks.
    pub blink: Option<Duration>,
}

/// All blinking on a screen keeps in step.
const BLINK_KEY: u64 = 0xB11C;

impl Style {
    pub(crate) fn need(&self, widget: &dyn Widget, axis: Axis, room: Room) -> Need {
        if let Some(extent) = self.fixed(axis, room) {
            return Need::fixed(extent);
        }
        let inset = self.inset(room);
        let edges = match axis {
            Axis::Horizontal => inset.left + inset.right,
            Axis::Vertical => inset.top + inset.bottom,
        };
        let inner = widget.need(axis, self.inner(room));
        let (least, natural) = (
            inner.least.saturating_add(edges),
            inner.natural.saturating_add(edges),
        );
        // An aligned widget needs free space to be aligned in.
        let aligned =
            axis == Axis::Horizontal && self.align.is_some_and(|align| align != Align::Start);
        Need {
            least,
            natural,
            weight: inner.weight.max(aligned.into()),
        }
    }

    pub(crate) fn draw(&self, widget: &dyn Widget, canvas: &mut Canvas<'_>) {
        let room = canvas.room();
        let outer = self.outer(room);
        let place = |align: Option<Align>, axis: Axis| {
            align.map_or(0, |align| {
                align.offset(axis.of(outer.size), axis.of(room.size))
            })
        };
        let top_left = Point::new(
            place(self.align, Axis::Horizontal),
            place(self.valign, Axis::Vertical),
        );
        let canvas = &mut canvas.region(top_left, outer.size);

        self.draw_content(widget, canvas);
        if self.border {
            draw_border(canvas);
        }
        if self.highlight {
            canvas.invert();
            canvas.emphasise(Emphasis::Highlight);
        }
        if let Some(phase) = self.blink {
            match (
                canvas.beat(BLINK_KEY, phase).is_multiple_of(2),
                room.is_cells(),
            ) {
                (true, _) => canvas.emphasise(Emphasis::BlinkOn),
                (false, true) => canvas.emphasise(Emphasis::BlinkOff),
                (false, false) if self.highlight => canvas.invert(),
                (false, false) => canvas.erase(),
            }
        }
    }

    /// The box of the content, inside border and padding.
    pub(crate) fn inner(&self, room: Room) -> Room {
        let inset = self.inset(room);
        let edges = Size::new(inset.left + inset.right, inset.top + inset.bottom);
        Room {
            size: self.outer(room).size.saturating_sub(edges),
            ..room
        }
    }

    fn draw_content(&self, widget: &dyn Widget, canvas: &mut Canvas<'_>) {
        let (inset, mut room) = (self.inset(canvas.room()), self.inner(canvas.room()));
        let mut top_left = Point::new(inset.left as i32, inset.top as i32);
        // Across first: a widget that picks its font by its box needs the full height for that.
        for (axis, align) in [
            (Axis::Horizontal, self.align),
            (Axis::Vertical, self.valign),
        ] {
            let Some(align) = align else { continue };
            let (need, extent) = (widget.need(axis, room), axis.of(room.size));
            let fills = need.weight > 0 && need.natural == need.least;
            if !fills && need.natural < extent {
                let offset = align.offset(need.natural, extent);
                top_left += if axis == Axis::Horizontal {
                    Point::new(offset, 0)
                } else {
                    Point::new(0, offset)
                };
                room = room.with(axis, need.natural);
            }
        }
        widget.draw(&mut canvas.region(top_left, room.size));
    }

    fn fixed(&self, axis: Axis, room: Room) -> Option<u32> {
        match (axis, room.is_cells()) {
            (Axis::Horizontal, false) => self.width,
            (Axis::Vertical, false) => self.height,
            (Axis::Horizontal, true) => self.cells,
            (Axis::Vertical, true) => None,
        }
    }

    fn outer(&self, room: Room) -> Room {
        [Axis::Horizontal, Axis::Vertical]
            .into_iter()
            .fold(room, |room, axis| {
                self.fixed(axis, room)
                    .map_or(room, |fixed| room.with(axis, fixed.min(axis.of(room.size))))
            })
    }

    fn inset(&self, room: Room) -> Padding {
        if room.is_cells() {
            return Padding::default();
        }
        let line = u32::from(self.border);
        let Padding {
            top,
            right,
            bottom,
            left,
        } = self.padding;
        Padding {
            top: top + line,
            right: right + line,
            bottom: bottom + line,
            left: left + line,
        }
    }
}

fn draw_border(canvas: &mut Canvas<'_>) {
    let Size { width, height } = canvas.size();
    for y in [0, height as i32 - 1] {
        canvas.light(Point::new(0, y), Size::new(width, 1));
    }
    for x in [0, width as i32 - 1] {
        canvas.light(Point::new(x, 0), Size::new(1, height));
    }
}
