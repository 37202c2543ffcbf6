//! The commands that need nothing but a [`Panel`] driver, so that every model has them.

use std::sync::Arc;

use vfdash_core::{
    Bitmap, Cell, Face, Fixtures, Frame, Medium, Panel, PanelInfo, Picture, Separator, Strokes,
};

use crate::command::{CommandError, Console, PanelCommand, PanelCommandContext, Pattern};
use crate::faceplate::IconPlace;

/// Runs a walk, the test pattern `All` or a clear. Any other command is unsupported.
pub(crate) fn run(
    command: &PanelCommand,
    context: PanelCommandContext<'_>,
) -> Result<(), CommandError> {
    let frame = match command {
        PanelCommand::Walk => return walk(context),
        PanelCommand::TestPattern(Pattern::All) => everything_lit(&context.info),
        PanelCommand::Clear => Frame::blank(&context.info),
        _ => return Err(CommandError::Unsupported),
    };
    let mut panel = (context.make_driver)(context.link)?;
    Ok(panel.show(&frame)?)
}

/// Shows a test pattern with no icons. Without a `brightness`, the panel keeps its own.
pub(crate) fn show_pattern(
    pattern: Pattern,
    brightness: Option<f32>,
    context: PanelCommandContext<'_>,
) -> Result<(), CommandError> {
    let mut panel = (context.make_driver)(context.link)?;
    Ok(panel.show(&pattern_frame(pattern, brightness, &context.info))?)
}

pub(crate) fn pattern_frame(pattern: Pattern, brightness: Option<f32>, info: &PanelInfo) -> Frame {
    let mut frame = Frame::blank(info);
    frame.picture = picture_from_fn(info, |x, y| match pattern {
        Pattern::All => true,
        Pattern::Vertical => x % 2 == 0,
        Pattern::Horizontal => y % 2 == 0,
    });
    Arc::make_mut(&mut frame.fixtures).brightness = brightness;
    frame
}

fn walk(context: PanelCommandContext<'_>) -> Result<(), CommandError> {
    let mut panel = (context.make_driver)(context.link)?;
    walk_on(
        panel.as_mut(),
        &context.info,
        &context.faceplate.icons,
        context.console,
    )
}

pub(crate) fn walk_on(
    panel: &mut dyn Panel,
    info: &PanelInfo,
    icons: &[IconPlace],
    console: &mut dyn Console,
) -> Result<(), CommandError> {
    let outcome = show_corners_and_icons(panel, info, icons, console);
    // The panel ends dark, even if the walk was interrupted.
    panel.show(&Frame::blank(info))?;
    outcome
}

fn show_corners_and_icons(
    panel: &mut dyn Panel,
    info: &PanelInfo,
    icons: &[IconPlace],
    console: &mut dyn Console,
) -> Result<(), CommandError> {
    let unit = match info.medium {
        Medium::Pixels => "pixel",
        Medium::Cells { .. } => "cell",
    };
    for corner in corners(info) {
        let mut frame = Frame::blank(info);
        frame.picture = picture_from_fn(info, |x, y| x == corner.x && y == corner.y);
        panel.show(&frame)?;
        console.walk_step(&format!("{unit} {}", corner.name))?;
    }
    for icon in icons {
        let mut frame = Frame::blank(info);
        let fixtures = Arc::make_mut(&mut frame.fixtures);
        fixtures.indicators.insert(icon.name.into(), true);
        panel.show(&frame)?;
        console.walk_step(&format!("icon {}", icon.name))?;
    }
    Ok(())
}

/// A corner of a panel's main area, in pixels or cells.
struct NamedCorner {
    name: &'static str,
    x: u32,
    y: u32,
}

/// The four corners, or the two ends of a single row.
fn corners(info: &PanelInfo) -> Vec<NamedCorner> {
    let corner = |name, x, y| NamedCorner { name, x, y };
    let right = info.size.width - 1;
    let bottom = info.size.height - 1;
    if bottom == 0 {
        return vec![corner("left", 0, 0), corner("right", right, 0)];
    }
    vec![
        corner("top left", 0, 0),
        corner("top right", right, 0),
        corner("bottom left", 0, bottom),
        corner("bottom right", right, bottom),
    ]
}

fn everything_lit(info: &PanelInfo) -> Frame {
    let mut fixtures = Fixtures::default();
    for &name in &info.indicators {
        fixtures.indicators.insert(name.into(), true);
    }
    for &name in info.levels {
        fixtures.levels.insert(name.into(), Some(1.0));
    }
    if info.has_digits {
        fixtures.digits = Some("88:88".into());
    }
    Frame {
        picture: picture_from_fn(info, |_, _| true),
        fixtures: Arc::new(fixtures),
    }
}

/// A picture in which `is_lit(x, y)` decides each pixel, or each whole cell.
fn picture_from_fn(info: &PanelInfo, is_lit: impl Fn(u32, u32) -> bool) -> Picture {
    let Medium::Cells { separators } = info.medium else {
        return Picture::Pixels(Bitmap::from_fn(info.size, is_lit));
    };
    let all_strokes = Strokes::named(&Strokes::NAMES.join(" "));
    let mut lit_cell = Cell::from(Face::Strokes(all_strokes));
    if info.character_display.is_some() {
        lit_cell = Face::Char('█').into();
    } else if separators {
        // A semicolon lights every part of a separator.
        lit_cell.separator = Some(Separator::Semicolon);
    }
    let mut cells = Vec::new();
    for y in 0..info.size.height {
        for x in 0..info.size.width {
            if is_lit(x, y) {
                cells.push(lit_cell);
            } else {
                cells.push(Cell::default());
            }
        }
    }
    Picture::Cells(cells)
}
