//! What is shown for a character that a display lacks.

/// A character, and its stand-ins from the best to the last. The last is always ASCII.
#[rustfmt::skip]
const STAND_INS: &[(char, &str)] = &[
    ('█', "#"), ('▇', "█▆#"), ('▆', "▇▅█▄#"), ('▅', "▄▆▃▇▂█="), ('▄', "▅▃▆▂▇▁="), ('▃', "▂▄▁▅_"), ('▂', "▁▃_"), ('▁', "_"),
    // A display that has only rising bars shows the last part of a cell by its height.
    ('▊', "▆█#"), ('▋', "▅█#"), ('▍', "▃·."), ('▏', "▂·."),
    ('▀', "▔\""), ('▔', "-"), ('═', "="), ('▐', "█#"),
    ('▝', " "), ('▗', " "), ('▘', " "), ('▖', " "), ('▪', "·."), ('·', "."), ('…', "."),
    ('▶', ">"), ('◀', "<"), ('‖', "|"), ('■', "█#"), ('●', "*"), ('↠', ">"), ('↞', "<"), ('⇥', ">"), ('⇤', "<"),
    ('⤨', "X"), ('↻', "@"), ('♪', "*"), ('🕪', "V"), ('🕨', "x"), ('▣', "C"), ('▤', "M"), ('⛁', "D"), ('⇅', "N"),
    ('≋', "W"), ('▯', "B"), ('↯', "+"), ('🌡', "T"), ('◷', "@"), ('✉', "@"), ('🕭', "!"), ('⚠', "!"), ('⌂', "^"),
    ('☀', "*"), ('☾', "("), ('☁', "="), ('⛆', ":"), ('❄', "*"), ('♥', "*"), ('♡', "+"),
    ('↑', "^"), ('↓', "v"), ('←', "<"), ('→', ">"), ('☐', "_"), ('☑', "X"), ('⊡', "-"),
    ('\\', "/"), ('~', "-"), ('£', "L"), ('€', "E"), ('°', "'"), ('²', "2"), ('³', "3"), ('±', "+"), ('×', "x"),
    ('§', "S"), ('¿', "?"), ('¡', "!"), ('«', "<"), ('»', ">"), ('æ', "a"), ('Æ', "A"), ('þ', "t"), ('Þ', "T"),
];

/// From the best to the last.
pub(super) fn stand_ins(character: char) -> &'static str {
    match STAND_INS.iter().find(|(known, _)| *known == character) {
        Some((_, stand_ins)) => stand_ins,
        None => transliteration(character).get(..1).unwrap_or("?"),
    }
}

/// Whether text still reads rightly with the stand-in in its place.
pub(super) fn has_close_stand_in(character: char) -> bool {
    let is_latin_letter = ('À'..='ț').contains(&character) && character.is_alphabetic();
    let is_listed = STAND_INS.iter().any(|(known, _)| *known == character);
    is_listed || (is_latin_letter && transliteration(character).len() == 1)
}

fn transliteration(character: char) -> &'static str {
    let ascii = deunicode::deunicode_char(character).unwrap_or_default();
    ascii.trim_matches(|letter: char| !letter.is_ascii_graphic())
}
