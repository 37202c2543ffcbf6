//! Describing a kind of panel that another crate adds.

use std::os::fd::BorrowedFd;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use vfdash_core::{Medium, PanelError, PanelInfo};
use vfdash_drivers::{Accepts, Setting, Settings};

use crate::panels::{DrawTargetHooks, DrawTargetKeys, DrawTargetPanel};
use crate::project::{AddedPanelKind, PanelKind};

type OpenDrawTargetFn<D> = dyn Fn(Option<&Path>, &Settings) -> Result<D, PanelError> + Send + Sync;

/// A kind of pixel panel for [`Vfdash::add_panel`](crate::Vfdash::add_panel): any `DrawTarget`,
/// with its flush and perhaps brightness, settings and keys.
///
/// All of its functions run on a thread of the panel's own, so they may block. After an error or a
/// panic in any of them, the `DrawTarget` is dropped and opened again.
///
/// ```
/// use vfdash::core::Bitmap;
/// use vfdash::drivers::Accepts;
/// use vfdash::embedded_graphics::prelude::*;
/// use vfdash::{PanelBuilder, Simulation, Vfdash};
///
/// let size = Size::new(64, 16);
/// let panel = PanelBuilder::new(
///     "printed",
///     size,
///     move |_path, settings| {
///         if settings.flag("greet", false) {
///             println!("hello");
///         }
///         Ok(Bitmap::new(size))
///     },
///     |pixels| Ok(println!("{pixels}")),
/// )
/// .setting("greet", Accepts::Flag)
/// .brightness(|_, level| Ok(println!("brightness {level}")))
/// .burns_in(true);
///
/// let program = Vfdash::new().add_panel(panel);
/// let simulation = Simulation::new(&program, "printed", &["clock"], None)?;
/// assert_eq!(simulation.glass().picture.size(), size);
/// # Ok::<(), vfdash::core::PanelError>(())
/// ```
#[must_use]
pub struct PanelBuilder<D> {
    info: PanelInfo,
    settings: Vec<Setting>,
    key_names: Vec<&'static str>,
    open: Box<OpenDrawTargetFn<D>>,
    hooks: DrawTargetHooks<D>,
}

impl<D> PanelBuilder<D>
where
    D: DrawTarget<Color = BinaryColor, Error: std::fmt::Debug> + Send + 'static,
{
    /// A panel that users name as `kind`.
    ///
    /// `open` gets the path from `--panel KIND:PATH` or the config, and the settings that the user
    /// has chosen. `flush` is called after each frame is drawn.
    pub fn new(
        kind: &'static str,
        size: Size,
        open: impl Fn(Option<&Path>, &Settings) -> Result<D, PanelError> + Send + Sync + 'static,
        flush: fn(&mut D) -> Result<(), PanelError>,
    ) -> Self {
        Self {
            info: PanelInfo::new(kind, size, Medium::Pixels),
            settings: Vec::new(),
            key_names: Vec::new(),
            open: Box::new(open),
            hooks: DrawTargetHooks {
                flush,
                set_brightness: None,
                keys: None,
            },
        }
    }

    /// Adds a key under `[[panel]]`. A value that it does not accept is an error in the config.
    ///
    /// An [`Accepts::Size`] named `size` also sets the size of the picture, and takes `--size`.
    /// The names `kind`, `path`, `screens`, `theme` and `brightness` are taken.
    pub fn setting(mut self, name: &'static str, accepts: Accepts) -> Self {
        self.settings.push(Setting::new(name, accepts));
        self
    }

    /// Lets it dim. `set` gets a level from 0 to 1 before the first frame, whenever the level
    /// changes, and at each refresh. At 0 the picture is blank too.
    pub fn brightness(mut self, set: fn(&mut D, f32) -> Result<(), PanelError>) -> Self {
        self.hooks.set_brightness = Some(set);
        self
    }

    /// Gives it keys, which users can bind under `[keys]` by these names.
    ///
    /// Its thread sleeps until `input` is readable, and then calls `read` for the keys that were
    /// pressed. GPIO lines, input devices and serial ports all have such a descriptor. For keys
    /// that have none, write to a [`std::io::pipe`] from a thread.
    pub fn keys(
        mut self,
        names: &[&'static str],
        input: fn(&D) -> BorrowedFd<'_>,
        read: fn(&mut D) -> Result<Vec<&'static str>, PanelError>,
    ) -> Self {
        self.key_names = names.to_vec();
        self.hooks.keys = Some(DrawTargetKeys { input, read });
        self
    }

    /// Says whether a still picture soon marks it, as on an OLED. See [`PanelInfo::burns_in`].
    pub fn burns_in(mut self, burns_in: bool) -> Self {
        self.info.burns_in = burns_in;
        self
    }

    /// Says how long a frame with motion takes. See [`PanelInfo::frame_time`].
    pub fn frame_time(mut self, frame_time: Duration) -> Self {
        self.info.frame_time = frame_time;
        self
    }

    pub(super) fn build(self) -> PanelKind {
        let can_dim = self.hooks.set_brightness.is_some();
        let open = self.open;
        let hooks = Arc::new(self.hooks);
        let mut added = AddedPanelKind::new(self.info, move |path, settings| {
            let target = open(path, settings)?;
            Ok(Box::new(DrawTargetPanel::new(target, hooks.clone())))
        });
        added.settings = self.settings;
        added.keys = self.key_names;
        added.can_dim = can_dim;
        PanelKind::Added(Arc::new(added))
    }
}

#[cfg(test)]
mod tests {
    use vfdash_core::Bitmap;

    use super::*;

    #[test]
    fn burning_in_and_the_frame_time_reach_the_panels_info() {
        let frame_time = Duration::from_millis(80);
        let open = |_: Option<&Path>, _: &Settings| Ok(Bitmap::default());
        let builder = PanelBuilder::new("slow", Size::new(8, 8), open, |_| Ok(()));
        let info = builder.burns_in(true).frame_time(frame_time).build().info();
        assert_eq!((info.burns_in, info.frame_time), (true, frame_time));
    }
}
