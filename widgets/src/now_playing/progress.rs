//! The row with the position, a bar and the length.

use vfdash_core::{Data, Node, Room};

use crate::bar::Bar;
use crate::flex::Flex;
use crate::font::typeface::Font;
use crate::format;
use crate::label::{Label, Lettering};
use crate::parts::with_height;
use crate::text::Text;
use crate::theme::Theme;

const SECONDS_PER_HOUR: f64 = 3600.0;
/// Without it, the sign looks like a part of the bar.
const MINUS_SIGN_PADDING: u32 = 2;

/// It is empty if the position is not known.
pub(super) fn progress_row(data: &Data, font: Font, theme: &Theme, room: Room) -> Node {
    Flex::row(progress_parts(data, font, theme, room), theme)
}

fn progress_parts(data: &Data, font: Font, theme: &Theme, room: Room) -> Vec<Node> {
    let text = |words: &str| {
        let label = Label::new(words, theme).lettered(Lettering::Fixed(font));
        Node::from(Text::new(label, theme))
    };
    let time = |seconds| text(&format::duration(Some(seconds)));
    let Some(position) = data.get("media.position").number() else {
        return Vec::new();
    };
    let Some(length) = data.get("media.length").number() else {
        return vec![time(position)];
    };
    let bar = Node::from(Bar::new(data.get("media.progress").number(), theme));
    let bar = with_height(bar, bar_height(font, theme));
    let is_video = data.get("media.video").is_true();
    let left = (length - position).max(0.0);
    let time_left = || text(&format!("-{}", format::duration(Some(left))));
    if !room.is_cells() {
        let end = if is_video {
            time_left().styled(|style| style.padding.left = MINUS_SIGN_PADDING)
        } else {
            time(length)
        };
        return vec![time(position), bar, end];
    }

    let (seconds, text) = if is_video {
        (left, time_left())
    } else {
        (position, time(position))
    };
    // With hours, the time leaves too few cells for a bar.
    if seconds >= SECONDS_PER_HOUR {
        return vec![text];
    }
    vec![text, Text::plain(" ", theme).into(), bar]
}

/// As high as the digits beside it.
fn bar_height(font: Font, theme: &Theme) -> u32 {
    if font == theme.fonts.tiny { 5 } else { 7 }
}
