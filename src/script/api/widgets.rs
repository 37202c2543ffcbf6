//! The script functions that make widgets.

use std::time::Duration;

use vfdash_core::{Axis, Node};
use vfdash_widgets::{
    Bar, BarSet, Carousel, Divider, Flex, Graph, Icon, Image, Label, Lettering, Marquee, Spacer,
    Stack, Text, format_time,
};

use super::bitmaps;
use super::declaration::FunctionDeclaration;
use crate::files::unknown;
use crate::script::call::{Call, check_tree_limits};

const DEFAULT_CLOCK_FORMAT: &str = "%H:%M";
const DEFAULT_FRAME_TIME: Duration = Duration::from_millis(100);
/// An image is scaled down to the panel's height, but never to less than this.
const MIN_SCALED_IMAGE_HEIGHT: u32 = 16;

pub const FUNCTIONS: &[FunctionDeclaration<Node>] = &[
    FunctionDeclaration {
        name: "text",
        parameters: &["words"],
        doc: "Still text on one line. Any value will do.",
        example: r#"text("Grüße, мир, 世界")"#,
        body: text,
    },
    FunctionDeclaration {
        name: "marquee",
        parameters: &["words"],
        doc: "Text that scrolls if it does not fit. It keeps its place while a figure or a word \
              changes, and starts over when it is new.",
        example: r#"marquee(`${media.artist} - ${media.title}`)"#,
        body: marquee,
    },
    FunctionDeclaration {
        name: "digits",
        parameters: &["number"],
        doc: "Big digits, as large as the box allows.",
        example: r#"digits("21.5")"#,
        body: digits,
    },
    FunctionDeclaration {
        name: "clock",
        parameters: &["format?"],
        doc: "The local time, in a `strftime` format; `%H:%M` if none is given. It is as large as \
              its box allows.",
        example: r#"clock("%H:%M")"#,
        body: clock,
    },
    FunctionDeclaration {
        name: "bar",
        parameters: &["fraction"],
        doc: "A level from 0 to 1, growing to the right.",
        example: "bar(media.progress).height(7)",
        body: bar,
    },
    FunctionDeclaration {
        name: "vbar",
        parameters: &["fraction"],
        doc: "A level from 0 to 1, growing upwards.",
        example: "row([vbar(0.3), vbar(0.6), vbar(1)])",
        body: vbar,
    },
    FunctionDeclaration {
        name: "bars",
        parameters: &["fractions", "peaks?"],
        doc: "Upright bars side by side, each perhaps with a peak mark.",
        example: "bars(spectrum.bands, spectrum.peaks)",
        body: bars,
    },
    FunctionDeclaration {
        name: "graph",
        parameters: &["values", "mirrored?"],
        doc: "A history, newest at the right, scaled to fit. A second list hangs below the first.",
        example: "graph(network.down_history, network.up_history)",
        body: graph,
    },
    FunctionDeclaration {
        name: "icon",
        parameters: &["name"],
        doc: "A built-in icon, or one of the theme's. On a segment panel, and on a character \
              display that lacks it, it is a sign, a word or nothing.",
        example: concat!(
            r#"row(["play", "note", "cpu", "wifi", "sun", "rain", "bell", "heart"]"#,
            ".map(|name| icon(name)))",
        ),
        body: icon,
    },
    FunctionDeclaration {
        name: "bitmap",
        parameters: &["rows"],
        doc: "A picture from rows of `#` (lit) and `.` (dark).",
        example: r##"bitmap([".##.##.", "#..#..#", "#.....#", ".#...#.", "..#.#..", "...#..."])"##,
        body: bitmap,
    },
    FunctionDeclaration {
        name: "animation",
        parameters: &["frames", "seconds?"],
        doc: "Bitmaps, or lists of rows, in turn; each for a tenth of a second unless told.",
        example: r###"animation([["##..", "##.."], ["..##", "..##"]], 0.5)"###,
        body: animation,
    },
    FunctionDeclaration {
        name: "image",
        parameters: &["file"],
        doc: "A PNG or GIF beside the script; a GIF moves. Bright pixels are lit, and a tall \
              picture is scaled down.",
        example: r#"image("logo.png")"#,
        body: image,
    },
    FunctionDeclaration {
        name: "canvas",
        parameters: &["width", "height"],
        doc: "A dark picture to [draw](#drawing) on.",
        example: "canvas(40, 16).circle(0, 0, 16).line(20, 15, 39, 0)",
        body: canvas,
    },
    FunctionDeclaration {
        name: "row",
        parameters: &["children"],
        doc: "Widgets side by side. A `()` among them is left out. In cells, those that \
              do not fit take turns.",
        example: r#"row([icon("cpu"), bar(cpu.load), text(percent(cpu.load))]).height(7)"#,
        body: row,
    },
    FunctionDeclaration {
        name: "column",
        parameters: &["children"],
        doc: "Widgets one above the other. In cells, those that get no row take turns in the last.",
        example: "column([text(media.artist), text(media.album)])",
        body: column,
    },
    FunctionDeclaration {
        name: "stack",
        parameters: &["children"],
        doc: "Widgets on top of each other, the last in front.",
        example: r#"stack([cpu_graph().height(8).valign("bottom"), text("CPU").align("right")])"#,
        body: stack,
    },
    FunctionDeclaration {
        name: "carousel",
        parameters: &["children", "seconds?"],
        doc: "Widgets that take turns in one box.",
        example: r#"carousel([text("One").fit(), text("Two").fit()], 2)"#,
        body: carousel,
    },
    FunctionDeclaration {
        name: "spacer",
        parameters: &[],
        doc: "Takes the free space in a row or column.",
        example: r#"row([text("Left"), spacer(), text("Right")])"#,
        body: spacer,
    },
    FunctionDeclaration {
        name: "divider",
        parameters: &[],
        doc: "A thin line across a row or column.",
        example: r#"row([clock(), divider(), cpu_graph()])"#,
        body: divider,
    },
    FunctionDeclaration {
        name: "card",
        parameters: &["caption", "figure", "chart"],
        doc: "A caption and a figure with a graph or bar, arranged and enlarged to suit the panel.",
        example: r#"card("RAM", percent(memory.load), bar(memory.load))"#,
        body: card,
    },
    FunctionDeclaration {
        name: "cpu_graph",
        parameters: &[],
        doc: "The processor's load, a column for each second.",
        example: "cpu_graph()",
        body: cpu_graph,
    },
    FunctionDeclaration {
        name: "now_playing",
        parameters: &[],
        doc: "Artist and title, above position, progress and length. An episode has its show and \
              number, live TV its channel, a video the time left, and a radio its station. A \
              higher panel adds the album, format and volume.",
        example: "now_playing()",
        body: now_playing,
    },
    FunctionDeclaration {
        name: "volume_bar",
        parameters: &[],
        doc: "A loudspeaker, a bar and the percentage.",
        example: "volume_bar()",
        body: volume_bar,
    },
];

