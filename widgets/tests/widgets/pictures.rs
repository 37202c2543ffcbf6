//! Each still widget.

use std::collections::HashSet;
use std::time::Duration;

use embedded_graphics::pixelcolor::{BinaryColor, Rgb888};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{Line, PrimitiveStyle, Rectangle};
use vfdash_core::{Axis, Bitmap, Data, Face, Node, Picture, Room, Strokes, Value};
use vfdash_widgets::theme::{BarStyle, GraphStyle};
use vfdash_widgets::{
    Bar, BarSet, Drawing, Graph, Icon, Image, Theme, cpu_graph, now_playing, volume_bar,
};

use crate::support::{WidgetHarness, assert_draws, cells, drawn, row, text};

fn bar(level: f64, style: BarStyle) -> Bar {
    Bar {
        level: Some(level),
        axis: Axis::Horizontal,
        style,
    }
}

fn known(values: &[f64]) -> Vec<Option<f64>> {
    values.iter().copied().map(Some).collect()
}

fn graph(values: &[f64], style: GraphStyle) -> Graph {
    Graph {
        style,
        ..Graph::new(known(values), &Theme::default())
    }
}

#[test]
#[rustfmt::skip]
fn bars_in_each_style() {
    assert_draws(bar(0.5, BarStyle::Solid), &[
        "######......",
        "######.#.#.#",
        "######......",
    ]);
    assert_draws(bar(0.5, BarStyle::Outline), &[
        "############",
        "#..........#",
        "#.####.....#",
        "#..........#",
        "############",
    ]);
    assert_draws(bar(0.5, BarStyle::Blocks), &[
        "##.##......",
        "##.##.#..#.",
        "##.##......",
    ]);
    assert_draws(bar(0.5, BarStyle::Slider), &[
        ".....##.....",
        "############",
        ".....##.....",
    ]);
    let upright = Bar { axis: Axis::Vertical, ..bar(0.5, BarStyle::Plain) };
    assert_draws(upright, &["..", "..", "##", "##"]);
}

#[test]
fn a_bar_shows_the_least_level_and_takes_any() {
    assert_draws(bar(0.001, BarStyle::Plain), &["#..."]);
    assert_draws(bar(0.0, BarStyle::Plain), &["...."]);
    assert_draws(bar(-3.0, BarStyle::Plain), &["...."]);
    assert_draws(bar(f64::NAN, BarStyle::Plain), &["...."]);
    assert_draws(bar(1.5, BarStyle::Plain), &["####"]);
}

#[test]
fn a_bar_in_cells_has_three_steps_to_each() {
    let mut harness = WidgetHarness::new(bar(4.0 / 9.0, BarStyle::Solid), cells(3));
    let Picture::Cells(drawn) = harness.at(Duration::ZERO) else {
        panic!("these are pixels")
    };
    let expected = ["b c e f i l", "e f", "d"].map(|names| Face::Strokes(Strokes::named(names)));
    let faces: Vec<_> = drawn.iter().map(|cell| cell.face).collect();
    assert_eq!(faces, expected);
}

#[test]
#[rustfmt::skip]
fn graphs_grow_from_the_right_and_scale_themselves() {
    assert_draws(graph(&[10.0, 20.0, 40.0, 30.0], GraphStyle::Filled), &[
        "......#.",
        "......##",
        ".....###",
        "#.#.####",
    ]);
    assert_draws(graph(&[0.25, 1.0, 1.0, 0.25], GraphStyle::Line), &[
        ".##.",
        ".#.#",
        ".#.#",
        "#..#",
    ]);
    let mut two_histories = graph(&[0.0, 4.0, 8.0], GraphStyle::Filled);
    two_histories.mirrored = Some(known(&[8.0, 4.0, 0.0]));
    assert_draws(two_histories, &[
        "..#",
        "###",
        "...",
        "###",
        "#..",
    ]);
}

#[test]
#[rustfmt::skip]
fn a_bar_set_has_peaks_and_merges_what_does_not_fit() {
    assert_draws(BarSet { levels: known(&[0.0, 0.5, 1.0]), peaks: known(&[0.0, 1.0, 1.0]) }, &[
        "...##.##",
        "......##",
        "...##.##",
        "##.##.##",
    ]);
    let too_many = BarSet { levels: known(&[0.0, 1.0, 0.5, 0.0]), peaks: Vec::new() };
    assert_draws(too_many, &["#..", "#.#"]);
}

