//! Both USB panels against a real kernel's hidraw, in QEMU. This test program plays them through uhid.

use std::fs::File;
use std::io::{Read, Write};
use std::os::unix::process::CommandExt;
use std::process::Command;

use vfdash::drivers::Link;
use vfdash::drivers::transport::Virtual;

use crate::support::wire::{Watch, emulator};
use crate::support::{Rig, binary, lacks, repository, until};

const CREATE: u32 = 11;
const DESTROY: u32 = 1;
const OUTPUT: u32 = 6;
const MDM166A: &[u8] = b"\x06\x7F\xFF\x09\x04\xA1\x01\x09\x80\x15\x00\x26\x00\xFF\x75\x08\x95\x01\x81\x02\x09\x81\x95\x01\x81\x02\x09\x80\x95\x01\x91\x02\x09\x82\x95\x3F\x91\x02\xC0";
/// No dump of the real one is known: this is an 8-byte output report on a vendor's page.
const DM140GINK: &[u8] =
    b"\x06\xA1\xFF\x09\x05\xA1\x01\x09\x06\x15\x00\x26\xFF\x00\x75\x08\x95\x08\x91\x02\xC0";
/// Eight modifier keys in, eight lights out.
const KEYBOARD: &[u8] = b"\x05\x01\x09\x06\xA1\x01\x05\x07\x19\xE0\x29\xE7\x15\x00\x25\x01\x75\x01\x95\x08\x81\x02\x05\x08\x19\x01\x29\x08\x91\x02\xC0";

#[test]
fn the_usb_panels_work_against_the_kernels_hidraw() {
    if lacks(&["apt-get", "dpkg"]) {
        return;
    }
    let mut guest = Command::new(repository().join("tests/guest"));
    let output = guest
        .arg(env!("CARGO_TARGET_TMPDIR"))
        .arg(binary())
        .arg(std::env::current_exe().unwrap())
        .output()
        .unwrap();
    let text = [output.stdout, output.stderr]
        .map(|bytes| String::from_utf8_lossy(&bytes).into_owned())
        .concat();
    assert!(text.contains("test result: ok. 1 passed"), "{text}");
}

struct UsbPanel {
    kind: &'static str,
    uhid: File,
    panel: Virtual,
}

impl UsbPanel {
    /// The layouts are those of `linux/uhid.h`.
    fn plug(kind: &'static str, [vendor, product]: [u32; 2], descriptor: &[u8]) -> Self {
        let mut uhid = File::options()
            .read(true)
            .write(true)
            .open("/dev/uhid")
            .unwrap();
        let (name, sizes) = (
            [b'p'; 8],
            [descriptor.len() as u16, 3].map(u16::to_ne_bytes),
        );
        let ids = [vendor, product, 0, 0].map(u32::to_ne_bytes);
        uhid.write_all(
            &[
                &CREATE.to_ne_bytes()[..],
                &name,
                &[0; 248],
                sizes.as_flattened(),
                ids.as_flattened(),
                descriptor,
            ]
            .concat(),
        )
        .unwrap();
        let (mut events, panel) = (uhid.try_clone().unwrap(), Virtual::new(emulator(kind)));
        let mut far_end = panel.clone();
        std::thread::spawn(move || {
            let mut event = [0; 4380];
            while events.read(&mut event).is_ok() {
                if event[..4] == OUTPUT.to_ne_bytes() {
                    let report =
                        &event[4..][..usize::from(u16::from_ne_bytes([event[4100], event[4101]]))];
                    assert_eq!(
                        (report[0], report.len()),
                        (0, if kind == "mdm166a" { 65 } else { 9 })
                    );
                    far_end.write(&report[1..]).unwrap();
                }
            }
        });
        Self { kind, uhid, panel }
    }
}

impl Watch for UsbPanel {
    fn kind(&self) -> &str {
        self.kind
    }

    fn glass(&mut self) -> vfdash::drivers::Glass {
        self.panel.glass()
    }
}

impl Drop for UsbPanel {
    fn drop(&mut self) {
        self.uhid.write_all(&DESTROY.to_ne_bytes()).unwrap();
    }
}

#[test]
#[ignore = "runs inside the guest"]
fn in_the_guest() {
    const SCRIPT: &str = "text(`On ${panel.kind}`)";
    let rig = Rig::new();
    rig.write("a.rhai", SCRIPT);
    // uhid drops reports unless its reader keeps up, so vfdash gives way to this program.
    let mut process = rig.start(&format!("chrt -i 0 {} run a.rhai", binary().display()));
    process.logs("no panel was found");

    let plug_futaba = || UsbPanel::plug("mdm166a", [0x19C2, 0x6A11], MDM166A);
    let keyboard = UsbPanel::plug("dm140gink", [0x040B, 0x7001], KEYBOARD);
    let mut panels = vec![
        plug_futaba(),
        UsbPanel::plug("dm140gink", [0x040B, 0x7001], DM140GINK),
    ];
    panels.iter_mut().for_each(|panel| panel.shows(SCRIPT));
    rig.shell("vfdash run --panel mdm166a")
        .fails_with("is in use by vfdash");

    panels.clear();
    until(|| process.log().matches("was found on USB").count() == 2);
    // This one takes the old node's name, so that the panels come back under new ones.
    let _other = UsbPanel::plug("dm140gink", [0x1234, 0x5678], KEYBOARD);
    let mut panels = [
        UsbPanel::plug("dm140gink", [0x1509, 0x925D], DM140GINK),
        plug_futaba(),
        plug_futaba(),
    ];
    panels.iter_mut().for_each(|panel| panel.shows(SCRIPT));
    assert_eq!(keyboard.panel.traffic(), (0, 0));

    process.signal(rustix::process::Signal::TERM);
    assert!(process.ended().success());
    panels
        .iter_mut()
        .for_each(|panel| drop(panel.until(|glass| glass.picture.is_dark())));

    let log = rig
        .spawn(
            rig.command(binary(), &["run", "--panel", "mdm166a"])
                .uid(65534)
                .gid(65534),
        )
        .logs("was denied");
    assert!(
        log.contains("access to /dev/hidraw")
            && log.contains("udev rule")
            && !log.contains("was found"),
        "{log}"
    );
}
