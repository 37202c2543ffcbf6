//! Breaking text into lines.

use std::mem::take;
use std::rc::Rc;

use unicode_segmentation::UnicodeSegmentation;

/// A line is measured again for each word that is added, so its length needs a limit.
const MAX_LINE_BYTES: usize = 1024;

/// Breaks at spaces, and inside a word only if it is wider than a line.
pub(crate) fn wrap(text: &str, fits: impl Fn(&str) -> bool) -> Vec<Rc<str>> {
    let mut lines = Vec::new();
    let mut line = String::new();
    for word in text.split_whitespace() {
        if !line.is_empty() {
            let longer = format!("{line} {word}");
            if longer.len() < MAX_LINE_BYTES && fits(&longer) {
                line = longer;
                continue;
            }
            lines.push(take(&mut line).into());
        }
        for grapheme in word.graphemes(true) {
            if !line.is_empty() && !fits(&[&line, grapheme].concat()) {
                lines.push(take(&mut line).into());
            }
            line.push_str(grapheme);
        }
    }
    if !line.is_empty() {
        lines.push(line.into());
    }
    lines
}
