//! Noticing device nodes come and go.

use std::path::Path;

use notify::{EventKindMask, RecommendedWatcher, RecursiveMode, Watcher};

/// Calls `on_change` whenever something happens to a node in `folder` that could be a panel,
/// until the result is dropped.
pub fn watch_device_nodes(
    folder: &Path,
    on_change: impl Fn() + Send + 'static,
) -> notify::Result<RecommendedWatcher> {
    let on_event = move |event: notify::Result<notify::Event>| {
        let Ok(event) = event else {
            return;
        };
        if event.need_rescan() || event.paths.iter().any(|path| could_be_a_panel(path)) {
            on_change();
        }
    };
    // udev grants access a moment after the node appears, which shows as a change of attributes.
    let kinds = EventKindMask::CREATE | EventKindMask::REMOVE | EventKindMask::MODIFY_META;
    let config = notify::Config::default().with_event_kinds(kinds);
    let mut watcher = RecommendedWatcher::new(on_event, config)?;
    watcher.watch(folder, RecursiveMode::NonRecursive)?;
    Ok(watcher)
}

fn could_be_a_panel(node: &Path) -> bool {
    let name = node.file_name().unwrap_or_default().to_string_lossy();
    let models = vfdash_drivers::models().iter();
    let mut prefixes = models.flat_map(|model| model.node_prefixes());
    prefixes.any(|prefix| name.starts_with(prefix))
}

#[cfg(test)]
mod tests {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::PermissionsExt;
    use std::sync::mpsc::channel;
    use std::time::Duration;

    use super::*;

    #[test]
    fn only_the_nodes_of_some_model_count() {
        for name in ["hidraw3", "ttyUSB0", "ttyACM1", "spidev0.0"] {
            assert!(could_be_a_panel(&Path::new("/dev").join(name)), "{name}");
        }
        for name in ["sda1", "tty7", "null"] {
            assert!(!could_be_a_panel(&Path::new("/dev").join(name)), "{name}");
        }
    }

    #[test]
    fn a_node_is_noticed_when_it_comes_is_granted_and_goes() {
        let folder = tempfile::tempdir().unwrap();
        let node = folder.path().join("hidraw0");
        let (sender, changes) = channel();
        let _watcher = watch_device_nodes(folder.path(), move || sender.send(()).unwrap()).unwrap();
        let is_noticed = || changes.recv_timeout(Duration::from_secs(60)).is_ok();

        fs::write(&node, "").unwrap();
        assert!(is_noticed(), "created");
        fs::set_permissions(&node, Permissions::from_mode(0o660)).unwrap();
        assert!(is_noticed(), "granted");
        fs::remove_file(&node).unwrap();
        assert!(is_noticed(), "removed");
    }
}
