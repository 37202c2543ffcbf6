//! Commands on their way from the program to a source.

use std::cell::RefCell;
use std::rc::Rc;

use vfdash_core::{Update, Waker};

/// Passes commands to a source. They are dropped while that source is not running.
pub struct CommandQueue<T> {
    /// `None` while the source is not running.
    pending: Rc<RefCell<Option<PendingSourceCommands<T>>>>,
}

struct PendingSourceCommands<T> {
    commands: Vec<T>,
    /// Wakes the source that is to take them.
    waker: Waker,
}

impl<T> Default for CommandQueue<T> {
    fn default() -> Self {
        Self {
            pending: Rc::default(),
        }
    }
}

impl<T> Clone for CommandQueue<T> {
    fn clone(&self) -> Self {
        Self {
            pending: self.pending.clone(),
        }
    }
}

impl<T> CommandQueue<T> {
    /// Has the source carry this out at its next update.
    pub fn send(&self, command: T) {
        if let Some(pending) = self.pending.borrow_mut().as_mut() {
            pending.commands.push(command);
            pending.waker.wake();
        }
    }

    /// Takes the commands that wait, and opens the queue if it was closed.
    pub(crate) fn take(&self, update: &Update<'_>) -> Vec<T> {
        let mut pending = self.pending.borrow_mut();
        let pending = pending.get_or_insert_with(|| PendingSourceCommands {
            commands: Vec::new(),
            waker: update.waker(),
        });
        std::mem::take(&mut pending.commands)
    }

    pub(crate) fn close(&self) {
        self.pending.take();
    }
}
