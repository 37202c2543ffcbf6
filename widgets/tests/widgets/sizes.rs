//! Fonts and layout in boxes that are higher than 16 pixels.

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use vfdash_core::{Bitmap, Data, Node, Room};
use vfdash_widgets::{Bar, Flex, Font, Graph, Label, Lettering, Text, Theme, card, now_playing};

use crate::support::{BoxFillingWidget, column, drawn, label, row, text};

/// No font has it, and it has no spelling.
const UNKNOWN: &str = "\u{10FFFD}";

/// The smallest rectangle around all that is lit.
fn ink(picture: &Bitmap) -> Rectangle {
    let points = picture.bounding_box().points();
    let lit: Vec<_> = points
        .filter(|at| picture.get(at.x as u32, at.y as u32))
        .collect();
    let top_left = lit.iter().copied().reduce(Point::component_min);
    let bottom_right = lit.iter().copied().reduce(Point::component_max);
    Rectangle::with_corners(top_left.unwrap(), bottom_right.unwrap())
}

fn sized(words: &str, font: Font, height: u32) -> Bitmap {
    let mut label = label(words, font);
    label.max_height = Some(height);
    let width = height * 2 * words.chars().count() as u32;
    drawn(Text::new(label, &Theme::default()), width, height + 8)
}

fn big_digits(words: &str) -> Node {
    let theme = Theme::default();
    let label = Label::new(words, &theme).lettered(Lettering::digits(&theme));
    Text::new(label, &theme).into()
}

#[test]
fn every_font_grows_and_stays_in_its_line() {
    for (name, font) in Font::ALL {
        for height in [24, 32, 48, 64, 128] {
            let digit = ink(&sized("8", font, height));
            assert!(2 * digit.size.height >= height, "{name} at {height}");
            let bottom = ink(&sized("ÅÇgj8", font, height)).rows().end;
            assert!(bottom <= height as i32, "{name} at {height}");
        }
    }
}

#[test]
fn a_font_that_has_no_size_so_small_takes_its_smallest() {
    for (font, smallest) in [(Font::Sans, 12), (Font::Rounded, 16), (Font::Classic, 8)] {
        let digit_size = |height| ink(&sized("8", font, height)).size;
        assert_eq!(digit_size(7), digit_size(smallest), "{font:?}");
    }
}

#[test]
fn every_size_has_each_alphabet() {
    for font in [Font::Sans, Font::Terminal, Font::Double, Font::Rounded] {
        for height in [12, 20, 26, 34, 48] {
            let missing = sized(UNKNOWN, font, height);
            for letter in ["ğ", "Ж", "ω", "ש", "の", "夜", "乐", "한"] {
                let picture = sized(letter, font, height);
                let place = format!("{letter} in {font:?} at {height}");
                assert!(picture != missing && !picture.is_dark(), "{place}");
                let spelling = sized(deunicode::deunicode(letter).trim(), font, height);
                assert!(!starts_alike(&picture, &spelling), "{place} is spelt out");
                assert!(4 * ink(&picture).size.height >= height, "{place}");
            }
        }
    }
}

fn starts_alike(picture: &Bitmap, other: &Bitmap) -> bool {
    let mut points = picture.bounding_box().points();
    points.all(|at| picture.get(at.x as u32, at.y as u32) == other.get(at.x as u32, at.y as u32))
}

#[test]
fn a_capital_with_an_accent_stays_on_the_baseline() {
    for height in [12, 20, 26, 34, 48] {
        let [plain, accented] = ["E", "É"].map(|letter| sized(letter, Font::Sans, height));
        assert_eq!(
            ink(&plain).rows().end,
            ink(&accented).rows().end,
            "{height}"
        );
    }
}

#[test]
fn large_digits_differ_and_a_blinking_colon_moves_nothing() {
    for font in [Font::Rounded, Font::Segment] {
        for height in [20, 31, 55] {
            let digits = (0..10).map(|digit| sized(&digit.to_string(), font, height));
            assert_eq!(digits.collect::<std::collections::HashSet<_>>().len(), 10);
            let ends = ["1:8", "1 8", "0:8"].map(|words| {
                let picture = sized(words, font, height);
                ink(&picture).columns().end
            });
            assert_eq!(ends, [ends[0]; 3], "{font:?} at {height}");
        }
    }
}

#[test]
fn a_clock_alone_fills_its_panel() {
    let clock = ink(&drawn(big_digits("08:30"), 128, 64)).size;
    assert!(clock.width >= 120 && clock.height >= 48, "{clock}");
}

