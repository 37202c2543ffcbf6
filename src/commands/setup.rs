use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, bail};

use super::print;

pub const RULE_NAME: &str = "70-vfdash.rules";
const RULE: &str = include_str!("../../packaging/70-vfdash.rules");
const GROUP: &str = include_str!("../../packaging/vfdash.sysusers");
const UNIT: &str = include_str!("../../packaging/vfdash.service");

#[derive(clap::Args)]
pub struct Arguments {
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

pub fn run(arguments: &Arguments) -> anyhow::Result<()> {
    let is_system =
        arguments.root.is_some() || rustix::process::geteuid().is_root() && !arguments.user;
    let program = quoted(&std::env::current_exe()?);
    let (files, commands, next): (Vec<(PathBuf, String)>, &[&str], _) = if is_system {
        let etc = arguments
            .root
            .as_deref()
            .unwrap_or(Path::new("/"))
            .join("etc");
        (
            vec![
                (etc.join("udev/rules.d").join(RULE_NAME), RULE.into()),
                (etc.join("sysusers.d/vfdash.conf"), GROUP.into()),
            ],
            &[
                "systemd-sysusers vfdash.conf",
                "udevadm control --reload",
                "udevadm trigger --subsystem-match=hidraw",
            ],
            "Next, as yourself: vfdash setup".to_owned(),
        )
    } else {
        let unit = UNIT.replace("/usr/bin/vfdash", &program.replace('%', "%%"));
        (
            vec![(
                crate::project::config_home().join("systemd/user/vfdash.service"),
                unit,
            )],
            &[],
            format!(
                "To start it now and at every login: systemctl --user enable --now vfdash\nFor access to USB panels: sudo {program} setup"
            ),
        )
    };
    for (path, text) in &files {
        install(path, text, arguments.dry_run)?;
    }
    for command in commands.iter().filter(|_| arguments.root.is_none()) {
        print(&format!(
            "{} {command}\n",
            if arguments.dry_run {
                "Would run"
            } else {
                "Running"
            }
        ))?;
        let words: Vec<_> = command.split(' ').collect();
        if !arguments.dry_run
            && !Command::new(words[0])
                .args(&words[1..])
                .status()
                .is_ok_and(|status| status.success())
        {
            log::warn!(
                "`{command}` failed; the rule needs a group called vfdash, and holds from the next boot"
            );
        }
    }
    print(&format!("{next}\n"))
}

fn quoted(path: &Path) -> String {
    let text = path.display().to_string();
    if text.contains([' ', '"', '\'', '\\']) {
        format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
    } else {
        text
    }
}

fn install(path: &Path, text: &str, is_dry_run: bool) -> anyhow::Result<()> {
    let (name, indented) = (
        path.display(),
        text.lines()
            .map(|line| format!("    {line}\n"))
            .collect::<String>(),
    );
    if std::fs::read(path).is_ok_and(|bytes| bytes == text.as_bytes()) {
        return print(&format!("{name} is in place already.\n"));
    }
    if path.symlink_metadata().is_ok() {
        print(&format!(
            "{name} exists and differs, so it is left as it is. vfdash would have written:\n\n{indented}\n"
        ))?;
        return Ok(());
    }
    print(&format!(
        "{} {name}:\n\n{indented}\n",
        if is_dry_run { "Would write" } else { "Writing" }
    ))?;
    let Some(folder) = path.parent() else {
        bail!("{name} is no file's path")
    };
    let write = || {
        std::fs::create_dir_all(folder)
            .and_then(|()| std::fs::File::create_new(path)?.write_all(text.as_bytes()))
    };
    if is_dry_run {
        Ok(())
    } else {
        write().with_context(|| format!("cannot write {name}"))
    }
}
