//! Commands and replay, run through each model against its emulator.

use std::os::fd::BorrowedFd;
use std::time::Duration;

use embedded_graphics::geometry::OriginDimensions;

use crate::command::{CommandError, Console, PanelCommand, Pattern};
use crate::emulator::Glass;
use crate::model::{DEFAULT_LCDPROC_INFO, Model};
use crate::models;
use crate::settings::Settings;
use crate::transport::virtual_panel::Virtual;
use crate::transport::wire_log::WireLog;

/// A console that records what the emulator shows at each step of a walk.
struct RecordingConsole {
    panel: Virtual,
    steps: Vec<(String, Glass)>,
    /// The user interrupts a walk at this step.
    max_steps: usize,
}

impl RecordingConsole {
    fn new(model: &Model) -> Self {
        Self {
            panel: Virtual::new(model.emulate(&Settings::default()).unwrap()),
            steps: Vec::new(),
            max_steps: usize::MAX,
        }
    }

    fn run(&mut self, model: &Model, command: PanelCommand) -> Result<(), CommandError> {
        let link = Box::new(self.panel.clone());
        model.run_command(&command, link, &Settings::default(), self)
    }

    fn is_dark(&self) -> bool {
        let glass = self.panel.glass();
        glass.picture.is_dark() && glass.icons.is_empty()
    }
}

impl Console for RecordingConsole {
    fn print_line(&mut self, _line: &str) -> Result<(), CommandError> {
        Ok(())
    }

    fn walk_step(&mut self, name: &str) -> Result<(), CommandError> {
        self.steps.push((name.into(), self.panel.glass()));
        if self.steps.len() == self.max_steps {
            return Err(CommandError::Interrupted);
        }
        Ok(())
    }

    fn keep_showing(&mut self) -> Result<(), CommandError> {
        Ok(())
    }

    fn wait_for_input(&mut self, _input: Option<BorrowedFd<'_>>) -> bool {
        false
    }
}

/// The same panel with only the required parts, and so with the generic commands.
fn with_defaults(model: &Model) -> Model {
    Model::new(
        model.kind,
        model.title,
        model.info,
        model.connect,
        model.drive,
        model.emulate,
    )
}

/// The same panel with its icons, but with the generic commands.
fn with_generic_commands(model: &Model) -> Model {
    Model {
        faceplate: model.faceplate,
        ..with_defaults(model)
    }
}

/// In pixels or cells.
fn lit_columns(glass: &Glass, model: &Model) -> Vec<u32> {
    let info = model.info();
    let pitch = if info.character_display.is_some() {
        6
    } else {
        1
    };
    (0..info.size.width)
        .filter(|&x| (0..glass.picture.size().height).any(|y| glass.picture.get(pitch * x, y)))
        .collect()
}

#[test]
fn the_generic_test_pattern_lights_everything_and_clear_darkens_it() {
    for &listed in models() {
        let model = with_generic_commands(listed);
        let mut console = RecordingConsole::new(&model);
        let pattern = PanelCommand::TestPattern(Pattern::All);
        console.run(&model, pattern).unwrap();
        let glass = console.panel.glass();
        let width = model.info().size.width;
        assert_eq!(lit_columns(&glass, &model), Vec::from_iter(0..width));
        for icon in model.faceplate().icons {
            assert!(glass.is_lit(icon.name), "{model:?}: {}", icon.name);
        }

        console.run(&model, PanelCommand::Clear).unwrap();
        assert!(console.is_dark(), "{model:?}");
    }
}

#[test]
fn the_generic_walk_lights_each_corner_and_icon_alone() {
    for &listed in models() {
        let model = with_generic_commands(listed);
        let mut console = RecordingConsole::new(&model);
        console.run(&model, PanelCommand::Walk).unwrap();
        assert!(console.is_dark(), "{model:?}");

        let size = model.info().size;
        let icons = model.faceplate().icons;
        let (corner_steps, icon_steps) = console.steps.split_at(console.steps.len() - icons.len());
        assert_eq!(corner_steps.len(), if size.height == 1 { 2 } else { 4 });
        for (name, glass) in corner_steps {
            let x = if name.ends_with("left") {
                0
            } else {
                size.width - 1
            };
            assert_eq!(lit_columns(glass, &model), [x], "{model:?}: {name}");
            if name.starts_with("pixel") {
                let y = if name.contains("top") {
                    0
                } else {
                    size.height - 1
                };
                assert!(glass.picture.get(x, y), "{model:?}: {name}");
            }
        }
        for ((name, glass), icon) in icon_steps.iter().zip(icons) {
            assert_eq!(*name, format!("icon {}", icon.name));
            let lit: Vec<_> = glass.icons.iter().map(|lit| lit.name).collect();
            assert_eq!(lit, [icon.name], "{model:?}");
        }
    }
}

#[test]
fn an_interrupted_generic_walk_ends_dark() {
    for &listed in models() {
        let model = with_generic_commands(listed);
        let mut console = RecordingConsole::new(&model);
        console.max_steps = 2;
        let outcome = console.run(&model, PanelCommand::Walk);
        assert!(matches!(outcome, Err(CommandError::Interrupted)));
        assert_eq!(console.steps.len(), 2);
        assert!(console.is_dark(), "{model:?}");
    }
}

#[test]
fn an_unsupported_command_sends_nothing() {
    let model = with_defaults(models()[0]);
    let mut console = RecordingConsole::new(&model);
    for command in [
        PanelCommand::TestPattern(Pattern::Vertical),
        PanelCommand::Brightness(0.5),
        PanelCommand::Reset,
        PanelCommand::Keys,
    ] {
        let outcome = console.run(&model, command);
        assert!(matches!(outcome, Err(CommandError::Unsupported)));
    }
    assert_eq!(console.panel.traffic(), (0, 0));
}

#[test]
fn a_model_with_only_the_required_parts_has_usable_defaults() {
    for &listed in models() {
        let model = with_defaults(listed);
        assert_eq!(model.lcdproc_info(), DEFAULT_LCDPROC_INFO);
        assert!(!model.blocks());
        assert!(model.find().is_empty());

        let width = model.info().size.width;
        let faceplate = model.faceplate();
        assert!(faceplate.size[0] > width as f32);
        match faceplate.dots {
            Some(_) => assert!(faceplate.cells.is_empty()),
            None => assert_eq!(faceplate.cells.len(), width as usize),
        }
    }
}

#[test]
fn a_replayed_wire_log_shows_what_the_panel_showed() {
    let settings = Settings::default();
    for &model in models() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let log = WireLog::new(file.reopen().unwrap(), || Duration::ZERO);
        let mut console = RecordingConsole::new(model);
        let link = Box::new(log.tap(console.panel.clone()));
        let pattern = PanelCommand::TestPattern(Pattern::All);
        model
            .run_command(&pattern, link, &settings, &mut console)
            .unwrap();

        let text = std::fs::read_to_string(file.path()).unwrap();
        let mut emulator = model.emulate(&settings).unwrap();
        model.replay(&text, emulator.as_mut()).unwrap();
        assert_eq!(emulator.glass(), console.panel.glass());
    }
}

#[test]
fn a_fault_in_a_wire_log_has_its_offset_in_the_text() {
    let text = "# a comment\n0.5 > ZZ\n";
    for &model in models() {
        let mut emulator = model.emulate(&Settings::default()).unwrap();
        let error = model.replay(text, emulator.as_mut()).unwrap_err();
        assert_eq!(&text[error.offset..], "ZZ\n");
        assert_eq!(error.cause, "expected a byte as two hex digits, found `ZZ`");
    }
}
