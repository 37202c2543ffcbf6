//! Random trees of widgets, in boxes of any size.

use std::time::Duration;

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use vfdash_core::{Align, Axis, Bitmap, Cell, Medium, Motion, Node, Padding, Picture, Room};
use vfdash_widgets::theme::{BarStyle, GraphStyle};
use vfdash_widgets::{
    Bar, BarSet, Carousel, Divider, Flex, Font, Graph, Image, Label, Lettering, Marquee, Overflow,
    Spacer, Stack, Text, Theme,
};

use crate::support::{BoxFillingWidget, cells};

const OVERFLOWS: &[Overflow] = &[Overflow::Clip, Overflow::Ellipsis, Overflow::Wrap];
const AXES: &[Axis] = &[Axis::Horizontal, Axis::Vertical];
const ALIGNMENTS: &[Align] = &[Align::Start, Align::Center, Align::End];
const GRAPH_STYLES: &[GraphStyle] = &[GraphStyle::Filled, GraphStyle::Line, GraphStyle::Stripes];
const BAR_STYLES: &[BarStyle] = &[
    BarStyle::Solid,
    BarStyle::Plain,
    BarStyle::Outline,
    BarStyle::Blocks,
    BarStyle::Slider,
];

fn any_level() -> impl Strategy<Value = Option<f64>> {
    prop::option::of(prop_oneof![-0.5..1.5, any::<f64>()])
}

fn any_levels() -> impl Strategy<Value = Vec<Option<f64>>> {
    prop::collection::vec(any_level(), 1..40)
}

fn any_length() -> impl Strategy<Value = Option<u32>> {
    prop::option::weighted(0.2, prop_oneof![0..20_u32, Just(10_000)])
}

fn any_alignment() -> impl Strategy<Value = Option<Align>> {
    prop::option::weighted(0.3, select(ALIGNMENTS))
}

prop_compose! {
    fn any_label()(
        words in "[a-z ]{0,40}|[ש夜é🎵 1(]{0,9}",
        font in prop::option::weighted(0.8, select(Font::ALL.to_vec())),
        max_height in any_length(),
    ) -> Label {
        let theme = Theme::default();
        let lettering = match font {
            Some((_, font)) => Lettering::Fixed(font),
            None => Lettering::fit(&theme),
        };
        let mut label = Label::new(&words, &theme).lettered(lettering);
        label.max_height = max_height;
        label
    }
}

prop_compose! {
    fn any_text()(label in any_label(), overflow in select(OVERFLOWS)) -> Node {
        let mut text = Text::new(label, &Theme::default());
        text.overflow = overflow;
        text.into()
    }
}

prop_compose! {
    fn any_marquee()(label in any_label()) -> Node {
        let mut marquee = Marquee::new(label, &Theme::default());
        marquee.pause = Duration::ZERO;
        marquee.into()
    }
}

prop_compose! {
    fn any_bar()(level in any_level(), axis in select(AXES), style in select(BAR_STYLES)) -> Node {
        Bar { level, axis, style }.into()
    }
}

prop_compose! {
    fn any_graph()(
        values in any_levels(),
        is_mirrored in any::<bool>(),
        style in select(GRAPH_STYLES),
    ) -> Node {
        let mirrored = is_mirrored.then(|| values.clone());
        Graph { values, mirrored, range: None, style }.into()
    }
}

prop_compose! {
    fn any_bar_set()(levels in any_levels()) -> Node {
        let peaks = levels[1..].to_vec();
        BarSet { levels, peaks }.into()
    }
}

prop_compose! {
    fn any_image()(height in 0..45_u32) -> Node {
        let size = Size::new(3 * height, height);
        Image::from(Bitmap::from_fn(size, |_, _| true)).into()
    }
}

fn any_leaf() -> impl Strategy<Value = Node> {
    prop_oneof![
        any_text(),
        any_marquee(),
        any_bar(),
        any_graph(),
        any_bar_set(),
        any_image(),
        Just(Node::from(Spacer)),
        Just(Node::from(Divider)),
        Just(Node::from(BoxFillingWidget)),
    ]
}

prop_compose! {
    fn with_any_style(nodes: impl Strategy<Value = Node>)(
        node in nodes,
        width in any_length(),
        height in any_length(),
        cells in any_length(),
        weight in any_length(),
        padding in any_length(),
        align in any_alignment(),
        valign in any_alignment(),
        border in any::<bool>(),
        highlight in any::<bool>(),
    ) -> Node {
        let padding = padding.unwrap_or(0);
        node.styled(|style| {
            style.width = width;
            style.height = height;
            style.cells = cells;
            style.weight = weight;
            style.align = align;
            style.valign = valign;
            style.border = border;
            style.highlight = highlight;
            style.padding = Padding {
                top: padding / 4,
                right: padding,
                bottom: padding / 3,
                left: padding / 2,
            };
        })
    }
}

fn any_parent(child: BoxedStrategy<Node>) -> impl Strategy<Value = Node> {
    let children = || prop::collection::vec(child.clone(), 0..5);
    with_any_style(prop_oneof![
        children().prop_map(|children| Flex::row(children, &Theme::default())),
        children().prop_map(|children| Flex::column(children, &Theme::default())),
        children().prop_map(Stack::node),
        children().prop_map(|children| Carousel::node(children, Duration::from_secs(1))),
    ])
}

fn any_tree() -> impl Strategy<Value = Node> {
    const MAX_DEPTH: u32 = 4;
    const DESIRED_NODES: u32 = 40;
    const EXPECTED_CHILDREN: u32 = 5;
    let leaves = with_any_style(any_leaf());
    leaves.prop_recursive(MAX_DEPTH, DESIRED_NODES, EXPECTED_CHILDREN, any_parent)
}

const CELL_COLUMNS: u32 = 30;

fn is_lit(picture: &Picture, point: Point) -> bool {
    match picture {
        Picture::Pixels(bitmap) => bitmap.get(point.x as u32, point.y as u32),
        Picture::Cells(cells) => {
            cells[point.y as usize * CELL_COLUMNS as usize + point.x as usize] != Cell::default()
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 600,
        rng_seed: RngSeed::Fixed(96),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn no_tree_panics_or_draws_outside_its_box(
        tree in any_tree(),
        x in -9..40,
        y in -5..20,
        width in 0..130_u32,
        height in 0..70_u32,
        is_cells: bool,
        has_rows: bool,
    ) {
        let room;
        let area;
        if is_cells && has_rows {
            room = cells(CELL_COLUMNS).with(Axis::Vertical, 4);
            area = Rectangle::new(Point::new(x / 4, y / 5), Size::new(width / 8, height / 12));
        } else if is_cells {
            room = Room { medium: Medium::Cells { separators: x % 2 == 0 }, ..cells(CELL_COLUMNS) };
            area = Rectangle::new(Point::new(x / 4, 0), Size::new(width / 8, 1));
        } else {
            room = Room::pixels(140, 72);
            area = Rectangle::new(Point::new(x, y), Size::new(width, height));
        }
        let mut motion = Motion::default();
        for time in [0, 1700, 90_000].map(Duration::from_millis) {
            tree.cycle(Room { size: area.size, ..room });
            let (picture, next_change) = motion.draw(room, time, |canvas| {
                tree.draw(&mut canvas.region(area.top_left, area.size));
            });
            let mut points = Rectangle::new(Point::zero(), room.size).points();
            let lit_outside = points.find(|&at| is_lit(&picture, at) && !area.contains(at));
            prop_assert_eq!(lit_outside, None);
            prop_assert!(next_change.is_none_or(|next_change| next_change > time));
        }
    }
}
