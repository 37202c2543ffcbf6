/// More than any panel can show in a sitting.
const MOST_CHARACTERS: usize = 4096;

/// Outside text made fit for a panel or a log: one line, with single spaces and no control codes.
pub fn one_line(text: &str) -> String {
    let words = text.split(|letter: char| {
        letter.is_control() || matches!(letter, ' ' | '\u{2028}' | '\u{2029}')
    });
    let spaced = words
        .filter(|word| !word.is_empty())
        .flat_map(|word| " ".chars().chain(word.chars()));
    spaced.skip(1).take(MOST_CHARACTERS).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn line_breaks_and_controls_become_single_spaces() {
        assert_eq!(super::one_line("Part 1\nPart 2\r\n\n"), "Part 1 Part 2");
        assert_eq!(super::one_line("\t a\x1b[0m\0 b"), "a [0m b");
    }
}
