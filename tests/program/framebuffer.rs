//! The panel kind `framebuffer`: emulated, and against the kernel's `vfb` in QEMU.

use std::fs::{self, File};
use std::io::Read;

use rustix::process::Signal;

use crate::support::guest::run_in_guest;
use crate::support::skip::skip_if_missing;
use crate::support::test_env::{NOBODY, TestEnv};
use crate::support::wait::{wait_for, wait_until};

const PANEL: &str = "--panel framebuffer:/dev/fb0";
const CONFIG: &str = "[[panel]]\nkind = \"framebuffer\"\npath = \"/dev/fb0\"\n";
/// Whatever the size, it lights the top left, and a block in the bottom right.
const CORNERS: &str = "canvas(panel.width, panel.height).line(0, 0, 2, 0).line(0, 0, 0, 1)\
    .line(panel.width - 1, panel.height - 1, panel.width - 2, panel.height - 1)";

fn is_corner(x: usize, y: usize, [width, height]: [usize; 2]) -> bool {
    (y == 0 && x < 3) || (x, y) == (0, 1) || (y == height - 1 && x >= width - 2)
}

#[test]
fn a_log_replays_at_the_size_that_it_names() {
    let env = TestEnv::new();
    for (size, width) in [("256x64", 256), ("480x320", 480)] {
        let line = format!("vfdash render clock --panel framebuffer --size {size} --wire w");
        let rendered = env.run(&line).succeeds();
        assert!(rendered.contains('#') && rendered.lines().all(|row| row.len() == width));
        assert_eq!(
            env.run("vfdash decode --panel framebuffer w").succeeds(),
            rendered
        );
        env.run("vfdash decode --panel framebuffer w --out a.png")
            .succeeds();
        let (png_width, _) = image::image_dimensions(env.path("a.png")).unwrap();
        assert!(png_width.is_multiple_of(width as u32 + 6), "{png_width}");
    }
    env.run("vfdash render --panel framebuffer --size 513x64")
        .fails_with("to \"512x512\"");
}

#[test]
fn it_is_never_chosen_unasked_and_a_wrong_node_ends_the_run() {
    let env = TestEnv::new();
    env.run("vfdash run --panel framebuffer")
        .fails_with("give its path");
    env.run("vfdash run --panel framebuffer:/dev/null")
        .fails_with("/dev/null is not a framebuffer; /proc/fb lists them");
    let missing = env.run("vfdash run --panel framebuffer:absent --seconds 0.001");
    assert!(
        missing.log.contains("absent does not exist"),
        "{}",
        missing.log
    );
    missing.fails_with("never reached framebuffer:absent");
}

#[test]
fn a_saved_theme_changes_the_colours_and_the_exit_message_keeps_them() {
    let env = TestEnv::new();
    env.write("a.rhai", "text(1)");
    env.write("own.toml", "");
    env.write_config("on_exit = { message = \"Bye\" }");
    let (mut process, wire) = env.start_panel("framebuffer", "a.rhai --theme own.toml");
    wait_until(|| wire.text().contains("> 02 5C F5 DC 06 0D 0F FF\n"));
    env.write(
        "own.toml",
        "[glass]\nlit = \"#ff0000\"\nbackground = \"#0000ff\"",
    );
    wait_until(|| wire.text().contains("> 02 FF 00 00 00 00 FF FF\n"));
    process.signal(Signal::TERM);
    assert!(process.wait_for_exit().success());
    let log = wire.text();
    let (_, at_exit) = log.split_once("# exit").unwrap();
    assert!(at_exit.contains("1F 00 00 F8") && !at_exit.contains("> 02"));
}

#[test]
fn it_works_against_the_kernels_vfb() {
    if skip_if_missing(&["fbset"]) {
        return;
    }
    run_in_guest("framebuffer::in_the_guest", "vfb,vfb_enable=1");
}

/// The kernel's framebuffer in one mode.
struct GuestFramebuffer {
    size: [usize; 2],
    bits: usize,
}

impl GuestFramebuffer {
    /// Its rows are longer than what is visible of them.
    fn set(env: &TestEnv, size: [usize; 2], bits: usize) -> Self {
        let [width, height] = size;
        let longer = width + 5;
        env.run(&format!(
            "fbset -g {width} {height} {longer} {height} {bits}"
        ))
        .succeeds();
        Self { size, bits }
    }

    /// The value of each visible pixel, row by row.
    fn read(&self) -> Vec<u32> {
        let [width, height] = self.size;
        let stride = fs::read_to_string("/sys/class/graphics/fb0/stride").unwrap();
        let stride: usize = stride.trim().parse().unwrap();
        let mut memory = vec![0; stride * height];
        File::open("/dev/fb0")
            .unwrap()
            .read_exact(&mut memory)
            .unwrap();
        let mut values = Vec::new();
        for row in memory.chunks(stride) {
            for x in 0..width {
                let bytes = row[x * self.bits / 8..][..self.bits.div_ceil(8)]
                    .iter()
                    .rev();
                let value = bytes.fold(0, |value, &byte| value << 8 | u32::from(byte));
                values.push(if self.bits == 1 {
                    (value >> (x % 8)) & 1
                } else {
                    value
                });
            }
        }
        values
    }

