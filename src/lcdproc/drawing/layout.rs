//! Places the widgets of a client's screen on its grid of cells.

use std::rc::Rc;

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use vfdash_core::{Align, Axis, Node, PanelInfo, Room, Widget};
use vfdash_widgets::theme::{BarStyle, ScrollMode};
use vfdash_widgets::{Bar, Label, Lettering, Marquee, Text, Theme, spell_cell_for_cell};

use super::big_numbers::{BigNumberLine, NarrowBigDigit, big_number_character, big_number_columns};
use super::content::has_own_content;
use super::grid::{PositionedNode, ScrollingGridWidget, column_width, row_height};
use super::icon::icon_node;
use super::text::{
    break_lines, horizontal_scroller, monospaced_label, text_columns, time_per_step,
    vertical_scroller,
};
use crate::lcdproc::model::icons::{BLOCK_FILLED, HEARTBEAT, LcdprocIcon};
use crate::lcdproc::model::limits::MAX_FRAME_DEPTH;
use crate::lcdproc::model::screen::LcdprocScreen;
use crate::lcdproc::model::units::{
    AnnouncedDisplay, CELL_HEIGHT, PositionInCells, SizeInCells, TICK,
};
use crate::lcdproc::model::widget::{LcdprocWidget, LcdprocWidgetKind};

/// Of the heartbeat and the cursor.
const BLINK_TICKS: u32 = 4;
const MAX_BAR_COLUMNS: i32 = 256;
/// The solid bar before a title is this long, and the one after it is at least this long.
const TITLE_BAR_COLUMNS: i32 = 2;
/// A bar and the space next to it.
const TITLE_MARGIN_COLUMNS: i32 = TITLE_BAR_COLUMNS + 1;
/// A narrower title has no bars.
const MIN_COLUMNS_FOR_TITLE_BARS: i32 = 8;
/// As on LCDd's character displays. A client may write text below them.
const MAX_BIG_NUMBER_ROWS: i32 = 4;

/// The screen, which its client laid out for `display`, on a panel of any kind.
pub fn describe_screen(
    screen: &LcdprocScreen,
    display: AnnouncedDisplay,
    panel: &PanelInfo,
    theme: &Rc<Theme>,
) -> Node {
    let room = panel.room();
    // The theme is that of the first panel.
    let theme = &Rc::new(theme.for_panel(panel));
    let layout = LcdprocScreenLayout {
        screen,
        display,
        has_segments: panel.has_segments(),
        room,
        theme,
    };
    let panel_columns = (room.size.width as i32 / column_width(room)).max(1);
    let width = LcdprocContainerWidth {
        columns: display.size.columns,
        visible_columns: panel_columns,
    };
    let mut children = layout.widgets_in(None, width, MAX_FRAME_DEPTH);
    if screen.has_heartbeat {
        let top_right = PositionInCells::new(display.size.columns, 1);
        children.push(layout.blinking_cell(top_right, icon_node(&HEARTBEAT, room, theme)));
    }
    if screen.has_cursor {
        children.push(layout.blinking_cell(screen.cursor, Text::plain("_", theme).into()));
    }

    // Rows that the panel does not have are scrolled into view.
    let hidden_rows = layout.used_rows(&children) - layout.panel_rows();
    let time_per_row = if panel.has_segments() {
        theme.timing.row.0
    } else {
        screen.duration / screen.size.rows as u32
    };
    let mut grid = ScrollingGridWidget::new(children);
    grid.set_scrolling(hidden_rows, time_per_row.max(TICK));
    grid.into()
}

/// Of the screen, or of a frame.
#[derive(Clone, Copy)]
struct LcdprocContainerWidth {
    /// As its client sees it.
    columns: i32,
    /// From its left edge to where this panel or a frame ends.
    visible_columns: i32,
}

struct LcdprocScreenLayout<'a> {
    screen: &'a LcdprocScreen,
    /// As the client was told.
    display: AnnouncedDisplay,
    has_segments: bool,
    room: Room,
    theme: &'a Rc<Theme>,
}

