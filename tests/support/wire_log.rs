//! An emulator that follows the wire log of a running vfdash.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::PathBuf;

use vfdash::drivers::transport::parse_wire_line;
use vfdash::drivers::{Emulator, Glass};

use super::observed_panel::ObservedPanel;
use super::simulation::new_emulator;

pub struct WireLogReader {
    kind: String,
    path: PathBuf,
    /// `None` until vfdash has created the file.
    file: Option<BufReader<File>>,
    /// The start of a line whose end is not written yet.
    partial_line: String,
    pub emulator: Box<dyn Emulator>,
}

impl WireLogReader {
    pub fn new(kind: &str, path: PathBuf) -> Self {
        Self {
            kind: kind.into(),
            path,
            file: None,
            partial_line: String::new(),
            emulator: new_emulator(kind),
        }
    }

    /// The whole log so far.
    pub fn text(&self) -> String {
        std::fs::read_to_string(&self.path).unwrap_or_default()
    }

    fn next_complete_line(&mut self) -> Option<String> {
        if self.file.is_none() {
            self.file = File::open(&self.path).ok().map(BufReader::new);
        }
        let file = self.file.as_mut()?;
        file.read_line(&mut self.partial_line).unwrap();
        if !self.partial_line.ends_with('\n') {
            return None;
        }
        Some(std::mem::take(&mut self.partial_line))
    }
}

impl ObservedPanel for WireLogReader {
    fn kind(&self) -> &str {
        &self.kind
    }

    fn glass(&mut self) -> Glass {
        while let Some(line) = self.next_complete_line() {
            if let Some(entry) = parse_wire_line(&line).unwrap()
                && entry.is_write
            {
                self.emulator.feed(&entry.bytes).unwrap();
            }
        }
        self.emulator.glass()
    }
}
