use std::rc::Rc;
use std::time::Duration;

use crate::{Axis, Canvas, Fixtures, Need, Room, Scheduling, Style, Widget};

/// A widget with its box, and what it asks of the panel and the scheduler. Cloning is cheap.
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

impl std::fmt::Debug for Node {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Node")
            .field("count", &self.count)
            .field("style", &self.style)
            .finish_non_exhaustive()
    }
}

impl Node {
    /// A widget that `build` makes of `children`. Their fixtures and scheduling pass up to it.
    pub fn parent<W: Widget + 'static>(
        children: Vec<Node>,
        build: impl FnOnce(Vec<Node>) -> W,
    ) -> Self {
        let (mut fixtures, mut scheduling) = (None::<Rc<Fixtures>>, None::<Rc<Scheduling>>);
        let (mut count, mut depth) = (1_usize, 1);
        for child in &children {
            if let Some(own) = &child.fixtures {
                Rc::make_mut(fixtures.get_or_insert_default()).overlay(own);
            }
            if let Some(own) = &child.scheduling {
                Rc::make_mut(scheduling.get_or_insert_default()).overlay(own);
            }
            count = count.saturating_add(child.count);
            depth = depth.max(child.depth + 1);
        }
        Self {
            fixtures,
            scheduling,
            count,
            depth,
            ..build(children).into()
        }
    }

    /// The same node with a changed style.
    pub fn styled(mut self, change: impl FnOnce(&mut Style)) -> Self {
        change(Rc::make_mut(self.style.get_or_insert_default()));
        self
    }

    /// The same node with changed icons, meters or brightness.
    pub fn with_fixtures(mut self, change: impl FnOnce(&mut Fixtures)) -> Self {
        change(Rc::make_mut(self.fixtures.get_or_insert_default()));
        self
    }

    /// The same node with a changed claim to the panel.
    pub fn with_scheduling(mut self, change: impl FnOnce(&mut Scheduling)) -> Self {
        change(Rc::make_mut(self.scheduling.get_or_insert_default()));
        self
    }

    /// The same node with its position in a list from which some children may be left out. Motion
    /// goes by it, so a child keeps its turn and its scrolling when an earlier one comes or goes.
    pub fn at_place(self, place: usize) -> Self {
        Self {
            place: Some(place),
            ..self
        }
    }

    /// What [`Node::at_place`] has set.
    pub fn place(&self) -> Option<usize> {
        self.place
    }

    /// The same node around another widget.
    pub fn with_widget(self, widget: impl Widget + 'static) -> Self {
        Self {
            widget: Rc::new(widget),
            ..self
        }
    }

    /// The widget, if it is a `W`.
    pub fn widget<W: Widget>(&self) -> Option<&W> {
        (&*self.widget as &dyn std::any::Any).downcast_ref()
    }

    /// Its box.
    pub fn style(&self) -> Style {
        self.style.as_deref().copied().unwrap_or_default()
    }

    /// The icons, meters and brightness that it and its descendants set.
    pub fn fixtures(&self) -> Option<&Fixtures> {
        self.fixtures.as_deref()
    }

    /// The claim to the panel that it and its descendants make.
    pub fn scheduling(&self) -> &Scheduling {
        self.scheduling.as_deref().unwrap_or(Scheduling::ORDINARY)
    }

    /// The number of widgets in the tree, counting each use of a shared one.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The number of levels in the tree.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// [`Widget::need`], for the whole box.
    pub fn need(&self, axis: Axis, room: Room) -> Need {
        match &self.style {
            Some(style) => style.need(&*self.widget, axis, room),
            None => self.widget.need(axis, room),
        }
    }

    /// [`Widget::draw`], for the whole box.
    pub fn draw(&self, canvas: &mut Canvas<'_>) {
        let draw = |canvas: &mut Canvas<'_>| match &self.style {
            Some(style) => style.draw(&*self.widget, canvas),
            None => self.widget.draw(canvas),
        };
        match self.place {
            Some(place) => canvas.draw_at_place(place, draw),
            None => draw(canvas),
        }
    }

    /// [`Widget::cycle`], for the whole box.
    pub fn cycle(&self, room: Room) -> Duration {
        self.widget
            .cycle(self.style.as_ref().map_or(room, |style| style.inner(room)))
    }
}
