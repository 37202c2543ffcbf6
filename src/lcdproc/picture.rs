//! A client's screen as a tree of ordinary widgets, placed on its grid of cells.

use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use vfdash_core::{Align, Axis, Canvas, Medium, Motion, Node, Picture, Room};
use vfdash_widgets::theme::{BarStyle, ScrollMode};
use vfdash_widgets::{Bar, Font, Icon, Label, Lettering, Marquee, Pager, Text, Theme};

use super::model::{CELL, ICONS, Kind, Screen, TICK, Widget};

/// No more rows than this scroll into view.
const MAX_HIDDEN_ROWS: i32 = 1000;

/// Widgets at fixed places. A later one replaces what lies under it.
struct Grid {
    parts: Vec<Part>,
    /// For contents taller than the box: how much, and the time for each row.
    scroll: Option<(i32, Duration)>,
}

#[derive(Clone, Default)]
struct GridScroll(Pager);

struct Part {
    area: Rectangle,
    node: Node,
}

impl vfdash_core::Widget for Grid {
    fn draw(&self, canvas: &mut Canvas<'_>) {
        let row = if canvas.room().is_cells() { 1 } else { CELL[1] };
        let (hidden, step) = self.scroll.unwrap_or_default();
        let is_mine = |_: &GridScroll| true;
        let lifted = canvas.with_state(is_mine, |canvas, scroll| {
            scroll.0.advance(canvas, hidden as usize + 1, |_| step)
        });
        let lift = lifted as i32 * row;
        let bounds = Rectangle::new(Point::zero(), canvas.size());
        for Part { area, node } in &self.parts {
            let area = area.translate(Point::new(0, -lift));
            if !area.intersection(&bounds).is_zero_sized() {
                let canvas = &mut canvas.region(area.top_left, area.size);
                canvas.erase();
                node.draw(canvas);
            }
        }
    }
}

/// The screen, which was laid out for `size` cells, on a panel of any kind.
pub fn describe(screen: &Screen, size: [i32; 2], room: Room, theme: &Rc<Theme>) -> Node {
    let painter = Painter {
        screen,
        theme,
        size,
        unit: if room.is_cells() { [1, 1] } else { CELL },
    };
    let mut parts = painter.parts(None, size, super::model::MOST_FRAME_DEPTH);
    if screen.has_heartbeat {
        parts.push(
            painter.part(
                [size[0], 1],
                [1, 1],
                painter
                    .icon("HEART_FILLED")
                    .styled(|it| it.blink = Some(TICK * 4)),
            ),
        );
    }
    if screen.has_cursor {
        let line = Node::from(Text::plain("_", theme)).styled(|style| style.blink = Some(TICK * 4));
        parts.push(painter.part(screen.cursor, [1, 1], line));
    }
    // Rows that the panel does not have take turns.
    let rows = room.size.height as i32 / painter.unit[1];
    let lowest = parts
        .iter()
        .map(|part| part.area.top_left.y / painter.unit[1] + 1)
        .filter(|&row| row <= size[1])
        .max();
    let hidden = if screen.size[1] > size[1] {
        screen.size[1]
    } else {
        lowest.unwrap_or(0)
    } - rows;
    let step = if room.is_cells() {
        theme.timing.row.0
    } else {
        screen.duration / screen.size[1] as u32
    };
    Grid {
        parts,
        scroll: (hidden > 0).then_some((hidden.min(MAX_HIDDEN_ROWS), step.max(TICK))),
    }
    .into()
}

struct Painter<'a> {
    screen: &'a Screen,
    theme: &'a Rc<Theme>,
    size: [i32; 2],
    /// The width and height of a cell, in the panel's own unit.
    unit: [i32; 2],
}

