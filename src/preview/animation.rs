//! Writes a GIF in which each frame holds only what has changed.

use std::time::Duration;

/// Browsers show a shorter GIF frame for longer.
const MIN_FRAME_CENTISECONDS: u128 = 2;

/// A GIF that loops for ever.
pub struct AnimatedGifWriter {
    encoder: gif::Encoder<Vec<u8>>,
    width: usize,
    /// When the last frame ends, in centiseconds.
    written_until: u128,
    previous_image: Option<Vec<u8>>,
}

impl AnimatedGifWriter {
    pub fn new(
        width: usize,
        height: usize,
        palette: &[u8],
        start: Duration,
    ) -> anyhow::Result<Self> {
        let mut encoder = gif::Encoder::new(Vec::new(), width as u16, height as u16, palette)?;
        encoder.set_repeat(gif::Repeat::Infinite)?;
        Ok(Self {
            encoder,
            width,
            written_until: centiseconds(start),
            previous_image: None,
        })
    }

    /// Whether a frame that ends at `end` would be too short for a browser.
    pub fn is_too_short(&self, end: Duration) -> bool {
        self.centiseconds_until(end) < MIN_FRAME_CENTISECONDS
    }

    /// Shows `image`, which has a palette index for each pixel, until `end`.
    pub fn write_frame(&mut self, image: Vec<u8>, end: Duration) -> anyhow::Result<()> {
        let delay = self.centiseconds_until(end);
        self.written_until += delay;
        let changed = changed_bounds(self.previous_image.as_deref(), &image, self.width);
        let mut frame = crop(&image, self.width, changed);
        frame.delay = delay.clamp(MIN_FRAME_CENTISECONDS, u16::MAX.into()) as u16;
        self.encoder.write_frame(&frame)?;
        self.previous_image = Some(image);
        Ok(())
    }

    pub fn finish(self) -> anyhow::Result<Vec<u8>> {
        Ok(self.encoder.into_inner()?)
    }

    fn centiseconds_until(&self, end: Duration) -> u128 {
        centiseconds(end).saturating_sub(self.written_until)
    }
}

fn centiseconds(time: Duration) -> u128 {
    time.as_millis() / 10
}

/// All four edges are inside it.
#[derive(Clone, Copy)]
struct ImagePixelBounds {
    left: usize,
    top: usize,
    right: usize,
    bottom: usize,
}

impl ImagePixelBounds {
    fn single_pixel(x: usize, y: usize) -> Self {
        Self {
            left: x,
            top: y,
            right: x,
            bottom: y,
        }
    }

    fn include(&mut self, x: usize, y: usize) {
        self.left = self.left.min(x);
        self.top = self.top.min(y);
        self.right = self.right.max(x);
        self.bottom = self.bottom.max(y);
    }
}

/// The box in which the images differ. A frame cannot be empty, so it has at least one pixel.
fn changed_bounds(old: Option<&[u8]>, new: &[u8], width: usize) -> ImagePixelBounds {
    let mut bounds: Option<ImagePixelBounds> = None;
    for (index, &pixel) in new.iter().enumerate() {
        if old.is_some_and(|old| old[index] == pixel) {
            continue;
        }
        let x = index % width;
        let y = index / width;
        match &mut bounds {
            Some(bounds) => bounds.include(x, y),
            None => bounds = Some(ImagePixelBounds::single_pixel(x, y)),
        }
    }
    bounds.unwrap_or(ImagePixelBounds::single_pixel(0, 0))
}

fn crop(image: &[u8], image_width: usize, bounds: ImagePixelBounds) -> gif::Frame<'static> {
    let width = bounds.right - bounds.left + 1;
    let height = bounds.bottom - bounds.top + 1;
    let mut pixels = Vec::with_capacity(width * height);
    for y in bounds.top..=bounds.bottom {
        let start = y * image_width + bounds.left;
        pixels.extend_from_slice(&image[start..start + width]);
    }
    let mut frame = gif::Frame::from_indexed_pixels(width as u16, height as u16, pixels, None);
    frame.left = bounds.left as u16;
    frame.top = bounds.top as u16;
    frame
}
