//! Letters of every kind, and text that is too long.

use vfdash_core::Room;
use vfdash_widgets::{Font, Label, Lettering, Overflow, Text, Theme};

use crate::support::{Film, cells, drawn, ink, ink_of, marquee, text};

/// No font has it, and it has no spelling.
const UNKNOWN: &str = "\u{10FFFD}";

fn overflowing(words: &str, overflow: Overflow) -> Text {
    let mut text = text(words);
    text.overflow = overflow;
    text
}

#[test]
fn multibyte_text_is_cut_between_characters_and_scrolls_at_every_width() {
    let title = "夜の散歩 🎵 mix";
    let starts = title.char_indices().map(|(at, _)| at).chain([title.len()]);
    let whole_characters: Vec<_> = starts
        .map(|end| ink_of(&title[..end], Font::Classic))
        .collect();
    for width in 1..=20 {
        for pixels in [width, 6 * width] {
            assert!(
                whole_characters.contains(&ink(&drawn(text(title), pixels, 8))),
                "{pixels} pixels"
            );
            let mut film = Film::new(marquee(title), Room::pixels(pixels, 8));
            assert!(
                (0..10_000)
                    .step_by(50)
                    .filter(|&time| !film.pixels(time).is_dark())
                    .count()
                    > 0
            );
        }
        let mut film = Film::new(marquee(title), cells(width));
        let seen: String = (0..20_000)
            .step_by(100)
            .map(|time| film.words(time))
            .collect();
        assert!(
            seen.is_ascii() && seen.contains('?') && seen.contains('x'),
            "{seen}"
        );
    }
    assert_eq!(ink_of("🦀", Font::Classic), ink_of(UNKNOWN, Font::Classic));
    assert_eq!(
        ink_of(UNKNOWN, Font::Classic),
        [0x7F, 0x41, 0x41, 0x41, 0x7F]
    );
}

#[test]
fn turkish_loses_no_letter() {
    for font in [Font::Classic, Font::Sans, Font::Terminal] {
        for (own, plain) in [("ş", "s"), ("ı", "i"), ("ğ", "g"), ("İ", "I")] {
            assert!(
                ![plain, UNKNOWN]
                    .map(|other| ink_of(other, font))
                    .contains(&ink_of(own, font)),
                "{own} {font:?}"
            );
        }
    }
    assert_eq!(
        Film::new(text("Işık Dağı İzmir"), cells(15)).words(0),
        "Isik Dagi Izmir"
    );
}

#[test]
fn hebrew_starts_at_the_right_and_numbers_keep_their_order() {
    for (_, font) in Font::ALL {
        let line = ink_of("שלום 12", font);
        assert!(
            line.ends_with(&ink_of("ש", font)) && line.starts_with(&ink_of("12", font)),
            "{font:?}"
        );
        assert_ne!(ink_of("ש", font), ink_of("ם", font));
    }
}

#[test]
fn a_spelling_keeps_every_letter_and_reads_from_the_left() {
    for (own, spelt) in [("سلام", "slam"), ("नमस्ते", "nmste")] {
        assert_eq!(
            ink_of(own, Font::Classic),
            ink_of(spelt, Font::Classic),
            "{own}"
        );
        assert_eq!(Film::new(text(own), cells(8)).words(0).trim(), spelt);
    }
}

#[test]
fn every_font_has_each_alphabet() {
    let alphabets = [
        ('!'..='~'),
        ('À'..='ž'),
        ('Α'..='Ρ'),
        ('α'..='ω'),
        ('А'..='я'),
        ('א'..='ת'),
    ]
    .into_iter()
    .flatten();
    let eastern = ('ぁ'..='ん')
        .chain('ァ'..='ン')
        .chain("夜散歩音楽愛日本中国世界乐爱".chars());
    for (_, font) in Font::ALL {
        let is_drawn = |letter: &char| {
            let [own, spelt, unknown] = [
                &letter.to_string(),
                deunicode::deunicode_char(*letter).unwrap_or(""),
                UNKNOWN,
            ];
            let own = ink_of(own, font);
            !own.is_empty()
                && own != ink_of(unknown, font)
                && (*letter < 'ぁ' || own != ink_of(spelt, font))
        };
        let wanted = alphabets
            .clone()
            .chain(eastern.clone().filter(|_| font != Font::Tiny));
        assert_eq!(
            wanted
                .filter(|letter| !is_drawn(letter))
                .collect::<String>(),
            "",
            "{font:?}"
        );
    }
}

#[test]
fn text_is_normalised_and_put_on_one_line() {
    assert_eq!(
        ink_of("Cafe\u{301}\u{200B}", Font::Classic),
        ink_of("Café", Font::Classic)
    );
    assert_eq!(
        ink_of("Part 1\nPart 2\r\n\n", Font::Classic),
        ink_of("Part 1 Part 2", Font::Classic)
    );
}

#[test]
fn long_text_ends_in_an_ellipsis_wraps_or_takes_a_smaller_font() {
    let cut = ink(&drawn(
        overflowing("A rather long line", Overflow::Ellipsis),
        40,
        8,
    ));
    assert!(
        cut.starts_with(&ink_of("A rat", Font::Classic))
            && cut.ends_with(&ink_of("…", Font::Classic))
    );

    let mut wrapped = Film::new(overflowing("one two three", Overflow::Wrap), cells(7));
    assert_eq!(
        [0, 3000, 6000].map(|time| wrapped.words(time)),
        ["one two", "three  ", "one two"]
    );

    let theme = Theme::default();
    for font in [Font::Sans, Font::Classic, Font::Tiny] {
        let (expected, fitted) = (
            ink_of("Wide", font),
            Label::new("Wide", &theme).lettered(Lettering::fit(&theme)),
        );
        assert_eq!(
            ink(&drawn(Text::new(fitted, &theme), expected.len() as u32, 16)).len(),
            expected.len()
        );
    }
}
