//! vfdash as an LCDproc server.

use super::lcd_client::LISTEN_CONFIG;
use super::process::BackgroundProcess;
use super::test_env::TestEnv;
use super::wire_log::WireLogReader;

/// The panel shows `OWN` while no client has a screen on it.
pub fn start_lcdproc_server(env: &TestEnv, kind: &str) -> (BackgroundProcess, WireLogReader) {
    env.write_config(LISTEN_CONFIG);
    env.write("own.rhai", "text(\"OWN\")");
    env.start_panel(kind, "own.rhai")
}

/// Waits until the server listens.
pub fn lcdproc_port(server: &BackgroundProcess) -> u16 {
    server.wait_for_port("serving LCDproc")
}
