//! The report that `vfdash doctor` prints.

use std::fmt::Display;

#[derive(Default)]
pub struct DoctorFindings {
    pub text: String,
    pub has_fault: bool,
}

impl DoctorFindings {
    pub fn ok(&mut self, topic: &str, finding: impl Display) {
        self.text += &format!("ok     {topic}: {finding}\n");
    }

    /// Something that vfdash can do without.
    pub fn note(&mut self, topic: &str, finding: impl Display, fix: &str) {
        self.text += &format!("note   {topic}: {finding}\n       fix: {fix}\n");
    }

    pub fn fault(&mut self, topic: &str, finding: impl Display, fix: &str) {
        self.text += &format!("FAULT  {topic}: {finding}\n       fix: {fix}\n");
        self.has_fault = true;
    }
}
