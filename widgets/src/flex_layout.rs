//! Sharing the length of a row or a column among its children.

use vfdash_core::{Axis, Need, Node, Room};

use crate::space::Spacer;
use crate::text::Text;

/// A child of a row or a column, with the space that it asks for.
#[derive(Clone, Copy)]
pub(crate) struct MeasuredFlexChild<'a> {
    pub node: &'a Node,
    pub need: Need,
}

/// A child of a row or a column, with the space that it gets.
pub(crate) struct PlacedFlexChild<'a> {
    pub node: &'a Node,
    /// From the start of the row or the column.
    pub offset: u32,
    pub room: Room,
}

/// The children that take any space along `axis`, with their needs.
pub(crate) fn measure(nodes: &[Node], axis: Axis, room: Room) -> Vec<MeasuredFlexChild<'_>> {
    let mut children = Vec::new();
    for node in nodes {
        let mut need = node.need(axis, room);
        if let Some(weight) = node.style().weight {
            need.weight = weight;
            // In pixels, the weight alone decides the size.
            if weight > 0 && !room.is_cells() {
                need.least = 0;
                need.natural = 0;
            }
        }
        // An empty text would otherwise leave a double gap.
        if need != Need::default() {
            children.push(MeasuredFlexChild { node, need });
        }
    }
    children
}

/// Keeps a third of a row for its bars, graphs and marquees. Text that grows with a high row would
/// otherwise leave them next to nothing.
pub(crate) fn reserve_for_stretching(children: &mut [MeasuredFlexChild<'_>], gap: u32, width: u32) {
    let stretches = |child: &MeasuredFlexChild<'_>| {
        let is_only_aligned = child.node.widget::<Text>().is_some();
        child.need.weight > 0 && !is_only_aligned && child.node.widget::<Spacer>().is_none()
    };
    let count = children.iter().filter(|child| stretches(child)).count() as u32;
    let mut spare = width.saturating_sub(total_need(children, gap).least);
    for child in children.iter_mut().filter(|child| stretches(child)) {
        let lacking = (width / 3 / count).saturating_sub(child.need.least);
        let extra = lacking.min(spare);
        spare -= extra;
        child.need.least += extra;
        child.need.natural = child.need.natural.max(child.need.least);
    }
}

/// What children need together, when they are in one line.
pub(crate) fn total_need(children: &[MeasuredFlexChild<'_>], gap: u32) -> Need {
    let mut total = Need::fixed(total_gap(children.len(), gap));
    for child in children {
        total.least = total.least.saturating_add(child.need.least);
        total.natural = total.natural.saturating_add(child.need.natural);
        if child.need.weight > 0 {
            total.weight = 1;
        }
    }
    total
}

/// Puts children in one line. Those for which no space is left are left out.
pub(crate) fn arrange<'a>(
    children: &[MeasuredFlexChild<'a>],
    axis: Axis,
    gap: u32,
    room: Room,
) -> Vec<PlacedFlexChild<'a>> {
    let extent = axis.of(room.size);
    let space = extent.saturating_sub(total_gap(children.len(), gap));
    let mut distribution = FlexSpaceDistribution::new(children, space.into());
    let mut placed = Vec::new();
    let mut offset = 0_u32;
    for child in children {
        let space_left = extent.saturating_sub(offset);
        let size = distribution.next_size(child.need).min(space_left);
        if size > 0 {
            placed.push(PlacedFlexChild {
                node: child.node,
                offset,
                room: room.with(axis, size),
            });
        }
        offset = offset.saturating_add(size + gap);
    }
    placed
}

/// Gives each child an equal part of the space after the last, half on each of its sides.
pub(crate) fn spread(children: &mut [PlacedFlexChild<'_>], axis: Axis, room: Room) {
    let Some(last) = children.last() else {
        return;
    };
    let end = last.offset + axis.of(last.room.size);
    let free = u64::from(axis.of(room.size).saturating_sub(end));
    let half_parts = 2 * children.len() as u64;
    for (index, child) in (0..).zip(children) {
        child.offset += (free * (2 * index + 1) / half_parts) as u32;
    }
}

fn total_gap(child_count: usize, gap: u32) -> u32 {
    gap.saturating_mul(child_count.saturating_sub(1) as u32)
}

/// Gives each child a base size, and a part of the spare space in proportion to its shares.
///
/// If all fit, the base is the natural size, and the shares are the weight. If not, the base is
/// the least size, and the shares are what the child lacks of its natural size.
struct FlexSpaceDistribution {
    all_fit: bool,
    spare_space: u64,
    /// Those of the children that have no size yet.
    shares_left: u64,
}

impl FlexSpaceDistribution {
    fn new(children: &[MeasuredFlexChild<'_>], space: u64) -> Self {
        let mut least = 0;
        let mut natural = 0;
        let mut weight = 0;
        for child in children {
            least += u64::from(child.need.least);
            natural += u64::from(child.need.natural);
            weight += u64::from(child.need.weight);
        }
        if natural <= space {
            Self {
                all_fit: true,
                spare_space: space - natural,
                shares_left: weight,
            }
        } else {
            Self {
                all_fit: false,
                spare_space: space.saturating_sub(least),
                shares_left: natural - least,
            }
        }
    }

    /// The size of the next child. What rounding leaves over goes to later children.
    fn next_size(&mut self, need: Need) -> u32 {
        let (base, shares) = if self.all_fit {
            (need.natural, u64::from(need.weight))
        } else {
            (need.least, u64::from(need.natural - need.least))
        };
        let extra = (self.spare_space * shares).checked_div(self.shares_left);
        let extra = extra.unwrap_or(0);
        self.spare_space -= extra;
        self.shares_left -= shares;
        base.saturating_add(extra as u32)
    }
}
