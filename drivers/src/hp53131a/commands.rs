//! The direct commands of the HP 53131A.

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;

use super::driver::Hp53131a;
use super::layout::{INDICATORS, POSITIONS, segments_at};
use crate::command::{CommandError, Console, PanelCommand, PanelCommandContext, Pattern};
use crate::error::Error;
use crate::transport::link::Link;

pub(super) fn run(
    command: &PanelCommand,
    context: PanelCommandContext<'_>,
) -> Result<(), CommandError> {
    let mut panel = Hp53131a::with_options(context.link, context.settings.into());
    match command {
        PanelCommand::Walk => walk(&mut panel, context.console)?,
        PanelCommand::TestPattern(Pattern::All) => {
            light_everything(&mut panel)?;
            // The scan ends when the driver is dropped, and the tube goes dark.
            context.console.keep_showing()?;
        }
        PanelCommand::Clear => panel.blank()?,
        _ => return Err(CommandError::Unsupported),
    }
    Ok(())
}

fn light_everything(panel: &mut Hp53131a<impl Link>) -> Result<(), Error> {
    let Ok(()) = panel.clear(BinaryColor::On);
    for name in INDICATORS {
        panel.set_indicator(name, true);
    }
    panel.flush()
}

/// Lights each indicator in turn, and then each segment.
fn walk(panel: &mut Hp53131a<impl Link>, console: &mut dyn Console) -> Result<(), CommandError> {
    for name in INDICATORS {
        panel.set_indicator(name, true);
        panel.flush()?;
        console.walk_step(&format!("icon {name}"))?;
        panel.set_indicator(name, false);
    }
    for position in 0..POSITIONS {
        for (segment, name) in (0..).zip(segments_at(position)) {
            let point = Point::new(position as i32, segment);
            let Ok(()) = panel.clear(BinaryColor::Off);
            let Ok(()) = Pixel(point, BinaryColor::On).draw(panel);
            panel.flush()?;
            console.walk_step(&format!("position {position} segment {name}"))?;
        }
    }
    Ok(panel.blank()?)
}