impl Painter<'_> {
    fn is_cells(&self) -> bool {
        self.unit == [1, 1]
    }

    fn part(&self, [x, y]: [i32; 2], [columns, rows]: [i32; 2], node: Node) -> Part {
        let [width, height] = self.unit;
        let size = Size::new(
            (columns * width).max(0) as u32,
            (rows * height).max(0) as u32,
        );
        Part {
            area: Rectangle::new(
                Point::new(
                    (x - 1).saturating_mul(width),
                    (y - 1).saturating_mul(height),
                ),
                size,
            ),
            node,
        }
    }

    fn parts(&self, parent: Option<&String>, size: [i32; 2], depth: usize) -> Vec<Part> {
        let own = self
            .screen
            .widgets
            .iter()
            .filter(|widget| widget.parent.as_ref() == parent);
        let part = |(place, widget)| {
            let Part { area, node } = self.widget(widget, size, depth)?;
            Some(Part {
                area,
                node: node.at_place(place),
            })
        };
        own.enumerate().filter_map(part).collect()
    }

    fn widget(&self, widget: &Widget, [columns, _]: [i32; 2], depth: usize) -> Option<Part> {
        let Widget {
            area: [left, top, right, bottom],
            amount,
            text,
            ..
        } = widget;
        let (at, amount) = ([*left, *top], *amount);
        let (length, [width, height]) = (
            text.chars().count() as i32,
            [right - left + 1, bottom - top + 1],
        );
        Some(match widget.kind {
            Kind::Scroller if length > 0 && width > 0 => {
                let rows = if widget.direction == b'v' {
                    height.min((length + width - 1) / width)
                } else {
                    1
                };
                self.part(
                    at,
                    [width.min(length), rows],
                    self.scroller(widget, [width, rows]),
                )
            }
            _ if *left < 1 || *top < 1 => return None,
            Kind::String => self.part(
                [columns.min(*left), *top],
                [length, 1],
                Text::new(label(text, self.theme), self.theme).into(),
            ),
            Kind::Hbar | Kind::Vbar if amount > 0 => self.bar(widget),
            Kind::Icon => self.part(at, [1, 1], self.icon(text)),
            Kind::Title => self.part(at, [columns, 1], self.title(text, columns)),
            Kind::Num if amount <= 10 => self.big_number(*left, amount),
            Kind::Frame => {
                let parts = self.parts(Some(&widget.id), [width, height], depth.checked_sub(1)?);
                let moves = widget.direction == b'v' && amount > height && widget.speed != 0;
                let scroll =
                    moves.then(|| ((amount - height).min(MAX_HIDDEN_ROWS), step(widget.speed)));
                self.part(at, [width, height], Grid { parts, scroll }.into())
            }
            _ => return None,
        })
    }

    fn icon(&self, name: &str) -> Node {
        let (_, own, sign) = ICONS
            .iter()
            .find(|icon| icon.0 == name)
            .unwrap_or(&ICONS[0]);
        let icon = Icon::named(own, self.theme).filter(|_| !self.is_cells());
        icon.map_or_else(
            || Text::plain(sign, self.theme).into(),
            |icon| Squeezed(icon.into()).into(),
        )
    }

    fn bar(&self, widget: &Widget) -> Part {
        let ([x, y, ..], is_upright) = (widget.area, widget.kind == Kind::Vbar);
        let cell = CELL[usize::from(is_upright)];
        let cells = ((widget.amount + cell - 1) / cell).min(if is_upright { y } else { 256 });
        let mut bar = Bar::new(
            Some(f64::from(widget.amount) / f64::from(cells * cell)),
            self.theme,
        );
        (bar.style, bar.axis) = (
            BarStyle::Plain,
            if is_upright {
                Axis::Vertical
            } else {
                Axis::Horizontal
            },
        );
        // The last column and row of a cell are the space between characters.
        let node = Node::from(bar).styled(|style| {
            *if is_upright {
                &mut style.padding.right
            } else {
                &mut style.padding.bottom
            } = 1
        });
        if is_upright {
            self.part([x, y - cells + 1], [1, cells], node)
        } else {
            self.part([x, y], [cells, 1], node)
        }
    }

    fn title(&self, text: &str, columns: i32) -> Node {
        let marquee = Marquee {
            mode: ScrollMode::Bounce,
            ..Marquee::new(label(text, self.theme), self.theme)
        };
        if self.is_cells() || columns < 8 {
            return marquee.into();
        }
        let length = (text.chars().count() as i32).min(columns - 6);
        let solid = |x, cells: i32| {
            let area = [x, 1, 0, 0];
            let (id, parent, text) = Default::default();
            self.bar(&Widget {
                id,
                parent,
                kind: Kind::Hbar,
                area,
                amount: cells * CELL[0],
                direction: 0,
                speed: 0,
                text,
            })
        };
        let parts = vec![
            solid(1, 2),
            self.part([4, 1], [length, 1], marquee.into()),
            solid(length + 5, columns - length - 4),
        ];
        Grid {
            parts,
            scroll: None,
        }
        .into()
    }

    fn scroller(&self, widget: &Widget, [width, rows]: [i32; 2]) -> Node {
        if widget.direction != b'v' {
            let cells_a_second = if widget.speed == 0 {
                0.0
            } else {
                1.0 / step(widget.speed).as_secs_f64()
            };
            return Node::from(Marquee {
                mode: if widget.direction == b'm' {
                    ScrollMode::Loop
                } else {
                    ScrollMode::Bounce
                },
                speed: cells_a_second * f64::from(CELL[0]),
                gap: (width * CELL[0] / 2) as u32,
                ..Marquee::new(label(&widget.text, self.theme), self.theme)
            });
        }
        let lines = widget.text.chars().count().div_ceil(width as usize);
        Node::from(FoldedText {
            text: widget.text.clone(),
            whole: label(&widget.text, self.theme),
            width: width as usize,
            hidden: if widget.speed == 0 {
                0
            } else {
                lines.saturating_sub(rows.max(1) as usize)
            },
            step: step(widget.speed),
            theme: self.theme.clone(),
        })
    }

    fn big_number(&self, x: i32, digit: i32) -> Part {
        let (words, columns) = if digit == 10 {
            (":".into(), 1)
        } else {
            (digit.to_string(), 3)
        };
        let text = Text::new(
            Label::new(&words, self.theme).lettered(Lettering::digits(self.theme)),
            self.theme,
        );
        let node = Node::from(text).styled(|style| style.align = Some(Align::Center));
        self.part(
            [x, 1],
            [columns, if self.is_cells() { 1 } else { self.size[1] }],
            node,
        )
    }
}

