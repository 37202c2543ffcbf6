//! Normalising text, and spelling it in ASCII where it cannot be shown as it is.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;
use unicode_segmentation::UnicodeSegmentation;
use vfdash_core::CharacterDisplay;

/// Longer text is cut, and ends in an ellipsis.
const MAX_CHARACTERS: usize = 4096;
/// The ASCII for a rare symbol is its name, which is too long to stand for it.
const MAX_SYMBOL_SPELLING: usize = 4;

/// Normalises text to one line: each run of line breaks and other controls becomes a space.
pub(crate) fn normalise(text: &str) -> Cow<'_, str> {
    let is_printable_ascii = |byte| matches!(byte, b' '..=b'~');
    if text.len() <= MAX_CHARACTERS && text.bytes().all(is_printable_ascii) {
        return text.into();
    }
    let end = match text.char_indices().nth(MAX_CHARACTERS) {
        Some((offset, _)) => offset,
        None => text.len(),
    };
    let lines = text[..end].split(is_line_break);
    let lines: Vec<_> = lines.filter(|line| !line.is_empty()).collect();
    let with_plain_space = |letter: char| if letter.is_whitespace() { ' ' } else { letter };
    let mut normalised: String = lines.join(" ").nfc().map(with_plain_space).collect();
    if end < text.len() {
        normalised.push('…');
    }
    normalised.into()
}

/// Normalised text for a panel of cells. Nothing is dropped: what has no spelling becomes `?`.
pub(crate) fn spell_for_cells(text: &str, display: Option<CharacterDisplay>) -> String {
    if text.is_ascii() {
        return text.into();
    }
    let as_shown = |grapheme| match display {
        Some(display) => in_characters_of(display, grapheme),
        None => base_letter(grapheme)
            .filter(|letter| matches!(letter, ' '..='~' | '°'))
            .map(String::from),
    };
    // Half in Greek and half in Latin letters, a word could not be read at all.
    let keeps_other_scripts = text
        .graphemes(true)
        .all(|grapheme| !is_of_other_script(grapheme) || as_shown(grapheme).is_some());

    let mut spelling = String::with_capacity(text.len());
    for grapheme in text.graphemes(true) {
        if base_letter(grapheme).is_none() {
            continue;
        }
        let is_kept = keeps_other_scripts || !is_of_other_script(grapheme);
        if is_kept && let Some(shown) = as_shown(grapheme) {
            spelling.push_str(&shown);
            continue;
        }
        match spell_grapheme(grapheme) {
            Some(ascii) if spelling.ends_with(' ') => spelling.push_str(ascii.trim_start()),
            Some(ascii) => spelling.push_str(&ascii),
            None => spelling.push('?'),
        }
    }
    spelling
}

/// `None` if the display lacks it.
fn in_characters_of(display: CharacterDisplay, grapheme: &str) -> Option<String> {
    let letter = base_letter(grapheme)?;
    if display.has(letter) {
        return Some(letter.into());
    }
    // A voiced kana is two characters in a display's ROM.
    let parts: String = grapheme.nfkd().collect();
    parts.chars().all(|part| display.has(part)).then_some(parts)
}

/// Whether it is a letter, but not a Latin one.
fn is_of_other_script(grapheme: &str) -> bool {
    let is_latin = |letter| matches!(letter, ..'\u{370}' | '\u{1E00}'..='\u{1EFF}');
    base_letter(grapheme).is_some_and(|letter| letter.is_alphabetic() && !is_latin(letter))
}

/// The first visible character of a grapheme.
pub(super) fn base_letter(grapheme: &str) -> Option<char> {
    grapheme.chars().find(|&letter| !is_invisible(letter))
}

/// `None` if it has none.
pub(super) fn without_accents(letter: char) -> Option<char> {
    let bare_letter = letter.nfd().next()?;
    // A Hangul syllable decomposes into letters, and the first cannot stand for all of them.
    let is_hangul = ('가'..='힣').contains(&letter);
    (bare_letter != letter && !is_hangul).then_some(bare_letter)
}

/// A whole grapheme in ASCII: in the Indic scripts, one holds several consonants and a vowel sign.
pub(super) fn spell_grapheme(grapheme: &str) -> Option<String> {
    let mut letters = grapheme.chars().skip_while(|&letter| is_invisible(letter));
    let mut spelling = String::new();
    spelling.push_str(transliterate(letters.next()?)?);
    for letter in letters {
        if letter.is_alphabetic()
            && let Some(ascii) = transliterate(letter)
        {
            spelling.push_str(ascii);
        }
    }
    Some(spelling)
}

/// The nearest ASCII.
fn transliterate(letter: char) -> Option<&'static str> {
    let ascii = match letter {
        // deunicode leaves out alef, the commonest letter of Arabic.
        '\u{627}' | '\u{625}' => "a",
        _ => deunicode::deunicode_char(letter)?,
    };
    let is_visible = ascii.bytes().any(|byte| byte.is_ascii_graphic());
    let is_usable = is_visible && !ascii.contains(['\n', '\0']);
    let is_short_enough = letter.is_alphanumeric() || ascii.len() <= MAX_SYMBOL_SPELLING;
    (is_usable && is_short_enough && !is_picture_name(letter, ascii)).then_some(ascii)
}

/// The ASCII for an emoji is a word such as "car", which would read as part of the text.
fn is_picture_name(letter: char, ascii: &str) -> bool {
    let has_letters = ascii.bytes().any(|byte| byte.is_ascii_alphabetic());
    match letter {
        // Letters and digits in circles and squares.
        '\u{1F100}'..='\u{1F1E5}' => false,
        // Emoji and flags.
        '\u{1F000}'..='\u{1FAFF}' => true,
        // The older symbols, of which many are emoji too. A sign such as `b` for ♭ is no word.
        '\u{2300}'..='\u{23FF}' | '\u{2600}'..='\u{27BF}' | '\u{2B00}'..='\u{2BFF}' => {
            has_letters && ascii.trim().len() > 1
        }
        _ => false,
    }
}

/// Any control character, or Unicode's separator of lines or of paragraphs.
fn is_line_break(letter: char) -> bool {
    letter.is_control() || matches!(letter, '\u{2028}' | '\u{2029}')
}

fn is_invisible(letter: char) -> bool {
    match letter {
        // The soft hyphen and the byte order mark.
        '\u{AD}' | '\u{FEFF}' => true,
        // Spaces and joiners without width, and controls of direction.
        '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{2069}' => true,
        _ => is_combining_mark(letter),
    }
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
