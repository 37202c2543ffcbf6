//! Rows, columns and boxes.

use std::time::Duration;

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use proptest::prelude::*;
use vfdash_core::{
    Align, Axis, Bitmap, Canvas, Cell, Medium, Motion, Node, Padding, Picture, Room, Widget,
};
use vfdash_widgets::theme::{BarStyle, GraphStyle};
use vfdash_widgets::*;

use crate::support::{Film, assert_draws, cells, text};

/// Lights all that it can, far past its box.
struct Flood;

impl Widget for Flood {
    fn draw(&self, canvas: &mut Canvas<'_>) {
        canvas.light(Point::new(-200, -50), Size::new(500, 150));
        (-20..40).for_each(|x| canvas.put(x, vfdash_core::Face::Char('#')));
    }
}

fn flood() -> Node {
    Flood.into()
}

fn dot() -> Node {
    Image::from(Bitmap::from_rows(&["#"])).into()
}

fn row<const N: usize>(children: [Node; N]) -> Node {
    Flex::row(children.into(), &Theme::default())
}

#[test]
fn sizes_are_fixed_natural_or_weighted() {
    let (fixed, heavy) = (
        flood().styled(|it| it.width = Some(3)),
        flood().styled(|it| it.weight = Some(2)),
    );
    assert_draws(row([fixed, dot(), flood(), heavy]), &["###..#..##..####"]);
    assert_draws(
        row([dot(), Spacer.into(), Divider.into(), dot()]),
        &["#......#..#", ".......#..."],
    );
    assert_draws(
        Flex::column(
            vec![dot(), Spacer.into(), Divider.into()],
            &Theme::default(),
        ),
        &["#.", "..", "##"],
    );
}

#[test]
#[rustfmt::skip]
fn a_box_has_alignment_padding_a_border_and_a_negative() {
    let boxed = dot().styled(|style| {
        (style.align, style.valign, style.border) = (Some(Align::End), Some(Align::End), true);
        style.padding.right = 1;
    });
    assert_draws(boxed.clone(), &[
        "######",
        "#....#",
        "#..#.#",
        "######",
    ]);
    assert_draws(boxed.styled(|style| style.highlight = true), &[
        "......",
        ".####.",
        ".##.#.",
        "......",
    ]);
    assert_draws(Stack::node(vec![dot(), dot().styled(|it| it.align = Some(Align::Center))]), &["#.#.."]);
}

#[test]
fn in_cells_what_does_not_fit_takes_turns() {
    let words = |words| Node::from(text(words));
    let tree = Flex::column(
        vec![row([words("A"), Spacer.into(), words("B")]), words("C")],
        &Theme::default(),
    );
    let mut film = Film::new(tree, cells(5));
    assert_eq!(
        [0, 3000, 6000].map(|time| film.words(time)),
        ["A   B", "C    ", "A   B"]
    );
    let mut film = Film::new(row([words("ONE"), words("TWO")]), cells(5));
    assert_eq!([0, 3000].map(|time| film.words(time)), ["ONE  ", "TWO  "]);
}

