//! The ready-made widget for what is playing.

mod progress;
mod words;

use vfdash_core::{Data, Node, Room};

use self::progress::progress_row;
use crate::by_height::{EIGHT_LINES, FOUR_LINES, FormByHeight, FormForHeight};
use crate::flex::Flex;
use crate::format;
use crate::icon::Icon;
use crate::label::Label;
use crate::media_format::media_format;
use crate::panel_size::{PanelSize, SizeClass};
use crate::parts::{at_middle_height, plain_marquee, sized_marquee, sized_text, with_gap};
use crate::space::Spacer;
use crate::theme::Theme;

const PROGRESS_TOP_PADDING: u32 = 2;
const THREE_LINES: u32 = 23;
const NORMAL_LINE: u32 = 8;
/// The heights of the title and the lines below it.
const IN_THREE_LINES: [u32; 2] = [8, 8];
const IN_FOUR_LINES: [u32; 2] = [12, 8];
const IN_EIGHT_LINES: [u32; 3] = [16, 12, 8];
const IN_EIGHT_WIDE_LINES: [u32; 3] = [20, 12, 8];

/// What plays, above the position, progress and length.
///
/// A song has its artist, an episode its show and number, and live TV its channel. A video has the
/// time left in place of its length, and a radio its station in place of all three. A higher box
/// gives the title a line of its own, and one of 64 pixels adds the album, format and volume.
///
/// ```
/// use vfdash_core::{Data, Medium, Room};
/// use vfdash_widgets::{Theme, now_playing, snapshot};
///
/// let data = Data::default();
/// data.set("media.artist", "Tide");
/// data.set("media.title", "One");
/// data.set("media.position", 60.0);
/// data.set("media.length", 100.0);
/// data.set("media.progress", 0.6);
/// let room = Room { size: (10, 1).into(), medium: Medium::Cells { separators: false } };
///
/// // On a segment panel, the two rows take turns.
/// let frames = snapshot::cells_each_second(now_playing(&data, &Theme::default(), room), 10, 4);
/// assert_eq!(frames[0], "Tide - One");
/// assert_eq!(frames[3], "1:00 ###__");
/// ```
pub fn now_playing(data: &Data, theme: &Theme, room: Room) -> Node {
    if data.get("media.status").text() == "stopped" {
        return plain_marquee("Nothing playing", theme);
    }
    let playing = NowPlayingForms { data, theme, room };
    if theme.character_display.is_some() {
        let in_three_rows = || playing.in_rows(2);
        let in_four_rows = || playing.in_rows(3);
        let higher: [FormForHeight<'_>; 2] = [(3, &in_three_rows), (4, &in_four_rows)];
        return FormByHeight::in_own_unit(room, playing.in_two_lines(), &higher);
    }
    let zoom = PanelSize::of(room).zoom;
    FormByHeight::node(
        room,
        playing.in_two_lines(),
        &[
            (THREE_LINES, &|| playing.in_few_lines(IN_THREE_LINES)),
            (FOUR_LINES, &|| playing.in_few_lines(IN_FOUR_LINES)),
            (EIGHT_LINES, &|| playing.in_eight_lines(1)),
            (EIGHT_LINES * zoom, &|| playing.in_eight_lines(zoom)),
        ],
    )
}

struct NowPlayingForms<'a> {
    data: &'a Data,
    theme: &'a Theme,
    room: Room,
}

