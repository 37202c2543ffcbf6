use std::sync::Arc;

use crate::{Bitmap, Cell, Fixtures, Medium, PanelInfo, Room};

/// What widgets drew, in the panel's own medium.
#[derive(Clone, Debug, PartialEq)]
pub enum Picture {
    /// For a pixel panel.
    Pixels(Bitmap),
    /// For a segment panel: one line, from the left.
    Cells(Vec<Cell>),
}

impl Picture {
    /// A dark picture that fills `room`.
    pub fn blank(room: Room) -> Self {
        match room.medium {
            Medium::Pixels => Self::Pixels(Bitmap::new(room.size)),
            Medium::Cells { .. } => Self::Cells(vec![Cell::default(); room.size.width as usize]),
        }
    }
}

/// All that one panel should show at one moment.
#[derive(Clone, Debug, PartialEq)]
pub struct Frame {
    /// The main area.
    pub picture: Picture,
    /// Icons, meters and brightness.
    pub fixtures: Arc<Fixtures>,
}

impl Frame {
    /// A frame with nothing lit.
    pub fn blank(panel: &PanelInfo) -> Self {
        Self {
            picture: Picture::blank(panel.room()),
            fixtures: Arc::default(),
        }
    }
}
