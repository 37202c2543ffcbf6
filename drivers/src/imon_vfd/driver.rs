//! The driver of the iMON VFD.

use std::io::{self, ErrorKind};
use std::time::Duration;

use vfdash_core::{Frame, Panel, PanelError};

use super::protocol::SIZE;
use crate::characters::{CharacterBuffer, CharacterRom, IMON, IMON_ASCII, code_without_custom};
use crate::transport::link::Link;

/// An iMON VFD. A flush sends the whole screen, or nothing if that has not changed.
///
/// It has no custom characters. What its ROM lacks gets a stand-in, and so does a cell that was
/// drawn on, unless its dots are those of a character.
///
/// ```
/// use vfdash_drivers::imon_vfd::{ImonVfd, ImonVfdEmulator};
/// use vfdash_drivers::transport::Virtual;
///
/// let panel = Virtual::new(Box::new(ImonVfdEmulator::default()));
/// let mut display = ImonVfd::new(panel.clone());
/// display.put_text(0, 0, "Café Łódź ▶");
/// display.flush()?;
///
/// assert_eq!(panel.glass().text[0].trim_end(), "Café Lódz ▶");
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct ImonVfd<L> {
    link: L,
    rom: &'static CharacterRom,
    buffer: CharacterBuffer,
    /// `None` if it is not known.
    shown: Option<Vec<u8>>,
}

draws_into_buffer!(ImonVfd);

impl<L: Link> ImonVfd<L> {
    /// Nothing is sent before the first flush.
    pub fn new(link: L) -> Self {
        Self {
            link,
            rom: &IMON,
            buffer: CharacterBuffer::new(SIZE),
            shown: None,
        }
    }

    /// Sends only ASCII and bars, for a unit that has another ROM.
    pub fn ascii_only(self) -> Self {
        Self {
            rom: &IMON_ASCII,
            ..self
        }
    }

    /// Puts one character into each cell from this one, up to the end of the row.
    pub fn put_text(&mut self, column: u32, row: u32, text: &str) {
        self.buffer.put_text(column, row, text);
    }

    /// Brings the display up to date.
    pub fn flush(&mut self) -> io::Result<()> {
        let cells = self.buffer.cells.iter();
        let codes: Vec<u8> = cells
            .map(|&content| code_without_custom(content, self.rom))
            .collect();
        if self.shown.take().as_ref() != Some(&codes) {
            self.write(&codes)?;
        }
        self.shown = Some(codes);
        Ok(())
    }

    /// Some units refuse a packet now and then, with `EPIPE`, and take the next.
    fn write(&mut self, codes: &[u8]) -> io::Result<()> {
        match self.link.write(codes) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => self.link.write(codes),
            outcome => outcome,
        }
    }
}

impl<L: Link> Panel for ImonVfd<L> {
    fn show(&mut self, frame: &Frame) -> Result<(), PanelError> {
        self.buffer.set_frame(frame);
        Ok(self.flush()?)
    }

    fn forget(&mut self) {
        self.shown = None;
    }

    fn poll(&mut self) -> Result<Vec<String>, PanelError> {
        self.link.read(Duration::ZERO)?;
        Ok(Vec::new())
    }
}
