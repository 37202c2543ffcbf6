//! Any embedded-graphics `DrawTarget` as a panel.

use std::os::fd::BorrowedFd;
use std::sync::Arc;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use vfdash_core::{Frame, Panel, PanelError, Picture};

type SetBrightnessFn<D> = fn(&mut D, f32) -> Result<(), PanelError>;

/// What a panel can do that `DrawTarget` does not cover.
pub struct DrawTargetHooks<D> {
    pub flush: fn(&mut D) -> Result<(), PanelError>,
    pub set_brightness: Option<SetBrightnessFn<D>>,
    pub keys: Option<DrawTargetKeys<D>>,
}

pub struct DrawTargetKeys<D> {
    pub input: fn(&D) -> BorrowedFd<'_>,
    pub read: fn(&mut D) -> Result<Vec<&'static str>, PanelError>,
}

pub struct DrawTargetPanel<D> {
    target: D,
    hooks: Arc<DrawTargetHooks<D>>,
    /// What the device is known to be set to.
    brightness: Option<f32>,
}

impl<D> DrawTargetPanel<D> {
    pub fn new(target: D, hooks: Arc<DrawTargetHooks<D>>) -> Self {
        Self {
            target,
            hooks,
            brightness: None,
        }
    }
}

impl<D> Panel for DrawTargetPanel<D>
where
    D: DrawTarget<Color = BinaryColor, Error: std::fmt::Debug> + Send,
{
    fn show(&mut self, frame: &Frame) -> Result<(), PanelError> {
        // The blank frame at exit has no brightness, and must not light the old picture up.
        if let Some(set_brightness) = self.hooks.set_brightness
            && let Some(level) = frame.fixtures.brightness
            && self.brightness != Some(level)
        {
            set_brightness(&mut self.target, level)?;
            self.brightness = Some(level);
        }
        if let Picture::Pixels(bitmap) = &frame.picture {
            bitmap
                .draw(&mut self.target)
                .map_err(|error| format!("{error:?}"))?;
        }
        (self.hooks.flush)(&mut self.target)
    }

    fn forget(&mut self) {
        self.brightness = None;
    }

    fn input(&self) -> Option<BorrowedFd<'_>> {
        let keys = self.hooks.keys.as_ref()?;
        Some((keys.input)(&self.target))
    }

    fn poll(&mut self) -> Result<Vec<String>, PanelError> {
        let Some(keys) = &self.hooks.keys else {
            return Ok(Vec::new());
        };
        // This is also called when devices come or go, and then a read could block.
        let input = (keys.input)(&self.target);
        let mut inputs = [PollFd::new(&input, PollFlags::IN)];
        if !poll(&mut inputs, Some(&Timespec::default())).is_ok_and(|ready| ready > 0) {
            return Ok(Vec::new());
        }
        let is_closed = !inputs[0].revents().contains(PollFlags::IN);
        let names = (keys.read)(&mut self.target)?;
        // A closed input is ready for ever, so its thread would never sleep again.
        if is_closed && names.is_empty() {
            return Err("the input of its keys has closed".into());
        }
        Ok(names.into_iter().map(String::from).collect())
    }
}
