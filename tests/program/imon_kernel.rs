//! The iMON LCD and VFD against the kernel's own driver `imon`, in QEMU. This test program plays the USB
//! device.

use std::fs::File;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::JoinHandle;
use std::time::Duration;

use parking_lot::Mutex;
use rustix::process::Signal;
use vfdash::drivers::Glass;

use crate::support::guest::run_in_guest;
use crate::support::observed_panel::ObservedPanel;
use crate::support::paths::vfdash_binary;
use crate::support::process::{BackgroundProcess, FinishedProcess};
use crate::support::simulation::glass_after;
use crate::support::test_env::{NOBODY, TestEnv};
use crate::support::usb_gadget::{GADGET_MODULES, GadgetDescription, UsbGadget, open_endpoint};
use crate::support::wait::wait_until;

const SCRIPT: &str = "text(`On ${panel.kind}`).indicator(\"music\")";
const NODE: &str = "/dev/lcd0";
const INPUT_ENDPOINT: [u8; 7] = [0x07, 0x05, 0x85, 0x03, 0x08, 0x00, 0x0A];
const PACKET_REQUEST_TYPE: u8 = 0x21;
/// The command of the last packet that the kernel sends by itself.
const KERNELS_LAST_COMMAND: u8 = 0x86;
/// The kernel sends a VFD's screen in this many packets.
const VFD_SCREEN_PACKETS: usize = 6;
const VFD_CELLS: usize = 32;

#[test]
fn the_imons_work_against_the_kernels_driver() {
    let modules = format!("{GADGET_MODULES} rc-core imon");
    run_in_guest("imon_kernel::in_the_guest", &modules);
}

/// Dropping it pulls the plug.
struct FakeImon {
    packets: Arc<Mutex<Vec<Vec<u8>>>>,
    _gadget: UsbGadget,
}

impl FakeImon {
    /// An `ffdc` counts as a VFD unless it reports that it is an LCD.
    fn plug(product: u16, reports_lcd: bool) -> Self {
        wait_until(|| !Path::new(NODE).exists());
        let description = GadgetDescription {
            vendor: 0x15C2,
            product,
            endpoints: vec![INPUT_ENDPOINT],
        };
        let packets = Arc::new(Mutex::new(Vec::new()));
        let received = packets.clone();
        let mut reporters = Vec::new();
        let gadget = UsbGadget::plug(&description, move |request| {
            if request.request_type == PACKET_REQUEST_TYPE {
                received.lock().push(request.read_data());
            } else if request.is_set_configuration() && reports_lcd {
                reporters.push(LcdReporter::start());
            }
        });
        wait_until(|| Path::new(NODE).exists());
        Self {
            packets,
            _gadget: gadget,
        }
    }

    /// Those that were written to the node.
    fn written_packets(&self) -> Vec<Vec<u8>> {
        let packets = self.packets.lock();
        let mut rest = packets.iter();
        rest.find(|packet| packet[7] == KERNELS_LAST_COMMAND);
        rest.cloned().collect()
    }
}

/// The same device, seen as a VFD.
struct FakeImonVfd(FakeImon);

impl ObservedPanel for FakeImonVfd {
    fn kind(&self) -> &str {
        "imon-vfd"
    }

    /// The first seven bytes of each packet are cells, and the last is its number.
    fn glass(&mut self) -> Glass {
        let mut screens = Vec::new();
        for packets in self.0.written_packets().chunks_exact(VFD_SCREEN_PACKETS) {
            let numbers: Vec<u8> = packets.iter().map(|packet| packet[7]).collect();
            assert_eq!(numbers, [0x00, 0x02, 0x04, 0x06, 0x08, 0x0A]);
            let cells = packets.iter().flat_map(|packet| &packet[..7]);
            screens.push(Vec::from_iter(cells.copied().take(VFD_CELLS)));
        }
        glass_after(self.kind(), &screens)
    }
}

/// Keeps telling the kernel that the device is an LCD, until it is dropped.
struct LcdReporter {
    should_stop: Arc<AtomicBool>,
    thread: Option<JoinHandle<()>>,
}

impl LcdReporter {
    fn start() -> Self {
        const LCD_REPORT: [u8; 8] = [0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x9F, 0xFF];
        let mut endpoint = open_endpoint("ep5in-int", INPUT_ENDPOINT);
        let should_stop = Arc::new(AtomicBool::new(false));
        let stop_flag = should_stop.clone();
        let thread = std::thread::spawn(move || {
            while !stop_flag.load(Ordering::Relaxed) && endpoint.write(&LCD_REPORT).is_ok() {}
        });
        // The first report must be waiting when the driver binds, and gadgetfs does not tell when
        // it is. This thread has the other's priority, so it has to give way.
        std::thread::sleep(Duration::from_millis(50));
        Self {
            should_stop,
            thread: Some(thread),
        }
    }
}

impl Drop for LcdReporter {
    fn drop(&mut self) {
        self.should_stop.store(true, Ordering::Relaxed);
        self.thread.take().unwrap().join().unwrap();
    }
}

impl ObservedPanel for FakeImon {
    fn kind(&self) -> &str {
        "imon-lcd"
    }

    fn glass(&mut self) -> Glass {
        glass_after(self.kind(), &self.written_packets())
    }
}

