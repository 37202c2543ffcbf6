//! Waiting for what an emulated panel shows.

use std::fmt::{self, Debug, Formatter};

use vfdash::drivers::Glass;

use super::simulation::glass_of;
use super::wait::wait_for;

/// An emulated panel that a running vfdash writes to.
pub trait ObservedPanel {
    fn kind(&self) -> &str;

    /// What it shows now.
    fn glass(&mut self) -> Glass;

    #[track_caller]
    fn wait_until(&mut self, is_right: impl Fn(&Glass) -> bool) -> Glass {
        let seen = wait_for(|| PrintableGlass(self.glass()), |seen| is_right(&seen.0));
        seen.0
    }

    /// Waits for the picture that this script draws.
    #[track_caller]
    fn wait_for_picture(&mut self, script: &str) {
        let expected = glass_of(self.kind(), script);
        self.wait_until(|glass| glass.picture == expected.picture);
    }

    /// Waits for these words on a segment panel.
    #[track_caller]
    fn wait_for_text(&mut self, words: &str) {
        self.wait_until(|glass| glass.text[0].trim() == words);
    }

    /// Waits for these rows on a character display.
    #[track_caller]
    fn wait_for_rows(&mut self, rows: &[&str]) {
        wait_for(|| rows_of(&self.glass()), |shown| shown == rows);
    }
}

/// The rows of a character display, without the spaces at their ends.
pub fn rows_of(glass: &Glass) -> Vec<String> {
    glass.text[0]
        .lines()
        .map(|row| row.trim_end().into())
        .collect()
}

/// Shows a picture in a failure's message as a picture.
struct PrintableGlass(Glass);

impl Debug for PrintableGlass {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Glass {
            picture,
            text,
            icons,
            brightness,
            ..
        } = &self.0;
        let icons: Vec<_> = icons.iter().map(|icon| icon.name).collect();
        write!(out, "\n{picture}\n{text:?} {icons:?} at {brightness}")
    }
}
