//! The variables that closures capture.
//!
//! rhai counts references to them, so a closure that is stored in a variable which it captures is
//! never freed. No closure outlives its run, so all of them are emptied at its end.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::{Rc, Weak};

use rhai::{Dynamic, Scope};

/// Keeps a small table from being pruned at nearly every new entry.
const PRUNING_SLACK: usize = 64;

#[derive(Default)]
pub struct CapturedVariables {
    /// By the address of their value.
    cells: RefCell<HashMap<usize, Weak<RefCell<Dynamic>>>>,
    /// The number of entries at which those that have been freed are next removed.
    prune_at: Cell<usize>,
}

impl CapturedVariables {
    /// To be called before each read of a variable.
    ///
    /// To make a closure, rhai moves the variable into a shared cell and then reads it. rhai gives
    /// no weak reference to its cell, so between those steps the value moves on into one of ours.
    pub fn track(&self, scope: &mut Scope<'_>, name: &str) {
        // A constant is left out: it cannot be changed to hold a closure.
        let Some(variable) = scope.get_mut(name) else {
            return;
        };
        if !variable.is_shared() {
            return;
        }
        // A cell that is locked is in use, and so it is not new.
        let Some(address) = address_unless_locked(variable) else {
            return;
        };
        let mut cells = self.cells.borrow_mut();
        if cells.contains_key(&address) {
            return;
        }
        let cell = Rc::new(RefCell::new(variable.take().flatten()));
        cells.insert(cell.as_ptr().addr(), Rc::downgrade(&cell));
        *variable = cell.into();

        if cells.len() > self.prune_at.get() {
            cells.retain(|_, cell| cell.strong_count() > 0);
            self.prune_at.set(2 * cells.len() + PRUNING_SLACK);
        }
    }

    /// Empties every cell.
    pub fn free(&self) {
        let tracked = self.cells.take().into_values();
        let cells: Vec<_> = tracked.filter_map(|cell| cell.upgrade()).collect();
        // All are held meanwhile, so a long chain of closures is not freed by recursion.
        for cell in &cells {
            drop(cell.take());
        }
    }
}

/// The address of the value in a shared variable.
fn address_unless_locked(variable: &Dynamic) -> Option<usize> {
    let value = variable.read_lock::<Dynamic>()?;
    Some(std::ptr::from_ref(&*value).addr())
}
