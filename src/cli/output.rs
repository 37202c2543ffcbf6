//! Writing a command's result.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, bail};
use vfdash_drivers::Glass;
use vfdash_widgets::Theme;

use crate::preview::{Rasterizer, fixtures_text, plain_text};
use crate::project::PanelSpec;

pub const DEFAULT_GIF_LENGTH: Duration = Duration::from_secs(8);

/// Unlike `print!`, it does not panic when the reader has gone.
pub fn print(text: &str) -> io::Result<()> {
    let mut out = io::stdout().lock();
    out.write_all(text.as_bytes())?;
    out.flush()
}

pub fn write_file(path: &Path, bytes: impl AsRef<[u8]>) -> anyhow::Result<()> {
    std::fs::write(path, bytes).with_context(|| cannot_write(path))
}

pub fn create_file(path: &Path) -> anyhow::Result<File> {
    File::create(path).with_context(|| cannot_write(path))
}

pub fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

/// Whether the name of a picture's file ends in `.gif`, and not in `.png`.
pub fn is_gif(path: &Path) -> anyhow::Result<bool> {
    let extension = path.extension().unwrap_or_default();
    match extension.to_string_lossy().to_lowercase().as_str() {
        "gif" => Ok(true),
        "png" => Ok(false),
        _ => bail!("{} must end in .png or .gif", path.display()),
    }
}

/// `with_icons` adds the lit icons, small digits and brightness.
pub fn print_glass(glass: &Glass, with_icons: bool) -> io::Result<()> {
    let mut text = plain_text(glass);
    if with_icons {
        text += &fixtures_text(glass);
    }
    print(&text)
}

/// Writes a still picture of the glass.
pub fn write_glass(
    path: &Path,
    glass: &Glass,
    panel: &PanelSpec,
    theme: &Theme,
) -> anyhow::Result<()> {
    let rasterizer = Rasterizer::new(panel, theme);
    let bytes = if is_gif(path)? {
        rasterizer.gif(&[(Duration::ZERO, glass.clone())], DEFAULT_GIF_LENGTH)?
    } else {
        rasterizer.png(glass)?
    };
    write_file(path, bytes)
}
