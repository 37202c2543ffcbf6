//! Reading files, and remembering which, so that they can be watched.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsStr;
use std::hash::{DefaultHasher, Hasher};
use std::path::{Path, PathBuf};

use super::problem::Problem;
use super::read::{MAX_SCRIPT_FILE_BYTES, read_bytes};

/// Stands for a file's content; `None` if it cannot be read.
pub type FileContentHash = Option<u64>;

pub fn hash_of(bytes: &[u8]) -> FileContentHash {
    let mut hasher = DefaultHasher::new();
    hasher.write(bytes);
    Some(hasher.finish())
}

/// Whether a file has a name such as editors give to their hidden and lock files.
pub fn is_hidden_name(name: &OsStr) -> bool {
    name.to_string_lossy().starts_with(['.', '#', '~'])
}

#[derive(Default)]
pub struct FileTracker {
    /// Each file that was looked for, and whether it had anything in it.
    files: RefCell<BTreeMap<PathBuf, bool>>,
    folders: RefCell<BTreeSet<PathBuf>>,
    has_new_paths: Cell<bool>,
}

/// Every file that was looked for, and every folder that was listed.
pub struct TrackedPaths {
    pub files: Vec<PathBuf>,
    pub folders: Vec<PathBuf>,
}

impl FileTracker {
    pub fn read(&self, path: &Path, limit: u64) -> Result<Vec<u8>, Problem> {
        let bytes = read_bytes(path, limit);
        let has_content = bytes.as_ref().is_ok_and(|bytes| !bytes.is_empty());
        let earlier = self.files.borrow_mut().insert(path.into(), has_content);
        if earlier.is_none() {
            self.has_new_paths.set(true);
        }
        bytes
    }

    pub fn content_hash(&self, path: &Path) -> FileContentHash {
        let bytes = self.read(path, MAX_SCRIPT_FILE_BYTES).ok()?;
        hash_of(&bytes)
    }

    /// The files with this extension in a folder, by name, without the hidden ones.
    pub fn list(&self, folder: &Path, extension: &str) -> Vec<PathBuf> {
        let is_new = self.folders.borrow_mut().insert(folder.into());
        if is_new {
            self.has_new_paths.set(true);
        }
        let Ok(entries) = folder.read_dir() else {
            return Vec::new();
        };
        let mut paths = Vec::new();
        for entry in entries.flatten() {
            let path = entry.path();
            let has_extension = path.extension().is_some_and(|own| own == extension);
            if has_extension && !is_hidden_name(&entry.file_name()) && path.is_file() {
                paths.push(path);
            }
        }
        paths.sort();
        paths
    }

    /// Whether a file has vanished or is empty, as it is in the middle of many editors' saves.
    pub fn is_any_half_saved(&self) -> bool {
        let has_content = |path: &Path| path.metadata().is_ok_and(|metadata| metadata.len() > 0);
        let files = self.files.borrow();
        files
            .iter()
            .any(|(path, &had_content)| had_content && !has_content(path))
    }

    /// All paths, if there are any new ones since the last call.
    pub fn take_paths_if_new(&self) -> Option<TrackedPaths> {
        if !self.has_new_paths.take() {
            return None;
        }
        Some(TrackedPaths {
            files: self.files.borrow().keys().cloned().collect(),
            folders: self.folders.borrow().iter().cloned().collect(),
        })
    }

    pub fn clear(&self) {
        self.files.borrow_mut().clear();
        self.folders.borrow_mut().clear();
    }
}
