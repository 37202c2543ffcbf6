//! Noticing saves, however an editor makes them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use notify::event::{AccessKind, AccessMode};
use notify::{EventKind, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher};
use parking_lot::Mutex;
use vfdash_core::earliest;

use crate::files::{FileTracker, TrackedPaths};
use crate::wait::Notifier;

/// Lets the few steps of one save finish.
const SETTLE: Duration = Duration::from_millis(15);
/// How long a file may be missing or empty before that is believed.
const HALF_SAVED_TIMEOUT: Duration = Duration::from_millis(500);

/// Says when the project's files should be read again.
pub struct ProjectWatcher {
    files: Rc<FileTracker>,
    /// `None` if the system has no watch to spare.
    watcher: Option<RecommendedWatcher>,
    watched_folders: BTreeSet<PathBuf>,
    filter: Arc<Mutex<FileEventFilter>>,
    /// Set by the watcher's thread.
    has_event: Arc<AtomicBool>,
    /// The uptime of the next reload.
    reload_due: Option<Duration>,
    /// When the pending reload first became due.
    first_due: Option<Duration>,
    /// Whether an event, and no mere precaution, is behind the next reload; and behind the last.
    next_reload_has_event: bool,
    last_reload_had_event: bool,
}

impl ProjectWatcher {
    pub fn new(files: Rc<FileTracker>, notifier: Notifier) -> Self {
        let filter = Arc::new(Mutex::new(FileEventFilter::default()));
        let has_event = Arc::new(AtomicBool::new(false));
        let watcher = start_watcher(filter.clone(), has_event.clone(), notifier);
        if let Err(error) = &watcher {
            log::warn!("saved files will not be reloaded: {error}");
        }
        Self {
            files,
            watcher: watcher.ok(),
            watched_folders: BTreeSet::new(),
            filter,
            has_event,
            reload_due: None,
            first_due: None,
            next_reload_has_event: false,
            last_reload_had_event: false,
        }
    }

    /// Whether it is time to reload. It says so once.
    pub fn take_reload(&mut self, uptime: Duration) -> bool {
        let has_event = self.has_event.swap(false, Ordering::Acquire);
        if has_event {
            self.reload_due = earliest(self.reload_due, Some(uptime + SETTLE));
            self.next_reload_has_event = true;
        }
        if self.reload_due.is_none_or(|due| uptime < due) {
            return false;
        }
        let latest = *self.first_due.get_or_insert(uptime) + HALF_SAVED_TIMEOUT;
        if uptime < latest && self.files.is_any_half_saved() {
            self.reload_due = Some(latest);
            return false;
        }
        self.reload_due = None;
        self.first_due = None;
        self.last_reload_had_event = self.next_reload_has_event;
        self.next_reload_has_event = false;
        true
    }

    /// Watches the files that have been read, and returns the uptime at which to ask again.
    pub fn update_watches(&mut self) -> Option<Duration> {
        if let Some(paths) = self.files.take_paths_if_new() {
            self.watch(&paths);
        }
        self.reload_due
    }

    fn watch(&mut self, paths: &TrackedPaths) {
        let Some(watcher) = &mut self.watcher else {
            return;
        };
        let filter = FileEventFilter::new(paths);
        let folders = filter.folders_to_watch();
        *self.filter.lock() = filter;
        for folder in self.watched_folders.difference(&folders) {
            // It may be gone already.
            let _ = watcher.unwatch(folder);
        }
        // All of them, because a folder of the same name may be another one by now.
        for folder in &folders {
            if let Err(error) = watcher.watch(folder, RecursiveMode::NonRecursive) {
                log::warn!("changes in {} will not be seen: {error}", folder.display());
            }
        }
        // A save between the reading and the watching has to be caught by reading again.
        // After an event that holds for any folder, since it may have been deleted and made anew.
        let has_new_folder = !folders.is_subset(&self.watched_folders);
        if has_new_folder || self.last_reload_had_event {
            self.reload_due = Some(Duration::ZERO);
        }
        self.last_reload_had_event = false;
        self.watched_folders = folders;
    }
}

