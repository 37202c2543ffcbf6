//! Telling from the screen of Kodi's add-on that someone is using Kodi.
//!
//! The add-on reports no keys. It shows the window and the selected item, but also clocks and
//! readings that change by themselves, so the kind of change has to decide.

use std::sync::Arc;

use super::model::screen::LcdprocScreen;
use super::model::state::LcdprocServerState;
use super::model::widget::LcdprocWidget;

/// The add-on goes back to this line by itself, some seconds after the last key.
const RESTING_LINES: [&str; 2] = ["Kodi running", "XBMC running"];
/// With one of these words, the figures in a line are readings.
const READING_WORDS: [&str; 19] = [
    "kb", "mb", "gb", "tb", "kbps", "mbps", "mhz", "ghz", "rpm", "fps", "cpu", "gpu", "mem",
    "freemem", "temp", "fan", "load", "uptime", "minutes",
];
const MIDNIGHT_TIMES: [&str; 2] = ["0:00", "12:00"];

#[derive(Default)]
pub struct KodiActivityDetector {
    previous_screen: Option<Arc<LcdprocScreen>>,
    was_volume_dialog_open: bool,
}

impl KodiActivityDetector {
    /// Whether the user has done something in Kodi since the last call.
    pub fn detect(&mut self, state: &LcdprocServerState) -> bool {
        let mut screens = state.clients.values().flat_map(|client| &client.screens);
        let screen = screens.find(|screen| screen.is_kodis());
        let is_dialog_open = state.output.is_volume_dialog_open();
        let has_opened_dialog = is_dialog_open && !self.was_volume_dialog_open;
        let is_active = screen.is_some_and(|screen| {
            let mut widgets = screen.widgets.iter();
            has_opened_dialog || widgets.any(|widget| self.has_user_changed(widget))
        });
        self.previous_screen = screen.cloned();
        self.was_volume_dialog_open = is_dialog_open;
        is_active
    }

    fn has_user_changed(&self, widget: &LcdprocWidget) -> bool {
        let previous_screen = self.previous_screen.as_ref();
        let previous = previous_screen.and_then(|screen| screen.widget(&widget.id));
        let previous_text = previous.map_or("", |previous| &previous.text);
        widget.has_text() && is_change_by_user(previous_text, &widget.text)
    }
}

fn is_change_by_user(old: &str, new: &str) -> bool {
    if old == new || is_reading(new) || is_date(new) {
        return false;
    }
    if RESTING_LINES.iter().any(|line| new.starts_with(line)) {
        // The screensaver has no text, and only the user ends it.
        return old.is_empty();
    }
    let new_words = words(new);
    if !new_words.is_empty() && new_words != words(old) {
        let is_midnight = MIDNIGHT_TIMES.iter().any(|time| new.contains(time));
        let is_new_weekday = is_midnight && old.contains(":59");
        return !is_new_weekday;
    }
    // `Season 2` is another item. A time, or a figure after a label, moves by itself.
    let new_numbers = numbers(new);
    !new_numbers.is_empty() && new_numbers != numbers(old) && !new.contains(':')
}

fn is_reading(line: &str) -> bool {
    let is_reading_word = |word: &String| READING_WORDS.contains(&word.as_str());
    let has_unit = line.contains(['%', '°']) || words(line).iter().any(is_reading_word);
    has_unit && !numbers(line).is_empty()
}

/// A year with a day, in any order and language.
fn is_date(line: &str) -> bool {
    let numbers = numbers(line);
    let is_year = |number: &&str| number.len() == 4 && number.starts_with("20");
    let has_year = numbers.iter().any(is_year);
    let has_day = numbers.iter().any(|number| number.len() <= 2);
    // Films have their year in brackets.
    has_year && has_day && !line.contains("(20")
}

/// In lower case, and without a clock's AM or PM.
fn words(line: &str) -> Vec<String> {
    line.split(|letter: char| !letter.is_alphabetic())
        .map(str::to_lowercase)
        .filter(|word| !matches!(word.as_str(), "" | "am" | "pm"))
        .collect()
}

fn numbers(line: &str) -> Vec<&str> {
    line.split(|digit: char| !digit.is_ascii_digit())
        .filter(|number| !number.is_empty())
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn moving_through_menus_is_activity() {
        for (old, new) in [
            ("Kodi running...", "Home"),
            ("Movies", "TV shows"),
            ("Фильмы", "Музыка"),
            ("Season 1", "Season 2"),
            ("1x01. Pilot", "1x02. Pilot"),
            ("2019", "2020"),
            ("Cars (2006)", "Cars 2 (2011)"),
            ("20:00 News", "20:15 Film"),
            ("", "Kodi running..."),
        ] {
            assert!(is_change_by_user(old, new), "{old} to {new}");
        }
    }

    #[test]
    fn what_changes_by_itself_is_no_activity() {
        for (old, new) in [
            ("Home", "Kodi running..."),
            ("Home", ""),
            ("Movies", "17:34"),
            ("11:59 AM", "12:00 PM"),
            ("Thu 23:59", "Fri 00:00"),
            (
                "11:59 PM Friday, May 31, 2024",
                "12:00 AM Saturday, June 1, 2024",
            ),
            ("31.05.2024", "01.06.2024"),
            ("00:59:59/01:30:00 ", "01:00:00/01:30:00 "),
            ("Freemem: 1001MB", "Freemem: 998MB"),
            ("Frei: 1001", "Frei: 998"),
            ("CPU 45", "CPU 46"),
            ("Cloudy 5°C", "Rain 4°C"),
            ("59 Minutes", "1 Hours, 0 Minutes"),
        ] {
            assert!(!is_change_by_user(old, new), "{old} to {new}");
        }
    }
}
