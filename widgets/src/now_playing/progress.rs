//! The row with the position, a bar and the length.

use vfdash_core::{Data, Node, Room};

use crate::bar::Bar;
use crate::flex::Flex;
use crate::format;
use crate::label::{Label, Lettering};
use crate::parts::with_height;
use crate::text::Text;
use crate::theme::Theme;

const SECONDS_PER_HOUR: f64 = 3600.0;
const TINY_DIGIT_HEIGHT: u32 = 5;
/// Without it, the sign looks like a part of the bar.
const MINUS_SIGN_PADDING: u32 = 2;
const MIN_BAR_CELLS: u32 = 4;

/// With no `text_height`, it is in the tiny font. It is empty if the position is not known.
pub(super) fn progress_row(
    data: &Data,
    text_height: Option<u32>,
    theme: &Theme,
    room: Room,
) -> Node {
    Flex::row(progress_parts(data, text_height, theme, room), theme)
}

fn progress_parts(data: &Data, text_height: Option<u32>, theme: &Theme, room: Room) -> Vec<Node> {
    let text = |words: &str| {
        let label = Label::new(words, theme);
        let label = match text_height {
            Some(height) => label.sized(height, theme),
            None => label.lettered(Lettering::Fixed(theme.fonts.tiny)),
        };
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
    let bar_height = text_height.map_or(TINY_DIGIT_HEIGHT, |height| height - height / 8);
    let bar = with_height(bar, bar_height);
    let is_video = data.get("media.video").is_true();
    let left = (length - position).max(0.0);
    let time_left = || text(&format!("-{}", format::duration(Some(left))));
    let has_characters = theme.character_display.is_some();
    if !room.is_cells() || (has_characters && fits_both_times(length, is_video, room)) {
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
    if has_characters {
        return vec![text, bar];
    }
    // With hours, the time leaves too few cells for a bar.
    if seconds >= SECONDS_PER_HOUR {
        return vec![text];
    }
    vec![text, Text::plain(" ", theme).into(), bar]
}

fn fits_both_times(length: f64, has_minus_sign: bool, room: Room) -> bool {
    let widest_time = format::duration(Some(length)).len() as u32;
    let gaps = 2;
    2 * widest_time + u32::from(has_minus_sign) + gaps + MIN_BAR_CELLS <= room.size.width
}
