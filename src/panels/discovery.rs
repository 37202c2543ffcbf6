//! Which panels to drive.

use vfdash_drivers::{Model, models};

use crate::project::config::PanelConfig;
use crate::project::{PanelAddress, PanelChoices, PanelKind, PanelSpec};

/// Those on the command line, else those in the config, else those that are found.
pub fn wanted_panels(
    from_arguments: &[PanelSpec],
    configured: &[PanelConfig],
    in_use: &[&PanelSpec],
) -> Vec<PanelConfig> {
    if !from_arguments.is_empty() {
        let complete = |spec| complete_from_config(spec, configured);
        return from_arguments.iter().map(complete).collect();
    }
    if !configured.is_empty() {
        return configured.to_vec();
    }
    let mut found = usb_panels(in_use);
    if found.is_empty() {
        if in_use.is_empty() {
            log::info!("no panel was found, so an MDM166A is emulated until one is plugged in");
        }
        found.push(PanelSpec::new(PanelKind::DEFAULT, PanelAddress::Virtual));
    }
    let without_choices = |spec| PanelConfig {
        spec,
        choices: PanelChoices::default(),
    };
    found.into_iter().map(without_choices).collect()
}

/// Takes the settings and choices of the `[[panel]]` at that address, or else of the first of its
/// kind.
fn complete_from_config(spec: &PanelSpec, configured: &[PanelConfig]) -> PanelConfig {
    let of_its_kind = || {
        configured
            .iter()
            .filter(|panel| panel.spec.kind == spec.kind)
    };
    let at_its_address = of_its_kind().find(|panel| panel.spec.address == spec.address);
    let mut completed = PanelConfig {
        spec: PanelSpec::new(spec.kind.clone(), spec.address.clone()),
        choices: PanelChoices::default(),
    };
    if let Some(panel) = at_its_address.or(of_its_kind().next()) {
        completed.spec.settings = panel.spec.settings.clone();
        completed.choices = panel.choices.clone();
    }
    completed
}

/// One that is unplugged stays among them, so that it can come back.
fn usb_panels(in_use: &[&PanelSpec]) -> Vec<PanelSpec> {
    let mut found = Vec::new();
    for model in models() {
        let spec = PanelSpec::new(PanelKind::BuiltIn(model), PanelAddress::Anywhere);
        let count_in_use = in_use.iter().filter(|&&other| *other == spec).count();
        let count = count_on_usb(model).max(count_in_use);
        found.extend(std::iter::repeat_n(spec, count));
    }
    found
}

/// How many panels of this kind are on USB, with or without a node.
pub fn count_on_usb(model: &Model) -> usize {
    model.find().len() + model.find_detached().len()
}

/// Why no node of this USB panel was found, if it is there all the same.
pub fn why_detached(model: &Model) -> Option<String> {
    let panel = model.find_detached().into_iter().next()?;
    Some(format!("{panel}: {}", panel.fix()))
}
