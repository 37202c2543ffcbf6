//! The DM-140GINK's driver: it uses the panel's four pages as a cache of recent pictures.

use std::time::Duration;

use embedded_graphics::Drawable;
use vfdash_core::{Bitmap, Frame, Panel, PanelError, Picture};

use super::protocol::{
    ALIASES, Dm140ginkCommand, Dm140ginkReport, FIRST_BAR, GraphicPageBytes, Layout,
    MAX_PAYLOAD_REPORTS, MAX_TEXT_BYTES, MAX_TEXT_OFFSET, PAGE_BYTES, Page, PixelOrder, Region,
    SYMBOLS, Scrolling, VOLUME_BARS, VOLUME_LABEL,
};
use crate::error::Error;
use crate::transport::Link;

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
enum KnownDisplayMode {
    Nothing,
    Page(Page),
    /// Text, or anything after a failed switch: any page might be visible.
    Unknown,
}

/// One of the panel's pages, and what it is known to hold.
struct KnownDm140ginkPage {
    page: Page,
    content: Option<Box<GraphicPageBytes>>,
}

impl KnownDm140ginkPage {
    fn holds(&self, bytes: &GraphicPageBytes) -> bool {
        self.content.as_deref() == Some(bytes)
    }
}

/// The driver. Draw on it, then [`flush`](Self::flush).
///
/// ```
/// use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
/// use vfdash_drivers::dm140gink::{Dm140gink, Dm140ginkEmulator};
/// use vfdash_drivers::transport::Virtual;
///
/// let panel = Virtual::new(Box::new(Dm140ginkEmulator::default()));
/// let mut display = Dm140gink::new(panel.clone());
/// Pixel(Point::new(111, 15), BinaryColor::On).draw(&mut display)?;
/// display.set_symbol("play", true);
/// display.set_volume(2);
/// display.flush()?;
///
/// let glass = panel.glass();
/// assert!(glass.picture.get(111, 15));
/// assert!(!glass.picture.get(0, 0));
/// let lit: Vec<_> = glass.icons.iter().map(|icon| icon.name).collect();
/// assert_eq!(lit, ["play", "bar_1", "bar_2"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Dm140gink<L: Link> {
    link: L,
    options: Options,
    buffer: Bitmap,
    /// One bit for each of [`SYMBOLS`].
    symbols: u32,
    is_started: bool,
    mode: KnownDisplayMode,
    /// Whether the panel may have lost the command that set `mode`, so that it is sent again.
    must_resend_mode: bool,
    sent_symbols: Option<u32>,
    /// The page that was shown longest ago comes first.
    pages: [KnownDm140ginkPage; 4],
    /// The rest of a command that was cut off. Until it is sent, the panel reads any report as
    /// part of that command.
    unsent: Vec<Dm140ginkReport>,
}

draws_into_buffer!(Dm140gink);

impl<L: Link> Dm140gink<L> {
    /// A driver with the default options. Nothing is sent before the first flush.
    pub fn new(link: L) -> Self {
        Self::with_options(link, Options::default())
    }

    /// A driver with these options.
    pub fn with_options(link: L, options: Options) -> Self {
        // Page 3 first: it is the only one known to work on every panel.
        let pages = [Page::Three, Page::Four, Page::One, Page::Two];
        Self {
            link,
            options,
            buffer: Bitmap::new(super::size::SIZE),
            symbols: 0,
            is_started: false,
            mode: KnownDisplayMode::Unknown,
            must_resend_mode: false,
            sent_symbols: None,
            pages: pages.map(|page| KnownDm140ginkPage {
                page,
                content: None,
            }),
            unsent: Vec::new(),
        }
    }

