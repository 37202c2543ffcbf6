//! The tables of the iMON LCD: its size, its variants, and the names of its icons and bars.

use embedded_graphics::geometry::Size;

/// Its size in pixels.
pub const SIZE: Size = Size::new(96, 16);

/// The two variants of the protocol, each named after a USB product id. They differ in two commands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ImonLcdVariant {
    /// That of `15c2:0038`, `15c2:0039` and `15c2:0045`.
    #[default]
    Product0038,
    /// That of the older `15c2:ffdc`.
    ProductFfdc,
}

/// The icons in the order of their bits: a row for each byte, from its highest bit.
#[rustfmt::skip]
pub(super) const ICONS: [&str; 49] = [
    "music", "movie", "photo", "cd_dvd", "tv", "webcast", "news", "front_left",
    "center", "front_right", "side_left", "lfe", "side_right", "rear_left", "spdif", "rear_right",
    "src", "fit", "sdtv", "hdtv", "scr1", "scr2", "mpg_video", "divx",
    "xvid", "wmv", "mpg_audio", "ac3", "dts", "wma_video", "mp3", "ogg",
    "wma", "wav", "repeat", "shuffle", "alarm", "record", "vol", "time_label",
    "disc_8", "disc_7", "disc_6", "disc_5", "disc_4", "disc_3", "disc_2", "disc_1",
    "tray",
];

/// The names that other panels share, each with the name in [`ICONS`] that it stands for.
pub(super) const ALIASES: [(&str, &str); 4] = [
    ("cd", "cd_dvd"),
    ("dvd", "cd_dvd"),
    ("radio", "webcast"),
    ("rec", "record"),
];

/// The sectors that are lit at each step of the disc's turn. They are numbered clockwise, with 8 at
/// the top.
pub(super) const DISC_STEPS: &[&[&str]] = &[
    &["disc_8", "disc_4"],
    &["disc_1", "disc_5"],
    &["disc_2", "disc_6"],
    &["disc_3", "disc_7"],
];

pub(super) const BAR_LENGTH: u8 = 32;
/// From the top, which is also their order in the packets.
pub(super) const BARS: [&str; 4] = ["top_line", "top_bar", "bottom_bar", "bottom_line"];
/// Meters that show on a bar unless that has a level under its own name.
pub(super) const METER_ALIASES: [(&str, &str); 2] =
    [("progress", "top_bar"), ("volume", "bottom_bar")];
pub(super) const METERS: &[&str] = &[
    BARS[0],
    BARS[1],
    BARS[2],
    BARS[3],
    METER_ALIASES[0].0,
    METER_ALIASES[1].0,
];

/// The names `BAR_1` to `BAR_32`.
macro_rules! segment_names {
    ($bar:literal) => {
        segment_names!($bar:
            1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32)
    };
    ($bar:literal: $($number:literal)+) => {
        [$(concat!($bar, "_", $number)),+]
    };
}

/// The segments of each of the [`BARS`], from the left.
pub(super) static BAR_SEGMENTS: [[&str; BAR_LENGTH as usize]; 4] = [
    segment_names!("top_line"),
    segment_names!("top_bar"),
    segment_names!("bottom_bar"),
    segment_names!("bottom_line"),
];
