//! The script functions that change a setting of one kind of widget.

use vfdash_core::{Node, Widget};
use vfdash_widgets::theme::ScrollMode;
use vfdash_widgets::{Bar, Flex, Font, Graph, Icon, Label, Lettering, Marquee, Overflow, Text};

use super::declaration::FunctionDeclaration;
use crate::script::call::Call;

/// In pixels a second.
const MAX_MARQUEE_SPEED: f64 = 1000.0;

pub const FUNCTIONS: &[FunctionDeclaration<Node>] = &[
    FunctionDeclaration {
        name: "font",
        parameters: &["widget", "font", "pixels?"],
        doc: "Sets the font of a text or marquee: a role of the theme (`normal`, `large`, `tiny`, \
              `digits`) or a [font](themes.md#fonts). With `pixels`, it takes the greatest of its \
              heights that is not above that, or else its least.",
        example: r#"row([text("Big").font("large"), text("small").font("tiny")])"#,
        body: font,
    },
    FunctionDeclaration {
        name: "size",
        parameters: &["widget", "pixels", "medium?", "large?", "wide?"],
        doc: "Makes a text, marquee or icon up to this high, in the theme's font for that height. \
              A clock or fitted text grows no further than this. Further numbers are for \
              [larger panels](scripts.md#sizes).",
        example: r#"row([icon("bell").size(16), text("Tea").size(16), text("is ready").size(12)])"#,
        body: size,
    },
    FunctionDeclaration {
        name: "fit",
        parameters: &["widget"],
        doc: "Gives a text or marquee the largest font in which it fits, up to 128 pixels.",
        example: r#"text("Fits").fit()"#,
        body: fit,
    },
    FunctionDeclaration {
        name: "ellipsis",
        parameters: &["widget"],
        doc: "Ends a text that is too long in `…`.",
        example: r#"text("A line that is far too long for this").ellipsis()"#,
        body: ellipsis,
    },
    FunctionDeclaration {
        name: "wrap",
        parameters: &["widget"],
        doc: "Breaks a text into lines. Lines that do not fit take turns.",
        example: r#"text("A line that is too long for one row").wrap()"#,
        body: wrap,
    },
    FunctionDeclaration {
        name: "bounce",
        parameters: &["widget", "on?"],
        doc: "Makes a marquee move to and fro, not round and round.",
        example: r#"marquee("There and back again, and again").bounce()"#,
        body: bounce,
    },
    FunctionDeclaration {
        name: "speed",
        parameters: &["widget", "pixels_a_second"],
        doc: "Sets the speed of a marquee. A cell counts as six pixels.",
        example: r#"marquee("No time to lose, no time to lose").speed(40)"#,
        body: speed,
    },
    FunctionDeclaration {
        name: "pause",
        parameters: &["widget", "seconds"],
        doc: "Sets how long a marquee waits at each end.",
        example: r#"marquee("Off at once, without any wait").pause(0)"#,
        body: pause,
    },
    FunctionDeclaration {
        name: "gap",
        parameters: &["widget", "pixels", "cells?"],
        doc: "Sets the space between the children of a row or column; `cells` is for a row on \
              segment panels and character displays.",
        example: r#"row([text("far"), text("apart")]).gap(20, 1)"#,
        body: gap,
    },
    FunctionDeclaration {
        name: "spread",
        parameters: &["widget"],
        doc: "Shares the free pixels of a row or column equally around its children.",
        example: r#"row([icon("sun"), icon("cloud"), icon("rain")]).spread()"#,
        body: spread,
    },
    FunctionDeclaration {
        name: "style",
        parameters: &["widget", "style"],
        doc: "Gives a bar or graph another of the [styles](themes.md#keys) than the theme's.",
        example: r#"row([bar(0.6).style("outline"), cpu_graph().style("line")])"#,
        body: style,
    },
    FunctionDeclaration {
        name: "scale",
        parameters: &["widget", "bottom", "top"],
        doc: "Fixes the values at the bottom and top of a graph.",
        example: "graph(cpu.history).scale(0, 2)",
        body: scale,
    },
];

fn font(call: &Call<'_>) -> Result<Node, String> {
    let fonts = &call.theme().fonts;
    let roles = [
        ("normal", fonts.normal),
        ("large", fonts.large),
        ("tiny", fonts.tiny),
        ("digits", fonts.digits),
    ];
    let choices = [roles.as_slice(), &Font::ALL].concat();
    let font = call.choice(1, &choices)?;
    let pixels = call.size(2)?;
    change_label(call, |label| {
        label.lettering = Lettering::Fixed(font);
        label.max_height = pixels.or(label.max_height);
    })
}

