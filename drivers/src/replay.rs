//! Feeding recorded traffic to an emulator.

use crate::emulator::{Emulator, Violation};
use crate::transport::wire_log::{offset_in, parse_wire_line};

/// Why [`Model::replay`](crate::Model::replay) stopped.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
#[non_exhaustive]
pub struct ReplayError {
    /// The place of the fault, in bytes from the start of the text.
    pub offset: usize,
    /// What is wrong there.
    pub cause: String,
}

impl ReplayError {
    /// The emulator has refused the bytes that are written at `offset`.
    pub(crate) fn refused(offset: usize, violation: &Violation) -> Self {
        Self {
            offset,
            cause: format!("the panel refuses this: {violation}"),
        }
    }
}

/// Feeds each write of a wire log to the emulator, at its time.
pub(crate) fn replay_wire_log(text: &str, emulator: &mut dyn Emulator) -> Result<(), ReplayError> {
    for line in text.lines() {
        let line_offset = offset_in(text, line);
        let entry = parse_wire_line(line).map_err(|(column, cause)| ReplayError {
            offset: line_offset + column,
            cause,
        })?;
        if let Some(entry) = entry
            && entry.is_write
        {
            emulator.set_uptime(entry.time);
            emulator
                .feed(&entry.bytes)
                .map_err(|violation| ReplayError::refused(line_offset, &violation))?;
        }
    }
    // A log that is still being written can end inside a command, so this is not an error.
    if let Err(violation) = emulator.finish() {
        log::warn!("the log seems incomplete: {violation}");
    }
    Ok(())
}

/// The same for a log that may be of another program, which is not held to vfdash's own rules.
pub(crate) fn replay_any_program(
    text: &str,
    emulator: &mut dyn Emulator,
) -> Result<(), ReplayError> {
    emulator.accept_other_drivers();
    replay_wire_log(text, emulator)
}
