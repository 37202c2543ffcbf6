//! The driver of an HD44780.

use std::io;
use std::time::Duration;

use vfdash_core::{CellDots, Frame, Panel, PanelError, Rest};

use super::options::Hd44780Options;
use super::protocol::{EIGHT_BIT_NIBBLE, FOUR_BIT_NIBBLE, Instruction, PinMessage, cell_address};
use crate::characters::{CharacterBuffer, CustomCharacterPlan, CustomCharacters};
use crate::transport::link::Link;

// The waits at the start are those of Linux's driver.
const POWER_UP_TIME: Duration = Duration::from_millis(20);
const LONE_NIBBLE_TIME: Duration = Duration::from_millis(10);
/// For `Clear` and `Home`. Every other instruction is over before the next byte has crossed the bus.
const SLOW_INSTRUCTION_TIME: Duration = Duration::from_millis(2);
/// The least that the datasheet allows after the later lone nibbles, doubled.
const SHORT_NIBBLE_TIME: Duration = Duration::from_micros(200);

/// An HD44780 behind a PCF8574. A flush sends the cells that have changed.
///
/// Write characters with [`Hd44780::put_text`], or draw on it: a cell is 5x8 pixels, and the pixel
/// between two cells is dropped. What the ROM lacks goes into the eight custom characters, and what
/// does not fit there gets a stand-in.
///
/// ```
/// use vfdash_drivers::hd44780::{Hd44780, Hd44780Emulator, Hd44780Options};
/// use vfdash_drivers::transport::Virtual;
///
/// let options = Hd44780Options::default().with_size(8, 2)?;
/// let panel = Virtual::new(Box::new(Hd44780Emulator::new(options)));
/// let mut display = Hd44780::new(panel.clone(), options);
/// display.put_text(0, 0, "▶ Café");
/// display.put_text(0, 1, "████▍");
/// display.flush()?;
///
/// assert_eq!(panel.glass().text[0], "▶ Café  \n████▍   ");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Hd44780<L> {
    link: L,
    options: Hd44780Options,
    buffer: CharacterBuffer,
    /// `None` at first, and after any error: one lost nibble garbles all that follows.
    known: Option<KnownState>,
}

/// What the display holds.
struct KnownState {
    /// Row after row.
    codes: Vec<u8>,
    custom: CustomCharacters,
    is_backlight_on: bool,
    /// It may have lost all this unseen.
    is_doubted: bool,
}

draws_into_buffer!(Hd44780);

impl<L: Link> Hd44780<L> {
    /// Nothing is sent before the first flush.
    pub fn new(link: L, options: Hd44780Options) -> Self {
        Self {
            link,
            options,
            buffer: CharacterBuffer::new(options.grid),
            known: None,
        }
    }

    /// Puts one character into each cell from this one, up to the end of the row.
    pub fn put_text(&mut self, column: u32, row: u32, text: &str) {
        self.buffer.put_text(column, row, text);
    }

    /// Applies from the next flush. There is no dimming.
    pub fn set_backlight(&mut self, is_on: bool) {
        self.buffer.is_backlight_on = is_on;
    }

    /// Brings the display up to date. After an error, the next flush starts it anew.
    pub fn flush(&mut self) -> io::Result<()> {
        let mut known = match self.known.take() {
            Some(known) => known,
            None => self.start()?,
        };
        if known.is_doubted {
            self.restore(&mut known)?;
        }
        let CustomCharacterPlan {
            interim_codes,
            definitions,
            codes,
        } = known
            .custom
            .plan(&self.buffer.cells, self.options.rom.table(), &known.codes);

        self.send_changed_cells(Some(&known.codes), &interim_codes)?;
        for (slot, dots) in definitions {
            self.define(slot, dots)?;
            known.custom.slots[usize::from(slot)] = Some(dots);
        }
        self.send_changed_cells(Some(&interim_codes), &codes)?;
        if known.is_backlight_on != self.buffer.is_backlight_on {
            self.send(self.message().idle())?;
        }

        known.codes = codes;
        known.is_backlight_on = self.buffer.is_backlight_on;
        self.known = Some(known);
        Ok(())
    }

