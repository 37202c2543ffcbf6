//! The direct commands of the MDM166A.

use super::driver::Mdm166a;
use super::protocol::{Brightness, ClockSize, HourFormat, TestPattern};
use crate::command::{CommandError, PanelCommand, PanelCommandContext, Pattern};
use crate::generic_commands;

pub(super) fn run(
    command: &PanelCommand,
    context: PanelCommandContext<'_>,
) -> Result<(), CommandError> {
    if *command == PanelCommand::Walk {
        return generic_commands::run(command, context);
    }
    let mut panel = Mdm166a::new(context.link);
    match *command {
        PanelCommand::TestPattern(pattern) => panel.show_test_pattern(firmware_pattern(pattern))?,
        // Its clock cannot be read, so it is set every time.
        PanelCommand::Clock {
            time,
            small,
            twelve_hours,
            set: _,
        } => {
            let size = if small {
                ClockSize::Small
            } else {
                ClockSize::Big
            };
            let format = if twelve_hours {
                HourFormat::Twelve
            } else {
                HourFormat::TwentyFour
            };
            panel.show_clock(time.hour() as u8, time.minute() as u8, size, format)?;
        }
        PanelCommand::Brightness(level) => panel.send_brightness(Brightness::from(level))?,
        PanelCommand::Clear => panel.clear_panel()?,
        PanelCommand::Reset => panel.reset()?,
        _ => return Err(CommandError::Unsupported),
    }
    Ok(())
}

fn firmware_pattern(pattern: Pattern) -> TestPattern {
    match pattern {
        Pattern::All => TestPattern::AllOn,
        Pattern::Vertical => TestPattern::VerticalStripes,
        Pattern::Horizontal => TestPattern::HorizontalStripes,
    }
}
