//! The project's screens on the stages of some panels. Running, rendering and the studio share it.

use std::rc::Rc;
use std::time::Duration;

use vfdash_core::{Dashboard, Data, PanelInfo, Screen, Stage, StageId, StageOptions, Value};
use vfdash_widgets::Theme;

use crate::config::Programme;
use crate::files::{Problem, unknown};
use crate::project::{Playbill, Project, shipped};
use crate::script::ScriptScreen;

pub struct Session {
    pub project: Project,
    pub dashboard: Dashboard,
    /// Set from outside, in place of the config's.
    pub brightness: Option<f32>,
    seats: Vec<Seat>,
    /// Screens that are no scripts, on every panel.
    visitors: Vec<Rc<dyn Screen>>,
}

/// One panel's part in it.
struct Seat {
    stage: StageId,
    panel: Rc<PanelInfo>,
    programme: Programme,
    theme: Rc<Theme>,
    brightness: f32,
    screens: Vec<Rc<ScriptScreen>>,
}

impl Seat {
    /// Screens for these scripts: the present ones where nothing has changed, and always with their memory.
    fn cast(&self, bill: Playbill, project: &Project) -> Vec<Rc<ScriptScreen>> {
        let cast = |(name, script): (String, _)| {
            let old = self.screens.iter().find(|screen| screen.name == name);
            let options = project
                .config
                .options
                .iter()
                .find(|(screen, _)| screen.name == name);
            let new = ScriptScreen {
                options: options.map_or(Value::Map(Default::default()), |(_, table)| table.clone()),
                memory: old.map(|old| old.memory.clone()).unwrap_or_default(),
                host: project.host.clone(),
                theme: self.theme.clone(),
                panel: self.panel.clone(),
                name,
                script,
            };
            old.filter(|old| old.describes_the_same_as(&new))
                .cloned()
                .unwrap_or_else(|| Rc::new(new.with_fault_cleared()))
        };
        bill.into_iter().map(cast).collect()
    }
}

impl Session {
    pub fn new(project: Project, data: Data) -> Self {
        Self {
            project,
            dashboard: Dashboard::new(data),
            brightness: None,
            seats: Vec::new(),
            visitors: Vec::new(),
        }
    }

    pub fn data(&self) -> &Data {
        self.dashboard.data()
    }

    /// Adds a panel, which is dark until [`Session::restage`].
    pub fn seat(&mut self, panel: PanelInfo) -> StageId {
        let stage = self.dashboard.add(Stage::new(panel.clone()));
        let (programme, theme, screens) = Default::default();
        self.seats.push(Seat {
            stage,
            panel: Rc::new(panel),
            programme,
            theme,
            brightness: 1.0,
            screens,
        });
        stage
    }

    pub fn unseat(&mut self, stage: StageId) {
        self.dashboard.remove(stage);
        self.seats.retain(|seat| seat.stage != stage);
    }

    pub fn set_programme(&mut self, stage: StageId, programme: Programme) {
        if let Some(seat) = self.seats.iter_mut().find(|seat| seat.stage == stage) {
            seat.programme = programme;
        }
    }

    /// Brings every stage up to date with the project.
    pub fn restage(&mut self) {
        let config = self.project.config.clone();
        for seat in &mut self.seats {
            let programme = seat.programme.or(&config.programme);
            seat.theme = self
                .project
                .theme(programme.theme.as_ref())
                .unwrap_or(seat.theme.clone());
            let mut bill = self.project.screens(programme.screens.as_deref());
            if !bill.iter().any(|(name, _)| name == shipped::MESSAGE_SCREEN) {
                bill.extend(self.project.named_screen(shipped::MESSAGE_SCREEN));
            }
            seat.screens = seat.cast(bill, &self.project);
            let mut options = StageOptions::default();
            (options.pace, options.care, options.auto_icons) =
                (seat.theme.pace(), config.care, config.auto_icons);
            seat.brightness = self.brightness.or(programme.brightness).unwrap_or(1.0);
            options.brightness = seat.brightness;
            self.dashboard
                .stage(seat.stage)
                .into_iter()
                .for_each(|stage| stage.set_options(options));
        }
        self.set_visitors(self.visitors.clone());
    }

