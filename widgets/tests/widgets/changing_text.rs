//! What moves keeps its place and its pace while the values in it change.

use std::time::Duration;

use vfdash_core::{Bitmap, Node, Room};
use vfdash_widgets::{Carousel, Image, Overflow};

use crate::support::{WidgetHarness, cells, column, marquee, row, text};

/// A marquee that moves by a cell each second.
fn slow(words: &str) -> Node {
    let mut marquee = marquee(words);
    marquee.speed = 6.0;
    marquee.gap = 6;
    marquee.into()
}

/// A title that changes after three seconds.
fn changing_title(second: u64) -> Node {
    if second < 3 {
        slow("MORNING SONG")
    } else {
        slow("NIGHT WALK")
    }
}

/// What shows each second, when the tree is built anew for each.
fn story(width: u32, seconds: u64, tree: impl Fn(u64) -> Node) -> String {
    let mut harness = WidgetHarness::new(tree(0), cells(width));
    let mut frames = Vec::new();
    for second in 0..seconds {
        harness.replace(tree(second));
        frames.push(harness.words(1000 * second));
    }
    frames.join("|")
}

#[test]
fn a_marquee_with_a_changing_figure_is_read_to_its_end() {
    assert_eq!(
        story(3, 9, |second| slow(&format!("CPU {second}%"))),
        "CPU|CPU|PU |U 3| 4%| 5%|6% |% C| CP"
    );
}

#[test]
fn a_marquee_that_grows_at_its_end_goes_on_to_the_new_end() {
    let tree = |second| slow(if second < 4 { "UP 9" } else { "UP 1000" });
    assert_eq!(story(2, 8, tree), "UP|UP|P | 9|10|00|00|00");
}

#[test]
fn a_marquee_with_new_words_starts_over() {
    assert_eq!(story(3, 6, changing_title), "MOR|MOR|ORN|NIG|NIG|IGH");
}

#[test]
fn a_marquee_starts_over_for_a_new_phrase_but_not_while_they_keep_coming() {
    let tree = |second| {
        slow(if second < 3 || second % 2 == 0 {
            "SKY: SUNNY"
        } else {
            "SKY: LIGHT RAIN"
        })
    };
    assert_eq!(story(3, 9, tree), "SKY|SKY|KY:|SKY|SKY|KY:|Y: |: L| SU");

    let titles = [
        "ABBA - ONE OF US",
        "ABBA - SUPER TROUPER",
        "ABBA - THE WINNER TAKES IT ALL",
    ];
    let starts = story(3, 103, |second| slow(titles[second as usize / 50]));
    let starts: Vec<_> = starts.split('|').collect();
    assert_eq!(starts[50..53], ["ABB", "ABB", "BBA"]);
    assert_eq!(starts[100..103], ["ABB", "ABB", "BBA"]);
}

/// A row of two, of which the first is there only in even seconds.
fn row_with_first_in_even_seconds(second: u64, first: Node, steady: Node) -> Node {
    if second.is_multiple_of(2) {
        row([first, steady])
    } else {
        row([steady])
    }
}

/// The same, with a fixed place for each, and one cell for the first.
fn beside_one_that_comes_and_goes(second: u64, first: Node, steady: Node) -> Node {
    let first = first.at_place(0).styled(|style| style.cells = Some(1));
    row_with_first_in_even_seconds(second, first, steady.at_place(1))
}

fn carousel_of_texts(pages: &[&str]) -> Node {
    let pages = pages.iter().map(|page| text(page).into()).collect();
    Carousel::node(pages, Duration::from_secs(3))
}

fn column_of_texts(rows: &[&str]) -> Node {
    column(rows.iter().map(|words| text(words)))
}

#[test]
fn a_widget_that_comes_and_goes_does_not_disturb_a_similar_neighbour() {
    for parent in [carousel_of_texts, column_of_texts] {
        let tree = |second| {
            beside_one_that_comes_and_goes(second, parent(&["-", "-"]), parent(&["A", "B", "C"]))
        };
        let letters = story(2, 10, tree).replace(['-', ' ', '|'], "");
        assert_eq!(letters, "AAABBBCCCA");
    }

    let steady = || slow("DISK 2 AT 77").styled(|style| style.cells = Some(3));
    let both = story(4, 8, |second| {
        beside_one_that_comes_and_goes(second, slow("DISK 1 AT 40"), steady())
    });
    let mut steady_frames = Vec::new();
    for (second, frame) in both.split('|').enumerate() {
        let start = if second % 2 == 0 { 1 } else { 0 };
        steady_frames.push(&frame[start..start + 3]);
    }
    assert_eq!(steady_frames.join("|"), story(3, 8, |_| steady()));
}

