//! Whether the panels can be found and opened.

use std::path::{Path, PathBuf};

use vfdash_drivers::{Error, Model, Settings, Start, models};

use super::findings::DoctorFindings;
use crate::cli::setup::RULE_NAME;
use crate::panels::count_on_usb;
use crate::project::config::Config;
use crate::project::{OWN_SERVER_FIX, PanelAddress};

const TOPIC: &str = "panel";
const UDEV_ROOTS: [&str; 3] = ["/etc", "/usr/lib", "/lib"];

struct DeviceNodeToCheck {
    model: &'static Model,
    path: PathBuf,
    settings: Settings,
}

pub fn check_panels(findings: &mut DoctorFindings, config: &Config) {
    let mut nodes = configured_nodes(findings, config);
    let wanted_models = usb_models_to_check(config);
    for &model in &wanted_models {
        for path in model.find() {
            let settings = Settings::default();
            nodes.push(DeviceNodeToCheck {
                model,
                path,
                settings,
            });
        }
    }
    for node in &nodes {
        check_node(findings, node);
    }
    let detached: Vec<_> = wanted_models
        .iter()
        .flat_map(|model| model.find_detached())
        .collect();
    for panel in &detached {
        findings.fault(TOPIC, panel, &panel.fix());
    }
    if nodes.is_empty() && detached.is_empty() {
        let fix = "plug in a USB panel, or name any other under [[panel]] in the config";
        findings.note(TOPIC, "none was found", fix);
    }
}

/// With a panel behind a server, a USB panel that the config does not name may be that server's.
fn usb_models_to_check(config: &Config) -> Vec<&'static Model> {
    let specs = || config.panels.iter().map(|panel| &panel.spec);
    let mut wanted = models().to_vec();
    if specs().any(|spec| {
        spec.kind
            .model()
            .is_some_and(|model| model.default_port().is_some())
    }) {
        wanted.retain(|&model| specs().any(|spec| spec.kind.model() == Some(model)));
    }
    wanted
}

/// The nodes that the config names by path. A USB panel that it names but that is missing is a
/// fault.
fn configured_nodes(findings: &mut DoctorFindings, config: &Config) -> Vec<DeviceNodeToCheck> {
    let mut nodes = Vec::new();
    for panel in &config.panels {
        let Some(model) = panel.spec.kind.model() else {
            continue;
        };
        if config
            .lcdproc
            .address
            .is_some_and(|listen| panel.spec.leads_to(listen))
        {
            findings.fault(
                TOPIC,
                format!("{} would be vfdash itself", panel.spec),
                OWN_SERVER_FIX,
            );
            continue;
        }
        match &panel.spec.address {
            PanelAddress::Path(path) => nodes.push(DeviceNodeToCheck {
                model,
                path: path.clone(),
                settings: panel.spec.settings.clone(),
            }),
            PanelAddress::Anywhere if count_on_usb(model) == 0 => {
                let finding = format!("no {} is on USB", model.title);
                findings.fault(TOPIC, finding, "check its cable; `lsusb` must list it");
            }
            PanelAddress::Anywhere | PanelAddress::Virtual => {}
        }
    }
    nodes
}

enum PanelTrial {
    Works(String),
    HasWarning(String),
}

/// Anything may accept a connection, so a server must also answer its driver's greeting.
fn try_panel(node: &DeviceNodeToCheck, settings: &Settings) -> Result<PanelTrial, Error> {
    let link = node.model.connect(&node.path, settings)?;
    if let Some(warning) = link.warning() {
        return Ok(PanelTrial::HasWarning(warning.into()));
    }
    if node.model.default_port().is_some()
        && let Some(size) = node
            .model
            .drive(link, settings, Start::Fresh)?
            .reported_size()
    {
        return Ok(PanelTrial::Works(format!(
            "with {}x{} characters",
            size.width, size.height
        )));
    }
    Ok(PanelTrial::Works("with access".into()))
}

fn check_node(findings: &mut DoctorFindings, node: &DeviceNodeToCheck) {
    let panel = format!("{} at {}", node.model.title, node.path.display());
    let settings = node.model.detect(&node.path, &node.settings);
    match try_panel(node, &settings) {
        Ok(PanelTrial::Works(remark)) => findings.ok(TOPIC, format!("{panel}, {remark}")),
        Ok(PanelTrial::HasWarning(warning)) => findings.fault(TOPIC, panel, &warning),
        Err(Error::Busy { holder, .. }) if holder.starts_with("vfdash") => {
            findings.ok(TOPIC, format!("{panel}, driven by {holder}"));
            if let Some(warning) = node.model.warning_in_use(&node.path) {
                findings.fault(TOPIC, panel, &warning);
            }
        }
        Err(Error::Unreachable { cause, fix } | Error::Unusable { cause, fix }) => {
            findings.fault(TOPIC, cause, &fix);
        }
        Err(error) => {
            let fix = match error {
                Error::Busy { .. } => "stop that program",
                Error::Denied { .. } => "do that, then log in again",
                Error::Invalid(_) => "do that, or check the panel's keys in the config",
                _ if node.model.default_port().is_some() => "check `path` in the config",
                _ => "check the cable, and `path` in the config",
            };
            findings.fault(TOPIC, error, fix);
        }
    }
}

pub fn check_udev_rule(findings: &mut DoctorFindings) {
    for root in UDEV_ROOTS {
        let rule = Path::new(root).join("udev/rules.d").join(RULE_NAME);
        if rule.exists() {
            findings.ok("permissions", rule.display());
            return;
        }
    }
    let finding = "the udev rule for USB panels is not installed";
    findings.note("permissions", finding, "sudo vfdash setup");
}