fn label(text: &str, theme: &Theme) -> Label {
    // LCDd shows this byte as a full cell.
    Label::new(&text.replace('\u{FF}', "█"), theme).lettered(Lettering::Fixed(Font::Mono))
}

/// A positive speed is ticks for each step, and a negative one steps for each tick.
fn step(speed: i32) -> Duration {
    if speed > 0 {
        TICK * speed.min(10_000) as u32
    } else {
        TICK / speed.unsigned_abs().clamp(1, 5)
    }
}

/// A vertical scroller, which moves to its last line and back. It may have a thousand, so only those on show are set.
struct FoldedText {
    text: Arc<str>,
    /// The same text, which decides when the motion starts over.
    whole: Label,
    /// The characters in a line.
    width: usize,
    /// The lines that do not fit.
    hidden: usize,
    step: Duration,
    theme: Rc<Theme>,
}

impl vfdash_core::Widget for FoldedText {
    fn draw(&self, canvas: &mut Canvas<'_>) {
        let steps = 2 * self.hidden;
        let step = self.whole.with_state(canvas, |canvas, pager: &mut Pager| {
            pager.advance(canvas, steps, |_| self.step)
        });
        let first = step.min(steps - step);
        let row = if canvas.room().is_cells() {
            1
        } else {
            CELL[1] as u32
        };
        let (letters, size) = (
            Vec::from_iter(self.text.chars()),
            Size::new(canvas.width(), row),
        );
        for (y, line) in
            (0..(canvas.height() / row).min(8)).zip(letters.chunks(self.width).skip(first))
        {
            let line = Text::new(label(&String::from_iter(line), &self.theme), &self.theme);
            line.draw(&mut canvas.region(Point::new(0, (y * row) as i32), size));
        }
    }
}

/// An icon in one cell: if it is wider, its middle columns are left out.
struct Squeezed(Node);

impl vfdash_core::Widget for Squeezed {
    fn draw(&self, canvas: &mut Canvas<'_>) {
        let natural = self.0.need(Axis::Horizontal, Room::pixels(128, 8)).natural;
        let room = Room {
            size: Size::new(natural, canvas.height()),
            medium: Medium::Pixels,
        };
        let (Picture::Pixels(icon), _) =
            Motion::default().draw(room, Duration::ZERO, |own| self.0.draw(own))
        else {
            return;
        };
        let width = natural.min(canvas.width());
        let kept = (0..width).map(|x| {
            if x < width / 2 {
                x
            } else {
                x + natural - width
            }
        });
        canvas.light_columns(Point::zero(), kept.map(|x| icon.column(x)));
    }
}
