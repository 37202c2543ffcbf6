//! The settings of the DM-140GINK, and the driver options that they choose.

use super::driver::Options;
use super::protocol::PixelOrder;
use crate::settings::{Accepts, Setting, Settings};

pub(super) const SETTINGS: &[Setting] = &[
    Setting::new("pixel_order", Accepts::Choice(&["bands", "columns"])),
    Setting::new("always_page_3", Accepts::Flag),
];

impl From<&Settings> for Options {
    fn from(settings: &Settings) -> Self {
        let pixel_order = match settings.text("pixel_order") {
            Some("columns") => PixelOrder::Columns,
            _ => PixelOrder::Bands,
        };
        Self {
            pixel_order,
            always_page_3: settings.flag("always_page_3", false),
            resynchronise: false,
        }
    }
}
