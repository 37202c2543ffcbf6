//! Scripts and panels that run inside the test's own process.

use std::path::Path;

use vfdash::drivers::{Emulator, Glass, Model, models};
use vfdash::{Simulation, Vfdash};

/// The kind of every built-in panel, in the order of [`models`].
pub fn all_panel_kinds() -> Vec<&'static str> {
    models().iter().map(|model| model.kind).collect()
}

pub fn new_emulator(kind: &str) -> Box<dyn Emulator> {
    let model = Model::named(kind).unwrap();
    model.emulate(&Default::default()).unwrap()
}

/// What a panel shows after these packets.
pub fn glass_after(kind: &str, packets: &[impl AsRef<[u8]>]) -> Glass {
    let mut emulator = new_emulator(kind);
    for packet in packets {
        emulator.feed(packet.as_ref()).unwrap();
    }
    emulator.glass()
}

/// Saves a script as `simulated.rhai` in `folder`, and starts it in simulated time.
pub fn simulate_in(folder: &Path, kind: &str, script: &str, config: Option<&Path>) -> Simulation {
    let path = folder.join("simulated.rhai");
    std::fs::write(&path, script).unwrap();
    Simulation::new(&Vfdash::new(), kind, &[path.to_str().unwrap()], config).unwrap()
}

/// What a script draws, to compare a live panel with.
#[track_caller]
pub fn glass_of(kind: &str, script: &str) -> Glass {
    let folder = tempfile::tempdir().unwrap();
    let simulation = simulate_in(folder.path(), kind, script, None);
    assert_eq!(simulation.problems(), [""; 0]);
    simulation.glass()
}
