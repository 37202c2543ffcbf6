//! PNG and GIF files as one-bit images.

use std::io::Cursor;
use std::time::Duration;

use embedded_graphics::geometry::{OriginDimensions, Size};
use image::codecs::gif::GifDecoder;
use image::{AnimationDecoder, ImageDecoder, ImageReader, Pixel, RgbaImage};
use vfdash_core::Bitmap;
use vfdash_widgets::Image;

use super::limits::{MEMORY_BYTES, PICTURE_SIDE};
use super::{Call, Script};
use crate::files::MIB;

/// In all frames together.
const MOST_PIXELS: u64 = 8_000_000;

pub(super) fn load(call: &Call<'_>, name: &str) -> Result<Image, String> {
    let script: &Script = &call.run.script;
    let path = script.locate(name, call.caller)?;
    let read = || {
        let bytes = script
            .files
            .read(&path, crate::files::MAX_TRACKED_FILE_BYTES)
            .map_err(|problem| problem.to_string())?;
        let frames = decode(&bytes, call.panel().size.height.max(16));
        if script.images.borrow().is_empty() {
            call.run.budget.excuse();
        }
        let frames = frames
            .map_err(|cause| format!("{} is not a usable PNG or GIF: {cause}", path.display()))?;
        // They are kept from run to run, so the limit on one run does not bound them.
        let total =
            script.image_bytes.get() + frames.iter().map(|(frame, _)| bytes_of(frame)).sum::<u64>();
        if total > MEMORY_BYTES {
            return Err(format!(
                "the script's images take more than the limit of {} MiB",
                MEMORY_BYTES / MIB
            ));
        }
        script.image_bytes.set(total);
        Ok(Image::animated(frames))
    };
    let image = script
        .images
        .borrow()
        .get(&path)
        .cloned()
        .unwrap_or_else(read);
    script.images.borrow_mut().insert(path, image.clone());
    image
}

/// A bitmap has four bytes for each 32 pixels of a column.
fn bytes_of(bitmap: &Bitmap) -> u64 {
    let Size { width, height } = bitmap.size();
    size_of::<Bitmap>() as u64 + u64::from(4 * width * height.div_ceil(32))
}

/// Each frame, with the time for which it shows.
fn decode(bytes: &[u8], height: u32) -> anyhow::Result<Vec<(Bitmap, Duration)>> {
    let reader = || ImageReader::new(Cursor::new(bytes)).with_guessed_format();
    let (across, down) = reader()?.into_dimensions()?;
    anyhow::ensure!(
        across.max(down) <= PICTURE_SIDE,
        "it is larger than the limit of {PICTURE_SIDE} pixels each way"
    );
    anyhow::ensure!(across.min(down) > 0, "it is empty");
    if !bytes.starts_with(b"GIF") {
        return Ok(vec![(
            to_bitmap(reader()?.decode()?.into_rgba8(), height),
            Duration::ZERO,
        )]);
    }
    let (mut decoder, mut limits) = (
        GifDecoder::new(Cursor::new(bytes))?,
        image::Limits::default(),
    );
    limits.max_alloc = Some(32 << 20);
    decoder.set_limits(limits)?;
    let mut frames = Vec::new();
    for (frame, count) in decoder.into_frames().zip(1..) {
        let is_small = count * u64::from(across * down).max(256) <= MOST_PIXELS;
        anyhow::ensure!(
            is_small,
            "its frames have more than the limit of {MOST_PIXELS} pixels in all"
        );
        let frame = frame?;
        // As in browsers, a frame with no delay lasts a tenth of a second.
        let delay = Some(Duration::from(frame.delay())).filter(|delay| delay.as_millis() > 10);
        frames.push((
            to_bitmap(frame.into_buffer(), height),
            delay.unwrap_or(Duration::from_millis(100)),
        ));
    }
    Ok(frames)
}

/// Bright is lit; but a dark drawing on nothing is lit wherever it is drawn.
fn to_bitmap(mut picture: RgbaImage, height: u32) -> Bitmap {
    if picture.height() > height {
        picture = image::imageops::thumbnail(
            &picture,
            (picture.width() * height / picture.height()).max(1),
            height,
        );
    }
    let is_opaque = |pixel: &image::Rgba<u8>| pixel[3] >= 128;
    let is_bright = |pixel: &image::Rgba<u8>| is_opaque(pixel) && pixel.to_luma()[0] >= 128;
    let is_stencil = !picture.pixels().any(is_bright) && !picture.pixels().all(is_opaque);
    let is_lit = |pixel| {
        if is_stencil {
            is_opaque(pixel)
        } else {
            is_bright(pixel)
        }
    };
    Bitmap::from_fn(Size::new(picture.width(), picture.height()), |x, y| {
        is_lit(picture.get_pixel(x, y))
    })
}
