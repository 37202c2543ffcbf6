//! SPI panels, through the kernel's spidev (`Documentation/spi/spidev.rst`).

use std::io;
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use spidev::{SpiModeFlags, Spidev, SpidevOptions, SpidevTransfer};

use super::node::DeviceNodeKind;
use crate::error::Error;

/// How the names of such nodes in `/dev` start.
pub(crate) const NODE_PREFIXES: &[&str] = &["spidev"];

const NODE: DeviceNodeKind = DeviceNodeKind {
    name: "a spidev device",
    access_advice: "join the group that owns it (often `spi`), or give it one with a udev rule",
};

/// The settings of an SPI device.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SpiConfig {
    /// The argument of `SPI_IOC_WR_MODE`: `SPI_CPHA` 1, `SPI_CPOL` 2, `SPI_CS_HIGH` 4.
    pub mode: u8,
    /// The argument of `SPI_IOC_WR_BITS_PER_WORD`.
    pub bits_per_word: u8,
    /// The argument of `SPI_IOC_WR_MAX_SPEED_HZ`.
    pub speed_hz: u32,
}

/// One `spi_ioc_transfer` of four bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SpiRecord {
    /// The bytes, in the order in which they go out.
    pub bytes: [u8; 4],
    /// The wait after them, with the device still selected.
    pub delay_usecs: u16,
    /// Deselects before the next record. On the last it would mean "stay selected".
    pub cs_change: bool,
}

/// What the scan needs of an SPI device.
pub trait SpiBus: Send + 'static {
    /// Sets it up.
    fn configure(&mut self, config: SpiConfig) -> io::Result<()>;

    /// Whether chip select is active high, once it is set up; `None` if the bus cannot tell.
    fn selects_high(&self) -> Option<bool> {
        None
    }

    /// One `SPI_IOC_MESSAGE`.
    fn transfer(&mut self, records: &[SpiRecord]) -> io::Result<()>;
}

impl SpiBus for Spidev {
    fn configure(&mut self, config: SpiConfig) -> io::Result<()> {
        let mode = SpiModeFlags::from_bits_truncate(config.mode.into());
        let mut options = SpidevOptions::new();
        options.mode(mode);
        options.bits_per_word(config.bits_per_word);
        options.max_speed_hz(config.speed_hz);
        Spidev::configure(self, &options)
    }

    fn selects_high(&self) -> Option<bool> {
        let mode = self.query_configuration().ok()?.spi_mode?;
        let node = self.inner().metadata().ok()?.rdev();
        let major = rustix::fs::major(node);
        let minor = rustix::fs::minor(node);
        let device = format!("/sys/dev/char/{major}:{minor}/device");
        Some(selects_high(mode, Path::new(&device)))
    }

    fn transfer(&mut self, records: &[SpiRecord]) -> io::Result<()> {
        let mut transfers = Vec::with_capacity(records.len());
        for record in records {
            let mut transfer = SpidevTransfer::write(&record.bytes);
            transfer.delay_usecs = record.delay_usecs;
            transfer.cs_change = record.cs_change.into();
            transfers.push(transfer);
        }
        self.transfer_multiple(&mut transfers)
    }
}

/// Where chip select is a GPIO, spidev ignores `SPI_CS_HIGH` and always reads it back as clear.
/// The device tree then decides.
fn selects_high(mode_read_back: SpiModeFlags, sysfs_device: &Path) -> bool {
    mode_read_back.contains(SpiModeFlags::SPI_CS_HIGH)
        || sysfs_device.join("of_node/spi-cs-high").exists()
}

pub(crate) fn open_spidev(path: &Path) -> Result<Spidev, Error> {
    let device = Spidev::new(NODE.open(path)?);
    if device.query_configuration().is_err() {
        return Err(NODE.wrong_kind(path));
    }
    Ok(device)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_gpio_chip_select_is_high_only_if_the_device_tree_says_so() {
        let device = tempfile::tempdir().unwrap();
        assert!(selects_high(
            SpiModeFlags::SPI_MODE_3 | SpiModeFlags::SPI_CS_HIGH,
            device.path()
        ));
        assert!(!selects_high(SpiModeFlags::SPI_MODE_3, device.path()));
        std::fs::create_dir(device.path().join("of_node")).unwrap();
        std::fs::write(device.path().join("of_node/spi-cs-high"), "").unwrap();
        assert!(selects_high(SpiModeFlags::SPI_MODE_3, device.path()));
    }
}
