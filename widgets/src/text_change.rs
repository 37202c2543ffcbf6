//! Telling a text in which a small part has changed from a new one.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use unicode_segmentation::UnicodeSegmentation;

/// The most letters that a unit can have, as in `bytes`.
const MAX_UNIT_LETTERS: usize = 5;

/// How much of a text has changed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum TextChangeSize {
    /// Numbers and their units, a single word here and there, or a phrase of up to a quarter of it.
    Small,
    /// More than that, but its first word or a third of its letters has stayed.
    Large,
    Whole,
}

/// A text as a list of words, in which all numbers are alike.
#[derive(Clone, Debug, Default)]
pub(crate) struct TextFingerprint {
    words: Arc<[WordFingerprint]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum WordFingerprint {
    /// Any numbers in a row, with their units.
    Number,
    Letters {
        hash: u64,
        count: usize,
    },
}

impl WordFingerprint {
    fn of(letters: &str) -> Self {
        let mut hasher = DefaultHasher::new();
        letters.hash(&mut hasher);
        Self::Letters {
            hash: hasher.finish(),
            count: letters.chars().count(),
        }
    }

    fn letter_count(&self) -> usize {
        match self {
            Self::Number => 0,
            Self::Letters { count, .. } => *count,
        }
    }
}

/// How many of the words of one text are found in another.
#[derive(Default)]
struct SharedWordCounts {
    kept_words: usize,
    changed_words: usize,
    kept_letters: usize,
    total_letters: usize,
    /// Whether two words in a row have changed.
    has_new_phrase: bool,
}

impl SharedWordCounts {
    fn keeps_a_third(&self) -> bool {
        self.kept_letters > 0 && 3 * self.kept_letters >= self.total_letters
    }

    fn is_small_change(&self) -> bool {
        if self.has_new_phrase {
            // At most a quarter of the words have changed.
            return self.kept_words >= 3 * self.changed_words;
        }
        // As in "Backup: running".
        let is_name_and_value = self.kept_words == 1 && self.changed_words == 1;
        self.kept_words > self.changed_words || is_name_and_value
    }
}

impl TextFingerprint {
    pub fn of(text: &str) -> Self {
        let mut words = Vec::new();
        let mut follows_number = false;
        for piece in pieces(text) {
            let is_number = piece.starts_with(char::is_numeric);
            let is_word = piece.starts_with(char::is_alphabetic);
            let is_unit = is_word && follows_number && piece.chars().count() <= MAX_UNIT_LETTERS;
            if is_number && words.last() != Some(&WordFingerprint::Number) {
                words.push(WordFingerprint::Number);
            } else if is_word && !is_unit {
                words.push(WordFingerprint::of(piece));
            }
            follows_number = is_number || (follows_number && piece == " ");
        }
        Self {
            words: words.into(),
        }
    }

    pub fn change_to(&self, other: &Self) -> TextChangeSize {
        // Most frames draw the same label again, and then no word needs comparing.
        if Arc::ptr_eq(&self.words, &other.words) || self.words == other.words {
            return TextChangeSize::Small;
        }
        let old = self.count_words_in(other);
        let new = other.count_words_in(self);
        if old.total_letters == 0 && new.total_letters == 0 {
            return TextChangeSize::Small;
        }
        let first_word = self.words.first();
        let keeps_first_word =
            first_word == other.words.first() && first_word != Some(&WordFingerprint::Number);
        if !keeps_first_word && !old.keeps_a_third() && !new.keeps_a_third() {
            TextChangeSize::Whole
        } else if old.is_small_change() && new.is_small_change() {
            TextChangeSize::Small
        } else {
            TextChangeSize::Large
        }
    }

