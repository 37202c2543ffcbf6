//! Where a port does its writing: in the loop, or on a thread of its own.
//!
//! A hop between threads costs as much as drawing a frame, so a thread is used only where a slow
//! panel could hold up another.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use super::port::{Orders, Port};
use super::waiter::Bell;

/// Clones lead to the same port, so that the watchdog can reach it while the loop is stuck.
#[derive(Clone)]
pub enum Lane {
    InLoop(Arc<Mutex<Port>>),
    OnThread(Arc<Mutex<Orders>>, Bell),
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Lane {
    pub fn in_loop(port: Port) -> Self {
        Self::InLoop(Arc::new(Mutex::new(port)))
    }

    pub fn onto_thread(self) -> std::io::Result<Self> {
        let Self::InLoop(port) = self else {
            return Ok(self);
        };
        let (orders, bell) = (Arc::<Mutex<Orders>>::default(), Bell::new()?);
        let lane = Self::OnThread(orders.clone(), bell.clone());
        std::thread::Builder::new()
            .name("panel".into())
            .spawn(move || {
                let mut port = lock(&port);
                while !port.has_exited() {
                    let timeout = port
                        .due()
                        .map(|due| due.saturating_duration_since(Instant::now()));
                    let has_input = bell.wait(port.input(), timeout) == [true];
                    let orders = std::mem::take(&mut *lock(&orders));
                    port.obey(Orders {
                        has_input,
                        ..orders
                    });
                }
            })?;
        Ok(lane)
    }

    pub fn order(&self, write: impl FnOnce(&mut Orders)) {
        match self {
            Self::InLoop(port) => {
                let mut orders = Orders::default();
                write(&mut orders);
                lock(port).obey(orders);
            }
            Self::OnThread(orders, bell) => {
                write(&mut lock(orders));
                bell.notify();
            }
        }
    }

    /// The port, if the loop has to wait on its behalf.
    pub fn port_in_loop(&self) -> Option<MutexGuard<'_, Port>> {
        match self {
            Self::InLoop(port) => Some(lock(port)),
            Self::OnThread(..) => None,
        }
    }

    pub fn due(&self) -> Option<Instant> {
        self.port_in_loop()?.due()
    }
}
