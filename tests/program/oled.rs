//! The OLEDs, as far as they need no bus: their settings, their commands and luma's wire logs.

use std::path::Path;
use std::process::Command;

use embedded_graphics::geometry::Size;
use vfdash::core::Bitmap;

use crate::support::skip::skip;
use crate::support::test_env::TestEnv;

const KINDS: [&str; 3] = ["ssd1306", "ssd1309", "sh1106"];
/// Debian's packages are only for this one.
const SYSTEM_PYTHON: &str = "/usr/bin/python3";

/// Prints a wire log of luma showing the picture in the file `picture`, through its I2C layer.
const LUMA_PROGRAM: &str = "
import sys, types
from luma.core.interface.serial import i2c
from luma.core.render import canvas
from luma.oled import device
def write(address, control, data):
    print('0 >', bytes([control, *data]).hex(' '))
rows = open('picture').read().split()
bus = types.SimpleNamespace(write_i2c_block_data=write)
display = getattr(device, sys.argv[1])(i2c(bus=bus), height=len(rows))
with canvas(display) as draw:
    for y, row in enumerate(rows):
        draw.point([(x, y) for x, mark in enumerate(row) if mark == '#'], fill='white')
print('# exit')
";

fn has_luma() -> bool {
    let mut import = Command::new(SYSTEM_PYTHON);
    let output = import.args(["-c", "import luma.oled.device"]).output();
    output.is_ok_and(|output| output.status.success())
}

#[test]
fn the_bytes_of_luma_decode_to_its_picture() {
    if !has_luma() {
        return skip("python3-luma.oled is not installed; tests/run installs it");
    }
    let env = TestEnv::new();
    for kind in KINDS {
        for height in [64, 32] {
            let is_lit = |x, y| (x * x + 3 * y * y + x * y) % 11 < 4;
            let picture = Bitmap::from_fn(Size::new(128, height), is_lit).to_string();
            env.write("picture", &picture);
            let luma = env.run_program(Path::new(SYSTEM_PYTHON), &["-c", LUMA_PROGRAM, kind]);
            env.write("luma.log", luma.succeeds());

            let decode = format!("vfdash decode --panel {kind} luma.log");
            let sized = format!("{decode} --size 128x{height}");
            let shown = env.run(&format!("{sized} --before-exit")).succeeds();
            assert_eq!(shown, picture, "{kind}");
            // Without its size, a small picture is the upper half.
            let shown = env.run(&format!("{decode} --before-exit")).succeeds();
            assert!(shown.starts_with(&picture), "{kind}:\n{shown}");
            // luma switches the panel off as it ends.
            assert!(!env.run(&sized).succeeds().contains('#'));
        }
    }
}

fn write_panel_config(env: &TestEnv, kind: &str, line: &str) {
    env.write_config(&format!(
        "[[panel]]\nkind = \"{kind}\"\npath = \"virtual\"\n{line}\n"
    ));
}

#[test]
fn a_setting_that_is_written_wrongly_gets_help_at_its_place() {
    let env = TestEnv::new();
    for (line, help) in [
        ("address = 3c", "write `address = 0x3c`"),
        ("address = 0X3D # the jumper", "write `address = 0x3d`"),
        ("address = \"0x3d\"", "write 0x3d, without quotes"),
        ("address = 0x78", "printed on modules, so write 0x3c"),
        ("address = 78", "printed on modules, so write 0x3c"),
        ("address = 0x50", "`address` must be 0x3c or 0x3d\n"),
        ("rotate = 90", "`rotate` must be 0 or 180"),
        ("size = \"96x16\"", "must be \"128x64\" or \"128x32\""),
        ("column_offset = 5", "from 0 to 4"),
    ] {
        write_panel_config(&env, "ssd1306", line);
        let check = env.run("vfdash check");
        assert!(check.log.contains("config.toml:4:"), "{}", check.log);
        check.fails_with(help);
    }
}

#[test]
fn settings_change_the_bytes_but_the_preview_stays_upright() {
    let env = TestEnv::new();
    env.write("a.rhai", "text(\"Upright\")");
    let render = "vfdash render a.rhai --panel sh1106 --wire wire.log";
    let usual = env.run(render).succeeds();
    assert!(usual.contains('#'));
    for (line, bytes) in [
        ("rotate = 180", " A0 C0"),
        ("rotate = true", " A0 C0"),
        ("rotate = 0", " A1 C8"),
        ("rotate = false", " A1 C8"),
        ("column_offset = 0", "> 00 B0 00 10"),
    ] {
        write_panel_config(&env, "sh1106", line);
        let preview = env.run(&format!("{render} --config vfdash/config.toml"));
        assert_eq!(preview.succeeds(), usual, "{line}");
        assert!(env.read("wire.log").contains(bytes), "{line}");
    }
}

#[test]
fn the_direct_commands_show_stripes_dim_and_switch_off() {
    let env = TestEnv::new();
    for kind in KINDS {
        let run = |command: &str| {
            let panel = format!("--panel {kind}:virtual --size 128x32 --wire wire.log");
            env.run(&format!("vfdash panel {panel} {command}"))
                .succeeds()
        };
        let lit_row = "#".repeat(128) + "\n";
        let dark_row = ".".repeat(128) + "\n";
        assert_eq!(run("test-pattern"), lit_row.repeat(32));
        let striped_row = "#.".repeat(64) + "\n";
        assert_eq!(run("test-pattern vertical"), striped_row.repeat(32));
        let two_rows = format!("{lit_row}{dark_row}");
        assert_eq!(run("test-pattern horizontal"), two_rows.repeat(16));
        let dim = run("brightness dim");
        assert!(
            dim.starts_with(&lit_row) && dim.ends_with("brightness: 0.5\n"),
            "{dim}"
        );
        assert!(!run("clear").contains('#'));
        assert!(env.read("wire.log").ends_with("> 00 AE\n"));
    }
}

#[test]
fn a_path_that_is_no_bus_is_refused() {
    let env = TestEnv::new();
    let file = env.write("notes", "untouched");
    for path in [&file, "/dev/null"] {
        let cause = format!("{path} is not an I2C bus");
        env.run(&format!("vfdash run --panel ssd1306:{path}"))
            .fails_with(&cause);
        env.run(&format!("vfdash panel clear --panel ssd1306:{path}"))
            .fails_with(&cause);
    }
    assert_eq!(env.read("notes"), "untouched");
}