/// vfdash gives way to this program, which has to keep up with the packets.
fn start_vfdash(env: &TestEnv) -> BackgroundProcess {
    let binary = vfdash_binary();
    env.start(&format!("chrt -i 0 {} run a.rhai", binary.display()))
}

fn as_nobody(env: &TestEnv, subcommand: &str) -> Command {
    env.vfdash_as(NOBODY, &[subcommand])
}

#[test]
#[ignore = "runs inside the guest"]
fn in_the_guest() {
    let env = TestEnv::new();
    env.write("a.rhai", SCRIPT);
    check_vfd(&env);
    let panel = check_plugging(&env);
    check_denied_and_busy(&env);
    drop(panel);

    // This comes last, because the kernel never removes the node of a touch screen.
    let touch_screen = FakeImon::plug(0x0034, false);
    env.run("vfdash panel clear")
        .fails_with("no panel was found");
    assert_eq!(touch_screen.written_packets().len(), 0);
}

fn check_vfd(env: &TestEnv) {
    let mut vfd = FakeImonVfd(FakeImon::plug(0xFFDC, false));
    let mut process = start_vfdash(env);
    vfd.wait_for_rows(&["On imon-vfd", ""]);
    // Each saved config makes it look for panels again. To ask the VFD again would clear it.
    env.write_config("[lcdproc]\nlisten = \"127.0.0.1:0\"");
    wait_until(|| process.log().contains("LCDproc"));
    assert_eq!(vfd.0.written_packets().len(), 2 * VFD_SCREEN_PACKETS);
    env.write_config("");

    env.replace(
        "a.rhai",
        "column([row([icon(\"play\"), text(\"Café\")]), bar(0.1)])",
    );
    let rows = ["▶ Café", "█▅··············"];
    vfd.wait_for_rows(&rows);
    let report = env.run("vfdash doctor").stdout;
    assert!(report.contains("/dev/lcd0, driven by vfdash"), "{report}");

    // This one is known by its product id.
    drop(vfd);
    process.wait_for_log("lost: No such device");
    let mut vfd = FakeImonVfd(FakeImon::plug(0x0036, false));
    vfd.wait_for_rows(&rows);
    process.signal(Signal::TERM);
    assert!(process.wait_for_exit().success());
    vfd.wait_for_rows(&["", ""]);
    env.write("a.rhai", SCRIPT);
}

/// Returns an `ffdc` LCD that is still plugged in.
fn check_plugging(env: &TestEnv) -> FakeImon {
    let mut process = start_vfdash(env);
    process.wait_for_log("no panel was found");
    let mut panel = FakeImon::plug(0x0038, false);
    panel.wait_for_picture(SCRIPT);
    assert!(panel.glass().is_lit("music"));
    assert_eq!(panel.written_packets()[0], [0x40, 0, 0, 0, 0, 0, 0, 0x88]);

    // The picture stands still, so no write can tell.
    drop(panel);
    process.wait_for_log("lost: No such device");
    let mut panel = FakeImon::plug(0xFFDC, true);
    panel.wait_for_picture(SCRIPT);
    assert_eq!(panel.written_packets()[0], [0x40, 0, 0, 0, 0, 0, 0, 0x50]);

    // It looks for panels again while it has the node open itself. To lose the panel, or to count
    // it twice, would log an error.
    let error_count = || process.log().matches("error:").count();
    let earlier_error_count = error_count();
    env.write_config("brightness = \"off\"");
    panel.wait_until(|glass| glass.brightness == 0.0);
    env.write_config("");
    panel.wait_for_picture(SCRIPT);
    assert_eq!(error_count(), earlier_error_count);
    let report = env.run("vfdash doctor").stdout;
    assert!(report.contains("/dev/lcd0, driven by vfdash"), "{report}");

    process.signal(Signal::TERM);
    assert!(process.wait_for_exit().success());
    panel.wait_until(|glass| glass.brightness == 0.0);
    panel
}

fn check_denied_and_busy(env: &TestEnv) {
    const DENIED: &str = "access to /dev/lcd0 was denied; install the udev rule";
    env.spawn(&mut as_nobody(env, "run")).wait_for_log(DENIED);
    let report = FinishedProcess::run(&mut as_nobody(env, "doctor")).stdout;
    assert!(report.contains(DENIED), "{report}");

    // Like LCDd, it has the node open and takes no lock.
    let script = env.write("LCDd", "#!/bin/sh\nread line");
    env.run(&format!("chmod 777 {script} {NODE}")).succeeds();
    let mut lcdd = Command::new(script)
        .stdin(Stdio::piped())
        .stdout(File::create(NODE).unwrap())
        .spawn()
        .unwrap();
    let holder = format!("LCDd (process {}); stop it first, on Debian", lcdd.id());
    let busy = format!("/dev/lcd0 is in use by {holder}");
    env.run("vfdash run").fails_with(&busy);
    let report = env.run("vfdash doctor").stdout;
    assert!(report.contains(&busy), "{report}");
    FinishedProcess::run(&mut as_nobody(env, "run")).fails_with(&format!("probably {holder}"));
    drop(lcdd.stdin.take());
    lcdd.wait().unwrap();
}