    pub fn set_visitors(&mut self, visitors: Vec<Rc<dyn Screen>>) {
        for seat in &self.seats {
            let own = seat
                .screens
                .iter()
                .map(|screen| screen.clone() as Rc<dyn Screen>);
            let screens = own.chain(visitors.iter().cloned()).collect();
            if let Some(stage) = self.dashboard.stage(seat.stage) {
                stage.set_screens(screens);
            }
        }
        self.visitors = visitors;
    }

    /// Shows a screen on every panel until this uptime, whether it is among their screens or not.
    pub fn show(&mut self, name: &str, until: Duration) -> Result<(), String> {
        self.on_every_stage(name, |stage, screen| stage.choose(screen, until))
    }

    /// Keeps a screen on every panel for a preview. Unlike [`Session::show`], it lights no dark panel.
    pub fn pin(&mut self, name: &str) -> Result<(), String> {
        self.on_every_stage(name, Stage::pin)
    }

    fn on_every_stage(
        &mut self,
        name: &str,
        show: impl Fn(&mut Stage, Rc<dyn Screen>),
    ) -> Result<(), String> {
        let mut shown = Err(String::new());
        for seat in &self.seats {
            let own = seat
                .screens
                .iter()
                .find(|screen| screen.name == name)
                .cloned();
            let screen = own.or_else(|| {
                seat.cast(vec![self.project.named_screen(name)?], &self.project)
                    .pop()
            });
            if let (Some(screen), Some(stage)) = (screen, self.dashboard.stage(seat.stage)) {
                show(stage, screen);
                shown = Ok(());
            }
        }
        shown.map_err(|_| {
            unknown(
                "screen",
                name,
                self.project
                    .screen_names()
                    .into_iter()
                    .chain(self.screen_names()),
            )
        })
    }

    /// [`vfdash_core::Stage::set_has_sample_data`], for every panel.
    pub fn set_has_sample_data(&mut self, has_sample_data: bool) {
        for stage in self.dashboard.stages() {
            stage.set_has_sample_data(has_sample_data);
        }
    }

    /// Keeps the screen of each panel that has just one on show, even a pop-up.
    pub fn hold_sole_screens(&mut self) {
        for seat in &self.seats {
            let is_own = |screen: &&Rc<ScriptScreen>| {
                seat.screens.len() == 1 || screen.name != shipped::MESSAGE_SCREEN
            };
            let own: Vec<_> = seat.screens.iter().filter(is_own).collect();
            if let ([screen], Some(stage)) = (own.as_slice(), self.dashboard.stage(seat.stage)) {
                stage.pin(Rc::clone(screen) as _);
            }
        }
    }

    /// The most that the config or `vfdash brightness` allows on this panel.
    pub fn greatest_brightness(&self, stage: StageId) -> f32 {
        self.seats
            .iter()
            .find(|seat| seat.stage == stage)
            .map_or(1.0, |seat| seat.brightness)
    }

    /// The names of the first panel's scripts.
    pub fn screen_names(&self) -> Vec<String> {
        self.seats
            .iter()
            .take(1)
            .flat_map(|seat| &seat.screens)
            .map(|screen| screen.name.clone())
            .collect()
    }

    /// The first panel's script of that name.
    pub fn screen(&self, name: &str) -> Option<&Rc<ScriptScreen>> {
        self.seats
            .first()?
            .screens
            .iter()
            .find(|screen| screen.name == name)
    }

    pub fn theme(&self, stage: Option<StageId>) -> Rc<Theme> {
        let seat = self
            .seats
            .iter()
            .find(|seat| stage.is_none_or(|stage| stage == seat.stage));
        seat.map(|seat| seat.theme.clone()).unwrap_or_default()
    }

    /// What is wrong with the files, and why scripts failed when they last ran.
    pub fn problems(&self) -> Vec<Problem> {
        let mut problems = self.project.problems.clone();
        for fault in self
            .seats
            .iter()
            .flat_map(|seat| &seat.screens)
            .filter_map(|screen| screen.fault())
        {
            if !problems.contains(&fault) {
                problems.push(fault);
            }
        }
        problems
    }
}
