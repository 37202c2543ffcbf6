//! A widget that draws other widgets at fixed places, and scrolls them by whole rows.

use std::time::Duration;

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use vfdash_core::{Axis, Canvas, Need, Node, Room, Widget};
use vfdash_widgets::Pager;

use crate::lcdproc::model::units::{CELL_HEIGHT, CELL_WIDTH};

/// No more rows than this scroll into view.
const MAX_HIDDEN_ROWS: i32 = 1000;

/// The width of a character cell in the panel's own unit, which is cells or pixels.
pub fn column_width(room: Room) -> i32 {
    if room.is_cells() { 1 } else { CELL_WIDTH }
}

/// The height of a character cell in the panel's own unit, which is cells or pixels.
pub fn row_height(room: Room) -> i32 {
    if room.is_cells() { 1 } else { CELL_HEIGHT }
}

pub struct PositionedNode {
    /// In the panel's own unit.
    pub area: Rectangle,
    pub node: Node,
}

/// A later child replaces what lies under it.
pub struct ScrollingGridWidget {
    children: Vec<PositionedNode>,
    /// By how many rows the contents are taller than the widget.
    hidden_rows: usize,
    time_per_row: Duration,
}

/// A type of its own, so that a grid never takes over the state of another kind of widget.
#[derive(Clone, Default)]
struct GridScrollState {
    pager: Pager,
}

impl ScrollingGridWidget {
    /// A grid that stands still.
    pub fn new(children: Vec<PositionedNode>) -> Self {
        Self {
            children,
            hidden_rows: 0,
            time_per_row: Duration::ZERO,
        }
    }

    /// Makes it scroll, if `hidden_rows` is above 0.
    pub fn set_scrolling(&mut self, hidden_rows: i32, time_per_row: Duration) {
        if hidden_rows > 0 {
            self.hidden_rows = hidden_rows.min(MAX_HIDDEN_ROWS) as usize;
            self.time_per_row = time_per_row;
        }
    }
}

impl Widget for ScrollingGridWidget {
    /// As far as its children reach, so that a shift against burn-in cuts none of them.
    fn need(&self, axis: Axis, room: Room) -> Need {
        let bounds = Rectangle::new(Point::zero(), room.size);
        let mut reach = Size::zero();
        for child in &self.children {
            if let Some(corner) = child.area.intersection(&bounds).bottom_right() {
                reach = reach.component_max(Size::new(corner.x as u32 + 1, corner.y as u32 + 1));
            }
        }
        Need::stretch(axis.of(reach))
    }

    fn draw(&self, canvas: &mut Canvas<'_>) {
        let is_mine = |_: &GridScrollState| true;
        let positions = self.hidden_rows + 1;
        let first_row = canvas.with_state(is_mine, |canvas, state| {
            state
                .pager
                .advance(canvas, positions, |_| self.time_per_row)
        });
        let scrolled_by = first_row as i32 * row_height(canvas.room());
        let bounds = Rectangle::new(Point::zero(), canvas.size());
        for child in &self.children {
            let area = child.area.translate(Point::new(0, -scrolled_by));
            if !area.intersection(&bounds).is_zero_sized() {
                let mut region = canvas.region(area.top_left, area.size);
                region.erase();
                child.node.draw(&mut region);
            }
        }
    }
}