#[test]
fn a_marquee_that_moves_in_its_list_scrolls_on() {
    let tree = |second| {
        let load = slow(&format!("CPU AT {second}%")).styled(|style| style.cells = Some(3));
        row_with_first_in_even_seconds(second, text("*").into(), load)
    };
    assert_eq!(story(4, 7, tree), "*CPU|CPU |*PU |U A |* AT|AT  |*T 6");
}

#[test]
fn a_row_stays_for_a_shorter_text_that_comes_late_in_its_turn() {
    let tree = |second| {
        let title = slow(if second < 12 {
            "A TITLE THAT GOES ON AND ON"
        } else {
            "NEXT"
        });
        column([title, text("END").into()])
    };
    let story = story(3, 16, tree);
    assert!(story.ends_with("|NEX|NEX|EXT|END"), "{story}");
}

#[test]
fn one_marquee_starts_over_and_its_neighbour_does_not() {
    let tree = |second| {
        let load = slow(&format!("THE LOAD IS NOW {second}% OF ALL"));
        column([changing_title(second), load])
    };
    let room = Room::pixels(20, 16);
    let mut harness = WidgetHarness::new(tree(0), room);
    harness.replace(tree(3));
    let picture = harness.pixels(3000);
    let alone = |words| WidgetHarness::new(slow(words), Room::pixels(20, 8));
    let title = alone("NIGHT WALK").pixels(0);
    let load = alone("THE LOAD IS NOW 3% OF ALL").pixels(3000);
    let expected = Bitmap::from_fn(room.size, |x, y| {
        if y < 8 {
            title.get(x, y)
        } else {
            load.get(x, y - 8)
        }
    });
    assert_eq!(picture, expected);
}

#[test]
fn rows_take_turns_at_their_pace() {
    let tree = |second| column([text(&format!("A{second}")), text(&format!("B{second}"))]);
    assert_eq!(story(2, 8, tree), "A0|A1|A2|B3|B4|B5|A6|A7");
}

#[test]
fn a_row_that_comes_late_does_not_disturb_the_one_on_show() {
    let tree = |second| {
        let mut rows = Vec::new();
        if second >= 1 {
            rows.push(Node::from(text("A")).at_place(0));
        }
        rows.push(Node::from(text("B")).at_place(1));
        rows.push(Node::from(text("C")).at_place(2));
        column(rows)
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
    assert_eq!(
        story(4, 10, tree),
        "CPU |CPU |CPU |300%|400%|500%|NOW |NOW |NOW |CPU "
    );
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
    let tree = |time: u64| {
        let node = Node::from(text(&time.to_string()));
        node.styled(|style| style.blink = Some(Duration::from_millis(500)))
    };
    let mut harness = WidgetHarness::new(tree(0), Room::pixels(24, 8));
    let is_dark = |time| {
        harness.replace(tree(time));
        harness.pixels(time).is_dark()
    };
    assert_eq!(
        [250, 500, 750, 1000, 1250, 1500].map(is_dark),
        [false, true, true, false, false, true]
    );
}

#[test]
fn an_animation_whose_frames_are_drawn_anew_keeps_its_pace() {
    // The upper row tells the frames apart, and the lower one changes.
    let tree = |second: u64| {
        let frame = |index| {
            let mut bitmap = Bitmap::new([8, 2].into());
            bitmap.set(index, 0, true);
            bitmap.set(second as u32, 1, true);
            (bitmap, Duration::from_secs(1))
        };
        Image::animated([frame(0), frame(1), frame(2)])
    };
    let mut harness = WidgetHarness::new(tree(0), Room::pixels(8, 2));
    let frame_at = |second| {
        harness.replace(tree(second));
        let picture = harness.pixels(1000 * second);
        (0..3).find(|&x| picture.get(x, 0)).unwrap()
    };
    assert_eq!([1, 2, 3, 4].map(frame_at), [1, 2, 0, 1]);
}