fn start_watcher(
    filter: Arc<Mutex<FileEventFilter>>,
    has_event: Arc<AtomicBool>,
    notifier: Notifier,
) -> notify::Result<RecommendedWatcher> {
    let on_event = move |event: notify::Result<notify::Event>| {
        if event.is_ok_and(|event| filter.lock().accepts(&event)) {
            has_event.store(true, Ordering::Release);
            notifier.notify();
        }
    };
    // Not each write: a log in the same folder would wake the program for every line.
    let kinds = EventKindMask::CREATE
        | EventKindMask::REMOVE
        | EventKindMask::MODIFY_NAME
        | EventKindMask::MODIFY_META
        | EventKindMask::ACCESS_CLOSE;
    RecommendedWatcher::new(on_event, notify::Config::default().with_event_kinds(kinds))
}

/// Tells the events that concern the project from others in the same folders.
#[derive(Default)]
struct FileEventFilter {
    files: BTreeSet<PathBuf>,
    /// Folders whose scripts and themes count, even new ones.
    folders: BTreeSet<PathBuf>,
}

impl FileEventFilter {
    fn new(paths: &TrackedPaths) -> Self {
        Self {
            files: spellings(&paths.files),
            folders: spellings(&paths.folders),
        }
    }

    /// For a folder that does not exist, the nearest above it that does.
    fn folders_to_watch(&self) -> BTreeSet<PathBuf> {
        let parents = self.files.iter().filter_map(|file| file.parent());
        let listed = self.folders.iter().map(PathBuf::as_path);
        parents
            .chain(listed)
            .filter_map(nearest_existing_folder)
            .collect()
    }

    fn accepts(&self, event: &notify::Event) -> bool {
        if event.need_rescan() {
            return true;
        }
        match event.kind {
            EventKind::Access(kind) if kind != AccessKind::Close(AccessMode::Write) => false,
            _ => event.paths.iter().any(|path| self.covers(path)),
        }
    }

    fn covers(&self, path: &Path) -> bool {
        let is_in_listed_folder = path
            .parent()
            .is_some_and(|folder| self.folders.contains(folder));
        let extension = path.extension().unwrap_or_default();
        if is_in_listed_folder && (extension == "rhai" || extension == "toml") {
            return true;
        }
        // A known path, or a folder on the way to one.
        let mut known = self.files.iter().chain(&self.folders);
        known.any(|known| known.starts_with(path))
    }
}

fn nearest_existing_folder(path: &Path) -> Option<PathBuf> {
    let folder = path.ancestors().find(|folder| folder.is_dir())?;
    folder.canonicalize().ok()
}

/// A link can be replaced, and so can what it points to. So each path counts in both forms.
fn spellings(paths: &[PathBuf]) -> BTreeSet<PathBuf> {
    let mut spellings = BTreeSet::new();
    for path in paths {
        spellings.insert(with_real_folders(path));
        if let Ok(target) = path.canonicalize() {
            spellings.insert(target);
        }
    }
    spellings
}

/// The path as events spell it: absolute, with the links in its folders resolved.
fn with_real_folders(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
    for folder in path.ancestors().skip(1) {
        if let Ok(real_folder) = folder.canonicalize()
            && let Ok(rest) = path.strip_prefix(folder)
        {
            return real_folder.join(rest);
        }
    }
    path
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_folder_that_returns_between_reading_and_watching_is_read_again() {
        let root = tempfile::tempdir().unwrap();
        let folder = root.path().join("own");
        let files = Rc::new(FileTracker::default());
        let notifier = Notifier::new().unwrap();
        let mut watcher = ProjectWatcher::new(files.clone(), notifier.clone());
        std::fs::create_dir(&folder).unwrap();
        files.list(&folder, "rhai");
        assert!(watcher.update_watches().is_some() && watcher.take_reload(Duration::ZERO));

        std::fs::remove_dir(&folder).unwrap();
        notifier.wait(None, Some(Duration::from_secs(60)));
        assert!(!watcher.take_reload(Duration::ZERO) && watcher.take_reload(SETTLE));
        files.list(&root.path().join("own/absent"), "rhai");
        std::fs::create_dir(&folder).unwrap();
        assert_eq!(watcher.update_watches(), Some(Duration::ZERO));
    }
}
