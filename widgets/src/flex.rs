use std::time::Duration;

use embedded_graphics::prelude::*;
use vfdash_core::{Axis, Canvas, Need, Node, Room, Widget};

use crate::stack::greatest_need;
use crate::turns::{Kind, Turns};
use crate::{Divider, Label, Spacer, Theme};

/// A row or a column.
///
/// Each child gets its natural size, and those with a weight share what is left. When space is
/// short, those that can shrink do, and then the last are cut off. A segment panel has only one
/// line, so there the children of a column take turns, as do those of a row that is too wide.
#[derive(Clone)]
pub struct Flex {
    axis: Axis,
    children: Vec<Node>,
    /// The pixels between children.
    pub gap: u32,
    /// The cells between the children of a row.
    pub cell_gap: u32,
    turn: Duration,
    /// What it is about. When that is new, all of its motion starts over.
    subject: Option<Label>,
}

/// Children that show together, each with its offset and its box.
type Page<'a> = Vec<(&'a Node, u32, Room)>;

impl Flex {
    /// Children side by side, with the theme's gap.
    pub fn row(children: Vec<Node>, theme: &Theme) -> Node {
        Node::parent(children, |children| Self {
            gap: theme.layout.row_gap.get(),
            ..Self::new(Axis::Horizontal, children, theme)
        })
    }

    /// Children one above the other.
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
        let placed = |(index, child): (usize, Node)| {
            let place = child.place().unwrap_or(index);
            child.at_place(place)
        };
        let children = children.into_iter().enumerate().map(placed).collect();
        Self {
            axis,
            children,
            gap: 0,
            cell_gap: 0,
            turn: theme.timing.row.0,
            subject: None,
        }
    }

    fn gap(&self, room: Room) -> u32 {
        if room.is_cells() {
            self.cell_gap
        } else {
            self.gap
        }
    }

    /// The children that take any room along `axis`, with their needs.
    fn needs(&self, axis: Axis, room: Room) -> Vec<(&Node, Need)> {
        let need = |child: &Node| match (child.need(axis, room), child.style().weight) {
            (need, Some(weight)) if room.is_cells() => Need { weight, ..need },
            (_, Some(weight @ 1..)) => Need {
                least: 0,
                natural: 0,
                weight,
            },
            (need, weight) => Need {
                weight: weight.unwrap_or(need.weight),
                ..need
            },
        };
        // An empty text would otherwise leave a double gap.
        self.children
            .iter()
            .map(|child| (child, need(child)))
            .filter(|(_, need)| *need != Need::default())
            .collect()
    }

    fn pages(&self, room: Room) -> Vec<Page<'_>> {
        if !room.is_cells() {
            return vec![self.arrange(&self.needs(self.axis, room), room)];
        }
        let needs = self.needs(Axis::Horizontal, room);
        let is_blank = |child: &Node| {
            child.widget::<Spacer>().is_some() || child.widget::<Divider>().is_some()
        };
        if self.axis == Axis::Vertical {
            let rows = needs
                .iter()
                .filter(|(child, need)| need.natural > 0 && !is_blank(child));
            return rows.map(|&(child, _)| vec![(child, 0, room)]).collect();
        }
        let (mut pages, mut start, mut used) = (Vec::new(), 0, 0_u32);
        for (index, (child, need)) in needs.iter().enumerate() {
            if used > 0 && used.saturating_add(need.least) > room.size.width && !is_blank(child) {
                pages.push(self.arrange(&needs[start..index], room));
                (start, used) = (index, 0);
            }
            used = used.saturating_add(need.least + self.cell_gap);
        }
        pages.push(self.arrange(&needs[start..], room));
        pages
    }

    fn arrange<'a>(&self, needs: &[(&'a Node, Need)], room: Room) -> Page<'a> {
        let (gap, extent) = (self.gap(room), self.axis.of(room.size));
        let space = u64::from(
            extent.saturating_sub(gap.saturating_mul(needs.len().saturating_sub(1) as u32)),
        );
        let total = |of: fn(&Need) -> u32| {
            needs
                .iter()
                .map(|(_, need)| u64::from(of(need)))
                .sum::<u64>()
        };
        let (least, natural) = (total(|need| need.least), total(|need| need.natural));
        // Either the free space is shared by weight, or what there is by how much each is short.
        let is_roomy = natural <= space;
        let mut spare = space.saturating_sub(if is_roomy { natural } else { least });
        let mut claims = if is_roomy {
            total(|need| need.weight)
        } else {
            natural - least
        };
        let mut offset = 0_u32;
        let place = |&(child, need): &(&'a Node, Need)| {
            let (base, claim) = if is_roomy {
                (need.natural, need.weight)
            } else {
                (need.least, need.natural - need.least)
            };
            let share = (spare * u64::from(claim)).checked_div(claims).unwrap_or(0);
            (spare, claims) = (spare - share, claims - u64::from(claim));
            let (start, size) = (
                offset,
                base.saturating_add(share as u32)
                    .min(extent.saturating_sub(offset)),
            );
            offset = offset.saturating_add(size + gap);
            (child, start, room.with(self.axis, size))
        };
        needs
            .iter()
            .map(place)
            .filter(|(_, _, room)| self.axis.of(room.size) > 0)
            .collect()
    }

    fn turns(&self, pages: &[Page<'_>]) -> Turns {
        let cycle = |page: &Page<'_>| {
            page.iter()
                .map(|(child, _, room)| child.cycle(*room))
                .max()
                .unwrap_or_default()
        };
        // The pages of a row have no fixed children, so they go by their number.
        let place = |index, page: &Page<'_>| match (self.axis, page.first()) {
            (Axis::Vertical, Some((child, ..))) => child.place().unwrap_or(index),
            _ => index,
        };
        let cycles = pages
            .iter()
            .enumerate()
            .map(|(index, page)| (place(index, page), cycle(page)));
        Turns::new(Kind::Flex(self.axis), cycles, self.turn)
    }

    fn draw_children(&self, canvas: &mut Canvas<'_>) {
        let pages = self.pages(canvas.room());
        if canvas.room().is_cells() {
            self.turns(&pages).draw(canvas, |canvas, index| {
                self.draw_page(canvas, &pages[index])
            });
        } else {
            self.draw_page(canvas, &pages[0]);
        }
    }

    fn draw_page(&self, canvas: &mut Canvas<'_>, page: &Page<'_>) {
        for &(child, offset, room) in page {
            let offset = offset as i32;
            let top_left = if self.axis == Axis::Horizontal {
                Point::new(offset, 0)
            } else {
                Point::new(0, offset)
            };
            child.draw(&mut canvas.region(top_left, room.size));
        }
    }
}

