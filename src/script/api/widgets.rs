use std::time::Duration;

use embedded_graphics::geometry::Size;
use rhai::{Array, Dynamic};
use vfdash_core::{Axis, Bitmap, Node};
use vfdash_widgets::{
    Bar, BarSet, Carousel, Divider, Flex, Graph, Icon, Image, Label, Lettering, Marquee, Spacer,
    Stack, Text, cpu_graph, format_time, now_playing, volume_bar,
};

use crate::files::unknown;
use crate::script::limits::PICTURE_SIDE;
use crate::script::{Call, pictures};

functions! { Widget:
    text("words") "Still text on one line. Any value will do."
        r#"text("Grüße, мир, 世界")"#
        => |call| Node::from(Text::new(label(call, &call.text(0))?, call.theme()));
    marquee("words") "Text that scrolls if it does not fit. It keeps its place while a figure or a word changes, and starts over when it is new."
        r#"marquee(`${media.artist} - ${media.title}`)"#
        => |call| Node::from(Marquee::new(label(call, &call.text(0))?, call.theme()));
    digits("number") "Big digits, as large as the box allows."
        r#"digits("21.5")"#
        => |call| big(call, &call.text(0))?;
    clock("format?") "The local time, in a `strftime` format; `%H:%M` if none is given. It is as large as its box allows."
        r#"clock("%H:%M")"#
        => |call| big(call, &format_time(Some(call.time_format(0)?).filter(|it| !it.is_empty()).as_deref().unwrap_or("%H:%M"), call.data())?)?;
    bar("fraction") "A level from 0 to 1, growing to the right."
        "bar(media.progress).height(7)"
        => |call| Node::from(Bar::new(call.number(0)?, call.theme()));
    vbar("fraction") "A level from 0 to 1, growing upwards."
        "row([vbar(0.3), vbar(0.6), vbar(1)])"
        => |call| {
            let mut bar = Bar::new(call.number(0)?, call.theme());
            bar.axis = Axis::Vertical;
            Node::from(bar)
        };
    bars("fractions", "peaks?") "Upright bars side by side, each perhaps with a peak mark."
        "bars(spectrum.bands, spectrum.peaks)"
        => |call| Node::from(BarSet { levels: call.numbers(0)?, peaks: call.numbers(1)? });
    graph("values", "mirrored?") "A history, newest at the right, scaled to fit. A second list hangs below the first."
        "graph(network.down_history, network.up_history)"
        => |call| {
            let mirrored = (call.arguments.len() > 1).then(|| call.numbers(1)).transpose()?;
            Node::from(Graph { mirrored, ..Graph::new(call.numbers(0)?, call.theme()) })
        };
    icon("name") "A built-in icon, or one of the theme's. On a segment panel it is a sign, a word or nothing."
        r#"row(["play", "note", "cpu", "wifi", "sun", "rain", "bell", "heart"].map(|name| icon(name)))"#
        => |call| {
            let (name, theme) = (call.text(0), call.theme());
            let known = || Icon::names().map(String::from).chain(theme.icons.keys().cloned());
            match Icon::named(&name, theme) {
                Some(icon) => Node::from(icon),
                None if name.is_empty() => Text::plain("", theme).into(),
                None => return Err(unknown("icon", &name, known())),
            }
        };
    bitmap("rows") "A picture from rows of `#` (lit) and `.` (dark)."
        r##"bitmap([".##.##.", "#..#..#", "#.....#", ".#...#.", "..#.#..", "...#..."])"##
        => |call| Node::from(Image::from(from_rows(&call.list(0, "a list of texts", as_row)?)?));
    animation("frames", "seconds?") "Bitmaps, or lists of rows, in turn; each for a tenth of a second unless told."
        r###"animation([["##..", "##.."], ["..##", "..##"]], 0.5)"###
        => |call| {
            let each = call.period(1)?.unwrap_or(Duration::from_millis(100));
            let frames = call.list(0, "a list of bitmaps", as_frame)?;
            Node::from(Image::animated(frames.into_iter().map(|frame| (frame, each))))
        };
    image("file") "A PNG or GIF beside the script; a GIF moves. Bright pixels are lit, and a tall picture is scaled down."
        r#"image("logo.png")"#
        => |call| Node::from(pictures::load(call, &call.text(0))?);
    canvas("width", "height") "A dark picture to [draw](#drawing) on."
        "canvas(40, 16).circle(0, 0, 16).line(20, 15, 39, 0)"
        => |call| Node::from(Image::from(Bitmap::new(checked(call.size(0)?.unwrap_or(0) as usize, call.size(1)?.unwrap_or(0) as usize)?)));
    row("children") "Widgets side by side. A `()` among them is left out. On a segment panel, those that do not fit take turns."
        r#"row([icon("cpu"), bar(cpu.load), text(percent(cpu.load))]).height(7)"#
        => |call| Flex::row(call.widgets(0)?, call.theme());
    column("children") "Widgets one above the other. On a segment panel they take turns."
        "column([text(media.artist), text(media.album)])"
        => |call| Flex::column(call.widgets(0)?, call.theme());
    stack("children") "Widgets on top of each other, the last in front."
        r#"stack([cpu_graph().height(8).valign("bottom"), text("CPU").align("right")])"#
        => |call| Stack::node(call.widgets(0)?);
    carousel("children", "seconds?") "Widgets that take turns in one box."
        r#"carousel([text("One").fit(), text("Two").fit()], 2)"#
        => |call| Carousel::node(call.widgets(0)?, call.period(1)?.unwrap_or(call.theme().timing.row.0));
    spacer() "Takes the free space in a row or column."
        r#"row([text("Left"), spacer(), text("Right")])"#
        => |_| Node::from(Spacer);
    divider() "A thin line across a row or column."
        r#"row([clock(), divider(), cpu_graph()])"#
        => |_| Node::from(Divider);
    cpu_graph() "The processor's load, a column for each second."
        "cpu_graph()"
        => |call| cpu_graph(call.data(), call.theme());
    now_playing() "Artist and title, above position, progress and length."
        "now_playing()"
        => |call| now_playing(call.data(), call.theme(), call.panel().room());
    volume_bar() "A loudspeaker, a bar and the percentage."
        "volume_bar()"
        => |call| volume_bar(call.data(), call.theme(), call.panel().room());
}

