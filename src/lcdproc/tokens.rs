//! A line of the protocol as words.

const MOST_WORDS: usize = 39;

/// `None` for an unclosed quote, a final backslash or too many words.
pub fn split(line: &[u8]) -> Option<Vec<String>> {
    let (mut words, mut word, mut closer) = (Vec::new(), Vec::new(), None);
    let mut bytes = line.iter().copied();
    while let Some(byte) = bytes.next() {
        match (byte, closer) {
            (b'\\', _) => word.push(match bytes.next()? {
                b'n' => b'\n',
                b'r' => b'\r',
                b't' => b'\t',
                other => other,
            }),
            (b'"', None) => closer = Some(b'"'),
            (b'{', None) => closer = Some(b'}'),
            (b' ' | b'\t', None) if word.is_empty() => {}
            _ if closer == Some(byte) || closer.is_none() && matches!(byte, b' ' | b'\t') => {
                words.push(decode(std::mem::take(&mut word)));
                closer = None;
            }
            _ => word.push(byte),
        }
    }
    words.extend((!word.is_empty()).then(|| decode(word)));
    (closer.is_none() && words.len() <= MOST_WORDS).then_some(words)
}

/// Nothing negotiates a character set, but Latin-1 is hardly ever valid UTF-8.
fn decode(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes)
        .unwrap_or_else(|error| error.as_bytes().iter().copied().map(char::from).collect())
}

/// As C's `atoi`: the leading digits count, and a number that is too large wraps round.
pub fn number(word: &str) -> i32 {
    let word = word.trim_start();
    let digits = word
        .strip_prefix(['-', '+'])
        .unwrap_or(word)
        .bytes()
        .take_while(u8::is_ascii_digit);
    let size = digits.fold(0_i64, |sum, digit| {
        sum.saturating_mul(10).saturating_add((digit - b'0').into())
    });
    (if word.starts_with('-') { -size } else { size }) as i32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_braces_and_backslashes() {
        let words = |line: &[u8]| split(line).map(|words| words.join("|"));
        assert_eq!(
            words(br#" a  "b {c" {d "e} "" f\ g x"y z"w"#).as_deref(),
            Some(r#"a|b {c|d "e||f g|xy z|w"#)
        );
        assert_eq!(words(b"Gr\xFCn"), words("Grün".as_bytes()));
        assert_eq!(
            (words(b"a \"b"), words(b"a\\"), words(&b"a ".repeat(40))),
            (None, None, None)
        );
    }
}
