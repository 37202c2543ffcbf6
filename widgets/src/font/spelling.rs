//! Text in the characters that a panel of cells has.

use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;
use vfdash_core::CharacterDisplay;

use super::unicode::{base_letter, spell_grapheme};

/// Spells one text.
struct CellSpeller {
    /// `None` for a segment panel.
    display: Option<CharacterDisplay>,
    /// Half in Greek and half in Latin letters, a word could not be read at all. So the letters of
    /// other scripts are kept only if the display has all those of the text.
    keeps_other_scripts: bool,
}

impl CellSpeller {
    fn new(text: &str, display: Option<CharacterDisplay>) -> Self {
        let mut speller = Self {
            display,
            keeps_other_scripts: true,
        };
        let mut others = text
            .graphemes(true)
            .filter(|grapheme| is_of_other_script(grapheme));
        speller.keeps_other_scripts = others.all(|grapheme| speller.kept(grapheme).is_some());
        speller
    }

    /// `None` if it has to be transliterated.
    fn kept(&self, grapheme: &str) -> Option<String> {
        let letter = base_letter(grapheme)?;
        let Some(display) = self.display else {
            return matches!(letter, ' '..='~' | '°').then(|| letter.into());
        };
        if !self.keeps_other_scripts && is_of_other_script(grapheme) {
            return None;
        }
        if display.has(letter) {
            return Some(letter.into());
        }
        // A voiced kana is two characters in a display's ROM.
        let parts: String = grapheme.nfkd().collect();
        parts.chars().all(|part| display.has(part)).then_some(parts)
    }

    /// Nothing visible is dropped: what has no spelling becomes `?`.
    fn spell(&self, grapheme: &str) -> String {
        if base_letter(grapheme).is_none() {
            return String::new();
        }
        let spelling = self.kept(grapheme).or_else(|| spell_grapheme(grapheme));
        spelling.unwrap_or_else(|| "?".into())
    }
}

/// The text must be normalised.
pub(crate) fn spell_for_cells(text: &str, display: Option<CharacterDisplay>) -> String {
    if text.is_ascii() {
        return text.into();
    }
    let speller = CellSpeller::new(text, display);
    let mut spelling = String::with_capacity(text.len());
    for grapheme in text.graphemes(true) {
        let part = speller.spell(grapheme);
        // Some transliterations bring a space of their own.
        if spelling.ends_with(' ') && !grapheme.starts_with(' ') {
            spelling.push_str(part.trim_start());
        } else {
            spelling.push_str(&part);
        }
    }
    spelling
}

/// The text with exactly one cell for each of its characters, for a layout that has counted them.
///
/// ```
/// use vfdash_core::CharacterDisplay;
/// use vfdash_widgets::spell_cell_for_cell;
///
/// assert_eq!(spell_cell_for_cell("Жук\t1½", CharacterDisplay::default()), "Zuk 1?");
/// ```
pub fn spell_cell_for_cell(text: &str, display: CharacterDisplay) -> String {
    let speller = CellSpeller::new(text, Some(display));
    let one_cell = |character: char| {
        if character.is_control() || character.is_whitespace() {
            return ' ';
        }
        let spelling = speller.spell(&character.to_string());
        match *spelling.trim().chars().collect::<Vec<_>>() {
            [] => ' ',
            [only] => only,
            [first, ..] if character.is_alphabetic() => first,
            // The start of `1/2` would be a wrong number.
            _ => '?',
        }
    };
    text.chars().map(one_cell).collect()
}

/// Whether it is a letter, but not a Latin one.
fn is_of_other_script(grapheme: &str) -> bool {
    let is_latin = |letter| matches!(letter, ..'\u{370}' | '\u{1E00}'..='\u{1EFF}');
    base_letter(grapheme).is_some_and(|letter| letter.is_alphabetic() && !is_latin(letter))
}

#[cfg(test)]
mod tests {
    use super::spell_for_cells;

    #[test]
    fn each_emoji_has_one_stand_in() {
        let family = "👨\u{200D}👩\u{200D}👧";
        for emoji in ["🚗", "🐶", "🔥", family, "👍🏽", "🇩🇪", "😀", "⚡", "☕"]
        {
            assert_eq!(
                spell_for_cells(&format!("A {emoji} B"), None),
                "A ? B",
                "{emoji}"
            );
        }
        assert_eq!(spell_for_cells("5 € B♭ ©", None), "5 EUR Bb (c)");
    }
}
