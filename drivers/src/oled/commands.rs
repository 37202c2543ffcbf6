//! The direct commands of the OLEDs.

use crate::command::{CommandError, PanelCommand, PanelCommandContext, Pattern};
use crate::generic_commands::{self, show_pattern};

pub(super) fn run(
    command: &PanelCommand,
    context: PanelCommandContext<'_>,
) -> Result<(), CommandError> {
    match *command {
        PanelCommand::TestPattern(pattern) => show_pattern(pattern, Some(1.0), context),
        // The panel may be off with noise in its memory, so it needs a picture to be bright with.
        PanelCommand::Brightness(level) => show_pattern(Pattern::All, Some(level), context),
        PanelCommand::Clear => show_pattern(Pattern::All, Some(0.0), context),
        _ => generic_commands::run(command, context),
    }
}
