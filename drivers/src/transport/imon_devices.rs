//! Finding SoundGraph iMON displays in sysfs, and telling an LCD from a VFD.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::path::{Path, PathBuf};

use parking_lot::Mutex;

pub(crate) const VENDOR: u16 = 0x15C2;
/// The product id that the older LCDs and VFDs share.
pub(crate) const SHARED_PRODUCT: u16 = 0xFFDC;
const LCD_PRODUCTS: [u16; 3] = [0x0038, 0x0039, 0x0045];
/// They get a node, though they have no display that it could reach.
const TOUCH_SCREEN_PRODUCTS: [u16; 2] = [0x0034, 0x0035];

const USBMISC_CLASS: &str = "/sys/class/usbmisc";
/// The module's option that overrides what it makes of every device.
const FORCED_TYPE: &str = "/sys/module/imon/parameters/display_type";

/// What each node has answered, by the inode of its folder in sysfs, which is new at each plugging.
/// To ask clears a VFD, and a node that this process has open cannot be asked at all.
static ANSWERS: Mutex<BTreeMap<u64, ImonDisplayType>> = Mutex::new(BTreeMap::new());

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ImonDisplayType {
    Lcd,
    Vfd,
}

/// The nodes of all displays of this type.
///
/// A node that has to be asked and cannot be opened counts as an LCD, so that it is listed once. To
/// open it then gives the error that says what to do.
pub(crate) fn find_nodes(wanted: ImonDisplayType) -> Vec<PathBuf> {
    let Ok(entries) = fs::read_dir(USBMISC_CLASS) else {
        return Vec::new();
    };
    let mut nodes = Vec::new();
    for entry in entries.flatten() {
        let folder = entry.path();
        let Some(product) = product_in_sysfs(&folder) else {
            continue;
        };
        if TOUCH_SCREEN_PRODUCTS.contains(&product) {
            continue;
        }
        let node = Path::new("/dev").join(entry.file_name());
        let forced = fs::read_to_string(FORCED_TYPE).unwrap_or_default();
        let display_type = known_type(product, forced.trim()).or_else(|| ask_once(&folder, &node));
        if display_type.unwrap_or(ImonDisplayType::Lcd) == wanted {
            nodes.push(node);
        }
    }
    nodes.sort();
    nodes
}

/// The USB product id behind a node, if that is an iMON's.
pub(crate) fn product_of_node(node: &Path) -> Option<u16> {
    let metadata = fs::metadata(node).ok()?;
    if !metadata.file_type().is_char_device() {
        return None;
    }
    let major = rustix::fs::major(metadata.rdev());
    let minor = rustix::fs::minor(metadata.rdev());
    product_in_sysfs(Path::new(&format!("/sys/dev/char/{major}:{minor}")))
}

/// `None` for the node of another driver: `usblcd` gives its nodes the same names.
fn product_in_sysfs(node_folder: &Path) -> Option<u16> {
    let driver = node_folder.join("device/driver").read_link().ok()?;
    if !driver.ends_with("imon") {
        return None;
    }
    let product = fs::read_to_string(node_folder.join("device/../idProduct")).ok()?;
    u16::from_str_radix(product.trim(), 16).ok()
}

/// `None` if only the node can tell.
fn known_type(product: u16, forced_type: &str) -> Option<ImonDisplayType> {
    match forced_type {
        "1" => Some(ImonDisplayType::Vfd),
        "2" => Some(ImonDisplayType::Lcd),
        _ if product == SHARED_PRODUCT => None,
        _ if LCD_PRODUCTS.contains(&product) => Some(ImonDisplayType::Lcd),
        _ => Some(ImonDisplayType::Vfd),
    }
}

fn ask_once(node_folder: &Path, node: &Path) -> Option<ImonDisplayType> {
    let inode = fs::metadata(node_folder).ok()?.ino();
    // Held throughout, so that no other thread finds the node busy with this question.
    let mut answers = ANSWERS.lock();
    if let Some(&answer) = answers.get(&inode) {
        return Some(answer);
    }
    let answer = ask(node)?;
    answers.insert(inode, answer);
    Some(answer)
}

/// Writes a VFD's whole screen. The kernel refuses that length for an LCD, and sends it nothing.
fn ask(node: &Path) -> Option<ImonDisplayType> {
    const BLANK_VFD: [u8; 32] = [b' '; 32];
    let mut file = File::options().write(true).open(node).ok()?;
    match file.write(&BLANK_VFD) {
        Err(error) if error.kind() == ErrorKind::InvalidInput => Some(ImonDisplayType::Lcd),
        _ => Some(ImonDisplayType::Vfd),
    }
}

#[cfg(test)]
mod tests {
    use super::ImonDisplayType::{Lcd, Vfd};
    use super::*;

    #[test]
    fn the_type_follows_from_the_product_unless_the_module_is_told_otherwise() {
        for (product, forced_type, expected) in [
            (0x0038, "0", Some(Lcd)),
            (0x0045, "", Some(Lcd)),
            (0x0036, "0", Some(Vfd)),
            (0x0046, "0", Some(Vfd)),
            (0xFFDC, "0", None),
            (0xFFDC, "2", Some(Lcd)),
            (0x0038, "1", Some(Vfd)),
        ] {
            assert_eq!(known_type(product, forced_type), expected, "{product:04x}");
        }
    }
}
