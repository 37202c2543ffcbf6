//! Any text as a wire log, played through every emulator as `vfdash decode` does.

#![no_main]

use vfdash_drivers::transport::parse_wire_line;
use vfdash_drivers::{hp53131a, models};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    let mut entries = Vec::new();
    for line in text.lines() {
        match parse_wire_line(line) {
            Ok(entry) => entries.extend(entry),
            Err((offset, _)) => assert!(
                line.is_char_boundary(offset),
                "a fault has a place in its line"
            ),
        }
    }

    for &model in models() {
        let mut emulator = model.emulate(&Default::default()).unwrap();
        for entry in &entries {
            emulator.set_uptime(entry.time);
            if emulator.feed(&entry.bytes).is_err() {
                break;
            }
        }
        let _ = emulator.finish();
        emulator.glass();
    }

    // The HP's other form of log is a list of words.
    let written: Vec<u8> = entries.into_iter().flat_map(|entry| entry.bytes).collect();
    let words: Vec<_> = written
        .as_chunks()
        .0
        .iter()
        .map(|&word| u32::from_be_bytes(word))
        .collect();
    assert!(
        hp53131a::find_frames(&words)
            .iter()
            .all(|&start| start < words.len())
    );
});