    /// Brings the controller from any state to a blank picture.
    fn start(&mut self) -> io::Result<KnownState> {
        self.link.pause(POWER_UP_TIME);
        self.select_four_bits(LONE_NIBBLE_TIME)?;
        let message = self
            .message()
            .instruction(Instruction::FourBitsTwoLines)
            .instruction(Instruction::DisplayOff)
            .instruction(Instruction::DisplayOn)
            .instruction(Instruction::AdvanceRight)
            .instruction(Instruction::Clear);
        self.send(message)?;
        self.link.pause(SLOW_INSTRUCTION_TIME);
        Ok(KnownState {
            codes: vec![b' '; self.buffer.cells.len()],
            custom: CustomCharacters::default(),
            is_backlight_on: self.buffer.is_backlight_on,
            is_doubted: false,
        })
    }

    /// Sends again all that the display should hold. If it does, nothing flickers: nothing is
    /// cleared, and the waits are short, since the lone nibbles may select one line for their time.
    fn restore(&mut self, known: &mut KnownState) -> io::Result<()> {
        self.select_four_bits(SHORT_NIBBLE_TIME)?;
        let message = self
            .message()
            .instruction(Instruction::FourBitsTwoLines)
            .instruction(Instruction::DisplayOn)
            .instruction(Instruction::AdvanceRight)
            .instruction(Instruction::Home);
        self.send(message)?;
        self.link.pause(SLOW_INSTRUCTION_TIME);
        for (slot, dots) in (0..).zip(known.custom.slots) {
            if let Some(dots) = dots {
                self.define(slot, dots)?;
            }
        }
        known.is_doubted = false;
        self.send_changed_cells(None, &known.codes)
    }

    fn select_four_bits(&mut self, wait: Duration) -> io::Result<()> {
        // The first nibble may complete half an instruction, even a slow one.
        self.send(self.message().lone_nibble(EIGHT_BIT_NIBBLE))?;
        self.link.pause(LONE_NIBBLE_TIME);
        for nibble in [EIGHT_BIT_NIBBLE, EIGHT_BIT_NIBBLE, FOUR_BIT_NIBBLE] {
            self.send(self.message().lone_nibble(nibble))?;
            self.link.pause(wait);
        }
        Ok(())
    }

    fn define(&mut self, slot: u8, dots: CellDots) -> io::Result<()> {
        let message = self.message().instruction(Instruction::SelectSlot(slot));
        self.send(message.data(&dots.0))
    }

    /// One message for each run of cells. Even a row of 40 stays below an adapter's 256 bytes.
    fn send_changed_cells(&mut self, old: Option<&[u8]>, new: &[u8]) -> io::Result<()> {
        let grid = self.options.grid;
        for row in 0..grid.height {
            let mut changes = Vec::new();
            for column in 0..grid.width {
                let index = (row * grid.width + column) as usize;
                if old.is_none_or(|old| old[index] != new[index]) {
                    changes.push((cell_address(grid, column, row), new[index]));
                }
            }
            for run in changes.chunk_by(|(left, _), (right, _)| left + 1 == *right) {
                let (address, _) = run[0];
                let codes: Vec<u8> = run.iter().map(|&(_, code)| code).collect();
                let message = self.message().instruction(Instruction::SelectCell(address));
                self.send(message.data(&codes))?;
            }
        }
        Ok(())
    }

    fn message(&self) -> PinMessage {
        PinMessage::new(self.options.wiring, self.buffer.is_backlight_on)
    }

    fn send(&mut self, message: PinMessage) -> io::Result<()> {
        self.link.write(&message.bytes)
    }
}

impl<L: Link> Panel for Hd44780<L> {
    fn show(&mut self, frame: &Frame) -> Result<(), PanelError> {
        self.buffer.set_frame(frame);
        Ok(self.flush()?)
    }

    fn rest(&mut self, rest: &Rest) -> Result<(), PanelError> {
        self.buffer.set_rest(rest);
        Ok(self.flush()?)
    }

    fn forget(&mut self) {
        if let Some(known) = &mut self.known {
            known.is_doubted = true;
        }
    }

    fn poll(&mut self) -> Result<Vec<String>, PanelError> {
        self.link.read(Duration::ZERO)?;
        Ok(Vec::new())
    }
}
