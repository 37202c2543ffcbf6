//! The trait for devices that show frames.

use std::os::fd::BorrowedFd;

use embedded_graphics::geometry::Size;
use jiff::civil::DateTime;

use crate::frame::Frame;

/// Why a panel could not be opened or written.
pub type PanelError = Box<dyn std::error::Error + Send + Sync>;

/// What a panel is left showing when vfdash exits or the machine sleeps.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rest {
    /// The last frame to show.
    pub frame: Frame,
    /// The local hour and minute, if a panel with a clock of its own should show that instead.
    pub clock: Option<(u8, u8)>,
    /// The same moment in full, for a clock that also takes the date and the seconds. It counts only
    /// together with `clock`.
    pub date_time: Option<DateTime>,
}

impl Rest {
    /// Leaves a panel showing `frame`, or its own clock if it has one and `clock` is given.
    pub fn new(frame: Frame, clock: Option<(u8, u8)>) -> Self {
        Self {
            frame,
            clock,
            date_time: None,
        }
    }
}

/// An open display device, which shows [`Frame`]s. After any error it is dropped, and the device
/// is opened again.
///
/// # Example
///
/// A panel that writes each new picture as text, where a real one would write to a device:
///
/// ```
/// use std::io::Write;
/// use embedded_graphics::prelude::Size;
/// use vfdash_core::{Bitmap, Frame, Medium, Panel, PanelError, PanelInfo, Picture};
///
/// #[derive(Default)]
/// struct TextPanel {
///     output: Vec<u8>,
///     last_sent: Option<Bitmap>,
/// }
///
/// impl Panel for TextPanel {
///     fn show(&mut self, frame: &Frame) -> Result<(), PanelError> {
///         let Picture::Pixels(bitmap) = &frame.picture else {
///             return Err("this panel shows only pixels".into());
///         };
///         if self.last_sent.as_ref() != Some(bitmap) {
///             write!(self.output, "{bitmap}")?;
///             self.last_sent = Some(bitmap.clone());
///         }
///         Ok(())
///     }
///
///     fn forget(&mut self) {
///         self.last_sent = None;
///     }
/// }
///
/// // In a program, frames come from `Stage::take_frame`.
/// let mut frame = Frame::blank(&PanelInfo::new("text", Size::new(4, 1), Medium::Pixels));
/// frame.picture = Picture::Pixels(Bitmap::from_rows(&["#..#"]));
///
/// let mut panel = TextPanel::default();
/// panel.show(&frame)?;
/// panel.show(&frame)?;
/// assert_eq!(panel.output, b"#..#\n");
///
/// panel.forget();
/// panel.show(&frame)?;
/// assert_eq!(panel.output, b"#..#\n#..#\n");
/// # Ok::<(), PanelError>(())
/// ```
pub trait Panel: Send {
    /// Shows a frame: draws it into the panel's buffer, and sends that to the device.
    fn show(&mut self, frame: &Frame) -> Result<(), PanelError>;

    /// Forgets what the device is known to hold, so that the next frame is sent whole. That must
    /// not make it flicker.
    fn forget(&mut self) {}

    /// Leaves the device in a state that needs nothing more from the computer. By default, shows
    /// [`Rest::frame`].
    fn rest(&mut self, rest: &Rest) -> Result<(), PanelError> {
        self.show(&rest.frame)
    }

    /// The size that the device has told its driver, for a kind that learns it only that way.
    fn reported_size(&self) -> Option<Size> {
        None
    }

    /// A file descriptor that becomes readable when [`Panel::poll`] has something to report.
    fn input(&self) -> Option<BorrowedFd<'_>> {
        None
    }

    /// Returns the names of the keys that were pressed since the last call, or an error if the
    /// device has gone.
    fn poll(&mut self) -> Result<Vec<String>, PanelError> {
        Ok(Vec::new())
    }
}
