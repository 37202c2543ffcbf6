//! The owner of all that belongs to one panel.

use std::rc::Rc;

use vfdash_core::{PanelColours, PanelInfo, Screen, Stage, StageOptions};
use vfdash_drivers::Settings;
use vfdash_widgets::Theme;

use crate::project::{LoadedScreen, PanelChoices, PanelSpec, Project, shipped};
use crate::script::ScriptScreen;

/// A panel in use: its screens, the stage that draws them, and the output `O` that shows the
/// frames.
pub struct ActivePanel<O> {
    pub spec: PanelSpec,
    /// Its own choices, which come before the config's general ones.
    pub choices: PanelChoices,
    pub stage: Stage,
    pub output: O,
    info: Rc<PanelInfo>,
    theme: Rc<Theme>,
    max_brightness: f32,
    scripts: Vec<Rc<ScriptScreen>>,
}

impl<O> ActivePanel<O> {
    /// It is dark until the session applies the project.
    pub fn new(spec: PanelSpec, output: O) -> Self {
        let info = spec.info();
        Self {
            spec,
            choices: PanelChoices::default(),
            stage: Stage::new(info.clone()),
            output,
            info: Rc::new(info),
            theme: Rc::default(),
            max_brightness: 1.0,
            scripts: Vec::new(),
        }
    }

    /// Takes the settings as its device has completed them. Returns true if that makes it another
    /// panel to draw for, which is then dark until the session applies the project.
    pub fn set_detected(&mut self, settings: Settings) -> bool {
        self.spec.settings = settings;
        let info = self.spec.info();
        if info == *self.info {
            return false;
        }
        self.stage = Stage::new(info.clone());
        self.info = Rc::new(info);
        true
    }

    pub fn theme(&self) -> &Rc<Theme> {
        &self.theme
    }

    /// The most that the config or `vfdash brightness` allows.
    pub fn max_brightness(&self) -> f32 {
        self.max_brightness
    }

    pub fn scripts(&self) -> &[Rc<ScriptScreen>] {
        &self.scripts
    }

    pub fn script(&self, name: &str) -> Option<&Rc<ScriptScreen>> {
        self.scripts.iter().find(|screen| screen.name == name)
    }

    /// Loads its theme and scripts, and sets the stage's options.
    pub(super) fn apply_project(
        &mut self,
        project: &mut Project,
        brightness_override: Option<f32>,
    ) {
        let choices = self.choices.or(&project.config.choices);
        if let Some(theme) = project.theme(choices.theme.as_ref()) {
            self.theme = theme;
        }
        if self.theme.character_display != self.info.character_display {
            self.theme = Rc::new(self.theme.for_panel(&self.info));
        }
        let mut loaded = project.screens(choices.screens.as_deref());
        if !loaded
            .iter()
            .any(|screen| screen.name == shipped::MESSAGE_SCREEN)
        {
            loaded.extend(project.named_screen(shipped::MESSAGE_SCREEN));
        }
        let build = |screen| self.build_screen(screen, project);
        self.scripts = loaded.into_iter().map(build).collect();
        self.max_brightness = brightness_override.or(choices.brightness).unwrap_or(1.0);

        let mut options = StageOptions::default();
        options.pace = self.theme.pace();
        options.care = project.config.care;
        if self.info.burns_in {
            options.care.shift = project.config.shift_against_burn_in;
        }
        options.auto_icons = project.config.auto_icons;
        options.brightness = self.max_brightness;
        options.colours = Some(theme_colours(&self.theme));
        self.stage.set_options(options);
    }

    /// The present screen of that name if nothing has changed; else a new one with its memory.
    fn build_screen(&self, loaded: LoadedScreen, project: &Project) -> Rc<ScriptScreen> {
        let old = self.script(&loaded.name);
        let new = ScriptScreen {
            options: project.config.options_for(&loaded.name),
            memory: old.map(|old| old.memory.clone()).unwrap_or_default(),
            host: project.script_host().clone(),
            theme: self.theme.clone(),
            panel: self.info.clone(),
            name: loaded.name,
            script: loaded.script,
        };
        match old {
            Some(old) if old.describes_the_same_as(&new) => old.clone(),
            _ => Rc::new(new.with_fault_cleared()),
        }
    }

    /// Gives the stage its scripts, and after them these other screens.
    pub(super) fn set_screens(&mut self, others: &[Rc<dyn Screen>]) {
        let mut screens: Vec<Rc<dyn Screen>> = Vec::new();
        for script in &self.scripts {
            screens.push(script.clone());
        }
        screens.extend_from_slice(others);
        self.stage.set_screens(screens);
    }

    /// The screen of that name, whether it is among its own or not.
    pub(super) fn find_or_load(
        &self,
        name: &str,
        project: &mut Project,
    ) -> Option<Rc<ScriptScreen>> {
        if let Some(own) = self.script(name) {
            return Some(own.clone());
        }
        let loaded = project.named_screen(name)?;
        Some(self.build_screen(loaded, project))
    }

    /// If it has just one screen, keeps that on show, even a pop-up.
    pub(super) fn pin_sole_screen(&mut self) {
        let mut scripts = self.scripts.clone();
        // Every panel has the message screen, so that counts only when it is alone.
        if scripts.len() > 1 {
            scripts.retain(|screen| screen.name != shipped::MESSAGE_SCREEN);
        }
        if let [screen] = scripts.as_slice() {
            self.stage.pin(screen.clone());
        }
    }
}

/// The theme's `[glass]`, for a panel that has colours.
pub(super) fn theme_colours(theme: &Theme) -> PanelColours {
    PanelColours::new(theme.glass.lit.0, theme.glass.background.0)
}
