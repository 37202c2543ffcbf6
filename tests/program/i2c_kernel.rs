//! The OLEDs and the HD44780 against a real kernel's i2c-dev, in QEMU.

use std::sync::Arc;

use parking_lot::Mutex;
use rustix::process::Signal;
use vfdash::drivers::Glass;
use vfdash::drivers::transport::Virtual;

use crate::support::guest::run_in_guest;
use crate::support::i2c_adapter::{I2cBusState, plug_i2c_adapter};
use crate::support::observed_panel::ObservedPanel;
use crate::support::process::{BackgroundProcess, FinishedProcess};
use crate::support::simulation::new_emulator;
use crate::support::test_env::{NOBODY, TestEnv};
use crate::support::usb_gadget::{GADGET_MODULES, UsbGadget};
use crate::support::wait::wait_until;

/// i2c-stub, which can do only SMBus, is loaded first.
const SMBUS: &str = "/dev/i2c-0";
const BUS: &str = "/dev/i2c-1";
const BUS_IN_SYSFS: &str = "/sys/bus/i2c/devices/i2c-1";
const SCRIPT: &str = "text(`On ${panel.kind}`)";

type SharedI2cBus = Arc<Mutex<I2cBusState>>;

#[test]
fn the_oleds_and_the_hd44780_work_against_the_kernels_i2c_dev() {
    let modules = format!("{GADGET_MODULES} i2c-dev i2c-stub,chip_addr=0x3c i2c-tiny-usb");
    run_in_guest("i2c_kernel::in_the_guest", &modules);
}

struct PanelOnBus {
    kind: &'static str,
    panel: Virtual,
}

impl PanelOnBus {
    fn attach(bus: &SharedI2cBus, kind: &'static str, address: u16) -> Self {
        let panel = Virtual::new(new_emulator(kind));
        bus.lock().panels.insert(address, panel.clone());
        Self { kind, panel }
    }
}

impl ObservedPanel for PanelOnBus {
    fn kind(&self) -> &str {
        self.kind
    }

    fn glass(&mut self) -> Glass {
        self.panel.glass()
    }

    #[track_caller]
    fn wait_for_picture(&mut self, script: &str) {
        let env = TestEnv::new();
        write_config(&env, "0", BUS, &[]);
        let expected = env.simulate(self.kind, script).glass().picture;
        assert!(!expected.is_dark());
        self.wait_until(|glass| glass.picture == expected);
    }
}

fn write_config(env: &TestEnv, refresh: &str, path: &str, panels: &[(&str, u8)]) {
    // A picture that shifts would be written again, and so hide what only a refresh should mend.
    let mut config = format!("refresh = {refresh}\n[care]\nshift = 0\n");
    for (kind, address) in panels {
        config += &format!("[[panel]]\nkind = '{kind}'\npath = '{path}'\naddress = {address:#x}\n");
    }
    env.replace("vfdash/config.toml", config);
}

/// Checks that `run`, `panel` and `doctor` each give the cause and the fix, for an SSD1306.
#[track_caller]
fn assert_explained(path: &str, user: u32, cause: &str, fix: &str) {
    let env = TestEnv::new();
    write_config(&env, "0", path, &[("ssd1306", 0x3C)]);
    let command = |arguments: &[&str]| env.vfdash_as(user, arguments);
    let run = env.spawn(&mut command(&["run"])).wait_for_log(fix);
    let panel = FinishedProcess::run(&mut command(&["panel", "clear"]));
    let doctor = FinishedProcess::run(&mut command(&["doctor"]));
    assert_eq!((panel.code, doctor.code), (Some(1), Some(1)));
    for text in [run, panel.log, doctor.stdout] {
        assert!(text.contains(cause) && text.contains(fix), "{text}");
    }
}

/// Returns the adapter, which it plugs in on the way.
fn each_fault_is_explained(bus: &SharedI2cBus) -> UsbGadget {
    let fix = "`dtparam=i2c_arm=on` to config.txt and restart; \
        the buses are /dev/i2c-0 (SMBus stub driver)";
    assert_explained(BUS, 0, "the I2C bus /dev/i2c-1 does not exist", fix);
    assert_explained(SMBUS, 0, "cannot do plain I2C writes", "a PC's SMBus");
    assert_explained("/dev/null", 0, "is not an I2C bus", "such as /dev/i2c-1");

    let adapter = plug_i2c_adapter(bus, BUS);
    let cause = "nothing answers at address 0x3c on /dev/i2c-1";
    assert_explained(BUS, 0, cause, "either 0x3c or 0x3d");
    assert_explained(BUS, NOBODY, "/dev/i2c-1 was denied", "adduser $USER i2c");

    // The kernel's I2C core has this driver, which only holds an address.
    std::fs::write(format!("{BUS_IN_SYSFS}/new_device"), "dummy 0x3c").unwrap();
    let cause = "the kernel's driver `dummy` holds address 0x3c";
    assert_explained(BUS, 0, cause, "framebuffer:/dev/fbN");
    TestEnv::new()
        .run("vfdash run --panel ssd1306:/dev/i2c-1")
        .fails_with("there is no panel that vfdash can use");
    std::fs::write(format!("{BUS_IN_SYSFS}/delete_device"), "0x3c").unwrap();

    let addresses: Vec<_> = bus.lock().message_counts.keys().copied().collect();
    assert_eq!(addresses, [0x3C], "no other address may be tried");
    adapter
}

