//! Whether the kernel's text console draws on a framebuffer.

use std::fs;
use std::path::{Path, PathBuf};

use super::device::open_to_ask;

/// The kernel's `MAX_NR_CONSOLES`.
const MAX_CONSOLES: u32 = 63;

/// The fault and its fix, if the console is bound to the framebuffer at `path`.
pub(super) fn console_warning(path: &Path) -> Option<String> {
    let switch = bound_console_switch()?;
    let device = open_to_ask(path)?;
    if !(1..=MAX_CONSOLES).any(|console| device.has_console(console)) {
        return None;
    }
    Some(format!(
        "the text console is bound to it, and draws over the picture; release it with \
         `echo 0 | sudo tee {}`, or for good with `fbcon=map:9` on the kernel's command line",
        switch.display()
    ))
}

/// The file that unbinds the framebuffer console, while that is bound.
fn bound_console_switch() -> Option<PathBuf> {
    for entry in fs::read_dir("/sys/class/vtconsole").ok()?.flatten() {
        let read = |name| fs::read_to_string(entry.path().join(name)).unwrap_or_default();
        if read("name").contains("frame buffer") && read("bind").trim() == "1" {
            return Some(entry.path().join("bind"));
        }
    }
    None
}
