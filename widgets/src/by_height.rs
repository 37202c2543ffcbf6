//! One widget in several forms, of which its box decides.

use std::time::Duration;

use vfdash_core::{Axis, Canvas, Need, Node, Room, Widget};

/// The least heights of a box with four and with eight lines of text. Each is two rows short of
/// that, because a picture that is shifted against burn-in is a little smaller than its panel.
pub(crate) const FOUR_LINES: u32 = 30;
pub(crate) const EIGHT_LINES: u32 = 62;

/// Builds the form of a widget for a box of at least some height.
pub(crate) type FormForHeight<'a> = (u32, &'a dyn Fn() -> Node);

pub(crate) struct FormByHeight {
    /// From the lowest up, each with its least height.
    forms: Vec<(u32, Node)>,
}

impl FormByHeight {
    /// Builds only the forms that fit on this panel, so that the data of the others are not read.
    /// One that is no higher than the one before it is left out too.
    pub fn node(panel: Room, lowest: Node, higher: &[FormForHeight<'_>]) -> Node {
        if panel.is_cells() {
            return lowest;
        }
        Self::in_own_unit(panel, lowest, higher)
    }

    /// The same, with heights in rows if the panel has cells.
    pub fn in_own_unit(panel: Room, lowest: Node, higher: &[FormForHeight<'_>]) -> Node {
        let mut heights = vec![0];
        let mut nodes = vec![lowest];
        for &(height, build) in higher {
            let is_higher = heights.last().is_none_or(|&last| height > last);
            if is_higher && height <= panel.size.height {
                heights.push(height);
                nodes.push(build());
            }
        }
        if nodes.len() == 1 {
            return nodes.remove(0);
        }
        Node::parent(nodes, |nodes| Self {
            forms: heights.into_iter().zip(nodes).collect(),
        })
    }

    fn form(&self, room: Room) -> &Node {
        let fits = |(height, _): &(u32, Node)| *height <= room.size.height;
        // The first form has a least height of 0.
        let (_, node) = &self.forms[self.forms.partition_point(fits) - 1];
        node
    }
}

impl Widget for FormByHeight {
    fn need(&self, axis: Axis, room: Room) -> Need {
        match axis {
            Axis::Horizontal => self.form(room).need(axis, room),
            Axis::Vertical => {
                let lowest = self.form(room.with(axis, 0));
                Need::stretch(lowest.need(axis, room).natural)
            }
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>) {
        self.form(canvas.room()).draw(canvas);
    }

    fn cycle(&self, room: Room) -> Duration {
        self.form(room).cycle(room)
    }
}
