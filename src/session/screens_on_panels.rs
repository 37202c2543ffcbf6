//! The data, the project and the panels together, and the step that every loop takes.

use std::rc::Rc;
use std::time::Duration;

use vfdash_core::{Data, Fixtures, Now, Panel, PanelError, Screen, Stage, earliest, take_turn};
use vfdash_widgets::Theme;

use super::active_panel::ActivePanel;
use super::live_sources::LiveSources;
use super::made_up::MadeUpData;
use crate::files::{Problem, add_new_problems, unknown};
use crate::project::Project;

/// Where a session's data come from.
pub enum DataProvider {
    Live(LiveSources),
    MadeUp(MadeUpData),
}

impl DataProvider {
    fn data(&self) -> &Data {
        match self {
            Self::Live(live) => live.data(),
            Self::MadeUp(made_up) => made_up.data(),
        }
    }
}

/// The project's screens on panels whose outputs are of the type `O`.
pub struct Session<O> {
    pub project: Project,
    pub data_provider: DataProvider,
    pub panels: Vec<ActivePanel<O>>,
    /// Set from outside, in place of the config's.
    pub brightness_override: Option<f32>,
    /// The screens of LCDproc clients, which are on every panel.
    client_screens: Vec<Rc<dyn Screen>>,
}

impl<O: Panel> Session<O> {
    /// Takes a turn, and shows each frame that has changed. Returns the uptime of the next step.
    ///
    /// Made-up data have a wall clock of their own, so for them only `now.uptime` counts.
    pub fn step(&mut self, mut now: Now) -> Result<Option<Duration>, PanelError> {
        let mut next_change = None;
        if let DataProvider::MadeUp(made_up) = &mut self.data_provider {
            now = made_up.clock_at(now.uptime);
            next_change = made_up.advance(now.uptime);
        }
        let data = self.data_provider.data();
        let next_turn = take_turn(data, &mut self.panels, |panel| &mut panel.stage, now);
        for panel in &mut self.panels {
            if let Some(frame) = panel.stage.take_frame() {
                panel.output.show(frame)?;
            }
        }
        Ok(earliest(next_change, next_turn))
    }
}

impl<O> Session<O> {
    /// A session with no panels.
    pub fn new(project: Project, data_provider: DataProvider) -> Self {
        Self {
            project,
            data_provider,
            panels: Vec::new(),
            brightness_override: None,
            client_screens: Vec::new(),
        }
    }

    pub fn data(&self) -> &Data {
        self.data_provider.data()
    }

    /// Changes over to other data. Each panel starts afresh, and is dark until the project is
    /// applied.
    pub fn replace_data_provider(&mut self, data_provider: DataProvider) {
        for old in std::mem::take(&mut self.panels) {
            self.panels.push(ActivePanel::new(old.spec, old.output));
        }
        self.data_provider = data_provider;
    }

    /// Ends every plugin's processes.
    pub fn stop_plugins(&self) {
        if let DataProvider::Live(live) = &self.data_provider {
            live.stop_plugins();
        }
    }

    /// Brings every panel and source up to date with the project.
    pub fn apply_project(&mut self) {
        for panel in &mut self.panels {
            panel.apply_project(&mut self.project, self.brightness_override);
            panel.set_screens(&self.client_screens);
        }
        if let DataProvider::Live(live) = &mut self.data_provider {
            live.apply_config(self.project.config.clone());
        }
    }

    /// Puts the screens and icons of LCDproc clients on every panel.
    pub fn set_client_content(&mut self, screens: Vec<Rc<dyn Screen>>, fixtures: &Fixtures) {
        for panel in &mut self.panels {
            panel.set_screens(&screens);
            panel.stage.set_base_fixtures(fixtures.clone());
        }
        self.client_screens = screens;
    }

    pub fn stages(&mut self) -> impl Iterator<Item = &mut Stage> {
        self.panels.iter_mut().map(|panel| &mut panel.stage)
    }

    /// Counts as activity, which lights the panels that were dimmed or dark.
    pub fn note_activity(&mut self, uptime: Duration) {
        for stage in self.stages() {
            stage.wake(uptime);
        }
    }

    /// [`Stage::set_has_sample_data`], for every panel.
    pub fn set_has_sample_data(&mut self, has_sample_data: bool) {
        for stage in self.stages() {
            stage.set_has_sample_data(has_sample_data);
        }
    }

    /// Shows a screen on every panel until this uptime, whether it is among their screens or not.
    pub fn show(&mut self, name: &str, until: Duration) -> Result<(), String> {
        self.put_on_every_stage(name, |stage, screen| stage.choose(screen, until))
    }

    /// Keeps a screen on every panel for a preview. Unlike [`Session::show`], it lights no dark
    /// panel.
    pub fn pin(&mut self, name: &str) -> Result<(), String> {
        self.put_on_every_stage(name, Stage::pin)
    }

    fn put_on_every_stage(
        &mut self,
        name: &str,
        put: impl Fn(&mut Stage, Rc<dyn Screen>),
    ) -> Result<(), String> {
        let mut is_found = false;
        for panel in &mut self.panels {
            if let Some(screen) = panel.find_or_load(name, &mut self.project) {
                put(&mut panel.stage, screen);
                is_found = true;
            }
        }
        if is_found {
            return Ok(());
        }
        let mut known = self.project.screen_names();
        if let Some(first) = self.panels.first() {
            known.extend(first.scripts().iter().map(|screen| screen.name.clone()));
        }
        Err(unknown("screen", name, known))
    }

    /// On each panel that has just one screen, keeps that on show, even a pop-up.
    pub fn pin_sole_screens(&mut self) {
        for panel in &mut self.panels {
            panel.pin_sole_screen();
        }
    }

    /// The theme of the first panel.
    pub fn first_theme(&self) -> Rc<Theme> {
        match self.panels.first() {
            Some(panel) => panel.theme().clone(),
            None => Rc::default(),
        }
    }

    /// What is wrong with the files, and why scripts failed when they last ran.
    pub fn problems(&self) -> Vec<Problem> {
        let mut problems = self.project.problems().to_vec();
        for panel in &self.panels {
            let faults = panel.scripts().iter().filter_map(|screen| screen.fault());
            add_new_problems(&mut problems, faults);
        }
        problems
    }

    /// The same, each as the log would show it.
    pub fn problem_messages(&self) -> Vec<String> {
        self.problems().iter().map(ToString::to_string).collect()
    }
}
