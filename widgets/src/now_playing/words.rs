//! What is said about each kind of media, in few lines and in many.

use vfdash_core::Data;

/// For two lines. The second is empty where the progress takes its place.
pub(super) fn two_lines(data: &Data) -> [String; 2] {
    let text = |key| data.get(key).text().to_owned();
    let title = text("media.title");
    let kind = text("media.kind");
    let before_title = match kind.as_str() {
        "episode" => joined(&text("media.show"), " ", &episode_number(data)),
        // Without a programme guide, the title is the channel too.
        "tv" if title != text("media.station") => text("media.station"),
        "tv" | "film" => String::new(),
        _ => text("media.artist"),
    };
    let mut heading = joined(&before_title, " - ", &title);
    if kind == "radio" {
        let station = text("media.station");
        if !heading.is_empty() && heading != station {
            return [heading, station];
        }
        heading = station;
    }
    if heading.is_empty() {
        heading = text("media.player");
    }
    [heading, String::new()]
}

/// One to three lines, the title first. If only two of them will show, the second has what matters.
pub(super) fn separate_lines(data: &Data, shown_count: usize) -> Vec<String> {
    let text = |key| data.get(key).text().to_owned();
    let title = text("media.title");
    let mut lines = match data.get("media.kind").text() {
        "episode" if shown_count < 3 => {
            vec![
                title,
                joined(&text("media.show"), " ", &episode_number(data)),
            ]
        }
        "episode" => vec![title, text("media.show"), episode_number(data)],
        "tv" => vec![title, text("media.station")],
        "radio" => vec![title, text("media.artist"), text("media.station")],
        "film" => vec![title],
        _ => vec![title, text("media.artist"), text("media.album")],
    };
    lines.retain(|line| !line.is_empty());
    lines.dedup();
    if lines.is_empty() {
        let player = text("media.player");
        lines.push(if player.is_empty() {
            "No title".into()
        } else {
            player
        });
    }
    lines
}

/// Leaves out a part that is empty.
fn joined(first: &str, separator: &str, second: &str) -> String {
    match (first, second) {
        (only, "") | ("", only) => only.into(),
        _ => format!("{first}{separator}{second}"),
    }
}

/// As in `S02E05`.
fn episode_number(data: &Data) -> String {
    let season = data.get("media.season").number();
    match (season, data.get("media.episode").number()) {
        (Some(season), Some(episode)) => format!("S{season:02}E{episode:02}"),
        (None, Some(episode)) => format!("E{episode:02}"),
        (_, None) => String::new(),
    }
}
