//! Where the sound server's socket is, or will be. The pulseaudio crate's own look-up finds only a
//! socket that exists already.

use std::path::{Path, PathBuf};

const SYSTEM_SOCKET: &str = "/run/pulse/native";

pub(super) fn socket_path() -> PathBuf {
    let servers = std::env::var("PULSE_SERVER").unwrap_or_default();
    if let Some(path) = servers.split_whitespace().find_map(local_path) {
        return PathBuf::from(path);
    }
    if let Some(folder) = folder_from_environment("PULSE_RUNTIME_PATH") {
        return folder.join("native");
    }
    let user_socket = user_runtime_folder().join("pulse/native");
    if !user_socket.exists() && Path::new(SYSTEM_SOCKET).exists() {
        return PathBuf::from(SYSTEM_SOCKET);
    }
    user_socket
}

/// The path in an entry of `PULSE_SERVER`, unless that names a server on the network.
fn local_path(entry: &str) -> Option<&str> {
    // An entry may start with a machine id in braces.
    let address = match entry.split_once('}') {
        Some((_machine_id, address)) => address,
        None => entry,
    };
    if address.starts_with('/') {
        return Some(address);
    }
    address.strip_prefix("unix:")
}

fn user_runtime_folder() -> PathBuf {
    if let Some(folder) = folder_from_environment("XDG_RUNTIME_DIR") {
        return folder;
    }
    let user_id = rustix::process::getuid().as_raw();
    PathBuf::from(format!("/run/user/{user_id}"))
}

fn folder_from_environment(variable: &str) -> Option<PathBuf> {
    let path = std::env::var_os(variable)?;
    if path.is_empty() {
        return None;
    }
    Some(PathBuf::from(path))
}
