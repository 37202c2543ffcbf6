//! The script functions for the whole screen: when it shows, and the panel's icons and meters.

use std::time::Duration;

use vfdash_core::{Node, PanelInfo, Priority, parse_brightness};
use vfdash_widgets::Label;

use super::declaration::FunctionDeclaration;
use crate::files::unknown;
use crate::script::call::Call;

const PRIORITIES: [(&str, Priority); 4] = [
    ("background", Priority::BACKGROUND),
    ("normal", Priority::NORMAL),
    ("foreground", Priority::FOREGROUND),
    ("alert", Priority::ALERT),
];
const MIN_DURATION: Duration = Duration::from_millis(50);
/// More than the small digits of any panel can show.
const MAX_SMALL_DIGITS_CHARS: usize = 16;

pub const FUNCTIONS: &[FunctionDeclaration<Node>] = &[
    FunctionDeclaration {
        name: "priority",
        parameters: &["widget", "priority"],
        doc: "`background`, `normal`, `foreground` or `alert`. Only the highest present is shown, \
              and equals take turns.",
        example: r#"now_playing().priority("foreground")"#,
        body: priority,
    },
    FunctionDeclaration {
        name: "duration",
        parameters: &["widget", "seconds"],
        doc: "How long the screen stays: its turn, or its time as a pop-up.",
        example: "clock().duration(20)",
        body: duration,
    },
    FunctionDeclaration {
        name: "on_change",
        parameters: &["widget", "value"],
        doc: "Makes the screen a pop-up, shown for a while whenever the value, or any in a list, \
              changes.",
        example: "volume_bar().on_change([volume.level, volume.muted])",
        body: on_change,
    },
    FunctionDeclaration {
        name: "transition",
        parameters: &["widget", "transition"],
        doc: "How the screen comes on: `none`, `slide` or `wipe`.",
        example: r#"clock().transition("wipe")"#,
        body: transition,
    },
    FunctionDeclaration {
        name: "indicator",
        parameters: &["widget", "name", "on?"],
        doc: "Lights or darkens a fixed icon. A panel that lacks it ignores it; each [panel's \
              page](../README.md#the-manual) has the names.",
        example: r#"text("Recording").indicator("record", true)"#,
        body: indicator,
    },
    FunctionDeclaration {
        name: "level",
        parameters: &["widget", "name", "fraction"],
        doc: "Sets a fixed meter: `volume`, `signal`, `disc`, `disk`, `progress`, or a bar of the \
              iMON LCD. `()` darkens it.",
        example: r#"text("Half").level("volume", 0.5).level("signal", 1)"#,
        body: level,
    },
    FunctionDeclaration {
        name: "brightness",
        parameters: &["widget", "level"],
        doc: "From 0 to 1, or `off`, `dim` or `full`. The config's limits still hold.",
        example: r#"clock().brightness("dim")"#,
        body: brightness,
    },
    FunctionDeclaration {
        name: "small_digits",
        parameters: &["widget", "words"],
        doc: "Sets the Topfield's four small characters, which otherwise show the time.",
        example: "text(media.title).small_digits(duration(media.position))",
        body: small_digits,
    },
];

fn priority(call: &Call<'_>) -> Result<Node, String> {
    let priority = call.choice(1, &PRIORITIES)?;
    let node = call.widget(0)?;
    Ok(node.with_scheduling(|scheduling| scheduling.priority = Some(priority)))
}

fn duration(call: &Call<'_>) -> Result<Node, String> {
    let duration = call.period(1)?.map(|duration| duration.max(MIN_DURATION));
    let node = call.widget(0)?;
    Ok(node.with_scheduling(|scheduling| scheduling.duration = duration))
}

fn on_change(call: &Call<'_>) -> Result<Node, String> {
    let trigger = call.value(1)?;
    let node = call.widget(0)?;
    Ok(node.with_scheduling(|scheduling| scheduling.trigger = Some(trigger)))
}

fn transition(call: &Call<'_>) -> Result<Node, String> {
    let transition = call.theme_word(1)?;
    let node = call.widget(0)?;
    Ok(node.with_scheduling(|scheduling| scheduling.transition = Some(transition)))
}

fn indicator(call: &Call<'_>) -> Result<Node, String> {
    let name = fixture_name(call, "indicator", |panel| &panel.indicators)?;
    let is_on = call.flag(2)?;
    let node = call.widget(0)?;
    Ok(node.with_fixtures(|fixtures| {
        fixtures.indicators.insert(name, is_on);
    }))
}

fn level(call: &Call<'_>) -> Result<Node, String> {
    let name = fixture_name(call, "meter", |panel| panel.levels)?;
    let level = call.number(2)?.map(|level| level as f32);
    let node = call.widget(0)?;
    Ok(node.with_fixtures(|fixtures| {
        fixtures.levels.insert(name, level);
    }))
}

fn brightness(call: &Call<'_>) -> Result<Node, String> {
    let level = match call.number(1) {
        Ok(level) => level.map(|level| level.clamp(0.0, 1.0) as f32),
        Err(_) => Some(parse_brightness(&call.text(1))?),
    };
    let node = call.widget(0)?;
    Ok(node.with_fixtures(|fixtures| fixtures.brightness = level))
}

fn small_digits(call: &Call<'_>) -> Result<Node, String> {
    let label = Label::new(&call.text(1), call.theme());
    let spelling = label.spelling();
    let digits = spelling.chars().take(MAX_SMALL_DIGITS_CHARS).collect();
    let node = call.widget(0)?;
    Ok(node.with_fixtures(|fixtures| fixtures.digits = Some(digits)))
}

/// The name in argument 1, if `names_of` has it for any kind of panel.
fn fixture_name(
    call: &Call<'_>,
    what: &str,
    names_of: fn(&PanelInfo) -> &[&'static str],
) -> Result<String, String> {
    let name = call.text(1);
    let known_names = call.run.panel_kinds.iter().flat_map(names_of);
    if known_names.clone().any(|known| *known == name) {
        Ok(name)
    } else {
        Err(unknown(what, &name, known_names))
    }
}
