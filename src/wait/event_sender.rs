//! A queue of events from other threads to a loop.

use std::sync::mpsc::{Receiver, SyncSender, sync_channel};

use super::notifier::Notifier;

const MAX_WAITING_EVENTS: usize = 64;

/// Hands events to a loop, and wakes it.
pub struct EventSender<T> {
    queue: SyncSender<T>,
    notifier: Notifier,
}

/// A queue for the loop that `notifier` wakes.
pub fn event_channel<T>(notifier: Notifier) -> (EventSender<T>, Receiver<T>) {
    let (queue, receiver) = sync_channel(MAX_WAITING_EVENTS);
    (EventSender { queue, notifier }, receiver)
}

impl<T> EventSender<T> {
    /// An event that finds the queue full is dropped, and with it any sender for a reply.
    pub fn send_or_drop(&self, event: T) {
        let _ = self.queue.try_send(event);
        self.notifier.notify();
    }

    /// For an event that must not be lost. It waits for room, so the loop itself must not call it.
    pub fn send_or_wait(&self, event: T) {
        // It fails only if the loop has ended. If the queue is full, the loop is awake already.
        let _ = self.queue.send(event);
        self.notifier.notify();
    }
}

impl<T> Clone for EventSender<T> {
    fn clone(&self) -> Self {
        Self {
            queue: self.queue.clone(),
            notifier: self.notifier.clone(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_queue_drops_an_ordinary_event_but_not_one_that_must_arrive() {
        let (sender, events) = event_channel(Notifier::new().unwrap());
        for _ in 0..MAX_WAITING_EVENTS + 1 {
            sender.send_or_drop("key");
        }
        std::thread::spawn(move || sender.send_or_wait("wake"));
        let received: Vec<_> = events.iter().collect();
        assert_eq!(received[MAX_WAITING_EVENTS - 1..], ["key", "wake"]);
    }
}
