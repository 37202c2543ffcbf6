//! What moving widgets keep from one frame to the next.

use std::any::Any;
use std::collections::VecDeque;
use std::mem;
use std::panic::AssertUnwindSafe;
use std::time::Duration;

use crate::character_display::CharacterDisplay;
use crate::frame_grid::FrameGrid;
use crate::time::earliest;

/// How many states of the last frame a widget looks at before it starts with a new one.
const MAX_CANDIDATES: usize = 16;
/// A redraw is never due at once, so that the loop cannot spin.
const MIN_REDRAW_WAIT: Duration = Duration::from_millis(1);

/// The contents of a [`Motion`](crate::Motion), which canvases work on.
#[derive(Debug, Default)]
pub(crate) struct WidgetMotionStates {
    pub uptime: Duration,
    pub grid: FrameGrid,
    pub character_display: Option<CharacterDisplay>,
    previous_keys: Vec<MotionKeyStart>,
    current_keys: Vec<MotionKeyStart>,
    /// The states of the last frame that no widget has taken yet, in the order of drawing.
    previous_states: VecDeque<SavedWidgetState>,
    current_states: Vec<Option<SavedWidgetState>>,
    /// The longest [`Canvas::hold_for`](crate::Canvas::hold_for) on the page that is being drawn.
    pub longest_hold: Duration,
    next_redraw: Option<Duration>,
}

/// Where in the tree a widget is drawn. Each part is a hash of the path down to it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct WidgetTreeAddress {
    /// From the keys of [`Canvas::draw_page`](crate::Canvas::draw_page).
    page: u64,
    /// From the numbers of [`Node::at_place`](crate::Node::at_place).
    place: u64,
}

impl WidgetTreeAddress {
    // The bits by which each hash is rotated at each level, so that the order of levels counts.
    const PAGE_ROTATION: u32 = 17;
    const PLACE_ROTATION: u32 = 13;

    pub fn enter_page(&mut self, key: u64) {
        self.page = self.page.rotate_left(Self::PAGE_ROTATION) ^ key;
    }

    pub fn enter_place(&mut self, place: usize) {
        // Counted from 1, so that the first child differs from its parent.
        let number = (place as u64).wrapping_add(1);
        self.place = self.place.rotate_left(Self::PLACE_ROTATION) ^ number;
    }
}

/// A key of [`Canvas::age`](crate::Canvas::age), and the uptime at which it was first drawn.
#[derive(Debug)]
struct MotionKeyStart {
    key: u64,
    since: Duration,
}

#[derive(Debug)]
struct SavedWidgetState {
    address: WidgetTreeAddress,
    /// A state that a panic interrupts is dropped, so none is ever seen half changed.
    value: AssertUnwindSafe<Box<dyn Any + Send + Sync>>,
}

impl WidgetMotionStates {
    pub fn begin_frame(&mut self, uptime: Duration) {
        self.uptime = self.grid.at_or_before(uptime);
        self.next_redraw = None;
        self.longest_hold = Duration::ZERO;
        mem::swap(&mut self.previous_keys, &mut self.current_keys);
        self.current_keys.clear();
        self.previous_states.clear();
        let finished_states = self.current_states.drain(..).flatten();
        self.previous_states.extend(finished_states);
    }

    pub fn next_redraw(&self) -> Option<Duration> {
        self.next_redraw
    }

    pub fn redraw_in(&mut self, wait: Duration) {
        let due = self.uptime.saturating_add(wait.max(MIN_REDRAW_WAIT));
        self.next_redraw = earliest(self.next_redraw, Some(self.grid.at_or_after(due)));
    }

    pub fn age(&mut self, key: u64) -> Duration {
        if let Some(since) = start_of(&self.current_keys, key) {
            return self.uptime.saturating_sub(since);
        }
        let since = start_of(&self.previous_keys, key).unwrap_or(self.uptime);
        self.current_keys.push(MotionKeyStart { key, since });
        self.uptime.saturating_sub(since)
    }

    /// The state from which the widget at this address goes on.
    pub fn restore_state<T: Any + Clone + Default>(
        &mut self,
        address: WidgetTreeAddress,
        is_mine: impl Fn(&T) -> bool,
    ) -> Box<T> {
        if let Some(state) = self.take_state(address, &is_mine) {
            return state;
        }
        // The widget may have moved on its page. It gets a copy, since the state may instead be
        // that of a similar widget which is still to be drawn.
        match self.find_state(|other| other.page == address.page, &is_mine) {
            Some((_, state)) => Box::new(state.clone()),
            None => Box::default(),
        }
    }

    /// Keeps a widget's position in the order of drawing, ahead of the widgets inside it.
    pub fn reserve_state(&mut self) -> usize {
        self.current_states.push(None);
        self.current_states.len() - 1
    }

    pub fn save_state(
        &mut self,
        position: usize,
        address: WidgetTreeAddress,
        value: Box<dyn Any + Send + Sync>,
    ) {
        let value = AssertUnwindSafe(value);
        self.current_states[position] = Some(SavedWidgetState { address, value });
    }

    /// Takes the `T` that this address had in the last frame, if `is_mine` accepts it.
    fn take_state<T: Any>(
        &mut self,
        address: WidgetTreeAddress,
        is_mine: impl Fn(&T) -> bool,
    ) -> Option<Box<T>> {
        let (index, _) = self.find_state(|other| other == address, is_mine)?;
        let AssertUnwindSafe(value) = self.previous_states.remove(index)?.value;
        value.downcast().ok()
    }

    /// The first `T` of the last frame that both functions accept, with its index.
    fn find_state<T: Any>(
        &self,
        is_near: impl Fn(WidgetTreeAddress) -> bool,
        is_mine: impl Fn(&T) -> bool,
    ) -> Option<(usize, &T)> {
        let mut candidates = 0;
        for (index, saved) in self.previous_states.iter().enumerate() {
            if is_near(saved.address)
                && let Some(state) = saved.value.downcast_ref::<T>()
            {
                if is_mine(state) {
                    return Some((index, state));
                }
                candidates += 1;
                if candidates == MAX_CANDIDATES {
                    break;
                }
            }
        }
        None
    }
}

fn start_of(starts: &[MotionKeyStart], key: u64) -> Option<Duration> {
    let start = starts.iter().find(|start| start.key == key)?;
    Some(start.since)
}
