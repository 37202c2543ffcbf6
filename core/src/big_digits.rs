//! Digits of several rows, for character displays.

/// The digits from 0 to 9, with a `|` after each. They are three cells wide, as in LCDproc. Each
/// height needs four custom characters at most.
#[rustfmt::skip]
const TWO_ROWS: [&str; 2] = [
    "█▔█|▔█ |══█|▔═█|█▂█|█══|█══|▔▔█|█═█|█═█|",
    "█▂█|▂█▂|█▂▂|▂▂█|  █|▂▂█|█▂█|  █|█▂█|▂▂█|",
];
#[rustfmt::skip]
const THREE_ROWS: [&str; 3] = [
    "█▀█|▄█ |▀▀█|▀▀█|█ █|█▀▀|█▀▀|▀▀█|█▀█|█▀█|",
    "█ █| █ |█▀▀| ▀█|▀▀█|▀▀█|█▀█|  █|█▀█|▀▀█|",
    "▀▀▀|▀▀▀|▀▀▀|▀▀▀|  ▀|▀▀▀|▀▀▀|  ▀|▀▀▀|▀▀▀|",
];
#[rustfmt::skip]
const FOUR_ROWS: [&str; 4] = [
    "█▀█|▄█ |▀▀█|▀▀█|█ █|█▀▀|█▀▀|▀▀█|█▀█|█▀█|",
    "█ █| █ |▄▄█| ▄█|█▄█|█▄▄|█▄▄|  █|█▄█|█▄█|",
    "█ █| █ |█  |  █|  █|  █|█ █|  █|█ █|  █|",
    "█▄█|▄█▄|█▄▄|▄▄█|  █|▄▄█|█▄█|  █|█▄█|▄▄█|",
];

/// The rows of a digit, or of a colon, which is one cell wide. `None` for any other character, and
/// unless `rows` is 2, 3 or 4.
///
/// ```
/// use vfdash_core::big_digit;
///
/// assert_eq!(big_digit('4', 3).unwrap(), [
///     "█ █",
///     "▀▀█",
///     "  ▀",
/// ]);
/// ```
pub fn big_digit(character: char, rows: u32) -> Option<Vec<&'static str>> {
    let (digits, colon): (&[&str], &[&str]) = match rows {
        2 => (&TWO_ROWS, &["▪", "▪"]),
        3 => (&THREE_ROWS, &["▪", "▪", " "]),
        4 => (&FOUR_ROWS, &[" ", "▪", "▪", " "]),
        _ => return None,
    };
    if character == ':' {
        return Some(colon.to_vec());
    }
    let index = character.to_digit(10)? as usize;
    digits.iter().map(|row| row.split('|').nth(index)).collect()
}
