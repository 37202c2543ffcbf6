//! The script functions that change the size, place and look of any widget.

use std::time::Duration;

use vfdash_core::{Align, Node, Padding, Style};

use super::declaration::FunctionDeclaration;
use crate::script::call::Call;

const HORIZONTAL_ALIGNMENTS: [(&str, Align); 4] = [
    ("left", Align::Start),
    ("center", Align::Center),
    ("centre", Align::Center),
    ("right", Align::End),
];
const VERTICAL_ALIGNMENTS: [(&str, Align); 4] = [
    ("top", Align::Start),
    ("middle", Align::Center),
    ("center", Align::Center),
    ("bottom", Align::End),
];
const MIN_BLINK_PHASE: Duration = Duration::from_millis(50);

pub const FUNCTIONS: &[FunctionDeclaration<Node>] = &[
    FunctionDeclaration {
        name: "width",
        parameters: &["widget", "pixels"],
        doc: "A fixed width. Panels of cells ignore lengths in pixels.",
        example: r#"row([bar(0.5).width(30), text("30 wide")])"#,
        body: width,
    },
    FunctionDeclaration {
        name: "height",
        parameters: &["widget", "pixels"],
        doc: "A fixed height.",
        example: "bar(0.5).height(4)",
        body: height,
    },
    FunctionDeclaration {
        name: "cells",
        parameters: &["widget", "count", "rows?"],
        doc: "A fixed width on segment panels and character displays, and a fixed height in rows.",
        example: r#"row([text("CPU").cells(4), bar(cpu.load)])"#,
        body: cells,
    },
    FunctionDeclaration {
        name: "weight",
        parameters: &["widget", "share"],
        doc: "A share of the free space in a row or column, in place of the natural size.",
        example: "row([bar(1).weight(1), bar(1).weight(3)])",
        body: weight,
    },
    FunctionDeclaration {
        name: "align",
        parameters: &["widget", "alignment"],
        doc: "Places it `left`, `center` or `right` in its box.",
        example: r#"text("Right").align("right")"#,
        body: align,
    },
    FunctionDeclaration {
        name: "valign",
        parameters: &["widget", "alignment"],
        doc: "Places it at the `top`, `middle` or `bottom` of its box.",
        example: r#"text("Low").valign("bottom")"#,
        body: valign,
    },
    FunctionDeclaration {
        name: "center",
        parameters: &["widget"],
        doc: "Places it in the middle, both ways.",
        example: r#"text("Middle").center()"#,
        body: center,
    },
    FunctionDeclaration {
        name: "padding",
        parameters: &["widget", "top", "right?", "bottom?", "left?"],
        doc: "Empty pixels around it. Sides left out follow the rules of CSS.",
        example: "bar(1).padding(4, 20)",
        body: padding,
    },
    FunctionDeclaration {
        name: "border",
        parameters: &["widget", "on?"],
        doc: "A line around it.",
        example: r#"text("Boxed").center().border()"#,
        body: border,
    },
    FunctionDeclaration {
        name: "highlight",
        parameters: &["widget", "on?"],
        doc: "Makes it stand out: inverted in pixels, brighter on the HP 53131A.",
        example: r#"row([text("Limit"), text("OFF").padding(1, 2).highlight()]).height(9)"#,
        body: highlight,
    },
    FunctionDeclaration {
        name: "invert",
        parameters: &["widget", "on?"],
        doc: "Swaps lit and dark; another name for `highlight`.",
        example: r#"text("Negative").center().invert()"#,
        body: highlight,
    },
    FunctionDeclaration {
        name: "blink",
        parameters: &["widget", "on?"],
        doc: "Makes it blink. If it is highlighted, the highlight blinks. Seconds in place of \
              `on` set the pace.",
        example: r#"text("Alarm").fit().blink()"#,
        body: blink,
    },
];

fn width(call: &Call<'_>) -> Result<Node, String> {
    let width = call.size(1)?;
    change_style(call, |style| style.width = width)
}

fn height(call: &Call<'_>) -> Result<Node, String> {
    let height = call.size(1)?;
    change_style(call, |style| style.height = height)
}

fn cells(call: &Call<'_>) -> Result<Node, String> {
    let cells = call.size(1)?;
    let rows = call.size(2)?;
    change_style(call, |style| {
        style.cells = cells;
        style.rows = rows;
    })
}

fn weight(call: &Call<'_>) -> Result<Node, String> {
    let weight = call.size(1)?;
    change_style(call, |style| style.weight = weight)
}

fn align(call: &Call<'_>) -> Result<Node, String> {
    let alignment = call.choice(1, &HORIZONTAL_ALIGNMENTS)?;
    change_style(call, |style| style.align = Some(alignment))
}

fn valign(call: &Call<'_>) -> Result<Node, String> {
    let alignment = call.choice(1, &VERTICAL_ALIGNMENTS)?;
    change_style(call, |style| style.valign = Some(alignment))
}

fn center(call: &Call<'_>) -> Result<Node, String> {
    change_style(call, |style| {
        style.align = Some(Align::Center);
        style.valign = Some(Align::Center);
    })
}

fn padding(call: &Call<'_>) -> Result<Node, String> {
    let top = call.size(1)?.unwrap_or(0);
    let right = call.size(2)?.unwrap_or(top);
    let bottom = call.size(3)?.unwrap_or(top);
    let left = call.size(4)?.unwrap_or(right);
    let padding = Padding {
        top,
        right,
        bottom,
        left,
    };
    change_style(call, |style| style.padding = padding)
}

fn border(call: &Call<'_>) -> Result<Node, String> {
    let is_on = call.flag(1)?;
    change_style(call, |style| style.border = is_on)
}

fn highlight(call: &Call<'_>) -> Result<Node, String> {
    let is_on = call.flag(1)?;
    change_style(call, |style| style.highlight = is_on)
}

fn blink(call: &Call<'_>) -> Result<Node, String> {
    let phase = match call.flag(1) {
        Ok(true) => Some(call.theme().timing.blink.0),
        Ok(false) => None,
        Err(_) => call.period(1)?,
    };
    let phase = phase.map(|phase| phase.max(MIN_BLINK_PHASE));
    change_style(call, |style| style.blink = phase)
}

fn change_style(call: &Call<'_>, change: impl FnOnce(&mut Style)) -> Result<Node, String> {
    Ok(call.widget(0)?.styled(change))
}
