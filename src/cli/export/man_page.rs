//! The man page.

use std::io::{self, Write};

const FILES_SECTION: &str = "\
.SH FILES
.I ~/.config/vfdash/config.toml
with
.I scripts/
and
.I themes/
beside it. The manual is in
.IR /usr/share/doc/vfdash .
";

/// One page, with a section for each command.
pub fn man_page(command_line: clap::Command) -> io::Result<String> {
    let mut command_line = command_line.disable_help_subcommand(true);
    command_line.build();
    let page = clap_mangen::Man::new(command_line.clone());
    let mut out = Vec::new();
    page.render_title(&mut out)?;
    page.render_name_section(&mut out)?;
    page.render_synopsis_section(&mut out)?;
    page.render_description_section(&mut out)?;
    page.render_options_section(&mut out)?;
    writeln!(out, ".SH COMMANDS")?;
    for command in command_line.get_subcommands_mut() {
        let help = escape_roff(&command.render_help().to_string());
        // Between `.nf` and `.fi`, lines are kept as they are.
        write!(out, ".SS {}\n.nf\n{help}.fi\n", command.get_name())?;
    }
    write!(out, "{FILES_SECTION}")?;
    Ok(String::from_utf8_lossy(&out).into())
}

/// Backslashes, hyphens and a dot at the start of a line all mean something to roff.
fn escape_roff(text: &str) -> String {
    text.replace('\\', "\\e")
        .replace('-', "\\-")
        .replace("\n.", "\n\\&.")
}
