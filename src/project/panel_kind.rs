//! The kinds of panel: the built-in models, and those that another crate adds.

use std::path::Path;
use std::sync::Arc;

use vfdash_core::{Panel, PanelError, PanelInfo};
use vfdash_drivers::faceplate::Faceplate;
use vfdash_drivers::{DEFAULT_LCDPROC_INFO, Model, Setting, Settings, mdm166a};

use crate::files::unknown;

/// The dark border around the picture of an added kind, in dots.
const MARGIN: f32 = 3.0;

type OpenPanelFn =
    dyn Fn(Option<&Path>, &Settings) -> Result<Box<dyn Panel>, PanelError> + Send + Sync;

/// A kind of pixel panel that another crate has added.
pub struct AddedPanelKind {
    pub info: PanelInfo,
    pub settings: Vec<Setting>,
    pub keys: Vec<&'static str>,
    pub can_dim: bool,
    pub open: Box<OpenPanelFn>,
}

impl AddedPanelKind {
    /// One with no settings, keys or brightness.
    pub fn new(
        info: PanelInfo,
        open: impl Fn(Option<&Path>, &Settings) -> Result<Box<dyn Panel>, PanelError>
        + Send
        + Sync
        + 'static,
    ) -> Self {
        Self {
            info,
            settings: Vec::new(),
            keys: Vec::new(),
            can_dim: false,
            open: Box::new(open),
        }
    }
}

#[derive(Clone)]
pub enum PanelKind {
    BuiltIn(&'static Model),
    Added(Arc<AddedPanelKind>),
}

impl PanelKind {
    /// The kind that is emulated when the user names none.
    pub const DEFAULT: Self = Self::BuiltIn(&mdm166a::MODEL);

    pub fn named(name: &str, kinds: &[PanelKind]) -> Result<Self, String> {
        match kinds.iter().find(|kind| kind.name() == name) {
            Some(kind) => Ok(kind.clone()),
            None => Err(unknown("kind of panel", name, kinds.iter().map(Self::name))),
        }
    }

    /// The name that users type.
    pub fn name(&self) -> &'static str {
        match self {
            Self::BuiltIn(model) => model.kind,
            Self::Added(added) => added.info.kind,
        }
    }

    /// The name on the box.
    pub fn title(&self) -> &'static str {
        self.model().map_or(self.name(), |model| model.title)
    }

    pub fn model(&self) -> Option<&'static Model> {
        match self {
            Self::BuiltIn(model) => Some(model),
            Self::Added(..) => None,
        }
    }

    /// With the default settings.
    pub fn info(&self) -> PanelInfo {
        self.info_with(&Settings::default())
    }

    pub fn info_with(&self, settings: &Settings) -> PanelInfo {
        match self {
            Self::BuiltIn(model) => model.info_with(settings),
            Self::Added(added) => {
                let mut info = added.info.clone();
                info.size = settings.size("size").unwrap_or(info.size);
                info
            }
        }
    }

    /// Its own keys under `[[panel]]`.
    pub fn settings(&self) -> &[Setting] {
        match self {
            Self::BuiltIn(model) => model.settings,
            Self::Added(added) => &added.settings,
        }
    }

    /// `None` for a kind that has only one size.
    pub fn size_setting(&self) -> Option<&Setting> {
        let mut settings = self.settings().iter();
        settings.find(|setting| setting.name == "size")
    }

    /// The names of its keys.
    pub fn keys(&self) -> Vec<&'static str> {
        match self {
            Self::BuiltIn(model) => (model.keys)(),
            Self::Added(added) => added.keys.clone(),
        }
    }

    /// Whether opening it or writing to it may take long. Nothing is known of an added kind's code.
    pub fn blocks(&self) -> bool {
        self.model().is_none_or(Model::blocks)
    }

    /// What the LCDproc server answers to `info` while this is the first panel.
    pub fn lcdproc_info(&self) -> &'static str {
        self.model()
            .map_or(DEFAULT_LCDPROC_INFO, Model::lcdproc_info)
    }

    pub fn faceplate_with(&self, settings: &Settings) -> Faceplate {
        match self {
            Self::BuiltIn(model) => model.faceplate_with(settings),
            Self::Added(_) => {
                let info = self.info_with(settings);
                let mut faceplate = Faceplate::default();
                faceplate.size = [
                    info.size.width as f32 + 2.0 * MARGIN,
                    info.size.height as f32 + 2.0 * MARGIN,
                ];
                faceplate.dots = Some([MARGIN, MARGIN]);
                faceplate
            }
        }
    }
}

impl PartialEq for PanelKind {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}
