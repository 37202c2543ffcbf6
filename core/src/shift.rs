//! Moving the picture a little now and then, against burn-in.

use std::time::Duration;

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;

use crate::node::Node;
use crate::room::{Axis, Room};
use crate::time::Now;

/// The offsets to the right and down, one after the other.
const SIDEWAYS: &[(u32, u32)] = &[(0, 0), (1, 0), (2, 0), (1, 0)];
const BOTH_WAYS: &[(u32, u32)] = &[(0, 0), (1, 0), (2, 0), (2, 1), (1, 1), (0, 1)];
/// The greatest of them. The picture is this much smaller, so that no shift cuts it.
const MAX_OFFSET: Size = Size::new(2, 1);
/// A lower panel has no row to spare.
const MIN_HEIGHT_FOR_BOTH_WAYS: u32 = 24;

/// How far the shifting has come: the number of its periods since 1970.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PixelShift(u128);

impl PixelShift {
    pub fn at(now: Now, period: Duration) -> Self {
        Self(now.wall.as_nanos() / period.as_nanos().max(1))
    }

    /// The part of `room` in which to draw `content`.
    pub fn area(self, room: Room, content: &Node) -> Rectangle {
        let mut area = Rectangle::new(Point::zero(), room.size);
        if room.is_cells() {
            return area;
        }
        let is_both_ways = room.size.height >= MIN_HEIGHT_FOR_BOTH_WAYS;
        let offsets = if is_both_ways { BOTH_WAYS } else { SIDEWAYS };
        let (right, down) = offsets[(self.0 % offsets.len() as u128) as usize];
        if can_move(content, Axis::Horizontal, room) {
            area.top_left.x = right as i32;
            area.size.width -= MAX_OFFSET.width;
        }
        if is_both_ways && can_move(content, Axis::Vertical, room) {
            area.top_left.y = down as i32;
            area.size.height -= MAX_OFFSET.height;
        }
        area
    }
}

/// Not if it only just fits, as a picture of the panel's own size does: it would be cut.
fn can_move(content: &Node, axis: Axis, room: Room) -> bool {
    let extent = axis.of(room.size);
    let Some(smaller_extent) = extent.checked_sub(axis.of(MAX_OFFSET)) else {
        return false;
    };
    let least = content.need(axis, room).least;
    least <= smaller_extent || least > extent
}