    /// Lights or darkens one of the [`SYMBOLS`] at the next flush, and says whether there is one
    /// of that name.
    pub fn set_symbol(&mut self, name: &str, on: bool) -> bool {
        let name = match ALIASES.iter().find(|(alias, _)| *alias == name) {
            Some((_, symbol)) => symbol,
            None => name,
        };
        let Some(symbol) = SYMBOLS.iter().position(|known| *known == name) else {
            return false;
        };
        if on {
            self.symbols |= 1 << symbol;
        } else {
            self.symbols &= !(1 << symbol);
        }
        true
    }

    /// Lights the lowest `bars` of the twelve volume bars at the next flush.
    pub fn set_volume(&mut self, bars: u8) {
        const NAMED_SYMBOLS: u32 = (1 << FIRST_BAR) - 1;
        let lit_bars = (1 << bars.min(VOLUME_BARS)) - 1;
        self.symbols &= NAMED_SYMBOLS;
        self.symbols |= lit_bars << FIRST_BAR;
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
        let is_printable = text.bytes().all(|byte| (b' '..=b'~').contains(&byte));
        if text.len() > MAX_TEXT_BYTES || !is_printable {
            return Err(Error::Invalid(format!(
                "text mode takes up to {MAX_TEXT_BYTES} printable ASCII characters"
            )));
        }
        if offset > MAX_TEXT_OFFSET {
            return Err(Error::Invalid(format!(
                "the offset of a text is at most {MAX_TEXT_OFFSET} pixels"
            )));
        }
        self.send_text_command(&Dm140ginkCommand::WriteText {
            region,
            offset,
            text: text.into(),
        })
    }

    /// Empties a region.
    pub fn clear_text(&mut self, region: Region) -> Result<(), Error> {
        self.send_text_command(&Dm140ginkCommand::ClearText(region))
    }

    /// Switches to text mode, until the next flush.
    pub fn show_text(&mut self, layout: Layout, scrolling: Scrolling) -> Result<(), Error> {
        self.start()?;
        self.forget_pages();
        self.switch_mode(
            &Dm140ginkCommand::ModeText(layout, scrolling),
            KnownDisplayMode::Unknown,
        )
    }

    /// Darkens a graphic page.
    pub fn clear_page(&mut self, page: Page) -> Result<(), Error> {
        self.start()?;
        self.store(page, &Dm140ginkCommand::ClearPage(page), [0; PAGE_BYTES])
    }

    /// Switches to the mode "none", in which neither text nor a page is shown, until the next
    /// flush.
    pub fn show_nothing(&mut self) -> Result<(), Error> {
        self.start()?;
        self.switch_mode(&Dm140ginkCommand::ModeNone, KnownDisplayMode::Nothing)
    }

    /// Sends the start-up sequence the first time, and the rest of any command that was cut off.
    fn start(&mut self) -> Result<(), Error> {
        if !self.is_started {
            if self.options.resynchronise {
                for _ in 0..MAX_PAYLOAD_REPORTS {
                    self.send(&Dm140ginkCommand::ModeNone)?;
                }
            }
            self.send_symbols(0)?;
            self.switch_mode(&Dm140ginkCommand::ModeNone, KnownDisplayMode::Nothing)?;
            self.is_started = true;
        }
        self.send_unsent()
    }

    fn flush_picture(&mut self) -> Result<(), Error> {
        let wanted = self.options.pixel_order.pack(&self.buffer);
        if self.is_showing(&wanted) {
            return Ok(());
        }
        let cached = self.pages.iter().find(|cached| cached.holds(&wanted));
        let page = match cached {
            Some(cached) => cached.page,
            None => {
                let page = self.page_to_overwrite()?;
                self.store(
                    page,
                    &Dm140ginkCommand::Upload(page, Box::new(wanted)),
                    wanted,
                )?;
                page
            }
        };
        self.switch_mode(
            &Dm140ginkCommand::ShowPage(page),
            KnownDisplayMode::Page(page),
        )?;
        // It becomes the last page to be overwritten.
        let index = self.index_of(page);
        self.pages[index..].rotate_left(1);
        Ok(())
    }

