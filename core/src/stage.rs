use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use embedded_graphics::prelude::*;

use crate::auto_icons::auto_fixtures;
use crate::care::{Carer, Verdict};
use crate::schedule::Schedule;
use crate::transition::Changeover;
use crate::{
    Care, Data, Fixtures, Frame, Motion, Node, Pace, PanelInfo, Picture, Reads, Screen, Transition,
    earliest,
};

/// The user's choices for one panel.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct StageOptions {
    /// The timing of screens.
    pub pace: Pace,
    /// When to dim.
    pub care: Care,
    /// Whether the fixed icons follow playback, volume and Wi-Fi.
    pub auto_icons: bool,
    /// The greatest brightness, from 0 to 1.
    pub brightness: f32,
}

impl Default for StageOptions {
    fn default() -> Self {
        Self {
            pace: Pace::default(),
            care: Care::default(),
            auto_icons: true,
            brightness: 1.0,
        }
    }
}

/// Makes the frames of one panel from its screens.
pub struct Stage {
    panel: PanelInfo,
    options: StageOptions,
    schedule: Schedule,
    carer: Carer,
    has_sample_data: bool,
    verdict: Option<Verdict>,
    auto: Fixtures,
    auto_reads: Reads,
    /// Set from outside the screens: above the automatic icons, below those of a screen.
    base: Fixtures,
    motion: Motion,
    changeover: Option<Changeover>,
    frame: Frame,
    frame_is_new: bool,
    redraw: Option<Duration>,
}

impl Stage {
    /// A stage with no screens.
    pub fn new(panel: PanelInfo) -> Self {
        Self {
            frame: Frame::blank(&panel),
            panel,
            options: StageOptions::default(),
            schedule: Schedule::default(),
            carer: Carer::default(),
            has_sample_data: false,
            verdict: None,
            auto: Fixtures::default(),
            auto_reads: Reads::default(),
            base: Fixtures::default(),
            motion: Motion::default(),
            changeover: None,
            frame_is_new: true,
            redraw: None,
        }
    }

    /// The panel that it draws for.
    pub fn panel(&self) -> &PanelInfo {
        &self.panel
    }

    /// Changes the options.
    pub fn set_options(&mut self, options: StageOptions) {
        self.options = options;
        self.carer.set(options.care);
        self.auto_reads.outdate();
    }

    /// Replaces the screens. One that keeps its name keeps its turn and its place in its motion.
    pub fn set_screens(&mut self, screens: Vec<Rc<dyn Screen>>) {
        self.schedule.set_screens(screens);
    }

    /// Sets icons that hold on every screen which does not set them itself. For [`Care`], `play` is playback.
    pub fn set_base_fixtures(&mut self, fixtures: Fixtures) {
        if self.base != fixtures {
            self.base = fixtures;
            self.verdict = None;
        }
    }

    /// Shows a screen, one of its own or not, until this uptime. Only alerts interrupt it.
    pub fn choose(&mut self, screen: Rc<dyn Screen>, until: Duration) {
        self.schedule.choose(screen, until);
    }

    /// Keeps a screen on show for a preview. Unlike [`Stage::choose`], it does not count as
    /// activity, so [`Care`] dims the panel as if the screen had come by itself.
    pub fn pin(&mut self, screen: Rc<dyn Screen>) {
        self.schedule.pin(screen);
    }

    /// Says that the data are samples, for a preview. A sample track then counts as playback for
    /// [`Care`] only while a screen is about it, or else it would light every screen at night.
    pub fn set_has_sample_data(&mut self, has_sample_data: bool) {
        self.has_sample_data = has_sample_data;
    }

    /// Ends a [`Stage::choose`] or a [`Stage::pin`].
    pub fn release(&mut self) {
        self.schedule.release();
    }

    /// Like [`Stage::choose`], for the next or previous of its screens that applies.
    pub fn step(&mut self, forwards: bool, until: Duration) {
        self.schedule.step(forwards, until);
    }

    /// Counts as activity, which lights a panel that was dimmed or dark.
    pub fn wake(&mut self, uptime: Duration) {
        self.carer.key_pressed(uptime);
    }

    /// The name of the screen that has the panel.
    pub fn showing(&self) -> Option<&str> {
        self.schedule.showing()
    }

    /// The names of its screens.
    pub fn screens(&self) -> impl Iterator<Item = &str> {
        self.schedule.names()
    }

