//! The real loop: it waits for an event or a deadline, and then takes a step.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::Receiver;
use std::time::Duration;

use anyhow::{Error, bail};
use vfdash_core::{Now, Panel, earliest};

use super::control::{handler, server};
use super::event::MainLoopEvent;
use super::lcdproc_clients::OptionalLcdprocServer;
use super::panel_reconciler::{PanelReconciler, follow_devices};
use super::rest::{rest_panels, rest_when_stuck};
use super::sleep::watch_sleep;
use crate::log::status_area;
use crate::panels::{
    DeviceOutput, DeviceOutputFactory, FullRefreshTimer, PanelCallbacks, RestReason,
    wait_for_inputs, watch_device_nodes,
};
use crate::preview::terminal_lines;
use crate::project::{ExtensionRegistry, PanelChoices, PanelSpec, Project, ProjectWatcher};
use crate::session::{DataProvider, KeyPressHandler, LiveSources, Session};
use crate::wait::{EventSender, event_channel};
use crate::watchdog::WatchedWaiter;

/// Time for udev to set a new node's permissions.
const REPLUG_SETTLE: Duration = Duration::from_millis(200);

/// What the command line says.
pub struct RunOptions {
    pub panels: Vec<PanelSpec>,
    /// As `--size` gives it. Each of `panels` can have it.
    pub size: Option<String>,
    pub choices: PanelChoices,
    pub wire: Option<PathBuf>,
    pub time_limit: Option<Duration>,
}

struct MainLoop {
    session: Session<DeviceOutput>,
    panel_reconciler: PanelReconciler,
    keys: KeyPressHandler,
    lcdproc: OptionalLcdprocServer,
    watcher: ProjectWatcher,
    refresh: FullRefreshTimer,
    /// The uptime at which to look at the devices again.
    replug_due: Option<Duration>,
    /// Whether the start has found a panel that works, or that is worth waiting for.
    has_usable_panel: bool,
    has_terminal: bool,
    events: Receiver<MainLoopEvent>,
    watched: WatchedWaiter,
}

#[derive(PartialEq)]
enum LoopExitReason {
    Signal,
    TimeUp,
}

/// Runs until a signal, or the time limit.
pub fn run(
    registry: &ExtensionRegistry,
    project: Project,
    options: RunOptions,
    watched: WatchedWaiter,
) -> anyhow::Result<()> {
    let (sender, events) = event_channel(watched.waiter().notifier());
    // These three send events until they are dropped.
    let _hotplug = watch_hotplug(sender.clone());
    let _control = server::serve(sender.clone());
    let _sleep = watch_sleep(sender.clone());

    let time_limit = options.time_limit;
    let mut main_loop = MainLoop::new(registry, project, options, watched, sender, events);
    let outcome = main_loop.run_until(time_limit);
    main_loop.watched.begin_closing();
    main_loop.close();
    if outcome? == LoopExitReason::Signal {
        return Ok(());
    }
    // After closing, which waits for a panel that is still being opened.
    main_loop.check_start()?;
    let never_reached = main_loop.never_reached();
    if !never_reached.is_empty() {
        bail!("never reached {}", never_reached.join(" or "));
    }
    Ok(())
}

fn watch_hotplug(sender: EventSender<MainLoopEvent>) -> Option<notify::RecommendedWatcher> {
    let on_change = move || sender.send_or_wait(MainLoopEvent::Replug);
    let watcher = watch_device_nodes(Path::new("/dev"), on_change);
    if let Err(error) = &watcher {
        log::warn!("plugging in is not noticed at once: {error}");
    }
    watcher.ok()
}

impl MainLoop {
    fn new(
        registry: &ExtensionRegistry,
        project: Project,
        options: RunOptions,
        watched: WatchedWaiter,
        sender: EventSender<MainLoopEvent>,
        events: Receiver<MainLoopEvent>,
    ) -> Self {
        let waiter = watched.waiter();
        let live = LiveSources::start(
            registry,
            project.config.clone(),
            waiter.notifier().into_callback(),
        );
        let callbacks = PanelCallbacks {
            on_key: Arc::new(move |key| sender.send_or_drop(MainLoopEvent::Key(key))),
            on_open: Arc::new(waiter.notifier().into_callback()),
        };
        Self {
            watcher: ProjectWatcher::new(project.files().clone(), waiter.notifier()),
            session: Session::new(project, DataProvider::Live(live)),
            panel_reconciler: PanelReconciler {
                specs_from_arguments: options.panels,
                size_from_arguments: options.size,
                choices_from_arguments: options.choices,
                factory: DeviceOutputFactory::new(options.wire, waiter.started(), callbacks),
            },
            keys: KeyPressHandler::default(),
            lcdproc: OptionalLcdprocServer::new(waiter.notifier()),
            refresh: FullRefreshTimer::default(),
            replug_due: None,
            has_usable_panel: false,
            has_terminal: std::io::stdout().is_terminal(),
            events,
            watched,
        }
    }

