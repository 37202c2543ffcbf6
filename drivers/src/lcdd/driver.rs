//! The driver of a display behind LCDd.

use std::os::fd::BorrowedFd;

use embedded_graphics::prelude::*;
use vfdash_core::{Frame, Panel, PanelError, Rest};

use super::client::LcddClient;
use super::protocol::{KEYS, LcddCommand, LcddGreeting, LcddShape};
use super::translation::{LcddPicture, translate};
use crate::characters::{ASCII, CharacterBuffer, CharacterRom, LATIN_1};
use crate::error::Error;
use crate::transport::link::Link;

/// The choices of a client of LCDd.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LcddOptions {
    /// One word.
    pub name: &'static str,
    /// LCDd shows only the screens of its highest class: `background`, `info` or `foreground`.
    pub priority: &'static str,
    /// For a driver of LCDd's that does not understand Latin-1.
    pub is_ascii_only: bool,
}

impl Default for LcddOptions {
    fn default() -> Self {
        Self {
            name: "vfdash",
            priority: "foreground",
            is_ascii_only: false,
        }
    }
}

impl LcddOptions {
    pub(super) fn rom(self) -> &'static CharacterRom {
        if self.is_ascii_only { &ASCII } else { &LATIN_1 }
    }
}

/// One screen of an LCDd. A flush sends the rows, bars, big digits and icons that have changed.
///
/// ```
/// use vfdash_drivers::lcdd::{Lcdd, LcddEmulator, LcddOptions};
/// use vfdash_drivers::transport::Virtual;
///
/// let server = Virtual::new(Box::new(LcddEmulator::new((8, 2).into())));
/// let mut display = Lcdd::connect(server.clone(), LcddOptions::default())?;
/// assert_eq!(display.grid(), (8, 2).into());
/// display.put_text(0, 0, "▶ Café");
/// display.put_text(0, 1, "████▍");
/// display.flush()?;
///
/// assert_eq!(server.glass().text[0], "▶ Café  \n████▍   ");
/// # Ok::<(), vfdash_drivers::Error>(())
/// ```
pub struct Lcdd<L> {
    client: LcddClient<L>,
    options: LcddOptions,
    greeting: LcddGreeting,
    buffer: CharacterBuffer,
    /// `None` until the screen has been added.
    sent: Option<SentScreen>,
}

/// What has been handed to the client.
#[derive(Default)]
struct SentScreen {
    picture: LcddPicture,
    is_backlight_on: Option<bool>,
}

draws_into_buffer!(Lcdd);

impl<L: Link> Lcdd<L> {
    /// Greets the server, which tells its size. Its display does not change before the first flush.
    pub fn connect(link: L, options: LcddOptions) -> Result<Self, Error> {
        let mut client = LcddClient::new(link);
        let greeting = client.greet()?;
        let mut commands = vec![LcddCommand::SetName(options.name)];
        commands.extend(KEYS.map(|(_, key)| LcddCommand::AddKey(key)));
        client.send(&commands)?;
        client.wait_for_replies()?;
        Ok(Self {
            client,
            options,
            greeting,
            buffer: CharacterBuffer::new(greeting.grid),
            sent: None,
        })
    }

    /// Its columns and rows.
    pub fn grid(&self) -> Size {
        self.greeting.grid
    }

    /// Puts one character into each cell from this one, up to the end of the row.
    pub fn put_text(&mut self, column: u32, row: u32, text: &str) {
        self.buffer.put_text(column, row, text);
    }

    /// Applies from the next flush, unless LCDd's config overrules it.
    pub fn set_backlight(&mut self, is_on: bool) {
        self.buffer.is_backlight_on = is_on;
    }

