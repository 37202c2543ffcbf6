//! What the clients have described. The server's thread and the loop share it.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use super::menus::Menus;

pub const MOST_CLIENTS: usize = 128;
pub const MOST_LINE_BYTES: usize = 8192;
/// For each client.
pub const MOST_SCREENS: usize = 32;
pub const MOST_KEYS: usize = 64;
pub const MOST_UNREAD_BYTES: usize = 256 * 1024;
/// For each screen.
pub const MOST_WIDGETS: usize = 256;
pub const MOST_FRAME_DEPTH: usize = 8;
pub const MOST_ID_BYTES: usize = 256;
pub const MOST_TEXT_CHARACTERS: usize = 1024;
/// The protocol's unit of time.
pub const TICK: Duration = Duration::from_millis(125);
/// The pixels of a cell.
pub const CELL: [i32; 2] = [6, 8];

pub type ClientId = usize;

#[derive(Default)]
pub struct World {
    pub clients: BTreeMap<ClientId, Client>,
    /// Columns and rows, as the greeting gives them.
    pub size: [i32; 2],
    /// The bits of the last `output` from a client that knows what they mean.
    pub output: u32,
    pub showing: Option<(ClientId, String)>,
    /// Whether the loop has anything to catch up on.
    pub has_changed: bool,
    pub is_closed: bool,
}

#[derive(Default)]
pub struct Client {
    pub has_greeted: bool,
    pub has_asked_info: bool,
    pub is_named: bool,
    pub is_leaving: bool,
    pub backlight: Option<Backlight>,
    pub screens: Vec<Arc<Screen>>,
    /// Each key, and whether it is claimed exclusively.
    pub keys: Vec<(String, bool)>,
    pub menus: Menus,
    pub unread: Vec<u8>,
}

impl Client {
    pub fn say(&mut self, line: &str) {
        // An id is echoed, and may hold an escaped line end.
        self.unread.extend(line.bytes().map(|byte| {
            if matches!(byte, b'\n' | b'\r') {
                b' '
            } else {
                byte
            }
        }));
        self.unread.push(b'\n');
    }

    pub fn answer(&mut self, outcome: Result<(), impl std::fmt::Display>) {
        self.say(&outcome.map_or_else(|cause| format!("huh? {cause}"), |()| "success".into()));
    }

    pub fn screen(&mut self, id: &str) -> Option<&mut Screen> {
        self.screens
            .iter_mut()
            .find(|screen| screen.id == id)
            .map(Arc::make_mut)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    Hidden,
    Background,
    Info,
    Foreground,
    Alert,
    Input,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Backlight {
    On,
    Off,
    Blink,
}

#[derive(Clone, PartialEq)]
pub struct Screen {
    pub id: String,
    pub class: Class,
    pub duration: Duration,
    /// The time on show after which it is deleted.
    pub timeout: Option<Duration>,
    pub size: [i32; 2],
    pub backlight: Option<Backlight>,
    pub has_heartbeat: bool,
    pub has_cursor: bool,
    pub cursor: [i32; 2],
    pub widgets: Vec<Widget>,
}

#[derive(Clone, PartialEq)]
pub struct Widget {
    pub id: String,
    /// The frame that it is in.
    pub parent: Option<String>,
    pub kind: Kind,
    /// Its left, top, right and bottom cell, from 1.
    pub area: [i32; 4],
    /// A bar's pixels, a big number's digit, or the rows inside a frame.
    pub amount: i32,
    pub direction: u8,
    pub speed: i32,
    pub text: Arc<str>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    String,
    Hbar,
    Vbar,
    Icon,
    Title,
    Scroller,
    Frame,
    Num,
}

/// Each icon of the protocol, vfdash's icon for it, and its sign on a segment panel.
#[rustfmt::skip]
pub const ICONS: [(&str, &str, &str); 22] = [
    ("BLOCK_FILLED", "block", "#"), ("HEART_OPEN", "heart_open", "-"), ("HEART_FILLED", "heart", "*"),
    ("ARROW_UP", "up", "^"), ("ARROW_DOWN", "down", "v"), ("ARROW_LEFT", "left", "<"), ("ARROW_RIGHT", "right", ">"),
    ("CHECKBOX_OFF", "box", "N"), ("CHECKBOX_ON", "box_checked", "Y"), ("CHECKBOX_GRAY", "box_mixed", "o"),
    ("SELECTOR_AT_LEFT", "play", ">"), ("SELECTOR_AT_RIGHT", "reverse", "<"), ("ELLIPSIS", "ellipsis", "_"),
    ("STOP", "stop", "O"), ("PAUSE", "pause", "\""), ("PLAY", "play", ">"), ("PLAYR", "reverse", "<"),
    ("FF", "forward", ")"), ("FR", "rewind", "("), ("NEXT", "next", "]"), ("PREV", "previous", "["), ("REC", "record", "*"),
];
