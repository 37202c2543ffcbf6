//! A stand-in for a USB device, so that the kernel's own driver can be tested in the guest.
//!
//! The events and their layouts are those of `linux/usb/gadgetfs.h`. gadgetfs plays one device at
//! a time.

use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;
use std::process::Command;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Once};
use std::thread::JoinHandle;

use rustix::event::{PollFd, PollFlags, Timespec, poll};

/// The modules that the guest needs, before those of the driver under test.
pub const GADGET_MODULES: &str = "usb-common usbcore udc-core dummy_hcd,is_high_speed=0 gadgetfs";

const MOUNT_POINT: &str = "/dev/gadget";
const EVENT_BYTES: usize = 12;
const SETUP_EVENT: u32 = 3;
const SET_CONFIGURATION: u8 = 9;
/// The bit of a request's type or an endpoint's address that means "to the host".
const DIRECTION_IN: u8 = 0x80;
const STOP_CHECK_INTERVAL: Timespec = Timespec {
    tv_sec: 0,
    tv_nsec: 50_000_000,
};

/// A full-speed device with one configuration and one vendor-specific interface.
pub struct GadgetDescription {
    pub vendor: u16,
    pub product: u16,
    /// The descriptor of each endpoint besides the control endpoint.
    pub endpoints: Vec<[u8; 7]>,
}

impl GadgetDescription {
    /// What gadgetfs wants first: a tag, the configuration, and then the device descriptor.
    fn to_bytes(&self) -> Vec<u8> {
        let endpoint_count = self.endpoints.len() as u8;
        let total_length = 9 + 9 + 7 * endpoint_count;
        let mut bytes = vec![0; 4];
        bytes.extend([9, 2, total_length, 0, 1, 1, 0, 0x80, 50]);
        bytes.extend([9, 4, 0, 0, endpoint_count, 0xFF, 0, 0, 0]);
        bytes.extend(self.endpoints.concat());
        bytes.extend([18, 1, 0x10, 0x01, 0, 0, 0, 64]);
        bytes.extend(self.vendor.to_le_bytes());
        bytes.extend(self.product.to_le_bytes());
        bytes.extend([0, 0, 0, 0, 0, 1]);
        bytes
    }
}

/// One control request from the host. If it is dropped with no answer, it is acknowledged.
pub struct ControlRequest<'a> {
    pub request_type: u8,
    pub request: u8,
    pub value: u16,
    pub index: u16,
    pub length: u16,
    control: &'a File,
    is_answered: bool,
}

impl ControlRequest<'_> {
    /// Whether the host asks for data.
    pub fn wants_reply(&self) -> bool {
        self.request_type & DIRECTION_IN != 0
    }

    /// Endpoints can be opened from this request on.
    pub fn is_set_configuration(&self) -> bool {
        self.request_type == 0 && self.request == SET_CONFIGURATION
    }

    /// Takes the data that the host has sent. Empty if the host has given the request up.
    pub fn read_data(mut self) -> Vec<u8> {
        self.receive()
    }

    /// Sends data to the host, at most as much as it asked for.
    pub fn reply(mut self, data: &[u8]) {
        self.send(data);
    }

    /// Accepts the request. Its data are dropped, and a question gets an empty reply.
    pub fn acknowledge(self) {}

    fn receive(&mut self) -> Vec<u8> {
        self.is_answered = true;
        let mut data = vec![0; self.length.into()];
        let count = self.control.read(&mut data).unwrap_or(0);
        data.truncate(count);
        data
    }

    fn send(&mut self, data: &[u8]) {
        self.is_answered = true;
        let length = data.len().min(self.length.into());
        // This fails only if the host has given the request up.
        let _ = self.control.write(&data[..length]);
    }
}

impl Drop for ControlRequest<'_> {
    fn drop(&mut self) {
        if self.is_answered {
            return;
        }
        if self.wants_reply() {
            self.send(&[]);
        } else {
            self.receive();
        }
    }
}

