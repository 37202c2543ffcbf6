//! Keeping the session's panels in step with the config and with what is plugged in.

use vfdash_core::Rest;

use crate::panels::{
    DeviceOutput, DeviceOutputFactory, PanelWriter, RestReason, rest_all, rest_all_while_stuck,
    wanted_panels,
};
use crate::project::config::{Config, ExitDisplay};
use crate::project::{PanelChoices, PanelSpec};
use crate::session::{ActivePanel, ExitDisplayPlan, Session};

/// Opens and closes the panels of `vfdash run`.
pub struct PanelManager {
    /// What the command line says, which comes before the config.
    pub specs: Vec<PanelSpec>,
    pub choices: PanelChoices,
    pub factory: DeviceOutputFactory,
}

impl PanelManager {
    /// Keeps the panels that are still wanted, closes the others, and opens the new ones.
    ///
    /// An error is that of the last panel that had one. The others are open all the same.
    pub fn reconcile(&mut self, session: &mut Session<DeviceOutput>) -> anyhow::Result<()> {
        let config = &session.project.config;
        let mut unwanted = std::mem::take(&mut session.panels);
        let in_use: Vec<_> = unwanted.iter().map(|panel| &panel.output.spec).collect();
        let wanted = wanted_panels(&self.specs, &config.panels, &in_use);

        let mut kept = Vec::new();
        for wanted in &wanted {
            let index = unwanted
                .iter()
                .position(|panel| panel.output.spec == wanted.spec);
            kept.push(index.map(|index| unwanted.remove(index)));
        }
        // First, because a new panel may be the same device with other settings.
        rest_panels(&unwanted, config, &ExitDisplay::Blank, RestReason::Exit);
        drop(unwanted);

        let has_several = wanted.len() > 1;
        let mut outcome = Ok(());
        for (wanted, kept) in wanted.into_iter().zip(kept) {
            let mut panel = match kept {
                Some(panel) => panel,
                None => match self.factory.open(wanted.spec) {
                    Ok(output) => ActivePanel::new(output.spec.kind.clone(), output),
                    Err(error) => {
                        outcome = Err(error);
                        continue;
                    }
                },
            };
            if let Err(error) = panel.output.use_thread_if_needed(has_several) {
                outcome = Err(error.into());
            }
            panel.choices = self.choices.or(&wanted.choices);
            session.panels.push(panel);
        }
        outcome
    }
}

/// Leaves the panels showing `display`. Returns when they do, or after a time-out.
pub fn rest_panels(
    panels: &[ActivePanel<DeviceOutput>],
    config: &Config,
    display: &ExitDisplay,
    reason: RestReason,
) {
    let plans = rest_plans(panels, config, display);
    rest_all(plans.iter().map(present_rest), reason);
}

/// A function with which the watchdog can put these panels to rest for good.
pub fn rest_when_stuck(session: &Session<DeviceOutput>) -> impl Fn() + Send + Sync + use<> {
    let config = &session.project.config;
    let plans = rest_plans(&session.panels, config, &config.on_exit);
    move || rest_all_while_stuck(plans.iter().map(present_rest))
}

fn rest_plans(
    panels: &[ActivePanel<DeviceOutput>],
    config: &Config,
    display: &ExitDisplay,
) -> Vec<(PanelWriter, ExitDisplayPlan)> {
    let mut plans = Vec::new();
    for panel in panels {
        plans.push((
            panel.output.writer(),
            ExitDisplayPlan::new(display, panel, config),
        ));
    }
    plans
}

fn present_rest((writer, plan): &(PanelWriter, ExitDisplayPlan)) -> (PanelWriter, Rest) {
    (writer.clone(), plan.rest())
}
