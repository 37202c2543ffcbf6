//! `vfdash setup`: installing the udev rule, the systemd user unit or the system service.

mod steps;
mod system_service;

use std::path::{Path, PathBuf};

use anyhow::bail;

use self::steps::{install, quoted, run_command, unit_for_program};
use super::output::print;
use crate::project::config_home;

pub const RULE_NAME: &str = "70-vfdash.rules";
const RULE: &str = include_str!("../../../packaging/70-vfdash.rules");
const GROUP: &str = include_str!("../../../packaging/vfdash.sysusers");
const UNIT: &str = include_str!("../../../packaging/vfdash.service");

/// They make the group and apply the rule, without a reboot.
const ACTIVATION_COMMANDS: [(&str, &[&str]); 3] = [
    ("systemd-sysusers", &["vfdash.conf"]),
    ("udevadm", &["control", "--reload"]),
    (
        "udevadm",
        &[
            "trigger",
            "--subsystem-match=hidraw",
            "--subsystem-match=usbmisc",
            "--subsystem-match=i2c-dev",
            "--subsystem-match=graphics",
        ],
    ),
];

#[derive(clap::Args)]
pub struct SetupArguments {
    /// Only show what would be written
    #[arg(long)]
    dry_run: bool,
    /// Install the systemd user unit, even as root
    #[arg(long)]
    user: bool,
    /// Install the udev rule and a system service, which runs without a login
    #[arg(long, conflicts_with = "user")]
    system: bool,
    /// Install the system's files below this folder, and run nothing
    #[arg(long, value_name = "FOLDER")]
    root: Option<PathBuf>,
}

pub fn run(arguments: &SetupArguments) -> anyhow::Result<()> {
    let is_root = rustix::process::geteuid().is_root();
    let root = arguments.root.as_deref();
    let is_dry_run = arguments.dry_run;
    if arguments.system {
        if !is_root && root.is_none() && !is_dry_run {
            let program = quoted(&std::env::current_exe()?);
            bail!("only root can install a system service: sudo {program} setup --system");
        }
        set_up_rule(root, is_dry_run)?;
        system_service::set_up(root, is_dry_run)
    } else if root.is_some() || (is_root && !arguments.user) {
        set_up_rule(root, is_dry_run)?;
        Ok(print("Next, as yourself: vfdash setup\n")?)
    } else {
        set_up_user(is_dry_run)
    }
}

fn set_up_rule(root: Option<&Path>, is_dry_run: bool) -> anyhow::Result<()> {
    let etc = root.unwrap_or(Path::new("/")).join("etc");
    install(&etc.join("udev/rules.d").join(RULE_NAME), RULE, is_dry_run)?;
    install(&etc.join("sysusers.d/vfdash.conf"), GROUP, is_dry_run)?;
    if root.is_none() {
        let consequence = "the rule needs a group called vfdash, and holds from the next boot";
        for (program, arguments) in ACTIVATION_COMMANDS {
            run_command(program, arguments, consequence, is_dry_run)?;
        }
    }
    Ok(())
}

fn set_up_user(is_dry_run: bool) -> anyhow::Result<()> {
    let program = std::env::current_exe()?;
    install(
        &config_home().join("systemd/user/vfdash.service"),
        &unit_for_program(UNIT, &program),
        is_dry_run,
    )?;
    print("To start it now and at every login: systemctl --user enable --now vfdash\n")?;
    let program = quoted(&program);
    print(&format!("For access to USB panels: sudo {program} setup\n"))?;
    Ok(())
}
