//! `client_add_key` and `client_del_key`.

use crate::lcdproc::model::client::{LcdprocClient, LcdprocClientId, LcdprocKeyReservation};
use crate::lcdproc::model::limits::{MAX_ID_BYTES, MAX_KEYS_PER_CLIENT};
use crate::lcdproc::model::state::LcdprocServerState;

/// Replies with an error for a bad option and for each key that is refused, and then `success`.
pub fn add(state: &mut LcdprocServerState, client_id: LcdprocClientId, arguments: &[&str]) {
    let (option, names) = match arguments {
        [option, names @ ..] if option.starts_with('-') => (*option, names),
        names => ("-shared", names),
    };
    let is_exclusive = option == "-exclusively";
    let mut errors = Vec::new();
    if !is_exclusive && option != "-shared" {
        errors.push("Invalid option");
    }
    for name in names {
        if !reserve(state, client_id, name, is_exclusive) {
            errors.push("Could not reserve key");
        }
    }
    if let Some(client) = state.clients.get_mut(&client_id) {
        for error in errors {
            client.send_error(error);
        }
        client.send_success();
    }
}

pub fn delete(client: &mut LcdprocClient, names: &[&str]) {
    client
        .keys
        .retain(|key| !names.contains(&key.name.as_str()));
    client.send_success();
}

/// Returns whether the reservation was accepted.
fn reserve(
    state: &mut LcdprocServerState,
    client_id: LcdprocClientId,
    name: &str,
    is_exclusive: bool,
) -> bool {
    for client in state.clients.values() {
        if let Some(existing) = client.reserved_key(name)
            && (is_exclusive || existing.is_exclusive)
        {
            return false;
        }
    }
    let Some(client) = state.clients.get_mut(&client_id) else {
        return false;
    };
    if client.keys.len() >= MAX_KEYS_PER_CLIENT || name.len() > MAX_ID_BYTES {
        return false;
    }
    if client.reserved_key(name).is_none() {
        client.keys.push(LcdprocKeyReservation {
            name: name.into(),
            is_exclusive,
        });
    }
    true
}
