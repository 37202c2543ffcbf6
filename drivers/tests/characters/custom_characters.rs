//! Sharing the eight custom characters. The emulator refuses to redefine one that is on show.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use vfdash_drivers::hd44780::{Hd44780, Rom};

use crate::support::{RecordingLink, controller_bytes, sized, started_hd44780};

fn show(display: &mut Hd44780<RecordingLink>, rows: &[&str]) {
    for (row, text) in (0..).zip(rows) {
        display.put_text(0, row, &format!("{text:20}"));
    }
    display.flush().unwrap();
}

fn definition_count(link: &RecordingLink) -> usize {
    let writes = link.take_writes();
    writes
        .iter()
        .filter(|write| controller_bytes(write)[0] & 0xC0 == 0x40)
        .count()
}

#[test]
fn bars_icons_big_digits_and_letters_show_at_once() {
    let (mut display, link) = started_hd44780(sized(20, 4));
    let rows = ["══█ ▔█  ▶ Café", "█▂▂ ▂█▂ ♪ Åse", "███▍·····", ""];
    show(&mut display, &rows);
    assert_eq!(link.rows(), rows);
    assert_eq!(definition_count(&link), 8);
}

#[test]
fn when_there_are_too_few_the_least_is_lost() {
    for (rows, expected) in [
        // A graph keeps every second step, and the accents that there is room for.
        (["▁▂▃▄▅▆▇█", "é è ê ë á à ▶"], ["▁▂▂▄▄▆██", "é è ê e a a ▶"]),
        (["áàâãåéèêëíì", "██▊"], ["áàâãåéèeeii", "██▊"]),
        (["♪☀☾☁❄♥↑↓▶‖", "▍\\~"], ["♪☀☾☁❄♥↑v>|", "▍/-"]),
        (["♪☀☾☁❄♥↑↓ ▪", "▔█ ══█▂"], ["♪☀☾☁❄*^v ·", "▔█ ══█▂"]),
    ] {
        let (mut display, link) = started_hd44780(sized(20, 2));
        show(&mut display, &rows);
        assert_eq!(link.rows(), expected);
    }
}

#[test]
fn the_european_rom_needs_a_slot_for_the_block_and_none_for_accents() {
    let (mut display, link) = started_hd44780(sized(20, 2).with_rom(Rom::A02));
    let rows = ["▁▂▃▄▅▆▇█", "▶ áàâãåéèêëíì"];
    show(&mut display, &rows);
    assert_eq!(link.rows(), rows);
    assert_eq!(definition_count(&link), 8);
}

#[test]
fn a_shape_that_comes_back_is_not_defined_again() {
    let (mut display, link) = started_hd44780(sized(20, 2));
    for _ in 0..3 {
        for bar in ["▏", "▍", "▋", "▊", "█▏"] {
            show(&mut display, &["é", bar]);
        }
    }
    assert_eq!(definition_count(&link), 5);
}

#[test]
fn an_accent_on_show_stays_when_more_scroll_in() {
    let (mut display, link) = started_hd44780(sized(20, 2));
    show(&mut display, &["áàâãåéèê"]);
    show(&mut display, &["ëíáàâãåéèê"]);
    assert_eq!(link.rows()[0], "eiáàâãåéèê");
}

#[test]
fn while_all_eight_change_a_cell_shows_only_the_old_the_new_or_a_stand_in() {
    let (mut display, link) = started_hd44780(sized(8, 1));
    let [old, stand_ins, new] = ["áàâãåéèê", "iiiioooo", "íìîïóòôõ"];
    show(&mut display, &[old]);
    link.take_record();
    show(&mut display, &[new]);
    let mut texts = link.take_record().texts;
    texts.dedup();
    assert_eq!(texts, [stand_ins, new]);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 60,
        rng_seed: RngSeed::Fixed(44780),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_sequence_shows_all_that_fits_and_else_eight_shapes(
        rows in prop::collection::vec("[ab ▁▂▃▄▅▆▇▏▍▊▀▔▶♪♥éèêÅ]{16}", 1..12),
    ) {
        let shape_count = |text: &str| {
            let shapes = text.chars().filter(|&character| !character.is_ascii() && !"█·".contains(character));
            shapes.collect::<std::collections::HashSet<_>>().len()
        };
        let (mut display, link) = started_hd44780(sized(16, 2));
        for row in rows {
            show(&mut display, &[&row]);
            let shown = link.rows().remove(0);
            if shape_count(&row) <= 8 {
                prop_assert_eq!(shown, row.trim_end());
            } else {
                prop_assert_eq!(shape_count(&shown), 8);
                prop_assert!(!shown.contains(['?', '▒']));
            }
        }
    }
}