    /// The latest frame.
    pub fn frame(&self) -> &Frame {
        &self.frame
    }

    /// The latest frame, if it differs from the one last taken.
    pub fn take_frame(&mut self) -> Option<&Frame> {
        std::mem::take(&mut self.frame_is_new).then_some(&self.frame)
    }

    /// Brings the frame up to date, and returns the uptime at which it next changes by itself.
    pub(crate) fn advance(&mut self, data: &Data) -> Option<Duration> {
        let now = data.now();
        let was_showing = self.schedule.showing().is_some();
        let progress = self.schedule.advance(data, &self.panel, &self.options.pace);
        if progress.switched {
            self.motion = Motion::default();
            self.changeover = was_showing.then(|| self.begin_changeover(now.uptime));
        }
        let shows_play = self.base.indicators.get("play") == Some(&true);
        self.carer
            .set_ignores_player(self.has_sample_data && !self.schedule.reads_media());
        let (verdict, verdict_ends) =
            self.carer
                .judge(data, self.schedule.is_urgent(now.uptime), shows_play);
        let mut changed = progress.switched || progress.described || self.verdict != Some(verdict);
        self.verdict = Some(verdict);
        if self.auto_reads.is_outdated(now) {
            let (auto, reads) =
                data.track(|| auto_fixtures(data, &self.panel, self.options.auto_icons));
            self.auto = auto;
            self.auto_reads.renew(reads);
            changed = true;
        }
        if changed {
            self.update_fixtures(verdict);
        }
        let is_dark = self.frame.fixtures.brightness == Some(0.0);
        self.schedule.set_visible(!is_dark);
        if changed || self.redraw.is_some_and(|due| due <= now.uptime) {
            let (picture, redraw) = if is_dark {
                (Picture::blank(self.panel.room()), None)
            } else {
                self.draw(now.uptime, verdict)
            };
            self.redraw = redraw;
            self.frame_is_new |= picture != self.frame.picture;
            self.frame.picture = picture;
        }
        earliest(self.redraw, earliest(progress.deadline, verdict_ends))
    }

    fn begin_changeover(&self, started: Duration) -> Changeover {
        let usual = if self.schedule.shows_popup() {
            Transition::None
        } else {
            self.options.pace.transition
        };
        let transition = self
            .schedule
            .node()
            .and_then(|node| node.scheduling().transition)
            .unwrap_or(usual);
        Changeover {
            transition,
            from: self.frame.picture.clone(),
            started,
        }
    }

    fn update_fixtures(&mut self, verdict: Verdict) {
        let mut fixtures = self.auto.clone();
        fixtures.overlay(&self.base);
        if let Some(own) = self.schedule.node().and_then(Node::fixtures) {
            fixtures.overlay(own);
        }
        let brightness = fixtures
            .brightness
            .unwrap_or(1.0)
            .min(self.options.brightness)
            .min(verdict.brightest);
        if brightness <= 0.0 {
            // Panels that cannot dim go dark by showing nothing.
            fixtures = Fixtures::default();
        }
        fixtures.brightness = Some(brightness.max(0.0));
        if *self.frame.fixtures != fixtures {
            self.frame.fixtures = Arc::new(fixtures);
            self.frame_is_new = true;
        }
    }

    fn draw(&mut self, uptime: Duration, verdict: Verdict) -> (Picture, Option<Duration>) {
        let room = self.panel.room();
        let (margin, left) = if room.is_cells() {
            (0, 0)
        } else {
            verdict.margin
        };
        let (picture, redraw) = self.motion.draw(room, uptime, |canvas| {
            let Some((node, task)) = self.schedule.node().zip(self.schedule.task()) else {
                return;
            };
            let size = room.size.saturating_sub(Size::new(margin, 0));
            let mut canvas = canvas.region(Point::new(left as i32, 0), size);
            if catch_unwind(AssertUnwindSafe(|| task.run(|| node.draw(&mut canvas)))).is_err() {
                log::error!(
                    "a widget of the screen {} panicked",
                    self.schedule.showing().unwrap_or_default()
                );
            }
        });
        match self
            .changeover
            .as_ref()
            .and_then(|changeover| changeover.blend(&picture, uptime))
        {
            Some((blend, next_step)) => (blend, Some(next_step)),
            None => {
                self.changeover = None;
                (picture, redraw)
            }
        }
    }
}