/// Waits for several more attempts at 0x3d, and then counts the lines about it.
fn complaints_after_retries(bus: &SharedI2cBus, process: &BackgroundProcess) -> usize {
    let attempts = || bus.lock().message_counts.get(&0x3D).copied().unwrap_or(0);
    let before = attempts();
    wait_until(|| attempts() >= before + 3);
    let log = process.log();
    log.matches("nothing answers at address 0x3d").count()
}

#[test]
#[ignore = "runs inside the guest"]
fn in_the_guest() {
    const PANELS: [(&str, u8); 2] = [("ssd1306", 0x3C), ("sh1106", 0x3D)];
    let bus = SharedI2cBus::default();
    let adapter = each_fault_is_explained(&bus);

    // Two panels share the bus, and the second is wired up late.
    let env = TestEnv::new();
    env.write("a.rhai", SCRIPT);
    write_config(&env, "0", BUS, &PANELS);
    let mut first = PanelOnBus::attach(&bus, "ssd1306", 0x3C);
    let mut process = env.start("vfdash run a.rhai");
    first.wait_for_picture(SCRIPT);
    assert_eq!(complaints_after_retries(&bus, &process), 1);
    let mut second = PanelOnBus::attach(&bus, "sh1106", 0x3D);
    second.wait_for_picture(SCRIPT);

    TestEnv::new()
        .run("vfdash run --panel ssd1309:/dev/i2c-1")
        .fails_with("/dev/i2c-1 is in use by vfdash, at address 0x3c");
    let report = env.run("vfdash doctor").stdout;
    assert!(
        report.contains("driven by vfdash, at address 0x3d"),
        "{report}"
    );

    // The picture stands still and nothing is refreshed, so no write can fail here.
    drop(adapter);
    wait_until(|| process.log().matches("does not exist").count() == 2);
    for oled in [&first, &second] {
        oled.panel.with(|emulator| emulator.power_cycle());
    }
    let _adapter = plug_i2c_adapter(&bus, BUS);
    first.wait_for_picture(SCRIPT);
    second.wait_for_picture(SCRIPT);

    // Only a refresh can mend a silent power cut.
    first.panel.with(|emulator| emulator.power_cycle());
    assert!(first.glass().picture.is_dark());
    write_config(&env, "'2s'", BUS, &PANELS);
    first.wait_for_picture(SCRIPT);

    // A loose wire is one more line, however often the panel is tried.
    bus.lock().panels.remove(&0x3D);
    assert_eq!(complaints_after_retries(&bus, &process), 2);
    let mut second = PanelOnBus::attach(&bus, "sh1106", 0x3D);
    second.wait_for_picture(SCRIPT);

    process.signal(Signal::TERM);
    assert!(process.wait_for_exit().success());
    assert_eq!(
        [first.glass().brightness, second.glass().brightness],
        [0.0; 2]
    );
    check_hd44780(&bus);
    assert_eq!(bus.lock().violations, [""; 0]);
}

fn check_hd44780(bus: &SharedI2cBus) {
    let env = TestEnv::new();
    env.write("a.rhai", "column([text(\"Café\"), bar(0.1)])");
    let rows = ["Café", "█▋··············"];
    write_config(&env, "'2s'", BUS, &[("hd44780", 0x27)]);
    let mut process = env.start("vfdash run a.rhai");
    process.wait_for_log("nothing answers at address 0x27 on /dev/i2c-1");
    let mut display = PanelOnBus::attach(bus, "hd44780", 0x27);
    display.wait_for_rows(&rows);

    display.panel.with(|emulator| emulator.power_cycle());
    display.wait_for_rows(&rows);

    // A loose wire, and then a module that needs a new start.
    bus.lock().panels.remove(&0x27);
    process.wait_for_log("lost: nothing answers");
    let mut display = PanelOnBus::attach(bus, "hd44780", 0x27);
    display.wait_for_rows(&rows);

    process.signal(Signal::TERM);
    assert!(process.wait_for_exit().success());
    display.wait_for_rows(&["", ""]);
    assert_eq!(display.glass().brightness, 0.0);
}
