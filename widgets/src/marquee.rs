use std::time::Duration;

use embedded_graphics::prelude::*;
use vfdash_core::{Axis, Canvas, Medium, Need, Room, Widget};

use crate::scroll::{Route, Scroll};
use crate::text::{put_cells, yielding};
use crate::theme::ScrollMode;
use crate::{CELL_WIDTH, Label, Theme};

/// No panel is written faster than this; a quick marquee takes longer strides instead.
const SHORTEST_STEP: Duration = Duration::from_millis(25);

/// Text that scrolls when it is wider than its box. It keeps its place while a small part of it
/// changes, and starts over when it is new.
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
        let per_second = if room.is_cells() {
            self.speed / f64::from(CELL_WIDTH)
        } else {
            self.speed
        };
        Duration::from_secs_f64(1.0 / per_second.max(0.01)).max(Duration::from_micros(100))
    }

    /// `None` if it stands still.
    fn route(&self, room: Room) -> Option<Route> {
        let width = self.label.width(room);
        let overhang = width
            .checked_sub(room.size.width)
            .filter(|&overhang| overhang > 0 && self.speed > 0.0)?;
        let gap = if room.is_cells() {
            self.gap.div_ceil(CELL_WIDTH)
        } else {
            self.gap
        };
        Some(Route {
            overhang,
            lap: width + gap,
            mode: self.mode,
            step: self.step(room),
            pause: self.pause,
        })
    }

    /// Moves on to the present, and returns how far the text is from its start.
    fn offset(&self, canvas: &mut Canvas<'_>, route: Option<&Route>) -> u32 {
        self.label
            .with_state(canvas, |canvas, scroll: &mut Scroll| {
                let Some(route) = route else {
                    scroll.pause();
                    return 0;
                };
                let wait = scroll.advance(route, canvas.uptime());
                canvas.redraw_in(if route.step < SHORTEST_STEP {
                    wait.max(SHORTEST_STEP)
                } else {
                    wait
                });
                canvas.hold_for(scroll.time_to_read(route));
                scroll.offset(route)
            })
    }
}

impl Widget for Marquee {
    fn need(&self, axis: Axis, room: Room) -> Need {
        match axis {
            Axis::Horizontal => Need {
                weight: 1,
                ..yielding(self.label.width(room), room)
            },
            Axis::Vertical => self.label.height(room),
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>) {
        let room = canvas.room();
        let route = self.route(room);
        let offset = self.offset(canvas, route.as_ref());
        let lap = route.map(|route| route.lap);
        if let Medium::Cells { separators } = room.medium {
            let (cells, blank) = (self.label.cells(separators), Default::default());
            let lap = lap.unwrap_or(u32::MAX);
            return put_cells(
                canvas,
                (offset..).map(|at| cells.get((at % lap) as usize).unwrap_or(&blank)),
            );
        }
        let (line, top) = (self.label.line(self.label.font(room)), self.label.top(room));
        for start in [Some(0), lap].into_iter().flatten() {
            let left = start as i32 - offset as i32;
            // Right-to-left text starts at its right end, and moves the other way.
            let is_mirrored = line.is_right_to_left && lap.is_some();
            let left = if is_mirrored {
                room.size.width as i32 - line.width() as i32 - left
            } else {
                left
            };
            line.draw(canvas, 0..line.width(), Point::new(left, top));
        }
    }

    /// Until its end has been shown, and has rested.
    fn cycle(&self, room: Room) -> Duration {
        self.route(room).map_or(Duration::ZERO, |route| {
            Scroll::default().time_to_read(&route)
        })
    }
}
