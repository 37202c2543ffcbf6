use std::any::Any;
use std::collections::VecDeque;
use std::panic::AssertUnwindSafe;
use std::time::Duration;

use crate::{Canvas, Picture, Room, earliest};

/// How many states of the last frame a widget looks at before it starts anew.
const MAX_CANDIDATES: usize = 16;

/// How far one screen's moving parts have come. It outlives the widget trees, so a marquee keeps
/// its place when the script runs again.
#[derive(Debug, Default)]
pub struct Motion {
    pub(crate) uptime: Duration,
    /// When each key of the last frame was first drawn.
    previous_keys: Vec<(u64, Duration)>,
    current_keys: Vec<(u64, Duration)>,
    /// The states of the last frame that no widget has claimed yet, in the order of drawing.
    previous_states: VecDeque<State>,
    current_states: Vec<Option<State>>,
    /// The longest [`Canvas::hold_for`] on the page that is being drawn.
    pub(crate) hold: Duration,
    next_change: Option<Duration>,
}

/// Where in the tree a widget is drawn. Each part is a hash of the way down to it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Address {
    /// Of the keys of [`Canvas::draw_page`].
    pub page: u64,
    /// Of the numbers of [`Node::at_place`](crate::Node::at_place).
    pub place: u64,
}

#[derive(Debug)]
struct State {
    address: Address,
    /// A state that a panic interrupts is dropped, so none is ever seen half changed.
    value: AssertUnwindSafe<Box<dyn Any + Send + Sync>>,
}

impl Motion {
    /// Draws one frame at `uptime`. Returns it, and the uptime at which it will look different.
    pub fn draw(
        &mut self,
        room: Room,
        uptime: Duration,
        draw: impl FnOnce(&mut Canvas<'_>),
    ) -> (Picture, Option<Duration>) {
        self.uptime = uptime;
        self.next_change = None;
        self.hold = Duration::ZERO;
        std::mem::swap(&mut self.previous_keys, &mut self.current_keys);
        self.current_keys.clear();
        self.previous_states.clear();
        self.previous_states
            .extend(self.current_states.drain(..).flatten());

        let mut picture = Picture::blank(room);
        draw(&mut Canvas::new(&mut picture, self, room));
        (picture, self.next_change)
    }

    pub(crate) fn age(&mut self, key: u64) -> Duration {
        let find = |keys: &[(u64, Duration)]| {
            keys.iter()
                .find(|known| known.0 == key)
                .map(|known| known.1)
        };
        let since = find(&self.current_keys).unwrap_or_else(|| {
            let since = find(&self.previous_keys).unwrap_or(self.uptime);
            self.current_keys.push((key, since));
            since
        });
        self.uptime.saturating_sub(since)
    }

    pub(crate) fn redraw_in(&mut self, wait: Duration) {
        let due = self
            .uptime
            .saturating_add(wait.max(Duration::from_millis(1)));
        self.next_change = earliest(self.next_change, Some(due));
    }

    /// Takes the `T` that this address had in the last frame, if `is_mine` accepts it.
    pub(crate) fn claim_state<T: Any>(
        &mut self,
        address: Address,
        is_mine: impl Fn(&T) -> bool,
    ) -> Option<Box<T>> {
        let (index, _) = self.find_state(|other| other == address, is_mine)?;
        self.previous_states.remove(index)?.value.0.downcast().ok()
    }

    /// For a widget that may have moved on its page. It gets a copy, since the state may instead be
    /// that of a similar widget which is still to be drawn.
    pub(crate) fn copy_state<T: Any + Clone>(
        &self,
        page: u64,
        is_mine: impl Fn(&T) -> bool,
    ) -> Option<Box<T>> {
        let (_, value) = self.find_state(|other| other.page == page, is_mine)?;
        Some(Box::new(value.clone()))
    }

    fn find_state<T: Any>(
        &self,
        is_near: impl Fn(Address) -> bool,
        is_mine: impl Fn(&T) -> bool,
    ) -> Option<(usize, &T)> {
        let near = self
            .previous_states
            .iter()
            .enumerate()
            .filter(|(_, state)| is_near(state.address));
        let candidates =
            near.filter_map(|(index, state)| Some((index, state.value.0.downcast_ref::<T>()?)));
        candidates
            .take(MAX_CANDIDATES)
            .find(|(_, value)| is_mine(value))
    }

    /// Keeps a widget's position in the order of drawing, ahead of the widgets inside it.
    pub(crate) fn reserve_state(&mut self) -> usize {
        self.current_states.push(None);
        self.current_states.len() - 1
    }

    pub(crate) fn store_state(
        &mut self,
        position: usize,
        address: Address,
        value: Box<dyn Any + Send + Sync>,
    ) {
        self.current_states[position] = Some(State {
            address,
            value: AssertUnwindSafe(value),
        });
    }
}
