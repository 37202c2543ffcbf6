//! One attempt to open a panel.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use parking_lot::Mutex;
use vfdash_core::{Panel, PanelError};
use vfdash_drivers::transport::WireLog;
use vfdash_drivers::{Link, Model, Settings, Start};

use super::discovery::why_detached;
use super::emulated::EmulatedDevice;
use super::link::{connect, with_wire_log};
use crate::project::{PanelKind, PanelSpec};

/// The device nodes that are open, so that two panels of one kind take one each.
pub type ClaimedDeviceNodes = Arc<Mutex<HashSet<PathBuf>>>;

/// Opens one panel's driver, as often as that is needed.
pub struct PanelConnector {
    pub spec: PanelSpec,
    pub wire: Option<WireLog>,
    emulated: Option<EmulatedDevice>,
    claimed: ClaimedDeviceNodes,
    /// The one of those that is its own.
    node: Option<PathBuf>,
    /// The settings as the device that was opened last has completed them.
    pub detected: Option<Settings>,
}

impl PanelConnector {
    pub fn new(
        spec: PanelSpec,
        emulated: Option<EmulatedDevice>,
        wire: Option<WireLog>,
        claimed: ClaimedDeviceNodes,
    ) -> Self {
        Self {
            spec,
            wire,
            emulated,
            claimed,
            node: None,
            detected: None,
        }
    }

    pub fn node(&self) -> Option<&Path> {
        self.node.as_deref()
    }

    pub fn open(&mut self, start: Start) -> Result<Box<dyn Panel>, PanelError> {
        if let Some(emulated) = &self.emulated {
            return emulated.drive(&self.spec.settings, self.wire.as_ref());
        }
        let model = match &self.spec.kind {
            PanelKind::BuiltIn(model) => *model,
            PanelKind::Added(added) => {
                return (added.open)(self.spec.address.path(), &self.spec.settings);
            }
        };
        let (link, settings) = self.claim_and_connect(model)?;
        let link = with_wire_log(link, self.wire.as_ref());
        let driver = model.drive(link, &settings, start)?;
        let mut detected = PanelSpec {
            settings,
            ..self.spec.clone()
        };
        if let Some(size) = driver.reported_size() {
            detected = detected.resized(size);
        }
        self.detected = Some(detected.settings);
        Ok(driver)
    }

    /// Takes the first node that opens, with the settings as that device completes them. If none
    /// opens, the error is that of the last.
    fn claim_and_connect(
        &mut self,
        model: &Model,
    ) -> Result<(Box<dyn Link>, Settings), PanelError> {
        let open = |node: &Path| {
            let settings = model.detect(node, &self.spec.settings);
            connect(model, node, &settings).map(|link| (link, settings))
        };
        // Without the lock, which the loop may want while a slow device opens.
        if let Some(path) = self.spec.address.path() {
            let opened = open(path)?;
            self.claimed.lock().insert(path.into());
            self.node = Some(path.into());
            return Ok(opened);
        }

        let mut nodes = model.find();
        // Held from here on, so that two threads cannot choose the same node.
        let mut claimed = self.claimed.lock();
        nodes.retain(|node| !claimed.contains(node));
        let mut last_error = None;
        for node in nodes {
            match open(&node) {
                Ok(opened) => {
                    claimed.insert(node.clone());
                    self.node = Some(node);
                    return Ok(opened);
                }
                Err(error) => last_error = Some(error),
            }
        }
        if let Some(error) = last_error {
            return Err(error.into());
        }
        let not_found = format!("no {} was found on USB; waiting for one", model.title);
        Err(why_detached(model).unwrap_or(not_found).into())
    }

    /// To be called once the driver is dropped.
    pub fn release_node(&mut self) {
        if let Some(node) = self.node.take() {
            self.claimed.lock().remove(&node);
        }
    }
}
