//! The direct commands of the DM-140GINK.

use std::time::Duration;

use embedded_graphics::draw_target::DrawTarget;
use embedded_graphics::pixelcolor::BinaryColor;

use super::driver::Dm140gink;
use super::protocol::{Layout, Page, SYMBOLS, Scrolling};
use crate::command::{CommandError, PanelCommand, PanelCommandContext, Pattern};
use crate::error::Error;
use crate::generic_commands;
use crate::transport::link::Link;

pub(super) fn run(
    command: &PanelCommand,
    context: PanelCommandContext<'_>,
) -> Result<(), CommandError> {
    if *command == PanelCommand::Walk {
        return generic_commands::run(command, context);
    }
    let mut panel = Dm140gink::with_options(context.link, context.settings.into());
    match command {
        PanelCommand::TestPattern(Pattern::All) => light_everything(&mut panel)?,
        PanelCommand::Text {
            texts,
            offset,
            scroll,
        } => show_texts(&mut panel, texts, *offset, *scroll)?,
        PanelCommand::Clear => clear_all_pages(&mut panel)?,
        _ => return Err(CommandError::Unsupported),
    }
    Ok(())
}

fn light_everything(panel: &mut Dm140gink<impl Link>) -> Result<(), Error> {
    let Ok(()) = panel.clear(BinaryColor::On);
    for name in SYMBOLS {
        panel.set_symbol(name, true);
    }
    panel.flush()
}

fn show_texts(
    panel: &mut Dm140gink<impl Link>,
    texts: &[String],
    offset: u8,
    scroll_step: Option<Duration>,
) -> Result<(), Error> {
    let layout = match texts.len() {
        0 | 1 => Layout::Single,
        2 => Layout::TwoLines,
        _ => Layout::Quadrants,
    };
    let scrolling = match scroll_step {
        Some(delay) => Scrolling {
            regions: layout.regions().into(),
            delay,
        },
        None => Scrolling::default(),
    };
    // The panel renders a text when it arrives, in the layout that it has then.
    panel.show_text(layout, scrolling.clone())?;
    for (index, &region) in layout.regions().iter().enumerate() {
        panel.clear_text(region)?;
        if let Some(text) = texts.get(index) {
            panel.write_text(region, text, offset)?;
        }
    }
    // libvfd, which is known to work, also repeats the layout after the text.
    panel.show_text(layout, scrolling)
}

fn clear_all_pages(panel: &mut Dm140gink<impl Link>) -> Result<(), Error> {
    panel.flush()?;
    panel.show_nothing()?;
    for page in [Page::One, Page::Two, Page::Three, Page::Four] {
        panel.clear_page(page)?;
    }
    Ok(())
}
