//! One client: what it has set up, and the replies that wait to be sent to it.

use std::sync::Arc;

use vfdash_drivers::LcdprocOutputMeaning;

use super::menus::LcdprocMenus;
use super::screen::{LcdprocBacklight, LcdprocScreen};

pub type LcdprocClientId = usize;

/// The error is the text that follows `huh?` in the reply.
pub type LcdprocCommandResult<T = ()> = Result<T, &'static str>;

pub const WRONG_ARGUMENT_COUNT: &str = "Wrong number of arguments";
pub const INVALID_PARAMETER: &str = "invalid parameter";

/// A key of the panel that a client has asked for.
pub struct LcdprocKeyReservation {
    pub name: String,
    pub is_exclusive: bool,
}

#[derive(Default)]
pub struct LcdprocClient {
    pub has_sent_hello: bool,
    /// That which goes with its reply to `info`, even after the first panel has changed.
    pub output_meaning: Option<LcdprocOutputMeaning>,
    pub has_name: bool,
    pub should_disconnect: bool,
    pub backlight: Option<LcdprocBacklight>,
    pub screens: Vec<Arc<LcdprocScreen>>,
    pub keys: Vec<LcdprocKeyReservation>,
    pub menus: LcdprocMenus,
    /// Whole lines, which the server's thread writes to the socket.
    pub unsent: Vec<u8>,
}

impl LcdprocClient {
    pub fn send_line(&mut self, line: &str) {
        // A reply may repeat an id, and an id may hold a line end that the client had escaped.
        let bytes = line.bytes().map(|byte| match byte {
            b'\n' | b'\r' => b' ',
            other => other,
        });
        self.unsent.extend(bytes);
        self.unsent.push(b'\n');
    }

    pub fn send_success(&mut self) {
        self.send_line("success");
    }

    pub fn send_error(&mut self, message: &str) {
        self.send_line(&format!("huh? {message}"));
    }

    pub fn send_result(&mut self, result: LcdprocCommandResult) {
        match result {
            Ok(()) => self.send_success(),
            Err(message) => self.send_error(message),
        }
    }

    pub fn screen_index(&self, id: &str) -> Option<usize> {
        self.screens.iter().position(|screen| screen.id == id)
    }

    /// Copies the screen first if the main loop still holds it.
    pub fn screen_mut(&mut self, id: &str) -> Option<&mut LcdprocScreen> {
        let index = self.screen_index(id)?;
        Some(Arc::make_mut(&mut self.screens[index]))
    }

    pub fn reserved_key(&self, name: &str) -> Option<&LcdprocKeyReservation> {
        self.keys.iter().find(|key| key.name == name)
    }
}
