//! Reading the project's files, once for each reload, and collecting what is wrong with them.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::location::ConfigLocation;
use crate::files::{FileContentHash, FileTracker, Problem, decode, hash_of};
use crate::log::ON_SAVE;

pub struct ProjectFileReader {
    pub location: ConfigLocation,
    pub files: Rc<FileTracker>,
    /// Counts the reloads. What was read in this generation is not read again.
    generation: u64,
    texts: HashMap<PathBuf, CachedFileText>,
    problems: Vec<Problem>,
    /// Those of the generation before, which have been logged.
    earlier_problems: Vec<Problem>,
}

struct CachedFileText {
    /// The last in which it was read.
    generation: u64,
    content_hash: FileContentHash,
    text: Result<Rc<str>, Problem>,
}

impl ProjectFileReader {
    pub fn new(location: ConfigLocation) -> Self {
        Self {
            location,
            files: Rc::default(),
            generation: 0,
            texts: HashMap::new(),
            problems: Vec::new(),
            earlier_problems: Vec::new(),
        }
    }

    pub fn generation(&self) -> u64 {
        self.generation
    }

    /// After this, each file is read again when it is next asked for. Unused ones are dropped.
    pub fn start_generation(&mut self) {
        self.texts
            .retain(|_, cached| cached.generation == self.generation);
        self.generation += 1;
        self.earlier_problems = std::mem::take(&mut self.problems);
        self.files.clear();
    }

    /// The text of a file. It is decoded, and so warned about, once for each version.
    pub fn text(&mut self, path: &Path, limit: u64) -> Result<Rc<str>, Problem> {
        if let Some(cached) = self.texts.get(path)
            && cached.generation == self.generation
        {
            return cached.text.clone();
        }
        let bytes = self.files.read(path, limit)?;
        let content_hash = hash_of(&bytes);
        let text = match self.texts.get(path) {
            Some(cached) if cached.content_hash == content_hash => cached.text.clone(),
            _ => decode(&bytes, path).map(Rc::from),
        };
        let cached = CachedFileText {
            generation: self.generation,
            content_hash,
            text: text.clone(),
        };
        self.texts.insert(path.into(), cached);
        text
    }

    pub fn user_scripts(&self) -> Vec<PathBuf> {
        self.files.list(&self.location.folder("scripts"), "rhai")
    }

    pub fn user_themes(&self) -> Vec<PathBuf> {
        self.files.list(&self.location.folder("themes"), "toml")
    }

    /// What is wrong with the files as they are now.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// Keeps a problem, and logs it if it is new.
    pub fn report(&mut self, problem: Problem) {
        if self.problems.contains(&problem) {
            return;
        }
        if !self.earlier_problems.contains(&problem) {
            log::error!(target: ON_SAVE, "{problem}");
        }
        self.problems.push(problem);
    }
}

/// The name of the screen or theme in this file.
pub fn name_of_file(path: &Path) -> String {
    path.file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into()
}
