//! The studio's session, and what the page's controls do to it.

use std::time::Duration;

use anyhow::{Context, Error, bail, ensure};
use serde_json::Value as Json;
use vfdash_core::{Now, Reads, earliest};

use super::output::StudioPanelOutput;
use super::picks::{StudioPanelPick, StudioPanelPicks};
use super::request::StudioControlChange;
use crate::project::config::KeyBinding;
use crate::project::{ExtensionRegistry, PanelChoices, PanelKind, Project, ScreenOrThemeRef};
use crate::session::samples::{self, DEFAULT_SAMPLE, DEFAULT_TIME};
use crate::session::{
    ActivePanel, DataProvider, KeyPressHandler, LiveSources, MadeUpData, Session, ZoneAndLanguage,
    state_file,
};
use crate::wait::Notifier;

/// How long all sources keep running after the page last asked for the data.
const DATA_READ_TIMEOUT: Duration = Duration::from_secs(3);
const NO_SUCH_CHOICE: &str = "there is no such choice, or it needs made-up data";

/// A session with emulated panels, and the user's choices on the page.
pub struct StudioState<'a> {
    pub registry: &'a ExtensionRegistry,
    notifier: Notifier,
    pub session: Session<StudioPanelOutput>,
    pub picks: StudioPanelPicks,
    opened_panels: u64,
    /// The screen and theme that every panel shows in place of its own.
    chosen: PanelChoices,
    /// The screens that the command line names.
    rotation: PanelChoices,
    /// Empty for the whole rotation.
    pub screen: String,
    pub theme: Option<String>,
    pub offered_screens: Vec<String>,
    pub offered_themes: Vec<String>,
    has_sample_data: bool,
    keys: KeyPressHandler,
    /// Keeps the sources of the page's table of data running, until that uptime.
    data_reads: Option<(Reads, Duration)>,
}

impl<'a> StudioState<'a> {
    pub fn new(
        registry: &'a ExtensionRegistry,
        project: Project,
        rotation: PanelChoices,
        picks: StudioPanelPicks,
        notifier: Notifier,
    ) -> Self {
        let live = LiveSources::start(
            registry,
            project.config.clone(),
            notifier.clone().into_callback(),
        );
        let mut state = Self {
            registry,
            notifier,
            session: Session::new(project, DataProvider::Live(live)),
            picks,
            opened_panels: 0,
            chosen: PanelChoices::default(),
            rotation,
            screen: String::new(),
            theme: None,
            offered_screens: Vec::new(),
            offered_themes: Vec::new(),
            has_sample_data: false,
            keys: KeyPressHandler::default(),
            data_reads: None,
        };
        state.reload();
        state
    }

    /// Returns the uptime of the next step.
    pub fn step(&mut self, now: Now) -> anyhow::Result<Option<Duration>> {
        if self.data_reads_end().is_some_and(|end| end <= now.uptime) {
            self.data_reads = None;
        }
        let next_step = self.session.step(now).map_err(Error::from_boxed)?;
        for panel in &mut self.session.panels {
            panel.output.record(now.uptime);
        }
        Ok(earliest(next_step, self.data_reads_end()))
    }

    fn data_reads_end(&self) -> Option<Duration> {
        self.data_reads.as_ref().map(|(_, end)| *end)
    }

    /// Every field, as in a state file.
    pub fn read_all_data(&mut self, uptime: Duration) -> Json {
        let data = self.session.data();
        let fields = data.fields();
        let keys = fields.iter().map(|field| &*field.key);
        let (json, reads) = data.track(|| state_file::to_json(data, keys));
        self.data_reads = Some((reads, uptime + DATA_READ_TIMEOUT));
        json
    }

    /// Reads the project again, and applies it together with the user's choices.
    pub fn reload(&mut self) {
        self.session.project.reload();
        let rotation = self.rotation_names();
        let is_in_rotation = self.screen.is_empty() || rotation.contains(&self.screen);
        self.update_offers(rotation);

        self.chosen = self.rotation.clone();
        self.chosen.theme = self.theme.as_ref().map(ScreenOrThemeRef::named);
        if !is_in_rotation {
            self.chosen.screens = Some(vec![ScreenOrThemeRef::named(&self.screen)]);
        }
        let picks = self.picks.list(&self.session.project.config);
        self.show_panels(&picks);
        self.keys.keep_sources_running(&self.session, true);
    }

    /// Makes these the session's panels. One whose settings are as before carries on.
    fn show_panels(&mut self, picks: &[StudioPanelPick]) {
        let mut old_panels = std::mem::take(&mut self.session.panels);
        for pick in picks {
            let id = pick.id();
            let wanted = pick.resolve(&self.session.project.config);
            let is_same = |old: &ActivePanel<StudioPanelOutput>| {
                old.output.id == id && old.spec == wanted.spec
            };
            let mut panel = if let Some(place) = old_panels.iter().position(is_same) {
                old_panels.remove(place)
            } else {
                self.opened_panels += 1;
                match StudioPanelOutput::open(&wanted.spec, id, self.opened_panels) {
                    Ok(output) => ActivePanel::new(wanted.spec, output),
                    Err(error) => {
                        log::error!("{}: {error}", pick.id());
                        continue;
                    }
                }
            };
            panel.stage.release();
            panel.choices = self.chosen.or(&wanted.choices);
            self.session.panels.push(panel);
        }
        self.session.set_has_sample_data(self.has_sample_data);
        self.session.apply_project();
        self.pin_chosen_screen();
    }

