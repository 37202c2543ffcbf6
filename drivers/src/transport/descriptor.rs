//! HID report descriptors.

/// Whether a report descriptor declares `length` bytes of output on a vendor page (HID 1.11, 6.2.2).
pub(super) fn has_vendor_output(mut descriptor: &[u8], length: u32) -> bool {
    let (mut page, mut size, mut count, mut bits) = (0, 0_u32, 0, 0_u32);
    while let Some((&prefix, rest)) = descriptor.split_first() {
        let is_long_item = prefix == 0xFE;
        let data_length = match prefix & 3 {
            _ if is_long_item => rest.first().map_or(0, |&length| usize::from(length)) + 2,
            3 => 4,
            short => short.into(),
        };
        let Some((data, rest)) = rest.split_at_checked(data_length) else {
            break;
        };
        let value = data
            .iter()
            .take(4)
            .rev()
            .fold(0, |value, &byte| value << 8 | u32::from(byte));
        match prefix & 0xFC {
            0x04 => page = value,
            0x74 => size = value,
            0x94 => count = value,
            0x90 if page >= 0xFF00 => bits = bits.saturating_add(size.saturating_mul(count)),
            _ => {}
        }
        descriptor = rest;
    }
    bits == length * 8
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
}
