use std::path::{Path, PathBuf};

use vfdash_core::{Panel, PanelInfo};

use crate::faceplate::Faceplate;
use crate::transport::{Detached, UsbMatch, find_detached};
use crate::{Emulator, Error, Link, Setting, Settings};

/// The state in which a panel is taken over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// Nothing suggests that it is in the middle of a command.
    Fresh,
    /// The last connection to it broke, perhaps in the middle of a command.
    AfterFault,
}

/// Kodi sends its icons only to a driver whose description starts like the MDM166A's.
pub const DEFAULT_LCDPROC_INFO: &str = "Targa mdm166a icons, on any panel of vfdash";

type Opened<T> = Result<Box<T>, Error>;
type Drive = fn(Box<dyn Link>, &Settings, Start) -> Opened<dyn Panel>;

/// One kind of panel: all that it takes to find, drive, emulate and depict it.
pub struct Model {
    /// The name that users type.
    pub kind: &'static str,
    /// The name on the box.
    pub title: &'static str,
    /// Its options.
    pub settings: &'static [Setting],
    /// The names of its keys.
    pub keys: fn() -> Vec<&'static str>,
    pub(crate) usb: Option<UsbMatch>,
    pub(crate) info: fn() -> PanelInfo,
    pub(crate) faceplate: fn() -> Faceplate,
    pub(crate) connect: fn(&Path, &Settings) -> Opened<dyn Link>,
    pub(crate) drive: Drive,
    pub(crate) emulate: fn(&Settings) -> Opened<dyn Emulator>,
}

impl Model {
    /// The model that users call `kind`.
    pub fn named(kind: &str) -> Option<&'static Model> {
        crate::models()
            .iter()
            .copied()
            .find(|model| model.kind == kind)
    }

    /// Its size, icons and meters.
    pub fn info(&self) -> PanelInfo {
        (self.info)()
    }

    /// What the LCDproc server answers to `info` while this is the first panel.
    pub fn lcdproc_info(&self) -> &'static str {
        DEFAULT_LCDPROC_INFO
    }

    /// Where everything lies on its glass.
    pub fn faceplate(&self) -> Faceplate {
        (self.faceplate)()
    }

    /// Its USB vendor and product ids. A panel with none has to be named by path.
    pub fn usb_ids(&self) -> &'static [(u16, u16)] {
        self.usb.as_ref().map_or(&[], |usb| usb.ids)
    }

    /// The device nodes of all attached panels of this kind.
    pub fn find(&self) -> Vec<PathBuf> {
        self.usb.as_ref().map(UsbMatch::find).unwrap_or_default()
    }

    /// The panels of this kind that are on USB, but that [`Model::find`] misses for lack of a node.
    pub fn find_detached(&self) -> Vec<Detached> {
        self.usb
            .as_ref()
            .map(|usb| find_detached(self.title, usb.ids, &usb.find()))
            .unwrap_or_default()
    }

    /// Opens the device, and locks it against other instances.
    pub fn connect(&self, path: &Path, settings: &Settings) -> Opened<dyn Link> {
        (self.connect)(path, settings)
    }

    /// Its driver. Nothing is written before the first frame.
    pub fn drive(
        &self,
        link: Box<dyn Link>,
        settings: &Settings,
        start: Start,
    ) -> Opened<dyn Panel> {
        (self.drive)(link, settings, start)
    }

    /// Its emulator, wired as the settings say that the panel is.
    pub fn emulate(&self, settings: &Settings) -> Opened<dyn Emulator> {
        (self.emulate)(settings)
    }
}

impl std::fmt::Debug for Model {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(self.kind)
    }
}

impl PartialEq for Model {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind
    }
}
