//! A picture of pixels that are lit or dark.

use std::convert::Infallible;
use std::fmt;
use std::ops::Range;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;

/// How many pixels of a column one word holds.
const BAND_HEIGHT: u32 = u32::BITS;

/// A picture in which each pixel is lit or dark. It is stored by columns, as the panels store
/// theirs.
///
/// It prints as rows of `#` and `.`, so a failed comparison in a test shows the picture.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Bitmap {
    size: Size,
    /// Bands of 32 rows, one word for each column, the top row in the lowest bit.
    words: Vec<u32>,
}

impl Bitmap {
    /// A picture of this size in which every pixel is dark.
    pub fn new(size: Size) -> Self {
        let bands = size.height.div_ceil(BAND_HEIGHT);
        let word_count = size.width as usize * bands as usize;
        Self {
            size,
            words: vec![0; word_count],
        }
    }

    /// A picture in which `is_lit(x, y)` decides each pixel.
    pub fn from_fn(size: Size, mut is_lit: impl FnMut(u32, u32) -> bool) -> Self {
        let mut bitmap = Self::new(size);
        for y in 0..size.height {
            for x in 0..size.width {
                bitmap.set(x, y, is_lit(x, y));
            }
        }
        bitmap
    }

    /// A picture from rows of text, in which `.`, `0` and a space are dark and all else is lit.
    pub fn from_rows(rows: &[impl AsRef<str>]) -> Self {
        let widths = rows.iter().map(|row| row.as_ref().chars().count());
        let width = widths.max().unwrap_or(0);
        let mut bitmap = Self::new(Size::new(width as u32, rows.len() as u32));
        for (y, row) in (0..).zip(rows) {
            for (x, mark) in (0..).zip(row.as_ref().chars()) {
                let is_dark = matches!(mark, '.' | '0' | ' ');
                bitmap.set(x, y, !is_dark);
            }
        }
        bitmap
    }

    /// Whether a pixel is lit. Those outside the picture are dark.
    pub fn get(&self, x: u32, y: u32) -> bool {
        match self.index(x, y) {
            Some(index) => (self.words[index] >> (y % BAND_HEIGHT)) & 1 == 1,
            None => false,
        }
    }

    /// Lights or darkens a pixel. One outside the picture is ignored.
    pub fn set(&mut self, x: u32, y: u32, lit: bool) {
        if let Some(index) = self.index(x, y) {
            let mask = 1 << (y % BAND_HEIGHT);
            if lit {
                self.words[index] |= mask;
            } else {
                self.words[index] &= !mask;
            }
        }
    }

    /// The top 32 pixels of a column, one bit for each. Bit 0 is the top pixel.
    pub fn column(&self, x: u32) -> u32 {
        match self.index(x, 0) {
            Some(index) => self.words[index],
            None => 0,
        }
    }

    /// Whether no pixel is lit.
    pub fn is_dark(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    /// Applies `paint(word, mask)` to up to 32 pixels of a column, from row `top` down.
    pub(crate) fn paint_column(
        &mut self,
        x: u32,
        top: u32,
        bits: u32,
        paint: impl Fn(u32, u32) -> u32,
    ) {
        // The pixels can reach from the band of `top` into the one below it.
        let offset = top % BAND_HEIGHT;
        let mask = u64::from(bits) << offset;
        if let Some(index) = self.index(x, top) {
            self.words[index] = paint(self.words[index], mask as u32);
        }
        let next_band_top = top + BAND_HEIGHT - offset;
        if let Some(index) = self.index(x, next_band_top) {
            self.words[index] = paint(self.words[index], (mask >> BAND_HEIGHT) as u32);
        }
    }

    /// The words that hold a row, and its bit in each.
    fn row(&self, y: u32) -> (Range<usize>, u32) {
        let width = self.size.width as usize;
        let start = (y / BAND_HEIGHT) as usize * width;
        (start..start + width, y % BAND_HEIGHT)
    }

    /// The word that holds a pixel, if that is in the picture.
    fn index(&self, x: u32, y: u32) -> Option<usize> {
        if x >= self.size.width || y >= self.size.height {
            return None;
        }
        let band = (y / BAND_HEIGHT) as usize;
        Some(band * self.size.width as usize + x as usize)
    }
}

impl OriginDimensions for Bitmap {
    fn size(&self) -> Size {
        self.size
    }
}

impl DrawTarget for Bitmap {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<BinaryColor>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        for Pixel(point, color) in pixels {
            if let Ok((x, y)) = point.try_into() {
                self.set(x, y, color.is_on());
            }
        }
        Ok(())
    }

    /// Every frame reaches its panel this way, so the whole picture is filled without working out a
    /// point for each pixel.
    fn fill_contiguous<I>(&mut self, area: &Rectangle, colors: I) -> Result<(), Infallible>
    where
        I: IntoIterator<Item = BinaryColor>,
    {
        let mut colors = colors.into_iter();
        if *area != self.bounding_box() {
            let pixels = area.points().zip(colors);
            return self.draw_iter(pixels.map(|(point, color)| Pixel(point, color)));
        }
        for y in 0..self.size.height {
            let (words, bit) = self.row(y);
            for (word, color) in self.words[words].iter_mut().zip(&mut colors) {
                let other_rows = *word & !(1 << bit);
                let pixel = u32::from(color.is_on()) << bit;
                *word = other_rows | pixel;
            }
        }
        Ok(())
    }
}

impl Drawable for Bitmap {
    type Color = BinaryColor;
    type Output = ();

    /// Draws every pixel, dark ones too, at the target's origin.
    fn draw<D: DrawTarget<Color = BinaryColor>>(&self, target: &mut D) -> Result<(), D::Error> {
        let colors = (0..self.size.height).flat_map(|y| {
            let (words, bit) = self.row(y);
            let words = self.words[words].iter();
            words.map(move |word| BinaryColor::from((word >> bit) & 1 == 1))
        });
        target.fill_contiguous(&self.bounding_box(), colors)
    }
}

impl fmt::Display for Bitmap {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for y in 0..self.size.height {
            let row: String = (0..self.size.width)
                .map(|x| if self.get(x, y) { '#' } else { '.' })
                .collect();
            writeln!(out, "{row}")?;
        }
        Ok(())
    }
}

impl fmt::Debug for Bitmap {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "\n{self}")
    }
}
