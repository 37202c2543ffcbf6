//! Random frames through each driver and its strict emulator, and random bytes into every decoder.
//!
//! The tests take their panels from `models()`, and all that they know of each from its `Model`.
//! So a new panel joins them by itself, whatever its size, settings and icons.

use std::io;
use std::sync::Arc;
use std::time::Duration;

use embedded_graphics::prelude::*;
use parking_lot::Mutex;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use vfdash_core::{Bitmap, Cell, Fixtures, Frame, Medium, PanelInfo, Picture, Value};
use vfdash_drivers::tf5100::{ReplyParser, SegmentMap};
use vfdash_drivers::transport::{Virtual, parse_wire_line};
use vfdash_drivers::{Accepts, Link, Model, Settings, Start, hp53131a, models};

const EIO: i32 = 5;
/// Patches lie in an area of this size, which is repeated to cover a larger panel.
const PATCH_AREA: Size = Size::new(112, 16);
const SCENES: usize = 6;
/// A display that has one of these shows just that, since a scene has too few to use up its custom
/// characters.
const SURE_CHARACTERS: &str = "az\"{éÅßñ°█▁▃▅▇♥↑→♪☀";
const MAX_STARTS: usize = 20;

/// Fails each write whose entry in `failures` is true. A violation panics, so that it cannot be
/// taken for one of those failures.
#[derive(Clone)]
struct UnreliableLink {
    panel: Virtual,
    failures: Arc<Mutex<std::vec::IntoIter<bool>>>,
}

impl Link for UnreliableLink {
    fn write(&mut self, message: &[u8]) -> io::Result<()> {
        if self.failures.lock().next() == Some(true) {
            return Err(io::Error::from_raw_os_error(EIO));
        }
        if let Err(violation) = self.panel.write(message) {
            panic!("{violation}");
        }
        Ok(())
    }

    fn read(&mut self, timeout: Duration) -> io::Result<Vec<u8>> {
        self.panel.read(timeout)
    }

    fn pause(&mut self, _time: Duration) {}
}

/// Some rows of pixels, lit across some columns.
#[derive(Clone, Debug)]
struct PixelPatch {
    left: u32,
    width: u32,
    /// One bit for each row.
    rows: u16,
}

impl PixelPatch {
    fn covers(&self, x: u32, y: u32) -> bool {
        let column = x % PATCH_AREA.width;
        let row = y % PATCH_AREA.height;
        (self.left..self.left + self.width).contains(&column) && self.rows & (1 << row) != 0
    }
}

/// What one frame shows, in a form that suits any panel.
#[derive(Clone, Debug)]
struct RandomScene {
    /// Few and small, so that pictures recur and differ in places.
    patches: Vec<PixelPatch>,
    text: String,
    icon: prop::sample::Index,
    /// Whether the driver is told to forget what the panel holds, before this frame.
    forgets: bool,
}

impl RandomScene {
    /// As much of the text as fits into the panel's first line.
    fn text_for(&self, info: &PanelInfo) -> String {
        self.text.chars().take(info.size.width as usize).collect()
    }

    /// For a character display: the text, and in each patch one of the characters that it has.
    fn rows_for(&self, info: &PanelInfo) -> Vec<String> {
        let display = info.character_display.unwrap();
        let choices: Vec<char> = SURE_CHARACTERS
            .chars()
            .filter(|&sure| display.has(sure))
            .collect();
        let Size { width, height } = info.size;
        let mut cells: Vec<char> = self.text.chars().collect();
        cells.resize((width * height) as usize, ' ');
        let count = cells.len();
        for patch in &self.patches {
            for offset in 0..patch.width % 8 {
                cells[(patch.left + offset) as usize % count] =
                    choices[usize::from(patch.rows) % choices.len()];
            }
        }
        cells
            .chunks(width as usize)
            .map(String::from_iter)
            .collect()
    }

    /// One of the panel's icons, if it has any.
    fn icon_for(&self, model: &Model) -> Option<&'static str> {
        let icons = model.faceplate().icons;
        if icons.is_empty() {
            return None;
        }
        Some(self.icon.get(&icons).name)
    }

    fn frame_for(&self, model: &Model, settings: &Settings) -> Frame {
        let info = model.info_with(settings);
        let is_lit = |x, y| self.patches.iter().any(|patch| patch.covers(x, y));
        let picture = match info.medium {
            Medium::Pixels => Picture::Pixels(Bitmap::from_fn(info.size, is_lit)),
            Medium::Cells { .. } if info.character_display.is_some() => {
                Picture::Cells(Cell::spell(&self.rows_for(&info).concat(), false))
            }
            Medium::Cells { separators } => {
                Picture::Cells(Cell::spell(&self.text_for(&info), separators))
            }
        };
        let mut fixtures = Fixtures::default();
        if let Some(icon) = self.icon_for(model) {
            fixtures.indicators.insert(icon.into(), true);
        }
        Frame {
            picture,
            fixtures: Arc::new(fixtures),
        }
    }
}

fn scenes() -> impl Strategy<Value = RandomScene> {
    let patch = (0..PATCH_AREA.width, 1_u32..40, any::<u16>())
        .prop_map(|(left, width, rows)| PixelPatch { left, width, rows });
    let patches = prop::collection::vec(patch, 0..6);
    // No O and no 0, which are one shape in segments.
    let text = "[1-9A-NP-Z #+/-]{8}";
    let icon = any::<prop::sample::Index>();
    let forgets = prop::bool::weighted(0.1);
    (patches, text, icon, forgets).prop_map(|(patches, text, icon, forgets)| RandomScene {
        patches,
        text,
        icon,
        forgets,
    })
}