fn text(call: &Call<'_>) -> Result<Node, String> {
    let label = counted_label(call, &call.text(0))?;
    Ok(Text::new(label, call.theme()).into())
}

fn marquee(call: &Call<'_>) -> Result<Node, String> {
    let label = counted_label(call, &call.text(0))?;
    Ok(Marquee::new(label, call.theme()).into())
}

fn digits(call: &Call<'_>) -> Result<Node, String> {
    big_digits(call, &call.text(0))
}

fn clock(call: &Call<'_>) -> Result<Node, String> {
    let given_format = call.time_format(0)?;
    let format = if given_format.is_empty() {
        DEFAULT_CLOCK_FORMAT
    } else {
        &given_format
    };
    let time = format_time(format, call.data())?;
    big_digits(call, &time)
}

fn bar(call: &Call<'_>) -> Result<Node, String> {
    Ok(Bar::new(call.number(0)?, call.theme()).into())
}

fn vbar(call: &Call<'_>) -> Result<Node, String> {
    let mut bar = Bar::new(call.number(0)?, call.theme());
    bar.axis = Axis::Vertical;
    Ok(bar.into())
}

fn bars(call: &Call<'_>) -> Result<Node, String> {
    let levels = call.numbers(0)?;
    let peaks = call.numbers(1)?;
    Ok(BarSet { levels, peaks }.into())
}

fn graph(call: &Call<'_>) -> Result<Node, String> {
    let mirrored = if call.has_argument(1) {
        Some(call.numbers(1)?)
    } else {
        None
    };
    let mut graph = Graph::new(call.numbers(0)?, call.theme());
    graph.mirrored = mirrored;
    Ok(graph.into())
}

