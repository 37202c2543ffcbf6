//! The description of one kind of panel, through which a program uses any of them.

use std::fmt;
use std::path::{Path, PathBuf};

use vfdash_core::{Panel, PanelInfo};

use crate::command::{CommandError, Console, PanelCommand, PanelCommandContext};
use crate::default_output::DEFAULT_OUTPUT;
use crate::emulator::Emulator;
use crate::error::Error;
use crate::faceplate::Faceplate;
use crate::generic_commands;
use crate::lcdproc_output::LcdprocOutputMeaning;
use crate::replay::{ReplayError, replay_wire_log};
use crate::settings::{Setting, Settings};
use crate::transport::hid::UsbHidMatcher;
use crate::transport::link::Link;
use crate::transport::usb::{Detached, UsbNodeFinder, find_detached};

/// The state in which a panel is taken over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// Nothing suggests that it is in the middle of a command.
    Fresh,
    /// The last connection to it broke, perhaps in the middle of a command.
    AfterFault,
}

/// Kodi sends its icons only to a driver whose description starts like this one.
pub const DEFAULT_LCDPROC_INFO: &str = "Targa mdm166a icons, on any panel of vfdash";

type OpenLinkFn = fn(&Path, &Settings) -> Result<Box<dyn Link>, Error>;
type NewDriverFn = fn(Box<dyn Link>, &Settings, Start) -> Result<Box<dyn Panel>, Error>;
type NewEmulatorFn = fn(&Settings) -> Result<Box<dyn Emulator>, Error>;
type RunPanelCommandFn = fn(&PanelCommand, PanelCommandContext<'_>) -> Result<(), CommandError>;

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
    pub(crate) info: fn(&Settings) -> PanelInfo,
    pub(crate) connect: OpenLinkFn,
    pub(crate) drive: NewDriverFn,
    pub(crate) emulate: NewEmulatorFn,
    /// Without it, the panel has to be named by path.
    pub(crate) usb: Option<UsbHidMatcher>,
    /// In place of `usb`, for a panel that is not reached through hidraw.
    pub(crate) usb_finder: Option<UsbNodeFinder>,
    /// For a panel behind a server, whose path is `HOST:PORT`.
    pub(crate) default_port: Option<u16>,
    /// Sets what the user has left out and the device at that path can tell.
    pub(crate) detect: fn(&Path, &mut Settings),
    /// Its link's warning, for a device that cannot be connected because it is in use.
    pub(crate) warning_in_use: fn(&Path) -> Option<String>,
    /// Usually the `NODE_PREFIXES` of its transport.
    pub(crate) node_prefixes: &'static [&'static str],
    /// Without it, previews show the main area alone.
    pub(crate) faceplate: Option<fn() -> Faceplate>,
    /// A model's own function can pass any command on to [`generic_commands::run`].
    pub(crate) run_command: RunPanelCommandFn,
    pub(crate) replay: fn(&str, &mut dyn Emulator) -> Result<(), ReplayError>,
    pub(crate) lcdproc_info: &'static str,
    pub(crate) lcdproc_output: LcdprocOutputMeaning,
    pub(crate) blocks: bool,
}

impl Model {
    /// A model with the parts that every panel needs. Set any other field with struct update
    /// syntax: `Model { blocks: true, ..Model::new(…) }`.
    pub(crate) const fn new(
        kind: &'static str,
        title: &'static str,
        info: fn(&Settings) -> PanelInfo,
        connect: OpenLinkFn,
        drive: NewDriverFn,
        emulate: NewEmulatorFn,
    ) -> Self {
        Self {
            kind,
            title,
            info,
            connect,
            drive,
            emulate,
            settings: &[],
            keys: Vec::new,
            usb: None,
            usb_finder: None,
            default_port: None,
            detect: |_, _| {},
            warning_in_use: |_| None,
            node_prefixes: &[],
            faceplate: None,
            run_command: generic_commands::run,
            replay: replay_wire_log,
            lcdproc_info: DEFAULT_LCDPROC_INFO,
            lcdproc_output: DEFAULT_OUTPUT,
            blocks: false,
        }
    }

    /// Its size, icons and meters, with the default settings.
    pub fn info(&self) -> PanelInfo {
        self.info_with(&Settings::default())
    }

    /// Its size, icons and meters, with these settings.
    pub fn info_with(&self, settings: &Settings) -> PanelInfo {
        (self.info)(settings)
    }

