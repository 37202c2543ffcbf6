//! The direct commands of a framebuffer.

use crate::command::{CommandError, PanelCommand, PanelCommandContext, Pattern};
use crate::generic_commands::{self, show_pattern};

pub(super) fn run(
    command: &PanelCommand,
    context: PanelCommandContext<'_>,
) -> Result<(), CommandError> {
    match *command {
        PanelCommand::TestPattern(pattern @ (Pattern::Vertical | Pattern::Horizontal)) => {
            show_pattern(pattern, None, context)
        }
        // The brightness is in the pixels, so it takes a picture to show it.
        PanelCommand::Brightness(level) => show_pattern(Pattern::All, Some(level), context),
        _ => generic_commands::run(command, context),
    }
}
