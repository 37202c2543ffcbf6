use std::collections::BTreeSet;
use std::fmt::Write;
use std::path::PathBuf;

use clap::CommandFactory;

use super::{Cli, print, reference};
use crate::Vfdash;
use crate::script::FunctionGroup;

#[derive(clap::Subcommand)]
pub enum Command {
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

pub fn run(program: &Vfdash, command: &Command) -> anyhow::Result<()> {
    let mut bytes = Vec::new();
    match command {
        Command::Definitions => bytes = definitions(program)?.into(),
        Command::Man => man_page(&mut bytes)?,
        Command::Completions { shell } => {
            clap_complete::generate(*shell, &mut Cli::command(), "vfdash", &mut bytes)
        }
        Command::Reference { folder } => reference::write(program, folder)?,
    }
    print(&String::from_utf8_lossy(&bytes))
}

/// One page, with a section for each command.
fn man_page(out: &mut Vec<u8>) -> std::io::Result<()> {
    let mut cli = Cli::command().disable_help_subcommand(true);
    cli.build();
    let page = clap_mangen::Man::new(cli.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    page.render_description_section(out)?;
    page.render_options_section(out)?;
    out.extend(b".SH COMMANDS\n");
    for command in cli.get_subcommands_mut() {
        let help = command
            .render_help()
            .to_string()
            .replace('\\', "\\e")
            .replace('-', "\\-")
            .replace("\n.", "\n\\&.");
        out.extend(format!(".SS {}\n.nf\n{help}.fi\n", command.get_name()).bytes());
    }
    out.extend(b".SH FILES\n.I ~/.config/vfdash/config.toml\nwith\n.I scripts/\nand\n.I themes/\nbeside it. The manual is in\n.IR /usr/share/doc/vfdash .\n");
    Ok(())
}

fn definitions(program: &Vfdash) -> anyhow::Result<String> {
    let mut text = String::from("module static;\n");
    for function in program.functions() {
        let required = function
            .parameters
            .iter()
            .filter(|name| !name.ends_with('?'))
            .count();
        for count in required..=function.parameters.len() {
            let typed = |at| {
                format!(
                    "{}: {}",
                    function.parameter(at),
                    if at == 0 && function.group.is_method() {
                        "Widget"
                    } else {
                        "?"
                    }
                )
            };
            let parameters: Vec<_> = (0..count).map(typed).collect();
            let result = if function.group == FunctionGroup::Helper {
                "?"
            } else {
                "Widget"
            };
            writeln!(
                text,
                "\n/// {}\nfn {}({}) -> {result};",
                function.doc,
                function.name,
                parameters.join(", ")
            )?;
        }
    }
    let fields = reference::fields(program);
    for group in fields
        .iter()
        .filter_map(|(key, ..)| key.split('.').next())
        .collect::<BTreeSet<_>>()
    {
        text.push('\n');
        for (key, _, doc) in fields
            .iter()
            .filter(|(key, ..)| key.split('.').next() == Some(group))
        {
            writeln!(text, "/// - `{key}`: {doc}")?;
        }
        writeln!(text, "const {group}: Data;")?;
    }
    Ok(
        text + "\n/// The screen's table under `[options]` in the config.\nconst options: Map;\n\n/// Kept across runs and reloads.\nlet state: Map;\n"
    )
}
