//! Replaying a wire log, or a list of hex words as a logic analyser captures them.

use super::emulator::find_frames;
use super::layout::WORDS_PER_FRAME;
use crate::emulator::Emulator;
use crate::replay::{ReplayError, replay_wire_log};
use crate::transport::wire_log::{offset_in, without_comment};

const WORD_SEPARATORS: [char; 4] = [' ', '\t', ',', ';'];

pub(super) fn replay(text: &str, emulator: &mut dyn Emulator) -> Result<(), ReplayError> {
    let has_direction = |line| without_comment(line).contains(['>', '<']);
    if text.lines().any(has_direction) {
        replay_wire_log(text, emulator)
    } else {
        replay_word_list(text, emulator)
    }
}

/// Feeds the whole frames in a capture, which may start anywhere and have gaps.
fn replay_word_list(text: &str, emulator: &mut dyn Emulator) -> Result<(), ReplayError> {
    let mut words = Vec::new();
    let mut offsets = Vec::new();
    for line in text.lines() {
        for hex in without_comment(line).split(WORD_SEPARATORS) {
            if !hex.is_empty() {
                let offset = offset_in(text, hex);
                words.push(parse_word(hex, offset)?);
                offsets.push(offset);
            }
        }
    }

    let frame_starts = find_frames(&words);
    if frame_starts.is_empty() && !words.is_empty() {
        let count = words.len();
        let cause = format!("there is no whole frame of 16 words among these {count}");
        return Err(ReplayError { offset: 0, cause });
    }
    for start in frame_starts {
        let frame = &words[start..start + WORDS_PER_FRAME];
        let bytes: Vec<u8> = frame.iter().flat_map(|word| word.to_be_bytes()).collect();
        emulator
            .feed(&bytes)
            .map_err(|violation| ReplayError::refused(offsets[start], &violation))?;
    }
    Ok(())
}

fn parse_word(hex: &str, offset: usize) -> Result<u32, ReplayError> {
    let digits = hex.trim_start_matches("0x").trim_start_matches("0X");
    u32::from_str_radix(digits, 16).map_err(|_| ReplayError {
        offset,
        cause: "expected a 32-bit word in hex".into(),
    })
}
