//! Any bytes from a Topfield, in pieces of any size.

#![no_main]

use vfdash_drivers::tf5100::ReplyParser;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&piece_length, bytes)) = input.split_first() else {
        return;
    };
    let at_once = ReplyParser::default().push(bytes);

    let mut parser = ReplyParser::default();
    let in_pieces: Vec<_> = bytes
        .chunks(usize::from(piece_length) + 1)
        .flat_map(|piece| parser.push(piece))
        .collect();
    assert_eq!(at_once, in_pieces);
});
