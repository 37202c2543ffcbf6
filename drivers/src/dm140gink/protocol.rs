//! The DM-140GINK's commands, and the reports of each.

use std::time::Duration;

use vfdash_core::Bitmap;

const REPORT_BYTES: usize = 8;
const COLUMNS: usize = 112;
/// Two bytes for each column.
pub(super) const PAGE_BYTES: usize = 2 * COLUMNS;
/// No command has more reports after its header than an upload.
pub(super) const MAX_PAYLOAD_REPORTS: usize = PAGE_BYTES / REPORT_BYTES;

pub(super) type Dm140ginkReport = [u8; REPORT_BYTES];
pub(super) type GraphicPageBytes = [u8; PAGE_BYTES];

/// The most bytes of one text, its closing zero aside.
pub(super) const MAX_TEXT_BYTES: usize = 127;
pub(super) const MAX_TEXT_OFFSET: u8 = 111;

/// The names of the symbols. The volume bars come last, the lowest first.
#[rustfmt::skip]
pub const SYMBOLS: [&str; 23] = [
    "record", "mute", "forward", "pause", "rewind", "play", "cd", "video", "dvd", "wlan", "vol",
    "bar_1", "bar_2", "bar_3", "bar_4", "bar_5", "bar_6",
    "bar_7", "bar_8", "bar_9", "bar_10", "bar_11", "bar_12",
];
pub(super) const VOLUME_LABEL: usize = 10;
pub(super) const FIRST_BAR: usize = 11;
pub(super) const VOLUME_BARS: u8 = 12;
/// Other names for symbols, each with the name in [`SYMBOLS`] that it stands for.
pub(super) const ALIASES: [(&str, &str); 3] =
    [("rec", "record"), ("radio", "wlan"), ("network", "wlan")];

/// The order of pixels in a page. The sources disagree; `vfdash panel walk` shows which is right.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PixelOrder {
    /// The upper eight rows, then the lower eight, as all known drivers send them.
    #[default]
    Bands,
    /// Two bytes for each column.
    Columns,
}

impl PixelOrder {
    pub(super) fn pack(self, picture: &Bitmap) -> GraphicPageBytes {
        let mut page = [0; PAGE_BYTES];
        for x in 0..COLUMNS {
            // The top pixel is the lowest bit in a `Bitmap`, and the highest on the panel.
            let column = picture.column(x as u32) as u16;
            let [upper, lower] = column.reverse_bits().to_be_bytes();
            match self {
                Self::Bands => {
                    page[x] = upper;
                    page[COLUMNS + x] = lower;
                }
                Self::Columns => {
                    page[2 * x] = upper;
                    page[2 * x + 1] = lower;
                }
            }
        }
        page
    }
}

/// One of the four graphic pages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Page {
    One = 1,
    Two,
    Three,
    Four,
}

/// One of the four regions of text mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Region {
    /// The whole area, the upper line or the upper left, by [`Layout`].
    One = 1,
    /// The upper right.
    Two,
    /// The lower line, or the lower left.
    Three,
    /// The lower right.
    Four,
}

/// How text mode divides the glass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// Region one alone.
    Single = 1,
    /// Regions one and three, one above the other.
    TwoLines,
    /// All four regions.
    Quadrants,
}

impl Layout {
    /// Its regions, in reading order.
    pub fn regions(self) -> &'static [Region] {
        match self {
            Self::Single => &[Region::One],
            Self::TwoLines => &[Region::One, Region::Three],
            Self::Quadrants => &[Region::One, Region::Two, Region::Three, Region::Four],
        }
    }
}

/// Which regions the panel scrolls by itself, and how fast.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Scrolling {
    /// The regions that move.
    pub regions: Vec<Region>,
    /// The time between steps, in multiples of 50 ms up to 12.75 s.
    pub delay: Duration,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Dm140ginkCommand {
    /// Its purpose is unknown. Working drivers send it first, and before each change of symbols.
    PanelBlank,
    /// One bit for each of [`SYMBOLS`].
    SetSymbols(u32),
    WriteText {
        region: Region,
        offset: u8,
        text: Vec<u8>,
    },
    ClearText(Region),
    ClearPage(Page),
    ModeNone,
    ModeText(Layout, Scrolling),
    ShowPage(Page),
    Upload(Page, Box<GraphicPageBytes>),
}

impl Dm140ginkCommand {
    pub fn reports(&self) -> Vec<Dm140ginkReport> {
        match self {
            Self::PanelBlank => split_into_reports(&[0x01, 0x03], &[]),
            Self::SetSymbols(lit) => split_into_reports(&[0x02], &symbol_payload(*lit)),
            Self::WriteText {
                region,
                offset,
                text,
            } => {
                let payload = [text.as_slice(), &[0]].concat();
                let header = [0x03, *region as u8, payload.len() as u8, *offset];
                split_into_reports(&header, &payload)
            }
            Self::ClearText(region) => split_into_reports(&[0x04, 0x01, *region as u8], &[]),
            Self::ClearPage(page) => split_into_reports(&[0x04, 0x02, *page as u8], &[]),
            Self::ModeNone => split_into_reports(&[0x05, 0x00], &[]),
            Self::ModeText(layout, scrolling) => {
                let delay = scroll_delay_byte(scrolling.delay);
                let regions = scroll_regions_byte(&scrolling.regions);
                split_into_reports(&[0x05, 0x02, *layout as u8, delay, 0x00, regions], &[])
            }
            Self::ShowPage(page) => split_into_reports(&[0x05, 0x03, *page as u8], &[]),
            Self::Upload(page, bytes) => split_into_reports(&[0x06, *page as u8], &bytes[..]),
        }
    }
}

/// The first report has the number of reports and then `header`. The others are bare payload.
/// Each is padded with zeros.
fn split_into_reports(header: &[u8], payload: &[u8]) -> Vec<Dm140ginkReport> {
    let count = 1 + payload.len().div_ceil(REPORT_BYTES);
    let mut reports = vec![[0; REPORT_BYTES]; count];
    reports[0][0] = count as u8;
    reports[0][1..=header.len()].copy_from_slice(header);
    reports[1..].as_flattened_mut()[..payload.len()].copy_from_slice(payload);
    reports
}

fn scroll_delay_byte(delay: Duration) -> u8 {
    const UNIT_MILLIS: u128 = 50;
    u8::try_from(delay.as_millis() / UNIT_MILLIS).unwrap_or(u8::MAX)
}

/// Bits 0 to 3 are the regions. They move only if the top bit is set too.
fn scroll_regions_byte(regions: &[Region]) -> u8 {
    const SCROLLING_ON: u8 = 0x80;
    let mut bits = 0;
    for &region in regions {
        bits |= SCROLLING_ON | (1 << (region as u8 - 1));
    }
    bits
}

fn symbol_payload(lit: u32) -> Dm140ginkReport {
    let mut bits = 0_u64;
    for symbol in 0..SYMBOLS.len() {
        if lit & (1 << symbol) != 0 {
            bits |= 1 << payload_bit(symbol);
        }
    }
    bits.to_le_bytes()
}

/// Eleven named symbols fill the bits from byte 1; then every fourth bit is a bar.
fn payload_bit(symbol: usize) -> usize {
    const FIRST_SYMBOL_BIT: usize = 8;
    const FIRST_BAR_BIT: usize = FIRST_SYMBOL_BIT + FIRST_BAR;
    if symbol < FIRST_BAR {
        FIRST_SYMBOL_BIT + symbol
    } else {
        FIRST_BAR_BIT + 4 * (symbol - FIRST_BAR)
    }
}
