//! Any text as a wire log, played through every emulator as `vfdash decode` does.

#![no_main]

use vfdash_drivers::transport::{WireEntry, parse_wire_line};
use vfdash_drivers::{Model, hp53131a, models};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let entries = parse_entries(&String::from_utf8_lossy(bytes));
    for model in models() {
        play_through_emulator(model, &entries);
    }
    check_as_hp_words(entries);
});

fn parse_entries(text: &str) -> Vec<WireEntry> {
    let mut entries = Vec::new();
    for line in text.lines() {
        match parse_wire_line(line) {
            Ok(Some(entry)) => entries.push(entry),
            Ok(None) => {}
            Err((offset, _)) => assert!(
                line.is_char_boundary(offset),
                "a fault has a place in its line"
            ),
        }
    }
    entries
}

/// The emulator may refuse the bytes, but must not panic.
fn play_through_emulator(model: &Model, entries: &[WireEntry]) {
    let mut emulator = model.emulate(&Default::default()).unwrap();
    for entry in entries {
        emulator.set_uptime(entry.time);
        if emulator.feed(&entry.bytes).is_err() {
            break;
        }
    }
    let _ = emulator.finish();
    emulator.glass();
}

/// The HP's other form of log is a list of words.
fn check_as_hp_words(entries: Vec<WireEntry>) {
    let written: Vec<u8> = entries.into_iter().flat_map(|entry| entry.bytes).collect();
    let (chunks, _rest) = written.as_chunks();
    let words: Vec<_> = chunks.iter().copied().map(u32::from_be_bytes).collect();
    assert!(
        hp53131a::find_frames(&words)
            .iter()
            .all(|&start| start < words.len())
    );
}
