//! Putting the session's panels to rest.

use vfdash_core::Rest;

use crate::panels::{
    DeviceOutput, PanelWriter, RestInProgress, RestReason, rest_all, rest_all_while_stuck,
};
use crate::project::config::{Config, ExitDisplay};
use crate::session::{ActivePanel, ExitDisplayPlan, Session};

/// Tells the panels to show `display`, and then to rest.
#[must_use]
pub fn rest_panels(
    panels: &[ActivePanel<DeviceOutput>],
    config: &Config,
    display: &ExitDisplay,
    reason: RestReason,
) -> RestInProgress {
    let plans = rest_plans(panels, config, display);
    rest_all(plans.iter().map(present_rest), reason)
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