fn size(call: &Call<'_>) -> Result<Node, String> {
    let node = call.widget(0)?;
    let (index, zoom) = call.choose_by_size(1);
    let Some(pixels) = call.size(index)? else {
        return Ok(node);
    };
    let pixels = pixels.saturating_mul(zoom);
    if let Some(icon) = node.widget::<Icon>() {
        let sized = icon.sized(pixels);
        return Ok(node.with_widget(sized));
    }
    if node.widget::<Text>().is_none() && node.widget::<Marquee>().is_none() {
        return Err(".size() is only for a text, marquee, clock or icon".into());
    }
    change_label(call, |label| {
        *label = label.clone().sized(pixels, call.theme())
    })
}

fn fit(call: &Call<'_>) -> Result<Node, String> {
    change_label(call, |label| label.lettering = Lettering::fit(call.theme()))
}

fn ellipsis(call: &Call<'_>) -> Result<Node, String> {
    change_widget(call, "a text", |text: &mut Text| {
        text.overflow = Overflow::Ellipsis;
    })
}

fn wrap(call: &Call<'_>) -> Result<Node, String> {
    change_widget(call, "a text", |text: &mut Text| {
        text.overflow = Overflow::Wrap;
    })
}

fn bounce(call: &Call<'_>) -> Result<Node, String> {
    let mode = if call.flag(1)? {
        ScrollMode::Bounce
    } else {
        ScrollMode::Loop
    };
    change_widget(call, "a marquee", |marquee: &mut Marquee| {
        marquee.mode = mode;
    })
}

fn speed(call: &Call<'_>) -> Result<Node, String> {
    let speed = call.number(1)?;
    change_widget(call, "a marquee", |marquee: &mut Marquee| {
        if let Some(speed) = speed {
            marquee.speed = speed.clamp(0.0, MAX_MARQUEE_SPEED);
        }
    })
}

fn pause(call: &Call<'_>) -> Result<Node, String> {
    let pause = call.period(1)?;
    change_widget(call, "a marquee", |marquee: &mut Marquee| {
        if let Some(pause) = pause {
            marquee.pause = pause;
        }
    })
}

fn gap(call: &Call<'_>) -> Result<Node, String> {
    let pixels = call.size(1)?.unwrap_or(0);
    let has_characters = call.theme().character_display.is_some();
    let usual_cells = u32::from(has_characters && pixels > 0);
    let cells = call.size(2)?.unwrap_or(usual_cells);
    change_widget(call, "a row or column", |flex: &mut Flex| {
        flex.gap = pixels;
        flex.cell_gap = cells;
    })
}

fn spread(call: &Call<'_>) -> Result<Node, String> {
    change_widget(call, "a row or column", |flex: &mut Flex| {
        flex.is_spread = true;
    })
}

fn style(call: &Call<'_>) -> Result<Node, String> {
    let is_graph = call.widget(0)?.widget::<Graph>().is_some();
    if is_graph {
        let style = call.theme_word(1)?;
        change_widget(call, "a graph", |graph: &mut Graph| graph.style = style)
    } else {
        let style = call.theme_word(1)?;
        change_widget(call, "a bar or graph", |bar: &mut Bar| bar.style = style)
    }
}

fn scale(call: &Call<'_>) -> Result<Node, String> {
    let bottom = call.number(1)?;
    let top = call.number(2)?;
    let range = bottom.zip(top);
    change_widget(call, "a graph", |graph: &mut Graph| graph.range = range)
}

/// Fails unless the widget is a `W`, which the message calls `expected`.
fn change_widget<W: Widget + Clone>(
    call: &Call<'_>,
    expected: &str,
    change: impl FnOnce(&mut W),
) -> Result<Node, String> {
    let node = call.widget(0)?;
    let Some(mut widget) = node.widget::<W>().cloned() else {
        return Err(format!(".{}() is only for {expected}", call.signature.name));
    };
    change(&mut widget);
    Ok(node.with_widget(widget))
}

fn change_label(call: &Call<'_>, change: impl FnOnce(&mut Label)) -> Result<Node, String> {
    let node = call.widget(0)?;
    if let Some(mut text) = node.widget::<Text>().cloned() {
        change(&mut text.label);
        return Ok(node.with_widget(text));
    }
    change_widget(call, "a text, marquee or clock", |marquee: &mut Marquee| {
        change(&mut marquee.label);
    })
}
