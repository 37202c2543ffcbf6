//! Any bytes as a HID report descriptor.

#![no_main]

#[path = "../../drivers/src/transport/descriptor.rs"]
mod descriptor;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let declares_8 = descriptor::has_vendor_output(bytes, 8);
    let declares_64 = descriptor::has_vendor_output(bytes, 64);
    assert!(
        !(declares_8 && declares_64),
        "a descriptor declares one length"
    );
});
