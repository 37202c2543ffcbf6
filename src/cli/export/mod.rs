//! `vfdash export`: files that are made from the program's own declarations.

mod definitions;
mod fields;
mod gallery;
mod man_page;
mod pictures;
mod reference;

use std::path::{Path, PathBuf};

use crate::cli::output::{print, write_file};
use crate::project::ExtensionRegistry;
use pictures::DocPictureWriter;

const GENERATED_NOTICE: &str =
    "<!-- Made by `vfdash export reference`. Edit the declarations, not this file. -->\n";

#[derive(clap::Subcommand)]
pub enum ExportSubcommand {
    /// Print rhai definitions; save them as vfdash.d.rhai for your editor
    Definitions,
    /// Print the man page
    Man,
    /// Print completions for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Write the script reference and the gallery, with their pictures
    Reference {
        /// Where to
        folder: PathBuf,
    },
}

/// `command_line` describes all commands and their arguments.
pub fn run(
    registry: &ExtensionRegistry,
    command: &ExportSubcommand,
    mut command_line: clap::Command,
) -> anyhow::Result<()> {
    match command {
        ExportSubcommand::Definitions => print(&definitions::definitions(registry)?)?,
        ExportSubcommand::Man => print(&man_page::man_page(command_line)?)?,
        ExportSubcommand::Completions { shell } => {
            let mut bytes = Vec::new();
            clap_complete::generate(*shell, &mut command_line, "vfdash", &mut bytes);
            print(&String::from_utf8_lossy(&bytes))?;
        }
        ExportSubcommand::Reference { folder } => write_pages(registry, folder)?,
    }
    Ok(())
}

fn write_pages(registry: &ExtensionRegistry, folder: &Path) -> anyhow::Result<()> {
    let pictures = DocPictureWriter::new(registry, folder)?;
    let reference = reference::reference_page(registry, &pictures)?;
    write_file(
        &folder.join("reference.md"),
        format!("{GENERATED_NOTICE}{reference}"),
    )?;
    let gallery = gallery::gallery_page(registry, &pictures)?;
    write_file(
        &folder.join("gallery.md"),
        format!("{GENERATED_NOTICE}{gallery}"),
    )
}
