//! The direct commands of the iMON LCD.

use super::layout::BAR_SEGMENTS;
use super::settings::configured_driver;
use crate::command::{CommandError, PanelCommand, PanelCommandContext};
use crate::error::Error;
use crate::generic_commands;

pub(super) fn run(
    command: &PanelCommand,
    mut context: PanelCommandContext<'_>,
) -> Result<(), CommandError> {
    match *command {
        // Its clock cannot be read, so it is set every time.
        PanelCommand::Clock {
            time,
            small,
            twelve_hours,
            set: _,
        } => {
            if small || twelve_hours {
                let message = "its clock has only one face; leave out --small and --twelve";
                return Err(Error::Invalid(message.into()).into());
            }
            configured_driver(context.link, context.settings).show_clock(time)?;
        }
        PanelCommand::Brightness(level) => {
            configured_driver(context.link, context.settings).send_backlight(level > 0.0)?;
        }
        PanelCommand::Clear => {
            let mut driver = configured_driver(context.link, context.settings);
            driver.set_backlight(false);
            driver.flush()?;
        }
        _ => {
            // In a walk, the two ends of a bar show where it is and which way it runs.
            let icons = &mut context.faceplate.icons;
            icons.retain(|icon| !is_inner_segment(icon.name));
            generic_commands::run(command, context)?;
        }
    }
    Ok(())
}

fn is_inner_segment(name: &str) -> bool {
    let mut bars = BAR_SEGMENTS.iter();
    bars.any(|[_first, inner @ .., _last]| inner.contains(&name))
}
