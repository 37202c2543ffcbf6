//! One address on an I2C bus, through the kernel's i2c-dev
//! (`Documentation/i2c/dev-interface.rst`). No other address is ever written to or read.

use std::fs::{self, File, Metadata};
use std::io;
use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::path::{Path, PathBuf};
use std::time::Duration;

use i2cdev::core::I2CDevice;
use i2cdev::linux::LinuxI2CDevice;
use nix::fcntl::{FcntlArg, fcntl};
use nix::libc;
use rustix::io::Errno;

use super::i2c_buses::{advice_for_missing_bus, kernel_driver};
use super::link::Link;
use super::node::DeviceNodeKind;
use crate::error::Error;

/// How the names of such nodes in `/dev` start.
pub(crate) const NODE_PREFIXES: &[&str] = &["i2c-"];

const NODE: DeviceNodeKind = DeviceNodeKind {
    name: "an I2C bus, such as /dev/i2c-1",
    access_advice: "join the group that owns it (on a Raspberry Pi: `sudo adduser $USER i2c`), \
        or give this one bus to the group `vfdash` with a udev rule",
};
/// The major number of every i2c-dev node. The minor is the number of the bus.
const I2C_DEV_MAJOR: u32 = 89;
const SYSFS: &str = "/sys";

/// The fixes that depend on the kind of panel.
pub(crate) struct I2cAdvice {
    /// For an address at which nothing answers.
    pub no_answer: &'static str,
    /// For an address that a driver of the kernel holds.
    pub kernel_driver: &'static str,
}

/// A link on which each write is one I2C message. Some USB adapters take 256 bytes at most.
pub(crate) struct I2cLink {
    device: LinuxI2CDevice,
    /// The same node again, with the lock on the address.
    locked_node: File,
    path: PathBuf,
    address: u8,
    advice: &'static I2cAdvice,
}

impl I2cLink {
    /// Opens the bus, and locks the address against other instances. It sends nothing.
    pub fn open(path: &Path, address: u8, advice: &'static I2cAdvice) -> Result<Self, Error> {
        let metadata = fs::metadata(path).map_err(|error| explain_open(path, &error))?;
        if !is_i2c_bus(&metadata) {
            return Err(NODE.wrong_kind(path));
        }
        let opened = File::options().write(true).open(path);
        let locked_node = opened.map_err(|error| explain_open(path, &error))?;
        if !try_lock_address(&locked_node, address)? {
            // No other program is known to take such a lock, and the kernel names no holder for it.
            return Err(Error::Busy {
                path: path.into(),
                holder: format!("vfdash, at address {address:#04x}"),
            });
        }
        let device = match LinuxI2CDevice::new(path, address.into()).map_err(io::Error::from) {
            Ok(device) => device,
            Err(error) if error.kind() == io::ErrorKind::ResourceBusy => {
                let bus = rustix::fs::minor(metadata.rdev());
                return Err(held_by_kernel(path, bus, address, advice));
            }
            Err(error) => return Err(explain_open(path, &error)),
        };
        Ok(Self {
            device,
            locked_node,
            path: path.into(),
            address,
            advice,
        })
    }

    /// Sends one message, with an error that says what to do.
    pub fn send(&mut self, message: &[u8]) -> Result<(), Error> {
        let Err(error) = self.device.write(message) else {
            return Ok(());
        };
        self.check_bus_is_there()?;
        let error = io::Error::from(error);
        Err(explain_write(&self.path, self.address, self.advice, error))
    }

    /// The node goes when its adapter is unplugged, and the next adapter gets a new one.
    fn check_bus_is_there(&self) -> Result<(), Error> {
        let opened = self.locked_node.metadata()?;
        match fs::metadata(&self.path) {
            Ok(present) if present.ino() == opened.ino() => Ok(()),
            _ => Err(missing_bus(&self.path)),
        }
    }
}

impl Link for I2cLink {
    fn write(&mut self, message: &[u8]) -> io::Result<()> {
        self.send(message).map_err(io::Error::other)
    }

    /// Reads nothing, but fails once the adapter has gone. The kernel cannot finish removing an
    /// adapter while its node is open, so that must be noticed even if the picture stands still.
    fn read(&mut self, _timeout: Duration) -> io::Result<Vec<u8>> {
        self.check_bus_is_there().map_err(io::Error::other)?;
        Ok(Vec::new())
    }
}

