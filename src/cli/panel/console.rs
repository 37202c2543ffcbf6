//! The user's end of a panel's command: the terminal, and the waiting.

use std::io::{self, IsTerminal};
use std::os::fd::{AsFd, BorrowedFd};
use std::time::Duration;

use vfdash_drivers::transport::Virtual;
use vfdash_drivers::{CommandError, Console, Glass};

use crate::cli::output::print;
use crate::wait::EventLoopWaiter;

/// For a walk with nobody there to press Enter.
const DEFAULT_STEP_TIME: Duration = Duration::from_secs(1);
const DEFAULT_SHOW_TIME: Duration = Duration::from_secs(5);

pub struct PanelCommandConsole {
    waiter: EventLoopWaiter,
    /// `--seconds`.
    time: Option<Duration>,
    emulated: Option<Virtual>,
    /// What the emulator showed while the driver was still open, if closing it changes that.
    kept_glass: Option<Glass>,
}

impl PanelCommandConsole {
    pub fn new(waiter: EventLoopWaiter, time: Option<Duration>, emulated: Option<Virtual>) -> Self {
        Self {
            waiter,
            time,
            emulated,
            kept_glass: None,
        }
    }

    /// How long each step of a walk stays; `None` if it stays until Enter.
    pub fn step_time(&self) -> Option<Duration> {
        if self.time.is_none() && !io::stdin().is_terminal() {
            return Some(DEFAULT_STEP_TIME);
        }
        self.time
    }

    /// What the command has shown, if the panel is emulated.
    pub fn into_glass(self) -> Option<Glass> {
        self.kept_glass
            .or(self.emulated.as_ref().map(Virtual::glass))
    }

    fn wait_for_enter(&self) -> io::Result<()> {
        let input = io::stdin();
        let has_line = self.waiter.wait_for(&[input.as_fd()], None)[0];
        if has_line {
            input.read_line(&mut String::new())?;
        }
        Ok(())
    }
}

impl Console for PanelCommandConsole {
    fn print_line(&mut self, line: &str) -> Result<(), CommandError> {
        print(&format!("{line}\n")).map_err(CommandError::Output)
    }

    fn walk_step(&mut self, name: &str) -> Result<(), CommandError> {
        if let Some(time) = self.step_time() {
            self.print_line(name)?;
            self.waiter.wait(&[], Some(self.waiter.now().uptime + time));
        } else {
            // The user's Enter ends the line.
            print(&format!("{name} ")).map_err(CommandError::Output)?;
            self.wait_for_enter().map_err(CommandError::Output)?;
        }
        if self.waiter.is_told_to_end() {
            return Err(CommandError::Interrupted);
        }
        Ok(())
    }

    fn keep_showing(&mut self) -> Result<(), CommandError> {
        // Nobody looks at an emulator: its glass is printed afterwards.
        let default_time = match self.emulated {
            Some(_) => Duration::ZERO,
            None => DEFAULT_SHOW_TIME,
        };
        self.waiter
            .wait(&[], Some(self.time.unwrap_or(default_time)));
        self.kept_glass = self.emulated.as_ref().map(Virtual::glass);
        Ok(())
    }

    fn wait_for_input(&mut self, input: Option<BorrowedFd<'_>>) -> bool {
        let is_time_up = self
            .time
            .is_some_and(|limit| limit <= self.waiter.now().uptime);
        if is_time_up || self.waiter.is_told_to_end() {
            return false;
        }
        self.waiter.wait(input.as_slice(), self.time);
        true
    }
}
