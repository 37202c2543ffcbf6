//! A client's text, standing still or scrolling.

use std::rc::Rc;
use std::time::Duration;

use embedded_graphics::prelude::*;
use vfdash_core::{Axis, Canvas, Node, Room, Widget};
use vfdash_widgets::theme::ScrollMode;
use vfdash_widgets::{Font, Label, Lettering, Marquee, Pager, Text, Theme};

use super::grid::{column_width, row_height};
use crate::lcdproc::model::units::{CELL_WIDTH, TICK};
use crate::lcdproc::model::widget::{LcdprocScrollDirection, LcdprocWidget};

const MAX_TICKS_PER_STEP: u32 = 10_000;
const MAX_STEPS_PER_TICK: u32 = 5;
/// A vertical scroller shows no more lines than this at once.
const MAX_VISIBLE_LINES: u32 = 8;

/// A label in which each character takes one cell, unless it is wide or has to be spelt out.
pub fn monospaced_label(text: &str, theme: &Theme) -> Label {
    Label::new(text, theme).lettered(Lettering::Fixed(Font::Mono))
}

/// The cells that a text takes on this panel: at least one for each character, as its client
/// expects.
pub fn text_columns(text: &str, room: Room, theme: &Theme) -> i32 {
    let character_count = text.chars().count() as i32;
    if text.is_ascii() {
        return character_count;
    }
    let cell_width = column_width(room) as u32;
    let columns = text_width(text, room, theme).div_ceil(cell_width);
    character_count.max(columns as i32)
}

/// In the panel's own unit.
fn text_width(text: &str, room: Room, theme: &Theme) -> u32 {
    let text = Text::new(monospaced_label(text, theme), theme);
    text.need(Axis::Horizontal, room).natural
}

/// Cuts a text into lines of as many characters as fit.
pub fn break_lines(text: &str, columns: i32, room: Room, theme: &Theme) -> Vec<String> {
    let cell_width = column_width(room) as u32;
    let spacing = if room.is_cells() { 0 } else { 1 };
    let mut lines: Vec<String> = Vec::new();
    let mut free_width = 0;
    for character in text.chars() {
        let width = if character.is_ascii() {
            cell_width
        } else {
            text_width(&character.to_string(), room, theme) + spacing
        };
        match lines.last_mut() {
            Some(line) if width <= free_width => line.push(character),
            _ => {
                lines.push(character.into());
                free_width = columns as u32 * cell_width;
            }
        }
        free_width = free_width.saturating_sub(width);
    }
    lines
}

/// A positive speed is ticks for each step, and a negative one steps for each tick.
pub fn time_per_step(speed: i32) -> Duration {
    if speed > 0 {
        TICK * speed.unsigned_abs().min(MAX_TICKS_PER_STEP)
    } else {
        TICK / speed.unsigned_abs().clamp(1, MAX_STEPS_PER_TICK)
    }
}

pub fn horizontal_scroller(widget: &LcdprocWidget, columns: i32, theme: &Rc<Theme>) -> Node {
    let cells_per_second = if widget.speed == 0 {
        0.0
    } else {
        1.0 / time_per_step(widget.speed).as_secs_f64()
    };
    let mut marquee = Marquee::new(monospaced_label(&widget.text, theme), theme);
    marquee.mode = match widget.direction {
        Some(LcdprocScrollDirection::Marquee) => ScrollMode::Loop,
        _ => ScrollMode::Bounce,
    };
    marquee.speed = cells_per_second * f64::from(CELL_WIDTH);
    marquee.gap = (columns * CELL_WIDTH / 2) as u32;
    marquee.into()
}

pub fn vertical_scroller(
    widget: &LcdprocWidget,
    lines: Vec<String>,
    rows: i32,
    theme: &Rc<Theme>,
) -> Node {
    let hidden_lines = if widget.speed == 0 {
        0
    } else {
        lines.len().saturating_sub(rows.max(1) as usize)
    };
    Node::from(VerticalScrollerWidget {
        lines,
        label: monospaced_label(&widget.text, theme),
        hidden_lines,
        time_per_line: time_per_step(widget.speed),
        theme: theme.clone(),
    })
}

/// Scrolls to its last line and back. It may have a thousand lines, so it lays out only those that
/// are visible.
struct VerticalScrollerWidget {
    lines: Vec<String>,
    /// The same text, which decides when the motion starts over.
    label: Label,
    /// How many lines do not fit.
    hidden_lines: usize,
    time_per_line: Duration,
    theme: Rc<Theme>,
}

impl Widget for VerticalScrollerWidget {
    fn draw(&self, canvas: &mut Canvas<'_>) {
        // The first half of the steps goes down, and the second half goes up again.
        let step_count = 2 * self.hidden_lines;
        let step = self.label.with_state(canvas, |canvas, pager: &mut Pager| {
            pager.advance(canvas, step_count, |_| self.time_per_line)
        });
        let first_line = step.min(step_count - step);

        let line_height = row_height(canvas.room()) as u32;
        let line_size = Size::new(canvas.width(), line_height);
        let visible_rows = (canvas.height() / line_height).min(MAX_VISIBLE_LINES);
        let lines = self.lines.iter().skip(first_line);
        for (row, line) in (0..visible_rows).zip(lines) {
            let label = monospaced_label(line, &self.theme);
            let text = Text::new(label, &self.theme);
            let top_left = Point::new(0, (row * line_height) as i32);
            text.draw(&mut canvas.region(top_left, line_size));
        }
    }
}
