//! Telling a text in which a small part has changed from a new one.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use unicode_segmentation::UnicodeSegmentation;

/// The letters of `bytes`.
const LONGEST_UNIT: usize = 5;

/// How much of a text has changed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Change {
    /// Figures and their units, a single word here and there, or a phrase of up to a quarter of it.
    Small,
    /// More than that, but its first word or a third of its letters has stayed.
    Large,
    Whole,
}

/// A text as a list of words, in which all figures are alike.
#[derive(Clone, Debug, Default)]
pub(crate) struct Wording(Arc<[Word]>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Word {
    /// Any numbers in a row, with their units.
    Figure,
    Letters {
        hash: u64,
        count: usize,
    },
}

impl Word {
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
            Self::Figure => 0,
            Self::Letters { count, .. } => *count,
        }
    }
}

/// How the words of one text are found in another.
#[derive(Default)]
struct Overlap {
    kept: usize,
    changed: usize,
    kept_letters: usize,
    letters: usize,
    /// Whether two words in a row have changed.
    has_new_phrase: bool,
}

impl Overlap {
    fn keeps_a_third(&self) -> bool {
        self.kept_letters > 0 && 3 * self.kept_letters >= self.letters
    }

    fn is_small_change(&self) -> bool {
        let Self { kept, changed, .. } = *self;
        if self.has_new_phrase {
            kept >= 3 * changed
        } else {
            kept > changed || (kept, changed) == (1, 1)
        }
    }
}

impl Wording {
    pub fn of(text: &str) -> Self {
        let mut words = Vec::new();
        let mut follows_number = false;
        for piece in pieces(text) {
            let is_number = piece.starts_with(char::is_numeric);
            let is_word = piece.starts_with(char::is_alphabetic);
            let is_unit = is_word && follows_number && piece.chars().count() <= LONGEST_UNIT;
            if is_number && words.last() != Some(&Word::Figure) {
                words.push(Word::Figure);
            } else if is_word && !is_unit {
                words.push(Word::of(piece));
            }
            follows_number = is_number || (follows_number && piece == " ");
        }
        Self(words.into())
    }

    pub fn change_to(&self, other: &Self) -> Change {
        // Most frames draw the same label again, and then no word needs comparing.
        if Arc::ptr_eq(&self.0, &other.0) || self.0 == other.0 {
            return Change::Small;
        }
        let overlaps = [self.overlap(other), other.overlap(self)];
        if overlaps.iter().all(|overlap| overlap.letters == 0) {
            return Change::Small;
        }
        let keeps_first_word =
            self.0.first() == other.0.first() && self.0.first() != Some(&Word::Figure);
        if !keeps_first_word && !overlaps.iter().any(Overlap::keeps_a_third) {
            Change::Whole
        } else if overlaps.iter().all(Overlap::is_small_change) {
            Change::Small
        } else {
            Change::Large
        }
    }

    fn overlap(&self, other: &Self) -> Overlap {
        let mut others = other.0.to_vec();
        others.sort_unstable();
        let mut overlap = Overlap::default();
        let mut follows_change = false;
        for word in self.0.iter() {
            let is_kept = others.binary_search(word).is_ok();
            let is_changed = !is_kept && *word != Word::Figure;
            overlap.letters += word.letter_count();
            if is_kept {
                overlap.kept += 1;
                overlap.kept_letters += word.letter_count();
            } else if is_changed {
                overlap.changed += 1;
                overlap.has_new_phrase |= follows_change;
            }
            follows_change = is_changed;
        }
        overlap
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
            let end = rest
                .find(|next| class(next) != class(first))
                .unwrap_or(rest.len());
            pieces.push(&rest[..end]);
            rest = &rest[end..];
        }
    }
    pieces
}

#[cfg(test)]
mod tests {
    use super::{Change, Wording};

    fn assert_changes(expected: Change, pairs: &[[&str; 2]]) {
        for pair in pairs {
            let [one, other] = pair.map(Wording::of);
            assert_eq!(
                [one.change_to(&other), other.change_to(&one)],
                [expected; 2],
                "{pair:?}"
            );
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
        assert_changes(Change::Small, &pairs);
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
        assert_changes(Change::Large, &pairs);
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
        assert_changes(Change::Whole, &pairs);
    }
}
