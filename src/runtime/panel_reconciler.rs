//! Keeping the session's panels in step with the config and with what is plugged in.

use super::rest::rest_panels;
use crate::panels::{DeviceOutput, DeviceOutputFactory, RestReason, wanted_panels};
use crate::project::config::{Config, ExitDisplay};
use crate::project::{PanelChoices, PanelSpec};
use crate::session::{ActivePanel, Session};

/// Opens and closes the panels of `vfdash run`.
pub struct PanelReconciler {
    /// What the command line says, which comes before the config.
    pub specs_from_arguments: Vec<PanelSpec>,
    pub size_from_arguments: Option<String>,
    pub choices_from_arguments: PanelChoices,
    pub factory: DeviceOutputFactory,
}

impl PanelReconciler {
    /// Keeps the panels that are still wanted, closes the others, and opens the new ones.
    ///
    /// An error is that of the last panel that had one. The others are open all the same.
    pub fn reconcile(&mut self, session: &mut Session<DeviceOutput>) -> anyhow::Result<()> {
        let config = &session.project.config;
        let mut old_panels = std::mem::take(&mut session.panels);
        // One that has never worked may have been mistaken for another kind.
        let outputs = old_panels.iter().map(|panel| &panel.output);
        let have_worked = outputs.filter(|output| output.health().has_worked);
        let in_use: Vec<_> = have_worked.map(|output| &output.spec).collect();
        let mut all_wanted = wanted_panels(&self.specs_from_arguments, &config.panels, &in_use);
        let size = self.size_from_arguments.as_deref();
        for wanted in &mut all_wanted {
            // The command has already refused a size that does not suit.
            if let Ok(resized) = wanted.spec.clone().with_size(size) {
                wanted.spec = resized;
            }
        }

        let mut kept_panels = Vec::new();
        for wanted in &all_wanted {
            kept_panels.push(take_panel(&mut old_panels, &wanted.spec));
        }
        // The others close first, because a new panel may be the same device with other settings.
        self.close(old_panels, config);

        let has_several = all_wanted.len() > 1;
        let mut outcome = Ok(());
        for (wanted, kept) in all_wanted.into_iter().zip(kept_panels) {
            let opened = match kept {
                Some(panel) => Ok(panel),
                None => self.open(wanted.spec),
            };
            let mut panel = match opened {
                Ok(panel) => panel,
                Err(error) => {
                    outcome = Err(error);
                    continue;
                }
            };
            if let Err(error) = panel.output.use_thread_if_needed(has_several) {
                outcome = Err(error.into());
            }
            panel.choices = self.choices_from_arguments.or(&wanted.choices);
            session.panels.push(panel);
        }
        outcome
    }

    /// The loop does not wait for a panel that blocks. The next such panel does, on its own thread.
    fn close(&mut self, panels: Vec<ActivePanel<DeviceOutput>>, config: &Config) {
        let (slow, quick): (Vec<_>, Vec<_>) =
            panels.into_iter().partition(|panel| panel.output.blocks());
        let close =
            |panels: &[_]| rest_panels(panels, config, &ExitDisplay::Blank, RestReason::Exit);
        if !slow.is_empty() {
            self.factory.note_closing(close(&slow));
        }
        close(&quick).wait();
    }

    fn open(&mut self, spec: PanelSpec) -> anyhow::Result<ActivePanel<DeviceOutput>> {
        Ok(ActivePanel::new(spec.clone(), self.factory.open(spec)?))
    }
}

/// Gives each panel the size and icons that its device has reported. Says whether any has changed.
pub fn follow_devices(session: &mut Session<DeviceOutput>) -> bool {
    let mut has_changed = false;
    for panel in &mut session.panels {
        if let Some(settings) = panel.output.take_detected() {
            has_changed |= panel.set_detected(settings);
        }
    }
    has_changed
}

fn take_panel(
    panels: &mut Vec<ActivePanel<DeviceOutput>>,
    spec: &PanelSpec,
) -> Option<ActivePanel<DeviceOutput>> {
    let index = panels.iter().position(|panel| panel.output.spec == *spec)?;
    Some(panels.remove(index))
}
