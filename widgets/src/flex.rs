//! Rows and columns.

use std::time::Duration;

use embedded_graphics::prelude::*;
use vfdash_core::{Align, Axis, Canvas, Need, Node, Room, Widget};

use crate::bar::Bar;
use crate::flex_layout::{
    PlacedFlexChild, arrange, measure, reserve_for_stretching, spread, total_need,
};
use crate::font::sized::BASE_HEIGHT;
use crate::label::{Label, Lettering};
use crate::needs::greatest_need;
use crate::rotation::{PageRotation, RotatingPage, RotatingWidgetKind};
use crate::space::{Divider, Spacer};
use crate::text::Text;
use crate::theme::Theme;

/// A row or a column.
///
/// Each child gets its natural size, and those with a weight share what is left. When space is
/// short, those that can shrink do, and then the last are cut off. A segment panel has only one
/// line, so there the children of a column take turns, as do those of a row that is too wide.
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
    /// Whether the free pixels go around the children, in equal parts, and not after the last.
    pub is_spread: bool,
    page_time: Duration,
    /// What it is about. When that is new, all of its motion starts over.
    subject: Option<Label>,
}

/// Children that show together.
type FlexPage<'a> = Vec<PlacedFlexChild<'a>>;

impl Flex {
    /// Children side by side, with the theme's gap.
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
            is_spread: false,
            page_time: theme.timing.row.0,
            subject: None,
        }
    }

    fn pages(&self, room: Room) -> Vec<FlexPage<'_>> {
        match self.axis {
            _ if !room.is_cells() => vec![self.pixel_page(room)],
            Axis::Horizontal => self.cell_pages_of_row(room),
            Axis::Vertical => self.cell_pages_of_column(room),
        }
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

    /// Each page has as many children as fit.
    fn cell_pages_of_row(&self, room: Room) -> Vec<FlexPage<'_>> {
        let children = measure(&self.children, Axis::Horizontal, room);
        let page_of = |children| arrange(children, Axis::Horizontal, self.cell_gap, room);
        let mut pages = Vec::new();
        let mut page_start = 0;
        let mut used_width = 0_u32;
        for (index, child) in children.iter().enumerate() {
            let fits = used_width.saturating_add(child.need.least) <= room.size.width;
            if used_width > 0 && !fits && !is_blank_in_cells(child.node) {
                pages.push(page_of(&children[page_start..index]));
                page_start = index;
                used_width = 0;
            }
            used_width = used_width.saturating_add(child.need.least + self.cell_gap);
        }
        pages.push(page_of(&children[page_start..]));
        pages
    }

    /// Each child that shows anything is a page.
    fn cell_pages_of_column(&self, room: Room) -> Vec<FlexPage<'_>> {
        let mut pages = Vec::new();
        for child in measure(&self.children, Axis::Horizontal, room) {
            if child.need.natural > 0 && !is_blank_in_cells(child.node) {
                pages.push(vec![PlacedFlexChild {
                    node: child.node,
                    offset: 0,
                    room,
                }]);
            }
        }
        pages
    }

    fn rotation(&self, pages: &[FlexPage<'_>]) -> PageRotation {
        let mut timed_pages = Vec::with_capacity(pages.len());
        for (index, page) in pages.iter().enumerate() {
            // The pages of a row have no fixed children, so they go by their number.
            let place = match (self.axis, page.first()) {
                (Axis::Vertical, Some(child)) => child.node.place().unwrap_or(index),
                _ => index,
            };
            let cycles = page.iter().map(|child| child.node.cycle(child.room));
            let length = cycles.max().unwrap_or_default();
            timed_pages.push(RotatingPage { place, length });
        }
        let kind = RotatingWidgetKind::Flex(self.axis);
        PageRotation::new(kind, timed_pages, self.page_time)
    }

    fn draw_children(&self, canvas: &mut Canvas<'_>) {
        let room = canvas.room();
        if room.is_cells() {
            let pages = self.pages(room);
            self.rotation(&pages).draw(canvas, |canvas, index| {
                self.draw_page(canvas, &pages[index]);
            });
        } else {
            self.draw_page(canvas, &self.pixel_page(room));
        }
    }

    fn draw_page(&self, canvas: &mut Canvas<'_>, page: &FlexPage<'_>) {
        for child in page {
            let mut top_left = match self.axis {
                Axis::Horizontal => Point::new(child.offset as i32, 0),
                Axis::Vertical => Point::new(0, child.offset as i32),
            };
            let mut size = child.room.size;
            if is_bar_of_any_height(child.node, self.axis) {
                size.height = size.height.min(BASE_HEIGHT.max(size.width / 12));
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
    fn column_width_in_pixels(&self, room: Room) -> Need {
        let mut widest = Need::default();
        for row in self.pixel_page(room) {
            widest = widest.max(row.node.need(Axis::Horizontal, row.room));
        }
        widest
    }
}

impl Widget for Flex {
    fn need(&self, axis: Axis, room: Room) -> Need {
        let in_one_line = |gap| total_need(&measure(&self.children, axis, room), gap);
        match (self.axis, axis) {
            (Axis::Horizontal, Axis::Horizontal) if room.is_cells() => in_one_line(self.cell_gap),
            _ if room.is_cells() => greatest_need(&self.children, axis, room),
            (Axis::Horizontal, Axis::Vertical) => greatest_need(&self.children, axis, room),
            (Axis::Vertical, Axis::Horizontal) => self.column_width_in_pixels(room),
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
        self.rotation(&self.pages(room)).cycle()
    }
}

/// On a high panel, such a bar would be a block that no longer looks like one.
fn is_bar_of_any_height(node: &Node, parent_axis: Axis) -> bool {
    let Some(bar) = node.widget::<Bar>() else {
        return false;
    };
    let style = node.style();
    let has_share_of_height = parent_axis == Axis::Vertical && style.weight.is_some();
    bar.axis == Axis::Horizontal && style.height.is_none() && !has_share_of_height
}

fn is_blank_in_cells(node: &Node) -> bool {
    node.widget::<Spacer>().is_some() || node.widget::<Divider>().is_some()
}
