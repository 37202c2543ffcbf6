//! The state that the server's thread and the main loop share.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use vfdash_drivers::LcdprocOutputMeaning;

use super::charset::LcdprocCharset;
use super::client::{LcdprocClient, LcdprocClientId};
use super::output::LcdprocOutput;
use super::screen::{LcdprocPriority, LcdprocScreen};
use super::units::AnnouncedDisplay;

/// Names one screen among those of all clients.
#[derive(Clone, PartialEq)]
pub struct LcdprocScreenRef {
    pub client_id: LcdprocClientId,
    pub screen_id: String,
}

#[derive(Default)]
pub struct LcdprocServerState {
    pub clients: BTreeMap<LcdprocClientId, LcdprocClient>,
    pub display: AnnouncedDisplay,
    /// The reply to `info`.
    pub info_reply: &'static str,
    /// What `output` means from a client that gets that reply.
    pub output_meaning: LcdprocOutputMeaning,
    pub charset: LcdprocCharset,
    pub output: LcdprocOutput,
    /// The screen on the first panel, if it is a client's.
    pub shown_screen: Option<LcdprocScreenRef>,
    /// The screens that have had `listen`, and no `ignore` since.
    pub listening_screens: Vec<LcdprocScreenRef>,
    /// Whether the screen of Kodi's add-on counts as empty.
    pub hides_kodi_screen: bool,
    /// Whether there are changes that the main loop has not taken yet.
    pub has_changed: bool,
    /// Tells the server's thread to end.
    pub is_closed: bool,
}

impl LcdprocServerState {
    pub fn screen(&self, screen: &LcdprocScreenRef) -> Option<&LcdprocScreen> {
        let client = self.clients.get(&screen.client_id)?;
        let index = client.screen_index(&screen.screen_id)?;
        Some(&client.screens[index])
    }

    /// Also applies to the texts that are there, since a client sends a text only when it changes.
    pub fn set_charset(&mut self, charset: LcdprocCharset) {
        if self.charset == charset {
            return;
        }
        self.charset = charset;
        self.has_changed = true;
        for client in self.clients.values_mut() {
            for screen in &mut client.screens {
                for widget in &mut Arc::make_mut(screen).widgets {
                    widget.decode_text(charset);
                }
            }
        }
    }

    pub fn remove_client(&mut self, client_id: LcdprocClientId) {
        self.clients.remove(&client_id);
        if self.output.client_id == client_id {
            self.output = LcdprocOutput::default();
        }
        self.has_changed = true;
    }

    /// Sends `ignore` for the screen that was shown, and `listen` for the new one.
    pub fn set_shown_screen(&mut self, shown: Option<LcdprocScreenRef>) {
        if let Some(previous) = self.shown_screen.take() {
            self.send_ignore(&previous);
        }
        if let Some(shown) = &shown {
            self.send_listen(shown);
        }
        self.shown_screen = shown;
    }

    /// Does nothing if the screen has had its `listen`.
    pub fn send_listen(&mut self, screen: &LcdprocScreenRef) {
        if !self.listening_screens.contains(screen) {
            self.listening_screens.push(screen.clone());
            self.send_screen_event("listen", screen);
        }
    }

    /// Does nothing unless the screen has had a `listen`.
    pub fn send_ignore(&mut self, screen: &LcdprocScreenRef) {
        if self.listening_screens.contains(screen) {
            self.listening_screens.retain(|other| other != screen);
            self.send_screen_event("ignore", screen);
        }
    }

    /// Sends `ignore` for the screens that are deleted, or whose class is below this one.
    pub fn ignore_screens_below(&mut self, priority: LcdprocPriority) {
        for listening in self.listening_screens.clone() {
            let screen = self.screen(&listening);
            if screen.is_none_or(|screen| screen.priority < priority) {
                self.send_ignore(&listening);
            }
        }
    }

    fn send_screen_event(&mut self, event: &str, screen: &LcdprocScreenRef) {
        if let Some(client) = self.clients.get_mut(&screen.client_id) {
            client.send_line(&format!("{event} {}", screen.screen_id));
        }
    }

    /// Takes `elapsed` from the screen's timeout, and deletes the screen when no time is left.
    pub fn count_down_timeout(&mut self, shown: &LcdprocScreenRef, elapsed: Duration) {
        // To change a screen copies it, so first see whether there is anything to count.
        if self
            .screen(shown)
            .is_none_or(|screen| screen.timeout.is_none())
        {
            return;
        }
        let Some(client) = self.clients.get_mut(&shown.client_id) else {
            return;
        };
        let Some(screen) = client.screen_mut(&shown.screen_id) else {
            return;
        };
        let Some(time_left) = &mut screen.timeout else {
            return;
        };
        *time_left = time_left.saturating_sub(elapsed);
        if time_left.is_zero() {
            client.screens.retain(|screen| screen.id != shown.screen_id);
            self.has_changed = true;
        }
    }

    /// Sends a key under the first of its names that a client has reserved, and returns whether
    /// there was such a client. A shared key goes only to the client whose screen is shown.
    pub fn send_key(&mut self, names: &[&str]) -> bool {
        let shown_client = self.shown_screen.as_ref().map(|screen| screen.client_id);
        for (&client_id, client) in &mut self.clients {
            let is_shown = shown_client == Some(client_id);
            for name in names {
                if let Some(key) = client.reserved_key(name)
                    && (key.is_exclusive || is_shown)
                {
                    client.send_line(&format!("key {name}"));
                    return true;
                }
            }
        }
        false
    }
}
