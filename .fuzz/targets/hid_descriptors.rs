//! Any bytes as a HID report descriptor.

#![no_main]

#[path = "../../drivers/src/transport/descriptor.rs"]
mod descriptor;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let lengths = [8, 64].map(|length| descriptor::has_vendor_output(bytes, length));
    assert_ne!(lengths, [true, true], "a descriptor declares one length");
});
