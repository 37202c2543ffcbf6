//! Panels in software.

use std::sync::Arc;

use parking_lot::Mutex;
use vfdash_core::{Bitmap, Frame, Panel, PanelError, Picture};
use vfdash_drivers::transport::{Virtual, WireLog};
use vfdash_drivers::{Glass, Model, Settings, Start};

use super::link::with_wire_log;
use crate::project::PanelKind;

/// What takes the place of the hardware. Clones show the same glass.
#[derive(Clone)]
pub enum EmulatedDevice {
    Emulator(&'static Model, Virtual),
    /// An added kind has no emulator, so this shows what its `DrawTarget` would be given.
    Pixels {
        shown: Arc<Mutex<Glass>>,
        can_dim: bool,
    },
}

impl EmulatedDevice {
    pub fn new(kind: &PanelKind, settings: &Settings) -> Result<Self, PanelError> {
        match kind {
            PanelKind::BuiltIn(model) => {
                let emulator = model.emulate(settings)?;
                Ok(Self::Emulator(model, Virtual::new(emulator)))
            }
            PanelKind::Added(added) => {
                let dark = Bitmap::new(kind.info_with(settings).size);
                Ok(Self::Pixels {
                    shown: Arc::new(Mutex::new(dark.into())),
                    can_dim: added.can_dim,
                })
            }
        }
    }

    /// A driver that writes to it.
    pub fn drive(
        &self,
        settings: &Settings,
        wire: Option<&WireLog>,
    ) -> Result<Box<dyn Panel>, PanelError> {
        match self {
            Self::Emulator(model, link) => {
                let link = with_wire_log(Box::new(link.clone()), wire);
                Ok(model.drive(link, settings, Start::Fresh)?)
            }
            Self::Pixels { shown, can_dim } => Ok(Box::new(AddedPanelPreview {
                shown: shown.clone(),
                can_dim: *can_dim,
            })),
        }
    }

    pub fn glass(&self) -> Glass {
        match self {
            Self::Emulator(_, link) => link.glass(),
            Self::Pixels { shown, .. } => shown.lock().clone(),
        }
    }
}

struct AddedPanelPreview {
    shown: Arc<Mutex<Glass>>,
    can_dim: bool,
}

impl Panel for AddedPanelPreview {
    fn show(&mut self, frame: &Frame) -> Result<(), PanelError> {
        let mut glass = self.shown.lock();
        if let Picture::Pixels(picture) = &frame.picture {
            glass.picture.clone_from(picture);
        }
        if self.can_dim {
            glass.brightness = frame.fixtures.brightness.unwrap_or(glass.brightness);
        }
        Ok(())
    }
}

/// The output of a preview: a driver on an emulated device. An error is passed on, not retried.
pub struct EmulatedOutput {
    device: EmulatedDevice,
    settings: Settings,
    driver: Box<dyn Panel>,
}

impl EmulatedOutput {
    pub fn open(kind: &PanelKind, settings: Settings) -> Result<Self, PanelError> {
        let device = EmulatedDevice::new(kind, &settings)?;
        Ok(Self {
            driver: device.drive(&settings, None)?,
            device,
            settings,
        })
    }

    /// Starts its driver afresh, with every write logged.
    pub fn log_wire(&mut self, wire: &WireLog) -> Result<(), PanelError> {
        self.driver = self.device.drive(&self.settings, Some(wire))?;
        Ok(())
    }

    pub fn glass(&self) -> Glass {
        self.device.glass()
    }

    /// The link to its emulator, if it has one.
    pub fn link(&self) -> Option<&Virtual> {
        match &self.device {
            EmulatedDevice::Emulator(_, link) => Some(link),
            EmulatedDevice::Pixels { .. } => None,
        }
    }
}

impl Panel for EmulatedOutput {
    fn show(&mut self, frame: &Frame) -> Result<(), PanelError> {
        self.driver.show(frame)
    }

    fn poll(&mut self) -> Result<Vec<String>, PanelError> {
        self.driver.poll()
    }
}
