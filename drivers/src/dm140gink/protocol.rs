use std::time::Duration;

use vfdash_core::Bitmap;

pub(super) type Report = [u8; 8];
pub(super) type PageBytes = [u8; 224];

/// The most bytes of one text, its closing zero aside.
pub(super) const LONGEST_TEXT: usize = 127;
pub(super) const LAST_OFFSET: u8 = 111;

/// The names of the symbols. The volume bars come last, the lowest first.
#[rustfmt::skip]
pub const SYMBOLS: [&str; 23] = [
    "record", "mute", "forward", "pause", "rewind", "play", "cd", "video", "dvd", "wlan", "vol",
    "bar_1", "bar_2", "bar_3", "bar_4", "bar_5", "bar_6", "bar_7", "bar_8", "bar_9", "bar_10", "bar_11", "bar_12",
];
pub(super) const VOLUME_LABEL: usize = 10;
pub(super) const FIRST_BAR: usize = 11;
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
    pub(super) fn pack(self, picture: &Bitmap) -> PageBytes {
        let mut page = [0; 224];
        for x in 0..112 {
            let [upper, lower] = (picture.column(x as u32) as u16)
                .reverse_bits()
                .to_be_bytes();
            let (first, second) = if self == Self::Bands {
                (x, x + 112)
            } else {
                (2 * x, 2 * x + 1)
            };
            (page[first], page[second]) = (upper, lower);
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
pub(super) enum Command {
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
    Upload(Page, Box<PageBytes>),
}

impl Command {
    /// A header that counts the reports, then bare payload.
    pub fn reports(&self) -> Vec<Report> {
        let (header, payload): (&[u8], Vec<u8>) = match self {
            Self::PanelBlank => (&[0x01, 0x03], Vec::new()),
            Self::SetSymbols(lit) => (&[0x02], symbol_payload(*lit).into()),
            Self::WriteText {
                region,
                offset,
                text,
            } => (
                &[0x03, *region as u8, text.len() as u8 + 1, *offset],
                [text, &[0][..]].concat(),
            ),
            Self::ClearText(region) => (&[0x04, 0x01, *region as u8], Vec::new()),
            Self::ClearPage(page) => (&[0x04, 0x02, *page as u8], Vec::new()),
            Self::ModeNone => (&[0x05, 0x00], Vec::new()),
            Self::ModeText(layout, scrolling) => {
                let delay = (scrolling.delay.as_millis() / 50).min(255) as u8;
                let regions = scrolling
                    .regions
                    .iter()
                    .fold(0, |bits, &region| bits | 0x80 | 1 << (region as u8 - 1));
                (
                    &[0x05, 0x02, *layout as u8, delay, 0x00, regions],
                    Vec::new(),
                )
            }
            Self::ShowPage(page) => (&[0x05, 0x03, *page as u8], Vec::new()),
            Self::Upload(page, bytes) => (&[0x06, *page as u8], bytes.to_vec()),
        };
        let count = 1 + payload.len().div_ceil(8) as u8;
        let header = [&[count], header].concat();
        let padded =
            |bytes: &[u8]| std::array::from_fn(|index| bytes.get(index).copied().unwrap_or(0));
        [&header[..]]
            .into_iter()
            .chain(payload.chunks(8))
            .map(padded)
            .collect()
    }
}

fn symbol_payload(lit: u32) -> Report {
    // Eleven named symbols fill the bits from byte 1; then every fourth bit is a bar.
    let bit = |symbol: usize| {
        if symbol < FIRST_BAR {
            8 + symbol
        } else {
            19 + 4 * (symbol - FIRST_BAR)
        }
    };
    let bits: u64 = (0..SYMBOLS.len())
        .filter(|symbol| lit >> symbol & 1 == 1)
        .map(|symbol| 1 << bit(symbol))
        .sum();
    bits.to_le_bytes()
}
