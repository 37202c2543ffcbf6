//! What the panels need on other people's machines.

use std::io::Write;

use crate::support::observed_panel::ObservedPanel;
use crate::support::paths::vfdash_binary;
use crate::support::process::FinishedProcess;
use crate::support::serial_panel::open_pty;
use crate::support::simulation::new_emulator;
use crate::support::skip::skip;
use crate::support::test_env::TestEnv;
use crate::support::time::time_of_day_in;
use crate::support::wait::wait_until;
use crate::support::wire_log::WireLogReader;

/// Runs vfdash with the test's folder `sys` as `/sys`.
fn with_own_sysfs(env: &TestEnv, arguments: &str) -> FinishedProcess {
    let line = format!("mount --bind sys /sys && exec \"$0\" {arguments}");
    env.run_program(
        "unshare",
        &["-rm", "sh", "-c", &line, vfdash_binary().to_str().unwrap()],
    )
}

#[test]
fn a_usb_panel_that_another_program_detached_is_found_with_the_way_to_get_it_back() {
    let env = TestEnv::new();
    if env.run("unshare -rm true").code != Some(0) {
        skip("unshare cannot make a mount namespace here");
        return;
    }
    for (title, vendor, product) in [("MDM166A", "19c2", "6a11"), ("DM-140GINK", "040b", "7001")] {
        env.write("sys/bus/usb/devices/3-1.4/idVendor", format!("{vendor}\n"));
        env.write(
            "sys/bus/usb/devices/3-1.4/idProduct",
            format!("{product}\n"),
        );
        env.write(
            "sys/bus/usb/devices/3-1.4/3-1.4:1.0/bInterfaceClass",
            "03\n",
        );
        for command in ["doctor", "run --seconds 0.3", "panel clear"] {
            let finished = with_own_sysfs(&env, command);
            let said = [finished.stdout, finished.log].concat();
            for words in [
                &format!("{title} is on USB but has no hidraw node"),
                "echo 3-1.4:1.0 | sudo tee /sys/bus/usb/drivers/usbhid/bind",
            ] {
                assert!(said.contains(words), "{command}: no `{words}` in\n{said}");
            }
            assert!(
                !said.contains("cable") && !said.contains("emulat"),
                "{command}: {said}"
            );
        }
    }
}

/// What the Topfield sends, again and again, while its power key is held.
const POWER_KEY_MESSAGE: [u8; 3] = [0x02, 0x20, 0x03];

#[test]
fn the_topfields_power_key_acts_once_while_it_is_held() {
    let env = TestEnv::new();
    env.write_config(
        "[keys]\nfront_power = \"next_screen\"\nfront_up = { command = [\"touch\", \"done\"] }",
    );
    let mut screens = Vec::new();
    for number in 0..6 {
        let script = format!("text({number}).duration(1000)");
        screens.push(env.write(&format!("{number}.rhai"), script));
    }
    let (mut pty, node) = open_pty();
    let arguments = format!(
        "{} --panel tf5100:{} --wire w",
        screens.join(" "),
        node.display()
    );
    let _process = env.start(&format!("vfdash run {arguments}"));
    let mut wire = WireLogReader::new("tf5100", env.path("w"));
    wire.wait_for_text("0");

    // All at once, since a stalled test must not look like a released key. The driver's tests have
    // the gaps.
    pty.write_all(&POWER_KEY_MESSAGE.repeat(5)).unwrap();
    let mut emulator = new_emulator("tf5100");
    assert!(emulator.press("front_up"));
    pty.write_all(&emulator.take_output()).unwrap();
    wait_until(|| env.path("vfdash/done").exists());
    assert_eq!(
        wire.wait_until(|glass| glass.text[0].trim() != "0").text[0].trim(),
        "1"
    );
}

#[test]
fn what_is_left_on_the_panel_at_exit_is_as_dim_as_the_config_says() {
    let env = TestEnv::new();
    let from = time_of_day_in(-2);
    let until = time_of_day_in(2);
    let night = |level| {
        format!(r#"care.night = {{ from = "{from}", until = "{until}", brightness = "{level}" }}"#)
    };
    for on_exit in [r#""clock""#, r#"{ message = "Bye" }"#] {
        for (setting, expected) in [
            (String::new(), 1.0),
            (r#"brightness = "dim""#.into(), 0.5),
            (night("dim"), 0.5),
            (night("off"), 0.0),
        ] {
            env.write_config(&format!("on_exit = {on_exit}\n{setting}"));
            env.run("vfdash run clock --panel mdm166a:virtual --wire w --seconds 0.1")
                .succeeds();
            let glass = WireLogReader::new("mdm166a", env.path("w")).glass();
            assert_eq!(
                (glass.brightness, glass.picture.is_dark()),
                (expected, expected == 0.0),
                "{on_exit} {setting}"
            );
        }
    }
}

#[test]
fn the_dm140gink_gets_the_layout_before_the_text() {
    let env = TestEnv::new();
    env.run("vfdash panel text One Two --panel dm140gink:virtual --wire w")
        .succeeds();
    let log = env.read("w");
    let two_lines = log.find("> 01 05 02 02").unwrap();
    let first_text = log.find("> 4F 6E 65").unwrap();
    assert!(two_lines < first_text, "{log}");
}
