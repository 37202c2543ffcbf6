use std::path::Path;
use std::time::Duration;

use jiff::civil::DateTime;
use vfdash_core::{Data, Node, Now, Panel, PanelError, Screen, StageId, earliest};
use vfdash_drivers::transport::WireLog;
use vfdash_drivers::{Glass, Settings};

use crate::config::{Programme, Wish};
use crate::feeds::Locale;
use crate::project::panel_kind::{Emulated, PanelKind};
use crate::project::{ConfigChoice, Project};
use crate::samples::Replay;
use crate::session::Session;
use crate::{Vfdash, feeds};

/// Screens on an emulated panel in simulated time: what `vfdash render` does, for tests and benchmarks.
///
/// ```
/// use std::time::Duration;
///
/// let mut simulation = vfdash::Simulation::new(&vfdash::Vfdash::new(), "hp53131a", &["volume"], None)?;
/// simulation.data().set("volume.level", 0.4);
/// simulation.run_until(Duration::ZERO)?;
/// assert!(simulation.glass().text[0].contains("40%"));
/// # Ok::<(), vfdash::core::PanelError>(())
/// ```
pub struct Simulation {
    pub(crate) session: Session,
    pub(crate) kind: PanelKind,
    pub(crate) stage: StageId,
    emulated: Emulated,
    settings: Settings,
    panel: Box<dyn Panel>,
    locale: Locale,
    replay: Replay,
    start: Now,
    now: Duration,
    due: Option<Duration>,
}

impl Simulation {
    /// Scripts, named as on the command line, with the built-in sample data and perhaps a config file.
    /// The time zone is UTC, and the language English unless the config names one.
    pub fn new(
        program: &Vfdash,
        kind: &str,
        scripts: &[&str],
        config: Option<&Path>,
    ) -> Result<Self, PanelError> {
        let project = Project::open(
            program,
            config.map_or(ConfigChoice::Defaults, |path| {
                ConfigChoice::File(path.into())
            }),
        );
        let screens =
            (!scripts.is_empty()).then(|| scripts.iter().copied().map(Wish::typed).collect());
        let kind = PanelKind::named(kind, &program.kinds)?;
        let programme = Programme {
            screens,
            ..Programme::default()
        };
        let mut simulation = Self::open(program, project, kind, &programme, Locale::neutral())?;
        simulation.play(simulation.sample("full"), None);
        simulation.run_until(Duration::ZERO)?;
        Ok(simulation)
    }

    /// Nothing is drawn before [`Simulation::play`].
    pub(crate) fn open(
        program: &Vfdash,
        project: Project,
        kind: PanelKind,
        programme: &Programme,
        locale: Locale,
    ) -> Result<Self, PanelError> {
        let (settings, configured) = project.config.first_of_kind(&kind);
        let data = Data::default();
        feeds::made_up(&data, program, &project.config, &locale);
        let mut session = Session::new(project, data);
        let stage = session.seat(kind.info());
        session.set_programme(stage, programme.or(&configured));
        session.restage();
        let emulated = kind.emulate(&settings)?;
        let (panel, (replay, start, now, due)) =
            (emulated.drive(&settings, None)?, Default::default());
        Ok(Self {
            session,
            kind,
            stage,
            emulated,
            settings,
            panel,
            locale,
            replay,
            start,
            now,
            due,
        })
    }

    pub(crate) fn sample(&self, name: &str) -> Replay {
        Replay::sample(name, &self.data().fields()).unwrap_or_default()
    }

    pub(crate) fn play(&mut self, replay: Replay, at: Option<DateTime>) {
        self.start = Now {
            uptime: Duration::ZERO,
            wall: self.locale.wall_time(at.unwrap_or(replay.time())),
        };
        if replay.is_still() {
            self.session.hold_sole_screens();
        }
        (self.replay, self.due) = (replay, Some(Duration::ZERO));
    }

    pub(crate) fn log_wire(&mut self, wire: &WireLog) -> Result<(), PanelError> {
        self.panel = self.emulated.drive(&self.settings, Some(wire))?;
        Ok(())
    }

    /// When something next changes by itself.
    pub(crate) fn due(&self) -> Option<Duration> {
        self.due
    }

    /// Whether the brightness is off.
    pub(crate) fn is_darkened(&mut self) -> bool {
        let stage = self.session.dashboard.stage(self.stage);
        stage.is_some_and(|stage| stage.frame().fixtures.brightness == Some(0.0))
    }

    /// The data, whose values can be set.
    pub fn data(&self) -> &Data {
        self.session.data()
    }

    /// Takes every turn of the loop up to this time since the start, and one at that time.
    pub fn run_until(&mut self, end: Duration) -> Result<(), PanelError> {
        loop {
            self.now = self.due.map_or(end, |due| due.min(end)).max(self.now);
            let story = self.replay.advance(self.session.data(), self.now);
            self.due = earliest(
                story,
                self.session.dashboard.turn(self.start.after(self.now)),
            );
            if let Some(frame) = self
                .session
                .dashboard
                .stage(self.stage)
                .and_then(|stage| stage.take_frame())
            {
                self.panel.show(frame)?;
            }
            if self.now >= end {
                return Ok(());
            }
        }
    }

    /// Reads the config, theme and scripts again, as after a save.
    pub fn reload(&mut self) {
        self.session.project.reload();
        self.session.restage();
    }

    /// Runs the script of that name, and returns its widgets; `None` for "not now".
    pub fn describe(&self, screen: &str) -> Option<Node> {
        self.session
            .screen(screen)?
            .describe(self.data(), &self.kind.info())
    }

    /// What the emulator shows.
    pub fn glass(&self) -> Glass {
        self.emulated.glass()
    }

    /// The name of the screen on show.
    pub fn showing(&mut self) -> Option<String> {
        self.session
            .dashboard
            .stage(self.stage)?
            .showing()
            .map(String::from)
    }

    /// Each fault in the files or in a script's last run, as the log would show it.
    pub fn problems(&self) -> Vec<String> {
        self.session
            .problems()
            .iter()
            .map(ToString::to_string)
            .collect()
    }
}
