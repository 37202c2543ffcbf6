//! From the names of screens to their scripts.

use std::path::PathBuf;

use super::choices::ScreenOrThemeRef;
use super::reader::{ProjectFileReader, name_of_file};
use super::scripts::{LoadedScreen, ScriptCache};
use super::shipped;
use crate::files::unknown;

/// Every name that stands for a screen.
pub fn screen_names(reader: &ProjectFileReader) -> Vec<String> {
    let mut names: Vec<String> = shipped::names(shipped::SCREENS).map(String::from).collect();
    for path in reader.user_scripts() {
        names.push(name_of_file(&path));
    }
    names.sort();
    names.dedup();
    names
}

pub struct ScreenLoader<'a> {
    pub reader: &'a mut ProjectFileReader,
    pub scripts: &'a mut ScriptCache,
}

impl ScreenLoader<'_> {
    pub fn load_chosen(&mut self, references: &[ScreenOrThemeRef]) -> Vec<LoadedScreen> {
        let mut screens = Vec::new();
        for reference in references {
            screens.extend(self.load_reference(reference));
        }
        without_duplicates(screens)
    }

    /// The default screens, and all of the user's.
    pub fn load_defaults(&mut self) -> Vec<LoadedScreen> {
        let mut screens = Vec::new();
        for name in shipped::DEFAULT_SCREENS {
            screens.extend(self.load_named(name));
        }
        screens.extend(self.load_files(self.reader.user_scripts()));
        without_duplicates(screens)
    }

    /// The user's script of that name, or else the shipped one.
    pub fn load_named(&mut self, name: &str) -> Option<LoadedScreen> {
        let user_scripts = self.reader.user_scripts();
        if let Some(path) = user_scripts.iter().find(|path| name_of_file(path) == name) {
            return Some(self.scripts.load_file(self.reader, path));
        }
        let text = shipped::find(shipped::SCREENS, name)?;
        Some(self.scripts.load_shipped(self.reader, name, text))
    }

    /// A name, a folder of scripts or a file, in that order.
    fn load_reference(&mut self, reference: &ScreenOrThemeRef) -> Vec<LoadedScreen> {
        let is_path = reference.is_path(".rhai");
        if !is_path && let Some(screen) = self.load_named(&reference.name) {
            return vec![screen];
        }
        let path = reference.path();
        if path.is_dir() && !reference.name.is_empty() {
            return self.load_files(self.reader.files.list(&path, "rhai"));
        }
        if is_path || path.exists() {
            return self.load_files(vec![self.file_of(reference)]);
        }
        // It may be a folder that is about to come back. A folder that was listed is watched.
        self.reader.files.list(&path, "rhai");
        let message = unknown("screen", &reference.name, screen_names(self.reader));
        let problem = reference.problem(message);
        self.reader.report(problem.clone());
        vec![LoadedScreen {
            name: reference.name.clone(),
            script: Err(problem),
        }]
    }

    /// In the config, `mine.rhai` may well mean the one in the scripts folder.
    fn file_of(&self, reference: &ScreenOrThemeRef) -> PathBuf {
        let as_written = reference.path();
        let among_scripts = self.reader.location.folder("scripts").join(&reference.name);
        let is_in_config = reference.origin.is_some();
        if is_in_config && !as_written.exists() && among_scripts.exists() {
            among_scripts
        } else {
            as_written
        }
    }

    fn load_files(&mut self, paths: Vec<PathBuf>) -> Vec<LoadedScreen> {
        let load = |path: &PathBuf| self.scripts.load_file(self.reader, path);
        paths.iter().map(load).collect()
    }
}

/// Each script once, and each under a name of its own.
fn without_duplicates(screens: Vec<LoadedScreen>) -> Vec<LoadedScreen> {
    let mut distinct: Vec<LoadedScreen> = Vec::new();
    for mut screen in screens {
        if distinct.iter().any(|other| other.has_same_script(&screen)) {
            continue;
        }
        // Files from two folders may share a name.
        while distinct.iter().any(|other| other.name == screen.name) {
            screen.name.push('+');
        }
        distinct.push(screen);
    }
    distinct
}
