//! The ready-made widgets that read live data, composed from the plain ones.

use vfdash_core::{Align, Data, Node, Room, Value};

use crate::bar::Bar;
use crate::flex::Flex;
use crate::format;
use crate::graph::Graph;
use crate::icon::Icon;
use crate::label::{Label, Lettering};
use crate::marquee::Marquee;
use crate::text::Text;
use crate::theme::Theme;

const SECONDS_PER_HOUR: f64 = 3600.0;
/// As high as the tiny digits beside it.
const PROGRESS_BAR_HEIGHT: u32 = 5;
const PROGRESS_TOP_PADDING: u32 = 2;
/// As high as the icon beside it.
const VOLUME_BAR_HEIGHT: u32 = 7;
const FULL_VOLUME_TEXT: &str = "100%";
const MUTED_TEXT: &str = "Mute";

/// The history of the processor's load.
///
/// ```
/// use vfdash_core::{Data, Value};
/// use vfdash_widgets::{Theme, cpu_graph, snapshot};
///
/// let data = Data::default();
/// data.set("cpu.history", Value::from_iter([0.25, 0.5, 1.0, 0.75, 0.25]));
///
/// assert_eq!(snapshot::pixels(cpu_graph(&data, &Theme::default()), 5, 4), [
///     "..#..",
///     "..##.",
///     ".###.",
///     "#####",
/// ]);
/// ```
pub fn cpu_graph(data: &Data, theme: &Theme) -> Node {
    let history = data.get("cpu.history");
    let loads = history.items().iter().map(Value::number).collect();
    let mut graph = Graph::new(loads, theme);
    graph.range = Some((0.0, 1.0));
    graph.into()
}

/// Artist and title, above the position, progress and length.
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
    let artist = data.get("media.artist");
    let title = data.get("media.title");
    if data.get("media.status").text() == "stopped" {
        return marquee("Nothing playing", theme);
    }
    let heading = match (artist.text(), title.text()) {
        ("", "") => data.get("media.player").text().into(),
        (only, "") | ("", only) => only.into(),
        (artist, title) => format!("{artist} - {title}"),
    };
    let rows = vec![marquee(&heading, theme), progress_row(data, theme, room)];
    // Beside a long artist, the next track's title could be taken for a small change.
    Flex::column_about(Label::new(title.text(), theme), rows, theme)
}

fn progress_row(data: &Data, theme: &Theme, room: Room) -> Node {
    let position = data.get("media.position").number();
    let length = data.get("media.length").number();
    let progress = data.get("media.progress").number();
    let bar = Node::from(Bar::new(progress, theme));
    let bar = bar.styled(|style| style.height = Some(PROGRESS_BAR_HEIGHT));
    let time = |seconds| time_text(seconds, theme);
    let parts = match (position, length) {
        (None, _) => Vec::new(),
        (Some(position), None) => vec![time(position)],
        (Some(position), Some(length)) if !room.is_cells() => {
            vec![time(position), bar, time(length)]
        }
        // With hours, the time leaves too few cells for a bar.
        (Some(position), Some(_)) if position >= SECONDS_PER_HOUR => vec![time(position)],
        (Some(position), Some(_)) => vec![time(position), Text::plain(" ", theme).into(), bar],
    };
    Flex::row(parts, theme).styled(|style| style.padding.top = PROGRESS_TOP_PADDING)
}

fn time_text(seconds: f64, theme: &Theme) -> Node {
    let label = Label::new(&format::duration(Some(seconds)), theme);
    let label = label.lettered(Lettering::Fixed(theme.fonts.tiny));
    Text::new(label, theme).into()
}

fn marquee(text: &str, theme: &Theme) -> Node {
    Marquee::new(Label::new(text, theme), theme).into()
}

/// A loudspeaker, a bar and the percentage.
///
/// ```
/// use vfdash_core::{Data, Medium, Room};
/// use vfdash_widgets::{Theme, snapshot, volume_bar};
///
/// let theme = Theme::default();
/// let room = Room { size: (8, 1).into(), medium: Medium::Cells { separators: false } };
/// let data = Data::default();
///
/// data.set("volume.level", 0.5);
/// assert_eq!(snapshot::cells(volume_bar(&data, &theme, room), 8), "50% ##__");
///
/// data.set("volume.muted", true);
/// assert_eq!(snapshot::cells(volume_bar(&data, &theme, room), 8), "Mute____");
/// ```
pub fn volume_bar(data: &Data, theme: &Theme, room: Room) -> Node {
    let level = data.get("volume.level").number();
    let is_muted = data.get("volume.muted").is_true();
    let text = if is_muted {
        Node::from(Text::plain(MUTED_TEXT, theme))
    } else {
        Node::from(Text::plain(&format::percent(level), theme))
    };
    let bar = Node::from(Bar::new(if is_muted { None } else { level }, theme));
    // The text always gets the space of the widest one, so that the bar keeps its length.
    if room.is_cells() {
        let text = text.styled(|style| style.cells = Some(FULL_VOLUME_TEXT.len() as u32));
        return Flex::row(vec![text, bar], theme);
    }
    let width_of = |text| Label::new(text, theme).width(room);
    let text_width = width_of(FULL_VOLUME_TEXT).max(width_of(MUTED_TEXT));

    let mut parts = Vec::new();
    if let Some(icon) = Icon::named(if is_muted { "mute" } else { "speaker" }, theme) {
        parts.push(Node::from(icon).styled(|style| style.valign = Some(Align::Center)));
    }
    parts.push(bar.styled(|style| {
        style.height = Some(VOLUME_BAR_HEIGHT);
        style.valign = Some(Align::Center);
    }));
    parts.push(text.styled(|style| {
        style.width = Some(text_width);
        style.align = Some(Align::End);
        style.valign = Some(Align::Center);
    }));
    Flex::row(parts, theme)
}
