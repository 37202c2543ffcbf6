//! The folders that a script may read from.

use std::path::{Component, Path, PathBuf};

/// The script's own folder, if it has one, and then the user's scripts folder.
pub struct AllowedFolders {
    folders: Vec<PathBuf>,
}

impl AllowedFolders {
    pub fn new(own_folder: Option<PathBuf>, user_scripts: PathBuf) -> Self {
        let folders = own_folder.into_iter().chain([user_scripts]).collect();
        Self { folders }
    }

    pub fn iter(&self) -> impl Iterator<Item = &PathBuf> {
        self.folders.iter()
    }

    /// Whether `path` is in one of them, going by its name alone. No file is looked at.
    pub fn contain_by_name(&self, path: &Path) -> bool {
        let path = without_dots(path);
        self.iter()
            .any(|folder| path.starts_with(without_dots(folder)))
    }

    /// Whether a path whose links have been followed is in one of them.
    pub fn contain_canonical(&self, canonical_path: &Path) -> bool {
        self.iter()
            .filter_map(|folder| folder.canonicalize().ok())
            .any(|folder| canonical_path.starts_with(folder))
    }
}

/// The absolute path, without `.` and `..`. Links are not followed.
fn without_dots(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_default();
    let mut plain = PathBuf::new();
    for component in absolute.components() {
        if component == Component::ParentDir {
            plain.pop();
        } else {
            plain.push(component);
        }
    }
    plain
}
