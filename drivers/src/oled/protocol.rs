//! The commands that the driver sends, and their bytes. It uses page mode alone, which is all that
//! the SH1106 has.

use super::options::{Controller, OledOptions, OledSize};

/// The first byte of a message says what the others are.
const COMMANDS_FOLLOW: u8 = 0x00;
const PIXELS_FOLLOW: u8 = 0x40;

#[derive(Clone, Copy, Debug)]
pub(super) enum OledCommand {
    Off,
    On,
    DoNothing,
    Contrast(u8),
    /// Where the next pixels go. A page is a band of eight rows.
    MoveTo {
        page: u8,
        column: u8,
    },
    PageMode,
    /// The direction of both columns and rows. For columns it acts only on later pixels.
    Direction {
        is_turned: bool,
    },
    RowCount(OledSize),
    RowWiring(OledSize),
    NoRowOffset,
    StartAtFirstRow,
    ShowMemory,
    NotInverted,
    StopScrolling,
    /// The SSD1306's supply for the glass.
    ChargePumpOn,
    /// The SH1106's supply for the glass, and its voltage.
    ConverterOn,
    UsualPumpVoltage,
    Clock(u8),
    Precharge(u8),
    DeselectLevel(u8),
}

impl OledCommand {
    fn encode(self, message: &mut Vec<u8>) {
        let bytes: &[u8] = match self {
            Self::Off => &[0xAE],
            Self::On => &[0xAF],
            Self::DoNothing => &[0xE3],
            Self::Contrast(value) => &[0x81, value],
            Self::MoveTo { page, column } => &[0xB0 | page, column & 0x0F, 0x10 | (column >> 4)],
            Self::PageMode => &[0x20, 0x02],
            Self::Direction { is_turned: false } => &[0xA1, 0xC8],
            Self::Direction { is_turned: true } => &[0xA0, 0xC0],
            Self::RowCount(OledSize::Rows64) => &[0xA8, 0x3F],
            Self::RowCount(OledSize::Rows32) => &[0xA8, 0x1F],
            Self::RowWiring(OledSize::Rows64) => &[0xDA, 0x12],
            Self::RowWiring(OledSize::Rows32) => &[0xDA, 0x02],
            Self::NoRowOffset => &[0xD3, 0x00],
            Self::StartAtFirstRow => &[0x40],
            Self::ShowMemory => &[0xA4],
            Self::NotInverted => &[0xA6],
            Self::StopScrolling => &[0x2E],
            Self::ChargePumpOn => &[0x8D, 0x14],
            Self::ConverterOn => &[0xAD, 0x8B],
            Self::UsualPumpVoltage => &[0x32],
            Self::Clock(value) => &[0xD5, value],
            Self::Precharge(value) => &[0xD9, value],
            Self::DeselectLevel(value) => &[0xDB, value],
        };
        message.extend(bytes);
    }
}

pub(super) fn command_message(commands: &[OledCommand]) -> Vec<u8> {
    let mut message = vec![COMMANDS_FOLLOW];
    for command in commands {
        command.encode(&mut message);
    }
    message
}

/// Each byte is one column of a page, with the top pixel in its lowest bit.
pub(super) fn pixel_message(columns: &[u8]) -> Vec<u8> {
    [&[PIXELS_FOLLOW], columns].concat()
}

/// The contrast for full brightness: what u8g2 gives each controller.
pub(super) fn full_contrast(controller: Controller) -> u8 {
    match controller {
        Controller::Ssd1306 => 0xCF,
        Controller::Ssd1309 => 0x6F,
        Controller::Sh1106 => 0xFF,
    }
}

/// All that a controller needs before its first picture. It changes nothing on one that works.
pub(super) fn set_up_commands(options: OledOptions, contrast: u8) -> Vec<OledCommand> {
    use OledCommand::*;

    let size = options.size;
    let direction = Direction {
        is_turned: options.is_turned,
    };
    match options.controller {
        Controller::Ssd1306 => vec![
            Clock(0x80),
            RowCount(size),
            NoRowOffset,
            StartAtFirstRow,
            ChargePumpOn,
            PageMode,
            direction,
            RowWiring(size),
            Contrast(contrast),
            Precharge(0xF1),
            DeselectLevel(0x40),
            StopScrolling,
            ShowMemory,
            NotInverted,
        ],
        Controller::Ssd1309 => vec![
            Clock(0xA0),
            // u8g2 leaves these two to a reset, which the bus cannot give.
            RowCount(size),
            NoRowOffset,
            StartAtFirstRow,
            PageMode,
            direction,
            RowWiring(size),
            Contrast(contrast),
            Precharge(0xD3),
            DeselectLevel(0x20),
            StopScrolling,
            ShowMemory,
            NotInverted,
        ],
        Controller::Sh1106 => vec![
            ShowMemory,
            Clock(0x50),
            RowCount(size),
            NoRowOffset,
            StartAtFirstRow,
            ConverterOn,
            Precharge(0x22),
            DeselectLevel(0x35),
            UsualPumpVoltage,
            Contrast(contrast),
            NotInverted,
            RowWiring(size),
            direction,
        ],
    }
}
