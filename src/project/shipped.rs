//! The screens and themes that are built into the binary.

macro_rules! embed {
    ($folder:literal, $ending:literal: $($name:literal)*) => {
        &[$(($name, include_str!(concat!("../../", $folder, "/", $name, ".", $ending)))),*]
    };
}

pub const SCREENS: &[(&str, &str)] = embed!("scripts", "rhai":
    "battery" "clock" "cores" "cpu" "date" "disk" "levels" "memory" "message" "network" "notifications" "now-playing"
    "processes" "spectrum" "system" "temperature" "track" "volume" "wifi"
);

pub const THEMES: &[(&str, &str)] =
    embed!("themes", "toml": "classic" "amber" "arcade" "hifi" "minimal" "terminal");

pub const DEFAULT_SCREENS: [&str; 3] = ["clock", "now-playing", "volume"];
pub const DEFAULT_THEME: &str = "classic";
/// The screen of `vfdash notify`, which every panel has.
pub const MESSAGE_SCREEN: &str = "message";

pub fn find(all: &[(&str, &'static str)], name: &str) -> Option<&'static str> {
    all.iter()
        .find(|known| known.0 == name)
        .map(|known| known.1)
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_file_is_built_in() {
        for (folder, built_in) in [("scripts", super::SCREENS), ("themes", super::THEMES)] {
            let files = std::path::Path::new(env!("CARGO_MANIFEST_DIR"))
                .join(folder)
                .read_dir()
                .unwrap();
            assert_eq!(files.count(), built_in.len(), "{folder}");
        }
    }
}
