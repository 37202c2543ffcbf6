//! The space that several kinds of widget ask for in the same way.

use embedded_graphics::prelude::*;
use vfdash_core::{Axis, Need, Node, Room};

use crate::cells::{CELL_WIDTH, ROW_HEIGHT};

/// Enough for each of `nodes`, when they share one box.
pub(crate) fn greatest_need(nodes: &[Node], axis: Axis, room: Room) -> Need {
    let needs = nodes.iter().map(|node| node.need(axis, room));
    needs.fold(Need::default(), Need::max)
}

/// For text that can do with less than its `width`, and so leaves space to its neighbours.
pub(crate) fn shrinkable_text_need(width: u32, room: Room) -> Need {
    const READABLE_CELLS: u32 = 6;
    const READABLE_PIXELS: u32 = 24;
    let readable_width = if room.is_cells() {
        READABLE_CELLS
    } else {
        READABLE_PIXELS
    };
    Need {
        least: width.saturating_sub(1).min(readable_width),
        natural: width,
        weight: 0,
    }
}

/// For a picture of this size in pixels.
pub(crate) fn picture_need(size: Size, axis: Axis, room: Room) -> Need {
    if room.is_cells() {
        let in_cells = Size::new(
            size.width.div_ceil(CELL_WIDTH),
            size.height.div_ceil(ROW_HEIGHT),
        );
        Need::fixed(axis.of(in_cells))
    } else {
        Need::fixed(axis.of(size))
    }
}

/// For a graph or a set of bars, which takes all the space that it can get.
pub(crate) fn chart_need(axis: Axis, room: Room) -> Need {
    const MIN_WIDTH_IN_PIXELS: u32 = 8;
    const MIN_EXTENT: u32 = 2;
    match (axis, room.is_cells()) {
        (Axis::Horizontal, false) => Need::stretch(MIN_WIDTH_IN_PIXELS),
        (Axis::Vertical, true) => Need::stretch(1),
        _ => Need::stretch(MIN_EXTENT),
    }
}
