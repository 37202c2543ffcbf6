//! The one reader of files that people write.

use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use rustix::fs::{Mode, OFlags};

use crate::problem::Problem;

pub const MIB: u64 = 1 << 20;

/// The bytes of a regular file of at most `limit` bytes.
pub fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>, Problem> {
    let fault = |cause: &dyn std::fmt::Display| {
        Problem::new(path.display(), format!("cannot be read: {cause}"))
    };
    // Not blocking, so that a pipe under a script's name cannot stop the loop.
    let flags = OFlags::RDONLY | OFlags::NONBLOCK | OFlags::CLOEXEC | OFlags::NOCTTY;
    let file = std::fs::File::from(
        rustix::fs::open(path, flags, Mode::empty()).map_err(|error| fault(&error))?,
    );
    if !file.metadata().is_ok_and(|metadata| metadata.is_file()) && path != Path::new("/dev/null") {
        return Err(fault(&"it is not a regular file"));
    }
    read_all(file, path, limit)
}

fn read_all(input: impl Read, path: &Path, limit: u64) -> Result<Vec<u8>, Problem> {
    let mut bytes = Vec::new();
    match input.take(limit + 1).read_to_end(&mut bytes) {
        Err(error) => Err(Problem::new(
            path.display(),
            format!("cannot be read: {error}"),
        )),
        Ok(count) if count as u64 > limit => Err(Problem::new(
            path.display(),
            format!("is larger than the limit of {} MiB", limit / MIB),
        )),
        Ok(_) => Ok(bytes),
    }
}

/// The text of a one-off input, which may also be a pipe, or `-` for standard input.
pub fn read_input(path: &Path, limit: u64) -> Result<String, Problem> {
    let bytes = if path == Path::new("-") {
        read_all(std::io::stdin(), path, limit)?
    } else {
        let file = std::fs::File::open(path);
        read_all(
            file.map_err(|error| Problem::new(path.display(), format!("cannot be read: {error}")))?,
            path,
            limit,
        )?
    };
    decode(&bytes, path)
}

/// Text with `\n` line ends, from UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark.
pub fn decode(bytes: &[u8], path: &Path) -> Result<String, Problem> {
    let zeros = |parity: usize| {
        bytes
            .iter()
            .skip(parity)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    let text = match Encoding::for_bom(bytes) {
        _ if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") => {
            return Err(Problem::new(path.display(), "is UTF-32; save it as UTF-8"));
        }
        Some((encoding, length)) if encoding == encoding_rs::UTF_8 => {
            eight_bit(&bytes[length..], path)
        }
        Some((encoding, length)) => sixteen_bit(encoding, &bytes[length..], path)?,
        // Mostly ASCII in UTF-16 has a zero in every other byte.
        None if zeros(1) * 4 > bytes.len() && zeros(1) > zeros(0) * 4 => {
            sixteen_bit(UTF_16LE, bytes, path)?
        }
        None if zeros(0) * 4 > bytes.len() && zeros(0) > zeros(1) * 4 => {
            sixteen_bit(UTF_16BE, bytes, path)?
        }
        None => eight_bit(bytes, path),
    };
    // Old editors end a file with Ctrl-Z.
    let text = text
        .trim_start_matches('\u{FEFF}')
        .trim_end_matches('\x1A')
        .replace("\r\n", "\n")
        .replace('\r', "\n");
    match text.find('\0') {
        Some(at) => Err(
            Problem::new(path.display(), "is not text: it has a zero byte").at_offset(&text, at),
        ),
        None => Ok(text),
    }
}

fn sixteen_bit(encoding: &'static Encoding, bytes: &[u8], path: &Path) -> Result<String, Problem> {
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    text.map(Into::into)
        .ok_or_else(|| Problem::new(path.display(), "is broken UTF-16; save it as UTF-8"))
}

/// Byte by byte, because a UTF-8 file that was edited as Windows-1252 holds both.
fn eight_bit(bytes: &[u8], path: &Path) -> String {
    let (mut text, mut first_stray) = (String::with_capacity(bytes.len()), None);
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        if !chunk.invalid().is_empty() {
            first_stray.get_or_insert_with(|| text.matches('\n').count() + 1);
            text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
        }
    }
    if let Some(line) = first_stray {
        log::warn!(
            "{}:{line}: this is not UTF-8, so it is read as Windows-1252",
            path.display()
        );
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let (clean, windows) = ("a = \"21 °C €\"\nb\n", "a = \"21 °C €\"\r\nb\r\n");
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
