//! What the arguments of several commands share.

use jiff::civil::DateTime;

pub const SIZE_HELP: &str = "The size of a panel that comes in several, such as 128x32 or 20x4";

pub fn parse_local_time(text: &str) -> Result<DateTime, &'static str> {
    text.parse()
        .map_err(|_| "expected a date and time such as 2026-01-31T18:30:00")
}

/// The built-in kinds of panel for a help text, with `conjunction` before the last.
pub fn list_of_kinds(conjunction: &str) -> String {
    let kinds: Vec<_> = vfdash_drivers::models()
        .iter()
        .map(|model| model.kind)
        .collect();
    match kinds.as_slice() {
        [others @ .., last] => format!("{} {conjunction} {last}", others.join(", ")),
        [] => String::new(),
    }
}
