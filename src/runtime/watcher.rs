//! Noticing saves, however an editor makes them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use notify::event::{AccessKind, AccessMode};
use notify::{EventKind, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher as _};

use super::waiter::Bell;
use crate::files::FileTracker;

/// Lets the few steps of one save finish.
const SETTLE: Duration = Duration::from_millis(15);
/// How long a file may be missing or empty before that is believed.
const GRACE: Duration = Duration::from_millis(500);

#[derive(Default)]
struct Interests {
    files: BTreeSet<PathBuf>,
    /// Folders whose scripts and themes count, even new ones.
    folders: BTreeSet<PathBuf>,
}

impl Interests {
    fn cover(&self, path: &Path) -> bool {
        let is_listed = path
            .parent()
            .is_some_and(|folder| self.folders.contains(folder))
            && path
                .extension()
                .is_some_and(|ending| ending == "rhai" || ending == "toml");
        is_listed
            || self
                .files
                .iter()
                .chain(&self.folders)
                .any(|known| known.starts_with(path))
    }
}

pub struct Watcher {
    files: Rc<FileTracker>,
    watcher: Option<RecommendedWatcher>,
    watched: BTreeSet<PathBuf>,
    interests: Arc<Mutex<Interests>>,
    has_heard: Arc<AtomicBool>,
    due: Option<Duration>,
    doubted_since: Option<Duration>,
    /// Whether an event has come since the last reload, and whether one had come before it.
    is_stirred: bool,
    was_stirred: bool,
}

impl Watcher {
    pub fn new(files: Rc<FileTracker>, bell: Bell) -> Self {
        let (interests, has_heard) = (
            Arc::<Mutex<Interests>>::default(),
            Arc::<AtomicBool>::default(),
        );
        let (known, heard) = (interests.clone(), has_heard.clone());
        let hear = move |event: notify::Result<notify::Event>| {
            let Ok(event) = event else { return };
            let is_read = matches!(event.kind, EventKind::Access(kind) if kind != AccessKind::Close(AccessMode::Write));
            let known = known.lock().unwrap_or_else(PoisonError::into_inner);
            if event.need_rescan() || !is_read && event.paths.iter().any(|path| known.cover(path)) {
                heard.store(true, Ordering::Release);
                bell.notify();
            }
        };
        // Not each write: a log in the same folder would wake the program for every line.
        let kinds = EventKindMask::CREATE | EventKindMask::REMOVE | EventKindMask::MODIFY_NAME;
        let config = notify::Config::default()
            .with_event_kinds(kinds | EventKindMask::MODIFY_META | EventKindMask::ACCESS_CLOSE);
        let watcher = RecommendedWatcher::new(hear, config);
        let watcher = watcher
            .inspect_err(|error| log::warn!("saved files will not be reloaded: {error}"))
            .ok();
        let (watched, due, doubted_since, is_stirred, was_stirred) = Default::default();
        Self {
            files,
            watcher,
            watched,
            interests,
            has_heard,
            due,
            doubted_since,
            is_stirred,
            was_stirred,
        }
    }

    /// Whether it is time to reload.
    pub fn is_due(&mut self, uptime: Duration) -> bool {
        if self.has_heard.swap(false, Ordering::Acquire) {
            self.due = vfdash_core::earliest(self.due, Some(uptime + SETTLE));
            self.is_stirred = true;
        }
        if self.due.take_if(|due| *due <= uptime).is_none() {
            return false;
        }
        let believed_from = *self.doubted_since.get_or_insert(uptime) + GRACE;
        if uptime < believed_from && self.files.is_any_half_saved() {
            self.due = Some(believed_from);
            return false;
        }
        (self.doubted_since, self.was_stirred) = (None, std::mem::take(&mut self.is_stirred));
        true
    }

    /// Watches the files that have been read, and returns the uptime at which to ask again.
    pub fn follow(&mut self) -> Option<Duration> {
        let (Some((files, folders)), Some(watcher)) = (
            self.files
                .take_paths_if_new()
                .map(|it| (it.files, it.folders)),
            &mut self.watcher,
        ) else {
            return self.due;
        };
        // A link can be replaced, and so can what it points to.
        let spellings = |path: &PathBuf| {
            [Some(real_up_to_name(path)), path.canonicalize().ok()]
                .into_iter()
                .flatten()
        };
        let interests = Interests {
            files: files.iter().flat_map(spellings).collect(),
            folders: folders.iter().flat_map(spellings).collect(),
        };
        let inner = interests
            .files
            .iter()
            .filter_map(|file| file.parent())
            .chain(interests.folders.iter().map(PathBuf::as_path));
        let wanted: BTreeSet<PathBuf> = inner
            .filter_map(|it| it.ancestors().find(|it| it.is_dir())?.canonicalize().ok())
            .collect();
        *self
            .interests
            .lock()
            .unwrap_or_else(PoisonError::into_inner) = interests;
        for folder in self.watched.difference(&wanted) {
            // It may be gone already.
            let _ = watcher.unwatch(folder);
        }
        // All of them, because a folder of the same name may be another one by now.
        for folder in &wanted {
            if let Err(error) = watcher.watch(folder, RecursiveMode::NonRecursive) {
                log::warn!("changes in {} will not be seen: {error}", folder.display());
            }
        }
        // A save between the reading and the watching has to be caught by reading again.
        // After an event that holds for any folder, since it may have been deleted and made anew.
        if std::mem::take(&mut self.was_stirred) || !wanted.is_subset(&self.watched) {
            self.due = Some(Duration::ZERO);
        }
        self.watched = wanted;
        self.due
    }
}

/// The path as events spell it: absolute, with the links in its folders resolved.
fn real_up_to_name(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
    let real = |folder: &Path| {
        Some(
            folder
                .canonicalize()
                .ok()?
                .join(path.strip_prefix(folder).ok()?),
        )
    };
    path.ancestors()
        .skip(1)
        .find_map(real)
        .unwrap_or_else(|| path.clone())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_folder_that_returns_between_reading_and_watching_is_read_again() {
        let (root, files) = (tempfile::tempdir().unwrap(), Rc::<FileTracker>::default());
        let (folder, bell) = (root.path().join("own"), Bell::new().unwrap());
        let mut watcher = Watcher::new(files.clone(), bell.clone());
        std::fs::create_dir(&folder).unwrap();
        files.list(&folder, "rhai");
        assert!(watcher.follow().is_some() && watcher.is_due(Duration::ZERO));

        std::fs::remove_dir(&folder).unwrap();
        bell.wait([], Some(Duration::from_secs(60)));
        assert!(!watcher.is_due(Duration::ZERO) && watcher.is_due(SETTLE));
        files.list(&root.path().join("own/absent"), "rhai");
        std::fs::create_dir(&folder).unwrap();
        assert_eq!(watcher.follow(), Some(Duration::ZERO));
    }
}
