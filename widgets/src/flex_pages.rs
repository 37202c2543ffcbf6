//! Rows and columns in cells, where the children that do not fit take turns.

use vfdash_core::{Axis, Need, Node, Room};

use crate::bar::Bar;
use crate::bar_set::BarSet;
use crate::flex_layout::{MeasuredFlexChild, PlacedFlexChild, arrange, measure, total_need};
use crate::graph::Graph;
use crate::space::{Divider, Spacer};

/// Children that show together.
pub(crate) type FlexPage<'a> = Vec<PlacedFlexChild<'a>>;

/// Where the children of a row or a column go.
#[derive(Default)]
pub(crate) struct FlexPages<'a> {
    /// These show all the time.
    pub fixed: FlexPage<'a>,
    /// These show one after the other.
    pub rotating: Vec<FlexPage<'a>>,
}

/// Each page has as many children as fit.
pub(crate) fn pages_of_row(nodes: &[Node], gap: u32, room: Room) -> FlexPages<'_> {
    let children = measure(nodes, Axis::Horizontal, room);
    let mut pages = FlexPages::default();
    let mut page_start = 0;
    let mut used_width = 0_u32;
    for (index, child) in children.iter().enumerate() {
        let fits = used_width.saturating_add(child.need.least) <= room.size.width;
        if used_width > 0 && !fits && !is_blank(child.node) {
            pages.rotating.push(arrange_cells(
                &children[page_start..index],
                Axis::Horizontal,
                gap,
                room,
            ));
            page_start = index;
            used_width = 0;
        }
        used_width = used_width.saturating_add(child.need.least + gap);
    }
    pages.rotating.push(arrange_cells(
        &children[page_start..],
        Axis::Horizontal,
        gap,
        room,
    ));
    pages
}

/// Whether the children of a row fit on one page without gaps, but not with them. Two texts always
/// need their gap, or `10` and `21` would read as `1021`.
pub(crate) fn fits_only_without_gaps(nodes: &[Node], gap: u32, room: Room) -> bool {
    let children = measure(nodes, Axis::Horizontal, room);
    let fits_with = |gap| total_need(&children, gap).least <= room.size.width;
    let needs_gap =
        |pair: &[MeasuredFlexChild<'_>]| !pair.iter().any(|child| is_chart_or_blank(child.node));
    fits_with(0) && !fits_with(gap) && !children.windows(2).any(needs_gap)
}

/// The first children keep their rows. Those for which there are none take turns in the last.
pub(crate) fn pages_of_column(nodes: &[Node], room: Room) -> FlexPages<'_> {
    let height = room.size.height;
    let children = measure(nodes, Axis::Vertical, room);
    if height > 1 && total_need(&children, 0).least <= height {
        return FlexPages {
            fixed: arrange_cells(&children, Axis::Vertical, 0, room),
            rotating: Vec::new(),
        };
    }

    let mut pages = FlexPages::default();
    let mut offset = 0_u32;
    for node in nodes.iter().filter(|node| shows_anything(node, room)) {
        let rows = node.need(Axis::Vertical, room).least.max(1);
        // At least the last row is kept for those that take turns.
        if pages.rotating.is_empty() && offset.saturating_add(rows) < height {
            let room = room.with(Axis::Vertical, rows);
            pages.fixed.push(PlacedFlexChild { node, offset, room });
            offset += rows;
        } else {
            let room = room.with(Axis::Vertical, height - offset);
            pages
                .rotating
                .push(vec![PlacedFlexChild { node, offset, room }]);
        }
    }
    pages
}

/// It can do with one row, in which all of its children take turns.
pub(crate) fn column_height(nodes: &[Node], room: Room) -> Need {
    let total = total_need(&measure(nodes, Axis::Vertical, room), 0);
    Need {
        least: total.least.min(1),
        ..total
    }
}

fn shows_anything(node: &Node, room: Room) -> bool {
    let one_row = room.with(Axis::Vertical, 1);
    !is_blank(node) && node.need(Axis::Horizontal, one_row).natural > 0
}

/// Big digits that get less than they need become small ones, and leave the rest to the others.
fn arrange_cells<'a>(
    children: &[MeasuredFlexChild<'a>],
    axis: Axis,
    gap: u32,
    room: Room,
) -> FlexPage<'a> {
    let placed = arrange(children, axis, gap, room);
    if room.size.height < 2 {
        return placed;
    }
    let mut settled = children.to_vec();
    for child in &mut settled {
        let place = placed
            .iter()
            .find(|place| std::ptr::eq(place.node, child.node));
        if let Some(place) = place
            && axis.of(place.room.size) < child.need.natural
        {
            let natural = child.node.need(axis, place.room).natural;
            child.need.natural = natural.clamp(child.need.least, child.need.natural);
        }
    }
    arrange(&settled, axis, gap, room)
}

fn is_chart_or_blank(node: &Node) -> bool {
    let is_chart = node.widget::<Bar>().is_some()
        || node.widget::<BarSet>().is_some()
        || node.widget::<Graph>().is_some();
    is_chart || is_blank(node)
}

fn is_blank(node: &Node) -> bool {
    node.widget::<Spacer>().is_some() || node.widget::<Divider>().is_some()
}
