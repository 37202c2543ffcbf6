//! What users stored with the first release still opens whole. The files are in `tests/released`.

use crate::support::observed_panel::ObservedPanel;
use crate::support::paths::repository;
use crate::support::test_env::TestEnv;
use crate::support::wire_log::WireLogReader;

/// The panels that the first release had.
const RELEASED_KINDS: [&str; 4] = ["dm140gink", "mdm166a", "tf5100", "hp53131a"];

fn env_with_released_files() -> TestEnv {
    let env = TestEnv::new();
    let files = repository().join("tests/released/.");
    env.run_program("cp", &["-r", files.to_str().unwrap(), "."])
        .succeeds();
    env
}

fn expected(env: &TestEnv, name: &str) -> String {
    env.read(&format!("expected/{name}.txt"))
}

#[test]
fn its_files_pass_check_without_a_warning() {
    let env = env_with_released_files();
    let checked = env.run(
        "vfdash check --config vfdash/config.toml vfdash/config.toml \
         vfdash/themes/lounge.toml state.json",
    );
    assert_eq!((checked.code, checked.log.as_str()), (Some(0), ""));
}

#[test]
fn its_config_theme_script_and_state_file_give_the_same_pictures() {
    let env = env_with_released_files();
    for kind in RELEASED_KINDS {
        let render = format!(
            "vfdash render --config vfdash/config.toml --state state.json --panel {kind} --icons"
        );
        let pictures = [0, 4, 29]
            .map(|seconds| env.run(&format!("{render} --seconds {seconds}")).succeeds())
            .concat();
        assert!(
            pictures == expected(&env, kind),
            "{kind} now shows:\n{pictures}"
        );
    }
}

#[test]
fn its_wire_logs_decode_to_the_same_pictures() {
    let env = env_with_released_files();
    for kind in RELEASED_KINDS {
        let decode = format!(
            "vfdash decode --config vfdash/config.toml --panel {kind} --icons wire/{kind}.log"
        );
        let picture = env.run(&decode).succeeds();
        assert!(
            picture == expected(&env, &format!("{kind}-decoded")),
            "{kind} now shows:\n{picture}"
        );
    }
}

#[test]
fn its_config_runs_with_its_panels_plugins_and_server() {
    let env = env_with_released_files();
    let process = env.start("vfdash run --wire live");
    process.wait_for_log("serving LCDproc clients");
    WireLogReader::new("hp53131a", env.path("live.4"))
        .wait_until(|glass| glass.text[0].starts_with("HOME"));
    assert!(!process.log().contains("error:"), "{}", process.log());
    let state = env.start("vfdash state plugin --follow");
    state.wait_for_state(serde_json::json!({"plugin.weather.sky": "sun", "plugin.door": "shut"}));
}