#[test]
#[rustfmt::skip]
fn text_and_images() {
    assert_draws(text("Hi"), &[
        "#...#.#.",
        "#...#...",
        "#...#.#.",
        "#####.#.",
        "#...#.#.",
        "#...#.#.",
        "#...#.#.",
        "........",
    ]);
    assert_draws(Image::from(Bitmap::from_rows(&["#.#", ".#."])), &["#.#.", ".#..", "...."]);
}

#[test]
fn every_icon_has_a_picture_of_its_own() {
    let draw = |name| drawn(Icon::named(name, &Theme::default()).unwrap(), 16, 16);
    let mut pictures: HashSet<_> = Icon::names().map(draw).collect();
    pictures.retain(|picture| !picture.is_dark());
    assert_eq!(pictures.len(), Icon::names().count());
}

#[test]
#[rustfmt::skip]
fn the_readouts() {
    let data = Data::default();
    let theme = Theme::default();
    let room = Room::pixels(64, 16);
    data.set("cpu.history", Value::from_iter([0.25, 0.5]));
    assert_draws(cpu_graph(&data, &theme), &["....", "....", "...#", "#.##"]);

    data.set("media.status", "playing");
    data.set("media.artist", "Tide");
    data.set("media.title", "One");
    data.set("media.position", 60.0);
    data.set("media.length", 120.0);
    data.set("media.progress", 0.5);
    data.set("volume.level", 0.5);
    assert_draws(now_playing(&data, &theme, room), &[
        "#####.#....#.................###................................",
        "..#........#................#...#...............................",
        "..#...#..###..##............#...#.###...##......................",
        "..#...#.#..#.#..#....###....#...#.#..#.#..#.....................",
        "..#...#.#..#.####...........#...#.#..#.####.....................",
        "..#...#.#..#.#..............#...#.#..#.#........................",
        "..#...#..###..###............###..#..#..###.....................",
        "................................................................",
        "................................................................",
        "................................................................",
        ".#....###.###..#################...................###...###.###",
        "##..#.#.#.#.#..#################.....................#.#.#.#.#.#",
        ".#....#.#.#.#..#################..#.#.#.#.#.#.#.#..###...#.#.#.#",
        ".#....#.#.#.#..#################...................#.....#.#.#.#",
        "###.#.###.###..#################...................###.#.###.###",
        "................................................................",
    ]);
    assert_draws(volume_bar(&data, &theme, room), &[
        "................................................................",
        "................................................................",
        "................................................................",
        "................................................................",
        "...#..#...################.......................####..##..##..#",
        "..##...#..################.......................#....#..#.##..#",
        "####.#.#..################.......................###..#..#....#.",
        "####.#.#..################.#.#.#.#.#.#.#.#..........#.#..#...#..",
        "####.#.#..################..........................#.#..#..#...",
        "..##...#..################.......................#..#.#..#.#..##",
        "...#..#...################........................##...##..#..##",
        "................................................................",
        "................................................................",
        "................................................................",
        "................................................................",
        "................................................................",
    ]);
    let words = |node: Node| WidgetHarness::new(node, cells(8)).words(0);
    assert_eq!(words(volume_bar(&data, &theme, cells(8))), "50% ####");
    data.set("media.artist", "");
    assert_eq!(words(now_playing(&data, &theme, cells(8))), "One     ");
}

#[test]
#[rustfmt::skip]
fn any_drawable_is_a_widget_that_takes_the_room_it_draws_in() {
    let stroke = PrimitiveStyle::with_stroke(BinaryColor::On, 1);
    let line = Line::new(Point::zero(), Point::new(2, 2)).into_styled(stroke);
    let fill = PrimitiveStyle::with_fill(Rgb888::WHITE);
    let block = Rectangle::new(Point::new(0, 1), Size::new(2, 9)).into_styled(fill);
    assert_draws(row([Node::from(Drawing(line)), Node::from(Drawing(block))]), &[
        "#........",
        ".#...##..",
        "..#..##..",
    ]);
    assert_eq!(WidgetHarness::new(Drawing(block), cells(2)).words(0), "# ");
}
