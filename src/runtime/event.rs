//! What other threads ask of the loop.

use std::sync::mpsc::Sender;

use super::control_request::{ControlReply, ControlRequest};

pub enum MainLoopEvent {
    /// The name of a key that was pressed on a panel.
    Key(String),
    /// Device nodes have come or gone.
    Replug,
    Control(ControlRequest, Sender<ControlReply>),
    /// The machine sleeps once the sender is dropped.
    Sleep(Sender<()>),
    Wake,
}
