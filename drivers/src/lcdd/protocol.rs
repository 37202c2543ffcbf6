//! The lines that a client of LCDd sends and gets. Columns and rows count from 1.

use std::hash::{BuildHasher, RandomState};
use std::sync::LazyLock;

use embedded_graphics::geometry::Size;

pub(super) const DEFAULT_PORT: u16 = 13666;
/// Of a larger display, only this much is used.
pub(super) const MAX_GRID: Size = Size::new(128, 32);
/// The value of a `num` widget that shows a colon.
pub(super) const COLON: u32 = 10;

/// What a server in this same process answers, after `huh? `, to the [`client_name`].
pub const OWN_SERVER_REPLY: &str = "this is vfdash itself";

/// The name under which this process is a client of a real server. No other process has the same.
pub fn client_name() -> &'static str {
    static NAME: LazyLock<String> =
        LazyLock::new(|| format!("vfdash-{:016x}", RandomState::new().hash_one(0)));
    &NAME
}

/// vfdash's name for each key, and LCDd's. LCDd cannot list the keys that a display has.
#[rustfmt::skip]
pub(super) const KEYS: [(&str, &str); 18] = [
    ("up", "Up"), ("down", "Down"), ("left", "Left"), ("right", "Right"),
    ("enter", "Enter"), ("escape", "Escape"), ("menu", "Menu"),
    ("f1", "F1"), ("f2", "F2"), ("f3", "F3"), ("f4", "F4"), ("f5", "F5"),
    ("play", "Play"), ("pause", "Pause"), ("stop", "Stop"),
    ("forward", "Forward"), ("rewind", "Rewind"), ("mute", "Mute"),
];

/// The character for each icon, its name, and the cells that it may cover. Many drivers draw an
/// icon with two ASCII characters.
#[rustfmt::skip]
pub(super) const ICONS: [(char, &str, usize); 19] = [
    ('▶', "PLAY", 2), ('‖', "PAUSE", 2), ('■', "STOP", 2), ('●', "REC", 2), ('◀', "PLAYR", 2),
    ('↠', "FF", 2), ('↞', "FR", 2), ('⇥', "NEXT", 2), ('⇤', "PREV", 2),
    ('♥', "HEART_FILLED", 1), ('♡', "HEART_OPEN", 1), ('…', "ELLIPSIS", 1),
    ('↑', "ARROW_UP", 1), ('↓', "ARROW_DOWN", 1), ('←', "ARROW_LEFT", 1), ('→', "ARROW_RIGHT", 1),
    ('☐', "CHECKBOX_OFF", 1), ('☑', "CHECKBOX_ON", 1), ('⊡', "CHECKBOX_GRAY", 1),
];

/// A widget that is not text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct LcddShape {
    pub column: u32,
    pub row: u32,
    pub kind: LcddShapeKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LcddShapeKind {
    /// A digit or the [`COLON`], as high as the display.
    Number(u32),
    /// With its length in pixels.
    HorizontalBar(u32),
    VerticalBar(u32),
    Icon(&'static str),
}

impl LcddShape {
    fn type_name(&self) -> &'static str {
        match self.kind {
            LcddShapeKind::Number(_) => "num",
            LcddShapeKind::HorizontalBar(_) => "hbar",
            LcddShapeKind::VerticalBar(_) => "vbar",
            LcddShapeKind::Icon(_) => "icon",
        }
    }

    /// Two shapes of one type in one place are the same widget.
    pub fn is_same_widget(&self, other: &Self) -> bool {
        self.column == other.column
            && self.row == other.row
            && self.type_name() == other.type_name()
    }

    pub fn is_icon(&self) -> bool {
        matches!(self.kind, LcddShapeKind::Icon(_))
    }

    fn id(&self) -> String {
        format!("{}{}_{}", self.type_name(), self.column, self.row)
    }

    fn arguments(&self) -> String {
        let Self { column, row, kind } = self;
        match kind {
            LcddShapeKind::Number(number) => format!("{column} {number}"),
            LcddShapeKind::HorizontalBar(pixels) | LcddShapeKind::VerticalBar(pixels) => {
                format!("{column} {row} {pixels}")
            }
            LcddShapeKind::Icon(name) => format!("{column} {row} {name}"),
        }
    }
}

/// Each has one reply. That is why each sets only one option of the screen, which is called `s`.
pub(super) enum LcddCommand<'a> {
    Hello,
    SetName(&'a str),
    AddKey(&'a str),
    AddScreen,
    SetScreenOption(&'a str, &'a str),
    AddRow(u32),
    /// With one byte for each cell.
    SetRow(u32, &'a [u8]),
    AddShape(&'a LcddShape),
    SetShape(&'a LcddShape),
    DeleteShape(&'a LcddShape),
}

impl LcddCommand<'_> {
    pub fn line(&self) -> Vec<u8> {
        let start = match self {
            Self::Hello => "hello".into(),
            Self::SetName(name) => format!("client_set -name {name}"),
            Self::AddKey(key) => format!("client_add_key -shared {key}"),
            Self::AddScreen => "screen_add s".into(),
            Self::SetScreenOption(option, value) => format!("screen_set s -{option} {value}"),
            Self::AddRow(row) => format!("widget_add s r{row} string"),
            Self::SetRow(row, _) => format!("widget_set s r{row} 1 {row} "),
            Self::AddShape(shape) => format!("widget_add s {} {}", shape.id(), shape.type_name()),
            Self::SetShape(shape) => format!("widget_set s {} {}", shape.id(), shape.arguments()),
            Self::DeleteShape(shape) => format!("widget_del s {}", shape.id()),
        };
        let mut line = start.into_bytes();
        if let Self::SetRow(_, codes) = self {
            push_quoted(&mut line, codes);
        }
        line.push(b'\n');
        line
    }
}

fn push_quoted(line: &mut Vec<u8>, text: &[u8]) {
    line.push(b'"');
    for &byte in text {
        if matches!(byte, b'"' | b'\\') {
            line.push(b'\\');
        }
        line.push(byte);
    }
    line.push(b'"');
}

/// What the reply to `hello` says of the display.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct LcddGreeting {
    /// In columns and rows.
    pub grid: Size,
    /// In pixels, which is the unit of bars.
    pub cell: Size,
}

impl LcddGreeting {
    pub fn parse(line: &str) -> Option<Self> {
        const USUAL_CELL: Size = Size::new(5, 8);
        const MAX_CELL: Size = Size::new(256, 256);
        let words: Vec<&str> = line.strip_prefix("connect ")?.split_whitespace().collect();
        let number_after = |name: &str| {
            let pair = words.windows(2).find(|pair| pair[0] == name)?;
            pair[1].parse::<u32>().ok().filter(|&number| number > 0)
        };
        let grid = Size::new(number_after("wid")?, number_after("hgt")?);
        // Some drivers say 0 here.
        let cell = Size::new(
            number_after("cellwid").unwrap_or(USUAL_CELL.width),
            number_after("cellhgt").unwrap_or(USUAL_CELL.height),
        );
        Some(Self {
            grid: grid.component_min(MAX_GRID),
            cell: cell.component_min(MAX_CELL),
        })
    }
}
