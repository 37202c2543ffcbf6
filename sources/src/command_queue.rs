use std::cell::RefCell;
use std::rc::Rc;

use vfdash_core::{Update, Waker};

/// Passes commands to a source. They are dropped while that source is not running.
pub struct CommandQueue<T>(Rc<RefCell<Option<Queue<T>>>>);

type Queue<T> = (Waker, Vec<T>);

impl<T> Default for CommandQueue<T> {
    fn default() -> Self {
        Self(Rc::default())
    }
}

impl<T> Clone for CommandQueue<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> CommandQueue<T> {
    /// Has the source carry this out at its next update.
    pub fn send(&self, order: T) {
        if let Some((waker, waiting)) = &mut *self.0.borrow_mut() {
            waiting.push(order);
            waker.wake();
        }
    }

    pub(crate) fn take(&self, update: &Update<'_>) -> Vec<T> {
        std::mem::take(
            &mut self
                .0
                .borrow_mut()
                .get_or_insert_with(|| (update.waker(), Vec::new()))
                .1,
        )
    }

    pub(crate) fn close(&self) {
        self.0.take();
    }
}
