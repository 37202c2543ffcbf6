//! What the four panels need on other people's machines.

use std::io::Write;

use jiff::{Timestamp, ToSpan};

use crate::support::wire::{Watch, Wire, open_pty};
use crate::support::{Finished, Rig, binary, skip, until};

/// Runs vfdash with the rig's folder `sys` as `/sys`.
fn with_own_sysfs(rig: &Rig, arguments: &str) -> Finished {
    let line = format!("mount --bind sys /sys && exec \"$0\" {arguments}");
    rig.finish(
        "unshare",
        &["-rm", "sh", "-c", &line, binary().to_str().unwrap()],
    )
}

#[test]
fn a_usb_panel_that_another_program_detached_is_found_with_the_way_to_get_it_back() {
    let rig = Rig::new();
    if rig.shell("unshare -rm true").code != Some(0) {
        return skip("unshare cannot make a mount namespace here");
    }
    for (title, vendor, product) in [("MDM166A", "19c2", "6a11"), ("DM-140GINK", "040b", "7001")] {
        rig.write("sys/bus/usb/devices/3-1.4/idVendor", format!("{vendor}\n"));
        rig.write(
            "sys/bus/usb/devices/3-1.4/idProduct",
            format!("{product}\n"),
        );
        rig.write(
            "sys/bus/usb/devices/3-1.4/3-1.4:1.0/bInterfaceClass",
            "03\n",
        );
        for command in ["doctor", "run --seconds 0.3", "panel clear"] {
            let finished = with_own_sysfs(&rig, command);
            let said = [finished.out, finished.log].concat();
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

#[test]
fn the_topfields_power_key_acts_once_while_it_is_held() {
    let rig = Rig::new();
    rig.config(
        "[keys]\nfront_power = \"next_screen\"\nfront_up = { command = [\"touch\", \"done\"] }",
    );
    let screens = (0..6).map(|number| {
        rig.write(
            &format!("{number}.rhai"),
            format!("text({number}).duration(1000)"),
        )
    });
    let (mut pty, node) = open_pty();
    let arguments = format!(
        "{} --panel tf5100:{} --wire w",
        Vec::from_iter(screens).join(" "),
        node.display()
    );
    let _process = rig.start(&format!("vfdash run {arguments}"));
    let mut wire = Wire::new("tf5100", rig.path("w"));
    wire.reads("0");

    // All at once, since a stalled test must not look like a released key. The driver's tests have the gaps.
    pty.write_all(&[0x02, 0x20, 0x03].repeat(5)).unwrap();
    let mut emulator = crate::support::wire::emulator("tf5100");
    assert!(emulator.press("front_up"));
    pty.write_all(&emulator.take_output()).unwrap();
    until(|| rig.path("vfdash/done").exists());
    assert_eq!(
        wire.until(|glass| glass.text[0].trim() != "0").text[0].trim(),
        "1"
    );
}

#[test]
fn what_is_left_on_the_panel_at_exit_is_as_dim_as_the_config_says() {
    let rig = Rig::new();
    let [from, until] = [-2, 2].map(|hours| {
        (Timestamp::now() + hours.hours())
            .strftime("%H:%M")
            .to_string()
    });
    let night = |level| {
        format!(r#"care.night = {{ from = "{from}", until = "{until}", brightness = "{level}" }}"#)
    };
    for farewell in [r#""clock""#, r#"{ message = "Bye" }"#] {
        for (setting, expected) in [
            (String::new(), 1.0),
            (r#"brightness = "dim""#.into(), 0.5),
            (night("dim"), 0.5),
            (night("off"), 0.0),
        ] {
            rig.config(&format!("on_exit = {farewell}\n{setting}"));
            rig.shell("vfdash run clock --panel mdm166a:virtual --wire w --seconds 0.1")
                .ok();
            let glass = Wire::new("mdm166a", rig.path("w")).glass();
            assert_eq!(
                (glass.brightness, glass.picture.is_dark()),
                (expected, expected == 0.0),
                "{farewell} {setting}"
            );
        }
    }
}

#[test]
fn the_dm140gink_gets_the_layout_before_the_text() {
    let rig = Rig::new();
    rig.shell("vfdash panel text One Two --panel dm140gink:virtual --wire w")
        .ok();
    let log = std::fs::read_to_string(rig.path("w")).unwrap();
    let two_lines = log.find("> 01 05 02 02").unwrap();
    let first_text = log.find("> 4F 6E 65").unwrap();
    assert!(two_lines < first_text, "{log}");
}
