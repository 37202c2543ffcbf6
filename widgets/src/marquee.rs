//! Text that scrolls.

use std::time::Duration;

use embedded_graphics::prelude::*;
use vfdash_core::{Axis, Canvas, Cell, Medium, Need, Room, Widget};

use crate::cells::{CELL_WIDTH, put_cells};
use crate::font::sized::BASE_HEIGHT;
use crate::label::Label;
use crate::marquee_state::{MarqueeScrollPlan, MarqueeState};
use crate::needs::shrinkable_text_need;
use crate::theme::{ScrollMode, Theme};

/// No panel is written faster than this; a quick marquee takes several steps in one frame instead.
const MIN_FRAME_TIME: Duration = Duration::from_millis(25);
/// With these limits, the time for a step is neither endless nor zero.
const MIN_STEPS_PER_SECOND: f64 = 0.01;
const MIN_STEP_TIME: Duration = Duration::from_micros(100);

/// Text that scrolls when it is wider than its box. It keeps its place while a small part of it
/// changes, and starts over when it is new.
///
/// ```
/// use vfdash_widgets::{Label, Marquee, Theme, snapshot, theme::ScrollMode};
///
/// let theme = Theme::default();
/// let mut marquee = Marquee::new(Label::new("ABCD", &theme), &theme);
/// marquee.mode = ScrollMode::Bounce;
/// marquee.speed = 6.0; // One cell a second.
///
/// let frames = snapshot::cells_each_second(marquee, 2, 8);
/// assert_eq!(frames.join("|"), "AB|AB|BC|CD|CD|BC|AB|AB");
/// ```
#[derive(Clone, Debug)]
pub struct Marquee {
    /// What it says.
    pub label: Label,
    /// Whether it loops or bounces.
    pub mode: ScrollMode,
    /// Pixels a second; a cell counts as six. Text of 32 pixels goes twice as fast, and so on.
    pub speed: f64,
    /// The wait at each end.
    pub pause: Duration,
    /// The pixels between the end of a loop and its start.
    pub gap: u32,
}

impl Marquee {
    /// A marquee that moves as the theme says. Text that fits stays still.
    ///
    /// ```
    /// use vfdash_widgets::{Label, Marquee, Theme, snapshot};
    ///
    /// let theme = Theme::default();
    /// let short = Marquee::new(Label::new("Intro", &theme), &theme);
    /// let long = Marquee::new(Label::new("Harbour Lights", &theme), &theme);
    ///
    /// assert_eq!(snapshot::cells_each_second(short, 5, 3), ["Intro", "Intro", "Intro"]);
    /// assert_eq!(snapshot::cells_each_second(long, 5, 3), ["Harbo", "Harbo", "bour "]);
    /// ```
    pub fn new(label: Label, theme: &Theme) -> Self {
        let scroll = &theme.scroll;
        Self {
            label,
            mode: scroll.mode,
            speed: scroll.speed.get().into(),
            pause: scroll.pause.0,
            gap: scroll.gap.get(),
        }
    }

    /// Larger letters have to move further, to be read at the same pace.
    fn magnification(&self, room: Room) -> f64 {
        f64::from((self.label.font(room).height() / BASE_HEIGHT).max(1))
    }

    /// The time for one pixel or cell.
    fn step_time(&self, room: Room) -> Duration {
        let steps_per_second = if room.is_cells() {
            self.speed / f64::from(CELL_WIDTH)
        } else {
            self.speed * self.magnification(room)
        };
        let seconds = 1.0 / steps_per_second.max(MIN_STEPS_PER_SECOND);
        Duration::from_secs_f64(seconds).max(MIN_STEP_TIME)
    }

    /// `None` if it stands still.
    fn scroll_plan(&self, room: Room) -> Option<MarqueeScrollPlan> {
        let width = self.label.width(room);
        let scrolls = width > room.size.width && self.speed > 0.0;
        if !scrolls {
            return None;
        }
        let gap = if room.is_cells() {
            self.gap.div_ceil(CELL_WIDTH)
        } else {
            (f64::from(self.gap) * self.magnification(room)) as u32
        };
        Some(MarqueeScrollPlan {
            excess_width: width - room.size.width,
            loop_length: width + gap,
            mode: self.mode,
            stride: 1,
            step_time: self.step_time(room),
            pause: self.pause,
        })
    }

    /// Moves on to the time of this frame, and returns how far the text is from its start.
    fn advance(&self, canvas: &mut Canvas<'_>, plan: Option<&MarqueeScrollPlan>) -> u32 {
        let advance = |canvas: &mut Canvas<'_>, state: &mut MarqueeState| {
            let Some(plan) = plan else {
                state.pause();
                return 0;
            };
            let mut wait = state.advance(plan, canvas.uptime());
            if plan.step_time < MIN_FRAME_TIME {
                wait = wait.max(MIN_FRAME_TIME);
            }
            canvas.redraw_in(wait);
            canvas.hold_for(state.time_to_read(plan));
            state.offset(plan)
        };
        self.label.with_state(canvas, advance)
    }

    fn draw_pixels(&self, canvas: &mut Canvas<'_>, offset: u32, loop_length: Option<u32>) {
        let room = canvas.room();
        let line = self.label.line(self.label.font(room));
        let top = self.label.top(room);
        let Some(loop_length) = loop_length else {
            line.draw(canvas, Point::new(0, top));
            return;
        };
        // A second copy follows the first, to close the loop.
        for start in [0, loop_length] {
            let mut left = start as i32 - offset as i32;
            // Right-to-left text starts at its right end, and moves the other way.
            if line.is_right_to_left {
                left = room.size.width as i32 - line.width() as i32 - left;
            }
            line.draw(canvas, Point::new(left, top));
        }
    }
}

impl Widget for Marquee {
    fn need(&self, axis: Axis, room: Room) -> Need {
        match axis {
            Axis::Horizontal => Need {
                weight: 1,
                ..shrinkable_text_need(self.label.width(room), room)
            },
            Axis::Vertical => self.label.height(room),
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>) {
        let room = canvas.room();
        let mut plan = self.scroll_plan(room);
        if let Some(plan) = &mut plan {
            plan.fit_to_frames(canvas);
        }
        let offset = self.advance(canvas, plan.as_ref());
        let loop_length = plan.map(|plan| plan.loop_length);
        match room.medium {
            Medium::Pixels => self.draw_pixels(canvas, offset, loop_length),
            Medium::Cells { separators } => match self.label.big_text(room) {
                Some(big) => big.draw(canvas),
                None => draw_cells(canvas, self.label.cells(separators), offset, loop_length),
            },
        }
    }

    /// Until its end has been shown, and the pause there is over.
    fn cycle(&self, room: Room) -> Duration {
        match self.scroll_plan(room) {
            Some(plan) => MarqueeState::default().time_to_read(&plan),
            None => Duration::ZERO,
        }
    }
}

fn draw_cells(canvas: &mut Canvas<'_>, cells: &[Cell], offset: u32, loop_length: Option<u32>) {
    // Text that stands still never repeats.
    let loop_length = loop_length.unwrap_or(u32::MAX);
    let blank = Cell::default();
    let cell_at = |position: u32| {
        let index = (position % loop_length) as usize;
        cells.get(index).unwrap_or(&blank)
    };
    put_cells(canvas, 0, (offset..).map(cell_at));
}
