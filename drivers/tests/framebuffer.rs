//! The bytes of a framebuffer at each depth, and its emulator on bytes that are written out here.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, Sender, channel};

use embedded_graphics::prelude::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use vfdash_core::{Bitmap, PanelColours};
use vfdash_drivers::framebuffer::{
    ColourField, Framebuffer, FramebufferEmulator, FramebufferMode, MODEL, Options, PixelFormat,
};
use vfdash_drivers::transport::Virtual;
use vfdash_drivers::{Emulator, Link};

const COLOURS: PanelColours = PanelColours::new([0xFF, 0x80, 0x10], [0x08, 0x04, 0x20]);

fn true_colour(bits: u32, fields: [(u32, u32); 4]) -> PixelFormat {
    let fields = fields.map(|(offset, length)| ColourField::new(offset, length));
    PixelFormat::TrueColour { bits, fields }
}

/// Each with the bytes of a lit pixel and then of a dark one, in [`COLOURS`].
fn colour_formats() -> [(PixelFormat, &'static str); 7] {
    let format = true_colour;
    [
        (PixelFormat::RGB565, "02 FC 24 08"),
        (format(16, [(0, 5), (5, 6), (11, 5), (0, 0)]), "1F 14 21 20"),
        (
            format(16, [(0, 5), (5, 5), (10, 5), (15, 1)]),
            "1F 8A 01 90",
        ),
        (
            format(24, [(16, 8), (8, 8), (0, 8), (0, 0)]),
            "10 80 FF 20 04 08",
        ),
        (
            format(24, [(0, 8), (8, 8), (16, 8), (0, 0)]),
            "FF 80 10 08 04 20",
        ),
        (
            format(32, [(16, 8), (8, 8), (0, 8), (32, 0)]),
            "10 80 FF 00 20 04 08 00",
        ),
        (
            format(32, [(0, 8), (8, 8), (16, 8), (24, 8)]),
            "FF 80 10 FF 08 04 20 FF",
        ),
    ]
}

fn hex(text: &str) -> Vec<u8> {
    let words = text.split_whitespace();
    words
        .map(|word| u8::from_str_radix(word, 16).unwrap())
        .collect()
}

struct RecordedFramebuffer {
    display: Framebuffer<Sender<Vec<u8>>>,
    messages: Receiver<Vec<u8>>,
}

impl RecordedFramebuffer {
    /// One that has had its first flush.
    fn new(mode: FramebufferMode, options: Options) -> Self {
        let (sender, messages) = channel();
        let mut display = Framebuffer::new(sender, mode, options).unwrap();
        display.set_colours(COLOURS);
        let mut recorded = Self { display, messages };
        recorded.light(&[]);
        recorded
    }

    /// The messages that lighting these pixels brings about.
    fn light(&mut self, pixels: &[(i32, i32)]) -> Vec<Vec<u8>> {
        let pixels = pixels.iter().map(|&at| Pixel(at.into(), true.into()));
        let Ok(()) = self.display.draw_iter(pixels);
        self.display.flush().unwrap();
        self.messages.try_iter().collect()
    }
}

fn mono(width: u32, height: u32, one_is_lit: bool) -> FramebufferMode {
    FramebufferMode::new(Size::new(width, height), PixelFormat::Mono { one_is_lit })
}

#[test]
fn each_colour_format_has_its_bytes_at_an_odd_stride_and_with_offsets() {
    for (format, lit_then_dark) in colour_formats() {
        let mut mode = FramebufferMode::new(Size::new(8, 8), format);
        mode.stride = 51;
        mode.left = 2;
        mode.top = 3;
        let pixels = hex(lit_then_dark);
        let (lit, dark) = pixels.split_at(pixels.len() / 2);
        // Row 5 of the memory starts at byte 255.
        let position = match format.bits() {
            16 => "00 00 01 03",
            24 => "00 00 01 05",
            _ => "00 00 01 07",
        };
        let expected = [&[0], &hex(position)[..], dark, lit, &dark.repeat(6)].concat();
        let mut panel = RecordedFramebuffer::new(mode, Options::default());
        assert_eq!(panel.light(&[(1, 2)]), [expected], "{format:?}");
    }
}

#[test]
fn one_bit_has_the_leftmost_pixel_lowest_in_both_visuals() {
    for (one_is_lit, expected) in [
        (true, "00 00 00 00 05 01 04"),
        (false, "00 00 00 00 05 FE FB"),
    ] {
        let mut mode = mono(12, 8, one_is_lit);
        mode.stride = 5;
        let mut panel = RecordedFramebuffer::new(mode, Options::default());
        assert_eq!(panel.light(&[(0, 1), (10, 1)]), [hex(expected)]);
    }
    let mut panned = mono(8, 8, true);
    panned.stride = 3;
    panned.left = 11;
    let mut panel = RecordedFramebuffer::new(panned, Options::default());
    assert_eq!(
        panel.light(&[(0, 0), (7, 0)]),
        [hex("00 00 00 00 01 08 04")]
    );
}

#[test]
fn only_changed_rows_are_written() {
    let mut panel = RecordedFramebuffer::new(mono(8, 8, true), Options::default());
    let pixels = [(0, 1), (1, 2), (2, 5)];
    let expected = ["00 00 00 00 01 01 02", "00 00 00 00 05 04"].map(hex);
    assert_eq!(panel.light(&pixels), expected);
    assert!(panel.light(&pixels).is_empty());

    let mut options = Options::default();
    options.single_write = true;
    let mut panel = RecordedFramebuffer::new(mono(8, 8, true), options);
    assert_eq!(panel.light(&pixels), [hex("00 00 00 00 01 01 02 00 00 04")]);
}

#[test]
fn a_small_picture_is_scaled_and_centred() {
    let mut options = Options::default();
    options.size = Some(Size::new(8, 8));
    options.scale = Some(2);
    let mut panel = RecordedFramebuffer::new(mono(24, 18, true), options);
    let expected = hex("00 00 00 00 03 30 00 0C 30 00 0C");
    assert_eq!(panel.light(&[(0, 0), (7, 0)]), [expected]);
}

#[test]
fn brightness_scales_the_colours_and_zero_is_black() {
    let (format, _) = colour_formats()[4];
    let mode = FramebufferMode::new(Size::new(8, 8), format);
    let mut panel = RecordedFramebuffer::new(mode, Options::default());
    panel.display.set_brightness(0.5);
    let messages = panel.light(&[(0, 0)]);
    assert_eq!(messages[0], hex("02 80 41 09 05 03 11 80"));
    assert_eq!(messages[1][5..11], hex("80 41 09 05 03 11"));
    panel.display.set_brightness(0.0);
    assert_eq!(panel.light(&[])[1], [0; 5 + 8 * 8 * 3]);
}

#[test]
fn the_picture_stays_within_its_limit_and_must_fit() {
    let size_on = |width, height, options| {
        let display = Framebuffer::new(channel().0, mono(width, height, true), options);
        display
            .map(|display| display.size())
            .map_err(|error| error.to_string())
    };
    let mut options = Options::default();
    assert_eq!(size_on(480, 320, options), Ok(Size::new(480, 320)));
    assert_eq!(size_on(800, 480, options), Ok(Size::new(400, 240)));
    assert_eq!(size_on(1920, 1080, options), Ok(Size::new(480, 270)));
    options.scale = Some(1);
    assert_eq!(size_on(800, 480, options), Ok(Size::new(512, 480)));
    options.size = Some(Size::new(256, 64));
    let error = size_on(128, 64, options).unwrap_err();
    assert!(error.contains("256x64 at scale 1 does not fit"), "{error}");
}

/// 8x8 in one bit, where 1 is black, with a stride of 4.
const MONO_MODE: &str = "01 00 00 00 08 00 00 00 08 00 00 00 00 00 00 00 00 00 00 00 04 \
    01 00 00 00 00 00 00 00 00 00 00 00 00 08 00 00 00 08 00 00 00 01";

#[test]
fn a_log_is_read_in_the_mode_that_it_names_or_else_in_rgb565() {
    let replay = |log: &str| {
        let mut emulator = FramebufferEmulator::new(Size::new(8, 8));
        MODEL.replay(log, &mut emulator).unwrap();
        emulator.glass().picture.to_string()
    };
    let in_mono = replay(&format!("0 > {MONO_MODE}\n0 > 00 00 00 00 04 7C"));
    assert!(in_mono.starts_with("........\n##.....#\n"), "{in_mono}");
    let in_rgb565 = replay("0 > 00 00 00 00 12 FF FF 1F 00 E0 07");
    assert!(in_rgb565.starts_with("........\n.#.#....\n"), "{in_rgb565}");
}

#[test]
fn the_emulator_refuses_what_no_driver_should_write() {
    let too_short_a_stride = MONO_MODE.replace("00 00 00 04", "00 00 00 00");
    for (first, second, cause) in [
        ("", "00 00 00 40 00 00 00", "above or below"),
        ("", "00 00 00 00 01 00 00", "part of a pixel"),
        ("", "03", "expected 00"),
        ("", &too_short_a_stride, "longer than the stride"),
        (MONO_MODE, "00 00 00 00 00 00 00", "beside the visible"),
        ("02 FF 00 00 00 00 00 FF", "00 00 00 00 00 1F 00", "neither"),
    ] {
        let mut emulator = FramebufferEmulator::default();
        if !first.is_empty() {
            emulator.feed(&hex(first)).unwrap();
        }
        let violation = emulator.feed(&hex(second)).unwrap_err();
        assert!(violation.0.contains(cause), "{second}: {violation}");
    }
}

/// Fails once, after this many writes.
struct LinkThatFailsOnce(Virtual, Arc<AtomicUsize>);

impl Link for LinkThatFailsOnce {
    fn write(&mut self, message: &[u8]) -> io::Result<()> {
        if self.1.fetch_sub(1, Ordering::Relaxed) == 0 {
            return Err(io::ErrorKind::Other.into());
        }
        self.0.write(message).unwrap();
        Ok(())
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(29),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn in_any_mode_the_glass_equals_the_picture_after_each_successful_flush(
        format in 0_usize..9,
        scale in 1_u32..4,
        [spare_columns, spare_rows, left, top, padding] in prop::array::uniform5(prop_oneof![Just(0), 0_u32..12]),
        frames in prop::collection::vec((any::<u64>(), 0_usize..30, prop::sample::select(&[1.0, 1.0, 0.3])), 1..8),
    ) {
        let format = match colour_formats().get(format) {
            Some(&(format, _)) => format,
            None => PixelFormat::Mono { one_is_lit: format == 8 },
        };
        let size = Size::new(9, 8);
        let device = size * scale + Size::new(spare_columns, spare_rows);
        let mut mode = FramebufferMode::new(device, format);
        mode.left = left;
        mode.top = top;
        mode.stride = ((left + device.width) * format.bits()).div_ceil(8) + padding;
        let mut options = Options::default();
        options.size = Some(size);
        options.scale = Some(scale);

        let panel = Virtual::new(Box::new(FramebufferEmulator::default()));
        let writes_left = Arc::new(AtomicUsize::new(0));
        let link = LinkThatFailsOnce(panel.clone(), writes_left.clone());
        let mut display = Framebuffer::new(link, mode, options).unwrap();
        display.set_colours(COLOURS);
        let mut picture = Bitmap::new(size);
        for (bits, writes, brightness) in frames {
            for [x, y] in bits.to_le_bytes().as_chunks::<2>().0 {
                picture.set(u32::from(x % 9), u32::from(y % 8), y & 0x30 != 0);
            }
            let Ok(()) = picture.draw(&mut display);
            display.set_brightness(brightness);
            writes_left.store(if writes < 10 { writes } else { usize::MAX }, Ordering::Relaxed);
            if display.flush().is_ok() {
                prop_assert_eq!(&panel.glass().picture, &picture);
                prop_assert_eq!(panel.with(|emulator| emulator.finish()), Ok(()));
            }
        }
    }
}
