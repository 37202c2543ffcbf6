//! The live data of vfdash. Each source runs only while its fields are read, and for a short while after.

pub mod bus;
mod command_queue;
mod deprecated;
pub mod json;
mod media;
mod notifications;
mod plugin;
mod socket_wait;
mod sound;
mod system;
mod time;
mod words;
mod worker;

use vfdash_core::Source;

pub use command_queue::CommandQueue;
#[allow(deprecated)]
pub use deprecated::{Orders, PlayerOrder, VolumeOrder};
pub use media::{Media, PlayerCommand, Preferences};
pub use notifications::Notifications;
pub use plugin::{Feed, Plugin, end_all_plugins};
pub use sound::{Spectrum, Volume, VolumeCommand};
pub use time::{Clock, Language, local_zone};
pub use words::one_line;

/// Every source that takes no options, by name.
pub fn plain_sources() -> Vec<(&'static str, Box<dyn Source>)> {
    use system::*;
    vec![
        ("cpu", sampled::<cpu::Cpu>()),
        ("memory", sampled::<memory::Memory>()),
        ("disk", sampled::<disk::Disk>()),
        ("network", sampled::<network::Network>()),
        ("wifi", sampled::<wifi::Wifi>()),
        ("temperature", sampled::<temperature::Temperature>()),
        ("battery", sampled::<battery::Battery>()),
        ("system", sampled::<host::Host>()),
        ("processes", sampled::<processes::Processes>()),
        ("spectrum", Box::new(Spectrum::default())),
        ("notification", Box::new(Notifications::default())),
    ]
}

type Declaration = (&'static str, vfdash_core::Kind, &'static str);

fn fields(declarations: &[Declaration]) -> Vec<vfdash_core::Field> {
    declarations
        .iter()
        .map(|&(key, kind, doc)| vfdash_core::Field::new(key, kind, doc))
        .collect()
}