    fn is_showing(&self, picture: &GraphicPageBytes) -> bool {
        match self.mode {
            KnownDisplayMode::Page(page) if !self.must_resend_mode => {
                self.pages[self.index_of(page)].holds(picture)
            }
            _ => false,
        }
    }

    fn index_of(&self, page: Page) -> usize {
        let index = self.pages.iter().position(|cached| cached.page == page);
        index.expect("all four pages are listed")
    }

    fn page_to_overwrite(&mut self) -> Result<Page, Error> {
        if self.options.always_page_3 {
            return Ok(Page::Three);
        }
        if self.mode == KnownDisplayMode::Unknown {
            self.switch_mode(&Dm140ginkCommand::ModeNone, KnownDisplayMode::Nothing)?;
        }
        // The visible page is the last in the list, so the first is hidden.
        Ok(self.pages[0].page)
    }

    /// Sends a command that fills `page` with `bytes`.
    fn store(
        &mut self,
        page: Page,
        command: &Dm140ginkCommand,
        bytes: GraphicPageBytes,
    ) -> Result<(), Error> {
        let index = self.index_of(page);
        self.pages[index].content = None;
        self.send(command)?;
        self.pages[index].content = Some(Box::new(bytes));
        Ok(())
    }

    /// Sends a command that changes what is shown.
    fn switch_mode(
        &mut self,
        command: &Dm140ginkCommand,
        to: KnownDisplayMode,
    ) -> Result<(), Error> {
        self.mode = KnownDisplayMode::Unknown;
        self.send(command)?;
        self.mode = to;
        self.must_resend_mode = false;
        Ok(())
    }

    fn send_symbols(&mut self, symbols: u32) -> Result<(), Error> {
        self.sent_symbols = None;
        self.send(&Dm140ginkCommand::PanelBlank)?;
        self.send(&Dm140ginkCommand::SetSymbols(symbols))?;
        self.sent_symbols = Some(symbols);
        Ok(())
    }

    fn send_text_command(&mut self, command: &Dm140ginkCommand) -> Result<(), Error> {
        self.start()?;
        self.forget_pages();
        self.send(command)
    }

    fn forget_pages(&mut self) {
        for cached in &mut self.pages {
            cached.content = None;
        }
    }

    fn send(&mut self, command: &Dm140ginkCommand) -> Result<(), Error> {
        self.send_unsent()?;
        let mut reports = command.reports();
        // If the header fails, the command has not begun, so nothing of it is left to send.
        let header = reports.remove(0);
        self.link.write(&header)?;
        self.unsent = reports;
        self.send_unsent()
    }

    fn send_unsent(&mut self) -> Result<(), Error> {
        while let Some(report) = self.unsent.first() {
            self.link.write(report)?;
            self.unsent.remove(0);
        }
        Ok(())
    }
}

impl<L: Link> Drop for Dm140gink<L> {
    fn drop(&mut self) {
        // If this fails too, the next connection resynchronises.
        let _ = self.send_unsent();
    }
}

impl<L: Link> Panel for Dm140gink<L> {
    fn show(&mut self, frame: &Frame) -> Result<(), PanelError> {
        if let Picture::Pixels(picture) = &frame.picture {
            let Ok(()) = picture.draw(self);
        }
        self.symbols = 0;
        if let Some(bars) = frame.fixtures.steps("volume", VOLUME_BARS) {
            self.symbols = 1 << VOLUME_LABEL;
            self.set_volume(bars);
        }
        for (name, &on) in &frame.fixtures.indicators {
            self.set_symbol(name, on);
        }
        Ok(self.flush()?)
    }

    fn forget(&mut self) {
        self.forget_pages();
        self.sent_symbols = None;
        self.must_resend_mode = true;
    }

    fn poll(&mut self) -> Result<Vec<String>, PanelError> {
        // No keys come this way, but a read fails once the panel is unplugged.
        self.link.read(Duration::ZERO)?;
        Ok(Vec::new())
    }
}
