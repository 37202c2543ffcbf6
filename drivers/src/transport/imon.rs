//! SoundGraph iMON displays, through the `/dev/lcdN` of the kernel's driver `imon`.

use std::fs::File;
use std::io::{self, Write};
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::time::Duration;

use rustix::fs::{OFlags, fcntl_getfl, fcntl_setfl};
use rustix::io::Errno;
use rustix::termios::{OptionalActions, OutputModes, isatty, tcgetattr, tcsetattr};

use super::link::Link;
use super::node::DeviceNodeKind;
use crate::error::Error;

/// How the names of such nodes in `/dev` start.
pub(crate) const NODE_PREFIXES: &[&str] = &["lcd"];

const NODE: DeviceNodeKind = DeviceNodeKind {
    name: "a character device, such as /dev/lcd0",
    access_advice: "install the udev rule with `sudo vfdash setup`",
};

/// A link that sends each message in one write, which lasts until the display has it.
///
/// It has no [`Link::input`], because `poll` always finds the node readable.
pub(crate) struct ImonLink {
    node: File,
}

impl ImonLink {
    /// Opens any character device. Nothing is written to it.
    pub fn open(path: &Path) -> Result<Self, Error> {
        let node = NODE.open(path)?;
        make_writes_plain(&node).map_err(|error| Error::Open {
            path: path.into(),
            cause: error.to_string(),
        })?;
        Ok(Self { node })
    }
}

/// Makes any device act as the kernel's node does: a write waits, and its bytes are not changed.
fn make_writes_plain(node: &File) -> io::Result<()> {
    fcntl_setfl(node, fcntl_getfl(node)? - OFlags::NONBLOCK)?;
    if isatty(node) {
        let mut modes = tcgetattr(node)?;
        modes.output_modes -= OutputModes::OPOST;
        tcsetattr(node, OptionalActions::Now, &modes)?;
    }
    Ok(())
}

impl Link for ImonLink {
    fn write(&mut self, message: &[u8]) -> io::Result<()> {
        self.node.write_all(message)
    }

    /// The display sends nothing, so this only looks whether the kernel has deleted the node.
    fn read(&mut self, _timeout: Duration) -> io::Result<Vec<u8>> {
        if self.node.metadata()?.nlink() == 0 {
            return Err(Errno::NODEV.into());
        }
        Ok(Vec::new())
    }
}
