//! The direct commands of the OLEDs.

use std::sync::Arc;

use vfdash_core::{Bitmap, Frame, Picture};

use crate::command::{CommandError, PanelCommand, PanelCommandContext, Pattern};
use crate::generic_commands;

pub(super) fn run(
    command: &PanelCommand,
    context: PanelCommandContext<'_>,
) -> Result<(), CommandError> {
    let (pattern, brightness) = match *command {
        PanelCommand::TestPattern(pattern) => (pattern, 1.0),
        // The panel may be off with noise in its memory, so it needs a picture to be bright with.
        PanelCommand::Brightness(level) => (Pattern::All, level),
        PanelCommand::Clear => (Pattern::All, 0.0),
        _ => return generic_commands::run(command, context),
    };
    let picture = Bitmap::from_fn(context.info.size, |x, y| match pattern {
        Pattern::All => true,
        Pattern::Vertical => x % 2 == 0,
        Pattern::Horizontal => y % 2 == 0,
    });
    let mut frame = Frame::blank(&context.info);
    frame.picture = Picture::Pixels(picture);
    Arc::make_mut(&mut frame.fixtures).brightness = Some(brightness);
    let mut panel = (context.make_driver)(context.link)?;
    Ok(panel.show(&frame)?)
}
