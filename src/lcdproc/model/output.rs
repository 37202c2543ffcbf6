//! The `output` of the last client that sent one and knows what its bits mean.

use vfdash_core::Fixtures;
use vfdash_drivers::{LcdprocOutputMeaning, LcdprocOutputReader};

use super::client::LcdprocClientId;

#[derive(Default)]
pub struct LcdprocOutput {
    pub client_id: LcdprocClientId,
    reader: Option<Box<dyn LcdprocOutputReader>>,
}

impl LcdprocOutput {
    pub fn set(&mut self, client_id: LcdprocClientId, meaning: LcdprocOutputMeaning, bits: u32) {
        if client_id != self.client_id || bits == 0 {
            self.reader = None;
        }
        self.client_id = client_id;
        let reader = self.reader.get_or_insert_with(|| meaning.new_reader());
        reader.read(bits);
    }

    pub fn fixtures(&self) -> Fixtures {
        match &self.reader {
            Some(reader) => reader.fixtures(),
            None => Fixtures::default(),
        }
    }

    pub fn is_volume_dialog_open(&self) -> bool {
        let reader = self.reader.as_ref();
        reader.is_some_and(|reader| reader.is_volume_dialog_open())
    }
}
