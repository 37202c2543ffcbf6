//! What clients are told about the display. They see only the first panel.

use vfdash_core::CellDots;
use vfdash_drivers::{DEFAULT_LCDPROC_INFO, Model};

use super::model::state::LcdprocServerState;
use super::model::units::{AnnouncedDisplay, CELL_HEIGHT, CELL_WIDTH, SizeInCells};
use crate::project::PanelSpec;

/// Sets what `hello` and `info` answer, and what `output` then means.
pub fn apply_first_panel(state: &mut LcdprocServerState, first_panel: Option<&PanelSpec>) {
    let model = first_panel.and_then(|panel| panel.kind.model());
    state.output_meaning = model.map(Model::lcdproc_output).unwrap_or_default();
    match first_panel {
        Some(panel) => {
            state.display = announced_display(panel);
            state.info_reply = panel.kind.lcdproc_info();
        }
        None => {
            state.display = AnnouncedDisplay::default();
            state.info_reply = DEFAULT_LCDPROC_INFO;
        }
    }
}

fn announced_display(panel: &PanelSpec) -> AnnouncedDisplay {
    let info = panel.info();
    let mut columns = info.size.width as i32;
    let mut rows = info.size.height as i32;
    if !info.room().is_cells() {
        columns /= CELL_WIDTH;
        rows /= CELL_HEIGHT;
    }
    AnnouncedDisplay {
        // A panel that is smaller than a cell shows a part of one.
        size: SizeInCells::new(columns.max(1), rows.max(1)),
        cell_width: match info.character_display {
            Some(_) => CellDots::WIDTH as i32,
            None => CELL_WIDTH,
        },
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;
    use std::time::Duration;

    use embedded_graphics::prelude::Size;
    use vfdash_core::{Medium, Motion, PanelInfo};

    use super::*;
    use crate::lcdproc::commands::dispatch::execute_line;
    use crate::lcdproc::drawing::layout::describe_screen;
    use crate::lcdproc::model::client::LcdprocClient;
    use crate::project::{AddedPanelKind, PanelAddress, PanelKind};

    fn reply_to_info(first_panel: Option<&PanelSpec>) -> String {
        let client_id = 1;
        let mut state = LcdprocServerState {
            info_reply: "An earlier panel",
            ..LcdprocServerState::default()
        };
        state.clients.insert(client_id, LcdprocClient::default());
        execute_line(&mut state, client_id, b"hello");
        apply_first_panel(&mut state, first_panel);
        execute_line(&mut state, client_id, b"info");
        let replies = String::from_utf8_lossy(&state.clients[&client_id].unsent);
        replies.lines().last().unwrap().to_owned()
    }

    #[test]
    fn info_describes_the_first_panel() {
        for model in vfdash_drivers::models() {
            let panel = PanelSpec::new(PanelKind::BuiltIn(model), PanelAddress::Virtual);
            assert_eq!(reply_to_info(Some(&panel)), model.lcdproc_info());
        }
    }

    #[test]
    fn info_is_the_default_without_a_panel() {
        assert_eq!(reply_to_info(None), DEFAULT_LCDPROC_INFO);
    }

    #[test]
    fn a_panel_smaller_than_a_cell_has_one_cell_that_stands_still() {
        let info = PanelInfo::new("tiny", Size::new(5, 7), Medium::Pixels);
        let room = info.room();
        let added = AddedPanelKind::new(info.clone(), |_, _| Err("it is never opened".into()));
        let kind = PanelKind::Added(Arc::new(added));
        let panel = PanelSpec::new(kind, PanelAddress::Virtual);
        let client_id = 1;
        let mut state = LcdprocServerState::default();
        state.clients.insert(client_id, LcdprocClient::default());
        apply_first_panel(&mut state, Some(&panel));
        for line in [
            "hello",
            "screen_add s",
            "screen_set s -heartbeat off",
            // These sizes are ignored. The last wraps round to 0.
            "screen_set s -wid 0 -hgt 0 -hgt -1 -hgt 4294967296",
            "widget_add s w string",
            "widget_set s w 1 1 A",
        ] {
            execute_line(&mut state, client_id, line.as_bytes());
        }

        let screen = &state.clients[&client_id].screens[0];
        let node = describe_screen(screen, state.display, &info, &Default::default());
        assert!(state.display.size == SizeInCells::ONE_CELL);
        assert!(screen.size == SizeInCells::ONE_CELL);
        let (_, next_frame) =
            Motion::default().draw(room, Duration::ZERO, |canvas| node.draw(canvas));
        assert_eq!(next_frame, None, "the only row must not scroll away");
    }
}
