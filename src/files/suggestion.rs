//! The message for a name that does not exist.

const MAX_QUOTED_CHARS: usize = 60;
/// A longer list of names would hide the message.
const MAX_LISTED_NAMES: usize = 20;
/// Above this [`similarity`], a name is taken for the one that was meant.
const SURE_SIMILARITY: f64 = 1.45;
/// Above this, it is suggested together with the other names.
const POSSIBLE_SIMILARITY: f64 = 1.15;

/// Says that there is no `what` of that name, and names the nearest.
pub fn unknown<S: AsRef<str>>(
    what: &str,
    name: &str,
    known: impl IntoIterator<Item = S>,
) -> String {
    let mut known: Vec<String> = known.into_iter().map(|name| name.as_ref().into()).collect();
    known.sort();
    known.dedup();
    let name: String = name.chars().take(MAX_QUOTED_CHARS).collect();
    let hint = hint(&name.to_lowercase(), &known);
    format!("unknown {what} `{name}`{hint}")
}

fn hint(name: &str, known: &[String]) -> String {
    let scored = known.iter().map(|other| (other, similarity(name, other)));
    let Some((nearest, score)) = scored.max_by(|a, b| a.1.total_cmp(&b.1)) else {
        return String::new();
    };
    if score > SURE_SIMILARITY || known.len() > MAX_LISTED_NAMES {
        return format!("; did you mean `{nearest}`?");
    }
    let choices = known.join(", ");
    if score > POSSIBLE_SIMILARITY {
        format!("; did you mean `{nearest}`? The choices are {choices}")
    } else {
        format!("; choose from {choices}")
    }
}

/// From 0 to 2. The first measure finds typing mistakes, and the second a shared beginning.
fn similarity(a: &str, b: &str) -> f64 {
    strsim::normalized_damerau_levenshtein(a, b) + strsim::jaro_winkler(a, b)
}

#[cfg(test)]
mod tests {
    use super::*;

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
