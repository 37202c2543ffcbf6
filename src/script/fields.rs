//! The fields that scripts read with a dot, such as `cpu.load` and `panel.width`.

use rhai::ImmutableString;
use vfdash_core::{PanelInfo, Value};
use vfdash_widgets::PanelSize;

/// What `cpu` is in `cpu.load`.
#[derive(Clone)]
pub struct FieldGroupObject {
    pub name: ImmutableString,
}

/// A field that comes from the panel that the script runs for, and not from a source.
pub struct PanelInfoField {
    pub key: &'static str,
    pub doc: &'static str,
    pub(super) read: fn(&PanelInfo) -> Value,
}

/// Four digits and a colon.
const BIG_CLOCK_COLUMNS: u32 = 15;

pub const PANEL_FIELDS: [PanelInfoField; 7] = [
    PanelInfoField {
        key: "panel.kind",
        doc: "The kind of panel, such as `mdm166a`.",
        read: |panel| panel.kind.into(),
    },
    PanelInfoField {
        key: "panel.width",
        doc: "Its width: pixels, or cells.",
        read: |panel| i64::from(panel.size.width).into(),
    },
    PanelInfoField {
        key: "panel.height",
        doc: "Its height, in the same unit.",
        read: |panel| i64::from(panel.size.height).into(),
    },
    PanelInfoField {
        key: "panel.lines",
        doc: "How many lines of normal text it has room for: 1 on a segment panel, 2 in 16 pixels, or the rows of a character display.",
        read: |panel| i64::from(PanelSize::of(panel.room()).lines).into(),
    },
    PanelInfoField {
        key: "panel.segments",
        doc: "Whether it has one row of characters that are made of segments.",
        read: |panel| panel.has_segments().into(),
    },
    PanelInfoField {
        key: "panel.cells",
        doc: "Whether it has characters, not pixels: true for segment panels and character displays.",
        read: |panel| panel.room().is_cells().into(),
    },
    PanelInfoField {
        key: "panel.big_digits",
        doc: "Whether it is a character display on which a clock can fill several rows.",
        read: |panel| {
            let rows = panel
                .character_display
                .and_then(|display| display.big_digit_rows);
            let is_high_enough = rows.is_some_and(|(least, _)| least <= panel.size.height);
            (is_high_enough && panel.size.width >= BIG_CLOCK_COLUMNS).into()
        },
    },
];
