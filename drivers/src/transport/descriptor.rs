//! Reading just enough of a HID report descriptor to tell a display from a keyboard.
//!
//! The format is in the HID 1.11 specification, section 6.2.2. A descriptor comes from the device,
//! so this reader accepts any bytes, and allocates nothing.

/// The low two bits of an item's prefix encode the length of its data. The rest say what it is.
const LENGTH_MASK: u8 = 0b11;
const LONG_ITEM_PREFIX: u8 = 0xFE;

const USAGE_PAGE: u8 = 0x04;
const REPORT_SIZE: u8 = 0x74;
const REPORT_COUNT: u8 = 0x94;
const OUTPUT: u8 = 0x90;

const FIRST_VENDOR_PAGE: u32 = 0xFF00;

struct HidDescriptorItem {
    /// Its prefix without the length.
    kind: u8,
    value: u32,
}

/// Whether a report descriptor declares `length` bytes of output on a vendor page.
pub(super) fn has_vendor_output(mut descriptor: &[u8], length: u32) -> bool {
    let mut usage_page = 0;
    let mut bits_per_field: u32 = 0;
    let mut field_count = 0;
    let mut output_bits: u32 = 0;
    while let Some(item) = take_item(&mut descriptor) {
        match item.kind {
            USAGE_PAGE => usage_page = item.value,
            REPORT_SIZE => bits_per_field = item.value,
            REPORT_COUNT => field_count = item.value,
            OUTPUT if usage_page >= FIRST_VENDOR_PAGE => {
                let bits = bits_per_field.saturating_mul(field_count);
                output_bits = output_bits.saturating_add(bits);
            }
            _ => {}
        }
    }
    output_bits == length * u8::BITS
}

/// Takes the first item off a descriptor. Returns `None` if no whole item is left.
fn take_item(descriptor: &mut &[u8]) -> Option<HidDescriptorItem> {
    let prefix = *descriptor.split_off_first()?;
    let kind = prefix & !LENGTH_MASK;
    if prefix == LONG_ITEM_PREFIX {
        // A length, a tag and the data follow. No long item matters here, so it is skipped.
        let data_length = usize::from(*descriptor.split_off_first()?);
        descriptor.split_off(..1 + data_length)?;
        return Some(HidDescriptorItem { kind, value: 0 });
    }
    let data_length = match prefix & LENGTH_MASK {
        3 => 4,
        length => usize::from(length),
    };
    let data = descriptor.split_off(..data_length)?;
    let mut little_endian = [0; 4];
    little_endian[..data_length].copy_from_slice(data);
    let value = u32::from_le_bytes(little_endian);
    Some(HidDescriptorItem { kind, value })
}

#[cfg(test)]
mod tests {
    use super::has_vendor_output;

    #[test]
    fn a_display_is_told_from_a_keyboard_by_its_output_report() {
        let display = [
            0x06, 0xA1, 0xFF, 0x09, 0x05, 0xA1, 0x01, 0x75, 0x08, 0x95, 0x08, 0x91, 0x02, 0xC0,
        ];
        let keyboard = [
            0x05, 0x01, 0x09, 0x06, 0xA1, 0x01, 0x05, 0x08, 0x75, 0x08, 0x95, 0x08, 0x91, 0x02,
            0xC0,
        ];
        assert!(has_vendor_output(&display, 8));
        assert!(!has_vendor_output(&keyboard, 8));
        assert!((0..13).all(|cut| !has_vendor_output(&display[..cut], 8)));
    }

    #[test]
    fn the_data_of_a_long_item_is_not_read_as_items() {
        let vendor_bytes = [0x06, 0xA1, 0xFF, 0x75, 0x08, 0x95, 0x08];
        let output = [0x91, 0x02];
        let long_item_holding_output = [0xFE, 0x02, 0xF0, 0x91, 0x02];
        let descriptor = [&vendor_bytes[..], &long_item_holding_output, &output].concat();
        assert!(has_vendor_output(&descriptor, 8));
    }
}
