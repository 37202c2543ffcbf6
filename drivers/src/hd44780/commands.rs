//! The direct commands of an HD44780.

use std::sync::Arc;

use vfdash_core::Frame;

use crate::command::{CommandError, PanelCommand, PanelCommandContext, Pattern};
use crate::generic_commands::{self, show_pattern};

pub(super) fn run(
    command: &PanelCommand,
    context: PanelCommandContext<'_>,
) -> Result<(), CommandError> {
    match *command {
        PanelCommand::TestPattern(pattern) => show_pattern(pattern, None, context),
        // The start clears the display, so it takes a picture to show the backlight by.
        PanelCommand::Brightness(level) => show_pattern(Pattern::All, Some(level), context),
        PanelCommand::Clear => {
            let mut frame = Frame::blank(&context.info);
            Arc::make_mut(&mut frame.fixtures).brightness = Some(0.0);
            Ok((context.make_driver)(context.link)?.show(&frame)?)
        }
        _ => generic_commands::run(command, context),
    }
}
