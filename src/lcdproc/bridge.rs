//! The loop's end: clients' screens in, `listen`, `ignore` and keys out.

use std::io::ErrorKind;
use std::net::SocketAddr;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use anyhow::anyhow;
use vfdash_core::{Data, Fixtures, Node, PanelInfo, Priority, Transition};
use vfdash_widgets::Theme;

use super::commands::light;
use super::model::{Backlight, CELL, Class, ClientId, Screen, TICK, World};
use super::server::Server;
use super::{output, picture};
use crate::project::PanelKind;
use crate::wait::Notifier;

/// However fast clients talk, their screens are rebuilt no more often than this.
const PACE: Duration = Duration::from_millis(20);

/// The names under which clients claim each key: LCDd's own, then MythTV's.
#[rustfmt::skip]
const KEY_NAMES: [(&str, [&str; 2]); 7] = [
    ("up", ["Up", "A"]), ("down", ["Down", "B"]), ("left", ["Left", "C"]), ("right", ["Right", "D"]),
    ("ok", ["Enter", "E"]), ("exit", ["Escape", "F"]), ("menu", ["Menu", "Menu"]),
];

#[derive(PartialEq)]
struct ClientScreen {
    name: String,
    client: ClientId,
    model: Arc<Screen>,
    light: Backlight,
    size: [i32; 2],
    theme: Rc<Theme>,
}

impl vfdash_core::Screen for ClientScreen {
    fn name(&self) -> &str {
        &self.name
    }

    fn describe(&self, data: &Data, panel: &PanelInfo) -> Option<Node> {
        let is_dimmed = match self.light {
            Backlight::Blink => {
                data.expire_at(data.now().next_multiple(Duration::from_secs(1)));
                data.now().wall.as_secs() % 2 == 1
            }
            light => light == Backlight::Off,
        };
        let priority = match self.model.class {
            Class::Hidden | Class::Background => Priority::NORMAL,
            // Above the clock: a client's ordinary screen is what the user came for.
            Class::Info => Priority(25),
            Class::Foreground => Priority::FOREGROUND,
            Class::Alert => Priority::ALERT,
            Class::Input => Priority(50),
        };
        let node = picture::describe(&self.model, self.size, panel.room(), &self.theme)
            .with_scheduling(|scheduling| {
                (scheduling.priority, scheduling.duration) =
                    (Some(priority), Some(self.model.duration));
                scheduling.transition = Some(Transition::None);
            });
        Some(node.with_fixtures(|fixtures| fixtures.brightness = is_dimmed.then_some(0.5)))
    }
}

/// What the clients put on every panel.
pub struct ClientContent {
    pub screens: Vec<Rc<dyn vfdash_core::Screen>>,
    pub fixtures: Fixtures,
}

pub struct LcdprocBridge {
    address: SocketAddr,
    server: Server,
    screens: Vec<Rc<ClientScreen>>,
    /// The uptime before which changes wait.
    next_intake: Duration,
    is_in_grace: bool,
    /// The screen on the first panel, and since when its time on show is uncounted.
    showing: Option<(ClientId, String, Duration)>,
}

impl LcdprocBridge {
    pub fn open(
        address: SocketAddr,
        first_panel: Option<&PanelKind>,
        notifier: Notifier,
    ) -> anyhow::Result<Self> {
        if !address.ip().is_loopback() {
            log::warn!(
                "{address} is not a loopback address: anyone who can reach it can write on the panel"
            );
        }
        let server = Server::start(address, size_in_cells(first_panel), notifier).map_err(|error| match error.kind() {
            ErrorKind::AddrInUse => {
                anyhow!("{address} is in use by a server or another vfdash; is LCDd still running? To stop that: sudo systemctl disable --now lcdproc")
            }
            _ => anyhow!("cannot listen for LCDproc clients at {address}: {error}"),
        })?;
        Ok(Self {
            address,
            server,
            screens: Vec::new(),
            next_intake: Duration::ZERO,
            is_in_grace: false,
            showing: None,
        })
    }

    pub fn address(&self) -> SocketAddr {
        self.address
    }

    /// To be called when the theme or the panels may have changed.
    pub fn set_first_panel(&mut self, first_panel: Option<&PanelKind>) {
        let mut world = self.server.world();
        (world.size, world.has_changed) = (size_in_cells(first_panel), true);
    }

