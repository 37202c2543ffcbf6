use std::time::Duration;

use vfdash_core::{Axis, Canvas, Need, Node, Room, Widget};

use crate::stack::greatest_need;
use crate::turns::{Kind, Turns};

/// Widgets that take turns in one box. Scrolling text keeps its turn until it has been read.
#[derive(Clone)]
pub struct Carousel {
    children: Vec<Node>,
    turn: Duration,
}

impl Carousel {
    /// A carousel that shows each child for `turn`.
    pub fn node(children: Vec<Node>, turn: Duration) -> Node {
        Node::parent(children, |children| Self { children, turn })
    }

    fn turns(&self, room: Room) -> Turns {
        let cycle =
            |(index, child): (usize, &Node)| (child.place().unwrap_or(index), child.cycle(room));
        Turns::new(
            Kind::Carousel,
            self.children.iter().enumerate().map(cycle),
            self.turn,
        )
    }
}

impl Widget for Carousel {
    fn need(&self, axis: Axis, room: Room) -> Need {
        greatest_need(&self.children, axis, room)
    }

    fn draw(&self, canvas: &mut Canvas<'_>) {
        self.turns(canvas.room())
            .draw(canvas, |canvas, index| self.children[index].draw(canvas));
    }

    fn cycle(&self, room: Room) -> Duration {
        self.turns(room).cycle()
    }
}
