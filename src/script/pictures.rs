//! PNG and GIF files as one-bit images.

use std::io::Cursor;
use std::time::Duration;

use anyhow::ensure;
use embedded_graphics::geometry::{OriginDimensions, Size};
use image::codecs::gif::GifDecoder;
use image::{AnimationDecoder, ImageDecoder, ImageReader, Pixel, Rgba, RgbaImage};
use vfdash_core::Bitmap;

use super::limits::MAX_PICTURE_SIDE;
use crate::files::MIB;

/// In all frames together.
const MAX_GIF_PIXELS: u64 = 8_000_000;
/// A smaller frame counts as this many pixels, which bounds the number of frames.
const MIN_FRAME_PIXELS: u64 = 256;
const MAX_GIF_DECODER_BYTES: u64 = 32 * MIB;
/// As in browsers, a frame with no longer delay than this gets [`DEFAULT_DELAY`].
const MAX_IGNORED_DELAY_MILLIS: u128 = 10;
const DEFAULT_DELAY: Duration = Duration::from_millis(100);
/// The middle of the range of a pixel's opacity and of its brightness.
const HALF_LEVEL: u8 = 128;

/// A frame, with the time for which it shows.
pub type TimedBitmap = (Bitmap, Duration);

/// The frames of a PNG or GIF. A picture that is taller than `max_height` is scaled down.
pub fn decode(bytes: &[u8], max_height: u32) -> anyhow::Result<Vec<TimedBitmap>> {
    let new_reader = || ImageReader::new(Cursor::new(bytes)).with_guessed_format();
    let (width, height) = new_reader()?.into_dimensions()?;
    ensure!(
        width.max(height) <= MAX_PICTURE_SIDE,
        "it is larger than the limit of {MAX_PICTURE_SIDE} pixels each way"
    );
    ensure!(width > 0 && height > 0, "it is empty");
    if bytes.starts_with(b"GIF") {
        return decode_gif(bytes, u64::from(width * height), max_height);
    }
    let picture = new_reader()?.decode()?.into_rgba8();
    Ok(vec![(to_bitmap(picture, max_height), Duration::ZERO)])
}

fn decode_gif(
    bytes: &[u8],
    frame_pixels: u64,
    max_height: u32,
) -> anyhow::Result<Vec<TimedBitmap>> {
    let mut decoder = GifDecoder::new(Cursor::new(bytes))?;
    let mut limits = image::Limits::default();
    limits.max_alloc = Some(MAX_GIF_DECODER_BYTES);
    decoder.set_limits(limits)?;

    let mut frames = Vec::new();
    let mut total_pixels = 0;
    for frame in decoder.into_frames() {
        total_pixels += frame_pixels.max(MIN_FRAME_PIXELS);
        ensure!(
            total_pixels <= MAX_GIF_PIXELS,
            "its frames have more than the limit of {MAX_GIF_PIXELS} pixels in all"
        );
        let frame = frame?;
        let mut delay = Duration::from(frame.delay());
        if delay.as_millis() <= MAX_IGNORED_DELAY_MILLIS {
            delay = DEFAULT_DELAY;
        }
        frames.push((to_bitmap(frame.into_buffer(), max_height), delay));
    }
    Ok(frames)
}

/// Bright pixels are lit. But a dark drawing on a clear background is lit wherever it is drawn.
fn to_bitmap(mut picture: RgbaImage, max_height: u32) -> Bitmap {
    if picture.height() > max_height {
        let width = picture.width() * max_height / picture.height();
        picture = image::imageops::thumbnail(&picture, width.max(1), max_height);
    }
    let is_dark_drawing = !picture.pixels().any(is_bright) && !picture.pixels().all(is_opaque);
    let is_lit = if is_dark_drawing {
        is_opaque
    } else {
        is_bright
    };
    let size = Size::new(picture.width(), picture.height());
    Bitmap::from_fn(size, |x, y| is_lit(picture.get_pixel(x, y)))
}

fn is_opaque(pixel: &Rgba<u8>) -> bool {
    let [.., opacity] = pixel.0;
    opacity >= HALF_LEVEL
}

fn is_bright(pixel: &Rgba<u8>) -> bool {
    is_opaque(pixel) && pixel.to_luma()[0] >= HALF_LEVEL
}

/// The bytes that the frames take. A bitmap has four for each 32 pixels of a column.
pub fn memory_of(frames: &[TimedBitmap]) -> u64 {
    let mut bytes = 0;
    for (bitmap, _) in frames {
        let Size { width, height } = bitmap.size();
        let column_bytes = 4 * height.div_ceil(32);
        bytes += size_of::<Bitmap>() as u64 + u64::from(width * column_bytes);
    }
    bytes
}