fn label(call: &Call<'_>, words: &str) -> Result<Label, String> {
    let label = Label::new(words, call.theme());
    call.run
        .budget
        .spend_characters(label.words().chars().count())?;
    Ok(label)
}

fn big(call: &Call<'_>, words: &str) -> Result<Node, String> {
    Ok(Text::new(
        label(call, words)?.lettered(Lettering::digits(call.theme())),
        call.theme(),
    )
    .into())
}

fn as_row(row: &Dynamic) -> Option<rhai::ImmutableString> {
    row.read_lock::<rhai::ImmutableString>()
        .map(|row| row.clone())
}

fn as_frame(frame: &Dynamic) -> Option<Bitmap> {
    match frame.read_lock::<Array>() {
        Some(rows) => from_rows(&rows.iter().map(as_row).collect::<Option<Vec<_>>>()?).ok(),
        None => super::drawing::still(&*frame.read_lock::<Node>()?),
    }
}

fn from_rows(rows: &[rhai::ImmutableString]) -> Result<Bitmap, String> {
    checked(0, rows.len())?;
    for row in rows {
        checked(row.chars().count(), 0)?;
    }
    Ok(Bitmap::from_rows(rows))
}

fn checked(width: usize, height: usize) -> Result<Size, String> {
    let fits = width.max(height) <= PICTURE_SIDE as usize;
    fits.then(|| Size::new(width as u32, height as u32))
        .ok_or_else(|| {
            format!("the picture is larger than the limit of {PICTURE_SIDE} pixels each way")
        })
}
