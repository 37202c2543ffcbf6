//! Both USB panels against a real kernel's hidraw, in QEMU. This test program plays them through
//! uhid.

use std::fs::File;
use std::io::{Read, Write};

use rustix::process::Signal;
use vfdash::drivers::transport::Virtual;
use vfdash::drivers::{Glass, Link};

use crate::support::guest::run_in_guest;
use crate::support::observed_panel::ObservedPanel;
use crate::support::paths::vfdash_binary;
use crate::support::simulation::new_emulator;
use crate::support::test_env::{NOBODY, TestEnv};
use crate::support::wait::wait_until;

// The events and their layouts are those of `linux/uhid.h`.
const UHID_CREATE2: u32 = 11;
const UHID_DESTROY: u32 = 1;
const UHID_OUTPUT: u32 = 6;
const UHID_DATA_MAX: usize = 4096;
/// The size of `struct uhid_event`.
const UHID_EVENT_SIZE: usize = 4380;
/// The fields `name`, `phys` and `uniq` together.
const UHID_NAMES_SIZE: usize = 256;
const BUS_USB: u16 = 3;

const MDM166A_DESCRIPTOR: &[u8] = b"\
    \x06\x7F\xFF\x09\x04\xA1\x01\x09\x80\x15\x00\x26\x00\xFF\x75\x08\
    \x95\x01\x81\x02\x09\x81\x95\x01\x81\x02\x09\x80\x95\x01\x91\x02\
    \x09\x82\x95\x3F\x91\x02\xC0";
/// No dump of the real one is known: this is an 8-byte output report on a vendor's page.
const DM140GINK_DESCRIPTOR: &[u8] = b"\
    \x06\xA1\xFF\x09\x05\xA1\x01\x09\x06\x15\x00\x26\xFF\x00\x75\x08\
    \x95\x08\x91\x02\xC0";
/// Eight modifier keys in, eight lights out.
const KEYBOARD_DESCRIPTOR: &[u8] = b"\
    \x05\x01\x09\x06\xA1\x01\x05\x07\x19\xE0\x29\xE7\x15\x00\x25\x01\
    \x75\x01\x95\x08\x81\x02\x05\x08\x19\x01\x29\x08\x91\x02\xC0";

#[test]
fn the_usb_panels_work_against_the_kernels_hidraw() {
    run_in_guest("kernel::in_the_guest", "hid hid-generic uhid");
}

struct FakeUsbPanel {
    kind: &'static str,
    uhid: File,
    panel: Virtual,
}

impl FakeUsbPanel {
    fn plug(kind: &'static str, [vendor, product]: [u32; 2], descriptor: &[u8]) -> Self {
        let mut uhid = File::options()
            .read(true)
            .write(true)
            .open("/dev/uhid")
            .unwrap();
        uhid.write_all(&create_event(vendor, product, descriptor))
            .unwrap();
        let events = uhid.try_clone().unwrap();
        let panel = Virtual::new(new_emulator(kind));
        let far_end = panel.clone();
        std::thread::spawn(move || relay_reports(kind, events, far_end));
        Self { kind, uhid, panel }
    }
}

fn create_event(vendor: u32, product: u32, descriptor: &[u8]) -> Vec<u8> {
    let name = [b'p'; 8];
    let mut names = [0; UHID_NAMES_SIZE];
    names[..name.len()].copy_from_slice(&name);
    let version = 0_u32;
    let country = 0_u32;

    let mut event = Vec::new();
    event.extend(UHID_CREATE2.to_ne_bytes());
    event.extend(names);
    event.extend((descriptor.len() as u16).to_ne_bytes());
    event.extend(BUS_USB.to_ne_bytes());
    for number in [vendor, product, version, country] {
        event.extend(number.to_ne_bytes());
    }
    event.extend(descriptor);
    event
}

/// Passes each output report to the emulator, without its report number.
fn relay_reports(kind: &str, mut events: File, mut panel: Virtual) {
    let mut event = [0; UHID_EVENT_SIZE];
    while events.read(&mut event).is_ok() {
        let (event_type, payload) = event.split_at(size_of::<u32>());
        if event_type != UHID_OUTPUT.to_ne_bytes() {
            continue;
        }
        let (data, rest) = payload.split_at(UHID_DATA_MAX);
        let length = u16::from_ne_bytes([rest[0], rest[1]]);
        let report = &data[..usize::from(length)];
        assert_eq!(
            (report[0], report.len()),
            (0, if kind == "mdm166a" { 65 } else { 9 })
        );
        panel.write(&report[1..]).unwrap();
    }
}

impl ObservedPanel for FakeUsbPanel {
    fn kind(&self) -> &str {
        self.kind
    }

    fn glass(&mut self) -> Glass {
        self.panel.glass()
    }
}

impl Drop for FakeUsbPanel {
    fn drop(&mut self) {
        self.uhid.write_all(&UHID_DESTROY.to_ne_bytes()).unwrap();
    }
}

#[test]
#[ignore = "runs inside the guest"]
fn in_the_guest() {
    const SCRIPT: &str = "text(`On ${panel.kind}`)";
    let env = TestEnv::new();
    env.write("a.rhai", SCRIPT);
    // uhid drops reports unless its reader keeps up, so vfdash gives way to this program.
    let mut process = env.start(&format!(
        "chrt -i 0 {} run a.rhai",
        vfdash_binary().display()
    ));
    process.wait_for_log("no panel was found");

    let plug_futaba = || FakeUsbPanel::plug("mdm166a", [0x19C2, 0x6A11], MDM166A_DESCRIPTOR);
    let keyboard = FakeUsbPanel::plug("dm140gink", [0x040B, 0x7001], KEYBOARD_DESCRIPTOR);
    let mut panels = vec![
        plug_futaba(),
        FakeUsbPanel::plug("dm140gink", [0x040B, 0x7001], DM140GINK_DESCRIPTOR),
    ];
    for panel in &mut panels {
        panel.wait_for_picture(SCRIPT);
    }
    env.run("vfdash run --panel mdm166a")
        .fails_with("is in use by vfdash");

    panels.clear();
    wait_until(|| process.log().matches("was found on USB").count() == 2);
    // This one takes the old node's name, so that the panels come back under new ones.
    let _other = FakeUsbPanel::plug("dm140gink", [0x1234, 0x5678], KEYBOARD_DESCRIPTOR);
    let mut panels = [
        FakeUsbPanel::plug("dm140gink", [0x1509, 0x925D], DM140GINK_DESCRIPTOR),
        plug_futaba(),
        plug_futaba(),
    ];
    for panel in &mut panels {
        panel.wait_for_picture(SCRIPT);
    }
    assert_eq!(keyboard.panel.traffic(), (0, 0));

    process.signal(Signal::TERM);
    assert!(process.wait_for_exit().success());
    for panel in &mut panels {
        panel.wait_until(|glass| glass.picture.is_dark());
    }

    let mut unprivileged = env.vfdash_as(NOBODY, &["run", "--panel", "mdm166a"]);
    let log = env.spawn(&mut unprivileged).wait_for_log("was denied");
    assert!(
        log.contains("access to /dev/hidraw")
            && log.contains("udev rule")
            && !log.contains("was found"),
        "{log}"
    );
}
