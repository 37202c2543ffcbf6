//! Whether a panel works. The log gets a line only when that changes.

use std::path::Path;
use std::time::Duration;

use vfdash_drivers::Settings;

use crate::project::PanelSpec;

/// Starts the fault of a panel that was open.
pub(super) const LOST_PREFIX: &str = "lost: ";

#[derive(Clone, Default)]
pub struct PanelHealth {
    /// `None` while it works.
    pub fault: Option<String>,
    pub has_worked: bool,
    /// Whether waiting cannot help.
    pub is_refused: bool,
    /// See [`FrameTimeMeter::frame_time`](super::frame_time::FrameTimeMeter::frame_time).
    pub frame_time: Duration,
    /// Whether the first attempt to open it is over.
    pub has_been_tried: bool,
    /// The settings as the device has completed them, until the loop takes them.
    pub(super) detected: Option<Settings>,
}

impl PanelHealth {
    pub fn has_never_been_reached(&self) -> bool {
        !self.has_been_tried || (self.fault.is_some() && !self.has_worked)
    }

    pub(super) fn note_success(&mut self, spec: &PanelSpec, node: Option<&Path>) {
        if self.has_worked && self.fault.is_none() {
            return;
        }
        match node {
            Some(node) => log::info!("{}: connected at {}", spec.kind.name(), node.display()),
            None => log::debug!("{spec}: connected"),
        }
        self.fault = None;
        self.has_worked = true;
        self.is_refused = false;
    }

    pub(super) fn note_fault(&mut self, spec: &PanelSpec, fault: String, is_refused: bool) {
        // A panel that is lost may then fail to open for the same cause, which is no news.
        if self.fault.as_deref().map(cause_of) != Some(cause_of(&fault)) {
            log::error!("{spec}: {fault}");
        }
        self.fault = Some(fault);
        self.is_refused = is_refused;
    }
}

fn cause_of(fault: &str) -> &str {
    fault.strip_prefix(LOST_PREFIX).unwrap_or(fault)
}
