//! The direct commands of a display behind LCDd.

use vfdash_core::Panel;

use super::driver::Lcdd;
use super::settings::chosen_options;
use crate::command::{CommandError, Console, PanelCommand, PanelCommandContext, Pattern};
use crate::generic_commands::{pattern_frame, walk_on};

pub(super) fn run(
    command: &PanelCommand,
    mut context: PanelCommandContext<'_>,
) -> Result<(), CommandError> {
    let (pattern, brightness) = match *command {
        PanelCommand::TestPattern(pattern) => (Some(pattern), None),
        PanelCommand::Brightness(level) => (Some(Pattern::All), Some(level)),
        PanelCommand::Walk | PanelCommand::Keys => (None, None),
        _ => return Err(CommandError::Unsupported),
    };
    let mut panel = Lcdd::connect(context.link, chosen_options(context.settings))?;
    context.info.size = panel.grid();
    if let Some(pattern) = pattern {
        panel.show(&pattern_frame(pattern, brightness, &context.info))?;
        // The screen goes when the connection does.
        context.console.keep_showing()
    } else if *command == PanelCommand::Walk {
        walk_on(&mut panel, &context.info, &[], context.console)
    } else {
        // LCDd sends keys only to the client whose screen shows.
        panel.put_text(0, 0, "Press a key");
        panel.flush()?;
        print_keys(&mut panel, context.console)
    }
}

fn print_keys(panel: &mut dyn Panel, console: &mut dyn Console) -> Result<(), CommandError> {
    while console.wait_for_input(panel.input()) {
        for key in panel.poll()? {
            console.print_line(&key)?;
        }
    }
    Ok(())
}