    fn outputs(&self) -> impl Iterator<Item = &DeviceOutput> {
        self.session.panels.iter().map(|panel| &panel.output)
    }

    fn run_until(&mut self, time_limit: Option<Duration>) -> anyhow::Result<LoopExitReason> {
        self.apply_project()?;
        self.check_start()?;
        self.apply_keys_and_lcdproc()?;
        loop {
            let now = self.watched.waiter().now();
            if time_limit.is_some_and(|limit| limit <= now.uptime) {
                return Ok(LoopExitReason::TimeUp);
            }
            let deadline = earliest(self.turn(now)?, time_limit);
            wait_for_inputs(self.outputs(), |inputs| self.watched.wait(inputs, deadline));
            if self.watched.waiter().is_told_to_end() {
                return Ok(LoopExitReason::Signal);
            }
            if self.watched.waiter().take_suspension() {
                self.suspend();
            }
            self.check_start()?;
        }
    }

    /// Fails if every panel has refused at the start. One that blocks tells only some turns later.
    fn check_start(&mut self) -> anyhow::Result<()> {
        if self.has_usable_panel {
            return Ok(());
        }
        let all: Vec<_> = self.outputs().map(DeviceOutput::health).collect();
        if all.iter().all(|health| health.is_refused) {
            bail!("there is no panel that vfdash can use");
        }
        self.has_usable_panel = all
            .iter()
            .any(|health| health.has_been_tried && !health.is_refused);
        Ok(())
    }

    /// Returns the uptime of the next turn, should no event come first.
    fn turn(&mut self, now: Now) -> anyhow::Result<Option<Duration>> {
        self.follow_saves_and_replugs(now.uptime);
        while let Ok(event) = self.events.try_recv() {
            self.handle(event, now.uptime);
        }
        self.lcdproc.update_session(&mut self.session, now.uptime);
        let next_refresh = self.mark_refresh_if_due(now);
        for panel in &mut self.session.panels {
            let frame_time = panel.output.measured_frame_time();
            panel.stage.set_frame_time(frame_time);
        }

        let next_step = self.session.step(now).map_err(Error::from_boxed)?;

        let next_retry = self.refresh_or_retry();
        let next_for_clients = self.lcdproc.report_shown(&self.session, now.uptime);
        if self.has_terminal {
            status_area::show(self.terminal_preview());
        }
        self.keys.reap_children();
        let next_reload = self.watcher.update_watches();
        let deadlines = [
            next_refresh,
            next_step,
            next_retry,
            next_for_clients,
            next_reload,
            self.replug_due,
        ];
        Ok(deadlines.into_iter().flatten().min())
    }

    fn follow_saves_and_replugs(&mut self, uptime: Duration) {
        let is_saved = self.watcher.take_reload(uptime);
        let is_replugged = self.replug_due.is_some_and(|due| due <= uptime);
        if is_replugged {
            self.replug_due = None;
            for output in self.outputs() {
                output.retry_now();
            }
        }
        if is_saved {
            self.session.project.reload();
        }
        let is_resized = follow_devices(&mut self.session);
        if is_saved || is_replugged || is_resized {
            let panels_outcome = self.apply_project();
            let lcdproc_outcome = self.apply_keys_and_lcdproc();
            if let Err(error) = panels_outcome.and(lcdproc_outcome) {
                log::error!("{error:#}");
            }
        }
    }

    /// Opens and closes panels, and gives each its screens.
    fn apply_project(&mut self) -> anyhow::Result<()> {
        let outcome = self.panel_reconciler.reconcile(&mut self.session);
        follow_devices(&mut self.session);
        // Before the scripts are loaded, which can get stuck; and again with the new themes.
        self.tell_watchdog();
        self.session.apply_project();
        self.tell_watchdog();
        outcome
    }

