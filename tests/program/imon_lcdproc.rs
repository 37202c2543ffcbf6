//! The iMON LCD as the first panel of the LCDproc server, beside the real LCDd's `imonlcd`.

use std::fmt::Write;

use vfdash::core::Bitmap;
use vfdash::drivers::{Glass, imon_lcd};

use crate::support::lcd_client::{LISTEN_CONFIG, LcdprocTestClient};
use crate::support::lcdd::RealLcdd;
use crate::support::lcdproc_server::{lcdproc_port, start_lcdproc_server};
use crate::support::observed_panel::ObservedPanel;
use crate::support::process::BackgroundProcess;
use crate::support::serial_panel::FakeSerialPanel;
use crate::support::simulation::{glass_after, new_emulator};
use crate::support::skip::skip_if_missing;
use crate::support::test_env::TestEnv;
use crate::support::wait::{wait_for, wait_until};

const SPIN: i32 = 1;
const BARS: i32 = 1 << 28;
/// Kodi sets this in every value for the icons, so that none is 0.
const NOT_ZERO: i32 = 1 << 30;

/// LCDd with a plain file in place of the device, and a client of it.
struct LcddOnFile {
    client: LcdprocTestClient,
    process: BackgroundProcess,
    env: TestEnv,
}

impl LcddOnFile {
    fn start(protocol: u8) -> Self {
        let env = TestEnv::new();
        let device = env.write("device", "");
        let options = format!("Protocol={protocol}\nDevice={device}\nOnExit=1");
        let RealLcdd { process, port } = RealLcdd::start(&env, "imonlcd", &options);
        let mut client = LcdprocTestClient::greeted(port);
        client.execute("screen_add s");
        Self {
            client,
            process,
            env,
        }
    }

    fn packets(&self) -> Vec<[u8; 8]> {
        let bytes = std::fs::read(self.env.path("device")).unwrap();
        bytes.as_chunks().0.to_vec()
    }
}

impl ObservedPanel for LcddOnFile {
    fn kind(&self) -> &str {
        "imon-lcd"
    }

    fn glass(&mut self) -> Glass {
        glass_after(self.kind(), &self.packets())
    }
}

/// The lit icons. Where a turning disc stands is left out, but not how many sectors it has.
fn icon_names(glass: &Glass) -> Vec<&'static str> {
    let names = glass.icons.iter().map(|icon| icon.name);
    names
        .map(|name| {
            if name.starts_with("disc_") {
                "disc"
            } else {
                name
            }
        })
        .collect()
}

fn connect_kodi(server: &BackgroundProcess) -> LcdprocTestClient {
    let mut kodi = LcdprocTestClient::greeted(lcdproc_port(server));
    assert!(kodi.request("info").starts_with("SoundGraph iMON LCD"));
    kodi
}

#[test]
fn what_lcdd_writes_decodes_to_its_picture_in_both_protocols() {
    if skip_if_missing(&["LCDd"]) {
        return;
    }
    // LCDd fills the first cell of the upper row, and the last of the lower.
    let widgets = "widget_add s a icon\nwidget_set s a 1 1 BLOCK_FILLED\n\
                   widget_add s b icon\nwidget_set s b 16 2 BLOCK_FILLED";
    let expected = Bitmap::from_fn(imon_lcd::SIZE, |x, y| {
        (x < 6 && y < 8) || (x >= 90 && y >= 8)
    });
    let mut logs = Vec::new();
    for (protocol, display_command) in [(0, 0x50), (1, 0x88)] {
        let mut lcdd = LcddOnFile::start(protocol);
        lcdd.client.execute(widgets);
        lcdd.wait_until(|glass| glass.picture == expected);
        assert_eq!(lcdd.packets()[0][7], display_command);

        let mut log = String::new();
        for packet in lcdd.packets() {
            let words = packet.map(|byte| format!("{byte:02X}"));
            writeln!(log, "0 > {}", words.join(" ")).unwrap();
        }
        lcdd.env.write("wire", &log);
        let decoded = lcdd.env.run("vfdash decode --panel imon-lcd wire");
        assert_eq!(decoded.succeeds().trim(), expected.to_string().trim());
        logs.push(log);

        // The emulator also takes its good-bye and its clock.
        lcdd.process.signal(rustix::process::Signal::TERM);
        lcdd.process.wait_for_exit();
        assert_ne!(lcdd.glass().picture, expected);
        assert!(
            lcdd.packets()
                .iter()
                .any(|packet| packet[0] == 0x80 && packet[7] == display_command)
        );
    }
    let env = TestEnv::new();
    env.write("wire", logs.concat());
    env.run("vfdash decode --panel imon-lcd wire")
        .fails_with("is of the protocol 0038");
}

