//! A fault in something that a user wrote, with its place.

use std::fmt;

/// How much of a long line is quoted on each side of the fault.
const CONTEXT: usize = 60;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub file: String,
    pub place: Option<Box<Place>>,
    pub message: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub line: usize,
    pub column: usize,
    quote: String,
    caret: usize,
}

impl Problem {
    pub fn new(file: impl fmt::Display, message: impl fmt::Display) -> Self {
        Self {
            file: file.to_string(),
            place: None,
            message: message.to_string().chars().take(600).collect(),
        }
    }

    /// Both count from 1, the column in characters.
    pub fn at(mut self, text: &str, line: usize, column: usize) -> Self {
        // A fault at the very end is shown on the last line that has anything.
        let lines = text.trim_end().lines().count().max(1);
        let words = text
            .lines()
            .nth(line.clamp(1, lines) - 1)
            .unwrap_or_default();
        let (line, column) = if line > lines {
            (lines, words.chars().count() + 1)
        } else {
            (line.max(1), column.max(1))
        };
        let skipped = (column - 1).saturating_sub(CONTEXT);
        let quote = words
            .chars()
            .skip(skipped)
            .take(2 * CONTEXT)
            .map(|it| if it == '\t' { ' ' } else { it })
            .collect();
        self.place = Some(Box::new(Place {
            line,
            column,
            quote,
            caret: column - 1 - skipped,
        }));
        self
    }

    pub fn at_offset(self, text: &str, offset: usize) -> Self {
        let before = &text[..text.floor_char_boundary(offset)];
        let start = before.rfind('\n').map_or(0, |at| at + 1);
        self.at(
            text,
            before.matches('\n').count() + 1,
            before[start..].chars().count() + 1,
        )
    }

    pub fn from_toml(file: impl fmt::Display, text: &str, error: &toml::de::Error) -> Self {
        let message = error.message().trim();
        // serde names the stranger and then every known name, each in backticks.
        let mut names = message.split('`').skip(1).step_by(2);
        let message = match (
            message.split(' ').take(2).collect::<Vec<_>>().as_slice(),
            names.next(),
        ) {
            (["unknown", "field"], Some(name)) => unknown("key", name, names),
            (["unknown", "variant"], Some(name)) => unknown("value", name, names),
            _ => message.into(),
        };
        Self::new(file, message).at_offset(text, error.span().map_or(0, |span| span.start))
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (file, message) = (printable(&self.file), printable(&self.message));
        let Some(place) = &self.place else {
            return write!(out, "{file}: {message}");
        };
        let Place {
            line,
            column,
            quote,
            caret,
        } = &**place;
        let (quote, margin) = (printable(quote), line.to_string().len());
        write!(
            out,
            "{file}:{line}:{column}: {message}\n  {line} | {quote}\n  {:margin$} | {:caret$}^",
            "", ""
        )
    }
}

impl std::error::Error for Problem {}

/// Text that cannot steer a terminal.
pub fn printable(text: &str) -> String {
    text.chars()
        .map(|letter| {
            if letter.is_control() {
                char::REPLACEMENT_CHARACTER
            } else {
                letter
            }
        })
        .collect()
}

/// Says that there is no `what` of that name, and names the nearest.
pub fn unknown<S: AsRef<str>>(
    what: &str,
    name: &str,
    known: impl IntoIterator<Item = S>,
) -> String {
    let mut known: Vec<String> = known.into_iter().map(|name| name.as_ref().into()).collect();
    known.sort();
    known.dedup();
    let name: String = name.chars().take(60).collect();
    let lower = name.to_lowercase();
    let likeness = |other: &String| {
        strsim::normalized_damerau_levenshtein(&lower, other) + strsim::jaro_winkler(&lower, other)
    };
    let hint = match known
        .iter()
        .max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
    {
        None => String::new(),
        Some(nearest) if likeness(nearest) > 1.45 || known.len() > 20 => {
            format!("; did you mean `{nearest}`?")
        }
        Some(nearest) if likeness(nearest) > 1.15 => {
            format!(
                "; did you mean `{nearest}`? The choices are {}",
                known.join(", ")
            )
        }
        Some(_) => format!("; choose from {}", known.join(", ")),
    };
    format!("unknown {what} `{name}`{hint}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_points_at_the_character_and_passes_on_no_escape() {
        let problem = Problem::new("a.rhai", "no").at_offset("one\né\x1b[2J two\n", 11);
        assert_eq!(
            problem.to_string(),
            "a.rhai:2:7: no\n  2 | é\u{FFFD}[2J two\n    |       ^"
        );
    }

    #[test]
    fn it_names_the_nearest_or_all() {
        assert_eq!(
            unknown("key", "thme", ["theme", "panel"]),
            "unknown key `thme`; did you mean `theme`?"
        );
        assert_eq!(
            unknown("key", "zzz", ["theme", "panel"]),
            "unknown key `zzz`; choose from panel, theme"
        );
    }
}