#[test]
fn a_clock_leaves_a_third_of_a_high_row_to_its_graph() {
    let graph = Graph::new(vec![Some(1.0); 256], &Theme::default());
    let picture = drawn(row([big_digits("18:30"), graph.into()]), 128, 64);
    let graph_width = (0..128).filter(|&x| picture.get(x, 63)).count();
    assert_eq!(graph_width, 128 / 3);
}

#[test]
fn a_bar_stays_a_bar_in_a_high_box_unless_it_is_given_a_height() {
    let bar = Node::from(Bar::new(Some(1.0), &Theme::default()));
    let free = ink(&drawn(row([bar.clone()]), 90, 64));
    assert_eq!(free, Rectangle::new(Point::zero(), Size::new(90, 16)));
    let beside_digits = drawn(row([bar.clone(), big_digits("1")]), 90, 64);
    let lit_rows: Vec<_> = (0..64).filter(|&y| beside_digits.get(0, y)).collect();
    assert_eq!(lit_rows, Vec::from_iter(24..40));
    let high = bar.styled(|style| style.height = Some(40));
    assert_eq!(ink(&drawn(row([high]), 90, 64)).size.height, 40);
}

#[test]
fn a_card_makes_room_for_a_long_caption() {
    let theme = Theme::default();
    let with_caption = |caption| {
        let room = Room::pixels(128, 32);
        drawn(card(caption, "", text("").into(), &theme, room), 128, 32)
    };
    let whole_width = ink(&drawn(text("Download speed"), 128, 8)).size.width;
    assert_eq!(ink(&with_caption("Download speed")).size.width, whole_width);
}

#[test]
fn a_full_history_fills_a_graph_of_any_width() {
    for width in [96, 256, 257, 480] {
        let graph = Graph::new(vec![Some(1.0); 256], &Theme::default());
        let picture = drawn(graph, width, 4);
        assert!((0..width).all(|x| picture.get(x, 0)), "{width}");
    }
}

#[test]
fn a_spread_column_shares_its_free_rows() {
    let line = || Node::from(BoxFillingWidget).styled(|style| style.height = Some(1));
    let lines = column([line(), line()]);
    let mut spread = lines.widget::<Flex>().unwrap().clone();
    spread.is_spread = true;
    assert_eq!(
        drawn(spread, 1, 10).to_string().replace('\n', ""),
        "..#....#.."
    );
}

/// Which of these fields change the picture of `now_playing` in a box of that height on a panel of
/// 128 by 64.
fn fields_shown(box_height: u32) -> Vec<&'static str> {
    let texts = ["media.title", "media.artist", "media.album", "media.codec"];
    let numbers = ["media.progress", "volume.level"];
    let picture_with_other = |changed: &str| {
        let data = Data::default();
        data.set("media.position", 60.0);
        data.set("media.length", 100.0);
        for key in texts {
            data.set(key, if key == changed { "Other" } else { key });
        }
        for key in numbers {
            data.set(key, if key == changed { 0.2 } else { 0.6 });
        }
        let widget = now_playing(&data, &Theme::default(), Room::pixels(128, 64));
        let below = Node::from(text("")).styled(|style| style.height = Some(64 - box_height));
        drawn(column([widget, below]), 128, 64)
    };
    let unchanged = picture_with_other("");
    let keys = texts.into_iter().chain(numbers);
    keys.filter(|key| picture_with_other(key) != unchanged)
        .collect()
}

#[test]
fn now_playing_says_as_much_as_its_box_has_room_for() {
    let in_few_lines = ["media.title", "media.artist", "media.progress"];
    for box_height in [16, 24, 32] {
        assert_eq!(fields_shown(box_height), in_few_lines);
    }
    assert_eq!(fields_shown(63).len(), 6);
    assert_eq!(fields_shown(64).len(), 6);
}

#[test]
fn now_playing_shows_a_pause_and_an_episode_s_number_from_32_pixels_on() {
    for height in [32, 64] {
        let picture = |status: &str, episode: f64| {
            let data = Data::default();
            data.set("media.status", status);
            data.set("media.kind", "episode");
            data.set("media.title", "Pilot");
            data.set("media.show", "Harbour");
            data.set("media.episode", episode);
            data.set("media.position", 60.0);
            data.set("media.length", 100.0);
            let room = Room::pixels(128, height);
            drawn(now_playing(&data, &Theme::default(), room), 128, height)
        };
        assert_ne!(picture("playing", 1.0), picture("paused", 1.0));
        assert_ne!(picture("playing", 1.0), picture("playing", 2.0));
    }
}
