//! What moves, as a function of time.

use std::time::Duration;

use vfdash_core::{Bitmap, Node, Room};
use vfdash_widgets::theme::ScrollMode;
use vfdash_widgets::{Carousel, Font};

use crate::support::{WidgetHarness, cells, columns_of, drawn, lit_columns, marquee, text};

#[test]
fn a_marquee_that_fits_is_still() {
    let mut harness = WidgetHarness::new(marquee("Short"), Room::pixels(96, 8));
    assert_eq!(harness.pixels(5000), drawn(text("Short"), 96, 8));
    assert_eq!(harness.next_change, None);
}

#[test]
fn a_marquee_pauses_at_each_end_and_then_loops_or_bounces() {
    let story = |mode| {
        let mut marquee = marquee("ABCD");
        marquee.mode = mode;
        marquee.speed = 6.0;
        marquee.gap = 6;
        let mut harness = WidgetHarness::new(marquee, cells(2));
        let frames: Vec<_> = (0..10).map(|second| harness.words(1000 * second)).collect();
        frames.join("|")
    };
    assert_eq!(story(ScrollMode::Loop), "AB|AB|BC|CD|CD|D | A|AB|AB|BC");
    assert_eq!(story(ScrollMode::Bounce), "AB|AB|BC|CD|CD|BC|AB|AB|BC|CD");
}

#[test]
fn a_long_marquee_reaches_its_end_at_the_same_pace() {
    for length in [100, 300] {
        let title = format!("{} END", &"lorem ipsum ".repeat(30)[..length - 4]);
        let whole = drawn(text(&title), 4000, 8);
        let excess_width = lit_columns(&whole).len() as u32 - 96;
        let mut harness = WidgetHarness::new(marquee(&title), Room::pixels(96, 8));
        // The theme's pause is a second, and it takes 50 ms for each pixel.
        let end = harness.pixels(1000 + 50 * u64::from(excess_width));
        assert_eq!(
            end,
            Bitmap::from_fn([96, 8].into(), |x, y| whole.get(x + excess_width, y))
        );
        assert!(lit_columns(&end).ends_with(&columns_of("END", Font::Classic)));
    }
}

#[test]
fn a_slow_panel_skips_frames_and_the_text_travels_as_far() {
    let title = "The Example Orchestra - A Rather Long Title (Live in Lisbon)";
    let whole = drawn(text(title), 400, 8);
    for frame_time in [50, 150] {
        let mut marquee = marquee(title);
        marquee.pause = Duration::ZERO;
        let mut harness = WidgetHarness::new(marquee, Room::pixels(96, 8));
        for time in (0..5000).step_by(frame_time) {
            harness.pixels(time);
        }
        assert_eq!(
            harness.pixels(5000),
            Bitmap::from_fn([96, 8].into(), |x, y| whole.get(x + 100, y))
        );
        assert_eq!(harness.next_change, Some(Duration::from_millis(5050)));
    }
}

#[test]
fn a_carousel_waits_for_scrolling_text() {
    let mut scrolling = marquee("BCDE");
    scrolling.speed = 6.0;
    let pages = vec![text("A").into(), scrolling.into()];
    let mut harness = WidgetHarness::new(Carousel::node(pages, Duration::from_secs(1)), cells(2));
    assert_eq!(
        [0, 1, 2, 3, 4, 5].map(|second| harness.words(1000 * second)),
        ["A ", "BC", "BC", "CD", "DE", "A "]
    );
}

#[test]
fn blinking_darkens_every_other_phase() {
    let node = Node::from(text("A")).styled(|style| style.blink = Some(Duration::from_millis(500)));
    let mut harness = WidgetHarness::new(node, Room::pixels(8, 8));
    assert_eq!(
        [499, 500, 1000].map(|time| harness.pixels(time).is_dark()),
        [false, true, false]
    );
}
