//! A loop that is stuck in Rust code, which no limit on scripts can reach.

use rustix::process::Signal;

use crate::support::observed_panel::ObservedPanel;
use crate::support::paths::{example_binary, vfdash_binary};
use crate::support::process::BackgroundProcess;
use crate::support::test_env::TestEnv;
use crate::support::usage::ResourceUsage;
use crate::support::wait::{wait_for, wait_until};
use crate::support::wire_log::WireLogReader;

const PROGRAM: &str = "stuck_program";

/// Runs the scripts `a.rhai`, which shows `FIRST`, and `b.rhai`, which shows `OTHER` if there is
/// nothing else.
fn start_stuck_program(env: &TestEnv) -> (BackgroundProcess, WireLogReader) {
    env.write("a.rhai", r#"text("FIRST" + plugin.none)"#);
    env.write("b.rhai", r#"text("OTHER").priority("background")"#);
    let arguments = [
        "run",
        "a.rhai",
        "b.rhai",
        "--panel",
        "hp53131a:virtual",
        "--panel",
        "mdm166a:virtual",
        "--wire",
        "wire",
    ];
    let process = env.spawn(&mut env.command(example_binary(PROGRAM), &arguments));
    let mut wire = WireLogReader::new("hp53131a", env.path("wire"));
    wire.wait_for_text("FIRST");
    (process, wire)
}

/// The first frame after the comment `# stuck` must be sixteen zero words.
fn assert_hp_was_blanked(wire: &WireLogReader) {
    let log = wire.text();
    let (_, rest) = log
        .split_once("# stuck\n")
        .unwrap_or_else(|| panic!("{log}"));
    let (_, frame) = rest.lines().next().unwrap().split_once("> ").unwrap();
    assert_eq!(frame, ["00 00 00 00"; 16].join(" "));
}

#[test]
fn a_widget_that_never_returns_is_left_out_until_its_script_is_saved() {
    let env = TestEnv::new();
    let (mut process, mut wire) = start_stuck_program(&env);
    env.write("a.rhai", "spinner()");
    process.wait_for_log("a.rhai held up vfdash for 5 s, so vfdash starts again without it");
    assert_hp_was_blanked(&wire);

    wire.wait_for_text("OTHER");
    WireLogReader::new("mdm166a", env.path("wire.2")).wait_for_picture(r#"text("OTHER")"#);
    process.wait_for_log("is left out until it is saved again");
    env.write("a.rhai", r#"text("MENDED")"#);
    wire.wait_for_text("MENDED");
    assert_eq!(process.log().matches("starts again").count(), 1);

    process.signal(Signal::TERM);
    assert!(process.wait_for_exit().success());
    assert_eq!(
        env.run("vfdash decode --panel hp53131a --before-exit wire")
            .succeeds()
            .trim(),
        "MENDED"
    );
}

#[test]
fn a_widget_that_takes_too_much_memory_is_left_out() {
    let env = TestEnv::new();
    let (process, mut wire) = start_stuck_program(&env);
    env.write("a.rhai", "hoarder()");
    process
        .wait_for_log("a.rhai took more than 256 MiB of memory, so vfdash starts again without it");
    wire.wait_for_text("OTHER");
}

#[test]
fn a_source_that_never_returns_is_left_out_and_its_script_stays() {
    let env = TestEnv::new();
    let (process, mut wire) = start_stuck_program(&env);
    env.write("a.rhai", r#"text(silent.value ?? "UNKNOWN")"#);
    process.wait_for_log("the source silent held up vfdash for 5 s");
    // Another start, not the picture from before it.
    wait_until(|| {
        let log = wire.text();
        let after_restart = log.split("# stuck").nth(1).unwrap_or_default();
        after_restart.matches('>').count() > 1
    });
    wire.wait_for_text("UNKNOWN");
}

#[test]
fn a_signal_ends_a_stuck_loop_with_the_panels_dark_and_the_plugins_gone() {
    for (signal, script) in [(Signal::INT, "spinner()"), (Signal::TERM, "sleeper()")] {
        let env = TestEnv::new();
        env.write_config(
            "[plugin.none]\ncommand = [\"sh\", \"-c\", \"echo $$ >pid; exec sleep 600\"]",
        );
        let (mut process, wire) = start_stuck_program(&env);
        let read_pid = || env.read_or_empty("vfdash/pid");
        let plugin = wait_for(read_pid, |pid| pid.ends_with('\n'));
        env.write("a.rhai", script);
        wait_until(|| env.path("stuck").exists());

        process.signal(signal);
        assert!(process.wait_for_exit().success());
        process.wait_for_log("a.rhai is stuck, so vfdash ends without waiting for it");
        assert_hp_was_blanked(&wire);
        assert!(
            WireLogReader::new("mdm166a", env.path("wire.2"))
                .glass()
                .picture
                .is_dark()
        );
        wait_until(|| ResourceUsage::if_running(plugin.trim().parse().unwrap()).is_none());
    }
}

#[test]
fn check_and_render_fail_with_the_name_of_the_script() {
    let env = TestEnv::new();
    env.write("a.rhai", "sleeper()");
    let run = |command| env.run_program(example_binary(PROGRAM), &[command, "a.rhai"]);
    std::thread::scope(|scope| {
        for command in ["check", "render"] {
            scope.spawn(move || run(command).fails_with("a.rhai held up vfdash for 5 s"));
        }
    });
}

#[test]
fn a_script_on_an_overloaded_processor_is_not_taken_for_stuck() {
    let env = TestEnv::new();
    let allowed = rustix::thread::sched_getaffinity(None).unwrap();
    let processor = (0..)
        .find(|&processor| allowed.is_set(processor))
        .unwrap()
        .to_string();
    let on_that_processor =
        |command: &[&str]| env.spawn(env.command("taskset", &["-c", &processor]).args(command));
    let _busy = on_that_processor(&["sh", "-c", "while :; do :; done"]);
    // At that priority it gets two fifths of the processor, so its 3 s for compiling take more
    // than 7.
    let slow_to_compile: String = (0..200_000)
        .map(|number| format!("let v{number} = w;\n"))
        .collect();
    env.write("a.rhai", slow_to_compile);
    let check = on_that_processor(&[
        "nice",
        "-n",
        "2",
        vfdash_binary().to_str().unwrap(),
        "check",
        "a.rhai",
    ]);
    check.wait_for_log("a.rhai");
    assert!(check.log().contains("limit"), "{}", check.log());
}