impl LcdprocScreenLayout<'_> {
    /// Every panel has at least one.
    fn panel_rows(&self) -> i32 {
        (self.room.size.height as i32 / row_height(self.room)).max(1)
    }

    /// All rows of a screen that is taller than the display. For any other screen, the last row of
    /// the display in which a widget starts.
    fn used_rows(&self, children: &[PositionedNode]) -> i32 {
        if self.screen.size.rows > self.display.size.rows {
            return self.screen.size.rows;
        }
        children
            .iter()
            .map(|child| child.area.top_left.y / row_height(self.room) + 1)
            .filter(|&row| row <= self.display.size.rows)
            .max()
            .unwrap_or(0)
    }

    /// Converts from cells to the panel's own unit.
    fn place(&self, position: PositionInCells, size: SizeInCells, node: Node) -> PositionedNode {
        let cell_width = column_width(self.room);
        let cell_height = row_height(self.room);
        let x = (position.column - 1).saturating_mul(cell_width);
        let y = (position.row - 1).saturating_mul(cell_height);
        let width = (size.columns * cell_width).max(0) as u32;
        let height = (size.rows * cell_height).max(0) as u32;
        let area = Rectangle::new(Point::new(x, y), Size::new(width, height));
        PositionedNode { area, node }
    }

    fn blinking_cell(&self, position: PositionInCells, node: Node) -> PositionedNode {
        let node = node.styled(|style| style.blink = Some(TICK * BLINK_TICKS));
        self.place(position, SizeInCells::ONE_CELL, node)
    }

    /// The widgets directly inside a frame, or inside the screen itself.
    fn widgets_in(
        &self,
        frame_id: Option<&str>,
        width: LcdprocContainerWidth,
        depth_left: usize,
    ) -> Vec<PositionedNode> {
        let widgets: Vec<_> = self.screen.widgets_in(frame_id).collect();
        // With gaps between its digits, or without its last one, a time reads as another.
        let fit_their_cells = self.big_numbers_fit_their_cells();
        let number_line = BigNumberLine::read(&widgets)
            .filter(|line| !fit_their_cells || line.last_column > width.visible_columns);
        let mut children = Vec::new();
        for (index, widget) in widgets.iter().enumerate() {
            if number_line
                .as_ref()
                .is_some_and(|line| line.includes(widget))
            {
                continue;
            }
            if let Some(mut child) = self.widget(widget, width, depth_left) {
                child.node = child.node.at_place(index);
                children.push(child);
            }
        }
        if let Some(line) = number_line {
            let mut child = self.big_number_line(&line, width.visible_columns);
            child.node = child.node.at_place(widgets.len());
            children.push(child);
        }
        children
    }

    /// `None` if the widget shows nothing.
    fn widget(
        &self,
        widget: &LcdprocWidget,
        width: LcdprocContainerWidth,
        depth_left: usize,
    ) -> Option<PositionedNode> {
        use LcdprocWidgetKind::{
            BigNumber, Frame, HorizontalBar, Icon, Scroller, Title, VerticalBar,
        };
        let position = widget.top_left;
        let value = widget.value;
        match widget.kind {
            // Only a scroller may start before the first column or row.
            Scroller => self.scroller(widget, width.visible_columns),
            _ if position.column < 1 || position.row < 1 => None,
            LcdprocWidgetKind::String => Some(self.string(widget, width.columns)),
            HorizontalBar if value > 0 => Some(self.horizontal_bar(position, value)),
            VerticalBar if value > 0 => Some(self.vertical_bar(position, value)),
            Icon => Some(self.icon(widget, width.visible_columns)),
            Title => Some(self.title(widget, width.columns.min(width.visible_columns))),
            BigNumber => Some(self.big_number(position, big_number_character(value)?)),
            Frame if depth_left > 0 => {
                Some(self.frame(widget, width.visible_columns, depth_left - 1))
            }
            HorizontalBar | VerticalBar | Frame => None,
        }
    }

    /// The widgets with content that start in the same row as this one.
    fn neighbours(&self, widget: &LcdprocWidget) -> impl Iterator<Item = &LcdprocWidget> {
        let siblings = self.screen.widgets_in(widget.parent.as_deref());
        siblings.filter(|other| {
            other.top_left.row == widget.top_left.row
                && other.id != widget.id
                && has_own_content(other, self.theme)
        })
    }

    fn string(&self, widget: &LcdprocWidget, columns: i32) -> PositionedNode {
        let mut position = widget.top_left;
        position.column = position.column.min(columns);
        if let Some(display) = self.theme.character_display {
            let words = spell_cell_for_cell(&widget.text, display);
            let size = SizeInCells::new(words.chars().count() as i32, 1);
            return self.place(position, size, Text::plain(&words, self.theme).into());
        }
        let length = text_columns(&widget.text, self.room, self.theme);
        // A client that aligns text to the right counts characters, and not their width.
        let columns_left = columns - position.column + 1;
        let fits_by_count = widget.text.chars().count() as i32 <= columns_left;
        if fits_by_count && length > columns_left && self.neighbours(widget).next().is_none() {
            position.column = (columns - length + 1).max(1);
        }
        let text = Text::new(monospaced_label(&widget.text, self.theme), self.theme);
        self.place(position, SizeInCells::new(length, 1), text.into())
    }

    fn icon(&self, widget: &LcdprocWidget, visible_columns: i32) -> PositionedNode {
        let icon = LcdprocIcon::named(&widget.text).unwrap_or(&BLOCK_FILLED);
        let next_column = widget.top_left.column + 1;
        let starts_in_next_cell = |other: &LcdprocWidget| other.top_left.column == next_column;
        let has_two_cells = self.has_segments
            && icon.segments.len() == 2
            && next_column <= visible_columns
            && !self.neighbours(widget).any(starts_in_next_cell);
        let columns = if has_two_cells { 2 } else { 1 };
        let node = icon_node(icon, self.room, self.theme);
        self.place(widget.top_left, SizeInCells::new(columns, 1), node)
    }

    fn horizontal_bar(&self, left_end: PositionInCells, pixels: i32) -> PositionedNode {
        let columns = divide_rounding_up(pixels, self.display.cell_width).min(MAX_BAR_COLUMNS);
        let bar = self.plain_bar(Axis::Horizontal, pixels, columns * self.display.cell_width);
        // The last pixel row of a cell is the space between characters.
        let node = bar.styled(|style| style.padding.bottom = 1);
        self.place(left_end, SizeInCells::new(columns, 1), node)
    }

    fn vertical_bar(&self, bottom_end: PositionInCells, pixels: i32) -> PositionedNode {
        let rows = divide_rounding_up(pixels, CELL_HEIGHT).min(bottom_end.row);
        let bar = self.plain_bar(Axis::Vertical, pixels, rows * CELL_HEIGHT);
        // The last pixel column of a cell is the space between characters.
        let node = bar.styled(|style| style.padding.right = 1);
        let top_end = PositionInCells::new(bottom_end.column, bottom_end.row - rows + 1);
        self.place(top_end, SizeInCells::new(1, rows), node)
    }

    fn plain_bar(&self, axis: Axis, lit_pixels: i32, total_pixels: i32) -> Node {
        let fraction = f64::from(lit_pixels) / f64::from(total_pixels);
        let mut bar = Bar::new(Some(fraction), self.theme);
        bar.style = BarStyle::Plain;
        bar.axis = axis;
        bar.into()
    }

    fn title(&self, widget: &LcdprocWidget, columns: i32) -> PositionedNode {
        let size = SizeInCells::new(columns, 1);
        let mut marquee = Marquee::new(monospaced_label(&widget.text, self.theme), self.theme);
        marquee.mode = ScrollMode::Bounce;
        if self.has_segments || columns < MIN_COLUMNS_FOR_TITLE_BARS {
            return self.place(widget.top_left, size, marquee.into());
        }

        let length = text_columns(&widget.text, self.room, self.theme);
        let text_columns = length.min(columns - 2 * TITLE_MARGIN_COLUMNS);
        let text_start = PositionInCells::new(1 + TITLE_MARGIN_COLUMNS, 1);
        let right_bar_start = PositionInCells::new(text_start.column + text_columns + 1, 1);
        let right_bar_columns = columns - right_bar_start.column + 1;
        let grid = ScrollingGridWidget::new(vec![
            self.horizontal_bar(
                PositionInCells::TOP_LEFT,
                TITLE_BAR_COLUMNS * self.display.cell_width,
            ),
            self.place(
                text_start,
                SizeInCells::new(text_columns, 1),
                marquee.into(),
            ),
            self.horizontal_bar(right_bar_start, right_bar_columns * self.display.cell_width),
        ]);
        self.place(widget.top_left, size, grid.into())
    }

    fn scroller(&self, widget: &LcdprocWidget, visible_columns: i32) -> Option<PositionedNode> {
        let length = text_columns(&widget.text, self.room, self.theme);
        let mut size = widget.size();
        // On a narrower panel the text scrolls in what is left of its box.
        size.columns = size
            .columns
            .min(visible_columns - widget.top_left.column + 1);
        if length == 0 || size.columns <= 0 {
            return None;
        }
        let node = if widget.scrolls_vertically() {
            let lines = break_lines(&widget.text, size.columns, self.room, self.theme);
            size.rows = size.rows.min(lines.len() as i32);
            vertical_scroller(widget, lines, size.rows, self.theme)
        } else {
            size.rows = 1;
            horizontal_scroller(widget, size.columns, self.theme)
        };
        // A short text does not erase the cells after it.
        size.columns = size.columns.min(length);
        Some(self.place(widget.top_left, size, node))
    }

    fn big_number_rows(&self) -> i32 {
        let rows = self.display.size.rows.min(self.panel_rows());
        rows.min(MAX_BIG_NUMBER_ROWS)
    }

    fn big_numbers_fit_their_cells(&self) -> bool {
        let rows = self.big_number_rows() as u32;
        if !self.room.is_cells() {
            // Digits of more than two rows would differ in size from the colon between them.
            return rows <= 2;
        }
        let heights = self
            .theme
            .character_display
            .and_then(|display| display.big_digit_rows);
        heights.is_some_and(|(least, greatest)| (least..=greatest).contains(&rows))
    }

    fn big_number_label(&self, text: &str) -> Label {
        Label::new(text, self.theme).lettered(Lettering::digits(self.theme))
    }

    fn big_number(&self, position: PositionInCells, character: char) -> PositionedNode {
        let size = SizeInCells::new(big_number_columns(character), self.big_number_rows());
        let can_draw_any_shape = self
            .theme
            .character_display
            .is_some_and(|display| display.has_custom_characters);
        if can_draw_any_shape && character != ':' {
            return self.place(position, size, NarrowBigDigit(character).into());
        }
        let label = self.big_number_label(&character.to_string());
        let node = Node::from(Text::new(label, self.theme));
        let centred = node.styled(|style| style.align = Some(Align::Center));
        self.place(position, size, centred)
    }

    /// It starts further left if it has to, and scrolls if that is not enough.
    fn big_number_line(&self, line: &BigNumberLine, visible_columns: i32) -> PositionedNode {
        let marquee = Marquee::new(self.big_number_label(&line.text), self.theme);
        let height = self.big_number_rows() * row_height(self.room);
        let mut room = self.room.with(Axis::Vertical, height as u32);
        if room.is_cells() {
            room.size.width = visible_columns.max(0) as u32;
        }
        let width = marquee.need(Axis::Horizontal, room).natural as i32;
        let columns = divide_rounding_up(width, column_width(self.room)).min(visible_columns);
        let column = line.first_column.min(visible_columns - columns + 1);
        // It covers the rest of its place too, where nothing else would have been seen.
        let last_column = line
            .last_column
            .max(column + columns - 1)
            .min(visible_columns);
        let size = SizeInCells::new(last_column - column + 1, self.big_number_rows());
        self.place(PositionInCells::new(column, 1), size, marquee.into())
    }

    fn frame(
        &self,
        widget: &LcdprocWidget,
        visible_columns: i32,
        depth_left: usize,
    ) -> PositionedNode {
        let size = widget.size();
        let width = LcdprocContainerWidth {
            columns: size.columns,
            visible_columns: size
                .columns
                .min(visible_columns - widget.top_left.column + 1),
        };
        let children = self.widgets_in(Some(&widget.id), width, depth_left);
        let mut grid = ScrollingGridWidget::new(children);
        if widget.scrolls_vertically() && widget.speed != 0 {
            grid.set_scrolling(widget.value - size.rows, time_per_step(widget.speed));
        }
        self.place(widget.top_left, size, grid.into())
    }
}

/// For positive numbers.
fn divide_rounding_up(dividend: i32, divisor: i32) -> i32 {
    (dividend + divisor - 1) / divisor
}
