//! A real `/dev/i2c-N` in the guest: the kernel's i2c-tiny-usb, on a stand-in for its adapter.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use parking_lot::Mutex;
use vfdash::drivers::Link;
use vfdash::drivers::transport::Virtual;

use super::usb_gadget::{ControlRequest, GadgetDescription, UsbGadget};
use super::wait::wait_until;

// The requests and replies are those of `drivers/i2c/busses/i2c-tiny-usb.c`.
const VENDOR_REQUEST: u8 = 0x40;
const GET_FUNCTIONS: u8 = 1;
const GET_STATUS: u8 = 3;
const FIRST_MESSAGE_REQUEST: u8 = 4;
const LAST_MESSAGE_REQUEST: u8 = 7;
/// Plain I2C, and SMBus by way of it.
const FUNCTIONS: [u8; 4] = [0x01, 0x00, 0xFF, 0x0E];
const ANSWERED: u8 = 1;
const NOT_ANSWERED: u8 = 2;

/// What is wired to the bus, and what has happened on it.
#[derive(Default)]
pub struct I2cBusState {
    pub panels: BTreeMap<u16, Virtual>,
    /// How many messages went to each address, answered or not.
    pub message_counts: BTreeMap<u16, usize>,
    /// What the panels have refused.
    pub violations: Vec<String>,
    was_answered: bool,
}

impl I2cBusState {
    fn serve(&mut self, request: ControlRequest<'_>) {
        if request.request_type & VENDOR_REQUEST == 0 {
            return;
        }
        match request.request {
            GET_FUNCTIONS => request.reply(&FUNCTIONS),
            GET_STATUS if self.was_answered => request.reply(&[ANSWERED]),
            GET_STATUS => request.reply(&[NOT_ANSWERED]),
            FIRST_MESSAGE_REQUEST..=LAST_MESSAGE_REQUEST => self.pass_message(request),
            _ => request.acknowledge(),
        }
    }

    fn pass_message(&mut self, request: ControlRequest<'_>) {
        let address = request.index;
        *self.message_counts.entry(address).or_default() += 1;
        self.was_answered = self.panels.contains_key(&address);
        assert!(!request.wants_reply(), "nothing should read from the bus");
        let message = request.read_data();
        if let Some(panel) = self.panels.get_mut(&address)
            && let Err(violation) = panel.write(&message)
        {
            self.violations.push(violation.to_string());
        }
    }
}

/// Plugs the adapter in until the result is dropped, and waits for it to get this node.
pub fn plug_i2c_adapter(bus: &Arc<Mutex<I2cBusState>>, node: &str) -> UsbGadget {
    let description = GadgetDescription {
        vendor: 0x0403,
        product: 0xC631,
        endpoints: Vec::new(),
    };
    let bus = bus.clone();
    let gadget = UsbGadget::plug(&description, move |request| bus.lock().serve(request));
    wait_until(|| Path::new(node).exists());
    gadget
}
