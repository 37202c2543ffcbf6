//! Widgets that are drawn over each other.

use std::time::Duration;

use vfdash_core::{Axis, Canvas, Need, Node, Room, Widget};

use crate::needs::greatest_need;

/// Widgets on top of each other, each with the whole box.
///
/// ```
/// use vfdash_widgets::{Divider, Graph, Stack, Theme, snapshot};
///
/// let graph = Graph::new(vec![Some(0.25), Some(0.5), Some(1.0), Some(0.5)], &Theme::default());
/// let top_line = Divider;
///
/// assert_eq!(snapshot::pixels(Stack::node(vec![graph.into(), top_line.into()]), 4, 4), [
///     "####",
///     "..#.",
///     ".###",
///     "####",
/// ]);
/// ```
#[derive(Clone)]
pub struct Stack(Vec<Node>);

impl Stack {
    /// A stack with the first child at the bottom.
    ///
    /// ```
    /// use vfdash_widgets::{Bar, Stack, Text, Theme, snapshot};
    ///
    /// let theme = Theme::default();
    /// let below = Bar::new(Some(0.75), &theme);
    /// let above = Text::plain("75", &theme);
    ///
    /// assert_eq!(snapshot::cells(Stack::node(vec![below.into(), above.into()]), 8), "75####__");
    /// ```
    pub fn node(children: Vec<Node>) -> Node {
        Node::parent(children, Self)
    }
}

impl Widget for Stack {
    fn need(&self, axis: Axis, room: Room) -> Need {
        greatest_need(&self.0, axis, room)
    }

    fn draw(&self, canvas: &mut Canvas<'_>) {
        for child in &self.0 {
            child.draw(canvas);
        }
    }

    fn cycle(&self, room: Room) -> Duration {
        let cycles = self.0.iter().map(|child| child.cycle(room));
        cycles.max().unwrap_or_default()
    }
}
