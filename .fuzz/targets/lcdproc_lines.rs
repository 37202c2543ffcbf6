//! Any lines from an LCDproc client, and the drawing of what they describe.

#![no_main]

use std::time::Duration;

use vfdash_core::Motion;

/// The server's private modules, without its sockets.
#[path = "../../src/lcdproc"]
#[allow(dead_code)]
mod lcdproc {
    pub mod commands;
    pub mod menus;
    pub mod model;
    pub mod picture;
    pub mod screens;
    pub mod tokens;
    pub mod widgets;
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let clients = [(1, Default::default())].into();
    let mut world = lcdproc::model::World {
        size: [16, 2],
        clients,
        ..Default::default()
    };
    world.obey(1, b"hello");
    world.obey(1, b"screen_add s");
    for line in bytes.split(|byte| matches!(byte, b'\n' | b'\r' | 0)) {
        world.obey(1, line);
    }
    let client = &world.clients[&1];
    assert!(
        client.unread.ends_with(b"\n") && !client.unread.contains(&b'\r'),
        "replies are whole lines"
    );

    let theme = Default::default();
    for screen in &client.screens {
        for room in vfdash_drivers::models()
            .iter()
            .map(|model| model.info().room())
        {
            let node = lcdproc::picture::describe(screen, world.size, room, &theme);
            let mut motion = Motion::default();
            for second in [0, 7] {
                motion.draw(room, Duration::from_secs(second), |canvas| {
                    node.draw(canvas)
                });
            }
        }
    }
});
