//! Reading a file, up to a limit.

use std::fmt::Display;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use rustix::fs::{Mode, OFlags};

use super::encoding::decode;
use super::problem::Problem;

pub const MIB: u64 = 1 << 20;
/// The limit for a script, and for each file that a script uses.
pub const MAX_SCRIPT_FILE_BYTES: u64 = 4 * MIB;

/// The bytes of a regular file of at most `limit` bytes.
pub fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>, Problem> {
    // Not blocking, so that a pipe under a script's name cannot stop the loop.
    let flags = OFlags::RDONLY | OFlags::NONBLOCK | OFlags::CLOEXEC | OFlags::NOCTTY;
    let descriptor =
        rustix::fs::open(path, flags, Mode::empty()).map_err(|error| unreadable(path, error))?;
    let file = File::from(descriptor);
    let is_regular = file.metadata().is_ok_and(|metadata| metadata.is_file());
    if !is_regular && path != Path::new("/dev/null") {
        return Err(unreadable(path, "it is not a regular file"));
    }
    read_all(file, path, limit)
}

/// The text of a one-off input, which may also be a pipe, or `-` for standard input.
pub fn read_input(path: &Path, limit: u64) -> Result<String, Problem> {
    let bytes = if path == Path::new("-") {
        read_all(std::io::stdin(), path, limit)?
    } else {
        let file = File::open(path).map_err(|error| unreadable(path, error))?;
        read_all(file, path, limit)?
    };
    decode(&bytes, path)
}

fn read_all(input: impl Read, path: &Path, limit: u64) -> Result<Vec<u8>, Problem> {
    let mut bytes = Vec::new();
    // One byte more than the limit shows that the file is too large.
    let count = input
        .take(limit + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| unreadable(path, error))?;
    if count as u64 > limit {
        let message = format!("is larger than the limit of {} MiB", limit / MIB);
        return Err(Problem::new(path.display(), message));
    }
    Ok(bytes)
}

fn unreadable(path: &Path, cause: impl Display) -> Problem {
    Problem::new(path.display(), format!("cannot be read: {cause}"))
}
