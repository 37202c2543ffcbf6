//! Drawing one frame after another, so that what moves goes on from where it was.

use std::time::Duration;

use crate::canvas::Canvas;
use crate::character_display::CharacterDisplay;
use crate::frame::Picture;
use crate::motion_states::WidgetMotionStates;
use crate::room::Room;

/// Draws the frames of one screen, and remembers how far its widgets have moved. It lives longer
/// than the widget trees, so a scrolling text keeps its position when the tree is built again.
#[derive(Debug, Default)]
pub struct Motion {
    states: WidgetMotionStates,
    character_display: Option<CharacterDisplay>,
}

impl Motion {
    /// Says how long the panel takes for a frame. Things then move only at multiples of that time.
    pub fn set_frame_time(&mut self, frame_time: Duration) {
        self.states.grid.frame_time = frame_time;
    }

    /// Says what the panel can show, if it is a character display.
    pub fn set_character_display(&mut self, display: Option<CharacterDisplay>) {
        self.character_display = display;
    }

    /// Calls `draw` on a dark canvas that fills `room`, for the frame at `uptime`.
    ///
    /// Returns the picture, and the uptime at which it will look different, if it ever does.
    pub fn draw(
        &mut self,
        room: Room,
        uptime: Duration,
        draw: impl FnOnce(&mut Canvas<'_>),
    ) -> (Picture, Option<Duration>) {
        self.states.begin_frame(uptime);
        let assumed = CharacterDisplay::assumed_for(room);
        self.states.character_display = self.character_display.or(assumed);
        let mut picture = Picture::blank(room);
        draw(&mut Canvas::new(&mut picture, &mut self.states, room));
        (picture, self.states.next_redraw())
    }
}