/// Mostly the bytes that commands are made of, or nothing would get past the first check.
fn messages() -> impl Strategy<Value = Vec<Vec<u8>>> {
    const COMMAND_BYTES: &[u8] = &[0x1B, 0x1D, 0x25, 0x30, 0x60, 0x70, 0x92, 0x13, 0xA5];
    let byte = prop_oneof![0_u8..9, any::<u8>(), prop::sample::select(COMMAND_BYTES)];
    prop::collection::vec(prop::collection::vec(byte, 0..18), 0..60)
}

/// Every flag on, and the last word of every choice.
fn varied_settings(model: &Model) -> Settings {
    let mut settings = Settings::default();
    for setting in model.settings {
        let value = match setting.accepts {
            Accepts::Flag | Accepts::HalfTurn => Value::Bool(true),
            Accepts::Choice(&[.., last]) => last.into(),
            _ => continue,
        };
        settings.set(setting, value).unwrap();
    }
    settings
}

/// Shows the scenes through a link that fails at times, and checks the glass after each success.
fn check_scenes(
    model: &Model,
    settings: &Settings,
    scenes: &[&RandomScene],
    failures: Vec<bool>,
) -> Result<(), TestCaseError> {
    let panel = Virtual::new(model.emulate(settings).unwrap());
    let link = UnreliableLink {
        panel: panel.clone(),
        failures: Arc::new(Mutex::new(failures.into_iter())),
    };
    // A driver that greets a server can meet one of the failures as it starts.
    let attempts =
        (0..MAX_STARTS).map(|_| model.drive(Box::new(link.clone()), settings, Start::Fresh));
    let mut driver = attempts.flatten().next().unwrap();
    for scene in scenes {
        let frame = scene.frame_for(model, settings);
        if scene.forgets {
            driver.forget();
        }
        if driver.show(&frame).is_err() {
            continue;
        }
        let glass = panel.glass();
        match &frame.picture {
            Picture::Pixels(picture) => prop_assert_eq!(&glass.picture, picture, "{}", model.kind),
            Picture::Cells(_) if model.info().character_display.is_some() => {
                let rows = scene.rows_for(&model.info_with(settings));
                prop_assert_eq!(&glass.text[0], &rows.join("\n"), "{}", model.kind);
            }
            Picture::Cells(_) => {
                let text = scene.text_for(&model.info());
                let shown: String = glass.text[0].chars().take(text.len()).collect();
                prop_assert_eq!(shown, text, "{}", model.kind);
            }
        }
        let lit: Vec<_> = glass.icons.iter().map(|icon| icon.name).collect();
        let icon = scene.icon_for(model);
        prop_assert_eq!(lit, icon.as_slice(), "{}", model.kind);
        let finished = panel.with(|emulator| emulator.finish());
        prop_assert_eq!(finished, Ok(()), "{}", model.kind);
    }
    Ok(())
}

/// Feeds each message as it is, and in the framings that emulators look for. Any may be refused.
fn check_emulator_survives(model: &Model, messages: &[Vec<u8>]) -> Result<(), TestCaseError> {
    let mut emulator = model.emulate(&Settings::default()).unwrap();
    for message in messages {
        let message = message.as_slice();
        let up_to_eight = &message[..message.len().min(8)];
        let with_length = [&[message.len() as u8], message].concat();
        let with_start_and_end = [&[0x02], message, &[0x03]].concat();
        for bytes in [message, up_to_eight, &with_length, &with_start_and_end] {
            let _ = emulator.feed(bytes);
        }
    }
    let _ = emulator.finish();
    let width = emulator.glass().picture.size().width;
    prop_assert!(width >= model.info().size.width, "{}", model.kind);
    Ok(())
}

fn check_parsers_survive(messages: &[Vec<u8>]) -> Result<(), TestCaseError> {
    let mut parser = ReplyParser::default();
    for message in messages {
        prop_assert!(parser.push(message).len() <= message.len() + 6);
        let text = String::from_utf8_lossy(message);
        prop_assert!(SegmentMap::parse(&text).is_err());
        match parse_wire_line(&text) {
            Ok(entry) => prop_assert!(entry.is_none()),
            Err((offset, _)) => prop_assert!(text.is_char_boundary(offset)),
        }
    }

    let bytes = messages.concat();
    let (whole_words, _) = bytes.as_chunks();
    let words: Vec<u32> = whole_words
        .iter()
        .map(|&word| u32::from_be_bytes(word))
        .collect();
    for start in hp53131a::find_frames(&words) {
        prop_assert!(start + 16 <= words.len(), "a frame has 16 words");
    }
    Ok(())
}

fn config() -> ProptestConfig {
    ProptestConfig {
        cases: 120,
        rng_seed: RngSeed::Fixed(140),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn after_every_successful_flush_the_glass_equals_the_frame(
        scenes in prop::collection::vec(scenes(), SCENES),
        order in prop::collection::vec(0..SCENES, 1..20),
        failures in prop::collection::vec(prop::bool::weighted(0.04), 0..400),
        varied: bool,
    ) {
        let sequence: Vec<_> = order.iter().map(|&index| &scenes[index]).collect();
        for model in models() {
            let settings = if varied { varied_settings(model) } else { Settings::default() };
            check_scenes(model, &settings, &sequence, failures.clone())?;
        }
    }

    #[test]
    fn no_bytes_make_a_decoder_panic(messages in messages()) {
        for model in models() {
            check_emulator_survives(model, &messages)?;
        }
        check_parsers_survive(&messages)?;
    }
}
