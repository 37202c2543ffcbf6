//! Reading files, and remembering which, so that they can be watched.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::hash::{DefaultHasher, Hasher};
use std::path::{Path, PathBuf};

use crate::problem::Problem;
use crate::script::FILE_BYTES;
use crate::text_file::read_bytes;

/// Stands for a file's content; `None` if it cannot be read.
pub type Fingerprint = Option<u64>;

pub(super) fn hash(bytes: &[u8]) -> u64 {
    let mut hasher = DefaultHasher::new();
    hasher.write(bytes);
    hasher.finish()
}

#[derive(Default)]
pub struct Files {
    /// Each file that was looked for, and whether it had anything in it.
    files: RefCell<BTreeMap<PathBuf, bool>>,
    folders: RefCell<BTreeSet<PathBuf>>,
    has_grown: Cell<bool>,
}

impl Files {
    pub fn read(&self, path: &Path, limit: u64) -> Result<Vec<u8>, Problem> {
        let bytes = read_bytes(path, limit);
        let has_content = bytes.as_ref().is_ok_and(|bytes| !bytes.is_empty());
        if self
            .files
            .borrow_mut()
            .insert(path.into(), has_content)
            .is_none()
        {
            self.has_grown.set(true);
        }
        bytes
    }

    pub fn fingerprint(&self, path: &Path) -> Fingerprint {
        self.read(path, FILE_BYTES).ok().map(|bytes| hash(&bytes))
    }

    /// The files with this ending in a folder, by name, without editors' hidden and lock files.
    pub fn list(&self, folder: &Path, ending: &str) -> Vec<PathBuf> {
        if self.folders.borrow_mut().insert(folder.into()) {
            self.has_grown.set(true);
        }
        let entries = folder.read_dir().into_iter().flatten().flatten();
        let visible = entries.filter(|entry| {
            !entry
                .file_name()
                .to_string_lossy()
                .starts_with(['.', '#', '~'])
        });
        let mut paths: Vec<_> = visible.map(|entry| entry.path()).collect();
        paths.retain(|path| path.extension().is_some_and(|own| own == ending) && path.is_file());
        paths.sort();
        paths
    }

    /// Whether a file has vanished or is empty, as it is in the middle of many editors' saves.
    pub fn seem_half_saved(&self) -> bool {
        self.files.borrow().iter().any(|(path, &had_content)| {
            had_content && !path.metadata().is_ok_and(|it| it.len() > 0)
        })
    }

    /// Every file and every listed folder, if there are any new ones since the last call.
    pub fn take_news(&self) -> Option<(Vec<PathBuf>, Vec<PathBuf>)> {
        let all = || {
            (
                self.files.borrow().keys().cloned().collect(),
                self.folders.borrow().iter().cloned().collect(),
            )
        };
        self.has_grown.take().then(all)
    }

    pub(super) fn forget(&self) {
        self.files.take();
        self.folders.take();
    }
}
