//! One of the studio's panels.

use std::time::Duration;

use vfdash_core::{Frame, Panel, PanelError};
use vfdash_drivers::Glass;

use crate::panels::{EmulatedOutput, FrameRecording};
use crate::preview::PanelShapes;
use crate::project::PanelSpec;

/// How much of the past a saved GIF has.
pub const GIF_LENGTH: Duration = Duration::from_secs(8);

/// An emulated panel, with what the page needs to draw it.
pub struct StudioPanelOutput {
    pub id: String,
    /// No other panel of this run has had it, so the page can tell when to ask for shapes again.
    pub serial: u64,
    pub emulated: EmulatedOutput,
    pub shapes: PanelShapes,
    pub recording: FrameRecording,
    /// What it showed after the last step.
    pub glass: Glass,
    /// How brightly each dot and shape glows there, as a digit.
    pub levels: String,
    has_new_frame: bool,
}

impl StudioPanelOutput {
    pub fn open(spec: &PanelSpec, id: String, serial: u64) -> Result<Self, PanelError> {
        let emulated = EmulatedOutput::open(&spec.kind, spec.settings.clone())?;
        Ok(Self {
            id,
            serial,
            glass: emulated.glass(),
            emulated,
            shapes: PanelShapes::of(spec),
            recording: FrameRecording::default(),
            levels: String::new(),
            has_new_frame: true,
        })
    }

    /// To be called after each step.
    pub fn record(&mut self, uptime: Duration) {
        if std::mem::take(&mut self.has_new_frame) {
            self.glass = self.emulated.glass();
            let levels = self.shapes.levels(&self.glass).into_iter();
            self.levels = levels.map(|level| char::from(b'0' + level)).collect();
            self.recording.add(uptime, self.glass.clone());
        }
        self.recording
            .drop_before(uptime.saturating_sub(GIF_LENGTH));
    }

    /// Presses one of its keys, and returns the names that its driver then reports.
    pub fn press(&mut self, key: &str) -> Result<Vec<String>, PanelError> {
        // An added kind has neither an emulator nor a driver here.
        let Some(link) = self.emulated.link() else {
            return Ok(vec![key.into()]);
        };
        link.with(|emulator| emulator.press(key));
        self.emulated.poll()
    }
}

impl Panel for StudioPanelOutput {
    fn show(&mut self, frame: &Frame) -> Result<(), PanelError> {
        self.has_new_frame = true;
        self.emulated.show(frame)
    }
}
