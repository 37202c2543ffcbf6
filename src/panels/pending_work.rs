//! What the loop asks of a panel's connection.

use std::sync::mpsc::Sender;

use vfdash_core::{Frame, Rest};

/// All that a connection has still to do. A newer frame replaces an older one, so nothing queues.
#[derive(Default)]
pub struct PendingPanelWork {
    pub frame: Option<Frame>,
    /// Devices have come or gone: check an open one, and try a closed one at once.
    pub retry: bool,
    /// Send the whole frame again.
    pub refresh: bool,
    pub has_input: bool,
    pub rest: Option<PanelRestRequest>,
    /// End a rest.
    pub wake: bool,
}

/// A request to show the exit or sleep picture, and then to send nothing more.
pub struct PanelRestRequest {
    pub rest: Rest,
    pub reason: RestReason,
    /// Nothing is sent through it: it is dropped once the panel rests.
    pub done: Sender<()>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum RestReason {
    Sleep,
    Exit,
    /// The watchdog is about to end or restart the process.
    Stuck,
}

impl RestReason {
    /// Whether the device is then closed for good.
    pub fn is_final(self) -> bool {
        self != Self::Sleep
    }

    /// Its comment in a wire log.
    pub fn name(self) -> &'static str {
        match self {
            Self::Sleep => "sleep",
            Self::Exit => "exit",
            Self::Stuck => "stuck",
        }
    }
}

impl PendingPanelWork {
    pub fn add_rest(&mut self, mut request: PanelRestRequest) {
        // Sleep does not call off an exit that is still pending.
        if let Some(earlier) = &self.rest
            && !request.reason.is_final()
        {
            request.reason = earlier.reason;
        }
        self.rest = Some(request);
        self.wake = false;
    }
}