fn leaf() -> impl Strategy<Value = Node> {
    let numbers = prop::collection::vec(
        prop::option::of(prop_oneof![-0.5..1.5, any::<f64>()]),
        1..40,
    );
    (
        0..9_usize,
        "[a-z ]{0,40}|[ש夜é🎵 1(]{0,9}",
        numbers,
        0..45_usize,
    )
        .prop_map(|(kind, words, numbers, pick)| {
            let theme = Theme::default();
            let lettering = Font::ALL
                .get(pick % 11)
                .map_or(Lettering::fit(&theme), |font| Lettering::Fixed(font.1));
            let label = Label::new(&words, &theme).lettered(lettering);
            match kind {
                0 => {
                    let mut text = Text::new(label, &theme);
                    text.overflow = [Overflow::Clip, Overflow::Ellipsis, Overflow::Wrap][pick % 3];
                    text.into()
                }
                1 => Marquee {
                    pause: Duration::ZERO,
                    ..Marquee::new(label, &theme)
                }
                .into(),
                2 => {
                    let styles = [
                        BarStyle::Solid,
                        BarStyle::Plain,
                        BarStyle::Outline,
                        BarStyle::Blocks,
                        BarStyle::Slider,
                    ];
                    Bar {
                        level: numbers[0],
                        axis: [Axis::Horizontal, Axis::Vertical][pick % 2],
                        style: styles[pick % 5],
                    }
                    .into()
                }
                3 => {
                    let style =
                        [GraphStyle::Filled, GraphStyle::Line, GraphStyle::Stripes][pick % 3];
                    Graph {
                        mirrored: (pick % 2 == 0).then(|| numbers.clone()),
                        values: numbers,
                        range: None,
                        style,
                    }
                    .into()
                }
                4 => BarSet {
                    peaks: numbers[1..].into(),
                    levels: numbers,
                }
                .into(),
                5 => Image::from(Bitmap::from_fn(
                    Size::new(3 * pick as u32, pick as u32),
                    |_, _| true,
                ))
                .into(),
                6 => Spacer.into(),
                7 => Divider.into(),
                _ => flood(),
            }
        })
}

fn styled(nodes: impl Strategy<Value = Node>) -> impl Strategy<Value = Node> {
    let length = || prop::option::weighted(0.2, prop_oneof![0..20_u32, Just(10_000)]);
    let align = || {
        prop::option::weighted(
            0.3,
            prop::sample::select(vec![Align::Start, Align::Center, Align::End]),
        )
    };
    let style = (
        [length(), length(), length(), length(), length()],
        [align(), align()],
        any::<[bool; 2]>(),
    );
    (nodes, style).prop_map(
        |(node, ([width, height, cells, weight, edge], [align, valign], [border, highlight]))| {
            let edge = edge.unwrap_or(0);
            node.styled(|it| {
                (
                    it.width, it.height, it.cells, it.weight, it.align, it.valign,
                ) = (width, height, cells, weight, align, valign);
                (it.border, it.highlight) = (border, highlight);
                it.padding = Padding {
                    top: edge / 4,
                    right: edge,
                    bottom: edge / 3,
                    left: edge / 2,
                };
            })
        },
    )
}

fn tree() -> impl Strategy<Value = Node> {
    styled(leaf()).prop_recursive(4, 40, 5, |child| {
        styled(
            (0..4, prop::collection::vec(child, 0..5)).prop_map(|(kind, children)| match kind {
                0 => Flex::row(children, &Theme::default()),
                1 => Flex::column(children, &Theme::default()),
                2 => Stack::node(children),
                _ => Carousel::node(children, Duration::from_secs(1)),
            }),
        )
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 600, rng_seed: prop::test_runner::RngSeed::Fixed(96), failure_persistence: None, ..Default::default() })]

    #[test]
    fn no_tree_panics_or_draws_outside_its_box(
        tree in tree(), (x, y) in (-9..40, -5..20), (width, height) in (0..130_u32, 0..40_u32), is_cells: bool,
    ) {
        let (room, area) = match is_cells {
            true => (Room { medium: Medium::Cells { separators: x % 2 == 0 }, ..cells(30) }, Rectangle::new(Point::new(x / 4, 0), Size::new(width / 8, 1))),
            false => (Room::pixels(140, 48), Rectangle::new(Point::new(x, y), Size::new(width, height))),
        };
        let mut motion = Motion::default();
        for time in [0, 1700, 90_000].map(Duration::from_millis) {
            tree.cycle(Room { size: area.size, ..room });
            let (picture, next) = motion.draw(room, time, |canvas| tree.draw(&mut canvas.region(area.top_left, area.size)));
            let is_lit = |at: &Point| match &picture {
                Picture::Pixels(bitmap) => bitmap.get(at.x as u32, at.y as u32),
                Picture::Cells(cells) => cells[at.x as usize] != Cell::default(),
            };
            prop_assert_eq!(Rectangle::new(Point::zero(), room.size).points().filter(is_lit).find(|at| !area.contains(*at)), None);
            prop_assert!(next.is_none_or(|next| next > time));
        }
    }
}