fn is_i2c_bus(metadata: &Metadata) -> bool {
    metadata.file_type().is_char_device() && rustix::fs::major(metadata.rdev()) == I2C_DEV_MAJOR
}

/// Locks the byte of the node whose offset is the address, so the rest of the bus stays free.
/// The lock belongs to this open file, not to the process, and ends with it.
fn try_lock_address(node: &File, address: u8) -> io::Result<bool> {
    let range = libc::flock {
        l_type: libc::F_WRLCK as _,
        l_whence: libc::SEEK_SET as _,
        l_start: address.into(),
        l_len: 1,
        l_pid: 0,
    };
    match fcntl(node, FcntlArg::F_OFD_SETLK(&range)) {
        Ok(_) => Ok(true),
        Err(nix::Error::EAGAIN | nix::Error::EACCES) => Ok(false),
        Err(error) => Err(error.into()),
    }
}

fn missing_bus(path: &Path) -> Error {
    Error::Unreachable {
        cause: format!("the I2C bus {} does not exist", path.display()),
        fix: advice_for_missing_bus(Path::new(SYSFS)),
    }
}

fn held_by_kernel(path: &Path, bus: u32, address: u8, advice: &I2cAdvice) -> Error {
    let driver = match kernel_driver(Path::new(SYSFS), bus, address) {
        Some(name) => format!("the kernel's driver `{name}`"),
        None => "a driver of the kernel".into(),
    };
    let path = path.display();
    Error::Unusable {
        cause: format!("{driver} holds address {address:#04x} on {path}"),
        fix: advice.kernel_driver.into(),
    }
}

fn explain_open(path: &Path, error: &io::Error) -> Error {
    match Errno::from_io_error(error) {
        Some(Errno::NOENT | Errno::NODEV | Errno::NXIO) => missing_bus(path),
        _ => NODE.explain(path, error),
    }
}

/// The codes are those of `Documentation/i2c/fault-codes.rst`.
fn explain_write(path: &Path, address: u8, advice: &I2cAdvice, error: io::Error) -> Error {
    let path = path.display();
    match Errno::from_io_error(&error) {
        // Adapters differ in which of these they give.
        Some(Errno::NXIO | Errno::REMOTEIO | Errno::IO) => Error::Unreachable {
            cause: format!("nothing answers at address {address:#04x} on {path}"),
            fix: advice.no_answer.into(),
        },
        Some(Errno::TIMEDOUT | Errno::AGAIN | Errno::BUSY) => Error::Unreachable {
            cause: format!("the bus {path} is stuck, so address {address:#04x} cannot be reached"),
            fix: "check that the panel has power, and that SDA and SCL are not shorted".into(),
        },
        Some(Errno::OPNOTSUPP) => Error::Unusable {
            cause: format!("the adapter of {path} cannot do plain I2C writes"),
            fix: "it may be a PC's SMBus; use a bus for which `i2cdetect -F` says \"I2C yes\""
                .into(),
        },
        _ => error.into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lock_holds_one_address_until_its_file_is_closed() {
        let node = tempfile::NamedTempFile::new().unwrap();
        let [first, second] = [(); 2].map(|()| node.reopen().unwrap());
        assert!(try_lock_address(&first, 0x3C).unwrap());
        assert!(try_lock_address(&second, 0x3D).unwrap());
        // Closing another file of the same process must not end the lock.
        drop(node.reopen().unwrap());
        assert!(!try_lock_address(&second, 0x3C).unwrap());
        drop(first);
        assert!(try_lock_address(&second, 0x3C).unwrap());
    }

    #[test]
    fn every_code_for_no_answer_gives_the_same_message() {
        let advice = I2cAdvice {
            no_answer: "look",
            kernel_driver: "",
        };
        let message = |code: Errno| {
            explain_write(Path::new("/dev/i2c-1"), 0x3C, &advice, code.into()).to_string()
        };
        for code in [Errno::NXIO, Errno::REMOTEIO, Errno::IO] {
            let expected = "nothing answers at address 0x3c on /dev/i2c-1; look";
            assert_eq!(message(code), expected);
        }
        assert!(message(Errno::TIMEDOUT).contains("is stuck"));
    }
}
