//! One version of a script, and the files that it has read.

use std::cell::{Cell, RefCell};
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use rhai::Engine;
use vfdash_widgets::Image;

use super::budget::ScriptBudget;
use super::compiler::{CompiledFile, ScriptCompiler};
use super::folders::AllowedFolders;
use super::limits::{MAX_MEMORY_BYTES, MAX_MEMORY_MIB};
use super::pictures;
use crate::files::{FileContentHash, FileTracker, MAX_SCRIPT_FILE_BYTES, Problem, decode};
use crate::log::ON_SAVE;

/// Each is looked at again on every save.
const MAX_FILES: usize = 1024;
/// Linux's limit for a path. Each name is remembered, even if there is no such file.
const MAX_NAME_BYTES: usize = 4096;

/// One version of a screen's script, with the modules and images as it first found them.
pub struct Script {
    pub name: String,
    pub(super) main: Rc<CompiledFile>,
    files: Rc<FileTracker>,
    allowed_folders: AllowedFolders,
    modules: RefCell<HashMap<PathBuf, Result<Rc<CompiledFile>, Problem>>>,
    images: RefCell<HashMap<PathBuf, Result<Image, String>>>,
    /// The memory that those images take.
    image_bytes: Cell<u64>,
    /// Each file that it has looked for.
    dependencies: RefCell<HashMap<PathBuf, FileContentHash>>,
    /// The file and line of each fault that has been logged.
    logged_places: RefCell<HashSet<(String, usize)>>,
}

impl Script {
    pub fn new(
        name: &str,
        main: Rc<CompiledFile>,
        files: Rc<FileTracker>,
        user_scripts: PathBuf,
    ) -> Self {
        Self {
            name: name.into(),
            allowed_folders: AllowedFolders::new(main.folder.clone(), user_scripts),
            main,
            files,
            modules: RefCell::default(),
            images: RefCell::default(),
            image_bytes: Cell::new(0),
            dependencies: RefCell::default(),
            logged_places: RefCell::default(),
        }
    }

    /// Whether a module or image has changed since this version read it.
    pub fn is_outdated(&self) -> bool {
        let dependencies = self.dependencies.borrow();
        dependencies
            .iter()
            .any(|(path, seen)| self.files.content_hash(path) != *seen)
    }

    pub(super) fn log_once(&self, problem: &Problem) {
        let line = problem.place.as_ref().map_or(0, |place| place.line);
        let place = (problem.file.clone(), line);
        let is_new = self.logged_places.borrow_mut().insert(place);
        if is_new {
            log::error!(target: ON_SAVE, "{problem}");
        }
    }

    /// The script or module that messages call `name`.
    pub(super) fn compiled_file(&self, name: &str) -> Option<Rc<CompiledFile>> {
        let modules = self.modules.borrow();
        let mut files = modules.values().flatten().chain([&self.main]);
        files.find(|file| file.name == name).cloned()
    }

    /// The modules that have been imported so far.
    pub(super) fn compiled_modules(&self) -> Vec<Rc<CompiledFile>> {
        self.modules.borrow().values().flatten().cloned().collect()
    }

    /// Finds `name` beside the file that asks for it, or else in the user's scripts folder.
    pub(super) fn locate(&self, name: &str, caller: Option<&str>) -> Result<PathBuf, String> {
        if name.len() > MAX_NAME_BYTES {
            return Err(format!(
                "the file's name is longer than the limit of {MAX_NAME_BYTES} bytes"
            ));
        }
        let caller = caller.and_then(|caller| self.compiled_file(caller));
        let caller = caller.as_ref().unwrap_or(&self.main);
        for folder in caller.folder.iter().chain(self.allowed_folders.iter()) {
            let path = folder.join(name);
            // What this version has read stays, even if the file has gone since.
            if self.has_read(&path) {
                return Ok(path);
            }
            let exists = self.look_for(&path, name)?;
            if exists {
                return Ok(path);
            }
        }
        Err(format!(
            "there is no file `{name}` beside the script or in your scripts folder"
        ))
    }

    fn has_read(&self, path: &Path) -> bool {
        self.modules.borrow().contains_key(path) || self.images.borrow().contains_key(path)
    }

    /// Makes `path` a dependency and says whether it exists. Fails if the script may not read it.
    fn look_for(&self, path: &Path, name: &str) -> Result<bool, String> {
        let outside_error =
            || format!("`{name}` is outside the script's own folder and your scripts folder");
        // By its name first, so that the answer does not tell which files exist elsewhere.
        if !self.allowed_folders.contain_by_name(path) {
            return Err(outside_error());
        }
        let mut dependencies = self.dependencies.borrow_mut();
        if dependencies.len() >= MAX_FILES {
            return Err(format!(
                "the script uses more than the limit of {MAX_FILES} files"
            ));
        }
        let canonical_path = path.canonicalize();
        if let Ok(canonical_path) = &canonical_path
            && !self.allowed_folders.contain_canonical(canonical_path)
        {
            return Err(outside_error());
        }
        if !dependencies.contains_key(path) {
            dependencies.insert(path.to_owned(), self.files.content_hash(path));
        }
        Ok(canonical_path.is_ok())
    }

    /// The module at a path from [`Self::locate`]. Only the first call reads the file.
    pub(super) fn module(
        &self,
        path: PathBuf,
        compiler: &ScriptCompiler,
        engine: &Engine,
    ) -> Result<Rc<CompiledFile>, Problem> {
        if let Some(module) = self.modules.borrow().get(&path) {
            return module.clone();
        }
        let module = self.read_module(&path, compiler, engine);
        self.modules.borrow_mut().insert(path, module.clone());
        module
    }

    fn read_module(
        &self,
        path: &Path,
        compiler: &ScriptCompiler,
        engine: &Engine,
    ) -> Result<Rc<CompiledFile>, Problem> {
        let text = decode(&self.files.read(path, MAX_SCRIPT_FILE_BYTES)?, path)?;
        let folder = path.parent().map(Path::to_owned);
        compiler.compile(engine, path.display().to_string(), text, folder)
    }

    /// The image at a path from [`Self::locate`]. Only the first call reads the file.
    pub(super) fn image(
        &self,
        path: PathBuf,
        max_height: u32,
        budget: &ScriptBudget,
    ) -> Result<Image, String> {
        if let Some(image) = self.images.borrow().get(&path) {
            return image.clone();
        }
        let image = self.read_image(&path, max_height, budget);
        self.images.borrow_mut().insert(path, image.clone());
        image
    }

    fn read_image(
        &self,
        path: &Path,
        max_height: u32,
        budget: &ScriptBudget,
    ) -> Result<Image, String> {
        let bytes = self.files.read(path, MAX_SCRIPT_FILE_BYTES);
        let bytes = bytes.map_err(|problem| problem.to_string())?;
        let frames = pictures::decode(&bytes, max_height);
        let is_first_image = self.images.borrow().is_empty();
        if is_first_image {
            budget.reset_time_and_memory();
        }
        let frames = frames
            .map_err(|cause| format!("{} is not a usable PNG or GIF: {cause}", path.display()))?;
        // Images are kept from run to run, so the limit on one run does not bound them.
        let total_bytes = self.image_bytes.get() + pictures::memory_of(&frames);
        if total_bytes > MAX_MEMORY_BYTES {
            return Err(format!(
                "the script's images take more than the limit of {MAX_MEMORY_MIB} MiB"
            ));
        }
        self.image_bytes.set(total_bytes);
        Ok(Image::animated(frames))
    }
}
