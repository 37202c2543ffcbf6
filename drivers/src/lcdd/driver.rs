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
    is_backlight_on: bool,
    /// `None` after an error.
    known: Option<KnownScreen>,
}

/// What LCDd has been sent.
#[derive(Default)]
struct KnownScreen {
    picture: LcddPicture,
    is_backlight_on: Option<bool>,
}

draws_into_buffer!(Lcdd);

impl<L: Link> Lcdd<L> {
    /// Greets the server, which tells its size, and adds an empty screen.
    pub fn connect(link: L, options: LcddOptions) -> Result<Self, Error> {
        let mut client = LcddClient::new(link);
        let greeting = add_screen(&mut client, options)?;
        Ok(Self {
            client,
            options,
            greeting,
            buffer: CharacterBuffer::new(greeting.grid),
            is_backlight_on: true,
            known: Some(KnownScreen::default()),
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
        self.is_backlight_on = is_on;
    }

    /// Brings the screen up to date. LCDd has no commit, so a frame goes in one write if it fits.
    pub fn flush(&mut self) -> Result<(), Error> {
        let known = match self.known.take() {
            Some(known) => known,
            None => {
                add_screen(&mut self.client, self.options)?;
                KnownScreen::default()
            }
        };
        let picture = translate(&self.buffer, self.greeting, self.options.rom());
        let mut commands = shape_commands(&known.picture.shapes, &picture.shapes);
        for (index, row) in picture.rows.iter().enumerate() {
            if known.picture.rows.get(index) != Some(row) {
                commands.push(LcddCommand::SetRow(index as u32 + 1, row));
            }
        }
        if known.is_backlight_on != Some(self.is_backlight_on) {
            let mode = if self.is_backlight_on { "on" } else { "off" };
            commands.push(LcddCommand::SetScreenOption("backlight", mode));
        }
        self.client.send(&commands)?;
        self.known = Some(KnownScreen {
            picture,
            is_backlight_on: Some(self.is_backlight_on),
        });
        Ok(())
    }
}

fn add_screen(
    client: &mut LcddClient<impl Link>,
    options: LcddOptions,
) -> Result<LcddGreeting, Error> {
    let greeting = client.greet()?;
    let mut commands = vec![LcddCommand::SetName(options.name)];
    commands.extend(KEYS.map(|(_, key)| LcddCommand::AddKey(key)));
    client.expects_refusals = true;
    client.send(&commands)?;
    client.wait_for_replies()?;

    // LCDd knows the size. It is here for whoever reads a wire log.
    let width = greeting.grid.width.to_string();
    let height = greeting.grid.height.to_string();
    let mut commands = vec![
        LcddCommand::AddScreen,
        LcddCommand::SetScreenOption("wid", &width),
        LcddCommand::SetScreenOption("hgt", &height),
        LcddCommand::SetScreenOption("name", "vfdash"),
        LcddCommand::SetScreenOption("heartbeat", "off"),
        LcddCommand::SetScreenOption("priority", options.priority),
    ];
    commands.extend((1..=greeting.grid.height).map(LcddCommand::AddRow));
    client.send(&commands)?;
    client.wait_for_replies()?;
    client.expects_refusals = false;
    Ok(greeting)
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
        self.buffer.set_picture(&frame.picture);
        if let Some(brightness) = frame.fixtures.brightness {
            self.set_backlight(brightness > 0.0);
        }
        Ok(self.flush()?)
    }

    fn rest(&mut self, rest: &Rest) -> Result<(), PanelError> {
        self.buffer.set_picture(&rest.frame.picture);
        self.set_backlight(!self.buffer.is_blank());
        Ok(self.flush()?)
    }

    /// LCDd forgets nothing while it is connected, but only a write finds out that it has gone
    /// without a word.
    fn forget(&mut self) {
        if let Some(known) = &mut self.known {
            known.picture.rows.clear();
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
