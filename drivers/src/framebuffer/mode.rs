//! How a framebuffer lays its pixels out in memory.

use embedded_graphics::geometry::Size;

/// The largest device, in pixels each way.
const MAX_DEVICE_SIDE: u32 = 8192;

/// Where one colour lies in the value of a pixel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ColourField {
    /// Its lowest bit.
    pub offset: u32,
    /// How many bits it has.
    pub length: u32,
}

impl ColourField {
    /// The field of `length` bits that starts at bit `offset`.
    pub const fn new(offset: u32, length: u32) -> Self {
        Self { offset, length }
    }
}

/// What the bits of a pixel mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PixelFormat {
    /// Eight pixels to a byte, the leftmost in the lowest bit.
    Mono {
        /// Whether a set bit is white, and not black.
        one_is_lit: bool,
    },
    /// A value of 16, 24 or 32 bits, with its lowest byte first.
    TrueColour {
        /// The size of the value.
        bits: u32,
        /// Red, green, blue and opacity. The last may have no bits.
        fields: [ColourField; 4],
    },
}

impl PixelFormat {
    /// Sixteen bits with red highest, as on most small colour screens.
    pub const RGB565: Self = Self::TrueColour {
        bits: 16,
        fields: [
            ColourField::new(11, 5),
            ColourField::new(5, 6),
            ColourField::new(0, 5),
            ColourField::new(0, 0),
        ],
    };

    /// The size of one pixel.
    pub fn bits(self) -> u32 {
        match self {
            Self::Mono { .. } => 1,
            Self::TrueColour { bits, .. } => bits,
        }
    }

    fn is_valid(self) -> bool {
        let Self::TrueColour { bits, fields } = self else {
            return true;
        };
        let fits = |field: &ColourField| {
            field.length <= 16 && field.offset.saturating_add(field.length) <= bits
        };
        let has_each_colour = fields[..3].iter().all(|field| field.length > 0);
        matches!(bits, 16 | 24 | 32) && has_each_colour && fields.iter().all(fits)
    }
}

/// The size and pixel format of a framebuffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FramebufferMode {
    /// The visible area, in pixels.
    pub size: Size,
    /// How many columns of memory lie left of the visible area.
    pub left: u32,
    /// How many rows of memory lie above the visible area.
    pub top: u32,
    /// The bytes from the start of one row to the start of the next.
    pub stride: u32,
    /// What the bits of a pixel mean.
    pub format: PixelFormat,
}

impl FramebufferMode {
    /// A mode whose memory holds the visible area and nothing else.
    pub fn new(size: Size, format: PixelFormat) -> Self {
        Self {
            size,
            left: 0,
            top: 0,
            stride: size.width.saturating_mul(format.bits()).div_ceil(8),
            format,
        }
    }

    /// Says why it cannot be drawn in, if so.
    pub(super) fn check(&self) -> Result<(), String> {
        let Size { width, height } = self.size;
        if !self.format.is_valid() {
            return Err("its colour fields do not fit its pixels".into());
        }
        if width.min(height) == 0 || width.max(height) > MAX_DEVICE_SIDE {
            return Err(format!(
                "it is {width}x{height}, and each side must be from 1 to {MAX_DEVICE_SIDE}"
            ));
        }
        let row_bits = (u64::from(self.left) + u64::from(width)) * u64::from(self.format.bits());
        if row_bits > u64::from(self.stride) * 8 {
            return Err(format!("its rows do not fit in {} bytes", self.stride));
        }
        let rows = u64::from(self.top) + u64::from(height);
        if rows.saturating_mul(self.stride.into()) > u32::MAX.into() {
            return Err("its visible area ends after the first 4 GiB".into());
        }
        Ok(())
    }
}