/// Every bit alone, every number of every field, and then mixtures.
fn output_values() -> Vec<i32> {
    let mut values = Vec::new();
    for bit in (0..28).chain([29]) {
        values.push(NOT_ZERO | 1 << bit);
    }
    for number in 1..8 {
        // Each group has another number, so that no two can be mistaken for each other.
        let groups = number << 13 | ((number + 1) % 8) << 16 | ((number + 2) % 8) << 19;
        values.push(NOT_ZERO | number << 1 | (number % 4) << 4 | groups);
    }
    values.push(NOT_ZERO | 3 << 13 | 4 << 16 | 1 << 19);
    for number in 0..64 {
        let bar = |index: i32| ((number + 17 * index) % 64) << (6 * index);
        values.push(BARS | bar(0) | bar(1) | bar(2) | bar(3));
    }
    values.extend([NOT_ZERO | SPIN | 2, BARS, 0, -1, BARS | 5, -1, 2, -2, 0]);
    let mut mixture = 1_i32;
    for _ in 0..20 {
        mixture = mixture.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        values.push(mixture);
    }
    values
}

#[test]
fn output_lights_the_same_icons_and_bars_as_with_lcdd() {
    if skip_if_missing(&["LCDd"]) {
        return;
    }
    let mut lcdd = LcddOnFile::start(1);
    let env = TestEnv::new();
    let (server, mut wire) = start_lcdproc_server(&env, "imon-lcd");
    let mut kodi = connect_kodi(&server);
    let mut previous = Vec::new();
    for value in output_values() {
        let line = format!("output {value}");
        kodi.execute(&line);
        lcdd.client.execute(&line);
        // Each value changes something, so two panels that still show the last do not pass.
        (_, previous, _) = wait_for(
            || (value, icon_names(&lcdd.glass()), icon_names(&wire.glass())),
            |(_, theirs, ours)| *theirs != previous && theirs == ours,
        );
    }
}

#[test]
fn playback_turns_the_disc_lights_a_second_panel_and_ends_idleness() {
    let env = TestEnv::new();
    env.write_config(&format!(
        "{LISTEN_CONFIG}[care]\nidle = {{ after = \"1s\" }}"
    ));
    env.write("own.rhai", "text(\"OWN\")");
    let mut topfield = FakeSerialPanel::plug(&env.path("tty"), new_emulator("tf5100"));
    let (server, mut wire) = env.start_panel("imon-lcd", "--panel tf5100:tty own.rhai");
    let mut kodi = connect_kodi(&server);
    wire.wait_until(|glass| glass.brightness == 0.0);

    // For the MDM166A, these bits would be play and pause.
    let music = 1 << 1;
    let record = 1 << 25;
    kodi.execute(&format!("output {}", NOT_ZERO | SPIN | music | record));
    wire.wait_until(|glass| glass.is_lit("music") && glass.is_lit("disc_1"));
    wire.wait_until(|glass| glass.is_lit("disc_2") && glass.brightness == 1.0);
    let glass = topfield.wait_until(|glass| glass.is_lit("play") && glass.is_lit("rec"));
    assert!(!glass.is_lit("pause"));

    kodi.execute(&format!("output {}", NOT_ZERO | music));
    wire.wait_until(|glass| glass.brightness == 0.0);
    let volume_dialog = 1 << 22;
    kodi.execute("screen_add xbmc");
    let on_count = wire.text().matches("40 00 00 00 00 00 00 88").count();
    kodi.execute(&format!("output {}", NOT_ZERO | volume_dialog));
    wait_until(|| wire.text().matches("40 00 00 00 00 00 00 88").count() > on_count);
}

#[test]
fn seven_big_digits_fit() {
    let env = TestEnv::new();
    let (server, mut wire) = start_lcdproc_server(&env, "imon-lcd");
    let mut kodi = connect_kodi(&server);
    kodi.execute("screen_add xbmc");
    let digits = ["1 1", "4 10", "5 2", "8 3", "11 10", "12 4", "15 5"];
    for (index, digit) in digits.iter().enumerate() {
        kodi.execute(&format!(
            "widget_add xbmc d{index} num\nwidget_set xbmc d{index} {digit}"
        ));
    }
    wire.wait_for_picture("row([digits(\"1:23:45\"), spacer()])");
}
