//! The ready-made widgets that read live data, composed from the plain ones.

use vfdash_core::{Align, Data, Node, Room, Value};

use crate::{Bar, Flex, Graph, Icon, Label, Lettering, Marquee, Text, Theme, format};

/// The history of the processor's load.
pub fn cpu_graph(data: &Data, theme: &Theme) -> Node {
    let loads = data
        .get("cpu.history")
        .items()
        .iter()
        .map(Value::number)
        .collect();
    Graph {
        range: Some((0.0, 1.0)),
        ..Graph::new(loads, theme)
    }
    .into()
}

/// Artist and title, above the position, progress and length.
pub fn now_playing(data: &Data, theme: &Theme, room: Room) -> Node {
    let (artist, title) = (data.get("media.artist"), data.get("media.title"));
    let words = match (artist.text(), title.text()) {
        _ if data.get("media.status").text() == "stopped" => {
            return marquee("Nothing playing", theme);
        }
        ("", "") => data.get("media.player").text().into(),
        (only, "") | ("", only) => only.into(),
        (artist, title) => format!("{artist} - {title}"),
    };
    let (position, length) = (
        data.get("media.position").number(),
        data.get("media.length").number(),
    );
    let time = |seconds: Option<f64>| {
        let label = Label::new(&format::duration(seconds), theme)
            .lettered(Lettering::Fixed(theme.fonts.tiny));
        Node::from(Text::new(label, theme))
    };
    let bar = Node::from(Bar::new(data.get("media.progress").number(), theme))
        .styled(|style| style.height = Some(5));
    let progress = match (position, length) {
        (None, _) => Vec::new(),
        (_, None) => vec![time(position)],
        (Some(position), _) if room.is_cells() && position >= 3600.0 => vec![time(Some(position))],
        _ if room.is_cells() => vec![time(position), Text::plain(" ", theme).into(), bar],
        _ => vec![time(position), bar, time(length)],
    };
    let rows = vec![
        marquee(&words, theme),
        Flex::row(progress, theme).styled(|style| style.padding.top = 2),
    ];
    // Beside a long artist, the next track's title could pass for a small change.
    Flex::column_about(Label::new(title.text(), theme), rows, theme)
}

/// A loudspeaker, a bar and the percentage.
pub fn volume_bar(data: &Data, theme: &Theme, room: Room) -> Node {
    let (level, muted) = (
        data.get("volume.level").number(),
        data.get("volume.muted").is_true(),
    );
    let words = Node::from(Text::plain(
        &if muted {
            "Mute".into()
        } else {
            format::percent(level)
        },
        theme,
    ));
    let bar = Node::from(Bar::new(level.filter(|_| !muted), theme));
    if room.is_cells() {
        return Flex::row(
            vec![words.styled(|style| style.cells = Some(4)), bar],
            theme,
        );
    }
    let icon = Icon::named(if muted { "mute" } else { "speaker" }, theme).map(Node::from);
    // Room for the widest figure, so that the bar keeps its length.
    let widest = ["100%", "Mute"]
        .map(|words| Label::new(words, theme).width(room))
        .into_iter()
        .max();
    let words = words.styled(|style| (style.width, style.align) = (widest, Some(Align::End)));
    let parts = icon
        .into_iter()
        .chain([bar.styled(|style| style.height = Some(7)), words]);
    Flex::row(
        parts
            .map(|part| part.styled(|style| style.valign = Some(Align::Center)))
            .collect(),
        theme,
    )
}

fn marquee(words: &str, theme: &Theme) -> Node {
    Marquee::new(Label::new(words, theme), theme).into()
}
