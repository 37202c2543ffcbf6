//! Any bytes from a Topfield, in pieces of any size.

#![no_main]

use vfdash_drivers::tf5100::ReplyParser;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&first_byte, bytes)) = input.split_first() else {
        return;
    };
    // A piece cannot be empty.
    let piece_length = usize::from(first_byte) + 1;
    let at_once = ReplyParser::default().push(bytes);

    let mut parser = ReplyParser::default();
    let mut in_pieces = Vec::new();
    for piece in bytes.chunks(piece_length) {
        in_pieces.extend(parser.push(piece));
    }
    assert_eq!(at_once, in_pieces);
});
