//! One of the studio's panels.

use std::time::Duration;

use vfdash_core::{Frame, Panel, PanelError};

use crate::panels::{EmulatedOutput, FrameRecording};
use crate::preview::PanelShapes;
use crate::project::PanelSpec;

/// How much of the past a saved GIF has.
pub const GIF_LENGTH: Duration = Duration::from_secs(8);

/// An emulated panel, with what the page needs to draw it.
pub struct StudioPanelOutput {
    pub emulated: EmulatedOutput,
    pub shapes: PanelShapes,
    pub recording: FrameRecording,
}

impl StudioPanelOutput {
    pub fn open(spec: &PanelSpec) -> Result<Self, PanelError> {
        Ok(Self {
            emulated: EmulatedOutput::open(&spec.kind, spec.settings.clone())?,
            shapes: PanelShapes::of(spec),
            recording: FrameRecording::default(),
        })
    }

    /// To be called after each step.
    pub fn record(&mut self, uptime: Duration) {
        self.recording.add(uptime, self.emulated.glass());
        self.recording
            .drop_before(uptime.saturating_sub(GIF_LENGTH));
    }

    /// Presses a key on the emulator, and says whether it has that key.
    pub fn press(&self, key: &str) -> bool {
        match self.emulated.link() {
            Some(link) => link.with(|emulator| emulator.press(key)),
            None => false,
        }
    }
}

impl Panel for StudioPanelOutput {
    fn show(&mut self, frame: &Frame) -> Result<(), PanelError> {
        self.emulated.show(frame)
    }

    fn poll(&mut self) -> Result<Vec<String>, PanelError> {
        self.emulated.poll()
    }
}
