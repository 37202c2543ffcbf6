//! The direct commands of a framebuffer.

use std::sync::Arc;

use vfdash_core::{Bitmap, Frame, Picture};

use crate::command::{CommandError, PanelCommand, PanelCommandContext, Pattern};
use crate::generic_commands;

pub(super) fn run(
    command: &PanelCommand,
    context: PanelCommandContext<'_>,
) -> Result<(), CommandError> {
    let mut frame = Frame::blank(&context.info);
    let is_lit: fn(u32, u32) -> bool = match *command {
        PanelCommand::TestPattern(Pattern::Vertical) => |x, _| x % 2 == 0,
        PanelCommand::TestPattern(Pattern::Horizontal) => |_, y| y % 2 == 0,
        // The brightness is in the pixels, so it takes a picture to show it.
        PanelCommand::Brightness(level) => {
            Arc::make_mut(&mut frame.fixtures).brightness = Some(level);
            |_, _| true
        }
        _ => return generic_commands::run(command, context),
    };
    frame.picture = Picture::Pixels(Bitmap::from_fn(context.info.size, is_lit));
    let mut panel = (context.make_driver)(context.link)?;
    Ok(panel.show(&frame)?)
}
