//! Naming the program that has a device open without a lock on it.

use std::fs;
use std::path::Path;

/// The process name of LCDproc's server.
const LCDD: &str = "LCDd";

/// The name and id of the process that has the node open.
///
/// The files of another user's processes are hidden. Then a running LCDd is named as a guess.
pub(super) fn open_file_holder(node: &Path) -> Option<String> {
    let node = node.canonicalize().ok()?;
    let mut guess = None;
    for entry in fs::read_dir("/proc").ok()?.flatten() {
        let Ok(pid) = entry.file_name().to_string_lossy().parse::<u32>() else {
            continue;
        };
        let name = fs::read_to_string(entry.path().join("comm")).unwrap_or_default();
        let name = name.trim();
        match has_open(&entry.path(), &node) {
            Some(true) => return Some(format!("{name} (process {pid})")),
            None if name == LCDD => {
                guess = Some(format!("another program, probably {name} (process {pid})"));
            }
            _ => {}
        }
    }
    guess
}

/// `None` if the process's files are hidden. The links are only read: to follow one could hang on a
/// dead mount.
fn has_open(process: &Path, node: &Path) -> Option<bool> {
    let mut files = fs::read_dir(process.join("fd")).ok()?.flatten();
    Some(files.any(|file| file.path().read_link().is_ok_and(|target| target == node)))
}
