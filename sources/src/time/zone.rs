//! Finding the machine's time zone, and noticing when it changes.

use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;

use jiff::tz::TimeZone;

/// The machine's time zone as it is now.
pub fn local_zone() -> TimeZone {
    let from_file = TimeZoneFile::from_environment().read_if_changed();
    from_file.unwrap_or_else(fallback_zone)
}

/// The zone to use while no file can be read: the POSIX rule in `TZ`, or else UTC.
pub(super) fn fallback_zone() -> TimeZone {
    match std::env::var("TZ") {
        Ok(rule) => TimeZone::posix(&rule).unwrap_or(TimeZone::UTC),
        Err(_) => TimeZone::UTC,
    }
}

/// The file of the machine's zone. jiff's own look-up would serve a changed zone up to five minutes
/// late.
pub(super) struct TimeZoneFile {
    path: PathBuf,
    last_read: Option<ZoneFileMetadata>,
}

/// Differs when the file has been changed or replaced.
#[derive(Clone, Copy, PartialEq)]
struct ZoneFileMetadata {
    inode: u64,
    length: u64,
    changed_seconds: i64,
    changed_nanoseconds: i64,
}

impl TimeZoneFile {
    pub fn from_environment() -> Self {
        let path = match std::env::var("TZ") {
            Ok(name) => {
                let folder = std::env::var_os("TZDIR").unwrap_or("/usr/share/zoneinfo".into());
                PathBuf::from(folder).join(name.trim_start_matches(':'))
            }
            Err(_) => PathBuf::from("/etc/localtime"),
        };
        Self {
            path,
            last_read: None,
        }
    }

    /// The zone in the file, if that is valid and has changed since the last call.
    pub fn read_if_changed(&mut self) -> Option<TimeZone> {
        let metadata = self.path.metadata().ok()?;
        let version = ZoneFileMetadata {
            inode: metadata.ino(),
            length: metadata.len(),
            changed_seconds: metadata.ctime(),
            changed_nanoseconds: metadata.ctime_nsec(),
        };
        if self.last_read == Some(version) {
            return None;
        }
        self.last_read = Some(version);
        if !metadata.is_file() {
            return None;
        }
        let bytes = std::fs::read(&self.path).ok()?;
        TimeZone::tzif("local", &bytes).ok()
    }
}
