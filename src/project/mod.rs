//! The user's config, themes and scripts as they are loaded, and watching them.

mod choices;
pub mod config;
mod loaded;
mod location;
mod panel_kind;
mod panel_spec;
mod reader;
mod registry;
mod screens;
mod scripts;
pub mod shipped;
mod themes;
mod watcher;

pub use choices::{PanelChoices, ScreenOrThemeRef};
pub use loaded::Project;
pub use location::{ConfigLocation, config_home};
pub use panel_kind::{AddedPanelKind, PanelKind};
pub use panel_spec::{OWN_SERVER_FIX, PanelAddress, PanelSpec};
pub use registry::{ExtensionRegistry, ExtensionSourceFactory, ExtensionWidgetFactory};
pub use scripts::LoadedScreen;
pub use watcher::ProjectWatcher;
