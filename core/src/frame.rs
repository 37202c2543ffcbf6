//! What a panel shows at one moment.

use std::sync::Arc;

use crate::bitmap::Bitmap;
use crate::cell::Cell;
use crate::fixtures::Fixtures;
use crate::panel_info::PanelInfo;
use crate::room::{Medium, Room};

/// The contents of a panel's main area, as widgets drew them: pixels or character cells.
#[derive(Clone, Debug, PartialEq)]
pub enum Picture {
    /// The picture of a pixel panel.
    Pixels(Bitmap),
    /// The picture of a segment panel or a character display: row after row, each from the left.
    Cells(Vec<Cell>),
}

impl Picture {
    /// A dark picture that fills `room`.
    pub fn blank(room: Room) -> Self {
        match room.medium {
            Medium::Pixels => Self::Pixels(Bitmap::new(room.size)),
            Medium::Cells { .. } => {
                let count = room.size.width as usize * room.size.height.max(1) as usize;
                Self::Cells(vec![Cell::default(); count])
            }
        }
    }
}

/// All that one panel should show at one moment.
#[derive(Clone, Debug, PartialEq)]
pub struct Frame {
    /// The contents of the panel's main area.
    pub picture: Picture,
    /// The panel's icons, meters and brightness.
    pub fixtures: Arc<Fixtures>,
}

impl Frame {
    /// A frame for this panel in which nothing is lit.
    pub fn blank(panel: &PanelInfo) -> Self {
        Self {
            picture: Picture::blank(panel.room()),
            fixtures: Arc::default(),
        }
    }
}
