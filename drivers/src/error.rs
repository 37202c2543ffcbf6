//! The error type of drivers and transports.

use std::io;
use std::path::PathBuf;

/// Why a panel cannot be opened or used.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There is nothing at the path.
    #[error("{} does not exist; is the panel plugged in, and is the path right?", .0.display())]
    Missing(PathBuf),
    /// The device is there, but not for this user.
    #[error("access to {} was denied; {advice}", path.display())]
    Denied {
        /// The device.
        path: PathBuf,
        /// How to get access.
        advice: &'static str,
    },
    /// Another program holds the device.
    #[error("{} is in use by {holder}; {}", path.display(), how_to_stop(holder))]
    Busy {
        /// The device.
        path: PathBuf,
        /// The program, as well as can be told.
        holder: String,
    },
    /// The path is not the kind of device that the panel needs.
    #[error("{} is not {expected}", path.display())]
    WrongKind {
        /// The path.
        path: PathBuf,
        /// What it should be.
        expected: String,
    },
    /// Opening failed in some other way.
    #[error("cannot open {}: {cause}", path.display())]
    Open {
        /// The device.
        path: PathBuf,
        /// The system's reason.
        cause: String,
    },
    /// The device is not there or does not answer, but it may yet.
    #[error("{cause}; {fix}")]
    Unreachable {
        /// What is wrong.
        cause: String,
        /// What to do about it.
        fix: String,
    },
    /// The device cannot be used as the machine is set up, and waiting does not help.
    #[error("{cause}; {fix}")]
    Unusable {
        /// What is wrong.
        cause: String,
        /// What to do about it.
        fix: String,
    },
    /// A question got no answer.
    #[error(
        "the panel did not answer within a second; check its power and the wire from its TXD \
         to the host's RX"
    )]
    NoAnswer,
    /// An argument or setting that the panel cannot take.
    #[error("{0}")]
    Invalid(String),
    /// A read or write failed.
    #[error(transparent)]
    Io(#[from] io::Error),
}

fn how_to_stop(holder: &str) -> &'static str {
    if holder.contains("LCDd") {
        "stop it first, on Debian with `sudo systemctl disable --now lcdproc`"
    } else {
        "stop it first"
    }
}
