//! Removing the markup from the text of a notification.

use crate::text::one_line;

/// The tags of the notification specification, and those that programs send anyway.
const KNOWN_TAGS: [&str; 14] = [
    "a", "b", "big", "br", "div", "em", "font", "i", "img", "p", "small", "span", "strong", "u",
];
const LINE_BREAK_TAGS: [&str; 3] = ["br", "div", "p"];

/// Drops known tags only, since plain text such as `a < b` and `<me@example.org>` is common too.
pub(super) fn without_markup(body: &str) -> String {
    let mut pieces = body.split('<');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let name = tag_name(piece);
        if KNOWN_TAGS.contains(&name.as_str())
            && let Some((_tag, text)) = piece.split_once('>')
        {
            if LINE_BREAK_TAGS.contains(&name.as_str()) {
                plain.push(' ');
            }
            plain.push_str(text);
        } else {
            plain.push('<');
            plain.push_str(piece);
        }
    }
    one_line(&html_escape::decode_html_entities(&plain))
}

/// The name, in lower case, in the text that follows a `<`.
fn tag_name(piece: &str) -> String {
    let tag = piece.trim_start_matches('/');
    let name = tag.split([' ', '/', '>']).next().unwrap_or_default();
    name.to_lowercase()
}

#[cfg(test)]
mod tests {
    #[test]
    fn markup_goes_and_plain_angle_brackets_stay() {
        let plain = super::without_markup(
            "<b>Tom</b> &amp; <a href=\"x\">Jo</a><br/>1 < 2 <me@example.org> &lt;i&gt;",
        );
        assert_eq!(plain, "Tom & Jo 1 < 2 <me@example.org> <i>");
    }
}
