use std::net::IpAddr;
use std::path::Path;
use std::time::{Duration, Instant};

use sysinfo::Networks;
use vfdash_core::Kind::{List, Map, Number, Text};
use vfdash_core::Value;

use super::series::{History, Rates};
use super::{Probe, Sample};

pub struct Network {
    networks: Option<Networks>,
    rates: Rates,
    down: History,
    up: History,
}

impl Default for Network {
    fn default() -> Self {
        let (rates, down, up) = Default::default();
        Self {
            networks: Networks::new().ok(),
            rates,
            down,
            up,
        }
    }
}

impl Probe for Network {
    const FIELDS: &[crate::Declaration] = &[
        (
            "network.down",
            Number,
            "Bytes a second received. Bridges and tunnels are not counted twice.",
        ),
        ("network.up", Number, "Bytes a second sent."),
        (
            "network.down_history",
            List,
            "`network.down` for each of the last 128 seconds, oldest first.",
        ),
        ("network.up_history", List, "The same for `network.up`."),
        (
            "network.interfaces",
            Map,
            "`down`, `up` and `addresses` of each interface, by name.",
        ),
        (
            "network.address",
            Text,
            "This machine's address on the local network.",
        ),
        (
            "network.addresses",
            List,
            "All its addresses but the loopback's, that one first.",
        ),
    ];
    const PERIOD: Duration = Duration::from_secs(1);
    const HAS_RATES: bool = true;

    fn sample(&mut self, sample: &mut Sample) {
        let Some(networks) = &mut self.networks else {
            return;
        };
        let has_hardware = |name: &str| {
            Path::new("/sys/class/net")
                .join(name)
                .join("device")
                .exists()
        };
        if sample.span.is_some() || !self.rates.has_started() {
            networks.refresh(true);
            let counters = networks.iter().map(|(name, it)| {
                (
                    name.to_string_lossy().into(),
                    [it.total_received(), it.total_transmitted()],
                )
            });
            if self.rates.count(Instant::now(), counters.collect()) {
                let outer = || {
                    self.rates
                        .per_second
                        .iter()
                        .filter(|(name, _)| *name != "lo")
                };
                let mut counted: Vec<_> = outer().filter(|(name, _)| has_hardware(name)).collect();
                // A container has virtual interfaces only.
                if counted.is_empty() {
                    counted.extend(outer());
                }
                self.down
                    .push(counted.iter().fold(0.0, |sum, (_, rates)| sum + rates[0]));
                self.up
                    .push(counted.iter().fold(0.0, |sum, (_, rates)| sum + rates[1]));
            }
        }
        sample.offer("network.down", || self.down.last());
        sample.offer("network.up", || self.up.last());
        sample.offer("network.down_history", || self.down.value());
        sample.offer("network.up_history", || self.up.value());
        sample.offer("network.interfaces", || {
            Value::map(networks.iter().map(|(name, interface)| {
                let name = name.to_string_lossy();
                let rate = |way: usize| {
                    self.rates
                        .per_second
                        .get(&*name)
                        .map(|rates| rates[way])
                        .into()
                };
                let mut addresses: Vec<_> = interface
                    .ip_networks()
                    .iter()
                    .map(|network| network.addr)
                    .collect();
                addresses.sort();
                let addresses = addresses.iter().map(IpAddr::to_string).collect();
                (
                    name.clone(),
                    Value::map([("down", rate(0)), ("up", rate(1)), ("addresses", addresses)]),
                )
            }))
        });
        let addresses = || {
            let all = networks
                .iter()
                .flat_map(|(name, it)| it.ip_networks().iter().map(move |net| (name, net.addr)));
            let mut ranked: Vec<_> = all
                .map(|(name, ip)| (ip.is_ipv6(), !has_hardware(&name.to_string_lossy()), ip))
                .collect();
            ranked.sort();
            ranked
                .into_iter()
                .filter(|(.., ip)| !ip.is_loopback())
                .map(|(.., ip)| ip.to_string())
        };
        sample.offer("network.address", || addresses().next());
        sample.offer("network.addresses", || addresses().collect::<Value>());
    }
}
