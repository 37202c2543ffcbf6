//! The real loop: it waits for an event or a deadline, takes a turn, and hands out the frames.

pub mod control;
mod farewell;
mod hotplug;
pub mod keys;
mod lane;
mod port;
mod sleep;
mod stations;
pub mod waiter;
pub mod watcher;

use std::io::IsTerminal;
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, Sender};
use std::time::Duration;

use anyhow::bail;
use vfdash_core::{Data, Now, earliest};
use vfdash_sources::bus::BusTask;

use crate::Vfdash;
use crate::config::Programme;
use crate::feeds::Live;
use crate::lcdproc::LcdprocBridge;
use crate::project::Project;
use crate::project::panel_kind::Device;
use crate::session::Session;
use keys::Keys;
use stations::Stations;
use waiter::{Postbox, Waiter};
use watcher::Watcher;

/// What the command line says.
pub struct Choices {
    pub devices: Vec<Device>,
    pub programme: Programme,
    pub wire: Option<PathBuf>,
    pub limit: Option<Duration>,
}

/// What other threads ask of the loop.
pub enum Event {
    Key(String),
    Replug,
    Control(control::Request, Sender<Result<String, String>>),
    /// The machine sleeps once the sender is dropped.
    Sleep(Sender<()>),
    Wake,
}

struct Runtime {
    session: Session,
    live: Live,
    stations: Stations,
    keys: Keys,
    lcdproc: Option<LcdprocBridge>,
    watcher: Watcher,
    waiter: Waiter,
    postbox: Postbox<Event>,
    events: Receiver<Event>,
    has_terminal: bool,
    _attendances: [BusTask; 2],
}

/// Runs until a signal, or the time limit.
pub fn run(
    program: &Vfdash,
    project: Project,
    choices: Choices,
    waiter: Waiter,
) -> anyhow::Result<()> {
    let ((postbox, events), bell) = (waiter.postbox(), waiter.bell());
    let data = Data::new(move || bell.notify());
    if let Err(error) = hotplug::follow(postbox.clone()) {
        log::warn!("plugging in is not noticed at once: {error}");
    }
    let mut runtime = Runtime {
        live: Live::start(&data, program, project.config.clone()),
        watcher: Watcher::new(project.files.clone(), waiter.bell()),
        session: Session::new(project, data),
        stations: Stations::new(&choices, postbox.clone(), waiter.started()),
        keys: Keys::default(),
        lcdproc: None,
        has_terminal: std::io::stdout().is_terminal(),
        _attendances: [
            control::serve(postbox.clone()),
            sleep::follow(postbox.clone()),
        ],
        waiter,
        postbox,
        events,
    };
    let outcome = runtime
        .start()
        .and_then(|()| runtime.turn_until(choices.limit));
    if let Some(watchdog) = runtime.waiter.watchdog() {
        watchdog.begin_closing();
    }
    let never_reached = runtime.stations.never_reached();
    runtime
        .stations
        .close(&runtime.session, &runtime.session.project.config.on_exit);
    runtime.live.stop(runtime.session.data());
    crate::log::status_area::restore_terminal();
    match outcome? {
        Ending::TimeUp if !never_reached.is_empty() => {
            bail!("never reached {}", never_reached.join(" or "))
        }
        _ => Ok(()),
    }
}

enum Ending {
    Signal,
    TimeUp,
}

impl Runtime {
    fn start(&mut self) -> anyhow::Result<()> {
        self.follow_project()?;
        if self.stations.all_refused() {
            bail!("there is no panel that vfdash can use");
        }
        self.follow_config()
    }

    fn turn_until(&mut self, limit: Option<Duration>) -> anyhow::Result<Ending> {
        loop {
            let now = self.waiter.now();
            if limit.is_some_and(|limit| limit <= now.uptime) {
                return Ok(Ending::TimeUp);
            }
            let deadline = earliest(self.turn(now), limit);
            self.stations.wait(&self.waiter, deadline);
            if self.waiter.is_told_to_end() {
                return Ok(Ending::Signal);
            }
            if self.waiter.take_suspension() {
                // A stopped process cannot scan, and a tube that is not scanned burns.
                self.stations
                    .rest(&self.session, &self.session.project.config.on_sleep);
                crate::log::status_area::restore_terminal();
                self.waiter.suspend();
                self.stations.wake();
            }
        }
    }

