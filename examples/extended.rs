//! vfdash with a source, a widget and a panel of its own.
//!
//! Each of the three is an ordinary type that implements a trait. `main` gives each the name that
//! users know it by, and then runs the stock program, with all of its commands.
//!
//! ```text
//! echo 'row([die(dice.face), text(dice.face)])' > dice.rhai
//! cargo run --example extended -- run dice.rhai --panel textfile:picture.txt
//! ```
//!
//! While it runs, `watch cat picture.txt` shows the panel.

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

const MAX_FACE: u8 = 6;

fn main() -> ExitCode {
    Vfdash::new()
        // Scripts read it as `dice.face`.
        .source("dice", || DiceSource)
        // Scripts call it as `die(face)`.
        .widget("die", &["face"], "A die.", |call| {
            // An unknown value is `None`, and gives a blank die. The `?` reports a wrong type.
            let number = call.number(0)?.unwrap_or(0.0);
            let face = number.clamp(0.0, f64::from(MAX_FACE)) as u8;
            Ok(DieWidget { face }.into())
        })
        // Users choose it with `--panel textfile:PATH`.
        .panel(
            "textfile",
            TextFilePanel::SIZE,
            TextFilePanel::open,
            TextFilePanel::flush,
        )
        .run()
}

/// A source gives values to scripts. This one is the face of a die that turns once a second.
struct DiceSource;

impl Source for DiceSource {
    fn fields(&self) -> Vec<Field> {
        vec![Field::new("dice.face", Kind::Number, "1 to 6.")]
    }

    /// Sets the values, and returns the uptime at which to be called again. It runs in the render
    /// loop, so it must not block.
    fn update(&mut self, update: &mut Update<'_>) -> Option<Duration> {
        let now = update.now();
        let face = now.wall.as_secs() % u64::from(MAX_FACE) + 1;
        update.set("dice.face", face);
        Some(now.next_multiple(Duration::from_secs(1)))
    }
}

/// A widget has two forms. This one is a square with pips on a panel of pixels, and a digit on a
/// panel of character cells.
struct DieWidget {
    /// From 0, which is blank, to [`MAX_FACE`].
    face: u8,
}

impl DieWidget {
    /// The length of a side, in pixels.
    const SIDE: u32 = 15;
    const PIP_SIZE: Size = Size::new(3, 3);
    const CENTER_PIP: Point = Point::new(6, 6);
    /// Opposite pips, in the order in which higher faces add them.
    const PIP_PAIRS: [[Point; 2]; 3] = [
        [Point::new(2, 2), Point::new(10, 10)],
        [Point::new(10, 2), Point::new(2, 10)],
        [Point::new(2, 6), Point::new(10, 6)],
    ];

    fn draw_digit(&self, canvas: &mut Canvas<'_>) {
        let digit = char::from(b'0' + self.face);
        canvas.put(0, Face::Char(digit));
    }

    fn draw_pips(&self, canvas: &mut Canvas<'_>) {
        // A canvas is an embedded-graphics `DrawTarget` that cannot fail.
        let square = Rectangle::new(Point::zero(), Size::new_equal(Self::SIDE));
        let outline = square.into_styled(PrimitiveStyle::with_stroke(BinaryColor::On, 1));
        let Ok(()) = outline.draw(canvas);

        let pair_count = usize::from(self.face / 2);
        for &[pip, opposite] in &Self::PIP_PAIRS[..pair_count] {
            canvas.light(pip, Self::PIP_SIZE);
            canvas.light(opposite, Self::PIP_SIZE);
        }
        if self.face % 2 == 1 {
            canvas.light(Self::CENTER_PIP, Self::PIP_SIZE);
        }
    }
}

impl Widget for DieWidget {
    /// The space that the layout gives it, which for a square is the same along both axes.
    fn need(&self, _axis: Axis, room: Room) -> Need {
        if room.is_cells() {
            Need::fixed(1)
        } else {
            Need::fixed(Self::SIDE)
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>) {
        if canvas.room().is_cells() {
            self.draw_digit(canvas);
        } else {
            self.draw_pips(canvas);
        }
    }
}

/// A panel is any embedded-graphics `DrawTarget` with a flush. This one shows its picture in a
/// text file.
struct TextFilePanel {
    path: PathBuf,
    pixels: Bitmap,
}

impl TextFilePanel {
    const SIZE: Size = Size::new(64, 16);

    /// `path` is what follows the colon in `--panel textfile:PATH`.
    fn open(path: Option<&Path>) -> Result<Self, PanelError> {
        let path = path.ok_or("name its file, as in textfile:picture.txt")?;
        Ok(Self {
            path: path.to_owned(),
            pixels: Bitmap::new(Self::SIZE),
        })
    }

    /// Shows what was drawn. After an error, vfdash logs it and opens the panel again.
    fn flush(&mut self) -> Result<(), PanelError> {
        std::fs::write(&self.path, self.pixels.to_string())?;
        Ok(())
    }
}

impl OriginDimensions for TextFilePanel {
    fn size(&self) -> Size {
        Self::SIZE
    }
}

impl DrawTarget for TextFilePanel {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I>(&mut self, pixels: I) -> Result<(), Self::Error>
    where
        I: IntoIterator<Item = Pixel<Self::Color>>,
    {
        self.pixels.draw_iter(pixels)
    }
}
