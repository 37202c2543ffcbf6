//! Words for the setting of an I2C address, which is printed and written in many ways.

use vfdash_core::Value;

/// Such as "0x3c or 0x3d".
pub(crate) fn list_in_words(addresses: &[u8]) -> String {
    let mut words = String::new();
    for (index, address) in addresses.iter().enumerate() {
        if index > 0 {
            let is_last = index + 1 == addresses.len();
            words += if is_last { " or " } else { ", " };
        }
        words += &format!("{address:#04x}");
    }
    words
}

/// What to write in place of a value that is refused, if it seems to mean one of the `addresses`.
pub(crate) fn advice(value: &Value, addresses: &[u8]) -> Option<String> {
    let (readings, plain_advice) = match value {
        Value::Text(_) => {
            let text = value.text().trim().to_lowercase();
            let digits = text.trim_start_matches("0x").trim_end_matches('h');
            let readings = [u8::from_str_radix(digits, 16).ok(), text.parse().ok()];
            (readings, "without quotes")
        }
        Value::Int(number) => {
            // Hex digits that lack their `0x` are the likelier slip.
            let as_hex = u8::from_str_radix(&number.to_string(), 16).ok();
            ([as_hex, u8::try_from(*number).ok()], "with 0x for hex")
        }
        _ => return None,
    };
    let readings: Vec<u8> = readings.into_iter().flatten().collect();
    if let Some(address) = readings.iter().find(|&number| addresses.contains(number)) {
        return Some(format!("write {address:#04x}, {plain_advice}"));
    }
    // Many modules are marked with the first byte on the wire: the address, then a bit for reading.
    // Here the number as it stands is the likelier one: 78 is also 0x4e.
    let mut bytes = readings.iter().rev();
    let byte = bytes.find(|&byte| addresses.contains(&(byte >> 1)))?;
    let address = byte >> 1;
    Some(format!(
        "{byte:#04x} is the 8-bit form that is printed on modules, so write {address:#04x}"
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    const ADDRESSES: &[u8] = &[0x27, 0x3C, 0x3D];

    #[test]
    fn addresses_are_listed_in_hex() {
        assert_eq!(list_in_words(ADDRESSES), "0x27, 0x3c or 0x3d");
        assert_eq!(list_in_words(&[0x08]), "0x08");
    }

    #[test]
    fn each_usual_mistake_leads_to_the_address_that_was_meant() {
        for (value, ending) in [
            (Value::from("0x3C"), "write 0x3c, without quotes"),
            (Value::from("3d"), "write 0x3d, without quotes"),
            (Value::from("60"), "write 0x3c, without quotes"),
            (Value::Int(27), "write 0x27, with 0x for hex"),
            (Value::Int(0x78), "on modules, so write 0x3c"),
            (Value::Int(0x4E), "on modules, so write 0x27"),
            (Value::from("0x7A"), "on modules, so write 0x3d"),
        ] {
            let advice = advice(&value, ADDRESSES).unwrap();
            assert!(advice.ends_with(ending), "{value:?}: {advice}");
        }
        for value in [Value::Int(0x50), Value::Int(-1), "".into(), true.into()] {
            assert_eq!(advice(&value, ADDRESSES), None);
        }
    }
}
