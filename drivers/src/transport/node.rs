//! Opening a device node for one program alone, with errors that say what to do.

use std::fs::{self, File, TryLockError};
use std::io;
use std::os::unix::fs::{FileTypeExt, MetadataExt, OpenOptionsExt};
use std::path::Path;

use rustix::fs::OFlags;

use crate::Error;

/// What a transport needs a path to be.
pub(super) struct NodeKind {
    pub name: &'static str,
    pub access_advice: &'static str,
}

impl NodeKind {
    pub fn mismatch(&self, path: &Path) -> Error {
        Error::WrongKind {
            path: path.into(),
            expected: self.name.into(),
        }
    }

    /// Opens a character device and takes its advisory lock, which lasts as long as the file.
    pub fn open(&self, path: &Path) -> Result<File, Error> {
        let explain = |error: io::Error| match error.kind() {
            io::ErrorKind::NotFound => Error::Missing(path.into()),
            io::ErrorKind::PermissionDenied => Error::Denied {
                path: path.into(),
                advice: self.access_advice,
            },
            io::ErrorKind::ResourceBusy => busy(path),
            _ => Error::Open {
                path: path.into(),
                cause: error.to_string(),
            },
        };
        if !fs::metadata(path)
            .map_err(explain)?
            .file_type()
            .is_char_device()
        {
            return Err(self.mismatch(path));
        }
        let flags = (OFlags::NOCTTY | OFlags::NONBLOCK).bits().cast_signed();
        let file = File::options()
            .read(true)
            .write(true)
            .custom_flags(flags)
            .open(path)
            .map_err(explain)?;
        match file.try_lock() {
            Ok(()) => Ok(file),
            Err(TryLockError::WouldBlock) => Err(busy(path)),
            Err(TryLockError::Error(error)) => Err(explain(error)),
        }
    }
}

fn busy(path: &Path) -> Error {
    Error::Busy {
        path: path.into(),
        holder: lock_holder(path).unwrap_or_else(|| "another program".into()),
    }
}

/// Looks the node up in `/proc/locks`, whose lines read `1: FLOCK ADVISORY WRITE pid major:minor:inode 0 EOF`.
fn lock_holder(path: &Path) -> Option<String> {
    let node = fs::metadata(path).ok()?;
    let id = format!(
        "{:02x}:{:02x}:{}",
        rustix::fs::major(node.dev()),
        rustix::fs::minor(node.dev()),
        node.ino()
    );
    let locks = fs::read_to_string("/proc/locks").ok()?;
    let pid = locks.lines().find_map(|line| {
        let words: Vec<_> = line.split_whitespace().collect();
        (words.get(5) == Some(&id.as_str())).then(|| words[4])
    })?;
    let name = fs::read_to_string(format!("/proc/{pid}/comm")).ok()?;
    Some(format!("{} (process {pid})", name.trim()))
}
