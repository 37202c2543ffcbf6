//! The options of the iMON LCD.

use std::path::Path;

use super::driver::ImonLcd;
use super::layout::ImonLcdVariant;
use super::protocol::MAX_CONTRAST;
use crate::settings::{Accepts, Setting, Settings};
use crate::transport::imon_devices::{SHARED_PRODUCT, product_of_node};
use crate::transport::link::Link;

const PROTOCOL: Setting = Setting::new("protocol", Accepts::Choice(&["0038", "ffdc"]));
const CONTRAST: Setting = Setting::new("contrast", Accepts::Number(0, MAX_CONTRAST as i64));
pub(super) const SETTINGS: &[Setting] = &[PROTOCOL, CONTRAST];

/// `None` if neither the user nor the device has said which it is.
pub(super) fn variant(settings: &Settings) -> Option<ImonLcdVariant> {
    match settings.text(PROTOCOL.name)? {
        "ffdc" => Some(ImonLcdVariant::ProductFfdc),
        _ => Some(ImonLcdVariant::Product0038),
    }
}

/// Takes the protocol from the USB product id, unless the user has set it.
pub(super) fn detect(node: &Path, settings: &mut Settings) {
    if variant(settings).is_none() && product_of_node(node) == Some(SHARED_PRODUCT) {
        // The word is one of its choices, so this cannot fail.
        let _ = settings.set(&PROTOCOL, "ffdc".into());
    }
}

pub(super) fn configured_driver<L: Link>(link: L, settings: &Settings) -> ImonLcd<L> {
    let mut driver = ImonLcd::new(link, variant(settings).unwrap_or_default());
    if let Some(contrast) = settings.number(CONTRAST.name) {
        driver.set_contrast(contrast as u8);
    }
    driver
}
