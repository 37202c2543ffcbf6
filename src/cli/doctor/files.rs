//! Whether the config, scripts and themes are sound, and the plugins' programs and files are there.

use std::path::{Path, PathBuf};

use rustix::fs::{Access, access};
use vfdash_sources::{Feed, one_line};

use super::findings::DoctorFindings;
use crate::cli::check::check_project;
use crate::project::{ExtensionRegistry, Project};

pub fn check_files(findings: &mut DoctorFindings, registry: &ExtensionRegistry, project: &Project) {
    let problems = check_project(registry, project.location());
    for problem in &problems {
        findings.fault(
            "files",
            problem,
            "edit that place; `vfdash check` tries again",
        );
    }
    if !problems.is_empty() {
        return;
    }
    let path = project.location().path();
    if path.exists() {
        findings.ok("config", path.display());
    } else {
        findings.ok(
            "config",
            format!("{} is absent; the defaults hold", path.display()),
        );
    }
    let screens = project.screen_names().len();
    let themes = project.theme_names().len();
    findings.ok("scripts", format!("{screens} screens and {themes} themes"));
}

pub fn check_plugin(findings: &mut DoctorFindings, name: &str, feed: &Feed) {
    let (candidates, needed) = match feed {
        Feed::Command { words, folder, .. } => (program_paths(&words[0], folder), Access::EXEC_OK),
        Feed::File { path, .. } => (vec![path.clone()], Access::READ_OK),
        _ => return,
    };
    let topic = format!("plugin {}", one_line(name));
    match candidates.iter().find(|path| access(*path, needed).is_ok()) {
        Some(path) => findings.ok(&topic, path.display()),
        None => findings.fault(
            &topic,
            "its program or file is missing, or may not be used",
            "install it, correct the path, or chmod +x it",
        ),
    }
}

/// Where a program of that name could be.
fn program_paths(program: &str, folder: &Path) -> Vec<PathBuf> {
    if program.contains('/') {
        return vec![folder.join(program)];
    }
    let search_path = std::env::var_os("PATH").unwrap_or_default();
    let folders = std::env::split_paths(&search_path);
    folders.map(|folder| folder.join(program)).collect()
}
