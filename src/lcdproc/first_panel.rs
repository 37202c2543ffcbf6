//! What clients are told about the display. They see only the first panel.

use vfdash_drivers::DEFAULT_LCDPROC_INFO;

use super::model::state::LcdprocServerState;
use super::model::units::{CELL_HEIGHT, CELL_WIDTH, SizeInCells};
use crate::project::PanelKind;

const SIZE_WITHOUT_PANEL: SizeInCells = SizeInCells::new(16, 2);

/// Sets what `hello` and `info` answer.
pub fn apply_first_panel(state: &mut LcdprocServerState, first_panel: Option<&PanelKind>) {
    match first_panel {
        Some(panel) => {
            state.display_size = size_in_cells(panel);
            state.info_reply = panel.lcdproc_info();
        }
        None => {
            state.display_size = SIZE_WITHOUT_PANEL;
            state.info_reply = DEFAULT_LCDPROC_INFO;
        }
    }
}

fn size_in_cells(panel: &PanelKind) -> SizeInCells {
    let info = panel.info();
    let width = info.size.width as i32;
    let height = info.size.height as i32;
    if info.room().is_cells() {
        SizeInCells::new(width, height)
    } else {
        SizeInCells::new(width / CELL_WIDTH, height / CELL_HEIGHT)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lcdproc::commands::dispatch::execute_line;
    use crate::lcdproc::model::client::LcdprocClient;

    fn reply_to_info(first_panel: Option<&PanelKind>) -> String {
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
            let panel = PanelKind::BuiltIn(model);
            assert_eq!(reply_to_info(Some(&panel)), panel.lcdproc_info());
        }
    }

    #[test]
    fn info_is_the_default_without_a_panel() {
        assert_eq!(reply_to_info(None), DEFAULT_LCDPROC_INFO);
    }
}
