//! Opening a device node for one program alone, with errors that say what to do.

use std::fs::{self, File, TryLockError};
use std::io;
use std::os::unix::fs::{FileTypeExt, MetadataExt, OpenOptionsExt};
use std::path::Path;

use rustix::fs::OFlags;

use super::holder::open_file_holder;
use crate::error::Error;

/// What a transport needs a path to be.
pub(crate) struct DeviceNodeKind {
    /// Follows "is not" in an error.
    pub name: &'static str,
    /// Follows "access was denied" in an error.
    pub access_advice: &'static str,
}

impl DeviceNodeKind {
    pub fn wrong_kind(&self, path: &Path) -> Error {
        Error::WrongKind {
            path: path.into(),
            expected: self.name.into(),
        }
    }

    /// Opens a character device and takes its advisory lock, which lasts as long as the file.
    pub fn open(&self, path: &Path) -> Result<File, Error> {
        let metadata = fs::metadata(path).map_err(|error| self.explain(path, &error))?;
        if !metadata.file_type().is_char_device() {
            return Err(self.wrong_kind(path));
        }
        let flags = OFlags::NOCTTY | OFlags::NONBLOCK;
        let file = File::options()
            .read(true)
            .write(true)
            .custom_flags(flags.bits().cast_signed())
            .open(path)
            .map_err(|error| self.explain(path, &error))?;
        match file.try_lock() {
            Ok(()) => Ok(file),
            Err(TryLockError::WouldBlock) => Err(busy_error(path)),
            Err(TryLockError::Error(error)) => Err(self.explain(path, &error)),
        }
    }

    pub fn explain(&self, path: &Path, error: &io::Error) -> Error {
        match error.kind() {
            io::ErrorKind::NotFound => Error::Missing(path.into()),
            io::ErrorKind::PermissionDenied => Error::Denied {
                path: path.into(),
                advice: self.access_advice,
            },
            io::ErrorKind::ResourceBusy => busy_error(path),
            _ => Error::Open {
                path: path.into(),
                cause: error.to_string(),
            },
        }
    }
}

fn busy_error(path: &Path) -> Error {
    let holder = lock_holder(path).or_else(|| open_file_holder(path));
    Error::Busy {
        path: path.into(),
        holder: holder.unwrap_or_else(|| "another program".into()),
    }
}

/// The name and id of the process that has locked the node.
fn lock_holder(path: &Path) -> Option<String> {
    let node = fs::metadata(path).ok()?;
    let major = rustix::fs::major(node.dev());
    let minor = rustix::fs::minor(node.dev());
    let node_id = format!("{major:02x}:{minor:02x}:{}", node.ino());
    let locks = fs::read_to_string("/proc/locks").ok()?;
    for line in locks.lines() {
        // A line reads `1: FLOCK ADVISORY WRITE pid major:minor:inode 0 EOF`.
        let words: Vec<_> = line.split_whitespace().collect();
        if let [_, _, _, _, pid, locked_id, ..] = words[..]
            && locked_id == node_id
        {
            let name = fs::read_to_string(format!("/proc/{pid}/comm")).ok()?;
            return Some(format!("{} (process {pid})", name.trim()));
        }
    }
    None
}
