use std::time::Duration;

use vfdash_core::{Axis, Canvas, Need, Node, Room, Widget};

/// Widgets on top of each other, each with the whole box.
#[derive(Clone)]
pub struct Stack(Vec<Node>);

impl Stack {
    /// A stack with the first child at the bottom.
    pub fn node(children: Vec<Node>) -> Node {
        Node::parent(children, Self)
    }
}

/// What serves each of `nodes`.
pub(crate) fn greatest_need(nodes: &[Node], axis: Axis, room: Room) -> Need {
    nodes
        .iter()
        .map(|node| node.need(axis, room))
        .fold(Need::default(), Need::max)
}

impl Widget for Stack {
    fn need(&self, axis: Axis, room: Room) -> Need {
        greatest_need(&self.0, axis, room)
    }

    fn draw(&self, canvas: &mut Canvas<'_>) {
        self.0.iter().for_each(|child| child.draw(canvas));
    }

    fn cycle(&self, room: Room) -> Duration {
        self.0
            .iter()
            .map(|child| child.cycle(room))
            .max()
            .unwrap_or_default()
    }
}
