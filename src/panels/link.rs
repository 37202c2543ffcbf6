//! Opening the link to a device.

use std::path::Path;

use vfdash_drivers::transport::WireLog;
use vfdash_drivers::{Error, Link, Model, Settings};

/// Opens a device, and logs what is wrong with the way that it is set up.
pub fn connect(model: &Model, node: &Path, settings: &Settings) -> Result<Box<dyn Link>, Error> {
    let link = model.connect(node, settings)?;
    if let Some(warning) = link.warning() {
        log::warn!("{}: {warning}", node.display());
    }
    Ok(link)
}

pub fn with_wire_log(link: Box<dyn Link>, wire: Option<&WireLog>) -> Box<dyn Link> {
    match wire {
        Some(wire) => Box::new(wire.tap(link)),
        None => link,
    }
}
