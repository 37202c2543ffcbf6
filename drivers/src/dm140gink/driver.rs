use std::time::Duration;

use embedded_graphics::Drawable;
use vfdash_core::{Bitmap, Frame, Panel, PanelError, Picture};

use super::protocol::*;
use crate::{Error, Link};

/// Choices where the sources on this panel disagree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The order of pixels in a page.
    pub pixel_order: PixelOrder,
    /// Rewrites the visible page 3 for every frame, as older drivers do, for a panel on which the
    /// other pages turn out not to work.
    pub always_page_3: bool,
    /// Starts with enough harmless reports to complete any command that was cut off.
    pub resynchronise: bool,
}

/// What the panel is known to show.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Showing {
    Nothing,
    Page(Page),
    /// Text, or anything after a failed switch: any page might be visible.
    Unknown,
}

/// The driver. Draw on it, then [`flush`](Self::flush).
pub struct Dm140gink<L: Link> {
    link: L,
    options: Options,
    buffer: Bitmap,
    symbols: u32,
    is_started: bool,
    showing: Showing,
    /// Whether the panel may have lost the order to show `showing`.
    is_doubted: bool,
    sent_symbols: Option<u32>,
    /// What each page is known to hold; the one shown longest ago comes first.
    pages: [(Page, Option<Box<PageBytes>>); 4],
    /// The rest of a command that was cut off. Until it is sent, the panel takes anything for it.
    owed: Vec<Report>,
}

draws_into_buffer!(Dm140gink);

impl<L: Link> Dm140gink<L> {
    /// A driver with the default options. Nothing is sent before the first flush.
    pub fn new(link: L) -> Self {
        Self::with_options(link, Options::default())
    }

    /// A driver with these options.
    pub fn with_options(link: L, options: Options) -> Self {
        Self {
            link,
            options,
            buffer: Bitmap::new(super::SIZE),
            symbols: 0,
            is_started: false,
            showing: Showing::Unknown,
            is_doubted: false,
            sent_symbols: None,
            // Page 3 first: it is the only one known to work on every panel.
            pages: [Page::Three, Page::Four, Page::One, Page::Two].map(|page| (page, None)),
            owed: Vec::new(),
        }
    }

    /// Lights or darkens one of the [`SYMBOLS`] at the next flush, and says whether there is one of that name.
    pub fn set_symbol(&mut self, name: &str, on: bool) -> bool {
        let name = ALIASES
            .iter()
            .find(|(alias, _)| *alias == name)
            .map_or(name, |(_, symbol)| symbol);
        let Some(symbol) = SYMBOLS.iter().position(|known| *known == name) else {
            return false;
        };
        self.symbols = self.symbols & !(1 << symbol) | u32::from(on) << symbol;
        true
    }

    /// Lights the lowest `bars` of the twelve volume bars at the next flush.
    pub fn set_volume(&mut self, bars: u8) {
        self.symbols =
            self.symbols & ((1 << FIRST_BAR) - 1) | ((1 << bars.min(12)) - 1) << FIRST_BAR;
    }

    /// Brings the glass up to date: no report for an unchanged picture, one for a picture that a
    /// page still holds, and otherwise an upload to a hidden page and a flip.
    pub fn flush(&mut self) -> Result<(), Error> {
        self.start()?;
        self.flush_picture()?;
        if self.sent_symbols != Some(self.symbols) {
            self.send_symbols(self.symbols)?;
        }
        Ok(())
    }

