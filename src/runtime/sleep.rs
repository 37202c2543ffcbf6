//! logind's warning before the machine sleeps.

use std::sync::mpsc::channel;
use std::time::Duration;

use futures_lite::StreamExt;
use vfdash_sources::bus::{Bus, BusTask};
use zbus::{Connection, MatchRule, MessageStream, OwnedFd};

use super::event::MainLoopEvent;
use crate::wait::EventSender;

const LOGIND: &str = "org.freedesktop.login1";
const MANAGER: &str = "org.freedesktop.login1.Manager";
const PATH: &str = "/org/freedesktop/login1";
/// By default, logind waits no longer than this.
const MAX_SLEEP_DELAY: Duration = Duration::from_secs(5);

/// Tells the loop when the machine sleeps and wakes, until the result is dropped.
pub fn watch_sleep(events: EventSender<MainLoopEvent>) -> BusTask {
    Bus::System.spawn_task("logind", async move |bus| {
        forward_signals(bus, &events).await
    })
}

async fn forward_signals(
    bus: &Connection,
    events: &EventSender<MainLoopEvent>,
) -> zbus::Result<()> {
    let rule = MatchRule::builder()
        .msg_type(zbus::message::Type::Signal)
        .sender(LOGIND)
        .interface(MANAGER)
        .member("PrepareForSleep")
        .build()?;
    let mut signals = MessageStream::for_match_rule(rule, bus, None).await?;
    let mut delay_lock = delay_sleep(bus).await;
    while let Some(signal) = signals.next().await {
        let signal = signal?;
        // Any program can send a signal to one receiver. Only logind's broadcast passes the bus's
        // filter.
        if signal.header().destination().is_some() {
            continue;
        }
        let Ok(is_about_to_sleep) = signal.body().deserialize::<bool>() else {
            continue;
        };
        if is_about_to_sleep {
            let (done, panels_at_rest) = channel();
            events.send_or_wait(MainLoopEvent::Sleep(done));
            let _ = panels_at_rest.recv_timeout(MAX_SLEEP_DELAY);
            drop(delay_lock.take());
        } else {
            events.send_or_wait(MainLoopEvent::Wake);
            delay_lock = delay_sleep(bus).await;
        }
    }
    Ok(())
}

/// logind holds sleep back until the descriptor is closed.
async fn delay_sleep(bus: &Connection) -> Option<OwnedFd> {
    let arguments = ("sleep", "vfdash", "To darken the front panel", "delay");
    let reply = bus
        .call_method(Some(LOGIND), PATH, Some(MANAGER), "Inhibit", &arguments)
        .await;
    match reply.and_then(|reply| reply.body().deserialize()) {
        Ok(lock) => Some(lock),
        Err(error) => {
            log::debug!("logind: {error}");
            None
        }
    }
}
