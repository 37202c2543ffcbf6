//! Where a port does its writing: in the loop, or on a thread of its own.
//!
//! A hop between threads costs as much as drawing a frame, so a thread is used only where a slow
//! panel could hold up another.

use std::os::fd::BorrowedFd;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use super::port::{Orders, Port};
use super::waiter::Bell;

pub enum Lane {
    InLoop(Box<Port>),
    OnThread(Arc<Mutex<Orders>>, Bell),
}

impl Lane {
    pub fn onto_thread(self) -> std::io::Result<Self> {
        let Self::InLoop(mut port) = self else { return Ok(self) };
        let (orders, bell) = (Arc::<Mutex<Orders>>::default(), Bell::new()?);
        let lane = Self::OnThread(orders.clone(), bell.clone());
        std::thread::Builder::new().name("panel".into()).spawn(move || {
            loop {
                let timeout = port.due().map(|due| due.saturating_duration_since(Instant::now()));
                let has_input = bell.wait(port.input(), timeout) == [true];
                let orders = std::mem::take(&mut *orders.lock().unwrap_or_else(PoisonError::into_inner));
                // Kept until the device is closed, so that whoever waits can open it next.
                let last_word = orders.rest.as_ref().filter(|_| orders.exit).map(|(_, done)| done.clone());
                port.obey(Orders { has_input, ..orders });
                if last_word.is_some() {
                    return drop(port);
                }
            }
        })?;
        Ok(lane)
    }

    pub fn order(&mut self, write: impl FnOnce(&mut Orders)) {
        match self {
            Self::InLoop(port) => {
                let mut orders = Orders::default();
                write(&mut orders);
                port.obey(orders);
            }
            Self::OnThread(orders, bell) => {
                write(&mut orders.lock().unwrap_or_else(PoisonError::into_inner));
                bell.ring();
            }
        }
    }

    fn in_loop(&self) -> Option<&Port> {
        match self {
            Self::InLoop(port) => Some(port),
            Self::OnThread(..) => None,
        }
    }

    /// What the loop has to wait for on the port's behalf.
    pub fn input(&self) -> Option<BorrowedFd<'_>> {
        self.in_loop()?.input()
    }

    pub fn due(&self) -> Option<Instant> {
        self.in_loop()?.due()
    }
}
