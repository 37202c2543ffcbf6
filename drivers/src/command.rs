//! Commands that work on a panel directly, such as a test pattern or setting its clock.

use std::io;
use std::os::fd::BorrowedFd;
use std::time::Duration;

use jiff::civil::DateTime;
use vfdash_core::{Panel, PanelError, PanelInfo};

use crate::error::Error;
use crate::faceplate::Faceplate;
use crate::settings::Settings;
use crate::transport::link::Link;

/// A command for [`Model::run_command`](crate::Model::run_command).
///
/// Every panel has `Walk`, `Clear` and the test pattern `All`. The rest depend on its firmware.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum PanelCommand {
    /// Shows a test pattern.
    TestPattern(Pattern),
    /// Lights one part after another, so that an owner can confirm or correct their names.
    Walk,
    /// Shows or reads the panel's own clock.
    Clock {
        /// The time that the user gave, or else the present local time.
        time: DateTime,
        /// Whether the user asked to set the clock. A clock that cannot be read is always set.
        set: bool,
        /// Shows the small clock, not the big one.
        small: bool,
        /// Counts twelve hours, not 24.
        twelve_hours: bool,
    },
    /// Shows texts in the panel's own text mode.
    Text {
        /// The texts, in reading order.
        texts: Vec<String>,
        /// The column at which each text starts.
        offset: u8,
        /// The time for each step, if the panel should scroll them.
        scroll: Option<Duration>,
    },
    /// Sets the brightness, from 0 (dark) to 1.
    Brightness(f32),
    /// Darkens the panel.
    Clear,
    /// Resets the panel.
    Reset,
    /// Prints the name of each key that is pressed.
    Keys,
}

/// The picture of a [`PanelCommand::TestPattern`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pattern {
    /// Everything lit.
    All,
    /// Vertical stripes.
    Vertical,
    /// Horizontal stripes.
    Horizontal,
}

/// The user's end of a command.
pub trait Console {
    /// Prints one line of output. `line` has no line break at its end.
    fn print_line(&mut self, line: &str) -> Result<(), CommandError>;

    /// Names what a walk has just lit, and waits until the user goes on.
    fn walk_step(&mut self, name: &str) -> Result<(), CommandError>;

    /// Waits for a while, for a picture that lasts only while the driver is open.
    fn keep_showing(&mut self) -> Result<(), CommandError>;

    /// Waits for the descriptor. Returns false, without waiting, once the time is up or the user
    /// has ended the command.
    fn wait_for_input(&mut self, input: Option<BorrowedFd<'_>>) -> bool;
}

/// Why a [`PanelCommand`] did not finish.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CommandError {
    /// The model does not have this command. Nothing was sent.
    #[error("this kind of panel does not have that; `vfdash panel --help` says which has what")]
    Unsupported,
    /// The user ended it.
    #[error("the command was interrupted")]
    Interrupted,
    /// The [`Console`] failed.
    #[error(transparent)]
    Output(io::Error),
    /// The panel failed, or cannot take an argument.
    #[error(transparent)]
    Failed(#[from] PanelError),
}

impl From<Error> for CommandError {
    fn from(error: Error) -> Self {
        Self::Failed(error.into())
    }
}

/// Makes a model's driver on a link, with the settings already chosen.
type DriverFactory<'a> = &'a dyn Fn(Box<dyn Link>) -> Result<Box<dyn Panel>, Error>;

/// What a command works with: an open panel that has no driver yet, and the user's console.
pub(crate) struct PanelCommandContext<'a> {
    pub link: Box<dyn Link>,
    pub settings: &'a Settings,
    pub console: &'a mut dyn Console,
    pub info: PanelInfo,
    pub faceplate: Faceplate,
    pub make_driver: DriverFactory<'a>,
}
