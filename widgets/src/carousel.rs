//! Widgets that show one after another.

use std::time::Duration;

use vfdash_core::{Axis, Canvas, Need, Node, Room, Widget};

use crate::needs::greatest_need;
use crate::rotation::{PageRotation, RotatingPage, RotatingWidgetKind};

/// Widgets that take turns in one box. Scrolling text keeps its turn until it has been read.
///
/// ```
/// use std::time::Duration;
/// use vfdash_widgets::{Carousel, Label, Marquee, Text, Theme, snapshot};
///
/// let theme = Theme::default();
/// let mut title = Marquee::new(Label::new("RADIO", &theme), &theme);
/// title.speed = 6.0; // One cell a second.
/// let pages = vec![title.into(), Text::plain("FM4", &theme).into()];
/// let carousel = Carousel::node(pages, Duration::from_secs(1));
///
/// let frames = snapshot::cells_each_second(carousel, 3, 6);
/// assert_eq!(frames, ["RAD", "RAD", "ADI", "DIO", "FM4", "RAD"]);
/// ```
#[derive(Clone)]
pub struct Carousel {
    children: Vec<Node>,
    page_time: Duration,
}

impl Carousel {
    /// A carousel that shows each child for `turn`.
    ///
    /// ```
    /// use std::time::Duration;
    /// use vfdash_widgets::{Carousel, Text, Theme, snapshot};
    ///
    /// let theme = Theme::default();
    /// let pages = vec![Text::plain("CPU", &theme).into(), Text::plain("MEM", &theme).into()];
    /// let carousel = Carousel::node(pages, Duration::from_secs(2));
    ///
    /// let frames = snapshot::cells_each_second(carousel, 3, 5);
    /// assert_eq!(frames, ["CPU", "CPU", "MEM", "MEM", "CPU"]);
    /// ```
    pub fn node(children: Vec<Node>, turn: Duration) -> Node {
        Node::parent(children, |children| Self {
            children,
            page_time: turn,
        })
    }

    fn rotation(&self, room: Room) -> PageRotation {
        let mut pages = Vec::with_capacity(self.children.len());
        for (index, child) in self.children.iter().enumerate() {
            pages.push(RotatingPage {
                place: child.place().unwrap_or(index),
                length: child.cycle(room),
            });
        }
        PageRotation::new(RotatingWidgetKind::Carousel, pages, self.page_time)
    }
}

impl Widget for Carousel {
    fn need(&self, axis: Axis, room: Room) -> Need {
        greatest_need(&self.children, axis, room)
    }

    fn draw(&self, canvas: &mut Canvas<'_>) {
        let rotation = self.rotation(canvas.room());
        rotation.draw(canvas, |canvas, index| self.children[index].draw(canvas));
    }

    fn cycle(&self, room: Room) -> Duration {
        self.rotation(room).cycle()
    }
}