    #[track_caller]
    fn wait_for(&self, expected: impl Fn(usize, usize) -> u32) {
        let [width, _] = self.size;
        let first_difference = || {
            let mut pixels = self.read().into_iter().enumerate();
            pixels.find(|&(at, value)| value != expected(at % width, at / width))
        };
        wait_for(first_difference, Option::is_none);
    }

    #[track_caller]
    fn wait_for_corners(&self, [lit, dark]: [u32; 2]) {
        self.wait_for(|x, y| {
            if is_corner(x, y, self.size) {
                lit
            } else {
                dark
            }
        });
    }
}

fn release_console() {
    fs::write("/sys/class/vtconsole/vtcon1/bind", "0").unwrap();
}

#[test]
#[ignore = "runs inside the guest"]
fn in_the_guest() {
    // The default theme's lit colour and background. vfb has red lowest, and at one bit 1 is black.
    const IN_16_BITS: [u32; 2] = [0xDFAB, 0x1061];
    const IN_24_BITS: [u32; 2] = [0xDC_F5_5C, 0x0F_0D_06];
    const IN_32_BITS: [u32; 2] = [0xFF_DC_F5_5C, 0xFF_0F_0D_06];
    const IN_1_BIT: [u32; 2] = [0, 1];
    let env = TestEnv::new();
    env.write("a.rhai", CORNERS);

    // vfb starts with a palette.
    env.run(&format!("vfdash run {PANEL}"))
        .fails_with("its pixel format (8 bits, visual 3, type 0) is neither");
    GuestFramebuffer::set(&env, [128, 64], 16);
    env.run(&format!("vfdash run {PANEL} --size 256x64"))
        .fails_with("does not fit on a framebuffer of 128x64");
    let mut unprivileged = env.vfdash_as(NOBODY, &["run", "--panel", "framebuffer:/dev/fb0"]);
    env.spawn(&mut unprivileged)
        .wait_for_log("usermod -aG video");

    env.write_config(&format!("refresh = 2\n{CONFIG}"));
    let has_console = || {
        env.run("vfdash doctor")
            .stdout
            .contains("the text console is bound")
    };
    assert!(has_console());
    let mut process = env.start("vfdash run a.rhai --wire w");
    process.wait_for_log("the text console is bound");
    assert!(has_console(), "while vfdash has the device");
    release_console();
    assert!(!has_console());
    env.run(&format!("vfdash run {PANEL}"))
        .fails_with("is in use by vfdash");

    // One process follows all these modes.
    for (size, bits, colours) in [
        ([128, 64], 16, IN_16_BITS),
        ([131, 32], 1, IN_1_BIT),
        ([75, 40], 24, IN_24_BITS),
        ([256, 64], 32, IN_32_BITS),
    ] {
        GuestFramebuffer::set(&env, size, bits).wait_for_corners(colours);
    }
    assert!(
        process
            .log()
            .contains("its size or pixel format has changed")
    );

    fs::write("/sys/bus/platform/drivers/vfb/unbind", "vfb.0").unwrap();
    process.wait_for_log("/dev/fb0 does not exist");
    let mut late = env.start(&format!("vfdash run a.rhai {PANEL} --wire late"));
    late.wait_for_log("/dev/fb0 does not exist");
    late.signal(Signal::STOP);
    fs::write("/sys/bus/platform/drivers/vfb/bind", "vfb.0").unwrap();
    release_console();
    let device = GuestFramebuffer::set(&env, [96, 48], 24);
    device.wait_for_corners(IN_24_BITS);
    process.signal(Signal::TERM);
    assert!(process.wait_for_exit().success());
    device.wait_for(|_, _| 0);

    // This one has never seen the device.
    late.signal(Signal::CONT);
    device.wait_for_corners(IN_24_BITS);
    env.write_config(&format!("{CONFIG}size = \"20x10\"\nscale = 3"));
    device.wait_for(|x, y| {
        let is_inside = (18..78).contains(&x) && (9..39).contains(&y);
        let is_lit = is_inside && is_corner((x - 18) / 3, (y - 9) / 3, [20, 10]);
        IN_24_BITS[usize::from(!is_lit)]
    });
    late.signal(Signal::TERM);
    assert!(late.wait_for_exit().success());

    let decoded = env.run("vfdash decode --panel framebuffer --before-exit late.2");
    let decoded = decoded.succeeds();
    let rows: Vec<_> = decoded.lines().collect();
    assert_eq!(
        [rows[0], rows[1], rows[9]],
        [
            "###.................",
            "#...................",
            "..................##"
        ]
    );
}