impl NowPlayingForms<'_> {
    fn in_two_lines(&self) -> Node {
        let [first_line, second_line] = words::two_lines(self.data);
        let second_row = if second_line.is_empty() {
            let progress = progress_row(self.data, None, self.theme, self.room);
            progress.styled(|style| style.padding.top = PROGRESS_TOP_PADDING)
        } else {
            self.marquee(&second_line)
        };
        let mut first_row = self.marquee(&first_line);
        if self.theme.character_display.is_some() {
            first_row = self.with_pause_sign(first_row, NORMAL_LINE);
        }
        self.column(vec![first_row, second_row])
    }

    /// For a character display: up to this many rows of words, and the progress in the last row.
    fn in_rows(&self, line_count: usize) -> Node {
        let lines = words::separate_lines(self.data, line_count);
        let mut rows = vec![self.with_pause_sign(self.marquee(&lines[0]), NORMAL_LINE)];
        for line in lines.iter().take(line_count).skip(1) {
            rows.push(self.marquee(line));
        }
        rows.push(Spacer.into());
        rows.push(self.last_row(lines.get(line_count)));
        self.column(rows)
    }

    fn in_few_lines(&self, [title_height, other_height]: [u32; 2]) -> Node {
        let lines = words::separate_lines(self.data, 2);
        let words = self.words(&lines, &[title_height, other_height]);
        self.column(vec![words, self.last_row(lines.get(2))])
    }

    /// A spare line of words takes the place of a progress that there is not, or else is left out.
    fn last_row(&self, spare_line: Option<&String>) -> Node {
        let has_length = self.data.get("media.length").number().is_some();
        match spare_line {
            Some(line) if !has_length => self.marquee(line),
            _ => progress_row(self.data, None, self.theme, self.room),
        }
    }

    fn in_eight_lines(&self, zoom: u32) -> Node {
        let heights = if self.is_wide() {
            IN_EIGHT_WIDE_LINES
        } else {
            IN_EIGHT_LINES
        };
        let heights = heights.map(|height| height * zoom);
        let rows = vec![
            self.words(&words::separate_lines(self.data, heights.len()), &heights),
            self.format_and_volume(NORMAL_LINE * zoom),
            progress_row(self.data, Some(NORMAL_LINE * zoom), self.theme, self.room),
        ];
        with_gap(self.column(rows), 2 * zoom)
    }

    /// As many lines as there are heights, spread over the free space.
    fn words(&self, lines: &[String], heights: &[u32]) -> Node {
        let mut rows = Vec::new();
        for (line, &height) in lines.iter().zip(heights) {
            let words = sized_marquee(line, height, self.theme);
            let is_title = rows.is_empty();
            rows.push(if is_title {
                self.with_pause_sign(words, height)
            } else {
                words
            });
            rows.push(Spacer.into());
        }
        if lines.len() < heights.len() {
            rows.insert(0, Spacer.into());
        }
        Flex::column(rows, self.theme)
    }

    /// High panels and character displays have no fixed icon for it.
    fn with_pause_sign(&self, title: Node, height: u32) -> Node {
        let mut parts = Vec::new();
        if self.data.get("media.status").text() == "paused"
            && let Some(sign) = Icon::named("pause", self.theme)
        {
            parts.push(at_middle_height(sign.sized(height).into()).at_place(0));
        }
        parts.push(title.at_place(1));
        with_gap(Flex::row(parts, self.theme), 1 + height / 4)
    }

    fn is_wide(&self) -> bool {
        PanelSize::of(self.room).class == SizeClass::Wide
    }

    fn format_and_volume(&self, height: u32) -> Node {
        let mut format = media_format(self.data);
        if !self.is_wide() {
            format.truncate(1);
        }
        let mut parts = vec![sized_marquee(&format.join("  "), height, self.theme)];
        if let Some(level) = self.data.get("volume.level").number() {
            let is_muted = self.data.get("volume.muted").is_true();
            let icon = Icon::named(if is_muted { "mute" } else { "speaker" }, self.theme);
            parts.extend(icon.map(|icon| at_middle_height(icon.sized(height).into())));
            parts.push(sized_text(
                &format::percent(Some(level)),
                height,
                self.theme,
            ));
        }
        with_gap(Flex::row(parts, self.theme), 3)
    }

    /// Beside a long artist, the next track's title could be taken for a small change.
    fn column(&self, rows: Vec<Node>) -> Node {
        let title = Label::new(self.data.get("media.title").text(), self.theme);
        Flex::column_about(title, rows, self.theme)
    }

    fn marquee(&self, words: &str) -> Node {
        plain_marquee(words, self.theme)
    }
}
