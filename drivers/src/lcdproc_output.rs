//! What LCDproc's `output` command means. A client picks its bits by the reply to `info`.

use vfdash_core::Fixtures;

/// Follows the `output` values of one LCDproc client.
///
/// ```
/// use vfdash_drivers::Model;
///
/// let model = Model::named("imon-lcd").unwrap();
/// let mut output = model.lcdproc_output().new_reader();
/// output.read(1 << 25);
/// assert!(output.fixtures().indicators["record"]);
/// ```
pub trait LcdprocOutputReader: Send {
    /// Takes the next value. -1, or `output on`, is [`u32::MAX`].
    fn read(&mut self, value: u32);

    /// The icons and meters that the client has something to say about. Playback is the icon `play`.
    fn fixtures(&self) -> Fixtures;

    /// Whether Kodi says that its volume dialog is open.
    fn is_volume_dialog_open(&self) -> bool;
}

/// The meaning that the bits of `output` have for one kind of panel.
#[derive(Clone, Copy, Debug)]
pub struct LcdprocOutputMeaning(pub(crate) fn() -> Box<dyn LcdprocOutputReader>);

impl LcdprocOutputMeaning {
    /// A reader for a client that has sent no value yet.
    pub fn new_reader(self) -> Box<dyn LcdprocOutputReader> {
        (self.0)()
    }
}