impl Widget for Flex {
    fn need(&self, axis: Axis, room: Room) -> Need {
        if axis == self.axis && !(room.is_cells() && axis == Axis::Vertical) {
            let needs = self.needs(axis, room);
            let gaps = self
                .gap(room)
                .saturating_mul(needs.len().saturating_sub(1) as u32);
            needs.iter().fold(Need::fixed(gaps), |sum, (_, need)| Need {
                least: sum.least.saturating_add(need.least),
                natural: sum.natural.saturating_add(need.natural),
                weight: sum.weight.max(need.weight.min(1)),
            })
        } else if axis == Axis::Horizontal && !room.is_cells() {
            // The width of fitted text depends on the height that it gets.
            let rows = self.arrange(&self.needs(Axis::Vertical, room), room);
            rows.iter()
                .map(|(child, _, room)| child.need(axis, *room))
                .fold(Need::default(), Need::max)
        } else {
            greatest_need(&self.children, axis, room)
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>) {
        let Some(subject) = &self.subject else {
            return self.draw_children(canvas);
        };
        subject.with_state(canvas, |canvas, since: &mut Option<Duration>| {
            let since = *since.get_or_insert(canvas.uptime());
            canvas.draw_page(since.as_nanos() as u64, |canvas| self.draw_children(canvas));
        });
    }

    fn cycle(&self, room: Room) -> Duration {
        self.turns(&self.pages(room)).cycle()
    }
}
