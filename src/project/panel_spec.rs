//! One panel that the user has asked for.

use std::fmt;
use std::net::SocketAddr;
use std::path::{Path, PathBuf};

use embedded_graphics::geometry::Size;
use vfdash_core::PanelInfo;
use vfdash_drivers::faceplate::Faceplate;
use vfdash_drivers::transport::TcpAddress;
use vfdash_drivers::{Model, Settings};

use super::panel_kind::PanelKind;

/// For a panel that [leads to](PanelSpec::leads_to) vfdash's own server.
pub const OWN_SERVER_FIX: &str = "give `listen` under [lcdproc] another port, or leave it out";

/// Where a panel is.
#[derive(Clone, Debug, PartialEq)]
pub enum PanelAddress {
    /// Wherever its USB id shows up.
    Anywhere,
    /// Of a device, or `HOST:PORT` for a panel behind a server.
    Path(PathBuf),
    Virtual,
}

impl PanelAddress {
    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::Path(path) => Some(path),
            Self::Anywhere | Self::Virtual => None,
        }
    }
}

/// All that it takes to open a panel.
#[derive(Clone, PartialEq)]
pub struct PanelSpec {
    pub kind: PanelKind,
    pub address: PanelAddress,
    pub settings: Settings,
}

impl PanelSpec {
    /// With the default settings.
    pub fn new(kind: PanelKind, address: PanelAddress) -> Self {
        Self {
            kind,
            address,
            settings: Settings::default(),
        }
    }

    /// From a path as the user wrote it. A relative one starts at `folder`.
    pub fn from_written_path(
        kind: PanelKind,
        path: Option<&str>,
        folder: &Path,
    ) -> Result<Self, String> {
        let needs_path = kind.model().is_some_and(|model| model.usb_ids().is_empty());
        let address = match (path, kind.model().and_then(Model::default_port)) {
            (Some("virtual"), _) => PanelAddress::Virtual,
            (Some(""), _) => return Err("the path of the panel is empty".into()),
            (path, Some(port)) => {
                let server = TcpAddress::parse(path.unwrap_or("localhost"), port)?;
                PanelAddress::Path(server.to_string().into())
            }
            (Some(path), None) => PanelAddress::Path(folder.join(path)),
            (None, None) if needs_path => {
                let name = kind.name();
                return Err(format!(
                    "{name} cannot be found by itself: give its path, or `virtual`"
                ));
            }
            (None, None) => PanelAddress::Anywhere,
        };
        Ok(Self::new(kind, address))
    }

    /// Whether the panel is behind a server, and its address is plainly that of this listener.
    pub fn leads_to(&self, listener: SocketAddr) -> bool {
        let server = || {
            let port = self.kind.model()?.default_port()?;
            TcpAddress::parse(self.address.path()?.to_str()?, port).ok()
        };
        server().is_some_and(|server| server.plainly_leads_to(listener))
    }

    pub fn info(&self) -> PanelInfo {
        self.kind.info_with(&self.settings)
    }

    pub fn faceplate(&self) -> Faceplate {
        self.kind.faceplate_with(&self.settings)
    }

    /// With this size, if its kind can have that.
    pub fn resized(self, size: Size) -> Self {
        let written = format!("{}x{}", size.width, size.height);
        self.clone().with_size(Some(&written)).unwrap_or(self)
    }

    /// Applies `--size`, if that was given.
    pub fn with_size(mut self, size: Option<&str>) -> Result<Self, String> {
        let Some(size) = size else {
            return Ok(self);
        };
        let name = self.kind.name();
        if let Some(setting) = self.kind.size_setting() {
            let outcome = self.settings.set(setting, size.into());
            outcome.map_err(|cause| format!("--size {size}: for {name}, {cause}"))?;
            return Ok(self);
        }
        let only_size = self.info().size;
        let only_size = format!("{}x{}", only_size.width, only_size.height);
        if size != only_size {
            return Err(format!("--size {size}: {name} is always {only_size}"));
        }
        Ok(self)
    }
}

/// As on the command line.
impl fmt::Display for PanelSpec {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.kind.name();
        match &self.address {
            PanelAddress::Anywhere => write!(out, "{name}"),
            PanelAddress::Path(path) => write!(out, "{name}:{}", path.display()),
            PanelAddress::Virtual => write!(out, "{name}:virtual"),
        }
    }
}