    /// Both depend on the config, and on which panels there are.
    fn apply_keys_and_lcdproc(&mut self) -> anyhow::Result<()> {
        let has_keys = self
            .outputs()
            .any(|output| !output.spec.kind.keys().is_empty());
        self.keys.keep_sources_running(&self.session, has_keys);
        self.lcdproc.apply_config(&mut self.session)
    }

    fn tell_watchdog(&self) {
        self.watched
            .rest_panels_with(rest_when_stuck(&self.session));
    }

    fn handle(&mut self, event: MainLoopEvent, uptime: Duration) {
        match event {
            MainLoopEvent::Key(key) => self.press(&key, uptime),
            MainLoopEvent::Control(request, reply) => {
                // A caller that has given up needs no answer.
                let _ = reply.send(handler::handle(request, &mut self.session, uptime));
                // The brightness may have changed.
                self.tell_watchdog();
            }
            MainLoopEvent::Sleep(done) => {
                self.rest_for_sleep();
                drop(done);
            }
            MainLoopEvent::Wake => self.wake(),
            MainLoopEvent::Replug => {
                self.replug_due.get_or_insert(uptime + REPLUG_SETTLE);
            }
        }
    }

    fn press(&mut self, key: &str, uptime: Duration) {
        log::debug!("the key {key} was pressed");
        self.session.note_activity(uptime);
        let is_taken_by_client = self.lcdproc.offer_key(key);
        if !is_taken_by_client {
            self.keys.press(key, &mut self.session, uptime);
        }
    }

    /// Marks the panels, so that a new frame and the refresh go out as one. Returns the uptime of
    /// the next refresh.
    fn mark_refresh_if_due(&mut self, now: Now) -> Option<Duration> {
        let period = self.session.project.config.refresh?;
        if self.refresh.take_refresh(period, now) {
            for panel in &mut self.session.panels {
                panel.output.forget();
            }
        }
        Some(self.refresh.next(period, now))
    }

    /// Returns the uptime at which a panel is to be tried again.
    fn refresh_or_retry(&mut self) -> Option<Duration> {
        let started = self.watched.waiter().started();
        let mut next_retry = None;
        for panel in &mut self.session.panels {
            let due = panel.output.refresh_or_retry();
            next_retry = earliest(
                next_retry,
                due.map(|due| due.saturating_duration_since(started)),
            );
        }
        next_retry
    }

    fn terminal_preview(&self) -> String {
        let mut emulated = Vec::new();
        for panel in &self.session.panels {
            emulated.extend(panel.output.glass().map(|glass| (panel, glass)));
        }
        let (columns, free_lines) = status_area::room();
        let mut lines = String::new();
        for (index, (panel, glass)) in emulated.iter().enumerate() {
            // Each leaves the lines that it does not need to those after it.
            let left = free_lines.saturating_sub(lines.lines().count() as u32);
            let room = (columns, left / (emulated.len() - index) as u32);
            lines += &terminal_lines(glass, &panel.spec.faceplate(), panel.theme(), room.into());
        }
        lines
    }

    fn rest_for_sleep(&self) {
        let config = &self.session.project.config;
        rest_panels(
            &self.session.panels,
            config,
            &config.on_sleep,
            RestReason::Sleep,
        )
        .wait();
    }

    fn wake(&self) {
        for output in self.outputs() {
            output.wake();
        }
    }

    /// Ctrl-Z. A stopped process cannot scan, and a tube that is not scanned burns.
    fn suspend(&self) {
        self.rest_for_sleep();
        status_area::restore_terminal();
        self.watched.waiter().suspend();
        self.wake();
    }

    fn never_reached(&self) -> Vec<String> {
        self.outputs()
            .filter(|output| output.health().has_never_been_reached())
            .map(|output| output.spec.to_string())
            .collect()
    }

    fn close(&mut self) {
        let config = &self.session.project.config;
        rest_panels(
            &self.session.panels,
            config,
            &config.on_exit,
            RestReason::Exit,
        )
        .wait();
        self.panel_reconciler.factory.wait_for_closing_panels();
        self.session.stop_plugins();
        status_area::restore_terminal();
    }
}
