//! From a plugin's bytes to a value.

use std::io::Read;
use std::path::Path;

use rustix::fs::{Mode, OFlags};
use vfdash_core::Value;

use crate::json;

/// The limit on a line, a file, and the output of one run.
pub(super) const MOST_BYTES: usize = 256 * 1024;

pub(super) fn too_much() -> String {
    format!(
        "one value is longer than the limit of {} KiB",
        MOST_BYTES / 1024
    )
}

/// All of it as JSON, or else its last line as JSON or text. Nothing at all is an unknown.
pub(super) fn parse(bytes: &[u8]) -> Result<Value, String> {
    if bytes.len() > MOST_BYTES {
        return Err(too_much());
    }
    let text = String::from_utf8_lossy(bytes);
    let text = text.trim_start_matches('\u{FEFF}').trim();
    let whole = match serde_json::from_str(text) {
        Ok(json) => return Ok(json::to_value(&json)),
        Err(_) if text.is_empty() => return Ok(Value::Unknown),
        Err(error) => error,
    };
    let broken = || Err(format!("its output is not valid JSON: {whole}"));
    let line = text.lines().next_back().unwrap_or_default();
    let unreadable = line
        .chars()
        .filter(|&letter| letter == char::REPLACEMENT_CHARACTER)
        .count();
    match json::or_text(line) {
        _ if whole.is_eof() && text.starts_with(['{', '[']) => broken(),
        Value::Text(_) if line.contains('\0') || unreadable * 4 > line.len() => {
            Err("its output is not text".into())
        }
        Value::Text(_) if text.starts_with('{') => broken(),
        value => Ok(value),
    }
}

pub(super) fn read_file(path: &Path) -> Result<Value, String> {
    let mut bytes = Vec::new();
    // Not blocking, in case it is a pipe.
    rustix::fs::open(
        path,
        OFlags::RDONLY | OFlags::NONBLOCK | OFlags::CLOEXEC | OFlags::NOCTTY,
        Mode::empty(),
    )
    .map_err(std::io::Error::from)
    .and_then(|file| {
        std::fs::File::from(file)
            .take(MOST_BYTES as u64 + 1)
            .read_to_end(&mut bytes)
    })
    .map_err(|error| format!("cannot read {}: {error}", path.display()))?;
    parse(&bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn json_text_and_rubbish() {
        assert_eq!(
            parse(b"{\n \"t\": 21.5\n}\n"),
            Ok(Value::map([("t", 21.5.into())]))
        );
        assert_eq!(parse(b"1\r\n2\r\n"), Ok(Value::Int(2)));
        assert_eq!(parse(b"[12:00] rain"), Ok("[12:00] rain".into()));
        for cut_off in ["{\"t\": 2", "[1, 2", "{\n\"t\": [\n21"] {
            assert!(
                parse(cut_off.as_bytes())
                    .unwrap_err()
                    .contains("not valid JSON"),
                "{cut_off}"
            );
        }
        assert_eq!(parse(b" \n"), Ok(Value::Unknown));
        assert!(parse(b"\x7fELF\0\0").unwrap_err().contains("not text"));
        assert!(
            parse(&[b'x'; MOST_BYTES + 1])
                .unwrap_err()
                .contains("limit")
        );
    }
}
