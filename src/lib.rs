//! A live, scriptable status display for vacuum fluorescent front panels.
//!
//! This crate is the `vfdash` program. Another crate can run it with sources, widgets and panels
//! of its own: add them to a [`Vfdash`], and call [`Vfdash::run`] from `main`. A [`Simulation`]
//! tries them out, on an emulated panel and in simulated time:
//!
//! ```
//! use vfdash::widgets::Text;
//! use vfdash::{Simulation, Vfdash};
//!
//! // The stock program, with one more widget for scripts.
//! let program = Vfdash::new().widget("greeting", &["name"], "Says hello.", |call| {
//!     let words = format!("Hello {}", call.text(0));
//!     Ok(Text::plain(&words, call.theme()).into())
//! });
//!
//! let folder = tempfile::tempdir()?;
//! let script = folder.path().join("hello.rhai");
//! std::fs::write(&script, r#"greeting("you")"#)?;
//!
//! let scripts = [script.to_str().unwrap()];
//! let simulation = Simulation::new(&program, "hp53131a", &scripts, None)?;
//! assert_eq!(simulation.glass().text[0].trim(), "HELLO YOU");
//! # Ok::<(), vfdash::core::PanelError>(())
//! ```
//!
//! The four libraries that it is built on are here too:
//!
//! | Module | Has |
//! | --- | --- |
//! | [`core`] | the traits `Source`, `Widget` and `Panel`, and the data |
//! | [`sources`] | the live data, and helpers for a source that samples or needs a thread |
//! | [`widgets`] | the widgets, fonts and themes |
//! | [`drivers`] | a driver and an emulator for each panel |

// Each floor uses only those before it. `tests/program/structure.rs` checks that.

// Floor 0
mod files;
mod log;
mod memory;
mod wait;

// Floor 1
mod script;
mod watchdog;

// Floor 2
mod project;

// Floor 3
mod lcdproc;
mod panels;
mod preview;
mod session;

// Floor 4
mod runtime;
mod simulation;
mod studio;

// Floor 5
mod cli;

pub use cli::{PanelBuilder, Vfdash};
pub use script::Call;
pub use simulation::Simulation;
pub use {
    embedded_graphics, vfdash_core as core, vfdash_drivers as drivers, vfdash_sources as sources,
    vfdash_widgets as widgets,
};