    /// Brings the screen up to date. LCDd has no commit, so a frame goes in one write if it fits.
    pub fn flush(&mut self) -> Result<(), Error> {
        // What an earlier error has left comes first, so that no more than one frame ever waits.
        self.client.send(&[])?;
        if self.sent.is_none() {
            // Marked first: the client keeps these commands even if the write fails.
            self.sent = Some(SentScreen::default());
            self.add_screen()?;
        }
        let picture = translate(&self.buffer, self.greeting, self.options.rom());
        let is_backlight_on = self.buffer.is_backlight_on;
        let old = self.sent.take().unwrap_or_default();

        let mut commands = shape_commands(&old.picture.shapes, &picture.shapes);
        for (index, row) in picture.rows.iter().enumerate() {
            if old.picture.rows.get(index) != Some(row) {
                commands.push(LcddCommand::SetRow(index as u32 + 1, row));
            }
        }
        if old.is_backlight_on != Some(is_backlight_on) {
            let mode = if is_backlight_on { "on" } else { "off" };
            commands.push(LcddCommand::SetScreenOption("backlight", mode));
        }
        let outcome = self.client.send(&commands);
        self.sent = Some(SentScreen {
            picture,
            is_backlight_on: Some(is_backlight_on),
        });
        outcome
    }

    fn add_screen(&mut self) -> Result<(), Error> {
        let grid = self.greeting.grid;
        // LCDd knows the size. It is here for whoever reads a wire log.
        let width = grid.width.to_string();
        let height = grid.height.to_string();
        let mut commands = vec![
            LcddCommand::AddScreen,
            LcddCommand::SetScreenOption("wid", &width),
            LcddCommand::SetScreenOption("hgt", &height),
            LcddCommand::SetScreenOption("name", "vfdash"),
            LcddCommand::SetScreenOption("heartbeat", "off"),
            LcddCommand::SetScreenOption("priority", self.options.priority),
        ];
        commands.extend((1..=grid.height).map(LcddCommand::AddRow));
        self.client.send(&commands)
    }
}

/// LCDd draws widgets in the order in which they were added, and an icon that comes first takes the
/// custom characters from a bar. So the icons are added again after any new bar or digit.
fn shape_commands<'a>(old: &'a [LcddShape], new: &'a [LcddShape]) -> Vec<LcddCommand<'a>> {
    let widget_in = |shapes: &'a [LcddShape], shape: &LcddShape| {
        shapes.iter().find(|other| other.is_same_widget(shape))
    };
    let renews_icons = new
        .iter()
        .any(|shape| !shape.is_icon() && widget_in(old, shape).is_none());
    let is_renewed = |shape: &LcddShape| renews_icons && shape.is_icon();

    let mut commands = Vec::new();
    for shape in old {
        if is_renewed(shape) || widget_in(new, shape).is_none() {
            commands.push(LcddCommand::DeleteShape(shape));
        }
    }
    for shape in new {
        let kept = widget_in(old, shape).filter(|_| !is_renewed(shape));
        if kept.is_none() {
            commands.push(LcddCommand::AddShape(shape));
        }
        if kept != Some(shape) {
            commands.push(LcddCommand::SetShape(shape));
        }
    }
    commands
}

impl<L: Link> Panel for Lcdd<L> {
    fn show(&mut self, frame: &Frame) -> Result<(), PanelError> {
        self.buffer.set_frame(frame);
        Ok(self.flush()?)
    }

    fn rest(&mut self, rest: &Rest) -> Result<(), PanelError> {
        self.buffer.set_rest(rest);
        Ok(self.flush()?)
    }

    /// LCDd forgets nothing while it is connected, but only a write finds out that it has gone
    /// without a word.
    fn forget(&mut self) {
        if let Some(sent) = &mut self.sent {
            sent.picture.rows.clear();
        }
    }

    fn reported_size(&self) -> Option<Size> {
        Some(self.grid())
    }

    fn input(&self) -> Option<BorrowedFd<'_>> {
        self.client.input()
    }

    fn poll(&mut self) -> Result<Vec<String>, PanelError> {
        Ok(self.client.take_keys()?)
    }
}
