//! A session in simulated time, on one emulated panel.

use std::time::Duration;

use jiff::civil::DateTime;
use vfdash_core::{Data, Node, Now, PanelError, Screen};
use vfdash_drivers::Glass;
use vfdash_drivers::transport::WireLog;

use crate::panels::EmulatedOutput;
use crate::project::{ExtensionRegistry, PanelChoices, PanelSpec, Project};
use crate::session::samples::{self, DEFAULT_SAMPLE};
use crate::session::{ActivePanel, DataProvider, DataReplay, MadeUpData, Session, ZoneAndLanguage};

/// Screens on an emulated panel in simulated time: what `vfdash render` does, for tests and
/// benchmarks.
///
/// ```
/// use std::time::Duration;
/// use vfdash::{Simulation, Vfdash};
///
/// let mut simulation = Simulation::new(&Vfdash::new(), "hp53131a", &["volume"], None)?;
/// simulation.data().set("volume.level", 0.4);
/// simulation.run_until(Duration::ZERO)?;
/// assert!(simulation.glass().text[0].contains("40%"));
/// # Ok::<(), vfdash::core::PanelError>(())
/// ```
pub struct Simulation {
    /// It has exactly one panel.
    pub(crate) session: Session<EmulatedOutput>,
    uptime: Duration,
    next_step: Option<Duration>,
}

impl Simulation {
    /// Nothing is drawn before [`Simulation::play`].
    pub(crate) fn open(
        registry: &ExtensionRegistry,
        project: Project,
        spec: PanelSpec,
        choices: &PanelChoices,
        zone_and_language: ZoneAndLanguage,
    ) -> Result<Self, PanelError> {
        let config = project.config.clone();
        let output = EmulatedOutput::open(&spec.kind, spec.settings.clone())?;
        let mut panel = ActivePanel::new(spec, output);
        panel.choices = choices.or(&config.choices_for(&panel.spec.kind));

        let made_up = MadeUpData::new(registry, &config, zone_and_language);
        let mut session = Session::new(project, DataProvider::MadeUp(made_up));
        session.panels.push(panel);
        session.apply_project();
        Ok(Self {
            session,
            uptime: Duration::ZERO,
            next_step: None,
        })
    }

    pub(crate) fn panel(&self) -> &ActivePanel<EmulatedOutput> {
        &self.session.panels[0]
    }

    /// The clock starts at `start`, or else at the time that the data give.
    pub(crate) fn play(&mut self, replay: DataReplay, start: Option<DateTime>) {
        if replay.is_single_state() {
            self.session.pin_sole_screens();
        }
        if let DataProvider::MadeUp(made_up) = &mut self.session.data_provider {
            made_up.set_clock(start.unwrap_or(replay.start_time()), Duration::ZERO);
            made_up.replay = replay;
        }
        self.next_step = Some(Duration::ZERO);
    }

    /// Draws the first frame, with the default sample of data.
    pub(crate) fn show_default_sample(&mut self) -> Result<(), PanelError> {
        let sample = samples::load(DEFAULT_SAMPLE, &self.data().fields());
        self.play(sample.unwrap_or_default(), None);
        self.run_until(Duration::ZERO)
    }

    pub(crate) fn log_wire(&mut self, wire: &WireLog) -> Result<(), PanelError> {
        self.session.panels[0].output.log_wire(wire)
    }

    /// When something next changes by itself.
    pub(crate) fn next_step(&self) -> Option<Duration> {
        self.next_step
    }

    /// The data, whose values can be set.
    pub fn data(&self) -> &Data {
        self.session.data()
    }

    /// Takes every turn of the loop up to this time since the start, and one at that time.
    pub fn run_until(&mut self, end: Duration) -> Result<(), PanelError> {
        loop {
            let due = self.next_step.unwrap_or(end).min(end);
            // Time never runs backwards.
            self.uptime = self.uptime.max(due);
            // Made-up data have a wall clock of their own.
            let now = Now::default().after(self.uptime);
            self.next_step = self.session.step(now)?;
            if self.uptime >= end {
                return Ok(());
            }
        }
    }

    /// Reads the config, theme and scripts again, as after a save.
    pub fn reload(&mut self) {
        self.session.project.reload();
        self.session.apply_project();
    }

    /// Runs the script of that name, and returns its widgets; `None` for "not now".
    pub fn describe(&self, screen: &str) -> Option<Node> {
        let panel = self.panel();
        panel
            .script(screen)?
            .describe(self.data(), panel.stage.panel())
    }

    /// What the emulator shows.
    pub fn glass(&self) -> Glass {
        self.panel().output.glass()
    }

    /// The name of the screen on show.
    pub fn showing(&mut self) -> Option<String> {
        self.panel().stage.showing().map(String::from)
    }

    /// Each fault in the files or in a script's last run, as the log would show it.
    pub fn problems(&self) -> Vec<String> {
        self.session.problem_messages()
    }
}
