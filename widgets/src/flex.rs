//! Rows and columns.

use std::time::Duration;

use embedded_graphics::prelude::*;
use vfdash_core::{Align, Axis, Canvas, Need, Node, Room, Widget};

use crate::bar::Bar;
use crate::flex_layout::{arrange, measure, reserve_for_stretching, spread, total_need};
use crate::flex_pages::{
    FlexPage, FlexPages, column_height, fits_only_without_gaps, pages_of_column, pages_of_row,
};
use crate::font::sized::BASE_HEIGHT;
use crate::label::{Label, Lettering};
use crate::needs::greatest_need;
use crate::rotation::{PageRotation, RotatingPage, RotatingWidgetKind};
use crate::text::Text;
use crate::theme::Theme;

/// A row or a column.
///
/// Each child gets its natural size, and those with a weight share what is left. When space is
/// short, those that can shrink do, and then the last are cut off. In cells, the
/// children of a column for which there is no row take turns, as do those of a row that is too
/// wide.
///
/// ```
/// use vfdash_core::Node;
/// use vfdash_widgets::{Bar, Flex, Theme, snapshot};
///
/// let theme = Theme::default();
/// let bar = Node::from(Bar::new(Some(1.0), &theme));
/// let fixed = bar.clone().styled(|style| style.width = Some(2));
/// let one_share = bar.clone().styled(|style| style.weight = Some(1));
/// let two_shares = bar.styled(|style| style.weight = Some(2));
/// let row = Flex::row(vec![fixed, one_share, two_shares], &theme);
///
/// assert_eq!(snapshot::pixels(row, 18, 1), ["##..####..########"]);
/// ```
#[derive(Clone)]
pub struct Flex {
    axis: Axis,
    children: Vec<Node>,
    /// The pixels between children.
    pub gap: u32,
    /// The cells between the children of a row.
    pub cell_gap: u32,
    /// Whether a row gives up those cells if it then fits.
    has_optional_gap: bool,
    /// Whether the free pixels, or the free rows of a column, go around the children, in equal
    /// parts, and not after the last.
    pub is_spread: bool,
    page_time: Duration,
    /// What it is about. When that is new, all of its motion starts over.
    subject: Option<Label>,
}

impl Flex {
    /// Children side by side, with the theme's gap. On a character display the gap is one cell.
    ///
    /// ```
    /// use vfdash_widgets::{Bar, Flex, Text, Theme, snapshot};
    ///
    /// let theme = Theme::default();
    /// let name = Text::plain("CPU ", &theme);
    /// let load = Bar::new(Some(0.5), &theme);
    /// let row = Flex::row(vec![name.into(), load.into()], &theme);
    ///
    /// assert_eq!(snapshot::cells(row, 8), "CPU ##__");
    /// ```
    pub fn row(children: Vec<Node>, theme: &Theme) -> Node {
        Node::parent(children, |children| Self {
            gap: theme.layout.row_gap.get(),
            cell_gap: theme.character_display.map_or(0, |_| 1),
            ..Self::new(Axis::Horizontal, children, theme)
        })
    }

    /// Children one above the other.
    ///
    /// ```
    /// use vfdash_widgets::{Bar, Flex, Theme, snapshot};
    ///
    /// let theme = Theme::default();
    /// let upper = Bar::new(Some(0.25), &theme);
    /// let lower = Bar::new(Some(0.75), &theme);
    /// let column = Flex::column(vec![upper.into(), lower.into()], &theme);
    ///
    /// assert_eq!(snapshot::pixels(column.clone(), 8, 2), [
    ///     "##.#.#.#",
    ///     "######.#",
    /// ]);
    /// // On a segment panel, each row shows for three seconds.
    /// assert_eq!(snapshot::cells_each_second(column, 4, 4), ["#___", "#___", "#___", "###_"]);
    /// ```
    pub fn column(children: Vec<Node>, theme: &Theme) -> Node {
        Node::parent(children, |children| {
            Self::new(Axis::Vertical, children, theme)
        })
    }

    /// A column that starts over, at its first row, when `subject` is new.
    pub(crate) fn column_about(subject: Label, children: Vec<Node>, theme: &Theme) -> Node {
        Node::parent(children, |children| Self {
            subject: Some(subject),
            ..Self::new(Axis::Vertical, children, theme)
        })
    }

    fn new(axis: Axis, children: Vec<Node>, theme: &Theme) -> Self {
        let with_place = |(index, child): (usize, Node)| {
            let place = child.place().unwrap_or(index);
            child.at_place(place)
        };
        Self {
            axis,
            children: children.into_iter().enumerate().map(with_place).collect(),
            gap: 0,
            cell_gap: 0,
            has_optional_gap: theme.character_display.is_some(),
            is_spread: false,
            page_time: theme.timing.row.0,
            subject: None,
        }
    }

