use std::time::Duration;

use embedded_graphics::prelude::*;
use vfdash_core::{Axis, Canvas, Medium, Need, Room, Widget};

use crate::text::{put_cells, yielding};
use crate::theme::ScrollMode;
use crate::{CELL_WIDTH, Label, Theme};

/// No panel is written faster than this; a quick marquee takes longer strides instead.
const SHORTEST_STEP: Duration = Duration::from_millis(25);

/// Text that scrolls when it is wider than its box. Its place depends only on how long its words
/// have been showing.
#[derive(Clone, Debug)]
pub struct Marquee {
    /// What it says.
    pub label: Label,
    /// Round and round, or to and fro.
    pub mode: ScrollMode,
    /// Pixels a second; a cell counts as six.
    pub speed: f64,
    /// The wait at each end.
    pub pause: Duration,
    /// The pixels between the end of a loop and its start.
    pub gap: u32,
}

/// A stretch of motion between two offsets, after a pause at the first.
type Leg = (u32, u32);

impl Marquee {
    /// A marquee that moves as the theme says.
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

    fn step(&self, room: Room) -> Duration {
        let per_second = if room.is_cells() { self.speed / f64::from(CELL_WIDTH) } else { self.speed };
        Duration::from_secs_f64(1.0 / per_second.max(0.01)).max(Duration::from_micros(100))
    }

    /// The length of the text and its gap, and the two legs of a pass; `None` if it stands still.
    fn route(&self, room: Room) -> Option<(u32, [Leg; 2])> {
        let width = self.label.width(room);
        let overhang = width.checked_sub(room.size.width).filter(|&overhang| overhang > 0 && self.speed > 0.0)?;
        let lap = width + if room.is_cells() { self.gap.div_ceil(CELL_WIDTH) } else { self.gap };
        Some((lap, [(0, overhang), (overhang, if self.mode == ScrollMode::Loop { lap } else { 0 })]))
    }

    fn leg_time(&self, (from, to): Leg, room: Room) -> Duration {
        self.pause + self.step(room) * from.abs_diff(to)
    }

    /// The offset after `age`, and how long it lasts.
    fn place(&self, legs: [Leg; 2], age: Duration, room: Room) -> (u32, Duration) {
        let [out, back] = legs.map(|leg| self.leg_time(leg, room));
        let age = Duration::from_nanos((age.as_nanos() % (out + back).as_nanos()) as u64);
        let ((from, to), age) = if age < out { (legs[0], age) } else { (legs[1], age - out) };
        let step = self.step(room);
        let steps = (age.saturating_sub(self.pause).as_nanos() / step.as_nanos()) as u32;
        let wait = self.pause + step * (steps + 1) - age;
        (
            if from < to { from + steps } else { from - steps },
            if step < SHORTEST_STEP { wait.max(SHORTEST_STEP) } else { wait },
        )
    }
}

impl Widget for Marquee {
    fn need(&self, axis: Axis, room: Room) -> Need {
        match axis {
            Axis::Horizontal => Need { weight: 1, ..yielding(self.label.width(room), room) },
            Axis::Vertical => self.label.height(room),
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>) {
        let room = canvas.room();
        let (lap, offset) = self.route(room).map_or((None, 0), |(lap, legs)| {
            let (offset, wait) = self.place(legs, canvas.age(self.label.key), room);
            canvas.redraw_in(wait);
            (Some(lap), offset)
        });
        if let Medium::Cells { separators } = room.medium {
            let (cells, blank) = (self.label.cells(separators), Default::default());
            let lap = lap.unwrap_or(u32::MAX);
            return put_cells(canvas, (offset..).map(|at| cells.get((at % lap) as usize).unwrap_or(&blank)));
        }
        let (line, top) = (self.label.line(self.label.font(room)), self.label.top(room));
        for start in [Some(0), lap].into_iter().flatten() {
            let left = start as i32 - offset as i32;
            // Right-to-left text starts at its right end, and moves the other way.
            let is_mirrored = line.is_right_to_left && lap.is_some();
            let left = if is_mirrored { room.size.width as i32 - line.width() as i32 - left } else { left };
            line.draw(canvas, 0..line.width(), Point::new(left, top));
        }
    }

    /// Until its end has been shown, and has rested.
    fn cycle(&self, room: Room) -> Duration {
        self.route(room).map_or(Duration::ZERO, |(_, [out, _])| self.leg_time(out, room) + self.pause)
    }
}
