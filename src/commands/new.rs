use std::io::{ErrorKind, Write};
use std::path::PathBuf;

use anyhow::{Context, anyhow, bail, ensure};

use crate::files::unknown;
use crate::project::{ConfigChoice, shipped};

#[derive(clap::Args)]
pub struct Arguments {
    /// A name, for a script in your scripts folder; or the path of a file
    name: String,
    /// Start from this shipped screen [default: the one of that name, if there is one]
    #[arg(long, value_name = "SCREEN")]
    from: Option<String>,
}

pub fn run(config: &ConfigChoice, Arguments { name, from }: &Arguments) -> anyhow::Result<()> {
    let text = match from {
        Some(from) => shipped::find(shipped::SCREENS, from).ok_or_else(|| {
            anyhow!(unknown(
                "screen",
                from,
                shipped::SCREENS.iter().map(|screen| screen.0)
            ))
        })?,
        None => shipped::find(shipped::SCREENS, name).unwrap_or(include_str!("template.rhai")),
    };
    let file = if name.ends_with(".rhai") {
        name.clone()
    } else {
        format!("{name}.rhai")
    };
    let path = if name.contains('/') || *name == file {
        PathBuf::from(file)
    } else {
        config.folder("scripts").join(file)
    };
    let is_visible = path
        .file_name()
        .is_some_and(|name| !name.to_string_lossy().starts_with(['.', '#', '~']));
    ensure!(
        is_visible,
        "a screen needs a name that does not start with `.`, `#` or `~`"
    );
    let cannot = || format!("cannot write {}", path.display());
    path.parent()
        .map_or(Ok(()), std::fs::create_dir_all)
        .with_context(cannot)?;
    match std::fs::File::create_new(&path) {
        Err(error) if error.kind() == ErrorKind::AlreadyExists => {
            bail!("{} exists already, and is left as it is", path.display())
        }
        file => file
            .and_then(|mut file| file.write_all(text.as_bytes()))
            .with_context(cannot)?,
    }
    super::print(&format!("{}\n", path.display()))
}
