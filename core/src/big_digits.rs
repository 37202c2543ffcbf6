//! Digits of several rows, for character displays.

/// A big digit is three cells wide, as in LCDproc.
pub const BIG_DIGIT_WIDTH: u32 = 3;
/// The pieces of which big digits are made. One digit needs four of them at most.
pub const BIG_DIGIT_PIECES: &str = "█▀▄▔▂═▪";

/// The digits from 0 to 9, with a `|` after each.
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
