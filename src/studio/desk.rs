//! What the studio shows: a session with an emulated panel of each kind.

use std::collections::VecDeque;
use std::time::Duration;

use anyhow::{Context, Error};
use serde_json::{Value as Json, json};
use vfdash_core::{Dashboard, Data, Now, Panel, PanelError, Reads, StageId, earliest};
use vfdash_drivers::{Glass, Settings};

use super::Change;
use crate::Vfdash;
use crate::config::{Programme, Wish};
use crate::feeds::{self, Live, Locale};
use crate::preview::raster::Rasterizer;
use crate::preview::shapes::PanelShapes;
use crate::project::panel_kind::{Emulated, PanelKind};
use crate::project::{Project, shipped};
use crate::runtime::keys::Keys;
use crate::runtime::waiter::Bell;
use crate::samples::{self, Replay};
use crate::session::Session;

/// How much of the past a saved GIF has.
const FILM: Duration = Duration::from_secs(8);
/// How long all sources keep running after the page last asked for the data.
const DATA_LINGERS: Duration = Duration::from_secs(3);

struct Exhibit {
    kind: PanelKind,
    stage: StageId,
    settings: Settings,
    emulated: Emulated,
    panel: Box<dyn Panel>,
    shapes: PanelShapes,
    film: VecDeque<(Duration, Glass)>,
}

impl Exhibit {
    fn open(kind: &PanelKind, stage: StageId, settings: Settings) -> Result<Self, PanelError> {
        let emulated = kind.emulate(&settings)?;
        let panel = emulated.drive(&settings, None)?;
        Ok(Self {
            kind: kind.clone(),
            stage,
            settings,
            emulated,
            panel,
            shapes: PanelShapes::of(kind),
            film: VecDeque::new(),
        })
    }

    /// Wires the panel as the config now says, and shows the present frame on it.
    fn follow_settings(&mut self, session: &mut Session) -> Result<(), PanelError> {
        let (settings, _) = session.project.config.first_of_kind(&self.kind);
        if settings != self.settings {
            *self = Self::open(&self.kind, self.stage, settings)?;
            if let Some(stage) = session.dashboard.stage(self.stage) {
                self.panel.show(stage.frame())?;
                self.film
                    .push_back((session.data().now().uptime, self.emulated.glass()));
            }
        }
        Ok(())
    }
}

enum Feed {
    Live(Live),
    /// With the wall time at an uptime of zero.
    MadeUp(Replay, Duration),
}

pub struct Desk<'a> {
    program: &'a Vfdash,
    session: Session,
    exhibits: Vec<Exhibit>,
    feed: Feed,
    /// From the command line.
    rotation: Programme,
    screen: String,
    theme: Option<String>,
    /// The names of all screens and themes.
    choices: Json,
    keys: Keys,
    bell: Bell,
    data_reads: Option<(Reads, Duration)>,
    version: u64,
    view: Json,
}

impl<'a> Desk<'a> {
    pub fn new(
        program: &'a Vfdash,
        project: Project,
        rotation: Programme,
        bell: Bell,
    ) -> anyhow::Result<Self> {
        let mut session = Session::new(project, Data::default());
        let exhibit =
            |kind: &PanelKind| Exhibit::open(kind, session.seat(kind.info()), Settings::default());
        let exhibits = program
            .kinds
            .iter()
            .map(exhibit)
            .collect::<Result<_, _>>()
            .map_err(Error::from_boxed)?;
        let (screen, theme, choices, keys, data_reads, version, view) = Default::default();
        let feed = Feed::MadeUp(Replay::default(), Duration::ZERO);
        let mut desk = Self {
            program,
            session,
            exhibits,
            feed,
            rotation,
            screen,
            theme,
            choices,
            keys,
            bell,
            data_reads,
            version,
            view,
        };
        desk.set_live(true, Duration::ZERO);
        Ok(desk)
    }

    fn set_live(&mut self, is_live: bool, uptime: Duration) {
        self.close();
        let (bell, config) = (self.bell.clone(), self.session.project.config.clone());
        let data = Data::new(move || bell.notify());
        self.feed = if is_live {
            Feed::Live(Live::start(&data, self.program, config))
        } else {
            let locale = Locale::of_this_machine();
            feeds::made_up(&data, self.program, &config, &locale);
            let mut replay = Replay::default();
            let sample = shipped::find(&samples::SAMPLES, "full")
                .and_then(|text| serde_json::from_str(text).ok());
            // The built-in sample is valid, which a test shows.
            let _ = replay.add(uptime, &sample.unwrap_or_default(), &data.fields());
            Feed::MadeUp(
                replay,
                locale.wall_time(samples::USUAL_TIME).saturating_sub(uptime),
            )
        };
        self.exhibits
            .iter()
            .for_each(|exhibit| self.session.unseat(exhibit.stage));
        (self.session.dashboard, self.data_reads) = (Dashboard::new(data), None);
        self.exhibits
            .iter_mut()
            .for_each(|exhibit| exhibit.stage = self.session.seat(exhibit.kind.info()));
        self.session.set_has_sample_data(!is_live);
        self.reload();
    }

