//! A link that records what it carries to an emulator.

use std::io;
use std::sync::Arc;
use std::time::Duration;

use parking_lot::Mutex;
use vfdash_drivers::hd44780::{Hd44780, Hd44780Emulator, Hd44780Options};
use vfdash_drivers::transport::Virtual;
use vfdash_drivers::{Emulator, Link};

#[derive(Clone)]
pub struct RecordingLink {
    pub panel: Virtual,
    pub record: Arc<Mutex<LinkRecord>>,
}

#[derive(Default)]
pub struct LinkRecord {
    pub writes: Vec<Vec<u8>>,
    /// Each with the number of writes before it.
    pub pauses: Vec<(usize, Duration)>,
    /// What the emulator showed after each write.
    pub texts: Vec<String>,
    /// The write that passes this many more bytes is cut off there, and fails.
    pub bytes_until_fault: Option<usize>,
}

impl RecordingLink {
    pub fn new(emulator: impl Emulator + 'static) -> Self {
        Self {
            panel: Virtual::new(Box::new(emulator)),
            record: Arc::default(),
        }
    }

    /// All since the last call.
    pub fn take_record(&self) -> LinkRecord {
        std::mem::take(&mut self.record.lock())
    }

    pub fn take_writes(&self) -> Vec<Vec<u8>> {
        self.take_record().writes
    }

    /// Without the spaces at their ends.
    pub fn rows(&self) -> Vec<String> {
        let glass = self.panel.glass();
        glass.text[0]
            .lines()
            .map(|row| row.trim_end().into())
            .collect()
    }
}

impl Link for RecordingLink {
    fn write(&mut self, message: &[u8]) -> io::Result<()> {
        let mut record = self.record.lock();
        if let Some(count) = record.bytes_until_fault {
            record.bytes_until_fault = count.checked_sub(message.len());
            if record.bytes_until_fault.is_none() {
                let _ = self.panel.write(&message[..count]);
                return Err(io::ErrorKind::BrokenPipe.into());
            }
        }
        self.panel.write(message)?;
        record.writes.push(message.into());
        record.texts.push(self.panel.glass().text.remove(0));
        Ok(())
    }

    fn read(&mut self, timeout: Duration) -> io::Result<Vec<u8>> {
        self.panel.read(timeout)
    }

    fn pause(&mut self, time: Duration) {
        let mut record = self.record.lock();
        let write_count = record.writes.len();
        record.pauses.push((write_count, time));
    }
}

/// A display that has been started, and whose link has recorded nothing yet.
pub fn started_hd44780(options: Hd44780Options) -> (Hd44780<RecordingLink>, RecordingLink) {
    let link = RecordingLink::new(Hd44780Emulator::new(options));
    let mut display = Hd44780::new(link.clone(), options);
    display.flush().unwrap();
    link.take_record();
    (display, link)
}

pub fn sized(columns: u32, rows: u32) -> Hd44780Options {
    Hd44780Options::default().with_size(columns, rows).unwrap()
}

pub fn hex(text: &str) -> Vec<u8> {
    let words = text.split_whitespace();
    words
        .map(|word| u8::from_str_radix(word, 16).unwrap())
        .collect()
}

/// The bytes that a message brings to the controller, with the usual wiring.
pub fn controller_bytes(message: &[u8]) -> Vec<u8> {
    let (sixes, _) = message.as_chunks::<6>();
    sixes
        .iter()
        .map(|pins| (pins[1] & 0xF0) | (pins[4] >> 4))
        .collect()
}
