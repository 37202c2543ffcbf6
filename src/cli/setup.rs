//! `vfdash setup`: installing the udev rule, or the systemd user unit.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Context;

use super::output::{cannot_write, print};
use crate::project::config_home;

pub const RULE_NAME: &str = "70-vfdash.rules";
const RULE: &str = include_str!("../../packaging/70-vfdash.rules");
const GROUP: &str = include_str!("../../packaging/vfdash.sysusers");
const UNIT: &str = include_str!("../../packaging/vfdash.service");

/// They make the group and apply the rule, without a reboot.
const ACTIVATION_COMMANDS: [(&str, &[&str]); 3] = [
    ("systemd-sysusers", &["vfdash.conf"]),
    ("udevadm", &["control", "--reload"]),
    ("udevadm", &["trigger", "--subsystem-match=hidraw"]),
];

#[derive(clap::Args)]
pub struct SetupArguments {
    /// Only show what would be written
    #[arg(long)]
    dry_run: bool,
    /// Install the systemd user unit, even as root
    #[arg(long)]
    user: bool,
    /// Install the udev rule below this folder, and run nothing
    #[arg(long, value_name = "FOLDER")]
    root: Option<PathBuf>,
}

pub fn run(arguments: &SetupArguments) -> anyhow::Result<()> {
    let is_root = rustix::process::geteuid().is_root();
    if arguments.root.is_some() || (is_root && !arguments.user) {
        set_up_system(arguments)
    } else {
        set_up_user(arguments.dry_run)
    }
}

fn set_up_system(arguments: &SetupArguments) -> anyhow::Result<()> {
    let etc = arguments
        .root
        .as_deref()
        .unwrap_or(Path::new("/"))
        .join("etc");
    install(
        &etc.join("udev/rules.d").join(RULE_NAME),
        RULE,
        arguments.dry_run,
    )?;
    install(
        &etc.join("sysusers.d/vfdash.conf"),
        GROUP,
        arguments.dry_run,
    )?;
    if arguments.root.is_none() {
        for (program, program_arguments) in ACTIVATION_COMMANDS {
            run_command(program, program_arguments, arguments.dry_run)?;
        }
    }
    Ok(print("Next, as yourself: vfdash setup\n")?)
}

fn set_up_user(is_dry_run: bool) -> anyhow::Result<()> {
    let program = quoted(&std::env::current_exe()?);
    // In a unit, `%` starts a specifier.
    let unit = UNIT.replace("/usr/bin/vfdash", &program.replace('%', "%%"));
    install(
        &config_home().join("systemd/user/vfdash.service"),
        &unit,
        is_dry_run,
    )?;
    print("To start it now and at every login: systemctl --user enable --now vfdash\n")?;
    print(&format!("For access to USB panels: sudo {program} setup\n"))?;
    Ok(())
}

fn run_command(program: &str, arguments: &[&str], is_dry_run: bool) -> io::Result<()> {
    let command = format!("{program} {}", arguments.join(" "));
    if is_dry_run {
        return print(&format!("Would run {command}\n"));
    }
    print(&format!("Running {command}\n"))?;
    let status = Command::new(program).args(arguments).status();
    if !status.is_ok_and(|status| status.success()) {
        log::warn!(
            "`{command}` failed; the rule needs a group called vfdash, and holds from the next boot"
        );
    }
    Ok(())
}

fn quoted(path: &Path) -> String {
    let text = path.display().to_string();
    if text.contains([' ', '"', '\'', '\\']) {
        format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
    } else {
        text
    }
}

/// Writes a file, but never over one that is there.
fn install(path: &Path, text: &str, is_dry_run: bool) -> anyhow::Result<()> {
    let name = path.display();
    let indented: String = text.lines().map(|line| format!("    {line}\n")).collect();
    if std::fs::read(path).is_ok_and(|bytes| bytes == text.as_bytes()) {
        print(&format!("{name} is in place already.\n"))?;
    } else if path.symlink_metadata().is_ok() {
        print(&format!(
            "{name} exists and differs, so it is left as it is. "
        ))?;
        print(&format!("vfdash would have written:\n\n{indented}\n"))?;
    } else if is_dry_run {
        print(&format!("Would write {name}:\n\n{indented}\n"))?;
    } else {
        print(&format!("Writing {name}:\n\n{indented}\n"))?;
        write_with_folders(path, text).with_context(|| cannot_write(path))?;
    }
    Ok(())
}

fn write_with_folders(path: &Path, text: &str) -> io::Result<()> {
    if let Some(folder) = path.parent() {
        std::fs::create_dir_all(folder)?;
    }
    File::create_new(path)?.write_all(text.as_bytes())
}
