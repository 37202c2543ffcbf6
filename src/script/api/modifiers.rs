use std::time::Duration;

use vfdash_core::{Align, Node, Padding, Style, Widget};
use vfdash_widgets::theme::ScrollMode;
use vfdash_widgets::{Bar, Flex, Font, Graph, Lettering, Marquee, Overflow, Text};

use crate::script::Call;

const ACROSS: [(&str, Align); 4] = [
    ("left", Align::Start),
    ("center", Align::Center),
    ("centre", Align::Center),
    ("right", Align::End),
];
const DOWN: [(&str, Align); 4] = [
    ("top", Align::Start),
    ("middle", Align::Center),
    ("center", Align::Center),
    ("bottom", Align::End),
];

functions! { Modifier:
    width("widget", "pixels") "A fixed width. Segment panels ignore lengths in pixels."
        r#"row([bar(0.5).width(30), text("30 wide")])"#
        => |call| styled(call, call.size(1)?, |style, width| style.width = width)?;
    height("widget", "pixels") "A fixed height."
        "bar(0.5).height(4)"
        => |call| styled(call, call.size(1)?, |style, height| style.height = height)?;
    cells("widget", "count") "A fixed width on segment panels."
        r#"row([text("CPU").cells(4), bar(cpu.load)])"#
        => |call| styled(call, call.size(1)?, |style, cells| style.cells = cells)?;
    weight("widget", "share") "A share of the free space in a row or column, in place of the natural size."
        "row([bar(1).weight(1), bar(1).weight(3)])"
        => |call| styled(call, call.size(1)?, |style, weight| style.weight = weight)?;
    align("widget", "alignment") "Places it `left`, `center` or `right` in its box."
        r#"text("Right").align("right")"#
        => |call| styled(call, call.choice(1, &ACROSS)?, |style, align| style.align = Some(align))?;
    valign("widget", "alignment") "Places it at the `top`, `middle` or `bottom` of its box."
        r#"text("Low").valign("bottom")"#
        => |call| styled(call, call.choice(1, &DOWN)?, |style, align| style.valign = Some(align))?;
    center("widget") "Places it in the middle, both ways."
        r#"text("Middle").center()"#
        => |call| styled(call, Some(Align::Center), |style, align| (style.align, style.valign) = (align, align))?;
    padding("widget", "top", "right?", "bottom?", "left?") "Empty pixels around it. Sides left out follow the rules of CSS."
        "bar(1).padding(4, 20)"
        => |call| {
            let top = call.size(1)?.unwrap_or(0);
            let right = call.size(2)?.unwrap_or(top);
            let padding = Padding { top, right, bottom: call.size(3)?.unwrap_or(top), left: call.size(4)?.unwrap_or(right) };
            styled(call, padding, |style, padding| style.padding = padding)?
        };
    border("widget", "on?") "A line around it."
        r#"text("Boxed").center().border()"#
        => |call| styled(call, call.flag(1)?, |style, on| style.border = on)?;
    highlight("widget", "on?") "Makes it stand out: inverted in pixels, brighter on the HP 53131A."
        r#"row([text("Limit"), text("OFF").padding(1, 2).highlight()]).height(9)"#
        => |call| styled(call, call.flag(1)?, |style, on| style.highlight = on)?;
    invert("widget", "on?") "Swaps lit and dark; another name for `highlight`."
        r#"text("Negative").center().invert()"#
        => |call| styled(call, call.flag(1)?, |style, on| style.highlight = on)?;
    blink("widget", "on?") "Makes it blink. If it is highlighted, the highlight blinks. Seconds in place of `on` set the pace."
        r#"text("Alarm").fit().blink()"#
        => |call| {
            let usual = call.flag(1).map(|on| on.then_some(call.theme().timing.blink.0));
            let phase = usual.or_else(|_| call.period(1))?.map(|phase| phase.max(Duration::from_millis(50)));
            styled(call, phase, |style, phase| style.blink = phase)?
        };
    font("widget", "font") "Sets the font of a text or marquee: a role of the theme (`normal`, `large`, `tiny`, `digits`) or a [font](themes.md#fonts)."
        r#"row([text("Big").font("large"), text("small").font("tiny")])"#
        => |call| {
            let fonts = &call.theme().fonts;
            let roles = [("normal", fonts.normal), ("large", fonts.large), ("tiny", fonts.tiny), ("digits", fonts.digits)];
            lettered(call, Lettering::Fixed(call.choice(1, &[&roles[..], &Font::ALL].concat())?))?
        };
    fit("widget") "Gives a text or marquee the largest font in which it fits."
        r#"text("Fits").fit()"#
        => |call| lettered(call, Lettering::fit(call.theme()))?;
    ellipsis("widget") "Ends a text that is too long in `…`."
        r#"text("A line that is far too long for this").ellipsis()"#
        => |call| adjusted(call, "a text", |text: &mut Text| text.overflow = Overflow::Ellipsis)?;
    wrap("widget") "Breaks a text into lines. Lines that do not fit take turns."
        r#"text("A line that is too long for one row").wrap()"#
        => |call| adjusted(call, "a text", |text: &mut Text| text.overflow = Overflow::Wrap)?;
    bounce("widget", "on?") "Makes a marquee move to and fro, not round and round."
        r#"marquee("There and back again, and again").bounce()"#
        => |call| {
            let mode = if call.flag(1)? { ScrollMode::Bounce } else { ScrollMode::Loop };
            adjusted(call, "a marquee", |marquee: &mut Marquee| marquee.mode = mode)?
        };
    speed("widget", "pixels_a_second") "Sets the speed of a marquee. A cell counts as six pixels."
        r#"marquee("No time to lose, no time to lose").speed(40)"#
        => |call| {
            let speed = call.number(1)?.map(|speed| speed.clamp(0.0, 1000.0));
            adjusted(call, "a marquee", |marquee: &mut Marquee| marquee.speed = speed.unwrap_or(marquee.speed))?
        };
    pause("widget", "seconds") "Sets how long a marquee waits at each end."
        r#"marquee("Off at once, without any wait").pause(0)"#
        => |call| {
            let pause = call.period(1)?;
            adjusted(call, "a marquee", |marquee: &mut Marquee| marquee.pause = pause.unwrap_or(marquee.pause))?
        };
    gap("widget", "pixels", "cells?") "Sets the space between the children of a row or column; `cells` is for segment panels."
        r#"row([text("far"), text("apart")]).gap(20, 1)"#
        => |call| {
            let (pixels, cells) = (call.size(1)?.unwrap_or(0), call.size(2)?.unwrap_or(0));
            adjusted(call, "a row or column", |flex: &mut Flex| (flex.gap, flex.cell_gap) = (pixels, cells))?
        };
    style("widget", "style") "Gives a bar or graph another of the [styles](themes.md#keys) than the theme's."
        r#"row([bar(0.6).style("outline"), cpu_graph().style("line")])"#
        => |call| if call.widget(0)?.widget::<Graph>().is_some() {
            let style = call.theme_word(1)?;
            adjusted(call, "a graph", |graph: &mut Graph| graph.style = style)?
        } else {
            let style = call.theme_word(1)?;
            adjusted(call, "a bar or graph", |bar: &mut Bar| bar.style = style)?
        };
    scale("widget", "bottom", "top") "Fixes the values at the bottom and top of a graph."
        "graph(cpu.history).scale(0, 2)"
        => |call| {
            let range = call.number(1)?.zip(call.number(2)?);
            adjusted(call, "a graph", |graph: &mut Graph| graph.range = range)?
        };
}

fn styled<T>(call: &Call<'_>, value: T, change: fn(&mut Style, T)) -> Result<Node, String> {
    Ok(call.widget(0)?.styled(|style| change(style, value)))
}

fn adjusted<W: Widget + Clone>(
    call: &Call<'_>,
    expected: &str,
    change: impl FnOnce(&mut W),
) -> Result<Node, String> {
    let node = call.widget(0)?;
    let mut widget = node
        .widget::<W>()
        .ok_or_else(|| format!(".{}() is only for {expected}", call.function.name))?
        .clone();
    change(&mut widget);
    Ok(node.with_widget(widget))
}

fn lettered(call: &Call<'_>, lettering: Lettering) -> Result<Node, String> {
    const EXPECTED: &str = "a text, marquee or clock";
    adjusted(call, EXPECTED, |text: &mut Text| {
        text.label.lettering = lettering
    })
    .or_else(|_| {
        adjusted(call, EXPECTED, |marquee: &mut Marquee| {
            marquee.label.lettering = lettering
        })
    })
}
