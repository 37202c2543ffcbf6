//! `[plugin.NAME]`.

use std::ops::Range;
use std::time::Duration;

use serde::Deserialize;
use vfdash_core::Period;
use vfdash_sources::Feed;

use super::file::ConfigParseContext;
use super::values::ProgramAndArgs;
use crate::files::Problem;

const DEFAULT_FILE_PERIOD: Duration = Duration::from_secs(2);

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table with `command` or `file`")]
pub struct PluginConfigTable {
    command: Option<ProgramAndArgs>,
    file: Option<String>,
    every: Option<Period>,
    timeout: Option<Period>,
}

/// A fault is shown at `name_span`, the place of the plugin's name.
pub fn read_plugin(
    table: PluginConfigTable,
    name_span: Range<usize>,
    file: &ConfigParseContext<'_>,
) -> Result<Feed, Problem> {
    let every = table.every.map(|Period(every)| every);
    let timeout = table.timeout.map(|Period(timeout)| timeout);
    if every == Some(Duration::ZERO) || timeout == Some(Duration::ZERO) {
        let message = "a plugin's `every` and `timeout` must be longer than 0";
        return Err(file.problem(name_span, message));
    }
    match (table.command, table.file) {
        (Some(ProgramAndArgs(words)), None) => Ok(Feed::Command {
            words,
            folder: std::path::absolute(file.folder().join(".")).unwrap_or_default(),
            every,
            timeout,
        }),
        (None, Some(path)) => Ok(Feed::File {
            path: file.resolve(&path),
            every: every.unwrap_or(DEFAULT_FILE_PERIOD),
        }),
        _ => Err(file.problem(name_span, "a plugin needs either `command` or `file`")),
    }
}
