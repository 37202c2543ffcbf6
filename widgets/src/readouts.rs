//! The ready-made widgets for the load and the volume, composed from the plain ones.

use vfdash_core::{Align, Data, Node, Room, Value};

use crate::bar::Bar;
use crate::by_height::{EIGHT_LINES, FOUR_LINES, FormByHeight};
use crate::flex::Flex;
use crate::format;
use crate::graph::Graph;
use crate::icon::Icon;
use crate::label::{Label, Lettering};
use crate::panel_size::PanelSize;
use crate::parts::{at_middle_height, at_right, sized_text, with_gap, with_height};
use crate::text::Text;
use crate::theme::Theme;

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

/// A loudspeaker, a bar and the percentage. In a high box they are large, with the bar below.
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
    let volume = VolumeParts {
        icon: Icon::named(if is_muted { "mute" } else { "speaker" }, theme),
        words: if is_muted {
            MUTED_TEXT.into()
        } else {
            format::percent(level)
        },
        bar: Bar::new(if is_muted { None } else { level }, theme).into(),
    };
    if theme.character_display.is_some() {
        return volume_in_characters(&volume, theme, room);
    }
    let zoom = PanelSize::of(room).zoom;
    FormByHeight::node(
        room,
        volume_in_one_line(&volume, theme, room),
        &[
            (FOUR_LINES, &|| volume_above_bar(&volume, 20, 9, theme)),
            (EIGHT_LINES, &|| volume_above_bar(&volume, 34, 16, theme)),
            (EIGHT_LINES * zoom, &|| {
                volume_above_bar(&volume, 34 * zoom, 16 * zoom, theme)
            }),
        ],
    )
}

struct VolumeParts {
    icon: Option<Icon>,
    words: String,
    bar: Node,
}

fn volume_in_characters(volume: &VolumeParts, theme: &Theme, room: Room) -> Node {
    let above_bar = || {
        let mut parts = Vec::new();
        parts.extend(volume.icon.clone().map(Node::from));
        let label = Label::new(&volume.words, theme).lettered(Lettering::fit(theme));
        parts.push(at_right(Text::new(label, theme).into()));
        let words = Flex::row(parts, theme);
        Flex::column(vec![words, volume.bar.clone()], theme)
    };
    FormByHeight::in_own_unit(
        room,
        volume_in_one_line(volume, theme, room),
        &[(2, &above_bar)],
    )
}

fn volume_above_bar(
    volume: &VolumeParts,
    text_height: u32,
    bar_height: u32,
    theme: &Theme,
) -> Node {
    let mut parts = Vec::new();
    if let Some(icon) = &volume.icon {
        parts.push(at_middle_height(
            icon.sized(text_height - text_height / 8).into(),
        ));
    }
    let text = sized_text(&volume.words, text_height, theme);
    parts.push(at_middle_height(at_right(text)));
    let rows = vec![
        with_height(Flex::row(parts, theme), text_height),
        with_height(volume.bar.clone(), bar_height),
    ];
    at_middle_height(with_gap(Flex::column(rows, theme), bar_height / 5))
}

fn volume_in_one_line(volume: &VolumeParts, theme: &Theme, room: Room) -> Node {
    let text = Node::from(Text::plain(&volume.words, theme));
    let bar = volume.bar.clone();
    // The text always gets the space of the widest one, so that the bar keeps its length.
    if room.is_cells() {
        let text = text.styled(|style| style.cells = Some(FULL_VOLUME_TEXT.len() as u32));
        return Flex::row(vec![text, bar], theme);
    }
    let width_of = |text| Label::new(text, theme).width(room);
    let text_width = width_of(FULL_VOLUME_TEXT).max(width_of(MUTED_TEXT));

    let mut parts = Vec::new();
    if let Some(icon) = volume.icon.clone() {
        parts.push(at_middle_height(icon.into()));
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
