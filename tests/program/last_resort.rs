//! A loop that is stuck in Rust code, which no limit on scripts can reach.

use rustix::process::Signal;

use crate::support::usage::Usage;
use crate::support::wire::{Watch, Wire};
use crate::support::{Process, Rig, binary, until, until_seen};

const PROGRAM: &str = "examples/stuck_program";

/// Runs the scripts `a.rhai`, which shows `FIRST`, and `b.rhai`, which shows `OTHER` if there is nothing else.
fn start(rig: &Rig) -> (Process, Wire) {
    rig.write("a.rhai", r#"text("FIRST" + plugin.none)"#);
    rig.write("b.rhai", r#"text("OTHER").priority("background")"#);
    let arguments = [
        "run",
        "a.rhai",
        "b.rhai",
        "--panel",
        "hp53131a:virtual",
        "--panel",
        "mdm166a:virtual",
    ];
    let process = rig.spawn(
        rig.command(binary().with_file_name(PROGRAM), &arguments)
            .args(["--wire", "wire"]),
    );
    let mut wire = Wire::new("hp53131a", rig.path("wire"));
    wire.reads("FIRST");
    (process, wire)
}

/// The first frame after the comment `# stuck` must be sixteen zero words.
fn assert_hp_was_blanked(wire: &Wire) {
    let log = wire.text();
    let (_, rest) = log
        .split_once("# stuck\n")
        .unwrap_or_else(|| panic!("{log}"));
    let (_, frame) = rest.lines().next().unwrap().split_once("> ").unwrap();
    assert_eq!(frame, ["00 00 00 00"; 16].join(" "));
}

#[test]
fn a_widget_that_never_returns_is_left_out_until_its_script_is_saved() {
    let rig = Rig::new();
    let (mut process, mut wire) = start(&rig);
    rig.write("a.rhai", "spinner()");
    process.logs("a.rhai held up vfdash for 5 s, so vfdash starts again without it");
    assert_hp_was_blanked(&wire);

    wire.reads("OTHER");
    Wire::new("mdm166a", rig.path("wire.2")).shows(r#"text("OTHER")"#);
    process.logs("is left out until it is saved again");
    rig.write("a.rhai", r#"text("MENDED")"#);
    wire.reads("MENDED");
    assert_eq!(process.log().matches("starts again").count(), 1);

    process.signal(Signal::TERM);
    assert!(process.ended().success());
    assert_eq!(
        rig.shell("vfdash decode --panel hp53131a --before-exit wire")
            .ok()
            .trim(),
        "MENDED"
    );
}

#[test]
fn a_widget_that_takes_too_much_memory_is_left_out() {
    let rig = Rig::new();
    let (process, mut wire) = start(&rig);
    rig.write("a.rhai", "hoarder()");
    process.logs("a.rhai took more than 256 MiB of memory, so vfdash starts again without it");
    wire.reads("OTHER");
}

#[test]
fn a_source_that_never_returns_is_left_out_and_its_script_stays() {
    let rig = Rig::new();
    let (process, mut wire) = start(&rig);
    rig.write("a.rhai", r#"text(silent.value ?? "UNKNOWN")"#);
    process.logs("the source silent held up vfdash for 5 s");
    // Another start, not the picture from before it.
    until(|| {
        wire.text()
            .split("# stuck")
            .nth(1)
            .is_some_and(|rest| rest.matches('>').count() > 1)
    });
    wire.reads("UNKNOWN");
}

#[test]
fn a_signal_ends_a_stuck_loop_with_the_panels_dark_and_the_plugins_gone() {
    for (signal, script) in [(Signal::INT, "spinner()"), (Signal::TERM, "sleeper()")] {
        let rig = Rig::new();
        rig.config("[plugin.none]\ncommand = [\"sh\", \"-c\", \"echo $$ >pid; exec sleep 600\"]");
        let (mut process, wire) = start(&rig);
        let read_pid = || std::fs::read_to_string(rig.path("vfdash/pid")).unwrap_or_default();
        let plugin = until_seen(read_pid, |pid| pid.ends_with('\n'));
        rig.write("a.rhai", script);
        until(|| rig.path("stuck").exists());

        process.signal(signal);
        assert!(process.ended().success());
        process.logs("a.rhai is stuck, so vfdash ends without waiting for it");
        assert_hp_was_blanked(&wire);
        assert!(
            Wire::new("mdm166a", rig.path("wire.2"))
                .glass()
                .picture
                .is_dark()
        );
        until(|| Usage::if_running(plugin.trim().parse().unwrap()).is_none());
    }
}

#[test]
fn check_and_render_fail_with_the_name_of_the_script() {
    let rig = Rig::new();
    rig.write("a.rhai", "sleeper()");
    let finish = |command| rig.finish(binary().with_file_name(PROGRAM), &[command, "a.rhai"]);
    std::thread::scope(|scope| {
        for command in ["check", "render"] {
            scope.spawn(move || finish(command).fails_with("a.rhai held up vfdash for 5 s"));
        }
    });
}

#[test]
fn a_script_on_an_overloaded_processor_is_not_taken_for_stuck() {
    let rig = Rig::new();
    let allowed = rustix::thread::sched_getaffinity(None).unwrap();
    let processor = (0..)
        .find(|&processor| allowed.is_set(processor))
        .unwrap()
        .to_string();
    let on_that_processor =
        |command: &[&str]| rig.spawn(rig.command("taskset", &["-c", &processor]).args(command));
    let _busy = on_that_processor(&["sh", "-c", "while :; do :; done"]);
    // At that priority it gets two fifths of the processor, so its 3 s for compiling take more than 7.
    rig.write(
        "a.rhai",
        (0..200_000)
            .map(|at| format!("let v{at} = w;\n"))
            .collect::<String>(),
    );
    let check = on_that_processor(&[
        "nice",
        "-n",
        "2",
        binary().to_str().unwrap(),
        "check",
        "a.rhai",
    ]);
    check.logs("a.rhai");
    assert!(check.log().contains("limit"), "{}", check.log());
}
