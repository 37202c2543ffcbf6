//! Taking requests from the bus, and passing them to the loop.

use std::sync::mpsc::channel;
use std::time::Duration;

use vfdash_sources::bus::{Bus, BusTask};
use zbus::fdo;

use crate::runtime::control_request::{BUS_NAME, ControlRequest, OBJECT_PATH};
use crate::runtime::event::MainLoopEvent;
use crate::wait::EventSender;

const REPLY_TIMEOUT: Duration = Duration::from_secs(4);

pub fn serve(events: EventSender<MainLoopEvent>) -> BusTask {
    Bus::Session.spawn_task("control", async move |bus| {
        let interface = DbusControlInterface {
            events: events.clone(),
        };
        bus.object_server().at(OBJECT_PATH, interface).await?;
        // With no flags, a second vfdash waits in line for the name.
        let flags = fdo::RequestNameFlags::empty();
        bus.request_name_with_flags(BUS_NAME, flags).await?;
        std::future::pending().await
    })
}

struct DbusControlInterface {
    events: EventSender<MainLoopEvent>,
}

#[zbus::interface(name = "org.vfdash.Control1")]
impl DbusControlInterface {
    fn notify(&self, text: String) -> fdo::Result<()> {
        self.ask(ControlRequest::Notify { text })?;
        Ok(())
    }

    fn set(&self, name: String, value: String) -> fdo::Result<()> {
        self.ask(ControlRequest::Set { name, value })?;
        Ok(())
    }

    fn show(&self, screen: String) -> fdo::Result<()> {
        self.ask(ControlRequest::Show { screen })?;
        Ok(())
    }

    fn brightness(&self, level: String) -> fdo::Result<()> {
        self.ask(ControlRequest::Brightness { level })?;
        Ok(())
    }

    fn status(&self) -> fdo::Result<String> {
        self.ask(ControlRequest::Status)
    }
}

impl DbusControlInterface {
    fn ask(&self, request: ControlRequest) -> fdo::Result<String> {
        let (reply_sender, reply) = channel();
        self.events
            .send_or_drop(MainLoopEvent::Control(request, reply_sender));
        match reply.recv_timeout(REPLY_TIMEOUT) {
            Ok(reply) => reply.map_err(fdo::Error::InvalidArgs),
            Err(_) => Err(fdo::Error::Failed("vfdash is busy".into())),
        }
    }
}
