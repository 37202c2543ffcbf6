//! Pictures of an emulator's glass: as text, in a terminal, and as PNG or GIF.

mod icons;
pub mod raster;
mod segments;
pub mod shapes;
pub mod terminal;

use vfdash_drivers::Glass;

#[allow(unused_imports)]
pub use {raster::Rasterizer, shapes::PanelShapes, terminal::terminal_lines};

/// The phosphor of the red icons.
const RED: [u8; 3] = [0xFF, 0x5A, 0x48];

/// Rows of `#` and `.`; for a segment panel, the text of its main line.
pub fn plain_text(glass: &Glass) -> String {
    let text = glass
        .text
        .first()
        .map_or_else(|| glass.picture.to_string(), |line| line.clone());
    format!("{}\n", text.trim_end_matches('\n'))
}

/// What [`plain_text`] leaves out, a line for each kind of thing that is lit.
pub fn fixtures_text(glass: &Glass) -> String {
    let icon = |icon: &vfdash_drivers::LitIcon| {
        format!("{}{}", icon.name, if icon.half { "(half)" } else { "" })
    };
    let lines = [
        (
            "digits",
            glass
                .text
                .get(1)
                .map(|digits| digits.trim_end().to_owned())
                .unwrap_or_default(),
        ),
        (
            "icons",
            glass.icons.iter().map(icon).collect::<Vec<_>>().join(" "),
        ),
        (
            "highlight",
            glass
                .highlights
                .iter()
                .map(u32::to_string)
                .collect::<Vec<_>>()
                .join(" "),
        ),
        (
            "brightness",
            if glass.brightness < 1.0 {
                glass.brightness.to_string()
            } else {
                String::new()
            },
        ),
    ];
    lines
        .iter()
        .filter(|line| !line.1.is_empty())
        .map(|(name, words)| format!("{name}: {words}\n"))
        .collect()
}
