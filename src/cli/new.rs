//! `vfdash new`: the start of a screen of the user's own.

use std::fs::File;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};

use super::output::{cannot_write, print};
use crate::files::{is_hidden_name, unknown};
use crate::project::{ConfigLocation, shipped};

const TEMPLATE: &str = include_str!("template.rhai");

#[derive(clap::Args)]
pub struct NewScreenArguments {
    /// A name, for a script in your scripts folder; or the path of a file
    name: String,
    /// Start from this shipped screen [default: the one of that name, if there is one]
    #[arg(long, value_name = "SCREEN")]
    from: Option<String>,
}

pub fn run(location: &ConfigLocation, arguments: &NewScreenArguments) -> anyhow::Result<()> {
    let text = starting_text(arguments)?;
    let path = script_path(location, &arguments.name);
    let is_visible = path.file_name().is_some_and(|name| !is_hidden_name(name));
    ensure!(
        is_visible,
        "a screen needs a name that does not start with `.`, `#` or `~`"
    );
    if let Some(folder) = path.parent() {
        std::fs::create_dir_all(folder).with_context(|| cannot_write(&path))?;
    }
    match write_new_file(&path, text) {
        Err(error) if error.kind() == ErrorKind::AlreadyExists => {
            bail!("{} exists already, and is left as it is", path.display())
        }
        outcome => outcome.with_context(|| cannot_write(&path))?,
    }
    Ok(print(&format!("{}\n", path.display()))?)
}

fn starting_text(arguments: &NewScreenArguments) -> anyhow::Result<&'static str> {
    let Some(from) = &arguments.from else {
        return Ok(shipped::find(shipped::SCREENS, &arguments.name).unwrap_or(TEMPLATE));
    };
    match shipped::find(shipped::SCREENS, from) {
        Some(text) => Ok(text),
        None => bail!(unknown("screen", from, shipped::names(shipped::SCREENS))),
    }
}

fn script_path(location: &ConfigLocation, name: &str) -> PathBuf {
    if name.ends_with(".rhai") {
        return name.into();
    }
    let file = format!("{name}.rhai");
    if name.contains('/') {
        file.into()
    } else {
        location.folder("scripts").join(file)
    }
}

fn write_new_file(path: &Path, text: &str) -> io::Result<()> {
    File::create_new(path)?.write_all(text.as_bytes())
}
