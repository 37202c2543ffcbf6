use std::hash::{DefaultHasher, Hash, Hasher};
use std::time::Duration;

use vfdash_core::{Axis, Canvas, Need, Node, Room, Widget};

use crate::stack::greatest_need;

const SHORTEST_TURN: Duration = Duration::from_millis(50);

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
        Turns::new(self.children.iter().map(|child| child.cycle(room)), self.turn)
    }
}

impl Widget for Carousel {
    fn need(&self, axis: Axis, room: Room) -> Need {
        greatest_need(&self.children, axis, room)
    }

    fn draw(&self, canvas: &mut Canvas<'_>) {
        if let Some(child) = self.children.get(self.turns(canvas.room()).current(canvas)) {
            child.draw(canvas);
        }
    }

    fn cycle(&self, room: Room) -> Duration {
        self.turns(room).cycle()
    }
}

/// How long each of several pages shows.
pub(crate) struct Turns(Vec<Duration>);

impl Turns {
    /// Each page gets `usual`, or the cycle of its content if that is longer. A lone page needs no turn.
    pub fn new(cycles: impl Iterator<Item = Duration>, usual: Duration) -> Self {
        let mut turns: Vec<_> = cycles.collect();
        if turns.len() > 1 {
            turns.iter_mut().for_each(|turn| *turn = usual.max(*turn).max(SHORTEST_TURN));
        }
        Self(turns)
    }

    pub fn cycle(&self) -> Duration {
        self.0.iter().fold(Duration::ZERO, |sum, &turn| sum.saturating_add(turn))
    }

    /// The page that is due. Content with other timing starts again at the first.
    pub fn current(&self, canvas: &mut Canvas<'_>) -> usize {
        if self.0.len() < 2 {
            return 0;
        }
        let mut hasher = DefaultHasher::new();
        self.0.hash(&mut hasher);
        let mut age = Duration::from_nanos((canvas.age(hasher.finish()).as_nanos() % self.cycle().as_nanos()) as u64);
        let mut page = 0;
        while age >= self.0[page] {
            age -= self.0[page];
            page += 1;
        }
        canvas.redraw_in(self.0[page] - age);
        page
    }
}
