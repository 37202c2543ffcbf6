//! The `network` fields: traffic and addresses.

mod addresses;
mod interface;
mod routes;

use std::net::IpAddr;
use std::time::{Duration, Instant};

use sysinfo::{NetworkData, Networks};
use vfdash_core::Kind::{List, Map, Number, Text};
use vfdash_core::{Field, Value};

use crate::sampling::{History, Probe, Rates, Sample};
use addresses::ranked_addresses;

const LOOPBACK: &str = "lo";

pub(crate) struct NetworkProbe {
    networks: Option<Networks>,
    /// Bytes received and bytes sent, by interface.
    rates: Rates<2>,
    down: History,
    up: History,
}

impl NetworkProbe {
    pub fn new() -> Self {
        Self {
            networks: Networks::new().ok(),
            rates: Rates::default(),
            down: History::default(),
            up: History::default(),
        }
    }
}

impl Probe for NetworkProbe {
    const PERIOD: Duration = Duration::from_secs(1);
    /// The kernel makes it wait while any driver changes a link.
    const CAN_BLOCK: bool = true;
    const HAS_RATES: bool = true;

    fn fields() -> Vec<Field> {
        vec![
            Field::new(
                "network.down",
                Number,
                "Bytes a second received. Bridges and tunnels are not counted twice.",
            ),
            Field::new("network.up", Number, "Bytes a second sent."),
            Field::new(
                "network.down_history",
                List,
                "`network.down` for each of the last 256 seconds, oldest first.",
            ),
            Field::new("network.up_history", List, "The same for `network.up`."),
            Field::new(
                "network.interfaces",
                Map,
                "`down`, `up` and `addresses` of each interface, by name.",
            ),
            Field::new(
                "network.address",
                Text,
                "This machine's address on the local network, not that of a VPN or of containers.",
            ),
            Field::new(
                "network.addresses",
                List,
                "All its addresses but the loopback's, that one first.",
            ),
        ]
    }

    fn sample(&mut self, sample: &mut Sample) {
        let Some(networks) = &mut self.networks else {
            return;
        };
        if sample.is_periodic() || !self.rates.has_recorded() {
            networks.refresh(true);
            let counters = networks.iter().map(|(name, interface)| {
                let bytes = [interface.total_received(), interface.total_transmitted()];
                (name.to_string_lossy(), bytes)
            });
            let has_rates = self.rates.record(Instant::now(), counters);
            if has_rates {
                let [down, up] = total_rates(&self.rates);
                self.down.push(down);
                self.up.push(up);
            }
        }
        sample.offer("network.down", || self.down.last());
        sample.offer("network.up", || self.up.last());
        sample.offer("network.down_history", || self.down.to_value());
        sample.offer("network.up_history", || self.up.to_value());
        sample.offer("network.interfaces", || {
            describe_interfaces(networks, &self.rates)
        });
        if sample.wants("network.address") || sample.wants("network.addresses") {
            offer_addresses(networks, sample);
        }
    }
}

fn offer_addresses(networks: &Networks, sample: &mut Sample) {
    let ranked = ranked_addresses(networks);
    let best = ranked.first().filter(|best| !best.is_private);
    sample.offer("network.address", || {
        best.map(|best| best.address.to_string())
    });
    sample.offer("network.addresses", || {
        Value::from_iter(ranked.iter().map(|entry| entry.address.to_string()))
    });
}

/// The rates down and up of the real interfaces, through which bridges and tunnels also pass.
fn total_rates(rates: &Rates<2>) -> [f64; 2] {
    let external = || rates.iter().filter(|(name, _)| *name != LOOPBACK);
    let is_real = |name| interface::has_hardware(name) && !interface::lies_on_another(name);
    let mut counted: Vec<_> = external().filter(|(name, _)| is_real(name)).collect();
    // A container has virtual interfaces only. Its way out is the one with the default route.
    if counted.is_empty() {
        let ways_out = routes::default_routes();
        let is_way_out = |name| ways_out.contains_key(name) && !interface::is_tunnel(name);
        counted.extend(external().filter(|(name, _)| is_way_out(*name)));
    }
    if counted.is_empty() {
        counted.extend(external());
    }
    let mut total_down = 0.0;
    let mut total_up = 0.0;
    for (_, [down, up]) in counted {
        total_down += down;
        total_up += up;
    }
    [total_down, total_up]
}

fn describe_interfaces(networks: &Networks, rates: &Rates<2>) -> Value {
    Value::map(networks.iter().map(|(name, interface)| {
        let name = name.to_string_lossy();
        let description = describe_interface(interface, rates.get(&name));
        (name, description)
    }))
}

fn describe_interface(interface: &NetworkData, rates: Option<[f64; 2]>) -> Value {
    let networks = interface.ip_networks();
    let mut addresses: Vec<IpAddr> = networks.iter().map(|network| network.addr).collect();
    addresses.sort();
    let addresses = addresses.iter().map(IpAddr::to_string).collect();
    Value::map([
        ("down", rates.map(|[down, _]| down).into()),
        ("up", rates.map(|[_, up]| up).into()),
        ("addresses", addresses),
    ])
}
