//! The settings of a client of LCDd, and what they choose.

use std::path::Path;
use std::sync::LazyLock;

use embedded_graphics::geometry::Size;
use vfdash_core::CharacterDisplay;

use super::driver::LcddOptions;
use super::protocol::{ICONS, MAX_GRID, client_name};
use crate::characters::LATIN_1;
use crate::settings::{Accepts, Setting, Settings};

const PRIORITIES: &[&str] = &["foreground", "info", "background"];
/// For previews, and until LCDd has told its own.
const DEFAULT_GRID: Size = Size::new(16, 2);

pub(super) const SETTINGS: &[Setting] = &[
    Setting::new("size", Accepts::Size(Size::new(1, 1), MAX_GRID)),
    Setting::new("priority", Accepts::Choice(PRIORITIES)),
    Setting::new("charset", Accepts::Choice(&["iso-8859-1", "ascii"])),
    Setting::new("big_digits", Accepts::Flag),
];

const IS_REAL_SERVER: &str = "is real server";

/// A real server may be this very process. An emulator is not, and its wire log stays the same
/// from run to run.
pub(super) fn detect(_: &Path, settings: &mut Settings) {
    settings.set_detected(IS_REAL_SERVER, true.into());
}

pub(super) fn chosen_grid(settings: &Settings) -> Size {
    settings.size("size").unwrap_or(DEFAULT_GRID)
}

pub(super) fn chosen_options(settings: &Settings) -> LcddOptions {
    let mut options = LcddOptions::default();
    let chosen = settings.text("priority");
    if let Some(priority) = PRIORITIES.iter().find(|&&known| Some(known) == chosen) {
        options.priority = priority;
    }
    if settings.flag(IS_REAL_SERVER, false) {
        options.name = client_name();
    }
    options.is_ascii_only = settings.text("charset") == Some("ascii");
    options
}

pub(super) fn character_display(settings: &Settings) -> CharacterDisplay {
    static ONLY_ICONS: LazyLock<String> =
        LazyLock::new(|| ICONS.iter().map(|icon| icon.0).chain(['█']).collect());
    static ALL: LazyLock<String> = LazyLock::new(|| LATIN_1.further_characters() + &ONLY_ICONS);

    let mut display = CharacterDisplay::default();
    display.characters = if chosen_options(settings).is_ascii_only {
        &ONLY_ICONS
    } else {
        &ALL
    };
    // A driver that has no big digits of its own gets ones of four rows, even if it has only two.
    let rows = chosen_grid(settings).height;
    if matches!(rows, 2 | 4) && settings.flag("big_digits", rows == 4) {
        display.big_digit_rows = Some((rows, rows));
    }
    display
}
