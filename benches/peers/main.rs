//! vfdash beside LCDproc and lcd4linux, in one run: `cargo bench --bench peers`.
//!
//! After `--`, the words `rest`, `latency` or `alone` choose a part.

mod alone;
mod latency;
mod measure;
mod rest;
mod setups;
#[path = "../../tests/support/mod.rs"]
mod support;

use std::process::Command;

use support::paths::repository;

const DEBIAN_PACKAGES: [&str; 10] = [
    "lcdproc",
    "lcdproc-extra-drivers",
    "lcd4linux",
    "dbus-daemon",
    "ffmpeg",
    "mpv",
    "mpv-mpris",
    "playerctl",
    "pulseaudio",
    "pulseaudio-utils",
];

fn main() {
    let mut install = Command::new(repository().join("tests/install-packages"));
    install.args(DEBIAN_PACKAGES);
    assert!(install.status().unwrap().success());

    let chosen: Vec<_> = std::env::args()
        .skip(1)
        .filter(|word| !word.starts_with('-'))
        .collect();
    let is_chosen = |part: &str| chosen.is_empty() || chosen.iter().any(|word| word == part);
    if is_chosen("rest") {
        rest::run();
    }
    if is_chosen("latency") {
        latency::run();
    }
    if is_chosen("alone") {
        alone::run();
    }
}
