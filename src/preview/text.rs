//! The glass as plain text.

use vfdash_drivers::{Glass, LitIcon};

/// Rows of `#` and `.`; for a segment panel, the text of its main line; for a character display,
/// that of its rows.
pub fn plain_text(glass: &Glass) -> String {
    let text = match glass.text.first() {
        Some(main_line) => main_line.clone(),
        None => glass.picture.to_string(),
    };
    format!("{}\n", text.trim_end_matches('\n'))
}

/// What [`plain_text`] leaves out, a line for each kind of thing that is lit.
pub fn fixtures_text(glass: &Glass) -> String {
    let mut text = String::new();
    if let Some(digits) = glass.text.get(1) {
        push_line_unless_empty(&mut text, "digits", digits.trim_end());
    }
    let icons: Vec<String> = glass.icons.iter().map(describe_icon).collect();
    push_line_unless_empty(&mut text, "icons", &icons.join(" "));
    let highlights: Vec<String> = glass.highlights.iter().map(u32::to_string).collect();
    push_line_unless_empty(&mut text, "highlight", &highlights.join(" "));
    if glass.brightness < 1.0 {
        push_line_unless_empty(&mut text, "brightness", &glass.brightness.to_string());
    }
    text
}

fn describe_icon(icon: &LitIcon) -> String {
    let suffix = if icon.half { "(half)" } else { "" };
    format!("{}{suffix}", icon.name)
}

fn push_line_unless_empty(text: &mut String, name: &str, value: &str) {
    if !value.is_empty() {
        text.push_str(&format!("{name}: {value}\n"));
    }
}
