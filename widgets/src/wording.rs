//! Telling a text in which a small part has changed from a new one.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use unicode_segmentation::UnicodeSegmentation;

/// Stands for any word with a digit in it, and for the unit after one.
const FIGURE: u64 = 0;
const LONGEST_UNIT: usize = 3;

/// A text as a list of hashed words, in which all figures are alike.
#[derive(Clone, Debug, Default)]
pub(crate) struct Wording(Arc<[u64]>);

/// How the words of one text are found in another.
#[derive(Default)]
struct Overlap {
    kept: usize,
    changed: usize,
    /// Whether two words in a row have changed.
    has_new_phrase: bool,
}

impl Wording {
    pub fn of(text: &str) -> Self {
        let mut words = Vec::new();
        let mut follows_number = false;
        for word in text.unicode_words() {
            let is_unit = follows_number && word.chars().count() <= LONGEST_UNIT;
            if is_unit || word.contains(char::is_numeric) {
                words.push(FIGURE);
            } else {
                let mut hasher = DefaultHasher::new();
                word.hash(&mut hasher);
                words.push(hasher.finish());
            }
            follows_number = word.ends_with(char::is_numeric);
        }
        Self(words.into())
    }

    /// Whether the two differ only in figures, in a single word here and there, or in a phrase
    /// that is at most a quarter of the text.
    pub fn resembles(&self, other: &Self) -> bool {
        if self.0 == other.0 {
            return true;
        }
        [self.overlap(other), other.overlap(self)].into_iter().all(|Overlap { kept, changed, has_new_phrase }| {
            if has_new_phrase { kept >= 3 * changed } else { kept > changed || (kept, changed) == (1, 1) }
        })
    }

    fn overlap(&self, other: &Self) -> Overlap {
        let mut others = other.0.to_vec();
        others.sort_unstable();
        let mut overlap = Overlap::default();
        let mut follows_change = false;
        for word in self.0.iter() {
            let is_kept = others.binary_search(word).is_ok();
            if is_kept {
                overlap.kept += 1;
            } else if *word != FIGURE {
                overlap.changed += 1;
                overlap.has_new_phrase |= follows_change;
            }
            follows_change = !is_kept && *word != FIGURE;
        }
        overlap
    }
}

#[cfg(test)]
mod tests {
    use super::Wording;

    fn resemble([one, other]: [&str; 2]) -> bool {
        Wording::of(one).resembles(&Wording::of(other))
    }

    #[test]
    fn a_figure_a_unit_or_a_word_is_a_small_change() {
        for pair in [
            ["livingroom-htpc is at 9%", "livingroom-htpc is at 100%"],
            ["livingroom-htpc is at --", "livingroom-htpc is at 4%"],
            ["00:59:59/01:30:00", "01:00:00/01:30:00"],
            ["998K/s 43B/s", "1.2M/s 1.0K/s"],
            ["998 KB 43 B", "1.2 MB 1.0 KB"],
            ["Backup: running", "Backup: finished"],
            ["Busiest: firefox 42%, largest: chromium 1.2G", "Busiest: kodi 7%, largest: java 980M"],
            ["In Lisbon it is 21°C today, and sunny", "In Lisbon it is 19°C today, and partly cloudy"],
            ["リビングの温度は21度で晴れ", "リビングの温度は22度で曇り"],
            ["Working |", "Working /"],
        ] {
            assert!(resemble(pair), "{pair:?}");
        }
    }

    #[test]
    fn another_title_or_message_is_new() {
        for pair in [
            ["Low Tide - Lanterns on the Water", "Low Tide - Harbour Lights"],
            ["The Example Orchestra - Morning Song", "The Example Orchestra - Night Walk"],
            ["01 Morning Song", "02 Night Walk"],
            ["Intro", "Outro"],
            ["", "Tea is ready"],
            ["Low Tide", "Low Tide - Lanterns on the Water"],
            ["千と千尋の神隠し", "となりのトトロ"],
        ] {
            assert!(!resemble(pair), "{pair:?}");
        }
    }
}
