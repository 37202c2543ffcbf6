//! `vfdash panel`: the features that a panel's own firmware has. Its model carries them out.

mod arguments;
mod console;
mod run;

pub use arguments::PanelArguments;
pub use run::run;
