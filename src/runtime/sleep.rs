//! logind's warning before the machine sleeps.

use std::sync::mpsc::channel;
use std::time::Duration;

use futures_lite::StreamExt;
use vfdash_sources::bus::{Bus, BusTask};
use zbus::{Connection, MatchRule, MessageStream, OwnedFd};

use super::Event;
use super::waiter::Postbox;

const LOGIND: &str = "org.freedesktop.login1";
const MANAGER: &str = "org.freedesktop.login1.Manager";
const PATH: &str = "/org/freedesktop/login1";

pub fn follow(postbox: Postbox<Event>) -> BusTask {
    Bus::System.spawn_task("logind", async move |bus| {
        let rule = MatchRule::builder()
            .msg_type(zbus::message::Type::Signal)
            .sender(LOGIND)
            .interface(MANAGER);
        let mut signals =
            MessageStream::for_match_rule(rule.member("PrepareForSleep").build()?, bus, None)
                .await?;
        let mut lock = delay_sleep(bus).await;
        while let Some(signal) = signals.next().await {
            let signal = signal?;
            // Any program can send a signal to one receiver; only logind's broadcast passes the bus's filter.
            match signal.body().deserialize::<bool>() {
                _ if signal.header().destination().is_some() => {}
                Ok(true) => {
                    let (until_dark, dark) = channel();
                    postbox.post_without_loss(Event::Sleep(until_dark));
                    let _ = dark.recv_timeout(Duration::from_secs(5));
                    drop(lock.take());
                }
                Ok(false) => {
                    postbox.post_without_loss(Event::Wake);
                    lock = delay_sleep(bus).await;
                }
                Err(_) => {}
            }
        }
        Ok(())
    })
}

/// logind holds sleep back until the descriptor is closed.
async fn delay_sleep(bus: &Connection) -> Option<OwnedFd> {
    let arguments = ("sleep", "vfdash", "To darken the front panel", "delay");
    let reply = bus
        .call_method(Some(LOGIND), PATH, Some(MANAGER), "Inhibit", &arguments)
        .await;
    reply
        .and_then(|reply| reply.body().deserialize())
        .inspect_err(|error| log::debug!("logind: {error}"))
        .ok()
}