    fn turn(&mut self, now: Now) -> Option<Duration> {
        let (is_saved, is_replugged) = (
            self.watcher.is_due(now.uptime),
            self.stations.take_replug(now.uptime),
        );
        if is_saved {
            self.session.project.reload();
        }
        if is_saved || is_replugged {
            let outcome = self.follow_project();
            if let Err(error) = outcome.and(self.follow_config()) {
                log::error!("{error:#}");
            }
        }
        while let Ok(event) = self.events.try_recv() {
            self.handle(event, now);
        }
        if let Some(bridge) = &mut self.lcdproc
            && let Some(content) = bridge.take_changes(&self.session.theme(None), now.uptime)
        {
            self.session.set_visitors(content.screens);
            for stage in self.session.dashboard.stages() {
                stage.set_base_fixtures(content.fixtures.clone());
            }
        }
        let drawing = self.session.dashboard.turn(now);
        let sending = self.stations.send(&mut self.session, now);
        let showing = self
            .session
            .dashboard
            .stages()
            .next()
            .and_then(|stage| stage.showing());
        let timeout = self
            .lcdproc
            .as_mut()
            .and_then(|bridge| bridge.report_shown(showing, now.uptime));
        if self.has_terminal {
            crate::log::status_area::show(self.stations.preview(&self.session));
        }
        self.keys.reap();
        [drawing, sending, timeout, self.watcher.follow()]
            .into_iter()
            .fold(None, earliest)
    }

    fn handle(&mut self, event: Event, now: Now) {
        match event {
            Event::Key(name) => {
                log::debug!("the key {name} was pressed");
                self.session
                    .dashboard
                    .stages()
                    .for_each(|stage| stage.wake(now.uptime));
                if !self
                    .lcdproc
                    .as_ref()
                    .is_some_and(|bridge| bridge.offer_key(&name))
                {
                    self.keys
                        .press(&name, &mut self.session, &self.live.controls, now.uptime);
                }
            }
            // A caller that has given up needs no answer.
            Event::Control(request, reply) => {
                let _ = reply.send(request.serve(&mut self.session, &self.stations, now.uptime));
                // The brightness may have changed.
                self.tell_watchdog();
            }
            Event::Sleep(_until_dark) => self
                .stations
                .rest(&self.session, &self.session.project.config.on_sleep),
            Event::Wake => self.stations.wake(),
            Event::Replug => self.stations.note_replug(now.uptime),
        }
    }

    /// Opens and closes panels, and gives each its screens.
    fn follow_project(&mut self) -> anyhow::Result<()> {
        let outcome = self.stations.reconcile(&mut self.session);
        // Before the scripts are loaded, which can get stuck; and again with the new themes.
        self.tell_watchdog();
        self.session.restage();
        self.tell_watchdog();
        outcome
    }

    fn tell_watchdog(&self) {
        if let Some(watchdog) = self.waiter.watchdog() {
            watchdog.rest_panels_with(self.stations.rescue(&self.session));
        }
    }

    fn follow_config(&mut self) -> anyhow::Result<()> {
        let config = self.session.project.config.clone();
        self.live.follow(self.session.data(), config.clone());
        self.keys.stand_by(&self.session, self.stations.have_keys());
        let first_panel = self
            .stations
            .states()
            .next()
            .map(|(device, ..)| &device.kind);
        if self.lcdproc.as_ref().map(LcdprocBridge::address) != config.lcdproc {
            self.lcdproc = None;
            self.session.set_visitors(Vec::new());
            for stage in self.session.dashboard.stages() {
                stage.set_base_fixtures(Default::default());
            }
            if let Some(address) = config.lcdproc {
                self.lcdproc = Some(LcdprocBridge::open(
                    address,
                    first_panel,
                    self.postbox.bell(),
                )?);
            }
        }
        if let Some(bridge) = &mut self.lcdproc {
            bridge.set_first_panel(first_panel);
        }
        Ok(())
    }
}
