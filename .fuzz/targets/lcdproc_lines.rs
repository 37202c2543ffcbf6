//! Any lines from an LCDproc client, and the drawing of what they describe.

#![no_main]

use std::time::Duration;

use vfdash_core::Motion;

use lcdproc::commands::dispatch::execute_line;
use lcdproc::drawing::layout::describe_screen;
use lcdproc::model::client::{LcdprocClient, LcdprocClientId};
use lcdproc::model::state::LcdprocServerState;

/// The server's private modules, without its sockets. They import from `crate::lcdproc`.
#[path = "../../src/lcdproc"]
#[allow(dead_code)]
mod lcdproc {
    pub mod commands;
    pub mod drawing;
    pub mod model;
}

const CLIENT_ID: LcdprocClientId = 1;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut state = LcdprocServerState {
        info_reply: vfdash_drivers::DEFAULT_LCDPROC_INFO,
        ..LcdprocServerState::default()
    };
    state.clients.insert(CLIENT_ID, LcdprocClient::default());
    execute_line(&mut state, CLIENT_ID, b"hello");
    execute_line(&mut state, CLIENT_ID, b"screen_add s");
    for line in bytes.split(|byte| matches!(byte, b'\n' | b'\r' | 0)) {
        execute_line(&mut state, CLIENT_ID, line);
    }
    let client = &state.clients[&CLIENT_ID];
    assert!(
        client.unsent.ends_with(b"\n") && !client.unsent.contains(&b'\r'),
        "replies are whole lines"
    );

    let theme = Default::default();
    for screen in &client.screens {
        for model in vfdash_drivers::models() {
            let panel = model.info();
            let node = describe_screen(screen, state.display, &panel, &theme);
            let mut motion = Motion::default();
            for second in [0, 7] {
                let uptime = Duration::from_secs(second);
                motion.draw(panel.room(), uptime, |canvas| node.draw(canvas));
            }
        }
    }
});
