//! What users stored with the first release still opens whole. The files are in `tests/released`.

use crate::support::wire::{Watch, Wire};
use crate::support::{Rig, repository};

const KINDS: [&str; 4] = ["dm140gink", "mdm166a", "tf5100", "hp53131a"];

fn rig_with_released_files() -> Rig {
    let rig = Rig::new();
    let files = repository().join("tests/released/.");
    rig.finish("cp", &["-r", files.to_str().unwrap(), "."]).ok();
    rig
}

fn expected(rig: &Rig, name: &str) -> String {
    std::fs::read_to_string(rig.path(&format!("expected/{name}.txt"))).unwrap()
}

#[test]
fn its_files_pass_check_without_a_warning() {
    let rig = rig_with_released_files();
    let checked =
        rig.shell("vfdash check --config vfdash/config.toml vfdash/config.toml vfdash/themes/lounge.toml state.json");
    assert_eq!((checked.code, checked.log.as_str()), (Some(0), ""));
}

#[test]
fn its_config_theme_script_and_state_file_give_the_same_pictures() {
    let rig = rig_with_released_files();
    for kind in KINDS {
        let render = format!(
            "vfdash render --config vfdash/config.toml --state state.json --panel {kind} --icons"
        );
        let pictures = [0, 4, 29]
            .map(|seconds| rig.shell(&format!("{render} --seconds {seconds}")).ok())
            .concat();
        assert!(
            pictures == expected(&rig, kind),
            "{kind} now shows:\n{pictures}"
        );
    }
}

#[test]
fn its_wire_logs_decode_to_the_same_pictures() {
    let rig = rig_with_released_files();
    for kind in KINDS {
        let decode = format!(
            "vfdash decode --config vfdash/config.toml --panel {kind} --icons wire/{kind}.log"
        );
        let picture = rig.shell(&decode).ok();
        assert!(
            picture == expected(&rig, &format!("{kind}-decoded")),
            "{kind} now shows:\n{picture}"
        );
    }
}

#[test]
fn its_config_runs_with_its_panels_plugins_and_server() {
    let rig = rig_with_released_files();
    let process = rig.start("vfdash run --wire live");
    process.logs("serving LCDproc clients");
    Wire::new("hp53131a", rig.path("live.4")).until(|glass| glass.text[0].starts_with("HOME"));
    assert!(!process.log().contains("error:"), "{}", process.log());
    let state = rig.start("vfdash state plugin --follow");
    state.reports(serde_json::json!({"plugin.weather.sky": "sun", "plugin.door": "shut"}));
}
