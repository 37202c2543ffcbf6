//! Turning a file's bytes into text, however an editor saved it.

use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::problem::Problem;

const UTF_32_MARKS: [&[u8]; 2] = [b"\xFF\xFE\0\0", b"\0\0\xFE\xFF"];
const BYTE_ORDER_MARK: char = '\u{FEFF}';
/// Old editors end a file with it.
const CONTROL_Z: char = '\x1A';

/// Text with `\n` line ends, from UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark.
pub fn decode(bytes: &[u8], path: &Path) -> Result<String, Problem> {
    if UTF_32_MARKS.iter().any(|mark| bytes.starts_with(mark)) {
        return Err(Problem::new(path.display(), "is UTF-32; save it as UTF-8"));
    }
    let (encoding, content) = match Encoding::for_bom(bytes) {
        Some((encoding, mark_length)) => (encoding, &bytes[mark_length..]),
        None => (guess_encoding(bytes), bytes),
    };
    let text = if encoding == UTF_8 {
        decode_eight_bit(content, path)
    } else {
        decode_utf_16(encoding, content, path)?
    };
    let text = text
        .trim_start_matches(BYTE_ORDER_MARK)
        .trim_end_matches(CONTROL_Z)
        .replace("\r\n", "\n")
        .replace('\r', "\n");
    if let Some(offset) = text.find('\0') {
        let problem = Problem::new(path.display(), "is not text: it has a zero byte");
        return Err(problem.at_offset(&text, offset));
    }
    Ok(text)
}

/// In UTF-16, text that is mostly ASCII has a zero in every other byte.
fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    let count_zeros = |first: usize| {
        let every_other = bytes.iter().skip(first).step_by(2);
        every_other.filter(|&&byte| byte == 0).count()
    };
    let even_zeros = count_zeros(0);
    let odd_zeros = count_zeros(1);
    // More than half of the high bytes are zero, and few of the low ones.
    let are_high_bytes =
        |zeros: usize, others: usize| zeros * 4 > bytes.len() && zeros > others * 4;
    if are_high_bytes(odd_zeros, even_zeros) {
        UTF_16LE
    } else if are_high_bytes(even_zeros, odd_zeros) {
        UTF_16BE
    } else {
        UTF_8
    }
}

fn decode_utf_16(
    encoding: &'static Encoding,
    bytes: &[u8],
    path: &Path,
) -> Result<String, Problem> {
    match encoding.decode_without_bom_handling_and_without_replacement(bytes) {
        Some(text) => Ok(text.into()),
        None => Err(Problem::new(
            path.display(),
            "is broken UTF-16; save it as UTF-8",
        )),
    }
}

/// Piece by piece, because a UTF-8 file that was edited as Windows-1252 holds both.
fn decode_eight_bit(bytes: &[u8], path: &Path) -> String {
    let mut text = String::with_capacity(bytes.len());
    let mut has_warned = false;
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        if chunk.invalid().is_empty() {
            continue;
        }
        if !has_warned {
            let line = text.matches('\n').count() + 1;
            log::warn!(
                "{}:{line}: this is not UTF-8, so it is read as Windows-1252",
                path.display()
            );
            has_warned = true;
        }
        let (decoded, _) = WINDOWS_1252.decode_without_bom_handling(chunk.invalid());
        text.push_str(&decoded);
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let clean = "a = \"21 °C €\"\nb\n";
        let windows = "a = \"21 °C €\"\r\nb\r\n";
        let wide = |text: &str, order: fn(u16) -> [u8; 2]| {
            text.encode_utf16().flat_map(order).collect::<Vec<_>>()
        };
        let marked = format!("\u{FEFF}{windows}");
        for bytes in [
            marked.clone().into_bytes(),
            clean.replace('\n', "\r").into_bytes(),
            wide(&marked, u16::to_le_bytes),
            wide(&marked, u16::to_be_bytes),
            wide(windows, u16::to_le_bytes),
            wide(windows, u16::to_be_bytes),
            b"a = \"21 \xB0C \x80\"\r\nb\r\n".to_vec(),
            b"a = \"21 \xB0C \xE2\x82\xAC\"\nb\n".to_vec(),
        ] {
            assert_eq!(
                decode(&bytes, Path::new("f")).as_deref(),
                Ok(clean),
                "{bytes:02X?}"
            );
        }
        assert!(
            decode(b"\x7FELF\x02\x01\x01\0abcdefghijk", Path::new("f"))
                .unwrap_err()
                .message
                .contains("not text")
        );
    }
}
