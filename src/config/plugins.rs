//! `[plugin.NAME]`.

use std::time::Duration;

use serde::Deserialize;
use toml::Spanned;
use vfdash_core::Period;
use vfdash_sources::Feed;

use super::Document;
use super::values::Words;
use crate::files::Problem;

const FILE_PERIOD: Duration = Duration::from_secs(2);

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Written {
    command: Option<Words>,
    file: Option<String>,
    every: Option<Period>,
    timeout: Option<Period>,
}

pub(super) fn read(
    (name, table): (Spanned<String>, Written),
    document: &Document<'_>,
) -> Result<(String, Feed), Problem> {
    let [every, timeout] = [table.every, table.timeout].map(|period| period.map(|period| period.0));
    if [every, timeout].contains(&Some(Duration::ZERO)) {
        return Err(document.fault(
            name.span(),
            "a plugin's `every` and `timeout` must be longer than 0",
        ));
    }
    let feed = match (table.command, table.file) {
        (Some(Words(words)), None) => {
            let folder = std::path::absolute(document.folder().join(".")).unwrap_or_default();
            Feed::Command {
                words,
                folder,
                every,
                timeout,
            }
        }
        (None, Some(file)) => Feed::File {
            path: document.resolve(&file),
            every: every.unwrap_or(FILE_PERIOD),
        },
        _ => return Err(document.fault(name.span(), "a plugin needs either `command` or `file`")),
    };
    Ok((name.into_inner(), feed))
}