    pub fn reload(&mut self) {
        self.session.project.reload();
        self.session
            .dashboard
            .stages()
            .for_each(|stage| stage.release());
        let theme = self.theme.as_ref().map(Wish::typed);
        let project = &mut self.session.project;
        let rotation = self.rotation.or(&project.config.programme);
        let mut names: Vec<_> = project
            .screens(rotation.screens.as_deref())
            .into_iter()
            .map(|screen| screen.0)
            .collect();
        let is_in_rotation = self.screen.is_empty() || names.contains(&self.screen);
        let others: Vec<_> = project
            .screen_names()
            .into_iter()
            .filter(|name| !names.contains(name))
            .collect();
        names.extend(others);
        self.choices = json!({ "screens": names, "themes": project.theme_names() });
        let screens = if is_in_rotation {
            self.rotation.screens.clone()
        } else {
            Some(vec![Wish::typed(&self.screen)])
        };
        let chosen = Programme {
            screens,
            theme,
            brightness: None,
        };
        for exhibit in &mut self.exhibits {
            if let Err(error) = exhibit.follow_settings(&mut self.session) {
                log::error!("{}: {error}", exhibit.kind.name());
            }
            let (_, configured) = self.session.project.config.first_of_kind(&exhibit.kind);
            self.session
                .set_programme(exhibit.stage, chosen.or(&configured));
        }
        self.session.restage();
        // A screen that has been deleted gives way to the rotation.
        if self.screen.is_empty() || self.session.pin(&self.screen).is_err() {
            self.session.hold_sole_screens();
        }
        if let Feed::Live(live) = &mut self.feed {
            live.follow(self.session.data(), self.session.project.config.clone());
        }
        self.keys.stand_by(&self.session, true);
    }

    pub fn change(&mut self, change: &Change, now: Now) -> anyhow::Result<()> {
        let is_offered = |list: &str, name: &str| {
            self.choices[list]
                .as_array()
                .is_some_and(|names| names.contains(&name.into()))
        };
        match (change, &mut self.feed) {
            (Change::Screen(name), _) if name.is_empty() || is_offered("screens", name) => {
                self.screen.clone_from(name)
            }
            (Change::Theme(name), _) if is_offered("themes", name) => {
                self.theme = Some(name.clone())
            }
            (Change::Live(is_live), _) => self.set_live(*is_live, now.uptime),
            (Change::Values(values), Feed::MadeUp(replay, _)) => {
                replay
                    .add(now.uptime, values, &self.session.data().fields())
                    .map_err(Error::msg)?;
                // Playback that the user has set counts in full, as it does for `render --state`.
                if values
                    .as_object()
                    .is_some_and(|values| values.keys().any(|key| key.starts_with("media")))
                {
                    self.session.set_has_sample_data(false);
                }
                return Ok(());
            }
            (Change::Time(hour @ 0..24, minute @ 0..60), Feed::MadeUp(_, start)) => {
                let time = samples::USUAL_TIME
                    .date()
                    .at(*hour as i8, *minute as i8, 0, 0);
                *start = Locale::of_this_machine()
                    .wall_time(time)
                    .saturating_sub(now.uptime);
            }
            (Change::Key(key), _) => return self.press(key, now.uptime),
            _ => anyhow::bail!("there is no such choice, or it needs made-up data"),
        }
        self.reload();
        Ok(())
    }

    /// Through the emulator and the driver, as a real press would come.
    fn press(&mut self, key: &str, uptime: Duration) -> anyhow::Result<()> {
        let takes = |exhibit: &&mut Exhibit| {
            exhibit
                .emulated
                .link()
                .is_some_and(|link| link.with(|it| it.press(key)))
        };
        let exhibit = self
            .exhibits
            .iter_mut()
            .find(takes)
            .context("no panel has that key")?;
        let controls = if let Feed::Live(live) = &self.feed {
            live.controls.clone()
        } else {
            Default::default()
        };
        for name in exhibit.panel.poll().map_err(Error::from_boxed)? {
            // Any user of this machine can reach the port, so it starts no program.
            if let Some(crate::config::Binding::Command(_)) =
                self.session.project.config.keys.get(&name)
            {
                anyhow::bail!("the key {name} starts a command, which the studio does not do");
            }
            for stage in self.session.dashboard.stages() {
                stage.wake(uptime);
            }
            self.keys.press(&name, &mut self.session, &controls, uptime);
        }
        Ok(())
    }