    /// What the clients show, if that has changed. [`Self::report_shown`] says when to ask again.
    pub fn take_changes(&mut self, theme: &Rc<Theme>, uptime: Duration) -> Option<ClientContent> {
        let mut world = self.server.world();
        if !world.has_changed || uptime < self.next_intake {
            return None;
        }
        let screens = visible_screens(&world, theme);
        // MythTV hides every screen before it raises the next, which must not flash the clock.
        if screens.is_empty()
            && !self.screens.is_empty()
            && !std::mem::replace(&mut self.is_in_grace, true)
        {
            self.next_intake = uptime + TICK;
            return None;
        }
        (world.has_changed, self.is_in_grace, self.next_intake) = (false, false, uptime + PACE);
        let fixtures = output::fixtures(world.output);
        drop(world);
        let same_or_new = |new: ClientScreen| {
            self.screens
                .iter()
                .find(|old| ***old == new)
                .cloned()
                .unwrap_or_else(|| new.into())
        };
        self.screens = screens.into_iter().map(same_or_new).collect();
        let screens = self
            .screens
            .iter()
            .map(|screen| screen.clone() as _)
            .collect();
        Some(ClientContent { screens, fixtures })
    }

    /// Tells the clients whose turn it is, and returns the uptime at which that screen times out.
    pub fn report_shown(&mut self, name: Option<&str>, uptime: Duration) -> Option<Duration> {
        let shown = self
            .screens
            .iter()
            .find(|screen| Some(screen.name.as_str()) == name);
        let shown = shown.map(|screen| (screen.client, screen.model.id.clone()));
        let mut world = self.server.world();
        if let Some((client, id, since)) = self.showing.take() {
            count_down(&mut world, client, &id, uptime - since);
        }
        if world.showing != shown {
            for (word, turn) in [
                (
                    "ignore",
                    std::mem::replace(&mut world.showing, shown.clone()),
                ),
                ("listen", shown.clone()),
            ] {
                if let Some((client, id)) =
                    turn.and_then(|(client, id)| Some((world.clients.get_mut(&client)?, id)))
                {
                    client.say(&format!("{word} {id}"));
                }
            }
            self.server.flush();
        }
        let left = shown.and_then(|(client, id)| {
            let left = world
                .clients
                .get(&client)?
                .screens
                .iter()
                .find(|screen| screen.id == id)?
                .timeout;
            self.showing = left.map(|_| (client, id, uptime));
            left
        });
        vfdash_core::earliest(
            left.map(|left| uptime + left),
            world.has_changed.then_some(self.next_intake),
        )
    }

    /// Says whether a client has taken the key.
    pub fn offer_key(&self, key: &str) -> bool {
        let usual = KEY_NAMES
            .iter()
            .find(|known| known.0 == key.trim_start_matches("front_"));
        let names: Vec<_> = usual
            .into_iter()
            .flat_map(|known| known.1)
            .chain([key])
            .collect();
        let is_taken = self.server.world().press(&names);
        self.server.flush();
        is_taken
    }
}

fn size_in_cells(first_panel: Option<&PanelKind>) -> [i32; 2] {
    first_panel.map(PanelKind::info).map_or([16, 2], |panel| {
        let [width, height] = if panel.room().is_cells() {
            [1, 1]
        } else {
            CELL
        };
        [
            panel.size.width as i32 / width,
            panel.size.height as i32 / height,
        ]
    })
}

/// Those of the highest class. `alert` and `input` screens do not take turns, so the first of them stays.
fn visible_screens(world: &World, theme: &Rc<Theme>) -> Vec<ClientScreen> {
    let all = || {
        world.clients.iter().flat_map(|(&id, client)| {
            client
                .screens
                .iter()
                .map(move |screen| (id, client, screen))
        })
    };
    let top = all()
        .map(|(.., screen)| screen.class)
        .max()
        .filter(|&class| class > Class::Hidden);
    let screens =
        all()
            .filter(|(.., screen)| Some(screen.class) == top)
            .map(|(id, client, screen)| ClientScreen {
                name: format!("lcdproc {id} {}", screen.id),
                client: id,
                model: screen.clone(),
                light: light(client.backlight, screen.backlight),
                size: world.size,
                theme: theme.clone(),
            });
    screens
        .take(if top >= Some(Class::Alert) { 1 } else { 256 })
        .collect()
}

fn count_down(world: &mut World, client: ClientId, id: &str, shown_for: Duration) {
    let Some(client) = world.clients.get_mut(&client) else {
        return;
    };
    let Some(left) = client.screen(id).and_then(|screen| screen.timeout.as_mut()) else {
        return;
    };
    *left = left.saturating_sub(shown_for);
    if left.is_zero() {
        client.screens.retain(|screen| screen.id != id);
        world.has_changed = true;
    }
}
