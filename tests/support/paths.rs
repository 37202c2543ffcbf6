//! Where the repository, vfdash and other programs are.

use std::path::{Path, PathBuf};

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn read_repository_file(name: &str) -> String {
    std::fs::read_to_string(repository().join(name)).unwrap()
}

pub fn vfdash_binary() -> PathBuf {
    match std::env::var_os("VFDASH_BINARY") {
        Some(path) => path.into(),
        None => env!("CARGO_BIN_EXE_vfdash").into(),
    }
}

pub fn example_binary(name: &str) -> PathBuf {
    vfdash_binary().with_file_name("examples").join(name)
}

/// Searches `PATH` and `/usr/sbin`. An absolute `name` is found if that file exists.
pub fn find_program(name: &str) -> Option<PathBuf> {
    let folders = std::env::var("PATH").unwrap_or_default() + ":/usr/sbin";
    std::env::split_paths(&folders)
        .map(|folder| folder.join(name))
        .find(|path| path.exists())
}
