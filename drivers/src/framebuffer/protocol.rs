//! The messages from the driver to its link, which are also the lines of a wire log.
//!
//! Only [`FramebufferMessage::Write`] reaches the device. The other two say how to read its bytes.

use embedded_graphics::geometry::Size;
use vfdash_core::PanelColours;

use super::layout::PictureLayout;
use super::mode::{ColourField, FramebufferMode, PixelFormat};

const WRITE: u8 = 0x00;
const MODE: u8 = 0x01;
const COLOURS: u8 = 0x02;

// The kernel's `FB_VISUAL_*`.
pub(super) const ONE_IS_BLACK: u32 = 0;
pub(super) const ONE_IS_WHITE: u32 = 1;
pub(super) const TRUE_COLOUR: u32 = 2;

pub(super) enum FramebufferMessage<'a> {
    /// Bytes for this position in the device's memory.
    Write(u32, &'a [u8]),
    Mode(&'a FramebufferMode, &'a PictureLayout),
    /// The two colours as they are written, and the brightness that is in them, up to 255.
    Colours(PanelColours, u8),
}

impl FramebufferMessage<'_> {
    pub fn to_bytes(&self) -> Vec<u8> {
        match *self {
            Self::Write(position, bytes) => [&[WRITE][..], &position.to_be_bytes(), bytes].concat(),
            Self::Mode(mode, layout) => {
                let mut message = mode_message_start(mode);
                for number in [layout.size.width, layout.size.height, layout.scale] {
                    message.extend(number.to_be_bytes());
                }
                message
            }
            Self::Colours(colours, level) => {
                [&[COLOURS][..], &colours.lit, &colours.background, &[level]].concat()
            }
        }
    }
}

/// The position and the bytes, if the message is a write.
pub(super) fn as_write(message: &[u8]) -> Option<(u32, &[u8])> {
    let (position, bytes) = message.strip_prefix(&[WRITE])?.split_first_chunk()?;
    Some((u32::from_be_bytes(*position), bytes))
}

/// Whether the message names a mode, and that is not this one.
pub(super) fn names_other_mode(message: &[u8], mode: &FramebufferMode) -> bool {
    message.first() == Some(&MODE) && !message.starts_with(&mode_message_start(mode))
}

fn mode_message_start(mode: &FramebufferMode) -> Vec<u8> {
    let numbers = mode_to_numbers(mode);
    let (geometry, format) = numbers.split_at(5);
    let mut message = vec![MODE];
    message.extend(geometry.iter().flat_map(|number| number.to_be_bytes()));
    message.extend(format.iter().map(|&number| number as u8));
    message
}

/// Width, height, left, top and stride; bits and visual; then each field's offset and length.
pub(super) fn mode_to_numbers(mode: &FramebufferMode) -> Vec<u32> {
    let (visual, fields) = match mode.format {
        PixelFormat::Mono { one_is_lit: false } => (ONE_IS_BLACK, Default::default()),
        PixelFormat::Mono { one_is_lit: true } => (ONE_IS_WHITE, Default::default()),
        PixelFormat::TrueColour { fields, .. } => (TRUE_COLOUR, fields),
    };
    let Size { width, height } = mode.size;
    let mut numbers = vec![width, height, mode.left, mode.top, mode.stride];
    numbers.extend([mode.format.bits(), visual]);
    for field in fields {
        numbers.extend([field.offset, field.length]);
    }
    numbers
}

/// The reverse of [`mode_to_numbers`]. `None` for a depth or visual that is not supported.
pub(super) fn mode_from_numbers(numbers: &[u32]) -> Option<FramebufferMode> {
    let (&[width, height, left, top, stride, bits, visual], rest) = numbers.split_first_chunk()?;
    let pairs: [[u32; 2]; 4] = rest.as_chunks().0.try_into().ok()?;
    let fields = pairs.map(|[offset, length]| ColourField::new(offset, length));
    let format = match (bits, visual) {
        (1, ONE_IS_BLACK) => PixelFormat::Mono { one_is_lit: false },
        (1, ONE_IS_WHITE) => PixelFormat::Mono { one_is_lit: true },
        (16 | 24 | 32, TRUE_COLOUR) => PixelFormat::TrueColour { bits, fields },
        _ => return None,
    };
    Some(FramebufferMode {
        size: Size::new(width, height),
        left,
        top,
        stride,
        format,
    })
}
