//! Random frames through each driver and its strict emulator, and random bytes into every decoder.

use std::io;
use std::sync::Arc;

use embedded_graphics::prelude::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use vfdash_core::{Bitmap, Cell, Fixtures, Frame, Medium, PanelInfo, Picture, Value};
use vfdash_drivers::tf5100::{ReplyParser, SegmentMap};
use vfdash_drivers::transport::{Virtual, parse_wire_line};
use vfdash_drivers::{Accepts, Link, Settings, Start, hp53131a, models};

/// Drops the writes whose turn in `failures` is true. A violation must not pass for one of those.
struct Unreliable {
    panel: Virtual,
    failures: std::vec::IntoIter<bool>,
}

impl Link for Unreliable {
    fn write(&mut self, message: &[u8]) -> io::Result<()> {
        if self.failures.next() == Some(true) {
            return Err(io::Error::from_raw_os_error(5));
        }
        self.panel
            .write(message)
            .map_err(|violation| panic!("{violation}"))
    }
}

#[derive(Clone, Debug)]
struct Scene {
    /// Few and small, so that pictures recur and differ in places.
    patches: Vec<(u32, u32, u16)>,
    text: String,
    icon: prop::sample::Index,
    forgets: bool,
}

fn scenes() -> impl Strategy<Value = Scene> {
    let patches = prop::collection::vec((0_u32..112, 1_u32..40, any::<u16>()), 0..6);
    (
        patches,
        "[1-9A-NP-Z #+/-]{8}",
        any::<prop::sample::Index>(),
        prop::bool::weighted(0.1),
    )
        .prop_map(|(patches, text, icon, forgets)| Scene {
            patches,
            text,
            icon,
            forgets,
        })
}

fn frame(scene: &Scene, info: &PanelInfo, icon: &str) -> Frame {
    let covers = |x: u32, y: u32| {
        scene
            .patches
            .iter()
            .any(|&(left, width, rows)| (left..left + width).contains(&x) && rows >> y & 1 == 1)
    };
    let picture = match info.medium {
        Medium::Pixels => Picture::Pixels(Bitmap::from_fn(info.size, covers)),
        Medium::Cells { separators } => Picture::Cells(Cell::spell(&scene.text, separators)),
    };
    let mut fixtures = Fixtures::default();
    fixtures.indicators.insert(icon.into(), true);
    Frame {
        picture,
        fixtures: Arc::new(fixtures),
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 120, rng_seed: RngSeed::Fixed(140), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn after_every_successful_flush_the_glass_equals_the_frame(
        scenes in prop::collection::vec(scenes(), 6),
        order in prop::collection::vec(0_usize..6, 1..20),
        failures in prop::collection::vec(prop::bool::weighted(0.04), 0..400),
        varied: bool,
    ) {
        for &model in models() {
            let mut settings = Settings::default();
            for setting in model.settings.iter().filter(|_| varied) {
                match setting.accepts {
                    Accepts::Flag => settings.set(setting, Value::Bool(true)).unwrap(),
                    Accepts::Choice(words) => settings.set(setting, words[1].into()).unwrap(),
                    _ => {}
                }
            }
            let (info, icons) = (model.info(), model.faceplate().icons);
            let panel = Virtual::new(model.emulate(&settings).unwrap());
            let link = Unreliable { panel: panel.clone(), failures: failures.clone().into_iter() };
            let mut driver = model.drive(Box::new(link), &settings, Start::Fresh).unwrap();
            for scene in order.iter().map(|&index| &scenes[index]) {
                let icon = scene.icon.get(&icons).name;
                let frame = frame(scene, &info, icon);
                if scene.forgets {
                    driver.forget();
                }
                if driver.show(&frame).is_err() {
                    continue;
                }
                let glass = panel.glass();
                match &frame.picture {
                    Picture::Pixels(picture) => prop_assert_eq!(&glass.picture, picture),
                    Picture::Cells(_) => prop_assert_eq!(&glass.text[0][..8], &scene.text),
                }
                prop_assert_eq!(glass.icons.iter().map(|lit| lit.name).collect::<Vec<_>>(), [icon]);
                prop_assert_eq!(panel.with(|emulator| emulator.finish()), Ok(()));
            }
        }
    }

    #[test]
    fn no_bytes_make_a_decoder_panic(
        // Mostly the bytes that commands are made of, or nothing would get past the first check.
        messages in prop::collection::vec(prop::collection::vec(
            prop_oneof![0_u8..9, any::<u8>(), prop::sample::select(&[0x1B, 0x1D, 0x25, 0x30, 0x60, 0x70, 0x92, 0x13, 0xA5][..])], 0..18), 0..60),
    ) {
        let mut parser = ReplyParser::default();
        for &model in models() {
            let mut emulator = model.emulate(&Settings::default()).unwrap();
            for message in &messages {
                let (length, short) = (message.len() as u8, &message[..message.len().min(8)]);
                let framed = [[&[length], &message[..]].concat(), [&[2], &message[..], &[3]].concat()];
                let _ = [&message[..], short, &framed[0], &framed[1]].map(|bytes| emulator.feed(bytes));
            }
            let _ = emulator.finish();
            prop_assert!(emulator.glass().picture.size().width >= model.info().size.width);
        }
        for message in &messages {
            prop_assert!(parser.push(message).len() <= message.len() + 6);
            let text = String::from_utf8_lossy(message);
            prop_assert!(SegmentMap::parse(&text).is_err());
            prop_assert!(parse_wire_line(&text).map_or_else(|(offset, _)| text.is_char_boundary(offset), |entry| entry.is_none()));
        }
        let words: Vec<u32> = messages.concat().as_chunks().0.iter().map(|&word| u32::from_be_bytes(word)).collect();
        prop_assert!(hp53131a::find_frames(&words).iter().all(|start| start + 16 <= words.len()));
    }
}