    /// Gives a region its text, `offset` pixels (up to 111) from its left. The panel renders it
    /// into the graphic pages, so the next flush uploads afresh.
    pub fn write_text(&mut self, region: Region, text: &str, offset: u8) -> Result<(), Error> {
        if text.len() > LONGEST_TEXT || !text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
            return Err(Error::Invalid(format!(
                "text mode takes up to {LONGEST_TEXT} printable ASCII characters"
            )));
        }
        if offset > LAST_OFFSET {
            return Err(Error::Invalid(format!(
                "the offset of a text is at most {LAST_OFFSET} pixels"
            )));
        }
        self.send_text_command(&Command::WriteText {
            region,
            offset,
            text: text.into(),
        })
    }

    /// Empties a region.
    pub fn clear_text(&mut self, region: Region) -> Result<(), Error> {
        self.send_text_command(&Command::ClearText(region))
    }

    /// Switches to text mode, until the next flush.
    pub fn show_text(&mut self, layout: Layout, scrolling: Scrolling) -> Result<(), Error> {
        self.start()?;
        self.forget_pages();
        self.switch(&Command::ModeText(layout, scrolling), Showing::Unknown)
    }

    /// Darkens a graphic page.
    pub fn clear_page(&mut self, page: Page) -> Result<(), Error> {
        self.start()?;
        self.store(page, &Command::ClearPage(page), [0; 224])
    }

    /// Switches to the mode "none", in which neither text nor a page is shown, until the next flush.
    pub fn show_nothing(&mut self) -> Result<(), Error> {
        self.start()?;
        self.switch(&Command::ModeNone, Showing::Nothing)
    }

    fn start(&mut self) -> Result<(), Error> {
        if !self.is_started {
            if self.options.resynchronise {
                (0..28).try_for_each(|_| self.send(&Command::ModeNone))?;
            }
            self.send_symbols(0)?;
            self.switch(&Command::ModeNone, Showing::Nothing)?;
            self.is_started = true;
        }
        self.pay_debt()
    }

    fn flush_picture(&mut self) -> Result<(), Error> {
        let wanted = self.options.pixel_order.pack(&self.buffer);
        let mut holding = self
            .pages
            .iter()
            .filter(|(_, held)| held.as_deref() == Some(&wanted))
            .map(|entry| entry.0);
        if !self.is_doubted
            && holding
                .clone()
                .any(|page| self.showing == Showing::Page(page))
        {
            return Ok(());
        }
        let page = match holding.next() {
            Some(page) => page,
            None => {
                let page = self.page_to_overwrite()?;
                self.store(page, &Command::Upload(page, Box::new(wanted)), wanted)?;
                page
            }
        };
        self.switch(&Command::ShowPage(page), Showing::Page(page))?;
        if let Some(index) = self.pages.iter().position(|entry| entry.0 == page) {
            self.pages[index..].rotate_left(1);
        }
        Ok(())
    }

    fn page_to_overwrite(&mut self) -> Result<Page, Error> {
        if self.options.always_page_3 {
            return Ok(Page::Three);
        }
        if self.showing == Showing::Unknown {
            self.switch(&Command::ModeNone, Showing::Nothing)?;
        }
        // The visible page is the last in line, so the first is hidden.
        Ok(self.pages[0].0)
    }

    fn store(&mut self, page: Page, command: &Command, bytes: PageBytes) -> Result<(), Error> {
        let result = self.send(command);
        for entry in self.pages.iter_mut().filter(|entry| entry.0 == page) {
            entry.1 = result.is_ok().then(|| Box::new(bytes));
        }
        result
    }

    fn switch(&mut self, command: &Command, to: Showing) -> Result<(), Error> {
        self.showing = Showing::Unknown;
        self.send(command)?;
        (self.showing, self.is_doubted) = (to, false);
        Ok(())
    }

    fn send_symbols(&mut self, symbols: u32) -> Result<(), Error> {
        self.sent_symbols = None;
        self.send(&Command::PanelBlank)?;
        self.send(&Command::SetSymbols(symbols))?;
        self.sent_symbols = Some(symbols);
        Ok(())
    }

    fn send_text_command(&mut self, command: &Command) -> Result<(), Error> {
        self.start()?;
        self.forget_pages();
        self.send(command)
    }

    fn forget_pages(&mut self) {
        self.pages.iter_mut().for_each(|entry| entry.1 = None);
    }

    fn send(&mut self, command: &Command) -> Result<(), Error> {
        self.pay_debt()?;
        let mut reports = command.reports();
        self.link.write(&reports.remove(0))?;
        self.owed = reports;
        self.pay_debt()
    }

    fn pay_debt(&mut self) -> Result<(), Error> {
        while let Some(report) = self.owed.first() {
            self.link.write(report)?;
            self.owed.remove(0);
        }
        Ok(())
    }
}

impl<L: Link> Drop for Dm140gink<L> {
    fn drop(&mut self) {
        // If this fails too, the next connection resynchronises.
        let _ = self.pay_debt();
    }
}

impl<L: Link> Panel for Dm140gink<L> {
    fn show(&mut self, frame: &Frame) -> Result<(), PanelError> {
        if let Picture::Pixels(picture) = &frame.picture {
            let Ok(()) = picture.draw(self);
        }
        let volume = frame.fixtures.steps("volume", 12);
        self.symbols = u32::from(volume.is_some()) << VOLUME_LABEL;
        self.set_volume(volume.unwrap_or(0));
        for (name, &on) in &frame.fixtures.indicators {
            self.set_symbol(name, on);
        }
        Ok(self.flush()?)
    }

    fn forget(&mut self) {
        self.forget_pages();
        (self.sent_symbols, self.is_doubted) = (None, true);
    }

    fn poll(&mut self) -> Result<Vec<String>, PanelError> {
        self.link.read(Duration::ZERO)?;
        Ok(Vec::new())
    }
}
