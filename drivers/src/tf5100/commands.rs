//! The direct commands of the TF5100.

use std::time::Duration;

use vfdash_core::Panel;

use super::driver::{Options, Tf5100};
use super::map::SegmentMap;
use super::protocol::{BLANK, SET_BYTES};
use super::replies::{Calendar, Reply};
use crate::command::{CommandError, Console, PanelCommand, PanelCommandContext, Pattern};
use crate::transport::link::Link;

const ALL_SEGMENTS: u8 = 0xFF;
const NO_CLOCK_STYLES: &str = "--small and --twelve are for the MDM166A";
const BATTERY_DEAD: &str =
    "the panel's clock battery is dead, so it has lost the date; --set sets it again";

pub(super) fn run(
    command: &PanelCommand,
    context: PanelCommandContext<'_>,
) -> Result<(), CommandError> {
    let options = Options::try_from(context.settings)?;
    let mut panel = Tf5100::with_options(context.link, options.clone());
    match *command {
        PanelCommand::Walk => {
            let outcome = show_each_bit(&mut panel, &options.map, context.console);
            // The panel ends dark, even if the walk was interrupted.
            panel.clear_panel()?;
            outcome?;
        }
        PanelCommand::TestPattern(Pattern::All) => panel.fill_panel(ALL_SEGMENTS)?,
        PanelCommand::Clear => panel.clear_panel()?,
        PanelCommand::Brightness(level) => panel.send_brightness(level)?,
        PanelCommand::Clock {
            time,
            set,
            small,
            twelve_hours,
        } => {
            if small || twelve_hours {
                return Err(CommandError::Failed(NO_CLOCK_STYLES.into()));
            }
            if set {
                panel.set_calendar(time)?;
            }
            print_date_and_time(&mut panel, context.console)?;
        }
        PanelCommand::Keys => print_keys(&mut panel, context.console)?,
        _ => return Err(CommandError::Unsupported),
    }
    Ok(())
}

/// Lights every bit of the panel's memory in turn, since the map may lack some or have them wrong.
fn show_each_bit(
    panel: &mut Tf5100<impl Link>,
    map: &SegmentMap,
    console: &mut dyn Console,
) -> Result<(), CommandError> {
    for byte in 0..BLANK.len() {
        // The first byte of each set selects its grid.
        if byte % SET_BYTES == 0 {
            continue;
        }
        for bit in 0..u8::BITS {
            let mask = 1 << bit;
            panel.show_bit(byte, mask)?;
            let description = map.describe(byte, mask);
            let description = description.as_deref().unwrap_or("not in the map");
            console.walk_step(&format!("byte {byte} mask {mask:02X}: {description}"))?;
        }
    }
    Ok(())
}

fn print_date_and_time(
    panel: &mut Tf5100<impl Link>,
    console: &mut dyn Console,
) -> Result<(), CommandError> {
    match panel.read_calendar()? {
        Calendar::Running(calendar) => {
            let time = panel.read_time()?;
            console.print_line(&format!("{}T{time}", calendar.date()))
        }
        Calendar::BatteryDead(_) => Err(CommandError::Failed(BATTERY_DEAD.into())),
    }
}

fn print_keys(
    panel: &mut Tf5100<impl Link>,
    console: &mut dyn Console,
) -> Result<(), CommandError> {
    while console.wait_for_input(panel.input()) {
        for reply in panel.read_keys(Duration::ZERO)? {
            if let Reply::Key { name, is_repeat } = reply {
                let suffix = if is_repeat { " (held)" } else { "" };
                console.print_line(&format!("{name}{suffix}"))?;
            }
        }
    }
    Ok(())
}
