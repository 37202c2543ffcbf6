//! The kinds of panel: the built-in models, and those that another crate adds.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use vfdash_core::{Bitmap, Frame, Panel, PanelError, PanelInfo, Picture};
use vfdash_drivers::faceplate::Faceplate;
use vfdash_drivers::transport::{Virtual, WireLog};
use vfdash_drivers::{Glass, Link, Model, Settings, Start};

use crate::files::unknown;

pub type Open = dyn Fn(Option<&Path>) -> Result<Box<dyn Panel>, PanelError> + Send + Sync;

#[derive(Clone)]
pub enum PanelKind {
    BuiltIn(&'static Model),
    Added(PanelInfo, Arc<Open>),
}

impl PanelKind {
    pub fn named(name: &str, kinds: &[PanelKind]) -> Result<Self, String> {
        let kind = kinds.iter().find(|kind| kind.name() == name).cloned();
        kind.ok_or_else(|| unknown("kind of panel", name, kinds.iter().map(Self::name)))
    }

    pub fn name(&self) -> &'static str {
        match self {
            Self::BuiltIn(model) => model.kind,
            Self::Added(info, _) => info.kind,
        }
    }

    pub fn model(&self) -> Option<&'static Model> {
        match self {
            Self::BuiltIn(model) => Some(model),
            Self::Added(..) => None,
        }
    }

    pub fn info(&self) -> PanelInfo {
        match self {
            Self::BuiltIn(model) => model.info(),
            Self::Added(info, _) => info.clone(),
        }
    }

    /// What the LCDproc server answers to `info` while this is the first panel.
    #[allow(dead_code)]
    pub fn lcdproc_info(&self) -> &'static str {
        self.model()
            .map_or(vfdash_drivers::DEFAULT_LCDPROC_INFO, Model::lcdproc_info)
    }

    pub fn faceplate(&self) -> Faceplate {
        self.model().map(Model::faceplate).unwrap_or_else(|| {
            let (mut faceplate, size) = (Faceplate::default(), self.info().size);
            (faceplate.size, faceplate.dots) = (
                [size.width as f32 + 6.0, size.height as f32 + 6.0],
                Some([3.0, 3.0]),
            );
            faceplate
        })
    }

    pub fn emulate(&self, settings: &Settings) -> Result<Emulated, PanelError> {
        Ok(match self {
            Self::BuiltIn(model) => {
                Emulated::Strictly(model, Virtual::new(model.emulate(settings)?))
            }
            Self::Added(info, _) => {
                Emulated::AsPixels(Arc::new(Mutex::new(Bitmap::new(info.size))))
            }
        })
    }
}

impl PartialEq for PanelKind {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

/// Where a panel is.
#[derive(Clone, Debug, PartialEq)]
pub enum Address {
    /// Wherever its USB id shows up.
    Anywhere,
    Path(PathBuf),
    Virtual,
}

/// One panel that the user has asked for.
#[derive(Clone, PartialEq)]
pub struct Device {
    pub kind: PanelKind,
    pub address: Address,
    pub settings: Settings,
}

impl Device {
    pub fn new(kind: PanelKind, path: Option<&str>, folder: &Path) -> Result<Self, String> {
        let address = match path {
            Some("virtual") => Address::Virtual,
            Some("") => return Err("the path of the panel is empty".into()),
            Some(path) => Address::Path(folder.join(path)),
            None if kind.model().is_some_and(|model| model.usb_ids().is_empty()) => {
                return Err(format!(
                    "a {} cannot be found by itself: give its path, or `virtual`",
                    kind.name()
                ));
            }
            None => Address::Anywhere,
        };
        Ok(Self {
            kind,
            address,
            settings: Settings::default(),
        })
    }

    /// From `KIND`, `KIND:PATH` or `KIND:virtual`.
    pub fn parse(text: &str, kinds: &[PanelKind]) -> Result<Self, String> {
        let (name, path) = text
            .split_once(':')
            .map_or((text, None), |(name, path)| (name, Some(path)));
        Self::new(PanelKind::named(name, kinds)?, path, Path::new(""))
    }
}

impl std::fmt::Display for Device {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &self.address {
            Address::Anywhere => write!(out, "{}", self.kind.name()),
            Address::Path(path) => write!(out, "{}:{}", self.kind.name(), path.display()),
            Address::Virtual => write!(out, "{}:virtual", self.kind.name()),
        }
    }
}

/// A panel in software. Clones show the same glass.
#[derive(Clone)]
pub enum Emulated {
    Strictly(&'static Model, Virtual),
    /// An added kind has no emulator, so this shows what its `DrawTarget` would be given.
    AsPixels(Arc<Mutex<Bitmap>>),
}

impl Emulated {
    pub fn drive(
        &self,
        settings: &Settings,
        wire: Option<&WireLog>,
    ) -> Result<Box<dyn Panel>, PanelError> {
        Ok(match self {
            Self::Strictly(model, link) => {
                model.drive(tapped(Box::new(link.clone()), wire), settings, Start::Fresh)?
            }
            Self::AsPixels(shown) => {
                let (shown, size) = (shown.clone(), self.glass().picture.size());
                let flush = move |drawn: &mut Bitmap| {
                    shown
                        .lock()
                        .unwrap_or_else(PoisonError::into_inner)
                        .clone_from(drawn);
                    Ok(())
                };
                Box::new(Flushed {
                    target: Bitmap::new(size),
                    flush,
                })
            }
        })
    }

    pub fn glass(&self) -> Glass {
        match self {
            Self::Strictly(_, link) => link.glass(),
            Self::AsPixels(shown) => shown
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .clone()
                .into(),
        }
    }

    pub fn link(&self) -> Option<&Virtual> {
        match self {
            Self::Strictly(_, link) => Some(link),
            Self::AsPixels(_) => None,
        }
    }
}

/// Opens a device, and logs what is wrong with the way that it is set up.
pub fn connect(
    model: &Model,
    node: &Path,
    settings: &Settings,
) -> Result<Box<dyn Link>, vfdash_drivers::Error> {
    let link = model.connect(node, settings)?;
    if let Some(warning) = link.warning() {
        log::warn!("{}: {warning}", node.display());
    }
    Ok(link)
}

/// Why no node of this USB panel was found, if it is there all the same.
pub fn why_detached(model: &Model) -> Option<String> {
    model
        .find_detached()
        .first()
        .map(|panel| format!("{panel}: {}", panel.fix()))
}

/// How many panels of this kind are on USB, with or without a node.
pub fn count_on_usb(model: &Model) -> usize {
    model.find().len() + model.find_detached().len()
}

pub fn tapped(link: Box<dyn Link>, wire: Option<&WireLog>) -> Box<dyn Link> {
    match wire {
        Some(wire) => Box::new(wire.tap(link)),
        None => link,
    }
}

/// Any `DrawTarget` with its flush, as a panel.
pub struct Flushed<D, F> {
    pub target: D,
    pub flush: F,
}

impl<D, F> Panel for Flushed<D, F>
where
    D: DrawTarget<Color = BinaryColor, Error: std::fmt::Debug> + Send,
    F: FnMut(&mut D) -> Result<(), PanelError> + Send,
{
    fn show(&mut self, frame: &Frame) -> Result<(), PanelError> {
        if let Picture::Pixels(bitmap) = &frame.picture {
            bitmap
                .draw(&mut self.target)
                .map_err(|error| format!("{error:?}"))?;
        }
        (self.flush)(&mut self.target)
    }
}
