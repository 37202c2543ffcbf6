//! The icons that the protocol has, and what is shown for each.

pub struct LcdprocIcon {
    pub protocol_name: &'static str,
    /// The name of vfdash's icon for it.
    pub vfdash_name: &'static str,
    /// The character for it on a segment panel.
    pub character: &'static str,
}

impl LcdprocIcon {
    /// Upper and lower case are the same here.
    pub fn named(name: &str) -> Option<&'static Self> {
        ICONS
            .iter()
            .find(|icon| icon.protocol_name.eq_ignore_ascii_case(name))
    }
}

const fn icon(
    protocol_name: &'static str,
    vfdash_name: &'static str,
    character: &'static str,
) -> LcdprocIcon {
    LcdprocIcon {
        protocol_name,
        vfdash_name,
        character,
    }
}

pub const BLOCK_FILLED: LcdprocIcon = icon("BLOCK_FILLED", "block", "#");
pub const HEART_FILLED: LcdprocIcon = icon("HEART_FILLED", "heart", "*");

const ICONS: [LcdprocIcon; 22] = [
    BLOCK_FILLED,
    HEART_FILLED,
    icon("HEART_OPEN", "heart_open", "-"),
    icon("ARROW_UP", "up", "^"),
    icon("ARROW_DOWN", "down", "v"),
    icon("ARROW_LEFT", "left", "<"),
    icon("ARROW_RIGHT", "right", ">"),
    icon("CHECKBOX_OFF", "box", "N"),
    icon("CHECKBOX_ON", "box_checked", "Y"),
    icon("CHECKBOX_GRAY", "box_mixed", "o"),
    icon("SELECTOR_AT_LEFT", "play", ">"),
    icon("SELECTOR_AT_RIGHT", "reverse", "<"),
    icon("ELLIPSIS", "ellipsis", "_"),
    icon("STOP", "stop", "O"),
    icon("PAUSE", "pause", "\""),
    icon("PLAY", "play", ">"),
    icon("PLAYR", "reverse", "<"),
    icon("FF", "forward", ")"),
    icon("FR", "rewind", "("),
    icon("NEXT", "next", "]"),
    icon("PREV", "previous", "["),
    icon("REC", "record", "*"),
];
