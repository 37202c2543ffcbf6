//! Normalising text, and spelling it in ASCII where it cannot be shown as it is.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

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
