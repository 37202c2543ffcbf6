//! The bytes of one row of a framebuffer.

use vfdash_core::{Bitmap, PanelColours};

use super::layout::PictureLayout;
use super::mode::{ColourField, FramebufferMode, PixelFormat};

/// Turns rows of the picture into rows of the device's visible area.
pub(super) struct RowEncoder {
    mode: FramebufferMode,
    layout: PictureLayout,
    lit: u32,
    /// A row with nothing lit.
    background_row: Vec<u8>,
}

impl RowEncoder {
    pub fn new(mode: FramebufferMode, layout: PictureLayout, colours: PanelColours) -> Self {
        let background = pixel_value(mode.format, colours.background);
        let width = mode.size.width as usize;
        let background_row = match mode.format.bits() {
            1 => {
                let byte = if background == 0 { 0x00 } else { 0xFF };
                vec![byte; (mode.left as usize % 8 + width).div_ceil(8)]
            }
            bits => background.to_le_bytes()[..bits as usize / 8].repeat(width),
        };
        Self {
            mode,
            layout,
            lit: pixel_value(mode.format, colours.lit),
            background_row,
        }
    }

    /// Where a visible row starts in memory.
    pub fn position(&self, device_row: u32) -> u32 {
        let left_bytes = u64::from(self.mode.left) * u64::from(self.mode.format.bits()) / 8;
        (self.mode.top + device_row) * self.mode.stride + left_bytes as u32
    }

    /// Whether each row ends where the next one starts, so that one write can hold several.
    pub fn are_rows_adjacent(&self) -> bool {
        self.background_row.len() == self.mode.stride as usize
    }

    pub fn append_row(&self, picture: &Bitmap, device_row: u32, bytes: &mut Vec<u8>) {
        let start = bytes.len();
        bytes.extend_from_slice(&self.background_row);
        let Some(y) = self.layout.picture_row(device_row) else {
            return;
        };
        for x in 0..self.layout.size.width {
            if picture.get(x, y) {
                let left = self.layout.left + x * self.layout.scale;
                for column in left..left + self.layout.scale {
                    self.light(&mut bytes[start..], column as usize);
                }
            }
        }
    }

    fn light(&self, row: &mut [u8], column: usize) {
        match self.mode.format.bits() {
            1 => {
                let bit = self.mode.left as usize % 8 + column;
                row[bit / 8] &= !(1 << (bit % 8));
                row[bit / 8] |= (self.lit as u8) << (bit % 8);
            }
            bits => {
                let length = bits as usize / 8;
                row[column * length..][..length].copy_from_slice(&self.lit.to_le_bytes()[..length]);
            }
        }
    }
}

fn pixel_value(format: PixelFormat, colour: [u8; 3]) -> u32 {
    match format {
        PixelFormat::Mono { one_is_lit } => {
            let is_lit = colour != [0; 3];
            u32::from(is_lit == one_is_lit)
        }
        PixelFormat::TrueColour { fields, .. } => {
            let [red, green, blue] = colour;
            let mut value = 0;
            for (field, level) in fields.into_iter().zip([red, green, blue, u8::MAX]) {
                value |= field_value(field, level);
            }
            value
        }
    }
}

/// The nearest step of the field, in its place.
fn field_value(field: ColourField, level: u8) -> u32 {
    let highest_step = (1 << field.length) - 1;
    let step = (u32::from(level) * highest_step + 127) / 255;
    // A field with no bits may start just after the last one.
    step.unbounded_shl(field.offset)
}
