//! Opening the outputs of `vfdash run`, each with its wire log.

use std::fs::File;
use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Context, Error};
use vfdash_drivers::transport::WireLog;

use super::connection::{PanelCallbacks, PanelConnection};
use super::connector::{ClaimedDeviceNodes, PanelConnector};
use super::device_output::DeviceOutput;
use super::emulated::EmulatedDevice;
use super::rest_in_progress::RestInProgress;
use crate::project::{PanelAddress, PanelSpec};
use crate::watchdog::restart;

/// Opens outputs, and has what they all share.
pub struct DeviceOutputFactory {
    wire_path: Option<PathBuf>,
    wires_opened: usize,
    /// The zero of the times in wire logs.
    started: Instant,
    claimed: ClaimedDeviceNodes,
    callbacks: PanelCallbacks,
    /// Of panels that block, and that are no longer wanted.
    closing: Vec<RestInProgress>,
}

impl DeviceOutputFactory {
    pub fn new(wire_path: Option<PathBuf>, started: Instant, callbacks: PanelCallbacks) -> Self {
        Self {
            wire_path,
            wires_opened: 0,
            started,
            claimed: ClaimedDeviceNodes::default(),
            callbacks,
            closing: Vec::new(),
        }
    }

    /// A device that cannot be opened is no error: it is tried again.
    pub fn open(&mut self, spec: PanelSpec) -> anyhow::Result<DeviceOutput> {
        let mut emulated = None;
        if spec.address == PanelAddress::Virtual {
            let device = EmulatedDevice::new(&spec.kind, &spec.settings);
            emulated = Some(device.map_err(Error::from_boxed)?);
        }
        let wire = self.open_wire_log()?;
        let connector =
            PanelConnector::new(spec.clone(), emulated.clone(), wire, self.claimed.clone());
        let connection = PanelConnection::new(connector, self.callbacks.clone());
        Ok(DeviceOutput::open(
            spec,
            connection,
            emulated,
            &self.closing,
        )?)
    }

    /// A panel that blocks is opened only after these have closed.
    pub fn note_closing(&mut self, closing: RestInProgress) {
        self.closing.retain(|earlier| !earlier.has_timed_out());
        self.closing.push(closing);
    }

    pub fn wait_for_closing_panels(&self) {
        for closing in &self.closing {
            closing.wait();
        }
    }

    /// The named file for the first panel; then that name with `.2`, `.3` and so on.
    fn open_wire_log(&mut self) -> anyhow::Result<Option<WireLog>> {
        let Some(mut path) = self.wire_path.clone() else {
            return Ok(None);
        };
        self.wires_opened += 1;
        if self.wires_opened > 1 {
            path.as_mut_os_string()
                .push(format!(".{}", self.wires_opened));
        }
        let file = if restart::is_restarted() {
            File::options().create(true).append(true).open(&path)
        } else {
            File::create(&path)
        };
        let file = file.with_context(|| format!("cannot write {}", path.display()))?;
        let started = self.started;
        Ok(Some(WireLog::new(file, move || started.elapsed())))
    }
}