/// A device that is plugged in until this is dropped.
pub struct UsbGadget {
    should_stop: Arc<AtomicBool>,
    thread: Option<JoinHandle<()>>,
}

impl UsbGadget {
    /// Plugs it in. `on_request` gets each control request that the kernel does not answer itself.
    /// It is dropped before the plug is pulled.
    pub fn plug(
        description: &GadgetDescription,
        on_request: impl FnMut(ControlRequest<'_>) + Send + 'static,
    ) -> Self {
        mount_gadgetfs();
        let descriptors = description.to_bytes();
        let should_stop = Arc::new(AtomicBool::new(false));
        let stop_flag = should_stop.clone();
        let thread = std::thread::spawn(move || {
            raise_thread_priority();
            let mut control = open_gadget_file("dummy_udc");
            control.write_all(&descriptors).unwrap();
            serve_requests(&control, &stop_flag, on_request);
        });
        Self {
            should_stop,
            thread: Some(thread),
        }
    }
}

impl Drop for UsbGadget {
    fn drop(&mut self) {
        self.should_stop.store(true, Ordering::Relaxed);
        let outcome = self.thread.take().unwrap().join();
        if !std::thread::panicking() {
            outcome.expect("the stand-in USB device failed");
        }
    }
}

/// Enables an endpoint, by its file in gadgetfs such as `ep5in-int`. Each write to the result
/// waits until the host takes it. None may start while the plug is pulled: it would keep the lock
/// that gadgetfs needs to remove the endpoint, for good.
pub fn open_endpoint(name: &str, descriptor: [u8; 7]) -> File {
    const ENDPOINT_TAG: u32 = 1;
    let mut endpoint = open_gadget_file(name);
    let bytes = [&ENDPOINT_TAG.to_ne_bytes()[..], &descriptor].concat();
    endpoint.write_all(&bytes).unwrap();
    endpoint
}

fn open_gadget_file(name: &str) -> File {
    let path = Path::new(MOUNT_POINT).join(name);
    File::options().read(true).write(true).open(path).unwrap()
}

fn mount_gadgetfs() {
    static MOUNTED: Once = Once::new();
    MOUNTED.call_once(|| {
        std::fs::create_dir_all(MOUNT_POINT).unwrap();
        let arguments = ["-t", "gadgetfs", "none", MOUNT_POINT];
        let status = Command::new("mount").args(arguments).status().unwrap();
        assert!(status.success(), "gadgetfs cannot be mounted");
    });
}

/// gadgetfs loses a request if the next comes before it is read. The guest runs tests, and so the
/// programs that they start, at priority 1.
fn raise_thread_priority() {
    let thread_id = rustix::thread::gettid().as_raw_nonzero().to_string();
    let arguments = ["-f", "-p", "2", &thread_id];
    let status = Command::new("chrt").args(arguments).status().unwrap();
    assert!(status.success(), "the priority cannot be raised");
}

fn serve_requests(
    mut control: &File,
    should_stop: &AtomicBool,
    mut on_request: impl FnMut(ControlRequest<'_>),
) {
    while !should_stop.load(Ordering::Relaxed) {
        let mut polled = [PollFd::new(&control, PollFlags::IN)];
        let _ = poll(&mut polled, Some(&STOP_CHECK_INTERVAL));
        if !polled[0].revents().contains(PollFlags::IN) {
            continue;
        }
        let mut event = [0; EVENT_BYTES];
        // A read fails once after a request that the host has given up.
        if control.read(&mut event).ok() != Some(EVENT_BYTES) {
            continue;
        }
        let (setup, event_type) = event.split_at(8);
        if event_type != SETUP_EVENT.to_ne_bytes() {
            continue;
        }
        on_request(ControlRequest {
            request_type: setup[0],
            request: setup[1],
            value: u16::from_le_bytes([setup[2], setup[3]]),
            index: u16::from_le_bytes([setup[4], setup[5]]),
            length: u16::from_le_bytes([setup[6], setup[7]]),
            control,
            is_answered: false,
        });
    }
}
