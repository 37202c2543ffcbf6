//! What moves keeps its place and its pace while the values in it change.

use std::time::Duration;

use vfdash_core::{Bitmap, Node, Room};
use vfdash_widgets::{Carousel, Flex, Image, Marquee, Overflow, Theme};

use crate::support::{Film, cells, marquee, text};

/// A marquee that moves by a cell each second.
fn slow(words: &str) -> Node {
    Marquee { speed: 6.0, gap: 6, ..marquee(words) }.into()
}

/// What shows each second, when the tree is built anew for each.
fn story(width: u32, seconds: u64, tree: impl Fn(u64) -> Node) -> String {
    let mut film = Film::new(tree(0), cells(width));
    let frame = |second| {
        film.replace(tree(second));
        film.words(1000 * second)
    };
    (0..seconds).map(frame).collect::<Vec<_>>().join("|")
}

#[test]
fn a_marquee_with_a_changing_figure_is_read_to_its_end() {
    assert_eq!(story(3, 9, |second| slow(&format!("CPU {second}%"))), "CPU|CPU|PU |U 3| 4%| 5%|6% |% C| CP");
}

#[test]
fn a_marquee_that_grows_at_its_end_goes_on_to_the_new_end() {
    let tree = |second| slow(if second < 4 { "UP 9" } else { "UP 1000" });
    assert_eq!(story(2, 8, tree), "UP|UP|P | 9|10|00|00|00");
}

#[test]
fn a_marquee_with_new_words_starts_over() {
    let tree = |second| slow(if second < 3 { "MORNING SONG" } else { "NIGHT WALK" });
    assert_eq!(story(3, 6, tree), "MOR|MOR|ORN|NIG|NIG|IGH");
}

#[test]
fn one_marquee_starts_over_and_its_neighbour_does_not() {
    let tree = |second| {
        let title = slow(if second < 3 { "MORNING SONG" } else { "NIGHT WALK" });
        Flex::column(vec![title, slow(&format!("THE LOAD IS NOW {second}% OF ALL"))], &Theme::default())
    };
    let room = Room::pixels(20, 16);
    let mut film = Film::new(tree(0), room);
    film.replace(tree(3));
    let picture = film.pixels(3000);
    let title = Film::new(slow("NIGHT WALK"), Room::pixels(20, 8)).pixels(0);
    let load = Film::new(slow("THE LOAD IS NOW 3% OF ALL"), Room::pixels(20, 8)).pixels(3000);
    let expected = Bitmap::from_fn(room.size, |x, y| if y < 8 { title.get(x, y) } else { load.get(x, y - 8) });
    assert_eq!(picture, expected);
}

#[test]
fn rows_take_turns_at_their_pace() {
    let tree = |second| {
        let rows = ["A", "B"].map(|name| text(&format!("{name}{second}")).into());
        Flex::column(rows.into(), &Theme::default())
    };
    assert_eq!(story(2, 8, tree), "A0|A1|A2|B3|B4|B5|A6|A7");
}

#[test]
fn a_row_that_comes_late_does_not_disturb_the_one_on_show() {
    let tree = |second| {
        let rows = ["A", "B", "C"].iter().enumerate().map(|(place, name)| Node::from(text(name)).at_place(place));
        Flex::column(rows.skip(usize::from(second < 1)).collect(), &Theme::default())
    };
    assert_eq!(story(1, 8, tree), "B|B|B|C|C|C|A|A");
}

#[test]
fn wrapped_lines_take_turns_at_their_pace() {
    let tree = |second| {
        let mut text = text(&format!("CPU {second}00% NOW"));
        text.overflow = Overflow::Wrap;
        text.into()
    };
    assert_eq!(story(4, 10, tree), "CPU |CPU |CPU |300%|400%|500%|NOW |NOW |NOW |CPU ");
}

#[test]
fn a_carousel_keeps_its_pace() {
    let tree = |second| {
        let pages = ["A", "B"].map(|name| text(&format!("{name}{second}")).into());
        Carousel::node(pages.into(), Duration::from_secs(2))
    };
    assert_eq!(story(2, 8, tree), "A0|A1|B2|B3|A4|A5|B6|B7");
}

#[test]
fn blinking_keeps_its_pace() {
    let tree = |time: u64| Node::from(text(&time.to_string())).styled(|it| it.blink = Some(Duration::from_millis(500)));
    let mut film = Film::new(tree(0), Room::pixels(24, 8));
    let is_dark = |time| {
        film.replace(tree(time));
        film.pixels(time).is_dark()
    };
    assert_eq!([250, 500, 750, 1000, 1250, 1500].map(is_dark), [false, true, true, false, false, true]);
}

#[test]
fn an_animation_whose_frames_are_drawn_anew_keeps_its_pace() {
    // The upper row tells the frames apart, and the lower one changes.
    let tree = |second: u64| {
        let frame = |at| Bitmap::from_fn([8, 2].into(), |x, y| x == if y == 0 { at } else { second as u32 });
        Image::animated([0, 1, 2].map(|at| (frame(at), Duration::from_secs(1))))
    };
    let mut film = Film::new(tree(0), Room::pixels(8, 2));
    let frame_at = |second| {
        film.replace(tree(second));
        let picture = film.pixels(1000 * second);
        (0..3).find(|&x| picture.get(x, 0)).unwrap()
    };
    assert_eq!([1, 2, 3, 4].map(frame_at), [1, 2, 0, 1]);
}