    /// These settings, completed by what the device at `path` tells of itself. Pass the result to
    /// [`Model::connect`] and [`Model::drive`].
    pub fn detect(&self, path: &Path, settings: &Settings) -> Settings {
        let mut completed = settings.clone();
        (self.detect)(path, &mut completed);
        completed
    }

    /// What [`Link::warning`] would say of the device at `path`, as far as that can be told while
    /// another program has it.
    pub fn warning_in_use(&self, path: &Path) -> Option<String> {
        (self.warning_in_use)(path)
    }

    /// What the LCDproc server answers to `info` while this is the first panel.
    pub fn lcdproc_info(&self) -> &'static str {
        self.lcdproc_info
    }

    /// What `output` means from a client that has had that answer.
    pub fn lcdproc_output(&self) -> LcdprocOutputMeaning {
        self.lcdproc_output
    }

    /// Whether a write takes so long that even a lone panel needs a thread of its own.
    pub fn blocks(&self) -> bool {
        self.blocks
    }

    /// The usual port, if the panel is behind a server. Its path is then a
    /// [`TcpAddress`](crate::transport::TcpAddress).
    pub fn default_port(&self) -> Option<u16> {
        self.default_port
    }

    /// How the names of its nodes in `/dev` start, such as `hidraw`.
    pub fn node_prefixes(&self) -> &'static [&'static str] {
        self.node_prefixes
    }

    /// Where everything lies on its glass, with the default settings.
    pub fn faceplate(&self) -> Faceplate {
        self.faceplate_with(&Settings::default())
    }

    /// Where everything lies on its glass, with these settings.
    pub fn faceplate_with(&self, settings: &Settings) -> Faceplate {
        match self.faceplate {
            Some(faceplate) => faceplate(),
            None => Faceplate::main_area_only(&self.info_with(settings)),
        }
    }

    /// Its USB vendor and product ids. A panel with none has to be named by path.
    pub fn usb_ids(&self) -> &'static [(u16, u16)] {
        match (&self.usb, &self.usb_finder) {
            (Some(usb), _) => usb.ids,
            (None, Some(finder)) => finder.ids,
            (None, None) => &[],
        }
    }

    /// The device nodes of all attached panels of this kind.
    pub fn find(&self) -> Vec<PathBuf> {
        match (&self.usb, &self.usb_finder) {
            (Some(usb), _) => usb.find_nodes(),
            (None, Some(finder)) => (finder.find_nodes)(),
            (None, None) => Vec::new(),
        }
    }

    /// The panels of this kind that are on USB, but that [`Model::find`] misses for lack of a node.
    pub fn find_detached(&self) -> Vec<Detached> {
        match &self.usb {
            Some(usb) => find_detached(self.title, usb.ids, &usb.find_nodes()),
            None => Vec::new(),
        }
    }

    /// Opens the device, and locks it against other instances.
    pub fn connect(&self, path: &Path, settings: &Settings) -> Result<Box<dyn Link>, Error> {
        (self.connect)(path, settings)
    }

    /// Its driver. Nothing is written before the first frame, except to greet a server.
    pub fn drive(
        &self,
        link: Box<dyn Link>,
        settings: &Settings,
        start: Start,
    ) -> Result<Box<dyn Panel>, Error> {
        (self.drive)(link, settings, start)
    }

    /// Its emulator, wired as the settings say that the panel is.
    pub fn emulate(&self, settings: &Settings) -> Result<Box<dyn Emulator>, Error> {
        (self.emulate)(settings)
    }

    /// Runs one command on the panel behind `link`, and then closes the link.
    pub fn run_command(
        &self,
        command: &PanelCommand,
        link: Box<dyn Link>,
        settings: &Settings,
        console: &mut dyn Console,
    ) -> Result<(), CommandError> {
        let context = PanelCommandContext {
            link,
            settings,
            console,
            info: self.info_with(settings),
            faceplate: self.faceplate_with(settings),
            make_driver: &|link| self.drive(link, settings, Start::Fresh),
        };
        (self.run_command)(command, context)
    }

    /// Feeds a wire log to an emulator. Some models also read a capture format of their own.
    ///
    /// A log that ends inside a command is not an error: it only logs a warning.
    pub fn replay(&self, text: &str, emulator: &mut dyn Emulator) -> Result<(), ReplayError> {
        (self.replay)(text, emulator)
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.kind)
    }
}

impl PartialEq for Model {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind
    }
}
