//! Ending a command if the user's files have problems, which have been logged already.

use crate::files::Problem;
use crate::project::{ConfigLocation, ExtensionRegistry, Project};

#[derive(Debug, thiserror::Error)]
#[error("see the errors above")]
pub struct AlreadyLoggedError;

pub fn fail_if_any(problems: &[Problem]) -> Result<(), AlreadyLoggedError> {
    if problems.is_empty() {
        Ok(())
    } else {
        Err(AlreadyLoggedError)
    }
}

/// The project, unless its config is broken.
pub fn open_project(
    registry: &ExtensionRegistry,
    location: ConfigLocation,
) -> Result<Project, AlreadyLoggedError> {
    let project = Project::open(registry, location);
    fail_if_any(project.problems())?;
    Ok(project)
}
