use std::os::fd::BorrowedFd;

use embedded_graphics::geometry::Size;

use crate::{Frame, Room};

/// What a panel's main area is made of, and so the unit of layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    /// A matrix of dots.
    Pixels,
    /// One line of segment characters.
    Cells {
        /// Whether `.,:;` fit between characters, so that they need no cell of their own.
        separators: bool,
    },
}

/// The description of a kind of panel.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PanelInfo {
    /// The name that users type.
    pub kind: &'static str,
    /// The main area, in pixels or cells.
    pub size: Size,
    /// What the main area is made of.
    pub medium: Medium,
    /// Every name that lights a fixed icon.
    pub indicators: Vec<&'static str>,
    /// The names of its level meters.
    pub levels: &'static [&'static str],
    /// Whether it has a separate small field for the time.
    pub has_digits: bool,
}

impl PanelInfo {
    /// A panel with nothing but a main area.
    pub fn new(kind: &'static str, size: Size, medium: Medium) -> Self {
        Self {
            kind,
            size,
            medium,
            indicators: Vec::new(),
            levels: &[],
            has_digits: false,
        }
    }

    /// The whole main area, for layout.
    pub fn room(&self) -> Room {
        Room {
            size: self.size,
            medium: self.medium,
        }
    }
}

/// Why a panel could not be opened or written.
pub type PanelError = Box<dyn std::error::Error + Send + Sync>;

/// What a panel is left showing when vfdash exits or the machine sleeps.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rest {
    /// The last picture.
    pub frame: Frame,
    /// The local hour and minute, if a panel with a clock of its own should show that instead.
    pub clock: Option<(u8, u8)>,
}

impl Rest {
    /// Rests on `frame`, or on the panel's own clock.
    pub fn new(frame: Frame, clock: Option<(u8, u8)>) -> Self {
        Self { frame, clock }
    }
}

/// An open panel. After any error it is dropped, and opened afresh.
pub trait Panel: Send {
    /// Draws the frame into the panel's buffer, and flushes it.
    fn show(&mut self, frame: &Frame) -> Result<(), PanelError>;

    /// Stops trusting what the panel holds: the next frame is sent whole, without flicker.
    fn forget(&mut self) {}

    /// Leaves the panel in a state that needs no host.
    fn rest(&mut self, rest: &Rest) -> Result<(), PanelError> {
        self.show(&rest.frame)
    }

    /// A descriptor that becomes readable when [`Panel::poll`] has something to say.
    fn input(&self) -> Option<BorrowedFd<'_>> {
        None
    }

    /// Returns the names of the keys pressed since the last call, or an error if the device has gone.
    fn poll(&mut self) -> Result<Vec<String>, PanelError> {
        Ok(Vec::new())
    }
}
