//! The main loop's side of the server: it takes the clients' screens, and sends them `listen`,
//! `ignore` and keys.

use std::io::{self, ErrorKind};
use std::net::SocketAddr;
use std::rc::Rc;
use std::time::Duration;

use anyhow::anyhow;
use encoding_rs::Encoding;
use vfdash_core::{Fixtures, Screen, earliest};
use vfdash_widgets::Theme;

use super::client_screen::{LcdprocScreenSnapshot, empty_screens, top_priority, visible_screens};
use super::empty_screens::EmptyScreenTracker;
use super::first_panel::apply_first_panel;
use super::kodi_activity::KodiActivityDetector;
use super::model::charset::LcdprocCharset;
use super::model::state::{LcdprocScreenRef, LcdprocServerState};
use super::model::units::TICK;
use super::server::LcdprocServer;
use crate::project::PanelSpec;
use crate::wait::Notifier;

/// However fast clients talk, their screens are rebuilt no more often than this.
const MIN_REBUILD_INTERVAL: Duration = Duration::from_millis(20);
/// How long the last screens stay after all are hidden. MythTV hides every screen before it raises
/// the next, and the clock must not flash in between.
const HIDE_DELAY: Duration = TICK;

/// What the clients put on every panel.
pub struct ClientContent {
    pub screens: Vec<Rc<dyn Screen>>,
    pub fixtures: Fixtures,
    /// Whether the change comes from someone who is using Kodi.
    pub is_user_active: bool,
}

/// A shown screen whose timeout is running.
struct ScreenTimeoutCountdown {
    screen: LcdprocScreenRef,
    /// The uptime up to which the time has been taken from the timeout.
    counted_until: Duration,
}

pub struct LcdprocBridge {
    address: SocketAddr,
    server: LcdprocServer,
    screens: Vec<Rc<LcdprocScreenSnapshot>>,
    empty_screens: EmptyScreenTracker,
    /// The uptime before which no changes are taken.
    next_rebuild: Duration,
    /// Whether [`HIDE_DELAY`] has started.
    is_hide_delayed: bool,
    kodi_activity: KodiActivityDetector,
    countdown: Option<ScreenTimeoutCountdown>,
}

impl LcdprocBridge {
    pub fn open(
        address: SocketAddr,
        charset: Option<&'static Encoding>,
        first_panel: Option<&PanelSpec>,
        notifier: Notifier,
    ) -> anyhow::Result<Self> {
        if !address.ip().is_loopback() {
            log::warn!(
                "{address} is not a loopback address: \
                 anyone who can reach it can write on the panel"
            );
        }
        let mut state = LcdprocServerState::default();
        state.set_charset(LcdprocCharset(charset));
        apply_first_panel(&mut state, first_panel);
        let server = LcdprocServer::start(address, state, notifier)
            .map_err(|error| explain_start_error(address, &error))?;
        Ok(Self {
            address,
            server,
            screens: Vec::new(),
            empty_screens: EmptyScreenTracker::default(),
            next_rebuild: Duration::ZERO,
            is_hide_delayed: false,
            kodi_activity: KodiActivityDetector::default(),
            countdown: None,
        })
    }

    pub fn address(&self) -> SocketAddr {
        self.address
    }

    /// To be called when the theme or the panels may have changed.
    pub fn set_first_panel(&mut self, first_panel: Option<&PanelSpec>) {
        let mut state = self.server.lock_state();
        apply_first_panel(&mut state, first_panel);
        state.has_changed = true;
    }

    pub fn set_charset(&mut self, charset: Option<&'static Encoding>) {
        self.server
            .lock_state()
            .set_charset(LcdprocCharset(charset));
    }

    pub fn set_hides_kodi_screen(&mut self, is_hidden: bool) {
        let mut state = self.server.lock_state();
        if state.hides_kodi_screen != is_hidden {
            state.hides_kodi_screen = is_hidden;
            state.has_changed = true;
        }
    }

