//! Sending a request to the running vfdash.

use anyhow::anyhow;
use vfdash_sources::bus::Bus;
use zbus::{Connection, Message, fdo};

use crate::runtime::control_request::{BUS_NAME, ControlRequest, INTERFACE, OBJECT_PATH};

/// Returns the answer.
pub fn send_request(request: &ControlRequest) -> anyhow::Result<String> {
    zbus::block_on(async {
        let connected = Bus::Session.connect().await;
        let bus = connected.map_err(|error| anyhow!("there is no session bus: {error}"))?;
        let reply = call(&bus, request).await.map_err(explain)?;
        Ok(reply.body().deserialize().unwrap_or_default())
    })
}

async fn call(bus: &Connection, request: &ControlRequest) -> zbus::Result<Message> {
    let name = Some(BUS_NAME);
    let interface = Some(INTERFACE);
    match request {
        ControlRequest::Notify { text } => {
            bus.call_method(name, OBJECT_PATH, interface, "Notify", text)
                .await
        }
        ControlRequest::Set { name: key, value } => {
            bus.call_method(name, OBJECT_PATH, interface, "Set", &(key, value))
                .await
        }
        ControlRequest::Show { screen } => {
            bus.call_method(name, OBJECT_PATH, interface, "Show", screen)
                .await
        }
        ControlRequest::Brightness { level } => {
            bus.call_method(name, OBJECT_PATH, interface, "Brightness", level)
                .await
        }
        ControlRequest::Status => {
            bus.call_method(name, OBJECT_PATH, interface, "Status", &())
                .await
        }
    }
}

fn explain(error: zbus::Error) -> anyhow::Error {
    match fdo::Error::from(error) {
        fdo::Error::ServiceUnknown(_) | fdo::Error::NameHasNoOwner(_) => {
            anyhow!("vfdash is not running on this session bus")
        }
        fdo::Error::InvalidArgs(cause) | fdo::Error::Failed(cause) => anyhow!(cause),
        error => anyhow!("{error}"),
    }
}