    pub fn turn(&mut self, mut now: Now) -> anyhow::Result<Option<Duration>> {
        self.data_reads.take_if(|(_, until)| *until <= now.uptime);
        let mut deadline = self.data_reads.as_ref().map(|(_, until)| *until);
        if let Feed::MadeUp(replay, start) = &mut self.feed {
            now.wall = *start + now.uptime;
            deadline = earliest(deadline, replay.advance(self.session.data(), now.uptime));
        }
        deadline = earliest(deadline, self.session.dashboard.turn(now));
        for Exhibit {
            stage,
            panel,
            emulated,
            film,
            ..
        } in &mut self.exhibits
        {
            if let Some(frame) = self
                .session
                .dashboard
                .stage(*stage)
                .and_then(|stage| stage.take_frame())
            {
                panel.show(frame).map_err(Error::from_boxed)?;
                film.push_back((now.uptime, emulated.glass()));
            }
            while film.get(1).is_some_and(|(at, _)| *at + FILM < now.uptime) {
                film.pop_front();
            }
        }
        Ok(deadline)
    }

    /// All that the page shows, and a number that changes when that does.
    pub fn view(&mut self) -> (u64, &Json) {
        let panel = |exhibit: &Exhibit| {
            let glass = exhibit.emulated.glass();
            let levels: String = exhibit
                .shapes
                .levels(&glass)
                .into_iter()
                .map(|level| char::from(b'0' + level))
                .collect();
            let showing = self
                .session
                .dashboard
                .stage(exhibit.stage)
                .and_then(|stage| stage.showing().map(String::from));
            json!({ "levels": levels, "text": glass.text.first(), "showing": showing, "traffic": exhibit.emulated.link().map(|it| it.traffic()) })
        };
        let panels: Vec<_> = self.exhibits.iter().map(panel).collect();
        let (glass, configured) = (
            &self.session.theme(None).glass,
            self.session.project.config.programme.theme.as_ref(),
        );
        let view = json!({
            "version": self.version,
            "panels": panels,
            "lit": glass.lit.0,
            "background": glass.background.0,
            "choices": self.choices,
            "screen": self.screen,
            "theme": self.theme.as_deref().or(configured.map(|wish| wish.name.as_str())).unwrap_or(shipped::DEFAULT_THEME),
            "live": matches!(self.feed, Feed::Live(_)),
            "problems": self.session.problems().iter().map(ToString::to_string).collect::<Vec<_>>(),
        });
        if view != self.view {
            (self.view, self.version) = (view, self.version + 1);
            self.view["version"] = self.version.into();
        }
        (self.version, &self.view)
    }

    pub fn panels(&self) -> Json {
        let describe = |Exhibit { kind, shapes, .. }: &Exhibit| {
            let (title, keys) = kind.model().map_or((kind.name(), Vec::new()), |model| {
                (model.title, (model.keys)())
            });
            json!({ "kind": kind.name(), "title": title, "keys": keys, "size": shapes.size, "shapes": shapes.shapes })
        };
        self.exhibits.iter().map(describe).collect()
    }

    pub fn data(&mut self, uptime: Duration) -> Json {
        let (data, fields) = (self.session.data(), self.session.data().fields());
        let (json, reads) =
            data.track(|| samples::to_json(data, fields.iter().map(|field| &*field.key)));
        self.data_reads = Some((reads, uptime + DATA_LINGERS));
        json
    }

    pub fn picture(&self, kind: &str, format: &str, uptime: Duration) -> anyhow::Result<Vec<u8>> {
        let exhibit = self
            .exhibits
            .iter()
            .find(|exhibit| exhibit.kind.name() == kind)
            .context("there is no such panel")?;
        let raster = Rasterizer::new(&exhibit.kind, &self.session.theme(None));
        let recent = exhibit
            .film
            .iter()
            .map(|(at, glass)| (uptime.saturating_sub(FILM).max(*at), glass.clone()));
        if format == "gif" {
            raster.gif(&recent.collect::<Vec<_>>(), uptime)
        } else {
            raster.png(&exhibit.emulated.glass())
        }
    }

    pub fn close(&self) {
        if let Feed::Live(live) = &self.feed {
            live.stop(self.session.data());
        }
    }
}
