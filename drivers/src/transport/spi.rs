//! The edge to the kernel's spidev (`Documentation/spi/spidev.rst`).

use std::io;
use std::path::Path;

use spidev::{SpiModeFlags, Spidev, SpidevOptions, SpidevTransfer};

use super::node::NodeKind;
use crate::Error;

const NODE: NodeKind = NodeKind {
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

    /// One `SPI_IOC_MESSAGE`.
    fn transfer(&mut self, records: &[SpiRecord]) -> io::Result<()>;
}

impl SpiBus for Spidev {
    fn configure(&mut self, config: SpiConfig) -> io::Result<()> {
        let mode = SpiModeFlags::from_bits_truncate(config.mode.into());
        let mut options = SpidevOptions::new();
        Spidev::configure(self, options.mode(mode).bits_per_word(config.bits_per_word).max_speed_hz(config.speed_hz))
    }

    fn transfer(&mut self, records: &[SpiRecord]) -> io::Result<()> {
        let mut transfers: Vec<_> = records.iter().map(|record| SpidevTransfer::write(&record.bytes)).collect();
        for (transfer, record) in transfers.iter_mut().zip(records) {
            transfer.delay_usecs = record.delay_usecs;
            transfer.cs_change = record.cs_change.into();
        }
        self.transfer_multiple(&mut transfers)
    }
}

pub(crate) fn open_spidev(path: &Path) -> Result<Spidev, Error> {
    let device = Spidev::new(NODE.open(path)?);
    device.query_configuration().map_err(|_| NODE.mismatch(path))?;
    Ok(device)
}
