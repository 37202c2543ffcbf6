//! `vfdash doctor`: looking for what is wrong, and saying how to fix it.

mod desktop;
mod files;
mod findings;
mod panels;
mod players;
mod plugins;
mod sound;

use crate::cli::errors::AlreadyLoggedError;
use crate::cli::output::print;
use crate::project::{ConfigLocation, ExtensionRegistry, Project};
use findings::DoctorFindings;

pub fn run(registry: &ExtensionRegistry, location: &ConfigLocation) -> anyhow::Result<()> {
    // Everything worth saying is a finding.
    log::set_max_level(log::LevelFilter::Off);
    let project = Project::open(registry, location.clone());
    let mut findings = DoctorFindings::default();
    if !project.problems().is_empty() {
        let fix = "mend that first: see `files` below";
        findings.note(
            "config",
            "it has a fault, so the checks below use the defaults",
            fix,
        );
    }
    panels::check_panels(&mut findings, &project.config);
    panels::check_udev_rule(&mut findings);
    desktop::check_session_bus(&mut findings);
    players::check_players(&mut findings, &project.config.media);
    sound::check_sound(&mut findings, &project.config);
    desktop::check_service(&mut findings);
    files::check_files(&mut findings, registry, &project);
    plugins::check_plugins(&mut findings, registry, &project)?;
    print(&findings.text)?;
    if findings.has_fault {
        return Err(AlreadyLoggedError.into());
    }
    Ok(())
}
