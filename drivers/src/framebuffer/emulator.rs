//! A framebuffer in software, which reads each pixel by the mode that the log names.

use embedded_graphics::prelude::*;
use vfdash_core::Bitmap;

use crate::emulator::{Emulator, Glass, Violation, require};

const MAX_DEVICE_SIDE: u32 = 8192;
const MAX_PICTURE_SIDE: u32 = 512;

/// The emulator. It refuses bytes outside the visible area, parts of pixels, and once the two
/// colours are named, a pixel of any other colour.
///
/// It starts in RGB565, and takes its size and format from each mode message.
pub struct FramebufferEmulator {
    memory: EmulatedMemoryLayout,
    picture_size: Size,
    scale: u32,
    /// Lit and background. Without them, a pixel is lit if it is at least half bright.
    colours: Option<[[u8; 3]; 2]>,
    brightness: f32,
    /// Each pixel of the visible area.
    lit: Bitmap,
}

struct EmulatedMemoryLayout {
    left: u64,
    top: u64,
    stride: u64,
    bits: u8,
    visual: u8,
    /// The offset and the length of red, green, blue and opacity.
    fields: [[u8; 2]; 4],
}

impl Default for FramebufferEmulator {
    fn default() -> Self {
        Self::new(Size::new(128, 64))
    }
}

impl FramebufferEmulator {
    /// A dark one of this size.
    pub fn new(size: Size) -> Self {
        Self {
            memory: EmulatedMemoryLayout {
                left: 0,
                top: 0,
                stride: u64::from(size.width.max(1)) * 2,
                bits: 16,
                visual: 2,
                fields: [[11, 5], [5, 6], [0, 5], [0, 0]],
            },
            picture_size: size,
            scale: 1,
            colours: None,
            brightness: 1.0,
            lit: Bitmap::new(size),
        }
    }

    fn set_mode(&mut self, bytes: &[u8]) -> Result<(), Violation> {
        require!(bytes.len() == 42, "a mode has 42 bytes after the 01");
        let number = |at: usize| u32::from_be_bytes([0, 1, 2, 3].map(|byte| bytes[at + byte]));
        let [width, height, left, top, stride] = [0, 4, 8, 12, 16].map(number);
        let [bits, visual] = [bytes[20], bytes[21]];
        let fields = [22, 24, 26, 28].map(|at| [bytes[at], bytes[at + 1]]);
        let [columns, rows, scale] = [30, 34, 38].map(number);

        require!(
            matches!((bits, visual), (1, 0 | 1) | (16 | 24 | 32, 2)),
            "there is no format with {bits} bits and visual {visual}"
        );
        for (index, [offset, length]) in fields.into_iter().enumerate() {
            let is_missing = length == 0 && index < 3;
            let fits = length <= 16 && offset.saturating_add(length) <= bits;
            require!(
                bits == 1 || (fits && !is_missing),
                "a colour cannot have {length} bits from bit {offset}"
            );
        }
        for (picture, device) in [(columns, width), (rows, height)] {
            require!(
                device <= MAX_DEVICE_SIDE && picture <= MAX_PICTURE_SIDE,
                "the limits are {MAX_DEVICE_SIDE} pixels a side for the device, \
                 and {MAX_PICTURE_SIDE} for the picture"
            );
            require!(
                (1..=device).contains(&picture.saturating_mul(scale)),
                "{columns}x{rows} at scale {scale} does not fit in {width}x{height}"
            );
        }
        let memory = EmulatedMemoryLayout {
            left: left.into(),
            top: top.into(),
            stride: stride.into(),
            bits,
            visual,
            fields,
        };
        require!(
            (memory.left + u64::from(width)) * u64::from(bits) <= memory.stride * 8,
            "a row is longer than the stride of {stride} bytes"
        );
        self.memory = memory;
        self.picture_size = Size::new(columns, rows);
        self.scale = scale;
        // A refresh names the mode again, and leaves the picture.
        if self.lit.size() != Size::new(width, height) {
            self.lit = Bitmap::new(Size::new(width, height));
        }
        Ok(())
    }

    fn write(&mut self, mut position: u64, mut bytes: &[u8]) -> Result<(), Violation> {
        require!(!bytes.is_empty(), "a write has no bytes");
        while !bytes.is_empty() {
            let column = position % self.memory.stride;
            let length = (self.memory.stride - column).min(bytes.len() as u64);
            let (in_row, rest) = bytes.split_at(length as usize);
            let row = (position / self.memory.stride).wrapping_sub(self.memory.top);
            require!(
                row < self.lit.size().height.into(),
                "byte {position} is above or below the visible area"
            );
            if self.memory.bits == 1 {
                self.write_bits(row as u32, column, in_row)?;
            } else {
                self.write_values(row as u32, column, in_row)?;
            }
            position += length;
            bytes = rest;
        }
        Ok(())
    }