    fn count_words_in(&self, other: &Self) -> SharedWordCounts {
        let mut other_words = other.words.to_vec();
        other_words.sort_unstable();
        let mut counts = SharedWordCounts::default();
        let mut follows_change = false;
        for word in self.words.iter() {
            let is_kept = other_words.binary_search(word).is_ok();
            let is_changed = !is_kept && *word != WordFingerprint::Number;
            counts.total_letters += word.letter_count();
            if is_kept {
                counts.kept_words += 1;
                counts.kept_letters += word.letter_count();
            } else if is_changed {
                counts.changed_words += 1;
                if follows_change {
                    counts.has_new_phrase = true;
                }
            }
            follows_change = is_changed;
        }
        counts
    }
}

/// The text cut into words, numbers and what lies between them. To Unicode, all of a file name
/// such as `Toy_Story.1995` can be one word, so its words are cut further.
fn pieces(text: &str) -> Vec<&str> {
    let is_separator = |character: char| character.is_ascii_punctuation() && character != '\'';
    let class = |character: char| (character.is_numeric(), is_separator(character));
    let mut pieces = Vec::new();
    for mut rest in text.split_word_bounds() {
        while let Some(first) = rest.chars().next() {
            let end = rest.find(|next| class(next) != class(first));
            let (piece, after) = rest.split_at(end.unwrap_or(rest.len()));
            pieces.push(piece);
            rest = after;
        }
    }
    pieces
}

#[cfg(test)]
mod tests {
    use super::{TextChangeSize, TextFingerprint};

    fn assert_changes(expected: TextChangeSize, pairs: &[[&str; 2]]) {
        for pair in pairs {
            let one = TextFingerprint::of(pair[0]);
            let other = TextFingerprint::of(pair[1]);
            assert_eq!(one.change_to(&other), expected, "{pair:?}");
            assert_eq!(other.change_to(&one), expected, "{pair:?}");
        }
    }

    #[test]
    fn a_figure_a_unit_or_a_word_is_a_small_change() {
        let pairs = [
            ["livingroom-htpc is at 9%", "livingroom-htpc is at 100%"],
            ["livingroom-htpc is at --", "livingroom-htpc is at 4%"],
            ["00:59:59/01:30:00", "01:00:00/01:30:00"],
            ["--:--/--:--", "00:01/03:30"],
            ["998K/s 43B/s", "1.2M/s 1.0K/s"],
            ["998 KB 43 B", "1.2 MB 1.0 KB"],
            ["998 kbit/s 900 kbit/s", "1.2 Mbit/s 30 Mbit/s"],
            ["Backup: running", "Backup: finished"],
            ["Fan: accelerating", "Fan: decelerating"],
            [
                "Busiest: firefox 42%, largest: chromium 1.2G",
                "Busiest: kodi 7%, largest: java 980M",
            ],
            [
                "In Lisbon it is 21°C today, and sunny",
                "In Lisbon it is 19°C today, and partly cloudy",
            ],
            ["リビングの温度は21度で晴れ", "リビングの温度は22度で曇り"],
            ["Working |", "Working /"],
        ];
        assert_changes(TextChangeSize::Small, &pairs);
    }

    #[test]
    fn a_new_phrase_beside_a_part_that_stays_is_a_large_change() {
        let pairs = [
            [
                "Low Tide - Lanterns on the Water",
                "Low Tide - Harbour Lights",
            ],
            [
                "The Example Orchestra - Morning Song",
                "The Example Orchestra - Night Walk",
            ],
            ["Low Tide", "Low Tide - Lanterns on the Water"],
            [
                "Top process: firefox at 12%",
                "Top process: gnome-shell at 12%",
            ],
            ["Wohnzimmertemperatur: n/a", "Wohnzimmertemperatur: 21.5"],
            ["Now: sunny", "Now: partly cloudy with showers"],
            ["Sunny in Lisbon today", "Partly cloudy in Lisbon today"],
            ["Temperature: rising, hot", "Temperature: falling, cold"],
        ];
        assert_changes(TextChangeSize::Large, &pairs);
    }

    #[test]
    fn another_title_or_message_is_wholly_new() {
        let pairs = [
            ["01 Morning Song", "02 Night Walk"],
            ["01 - The Long Road.mp3", "02 - A Day Out.mp3"],
            ["U2 - One more", "UB40 - Red wine"],
            [
                "Night.Train.2049.1080p.BluRay.mkv",
                "Toy.Boat.1995.720p.WEBRip.mkv",
            ],
            [
                "Holiday_Portugal_2019.mkv",
                "Harbour_Lights_S01E02_720p.mkv",
            ],
            ["Holiday.mkv", "Birthday.mkv"],
            ["Intro", "Outro"],
            ["", "Tea is ready"],
            ["千と千尋の神隠し", "となりのトトロ"],
        ];
        assert_changes(TextChangeSize::Whole, &pairs);
    }
}
