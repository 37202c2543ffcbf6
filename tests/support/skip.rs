//! Skipping a test that cannot run on this machine.

use std::io::Write;

use super::paths::find_program;

/// Says loudly that a test cannot run, or fails it in CI.
pub fn skip(reason: &str) {
    assert!(std::env::var_os("CI").is_none(), "{reason}");
    let test = std::thread::current().name().unwrap_or_default().to_owned();
    let message = format!("\n*** SKIPPED {test}: {reason} ***\n");
    // The test harness would hide the output of `eprintln!`.
    std::io::stderr().write_all(message.as_bytes()).unwrap();
}

/// Whether any of these programs is missing, in which case the test must return.
pub fn skip_if_missing(programs: &[&str]) -> bool {
    for name in programs {
        if find_program(name).is_none() {
            skip(&format!("{name} is not installed; tests/run installs it"));
            return true;
        }
    }
    false
}