    /// The visible column for a column of memory.
    fn visible_column(&self, column: u64) -> Option<u32> {
        let x = column.checked_sub(self.memory.left)?;
        (x < self.lit.size().width.into()).then_some(x as u32)
    }

    fn write_bits(&mut self, y: u32, first_byte: u64, bytes: &[u8]) -> Result<(), Violation> {
        for (index, byte) in (first_byte..).zip(bytes) {
            let mut is_visible = false;
            for bit in 0..8 {
                if let Some(x) = self.visible_column(index * 8 + bit) {
                    self.lit.set(x, y, (byte >> bit) & 1 == self.memory.visual);
                    is_visible = true;
                }
            }
            require!(is_visible, "row {y} is written beside the visible area");
        }
        Ok(())
    }

    fn write_values(&mut self, y: u32, first_byte: u64, bytes: &[u8]) -> Result<(), Violation> {
        let length = usize::from(self.memory.bits / 8);
        require!(
            first_byte.is_multiple_of(length as u64) && bytes.len().is_multiple_of(length),
            "a write to row {y} has only a part of a pixel"
        );
        // Most pixels are like the one before.
        let mut previous: &[u8] = &[];
        let mut is_lit = false;
        for (column, pixel) in (first_byte / length as u64..).zip(bytes.chunks(length)) {
            let Some(x) = self.visible_column(column) else {
                return Err(Violation(format!(
                    "row {y} is written beside the visible area"
                )));
            };
            if pixel != previous {
                is_lit = self.is_lit(pixel)?;
                previous = pixel;
            }
            self.lit.set(x, y, is_lit);
        }
        Ok(())
    }

    fn is_lit(&self, pixel: &[u8]) -> Result<bool, Violation> {
        let mut value = 0_u64;
        for &byte in pixel.iter().rev() {
            value = value << 8 | u64::from(byte);
        }
        // Each field's step, and its highest step.
        let [red, green, blue, opacity] = self.memory.fields.map(|[offset, length]| {
            let steps = 1_u64 << length;
            (((value >> offset) % steps) as f64, (steps - 1) as f64)
        });
        let Some([lit, background]) = self.colours else {
            let light = 0.3 * red.0 / red.1 + 0.6 * green.0 / green.1 + 0.1 * blue.0 / blue.1;
            return Ok(light >= 0.5);
        };
        require!(opacity.0 == opacity.1, "the pixel {value:X} is not opaque");
        let is_nearest_to = |colour: [u8; 3]| {
            let mut channels = [red, green, blue].into_iter().zip(colour);
            channels.all(|((step, highest), level)| {
                (f64::from(level) / 255.0 * highest - step).abs() <= 0.5
            })
        };
        if is_nearest_to(background) {
            return Ok(false);
        }
        require!(
            is_nearest_to(lit),
            "the pixel {value:X} has neither of the two colours"
        );
        Ok(true)
    }

    /// The top left of the picture, which is centred.
    fn margins(&self) -> Size {
        (self.lit.size() - self.picture_size * self.scale) / 2
    }

    fn picture(&self) -> Bitmap {
        if self.lit.size() == self.picture_size {
            return self.lit.clone();
        }
        let margins = self.margins();
        Bitmap::from_fn(self.picture_size, |x, y| {
            let left = margins.width + x * self.scale;
            self.lit.get(left, margins.height + y * self.scale)
        })
    }
}

impl Emulator for FramebufferEmulator {
    fn feed(&mut self, bytes: &[u8]) -> Result<(), Violation> {
        match *bytes {
            [0x00, a, b, c, d, ref data @ ..] => {
                self.write(u32::from_be_bytes([a, b, c, d]).into(), data)
            }
            [0x01, ref mode @ ..] => self.set_mode(mode),
            [0x02, r, g, b, back_r, back_g, back_b, level] => {
                self.colours = Some([[r, g, b], [back_r, back_g, back_b]]);
                self.brightness = f32::from(level) / 255.0;
                Ok(())
            }
            _ => Err(Violation(
                "expected 00 and a position of four bytes, 01 and a mode, or 02 and seven bytes"
                    .into(),
            )),
        }
    }

    /// The glass has one pixel for each enlarged one, so all the rest must agree with it.
    fn finish(&self) -> Result<(), Violation> {
        if self.lit.size() == self.picture_size {
            return Ok(());
        }
        let picture = self.picture();
        let margins = self.margins();
        let expected = Bitmap::from_fn(self.lit.size(), |x, y| {
            match (x.checked_sub(margins.width), y.checked_sub(margins.height)) {
                (Some(x), Some(y)) => picture.get(x / self.scale, y / self.scale),
                _ => false,
            }
        });
        require!(
            self.lit == expected,
            "a margin is lit, or only a part of an enlarged pixel"
        );
        Ok(())
    }

    fn glass(&self) -> Glass {
        let mut glass = Glass::from(self.picture());
        glass.brightness = self.brightness;
        glass
    }

    fn power_cycle(&mut self) {
        self.lit = Bitmap::new(self.lit.size());
    }
}
