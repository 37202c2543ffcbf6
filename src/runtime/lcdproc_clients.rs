//! Joining the LCDproc server to the session.

use std::net::SocketAddr;
use std::time::Duration;

use anyhow::bail;
use vfdash_core::{Data, Fixtures, Reads};
use vfdash_sources::PlayerServer;

use crate::lcdproc::LcdprocBridge;
use crate::project::OWN_SERVER_FIX;
use crate::session::Session;
use crate::wait::Notifier;

/// The server, while the config asks for one. Clients are told of the first panel.
pub struct OptionalLcdprocServer {
    bridge: Option<LcdprocBridge>,
    notifier: Notifier,
    /// They keep the list of players up to date.
    kodi_reads: Reads,
}

impl OptionalLcdprocServer {
    pub fn new(notifier: Notifier) -> Self {
        Self {
            bridge: None,
            notifier,
            kodi_reads: Reads::default(),
        }
    }

    /// Starts, moves or stops the server. To be called when the config or the panels have changed.
    pub fn apply_config<O>(&mut self, session: &mut Session<O>) -> anyhow::Result<()> {
        let config = session.project.config.lcdproc;
        let address = config.address;
        if self
            .bridge
            .as_ref()
            .is_some_and(|bridge| Some(bridge.address()) != address)
        {
            self.bridge = None;
            self.kodi_reads = Reads::default();
            session.set_client_content(Vec::new(), &Fixtures::default());
        }
        let first_panel = session.panels.first().map(|panel| &panel.spec);
        if let Some(bridge) = &mut self.bridge {
            bridge.set_first_panel(first_panel);
            bridge.set_charset(config.charset);
        } else if let Some(address) = address {
            refuse_address_of_panel(address, session)?;
            self.bridge = Some(LcdprocBridge::open(
                address,
                config.charset,
                first_panel,
                self.notifier.clone(),
            )?);
        }
        Ok(())
    }

    /// Puts the clients' changes on the panels.
    pub fn update_session<O>(&mut self, session: &mut Session<O>, uptime: Duration) {
        if let Some(bridge) = &mut self.bridge
            && let Some(content) = bridge.take_changes(&session.first_theme(), uptime)
        {
            session.set_client_content(content.screens, &content.fixtures);
            if content.is_user_active {
                session.note_activity(uptime);
            }
        }
    }

    /// Tells the clients whose screen is on show. Returns the uptime at which there is more to do.
    pub fn report_shown<O>(&mut self, session: &Session<O>, uptime: Duration) -> Option<Duration> {
        let bridge = self.bridge.as_mut()?;
        let data = session.data();
        let (shows_kodi, reads) = data.track(|| has_menu_screen(session) && is_kodi_followed(data));
        self.kodi_reads = reads;
        bridge.set_hides_kodi_screen(shows_kodi);

        let showing = session
            .panels
            .first()
            .and_then(|panel| panel.stage.showing());
        bridge.report_shown(showing, uptime)
    }

    /// Says whether a client has taken the key.
    pub fn offer_key(&self, key: &str) -> bool {
        match &self.bridge {
            Some(bridge) => bridge.offer_key(key),
            None => false,
        }
    }
}

/// To listen there would keep that panel's real server from starting. An address that is not so
/// plainly the same is found out when the panel connects.
fn refuse_address_of_panel<O>(listen: SocketAddr, session: &Session<O>) -> anyhow::Result<()> {
    match session
        .panels
        .iter()
        .find(|panel| panel.spec.leads_to(listen))
    {
        Some(panel) => bail!("{} would be vfdash itself; {OWN_SERVER_FIX}", panel.spec),
        None => Ok(()),
    }
}

/// With such a screen, the panel's own screens show all that Kodi's add-on would.
fn has_menu_screen<O>(session: &Session<O>) -> bool {
    let first_panel = session.panels.first();
    first_panel.is_some_and(|panel| panel.stage.reads_group("menu"))
}

fn is_kodi_followed(data: &Data) -> bool {
    let players = data.get("media.players");
    let mut names = players.items().iter();
    names.any(|name| name.text() == PlayerServer::Kodi.player_name())
}