    fn pages(&self, room: Room) -> FlexPages<'_> {
        if !room.is_cells() {
            return FlexPages {
                fixed: self.pixel_page(room),
                rotating: Vec::new(),
            };
        }
        if self.axis == Axis::Vertical {
            let mut pages = pages_of_column(&self.children, room);
            if self.is_spread && pages.rotating.is_empty() {
                spread(&mut pages.fixed, self.axis, room);
            }
            return pages;
        }
        let drops_gaps =
            self.has_optional_gap && fits_only_without_gaps(&self.children, self.cell_gap, room);
        let gap = if drops_gaps { 0 } else { self.cell_gap };
        pages_of_row(&self.children, gap, room)
    }

    /// In pixels, all children show together.
    fn pixel_page(&self, room: Room) -> FlexPage<'_> {
        let mut children = measure(&self.children, self.axis, room);
        if self.axis == Axis::Horizontal && room.size.height > BASE_HEIGHT {
            reserve_for_stretching(&mut children, self.gap, room.size.width);
        }
        let mut placed = arrange(&children, self.axis, self.gap, room);
        if self.is_spread {
            spread(&mut placed, self.axis, room);
        }
        placed
    }

    fn rotation(&self, pages: &[FlexPage<'_>]) -> PageRotation {
        let mut timed_pages = Vec::with_capacity(pages.len());
        for (index, page) in pages.iter().enumerate() {
            // The pages of a row have no fixed children, so they go by their number.
            let place = match (self.axis, page.first()) {
                (Axis::Vertical, Some(child)) => child.node.place().unwrap_or(index),
                _ => index,
            };
            let length = cycle_of(page);
            timed_pages.push(RotatingPage { place, length });
        }
        let kind = RotatingWidgetKind::Flex(self.axis);
        PageRotation::new(kind, timed_pages, self.page_time)
    }

    fn draw_children(&self, canvas: &mut Canvas<'_>) {
        let pages = self.pages(canvas.room());
        self.draw_page(canvas, &pages.fixed);
        self.rotation(&pages.rotating)
            .draw(canvas, |canvas, index| {
                self.draw_page(canvas, &pages.rotating[index]);
            });
    }

    fn draw_page(&self, canvas: &mut Canvas<'_>, page: &FlexPage<'_>) {
        for child in page {
            let mut top_left = match self.axis {
                Axis::Horizontal => Point::new(child.offset as i32, 0),
                Axis::Vertical => Point::new(0, child.offset as i32),
            };
            let mut size = child.room.size;
            if is_bar_of_any_height(child.node, self.axis, child.room) {
                size.height = size.height.min(slim_bar_height(child.room));
            }
            if size != child.room.size {
                let valign = child.node.style().valign;
                let align = valign.unwrap_or_else(|| self.alignment_of_text());
                top_left.y += align.offset(size.height, child.room.size.height);
            }
            let mut region = canvas.region(top_left, size);
            child.node.draw(&mut region);
        }
    }

    /// Fitted text lies in the middle of a high row, and other text at its top.
    fn alignment_of_text(&self) -> Align {
        let mut texts = self.children.iter().filter_map(Node::widget::<Text>);
        let has_fitted_text = texts.any(|text| matches!(text.label.lettering, Lettering::Fit(_)));
        if self.axis == Axis::Horizontal && has_fitted_text {
            Align::Center
        } else {
            Align::Start
        }
    }

    /// The width of fitted text depends on the height that it gets, so the rows are placed first.
    fn column_width(&self, room: Room) -> Need {
        if room.is_cells() && room.size.height < 2 {
            return greatest_need(&self.children, Axis::Horizontal, room);
        }
        let pages = self.pages(room);
        let mut widest = Need::default();
        for row in pages.fixed.iter().chain(pages.rotating.iter().flatten()) {
            widest = widest.max(row.node.need(Axis::Horizontal, row.room));
        }
        widest
    }
}

impl Widget for Flex {
    fn need(&self, axis: Axis, room: Room) -> Need {
        let in_one_line = |gap| total_need(&measure(&self.children, axis, room), gap);
        match (self.axis, axis) {
            (Axis::Horizontal, Axis::Vertical) => greatest_need(&self.children, axis, room),
            (Axis::Vertical, Axis::Horizontal) => self.column_width(room),
            (Axis::Horizontal, _) if room.is_cells() => in_one_line(self.cell_gap),
            (Axis::Vertical, _) if room.is_cells() => column_height(&self.children, room),
            _ if self.is_spread => Need {
                weight: 1,
                ..in_one_line(self.gap)
            },
            _ => in_one_line(self.gap),
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>) {
        let Some(subject) = &self.subject else {
            self.draw_children(canvas);
            return;
        };
        subject.with_state(canvas, |canvas, shown_since: &mut Option<Duration>| {
            let shown_since = *shown_since.get_or_insert(canvas.uptime());
            let key = shown_since.as_nanos() as u64;
            canvas.draw_page(key, |canvas| self.draw_children(canvas));
        });
    }

    fn cycle(&self, room: Room) -> Duration {
        let pages = self.pages(room);
        cycle_of(&pages.fixed).max(self.rotation(&pages.rotating).cycle())
    }
}

/// On a high panel, such a bar would be a block that no longer looks like one.
fn is_bar_of_any_height(node: &Node, parent_axis: Axis, room: Room) -> bool {
    let Some(bar) = node.widget::<Bar>() else {
        return false;
    };
    let style = node.style();
    let has_share_of_height = parent_axis == Axis::Vertical && style.weight.is_some();
    let height = if room.is_cells() {
        style.rows
    } else {
        style.height
    };
    bar.axis == Axis::Horizontal && height.is_none() && !has_share_of_height
}

fn slim_bar_height(room: Room) -> u32 {
    if room.is_cells() {
        1
    } else {
        BASE_HEIGHT.max(room.size.width / 12)
    }
}

fn cycle_of(page: &FlexPage<'_>) -> Duration {
    let cycles = page.iter().map(|child| child.node.cycle(child.room));
    cycles.max().unwrap_or_default()
}
