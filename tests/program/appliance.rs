//! Coming back by itself: unplugging, sleep, lost memory, exit and first run.

use rustix::process::Signal;

use crate::support::fake_logind::FakeLogind;
use crate::support::wire::{SerialPanel, Watch, Wire, emulator};
use crate::support::{Rig, binary, lacks, until};

const LABEL: &str = "text(\"Label\").indicator(\"mute\")";

#[test]
fn a_serial_adapter_may_come_late_vanish_and_return() {
    let rig = Rig::new();
    rig.write("a.rhai", LABEL);
    let process = rig.start("vfdash run a.rhai --panel tf5100:tty");
    process.logs("tty does not exist");
    for round in 1..=2 {
        let mut topfield = SerialPanel::plug(&rig.path("tty"), emulator("tf5100"));
        topfield.until(|glass| glass.text[0].trim() == "LABEL" && glass.is_lit("mute"));
        until(|| process.log().matches("connected at").count() == round);
        drop(topfield);
        until(|| process.log().matches("does not exist").count() == round + 1);
    }
    assert_eq!(
        process
            .log()
            .lines()
            .filter(|line| line.contains("tf5100"))
            .count(),
        7,
        "{}",
        process.log()
    );
}

/// The example's panel writes a file, so a pipe in its place is a device that is as slow as a test likes.
#[test]
fn a_stuck_panel_holds_up_no_other_and_skips_frames_and_a_failed_write_is_one_log_entry() {
    let (rig, example) = (Rig::new(), binary().with_file_name("examples/extended"));
    rig.write("a.rhai", "state.runs = (state.runs ?? 0) + 1; every(0.05); if state.runs < 30 { text(state.runs) } else { text(\"END\") }");
    rig.shell("mkfifo slow").ok();
    let arguments = [
        "run",
        "a.rhai",
        "--panel",
        "hp53131a:virtual",
        "--panel",
        "textfile:slow",
        "--wire",
        "w",
    ];
    let process = rig.spawn(&mut rig.command(example, &arguments));
    Wire::new("hp53131a", rig.path("w")).reads("END");
    let frames = || std::fs::read_to_string(rig.path("slow")).unwrap();
    let end: Vec<_> = crate::support::glass_of("mdm166a", "text(\"END\")")
        .picture
        .to_string()
        .lines()
        .map(|row| row[..64].to_owned())
        .collect();
    let mut seen = frames();
    if seen.lines().count() == 16 {
        seen += &frames();
    }
    assert_eq!(seen.lines().skip(16).collect::<Vec<_>>(), end);

    std::fs::remove_file(rig.path("slow"))
        .and_then(|()| std::fs::create_dir(rig.path("slow")))
        .unwrap();
    rig.write("a.rhai", "text(\"AGAIN\")");
    process.logs("lost:");
    std::fs::remove_dir(rig.path("slow")).unwrap();
    until(|| std::fs::read_to_string(rig.path("slow")).is_ok_and(|picture| picture.contains('#')));
    assert_eq!(
        process.log().matches("error").count(),
        2,
        "{}",
        process.log()
    );
}

#[test]
fn a_panel_that_loses_its_memory_unseen_becomes_whole_again() {
    for kind in ["dm140gink", "mdm166a", "tf5100"] {
        let rig = Rig::new();
        rig.config("refresh = 1");
        rig.write("a.rhai", format!("{LABEL}.small_digits(\"1234\")"));
        let (_process, mut wire) = rig.display(kind, "a.rhai");
        wire.shows(&format!("{LABEL}.small_digits(\"1234\")"));
        let whole = wire.until(|glass| glass.is_lit("mute") && glass.brightness == 1.0);
        until(|| wire.glass() == whole && wire.emulator.finish().is_ok());
        wire.emulator.power_cycle();
        assert_ne!(wire.emulator.glass(), whole);
        wire.until(|glass| *glass == whole);
    }
}

#[test]
fn it_is_dark_before_the_machine_may_sleep_and_whole_after() {
    if lacks(&["dbus-daemon"]) {
        return;
    }
    let rig = Rig::new();
    let logind = FakeLogind::start(&rig);
    rig.config("refresh = 0");
    rig.write("a.rhai", LABEL);
    let (_process, mut wire) = rig.display("mdm166a", "a.rhai");
    for _ in 0..2 {
        wire.shows(LABEL);
        logind.go_to_sleep();
        assert!(wire.glass().picture.is_dark() && wire.glass().icons.is_empty());
        wire.emulator.power_cycle();
        logind.wake_up();
        wire.until(|glass| glass.is_lit("mute") && glass.brightness == 1.0);
    }
}

