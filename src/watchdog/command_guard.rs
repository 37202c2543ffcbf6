//! The watchdog of a command that has no loop.

use std::io;

use super::detector::{CHECK_PERIOD, StuckThreadDetector};
use super::recovery;
use super::thread::spawn;
use crate::memory::MemoryMeter;

/// For a command that runs scripts but drives no panel: it fails, with the name of what is stuck.
pub fn guard_command(meter: MemoryMeter) -> io::Result<()> {
    let mut detector = StuckThreadDetector::of_this_thread(meter);
    spawn(move || {
        loop {
            std::thread::sleep(CHECK_PERIOD);
            // Outside a screen or source, it may well wait for its input or simulate for hours.
            if let Some(stuck) = detector.check()
                && stuck.task.is_some()
            {
                recovery::fail(&stuck);
            }
        }
    })
}
