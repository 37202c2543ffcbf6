//! Finding panels, opening them and writing to them.
//!
//! A session's frames go to one of two outputs. [`DeviceOutput`] hands them to a `PanelWriter`,
//! whose `PanelConnection` keeps the device open. [`EmulatedOutput`] is for previews.

mod connection;
mod connector;
mod device_output;
mod discovery;
mod draw_target;
mod emulated;
mod frame_time;
mod health;
mod hotplug;
mod link;
mod output_factory;
mod pending_work;
mod recording;
mod refresh;
mod rest_in_progress;
mod writer;

pub use connection::PanelCallbacks;
pub use device_output::{DeviceOutput, wait_for_inputs};
pub use discovery::{count_on_usb, wanted_panels, why_detached};
pub use draw_target::{DrawTargetHooks, DrawTargetKeys, DrawTargetPanel};
pub use emulated::EmulatedOutput;
pub use hotplug::watch_device_nodes;
pub use link::{connect, with_wire_log};
pub use output_factory::DeviceOutputFactory;
pub use pending_work::RestReason;
pub use recording::FrameRecording;
pub use refresh::FullRefreshTimer;
pub use rest_in_progress::RestInProgress;
pub use writer::{PanelWriter, rest_all, rest_all_while_stuck};
