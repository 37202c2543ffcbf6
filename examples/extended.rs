//! vfdash with a source, a widget and a panel of its own.
//!
//! ```text
//! echo 'row([die(dice.face), text(dice.face)])' > dice.rhai
//! cargo run --example extended -- run dice.rhai --panel textfile:picture.txt
//! ```

use std::convert::Infallible;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use vfdash::Vfdash;
use vfdash::core::{
    Axis, Bitmap, Canvas, Face, Field, Kind, Need, PanelError, Room, Source, Update, Widget,
};
use vfdash::embedded_graphics::pixelcolor::BinaryColor;
use vfdash::embedded_graphics::prelude::*;
use vfdash::embedded_graphics::primitives::{PrimitiveStyle, Rectangle};

/// A source: the face of a die that turns once a second.
struct Dice;

impl Source for Dice {
    fn fields(&self) -> Vec<Field> {
        vec![Field::new("dice.face", Kind::Number, "1 to 6.")]
    }

    fn update(&mut self, update: &mut Update<'_>) -> Option<Duration> {
        let now = update.now();
        update.set("dice.face", now.wall.as_secs() % 6 + 1);
        Some(now.next_multiple(Duration::from_secs(1)))
    }
}

/// A widget: pips on a pixel panel, and a digit on a segment panel.
struct Die(u8);

impl Widget for Die {
    fn need(&self, _: Axis, room: Room) -> Need {
        Need::fixed(if room.is_cells() { 1 } else { 15 })
    }

    fn draw(&self, canvas: &mut Canvas<'_>) {
        if canvas.room().is_cells() {
            return canvas.put(0, Face::Char((b'0' + self.0).into()));
        }
        let outline = Rectangle::new(Point::zero(), Size::new(15, 15));
        let Ok(()) = outline
            .into_styled(PrimitiveStyle::with_stroke(BinaryColor::On, 1))
            .draw(canvas);
        let pairs = [(2, 2), (10, 10), (10, 2), (2, 10), (2, 6), (10, 6)]
            .into_iter()
            .take(usize::from(self.0 / 2 * 2));
        for (x, y) in pairs.chain((self.0 % 2 == 1).then_some((6, 6))) {
            canvas.light(Point::new(x, y), Size::new(3, 3));
        }
    }
}

/// A panel: any `DrawTarget` with a flush. This one's glass is a text file.
struct TextFile {
    path: PathBuf,
    pixels: Bitmap,
}

impl TextFile {
    const SIZE: Size = Size::new(64, 16);

    fn open(path: Option<&Path>) -> Result<Self, PanelError> {
        Ok(Self {
            path: path
                .ok_or("name its file, as in textfile:picture.txt")?
                .into(),
            pixels: Bitmap::new(Self::SIZE),
        })
    }

    fn flush(&mut self) -> Result<(), PanelError> {
        Ok(std::fs::write(&self.path, self.pixels.to_string())?)
    }
}

impl OriginDimensions for TextFile {
    fn size(&self) -> Size {
        Self::SIZE
    }
}

impl DrawTarget for TextFile {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<BinaryColor>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        self.pixels.draw_iter(pixels)
    }
}

fn main() -> ExitCode {
    Vfdash::new()
        .source("dice", || Dice)
        .widget("die", &["face"], "A die.", |call| {
            Ok(Die(call.number(0)?.unwrap_or(0.0).clamp(0.0, 6.0) as u8).into())
        })
        .panel("textfile", TextFile::SIZE, TextFile::open, TextFile::flush)
        .run()
}