    /// What the clients show, if that has changed. [`Self::report_shown`] says when to ask again.
    pub fn take_changes(&mut self, theme: &Rc<Theme>, uptime: Duration) -> Option<ClientContent> {
        let mut state = self.server.lock_state();
        if !state.has_changed || uptime < self.next_rebuild {
            return None;
        }
        let top_priority = top_priority(&state, theme);
        let snapshots = visible_screens(&state, top_priority, theme);
        let hides_all_screens = snapshots.is_empty() && !self.screens.is_empty();
        if hides_all_screens && !self.is_hide_delayed {
            self.is_hide_delayed = true;
            self.next_rebuild = uptime + HIDE_DELAY;
            return None;
        }
        state.has_changed = false;
        self.is_hide_delayed = false;
        self.next_rebuild = uptime + MIN_REBUILD_INTERVAL;
        let listening_count = state.listening_screens.len();
        state.ignore_screens_below(top_priority);
        if state.listening_screens.len() != listening_count {
            self.server.flush();
        }
        self.empty_screens
            .set_screens(empty_screens(&state, top_priority, theme), uptime);
        let fixtures = state.output.fixtures();
        let is_user_active = self.kodi_activity.detect(&state);
        drop(state);

        self.screens = snapshots
            .into_iter()
            .map(|snapshot| self.reuse_if_unchanged(snapshot))
            .collect();
        let mut screens: Vec<Rc<dyn Screen>> = Vec::with_capacity(self.screens.len());
        for screen in &self.screens {
            screens.push(screen.clone());
        }
        Some(ClientContent {
            screens,
            fixtures,
            is_user_active,
        })
    }

    fn reuse_if_unchanged(&self, snapshot: LcdprocScreenSnapshot) -> Rc<LcdprocScreenSnapshot> {
        match self.screens.iter().find(|old| *old.as_ref() == snapshot) {
            Some(old) => old.clone(),
            None => Rc::new(snapshot),
        }
    }

    /// Tells the clients which screen is shown. Returns the uptime at which that screen times out,
    /// or at which waiting changes can be taken if that is sooner.
    pub fn report_shown(&mut self, name: Option<&str>, uptime: Duration) -> Option<Duration> {
        let shown = self.screen_named(name);
        let mut state = self.server.lock_state();
        if let Some(countdown) = self.countdown.take() {
            state.count_down_timeout(&countdown.screen, uptime - countdown.counted_until);
        }
        let has_switched = state.shown_screen != shown;
        if has_switched {
            state.set_shown_screen(shown.clone());
        }
        let listening_count = state.listening_screens.len();
        let next_for_empty = self.empty_screens.advance(&mut state, uptime);
        if has_switched || state.listening_screens.len() != listening_count {
            self.server.flush();
        }
        let mut times_out_at = None;
        if let Some(shown) = shown
            && let Some(screen) = state.screen(&shown)
            && let Some(time_left) = screen.timeout
        {
            times_out_at = Some(uptime + time_left);
            self.countdown = Some(ScreenTimeoutCountdown {
                screen: shown,
                counted_until: uptime,
            });
        }
        let rebuild_at = state.has_changed.then_some(self.next_rebuild);
        earliest(earliest(times_out_at, rebuild_at), next_for_empty)
    }

    fn screen_named(&self, name: Option<&str>) -> Option<LcdprocScreenRef> {
        let name = name?;
        let screen = self.screens.iter().find(|screen| screen.name() == name)?;
        Some(screen.screen_ref())
    }

    /// Returns whether a client has taken the key.
    pub fn offer_key(&self, key: &str) -> bool {
        let names = [protocol_key_names(key), &[key]].concat();
        let is_taken = self.server.lock_state().send_key(&names);
        self.server.flush();
        is_taken
    }
}

/// The usual names under which clients reserve a key: LCDd's own, then MythTV's.
fn protocol_key_names(key: &str) -> &'static [&'static str] {
    match key.trim_start_matches("front_") {
        "up" => &["Up", "A"],
        "down" => &["Down", "B"],
        "left" => &["Left", "C"],
        "right" => &["Right", "D"],
        "ok" | "enter" => &["Enter", "E"],
        "exit" | "escape" => &["Escape", "F"],
        "menu" => &["Menu"],
        _ => &[],
    }
}

fn explain_start_error(address: SocketAddr, error: &io::Error) -> anyhow::Error {
    match error.kind() {
        ErrorKind::AddrInUse => anyhow!(
            "{address} is in use by a server or another vfdash; is LCDd still running? \
             To stop that: sudo systemctl disable --now lcdproc"
        ),
        _ => anyhow!("cannot listen for LCDproc clients at {address}: {error}"),
    }
}
