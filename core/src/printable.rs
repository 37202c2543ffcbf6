//! Making text from outside safe to print.

/// The text with each control character replaced, so that it cannot steer a terminal.
///
/// ```
/// assert_eq!(vfdash_core::printable("a\x1b[2Jb"), "a\u{FFFD}[2Jb");
/// ```
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{FFFD}")
}
