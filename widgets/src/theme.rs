//! The choices of look and pace that widgets take their defaults from. Every key is optional.

use std::collections::BTreeMap;
use std::fmt;
use std::time::Duration;

use serde::de::{self, Visitor};
use serde::{Deserialize, Deserializer};
use vfdash_core::{CharacterDisplay, Pace, PanelInfo, Period, Transition};

use crate::font::typeface::Font;

/// Declares a table of a theme file, with the default of each key.
macro_rules! table {
    ($(
        #[doc = $doc:literal]
        $name:ident {
            $($(#[$attribute:meta])* $key:ident: $type:ty = $default:expr,)*
        }
    )*) => {$(
        #[doc = $doc]
        #[derive(Clone, Debug, PartialEq, Deserialize)]
        #[serde(default, deny_unknown_fields, expecting = "a table")]
        #[non_exhaustive]
        pub struct $name {
            $($(#[$attribute])* pub $key: $type,)*
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $($key: $default,)* }
            }
        }
    )*};
}

table! {
    /// A whole theme. The default is `classic`.
    Theme {
        /// The theme whose choices hold where this one makes none.
        extends: Option<String> = None,
        /// `[fonts]`
        fonts: Fonts = Fonts::default(),
        /// `[bar]`
        bar: Bars = Bars::default(),
        /// `[graph]`
        graph: Graphs = Graphs::default(),
        /// `[layout]`
        layout: Layout = Layout::default(),
        /// `[scroll]`
        scroll: Scroll = Scroll::default(),
        /// `[timing]`
        timing: Timing = Timing::default(),
        /// `[glass]`
        glass: Glass = Glass::default(),
        /// Icons that replace or add to the built-in ones.
        icons: BTreeMap<String, IconRows> = BTreeMap::new(),
        /// No key of a file: [`Theme::for_panel`] sets it.
        #[serde(skip)]
        character_display: Option<CharacterDisplay> = None,
    }
    /// The font for each role.
    Fonts {
        /// For two lines of text.
        normal: Font = Font::Classic,
        /// For one line.
        large: Font = Font::Sans,
        /// For captions.
        tiny: Font = Font::Tiny,
        /// For clocks and big numbers.
        digits: Font = Font::Rounded,
    }
    /// Level bars.
    Bars {
        /// Their look.
        style: BarStyle = BarStyle::Solid,
    }
    /// History graphs.
    Graphs {
        /// Their look.
        style: GraphStyle = GraphStyle::Filled,
    }
    /// Spacing.
    Layout {
        /// The pixels between the children of a row.
        row_gap: Within<0, 32> = Within(2),
    }
    /// Marquees.
    Scroll {
        /// Whether they loop or bounce.
        mode: ScrollMode = ScrollMode::Loop,
        /// Pixels a second.
        speed: Within<1, 500> = Within(20),
        /// The wait at each end.
        pause: Period = Period(Duration::from_secs(1)),
        /// The pixels between the end of a loop and its start.
        gap: Within<1, 500> = Within(18),
    }
    /// How long things stay, and how they change.
    Timing {
        /// A screen, while another of the same priority waits.
        screen: Period = Period(Duration::from_secs(8)),
        /// A pop-up.
        popup: Period = Period(Duration::from_secs(2)),
        /// Each of the rows or pages that take turns.
        row: Period = Period(Duration::from_secs(3)),
        /// Each phase of a blink.
        blink: Period = Period(Duration::from_millis(500)),
        /// How a screen comes on.
        transition: Transition = Transition::Slide,
    }
    /// The colours of previews, and of a panel that has colours.
    Glass {
        /// Lit phosphor.
        lit: Colour = Colour([0x5C, 0xF5, 0xDC]),
        /// The glass behind it.
        background: Colour = Colour([0x06, 0x0D, 0x0F]),
    }
}

impl Theme {
    /// The same theme, for widgets on this panel. On a character display, the width of a text or
    /// an icon depends on the characters that the display has.
    pub fn for_panel(&self, panel: &PanelInfo) -> Self {
        Self {
            character_display: panel.character_display,
            ..self.clone()
        }
    }

    /// Its timing of screens.
    pub fn pace(&self) -> Pace {
        Pace {
            screen: self.timing.screen.0,
            popup: self.timing.popup.0,
            transition: self.timing.transition,
        }
    }
}

/// The look of a bar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum BarStyle {
    /// Filled, with a dotted track.
    Solid,
    /// Filled, and nothing else.
    Plain,
    /// Filled, inside a frame.
    Outline,
    /// A row of blocks.
    Blocks,
    /// A knob on a line.
    Slider,
}

/// The look of a graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum GraphStyle {
    /// Filled down to the baseline.
    Filled,
    /// A line.
    Line,
    /// Every other column filled.
    Stripes,
}

/// How a marquee moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ScrollMode {
    /// Always in one direction, with the start following the end.
    Loop,
    /// To the end, and back again.
    Bounce,
}

/// A whole number within bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Within<const MIN: u32, const MAX: u32>(u32);

impl<const MIN: u32, const MAX: u32> Within<MIN, MAX> {
    /// The number.
    pub fn get(self) -> u32 {
        self.0
    }
}

impl<const MIN: u32, const MAX: u32> TryFrom<f64> for Within<MIN, MAX> {
    type Error = String;

    fn try_from(number: f64) -> Result<Self, String> {
        let range = f64::from(MIN)..=f64::from(MAX);
        if range.contains(&number) && number.fract() == 0.0 {
            Ok(Self(number as u32))
        } else {
            Err(format!("expected a whole number from {MIN} to {MAX}"))
        }
    }
}

// Not derived, because the derived one tells a user who wrote text that it "expected f64".
impl<'de, const MIN: u32, const MAX: u32> Deserialize<'de> for Within<MIN, MAX> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_f64(BoundedNumberVisitor)
    }
}

struct BoundedNumberVisitor<const MIN: u32, const MAX: u32>;

impl<const MIN: u32, const MAX: u32> Visitor<'_> for BoundedNumberVisitor<MIN, MAX> {
    type Value = Within<MIN, MAX>;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "a whole number from {MIN} to {MAX}")
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<Self::Value, E> {
        self.visit_f64(number as f64)
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<Self::Value, E> {
        self.visit_f64(number as f64)
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<Self::Value, E> {
        number.try_into().map_err(E::custom)
    }
}

/// Red, green and blue, written as `"#5cf5dc"`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub struct Colour(pub [u8; 3]);

impl TryFrom<String> for Colour {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        const EXPECTED: &str = "expected a colour such as \"#5cf5dc\"";
        let digits = text.strip_prefix('#').ok_or(EXPECTED)?;
        // `from_str_radix` would accept a sign.
        if digits.len() != "rrggbb".len() || digits.starts_with('+') {
            return Err(EXPECTED);
        }
        let number = u32::from_str_radix(digits, 16).map_err(|_| EXPECTED)?;
        let [_, red, green, blue] = number.to_be_bytes();
        Ok(Self([red, green, blue]))
    }
}

/// An icon as rows of `#` and `.`.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "Vec<String>")]
pub struct IconRows(Vec<String>);

impl IconRows {
    pub(crate) fn get(&self) -> &[String] {
        &self.0
    }
}

impl TryFrom<Vec<String>> for IconRows {
    type Error = &'static str;

    fn try_from(rows: Vec<String>) -> Result<Self, Self::Error> {
        const MAX_SIDE: usize = 128;
        if rows.len() > MAX_SIDE || rows.iter().any(|row| row.len() > MAX_SIDE) {
            return Err("an icon is at most 128 pixels wide and high");
        }
        Ok(Self(rows))
    }
}