fn icon(call: &Call<'_>) -> Result<Node, String> {
    let name = call.text(0);
    let theme = call.theme();
    if let Some(icon) = Icon::named(&name, theme) {
        return Ok(icon.into());
    }
    if name.is_empty() {
        return Ok(Text::plain("", theme).into());
    }
    let built_in = Icon::names().map(String::from);
    let of_theme = theme.icons.keys().cloned();
    Err(unknown("icon", &name, built_in.chain(of_theme)))
}

fn bitmap(call: &Call<'_>) -> Result<Node, String> {
    let rows = call.list(0, "a list of texts", bitmaps::as_row)?;
    Ok(Image::from(bitmaps::from_rows(&rows)?).into())
}

fn animation(call: &Call<'_>) -> Result<Node, String> {
    let frame_time = call.period(1)?.unwrap_or(DEFAULT_FRAME_TIME);
    let frames = call.list(0, "a list of bitmaps", bitmaps::as_frame)?;
    let timed_frames = frames.into_iter().map(|frame| (frame, frame_time));
    Ok(Image::animated(timed_frames).into())
}

fn image(call: &Call<'_>) -> Result<Node, String> {
    let script = &call.run.script;
    let path = script.locate(&call.text(0), call.caller)?;
    let max_height = call.panel().size.height.max(MIN_SCALED_IMAGE_HEIGHT);
    let image = script.image(path, max_height, &call.run.budget)?;
    Ok(image.into())
}

fn canvas(call: &Call<'_>) -> Result<Node, String> {
    let width = call.size(0)?.unwrap_or(0);
    let height = call.size(1)?.unwrap_or(0);
    Ok(Image::from(bitmaps::blank(width, height)?).into())
}

fn row(call: &Call<'_>) -> Result<Node, String> {
    Ok(Flex::row(call.widgets(0)?, call.theme()))
}

fn column(call: &Call<'_>) -> Result<Node, String> {
    Ok(Flex::column(call.widgets(0)?, call.theme()))
}

fn stack(call: &Call<'_>) -> Result<Node, String> {
    Ok(Stack::node(call.widgets(0)?))
}

fn carousel(call: &Call<'_>) -> Result<Node, String> {
    let children = call.widgets(0)?;
    let time_each = call.period(1)?.unwrap_or(call.theme().timing.row.0);
    Ok(Carousel::node(children, time_each))
}

fn spacer(_: &Call<'_>) -> Result<Node, String> {
    Ok(Spacer.into())
}

fn divider(_: &Call<'_>) -> Result<Node, String> {
    Ok(Divider.into())
}

fn card(call: &Call<'_>) -> Result<Node, String> {
    let caption = counted_label(call, &call.text(0))?;
    let figure = counted_label(call, &call.text(1))?;
    let chart = if call.arguments[2].is_unit() {
        Spacer.into()
    } else {
        call.widget(2)?
    };
    let room = call.panel().room();
    let card = vfdash_widgets::card(caption.words(), figure.words(), chart, call.theme(), room);
    check_tree_limits(std::slice::from_ref(&card))?;
    Ok(card)
}

fn cpu_graph(call: &Call<'_>) -> Result<Node, String> {
    Ok(vfdash_widgets::cpu_graph(call.data(), call.theme()))
}

fn now_playing(call: &Call<'_>) -> Result<Node, String> {
    let room = call.panel().room();
    Ok(vfdash_widgets::now_playing(call.data(), call.theme(), room))
}

fn volume_bar(call: &Call<'_>) -> Result<Node, String> {
    let room = call.panel().room();
    Ok(vfdash_widgets::volume_bar(call.data(), call.theme(), room))
}

/// A label whose characters count towards the run's limit.
fn counted_label(call: &Call<'_>, words: &str) -> Result<Label, String> {
    let label = Label::new(words, call.theme());
    let characters = label.words().chars().count();
    call.run.budget.spend_characters(characters)?;
    Ok(label)
}

fn big_digits(call: &Call<'_>, words: &str) -> Result<Node, String> {
    let label = counted_label(call, words)?.lettered(Lettering::digits(call.theme()));
    Ok(Text::new(label, call.theme()).into())
}