    /// A panel of this kind after one step, which leaves the page's panels as they are. `None` if
    /// there is no such kind.
    pub fn draw_once(
        &mut self,
        kind: &str,
        now: Now,
    ) -> anyhow::Result<Option<ActivePanel<StudioPanelOutput>>> {
        let Ok(kind) = PanelKind::named(kind, &self.registry.kinds) else {
            return Ok(None);
        };
        let on_the_page = std::mem::take(&mut self.session.panels);
        self.show_panels(&[StudioPanelPick::first_of(kind)]);
        let outcome = self.step(now);
        let mut drawn = std::mem::replace(&mut self.session.panels, on_the_page);
        outcome.map(|_| drawn.pop())
    }

    fn rotation_names(&mut self) -> Vec<String> {
        let project = &mut self.session.project;
        let rotation = self.rotation.or(&project.config.choices);
        let screens = project.screens(rotation.screens.as_deref());
        screens.into_iter().map(|screen| screen.name).collect()
    }

    /// The screens of the rotation come first.
    fn update_offers(&mut self, rotation: Vec<String>) {
        self.offered_screens = rotation;
        for name in self.session.project.screen_names() {
            if !self.offered_screens.contains(&name) {
                self.offered_screens.push(name);
            }
        }
        self.offered_themes = self.session.project.theme_names();
    }

    fn pin_chosen_screen(&mut self) {
        if !self.screen.is_empty() {
            let outcome = self.session.pin(&self.screen);
            if outcome.is_ok() {
                return;
            }
        }
        // Also when the chosen screen has been deleted.
        self.session.pin_sole_screens();
    }

    pub fn change(&mut self, change: StudioControlChange, uptime: Duration) -> anyhow::Result<()> {
        match change {
            StudioControlChange::Screen(name) => {
                ensure!(
                    name.is_empty() || self.offered_screens.contains(&name),
                    NO_SUCH_CHOICE
                );
                self.screen = name;
            }
            StudioControlChange::Theme(name) => {
                ensure!(self.offered_themes.contains(&name), NO_SUCH_CHOICE);
                self.theme = Some(name);
            }
            StudioControlChange::Live(is_live) => self.set_live(is_live, uptime),
            StudioControlChange::Time(hour, minute) => {
                ensure!(hour < 24 && minute < 60, NO_SUCH_CHOICE);
                let time = DEFAULT_TIME.date().at(hour as i8, minute as i8, 0, 0);
                self.made_up()?.set_clock(time, uptime);
            }
            StudioControlChange::AddPanel { kind, size } => {
                let kind = PanelKind::named(&kind, &self.registry.kinds).map_err(Error::msg)?;
                let config = &self.session.project.config;
                let added = self.picks.add(kind, size.as_deref(), config);
                // The page has no such option.
                added.map_err(|cause| Error::msg(cause.replace("--size", "size")))?;
            }
            StudioControlChange::RemovePanel(id) => {
                let config = &self.session.project.config;
                self.picks.remove(&id, config).map_err(Error::msg)?;
            }
            StudioControlChange::ResetPanels => self.picks = StudioPanelPicks::default(),
            // These two leave the screens as they are.
            StudioControlChange::Values(values) => return self.set_values(&values, uptime),
            StudioControlChange::Key(key) => return self.press(&key, uptime),
        }
        self.reload();
        Ok(())
    }

    fn made_up(&mut self) -> anyhow::Result<&mut MadeUpData> {
        match &mut self.session.data_provider {
            DataProvider::MadeUp(made_up) => Ok(made_up),
            DataProvider::Live(_) => bail!(NO_SUCH_CHOICE),
        }
    }

    fn set_live(&mut self, is_live: bool, uptime: Duration) {
        self.session.stop_plugins();
        let config = self.session.project.config.clone();
        let data_provider = if is_live {
            DataProvider::Live(LiveSources::start(
                self.registry,
                config,
                self.notifier.clone().into_callback(),
            ))
        } else {
            let mut made_up =
                MadeUpData::new(self.registry, &config, ZoneAndLanguage::of_this_machine());
            let sample = samples::load(DEFAULT_SAMPLE, &made_up.data().fields());
            made_up.replay = sample.unwrap_or_default().starting_at(uptime);
            made_up.set_clock(DEFAULT_TIME, uptime);
            DataProvider::MadeUp(made_up)
        };
        self.session.replace_data_provider(data_provider);
        self.has_sample_data = !is_live;
        self.data_reads = None;
    }

    fn set_values(&mut self, values: &Json, uptime: Duration) -> anyhow::Result<()> {
        let made_up = self.made_up()?;
        let step = state_file::read_object(values, uptime, &made_up.data().fields());
        let mut step = step.map_err(|error| Error::msg(error.cause))?;
        // They apply at once, even if they name a time.
        step.at = uptime;
        made_up.replay.push(step);
        // Playback that the user has set counts in full, as it does for `render --state`.
        if let Json::Object(groups) = values
            && groups.keys().any(|key| key.starts_with("media"))
        {
            self.has_sample_data = false;
            self.session.set_has_sample_data(false);
        }
        Ok(())
    }

    /// Through the emulator and the driver, as a real press would come.
    fn press(&mut self, key: &str, uptime: Duration) -> anyhow::Result<()> {
        let mut panels = self.session.panels.iter_mut();
        let panel = panels.find(|panel| panel.spec.kind.keys().contains(&key));
        let panel = panel.context("no panel has that key")?;
        for name in panel.output.press(key).map_err(Error::from_boxed)? {
            // Any user of this machine can reach the port, so it starts no program.
            if let Some(KeyBinding::Command(_)) = self.session.project.config.keys.get(&name) {
                bail!("the key {name} starts a command, which the studio does not do");
            }
            self.session.note_activity(uptime);
            self.keys.press(&name, &mut self.session, uptime);
        }
        Ok(())
    }
}