#[test]
fn the_clock_that_shows_in_sleep_is_as_dim_as_the_config_says() {
    if lacks(&["dbus-daemon"]) {
        return;
    }
    let rig = Rig::new();
    let logind = FakeLogind::start(&rig);
    rig.config("on_sleep = \"clock\"\nbrightness = \"dim\"");
    rig.write("a.rhai", LABEL);
    let (_process, mut wire) = rig.display("mdm166a", "a.rhai");
    wire.shows(LABEL);
    logind.go_to_sleep();
    assert!(
        wire.text().ends_with("1B 02 01\n"),
        "the last command shows the clock:\n{}",
        wire.text()
    );
    assert_eq!(wire.glass().brightness, 0.5);
}

#[test]
fn it_exits_to_a_message_or_to_the_panels_own_clock() {
    let rig = Rig::new();
    rig.config("on_exit = { message = \"Good night\" }");
    rig.shell("vfdash run --panel tf5100:virtual --panel mdm166a:virtual --wire w --seconds 0.1")
        .ok();
    Wire::new("mdm166a", rig.path("w.2")).shows("text(\"Good night\").fit().align(\"center\")");
    rig.config("on_exit = \"clock\"");
    let minute = || {
        (jiff::Timestamp::now() + std::time::Duration::from_secs(30))
            .strftime("1B 00 %M %H 1B 02 01\n")
            .to_string()
    };
    let before = minute();
    rig.shell("vfdash run --panel mdm166a:virtual --wire w --seconds 0.1")
        .ok();
    let log = std::fs::read_to_string(rig.path("w")).unwrap();
    assert!(log.ends_with(&before) || log.ends_with(&minute()), "{log}");
}

#[test]
fn a_signal_in_the_middle_of_slow_writes_cuts_no_command() {
    let rig = Rig::new();
    let mut topfield = SerialPanel::plug(&rig.path("tty"), emulator("tf5100"));
    // Faster than 19200 baud can carry, so that it is always in the middle of a frame.
    rig.write("a.rhai", "marquee(\"MW*8 XKQ# 0123456789 ZYX\").speed(1000).pause(0).small_digits(every(0.04) % 10000)");
    let mut process = rig.start("vfdash run a.rhai --panel tf5100:tty");
    until(|| topfield.panel.traffic().1 > 500);
    process.signal(Signal::TERM);
    assert!(process.ended().success());
    topfield.until(|glass| glass.picture.is_dark() && glass.icons.is_empty());
    until(|| topfield.panel.with(|emulator| emulator.finish().is_ok()));
}

#[test]
fn setup_shows_what_it_writes_and_overwrites_nothing() {
    let rig = Rig::new();
    let (rule, unit) = (
        rig.path("root/etc/udev/rules.d/70-vfdash.rules"),
        rig.path("systemd/user/vfdash.service"),
    );
    assert!(
        rig.shell("vfdash setup --root root --dry-run")
            .ok()
            .contains("19c2")
            && !rule.exists()
    );
    rig.shell("vfdash setup --root root").ok();
    let text = std::fs::read_to_string(rule).unwrap();
    for (vendor, product) in vfdash::drivers::models()
        .iter()
        .flat_map(|model| model.usb_ids())
    {
        let line = text
            .lines()
            .find(|line| {
                line.contains(&format!("{vendor:04x}")) && line.contains(&format!("{product:04x}"))
            })
            .unwrap();
        assert!(line.contains("MODE=\"0660\"") && line.contains("uaccess"));
    }
    rig.shell("vfdash setup --user").ok();
    if !lacks(&["systemd-analyze"]) {
        assert_eq!(
            rig.shell(&format!(
                "systemd-analyze verify --man=no {}",
                unit.display()
            ))
            .ok(),
            ""
        );
    }
    std::fs::write(&unit, "mine").unwrap();
    assert!(
        rig.shell("vfdash setup --user")
            .ok()
            .contains("left as it is")
    );
    assert_eq!(std::fs::read(unit).unwrap(), b"mine");
}

#[test]
fn doctor_gives_a_fix_for_each_fault() {
    let rig = Rig::new();
    assert!(
        rig.shell("vfdash doctor")
            .out
            .contains("note   session bus")
    );
    rig.config("[[panel]]\nkind = \"tf5100\"\npath = \"gone\"\n[plugin.a]\ncommand = [\"no-such-program\"]");
    rig.write("vfdash/scripts/a.rhai", "txet(1)");
    let report = rig.shell("vfdash doctor");
    for fault in [
        "FAULT  panel",
        "FAULT  plugin a",
        "a.rhai:1:1: unknown function",
    ] {
        assert!(
            report.code == Some(1)
                && report
                    .out
                    .split(fault)
                    .nth(1)
                    .is_some_and(|rest| rest.contains("fix: ")),
            "{}",
            report.out
        );
    }
}

#[test]
fn under_journald_each_line_has_its_priority() {
    let rig = Rig::new();
    let script = "JOURNAL_STREAM=$(stat -Lc %d:%i /proc/$$/fd/2) exec \"$0\" check none.rhai";
    assert!(
        rig.finish("sh", &["-c", script, binary().to_str().unwrap()])
            .log
            .starts_with("<3>none.rhai: cannot be read")
    );
}
