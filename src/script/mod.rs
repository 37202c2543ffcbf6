//! The rhai host: a script in, a widget tree out.

mod api;
mod budget;
mod builtins;
mod call;
mod captures;
mod compiler;
mod convert;
mod engine;
mod explain;
mod imports;
mod leniency;
mod limits;
mod memory;
mod pictures;
mod screen;
#[cfg(test)]
mod tests;

use std::cell::{Cell, RefCell};
use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::rc::Rc;

use vfdash_widgets::Image;

pub use api::{FunctionGroup, PANEL_FIELDS, ScriptFunction, stock_functions};
pub use call::Call;
pub use engine::ScriptHost;
pub use limits::STACK_BYTES;
pub use memory::ScreenMemory;
pub use screen::ScriptScreen;

use crate::files::Problem;
use crate::files::{FileTracker, Fingerprint};

/// The text of a script or module, compiled.
pub struct CompiledFile {
    /// What messages call it.
    file: String,
    text: String,
    ast: rhai::AST,
    /// Where its relative paths start; `None` for a shipped script.
    folder: Option<PathBuf>,
}

/// One version of a screen's script, with the modules and images as it first found them.
pub struct Script {
    pub name: String,
    main: Rc<CompiledFile>,
    files: Rc<FileTracker>,
    /// The folders that it may read.
    roots: Vec<PathBuf>,
    modules: RefCell<HashMap<PathBuf, Result<Rc<CompiledFile>, Problem>>>,
    images: RefCell<HashMap<PathBuf, Result<Image, String>>>,
    /// The memory that those images take.
    image_bytes: Cell<u64>,
    /// Each file that it has looked for.
    uses: RefCell<HashMap<PathBuf, Fingerprint>>,
    /// The places of the faults that have been logged.
    logged: RefCell<HashSet<(String, usize)>>,
}

impl Script {
    pub fn new(
        name: &str,
        main: Rc<CompiledFile>,
        files: Rc<FileTracker>,
        user_scripts: PathBuf,
    ) -> Self {
        let roots = main.folder.iter().cloned().chain([user_scripts]).collect();
        Self {
            name: name.into(),
            main,
            files,
            roots,
            modules: RefCell::default(),
            images: RefCell::default(),
            image_bytes: Cell::new(0),
            uses: RefCell::default(),
            logged: RefCell::default(),
        }
    }

    /// Whether a module or image has changed since this version read it.
    pub fn is_outdated(&self) -> bool {
        self.uses
            .borrow()
            .iter()
            .any(|(path, seen)| self.files.fingerprint(path) != *seen)
    }

    fn log_once(&self, problem: &Problem) {
        let place = (
            problem.file.clone(),
            problem.place.as_ref().map_or(0, |place| place.line),
        );
        if self.logged.borrow_mut().insert(place) {
            log::error!(target: crate::log::ON_SAVE, "{problem}");
        }
    }
}
