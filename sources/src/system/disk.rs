use std::path::Path;
use std::time::{Duration, Instant};

use sysinfo::{DiskRefreshKind, Disks};
use vfdash_core::Kind::{Map, Number};
use vfdash_core::Value;

use super::series::Rates;
use super::{Probe, Sample, fraction};

pub struct Disk {
    disks: Option<Disks>,
    rates: Rates,
}

impl Default for Disk {
    fn default() -> Self {
        Self {
            disks: Disks::new().ok(),
            rates: Rates::default(),
        }
    }
}

impl Probe for Disk {
    const FIELDS: &[crate::Declaration] = &[
        (
            "disk.load",
            Number,
            "How full the root file system is, 0 to 1.",
        ),
        ("disk.free", Number, "Bytes that you can still write to it."),
        ("disk.total", Number, "Its size in bytes."),
        (
            "disk.mounts",
            Map,
            "`load`, `free` and `total` of each file system, by mount point.",
        ),
        (
            "disk.read",
            Number,
            "Bytes a second read from all mounted disks.",
        ),
        ("disk.write", Number, "Bytes a second written to them."),
    ];
    const PERIOD: Duration = Duration::from_secs(2);
    const CAN_BLOCK: bool = true;
    const HAS_RATES: bool = true;

    fn sample(&mut self, sample: &mut Sample) {
        let Some(disks) = &mut self.disks else { return };
        let counts = sample.wants_any(&["disk.read", "disk.write"])
            && (sample.span.is_some() || !self.rates.has_started());
        let mut kind = DiskRefreshKind::nothing();
        if sample.wants_any(&["disk.load", "disk.free", "disk.total", "disk.mounts"]) {
            kind = kind.with_storage();
        }
        disks.refresh_specifics(true, if counts { kind.with_io_usage() } else { kind });

        let load = |disk: &sysinfo::Disk| {
            fraction(
                disk.total_space().saturating_sub(disk.available_space()),
                disk.total_space(),
            )
        };
        let root = disks
            .iter()
            .rfind(|disk| disk.mount_point() == Path::new("/"));
        sample.offer("disk.load", || root.and_then(load));
        sample.offer("disk.free", || root.map(sysinfo::Disk::available_space));
        sample.offer("disk.total", || root.map(sysinfo::Disk::total_space));
        sample.offer("disk.mounts", || {
            Value::map(disks.iter().map(|disk| {
                let (free, total) = (disk.available_space().into(), disk.total_space().into());
                let figures = Value::map([
                    ("load", load(disk).into()),
                    ("free", free),
                    ("total", total),
                ]);
                (disk.mount_point().to_string_lossy(), figures)
            }))
        });

        // By device, which may be mounted more than once.
        let counters = disks.iter().map(|disk| {
            (
                disk.name().to_string_lossy().into(),
                [
                    disk.usage().total_read_bytes,
                    disk.usage().total_written_bytes,
                ],
            )
        });
        if counts && self.rates.count(Instant::now(), counters.collect()) {
            let total = |way: usize| {
                self.rates
                    .per_second
                    .values()
                    .fold(0.0, |sum, rates| sum + rates[way])
            };
            sample.offer("disk.read", || total(0));
            sample.offer("disk.write", || total(1));
        }
    }
}
