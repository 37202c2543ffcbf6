//! vfdash beside LCDproc and lcd4linux, in one run: `cargo bench --bench peers`.
//!
//! After `--`, the words `rest`, `latency` or `alone` choose a part.

mod alone;
mod contestants;
mod latency;
mod rest;
#[path = "../../tests/support/mod.rs"]
mod support;

fn main() {
    let packages = [
        "lcdproc",
        "lcdproc-extra-drivers",
        "lcd4linux",
        "dbus-daemon",
        "ffmpeg",
        "mpv",
        "mpv-mpris",
    ];
    let mut install =
        std::process::Command::new(support::repository().join("tests/install-packages"));
    assert!(
        install
            .args(packages)
            .args(["playerctl", "pulseaudio", "pulseaudio-utils"])
            .status()
            .unwrap()
            .success()
    );

    let chosen: Vec<_> = std::env::args()
        .skip(1)
        .filter(|word| !word.starts_with('-'))
        .collect();
    for (name, part) in [
        ("rest", rest::run as fn()),
        ("latency", latency::run),
        ("alone", alone::run),
    ] {
        if chosen.is_empty() || chosen.iter().any(|word| word == name) {
            part();
        }
    }
}
