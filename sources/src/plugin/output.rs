//! From a plugin's bytes to a value.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use rustix::fs::{Mode, OFlags};
use vfdash_core::Value;

use crate::json;

/// The limit on a line, a file, and the output of one run.
pub(super) const MAX_BYTES: usize = 256 * 1024;
const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// A plugin's value, or the reason why there is none, as it is logged.
pub(super) type PluginResult = Result<Value, String>;

pub(super) fn too_long_message() -> String {
    let kibibytes = MAX_BYTES / 1024;
    format!("one value is longer than the limit of {kibibytes} KiB")
}

/// All of it as JSON, or else its last line as JSON or text. Nothing at all is an unknown.
pub(super) fn parse(bytes: &[u8]) -> PluginResult {
    if bytes.len() > MAX_BYTES {
        return Err(too_long_message());
    }
    let text = String::from_utf8_lossy(bytes);
    let text = text.trim_start_matches(BYTE_ORDER_MARK).trim();
    if text.is_empty() {
        return Ok(Value::Unknown);
    }
    let json_error = match serde_json::from_str(text) {
        Ok(json) => return Ok(json::to_value(&json)),
        Err(error) => error,
    };
    let invalid_json = || Err(format!("its output is not valid JSON: {json_error}"));
    let is_cut_off = json_error.is_eof() && text.starts_with(['{', '[']);
    if is_cut_off {
        return invalid_json();
    }

    let last_line = text.lines().next_back().unwrap_or_default();
    match json::or_text(last_line) {
        Value::Text(_) if is_binary(last_line) => Err("its output is not text".into()),
        Value::Text(_) if text.starts_with('{') => invalid_json(),
        value => Ok(value),
    }
}

/// Whether it has a zero byte, or more than one undecodable character to four bytes.
fn is_binary(line: &str) -> bool {
    let undecodable = line.matches(char::REPLACEMENT_CHARACTER).count();
    line.contains('\0') || undecodable * 4 > line.len()
}

pub(super) fn read_file(path: &Path) -> PluginResult {
    match read_limited(path) {
        Ok(bytes) => parse(&bytes),
        Err(error) => Err(format!("cannot read {}: {error}", path.display())),
    }
}

/// Reads up to one byte past the limit, so that a file that is too long shows as such.
fn read_limited(path: &Path) -> io::Result<Vec<u8>> {
    // Not blocking, in case it is a pipe.
    let flags = OFlags::RDONLY | OFlags::NONBLOCK | OFlags::CLOEXEC | OFlags::NOCTTY;
    let file = File::from(rustix::fs::open(path, flags, Mode::empty())?);
    let mut bytes = Vec::new();
    file.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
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
            let error = parse(cut_off.as_bytes()).unwrap_err();
            assert!(error.contains("not valid JSON"), "{cut_off}");
        }
        assert_eq!(parse(b" \n"), Ok(Value::Unknown));
        assert!(parse(b"\x7fELF\0\0").unwrap_err().contains("not text"));
        let too_long = [b'x'; MAX_BYTES + 1];
        assert!(parse(&too_long).unwrap_err().contains("limit"));
    }
}
