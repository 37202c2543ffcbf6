use std::time::Duration;

use vfdash_core::{PanelInfo, Priority};
use vfdash_widgets::Label;

use crate::files::unknown;
use crate::script::Call;

const PRIORITIES: [(&str, Priority); 4] = [
    ("background", Priority::BACKGROUND),
    ("normal", Priority::NORMAL),
    ("foreground", Priority::FOREGROUND),
    ("alert", Priority::ALERT),
];

functions! { Screen:
    priority("widget", "priority") "`background`, `normal`, `foreground` or `alert`. Only the highest present is shown, and equals take turns."
        r#"now_playing().priority("foreground")"#
        => |call| {
            let priority = call.choice(1, &PRIORITIES)?;
            call.widget(0)?.with_scheduling(|scheduling| scheduling.priority = Some(priority))
        };
    duration("widget", "seconds") "How long the screen stays: its turn, or its time as a pop-up."
        "clock().duration(20)"
        => |call| {
            let duration = call.period(1)?.map(|duration| duration.max(Duration::from_millis(50)));
            call.widget(0)?.with_scheduling(|scheduling| scheduling.duration = duration)
        };
    on_change("widget", "value") "Makes the screen a pop-up, shown for a while whenever the value, or any in a list, changes."
        "volume_bar().on_change([volume.level, volume.muted])"
        => |call| {
            let trigger = call.value(1)?;
            call.widget(0)?.with_scheduling(|scheduling| scheduling.trigger = Some(trigger))
        };
    transition("widget", "transition") "How the screen comes on: `none`, `slide` or `wipe`."
        r#"clock().transition("wipe")"#
        => |call| {
            let transition = call.theme_word(1)?;
            call.widget(0)?.with_scheduling(|scheduling| scheduling.transition = Some(transition))
        };
    indicator("widget", "name", "on?") "Lights or darkens a fixed icon. A panel that lacks it ignores it; each [panel's page](../README.md#the-manual) has the names."
        r#"text("Recording").indicator("record", true)"#
        => |call| {
            let (name, on) = (fixture(call, "indicator", |panel| &panel.indicators)?, call.flag(2)?);
            call.widget(0)?.with_fixtures(|fixtures| fixtures.indicators.extend([(name, on)]))
        };
    level("widget", "name", "fraction") "Sets a fixed meter: `volume`, `signal`, `disc` or `disk`. `()` darkens it."
        r#"text("Half").level("volume", 0.5).level("signal", 1)"#
        => |call| {
            let (name, level) = (fixture(call, "meter", |panel| panel.levels)?, call.number(2)?);
            call.widget(0)?.with_fixtures(|fixtures| fixtures.levels.extend([(name, level.map(|it| it as f32))]))
        };
    brightness("widget", "level") "From 0 to 1, or `off`, `dim` or `full`. The config's limits still hold."
        r#"clock().brightness("dim")"#
        => |call| {
            let level = match call.number(1) {
                Ok(level) => level.map(|level| level.clamp(0.0, 1.0) as f32),
                Err(_) => Some(vfdash_core::parse_brightness(&call.text(1))?),
            };
            call.widget(0)?.with_fixtures(|fixtures| fixtures.brightness = level)
        };
    small_digits("widget", "words") "Sets the Topfield's four small characters, which otherwise show the time."
        "text(media.title).small_digits(duration(media.position))"
        => |call| {
            let words = Label::new(&call.text(1), call.theme()).spelling().chars().take(16).collect();
            call.widget(0)?.with_fixtures(|fixtures| fixtures.digits = Some(words))
        };
}

/// The name in argument 1, if any kind of panel has it.
fn fixture(
    call: &Call<'_>,
    what: &str,
    names: fn(&PanelInfo) -> &[&'static str],
) -> Result<String, String> {
    let (name, known) = (call.text(1), call.run.panels.iter().flat_map(names));
    if known.clone().any(|known| *known == name) {
        Ok(name)
    } else {
        Err(unknown(what, &name, known))
    }
}
