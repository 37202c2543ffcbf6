//! The tree of widgets that a screen describes.

use std::any::Any;
use std::fmt;
use std::rc::Rc;
use std::time::Duration;

use crate::canvas::Canvas;
use crate::fixtures::Fixtures;
use crate::room::{Axis, Room};
use crate::scheduling::Scheduling;
use crate::style::Style;
use crate::widget::{Need, Widget};

/// A [`Widget`] in a screen's tree, with the [`Style`] of its box and the [`Fixtures`] and
/// [`Scheduling`] that it asks for. `Node::from(widget)` makes one. Cloning is cheap.
#[derive(Clone)]
pub struct Node {
    widget: Rc<dyn Widget>,
    style: Option<Rc<Style>>,
    fixtures: Option<Rc<Fixtures>>,
    scheduling: Option<Rc<Scheduling>>,
    place: Option<usize>,
    count: usize,
    depth: usize,
}

impl<W: Widget + 'static> From<W> for Node {
    fn from(widget: W) -> Self {
        Self {
            widget: Rc::new(widget),
            style: None,
            fixtures: None,
            scheduling: None,
            place: None,
            count: 1,
            depth: 1,
        }
    }
}

impl fmt::Debug for Node {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Node")
            .field("count", &self.count)
            .field("style", &self.style)
            .finish_non_exhaustive()
    }
}

impl Node {
    /// A node for the widget that `build` makes from `children`, such as a row. It takes on their
    /// fixtures and scheduling; where two differ, the later child wins.
    pub fn parent<W: Widget + 'static>(
        children: Vec<Node>,
        build: impl FnOnce(Vec<Node>) -> W,
    ) -> Self {
        let mut fixtures: Option<Rc<Fixtures>> = None;
        let mut scheduling: Option<Rc<Scheduling>> = None;
        let mut count: usize = 1;
        let mut depth = 1;
        for child in &children {
            if let Some(child_fixtures) = &child.fixtures {
                make_mut(&mut fixtures).overlay(child_fixtures);
            }
            if let Some(child_scheduling) = &child.scheduling {
                make_mut(&mut scheduling).overlay(child_scheduling);
            }
            count = count.saturating_add(child.count);
            depth = depth.max(child.depth + 1);
        }
        Self {
            fixtures,
            scheduling,
            count,
            depth,
            ..Self::from(build(children))
        }
    }

    /// The same node with a changed style.
    pub fn styled(mut self, change: impl FnOnce(&mut Style)) -> Self {
        change(make_mut(&mut self.style));
        self
    }

    /// The same node with changed icons, meters or brightness.
    pub fn with_fixtures(mut self, change: impl FnOnce(&mut Fixtures)) -> Self {
        change(make_mut(&mut self.fixtures));
        self
    }

    /// The same node with a changed priority, duration, pop-up trigger or transition.
    pub fn with_scheduling(mut self, change: impl FnOnce(&mut Scheduling)) -> Self {
        change(make_mut(&mut self.scheduling));
        self
    }

    /// The same node with its position in a list from which some children may be left out. Motion
    /// belongs to this position, so a child stays shown and keeps scrolling when an earlier one
    /// comes or goes.
    pub fn at_place(self, place: usize) -> Self {
        Self {
            place: Some(place),
            ..self
        }
    }

    /// The position that [`Node::at_place`] has set, if any.
    pub fn place(&self) -> Option<usize> {
        self.place
    }

    /// The same node with another widget in it.
    pub fn with_widget(self, widget: impl Widget + 'static) -> Self {
        Self {
            widget: Rc::new(widget),
            ..self
        }
    }

    /// The node's widget, if its type is `W`.
    pub fn widget<W: Widget>(&self) -> Option<&W> {
        let widget: &dyn Any = &*self.widget;
        widget.downcast_ref()
    }

    /// The style of the box around the widget.
    pub fn style(&self) -> Style {
        self.style.as_deref().copied().unwrap_or_default()
    }

    /// The icons, meters and brightness that this node and those below it set.
    pub fn fixtures(&self) -> Option<&Fixtures> {
        self.fixtures.as_deref()
    }

    /// The priority, duration, pop-up trigger and transition that this node and those below it set.
    pub fn scheduling(&self) -> &Scheduling {
        self.scheduling.as_deref().unwrap_or(Scheduling::DEFAULT)
    }

    /// The number of widgets in the tree, counting each use of a shared one.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The number of levels in the tree.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// The space that the node asks for: [`Widget::need`], with the node's style applied.
    pub fn need(&self, axis: Axis, room: Room) -> Need {
        match &self.style {
            Some(style) => style.need(&*self.widget, axis, room),
            None => self.widget.need(axis, room),
        }
    }

    /// Draws the node: [`Widget::draw`], with the node's style applied.
    pub fn draw(&self, canvas: &mut Canvas<'_>) {
        match self.place {
            Some(place) => canvas.draw_at_place(place, |canvas| self.draw_with_style(canvas)),
            None => self.draw_with_style(canvas),
        }
    }

    /// How long the node takes to show all of its content once: [`Widget::cycle`], with the node's
    /// style applied.
    pub fn cycle(&self, room: Room) -> Duration {
        match &self.style {
            Some(style) => self.widget.cycle(style.content_room(room)),
            None => self.widget.cycle(room),
        }
    }

    fn draw_with_style(&self, canvas: &mut Canvas<'_>) {
        match &self.style {
            Some(style) => style.draw(&*self.widget, canvas),
            None => self.widget.draw(canvas),
        }
    }
}

/// Gives a part of a node to change. It is created if it is absent, and copied if it is shared.
fn make_mut<T: Clone + Default>(part: &mut Option<Rc<T>>) -> &mut T {
    Rc::make_mut(part.get_or_insert_default())
}
