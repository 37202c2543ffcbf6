//! Released names that now have better ones.

use crate::node::Node;
use crate::scheduling::Scheduling;

/// The earlier name of [`Scheduling`].
#[deprecated(note = "use `Scheduling`")]
pub type Billing = Scheduling;

impl Node {
    /// The earlier name of [`Node::with_scheduling`].
    #[deprecated(note = "use `with_scheduling`")]
    pub fn billed(self, change: impl FnOnce(&mut Scheduling)) -> Self {
        self.with_scheduling(change)
    }

    /// The earlier name of [`Node::scheduling`].
    #[deprecated(note = "use `scheduling`")]
    pub fn billing(&self) -> &Scheduling {
        self.scheduling()
    }
}
