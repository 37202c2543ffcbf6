//! Staying connected to a sound server that may start late or restart.

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use pulseaudio::protocol::SubscriptionMask;

use super::connection::{PulseConnection, PulseSessionError};
use super::socket_path::socket_path;
use crate::socket_wait::ReconnectTimer;
use crate::worker::{StopReason, WorkerContext};

/// Both sound sources connect, and a missing server is worth one warning.
static HAS_WARNED: AtomicBool = AtomicBool::new(false);

/// Runs `session` for each connection in turn. In between, the state is the default.
pub(super) fn stay_connected<T: Default>(
    context: &WorkerContext<T>,
    events: SubscriptionMask,
    session: fn(&mut PulseConnection, &WorkerContext<T>) -> Result<(), PulseSessionError>,
) -> Result<(), StopReason> {
    let socket = socket_path();
    let mut timer = ReconnectTimer::new();
    loop {
        let started = Instant::now();
        let outcome = match PulseConnection::open(&socket, events) {
            Ok(mut connection) => {
                report_connected();
                let outcome = session(&mut connection, context);
                context.publish(|state| *state = T::default());
                outcome
            }
            Err(error) => Err(error),
        };
        match outcome {
            Ok(()) => return Ok(()),
            Err(PulseSessionError::Stopped(reason)) => return Err(reason),
            Err(PulseSessionError::Disconnected(cause)) => report_missing(&socket, &cause),
        }
        timer.record_attempt(started.elapsed());
        timer.wait_for_next_attempt(Some(&socket), context)?;
    }
}

fn report_connected() {
    let had_warned = HAS_WARNED.swap(false, Ordering::Relaxed);
    if had_warned {
        log::info!("connected to the sound server");
    }
}

fn report_missing(socket: &Path, cause: &str) {
    let had_warned = HAS_WARNED.swap(true, Ordering::Relaxed);
    if !had_warned {
        let socket = socket.display();
        log::warn!("no sound server at {socket} ({cause}): the volume is the player's own");
    }
}
