//! Making the frames of one panel from its screens.

use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use crate::auto_icons::auto_fixtures;
use crate::care::Care;
use crate::colours::PanelColours;
use crate::data::Data;
use crate::data::reads::Reads;
use crate::dimmer::{CurrentDimming, Dimmer};
use crate::fixtures::Fixtures;
use crate::frame::{Frame, Picture};
use crate::frame_grid::FrameGrid;
use crate::motion::Motion;
use crate::node::Node;
use crate::panel_info::PanelInfo;
use crate::scheduler::ScreenScheduler;
use crate::scheduler::scheduled_screen::ScheduledScreen;
use crate::scheduling::Pace;
use crate::screen::Screen;
use crate::shift::PixelShift;
use crate::spinner::Spinner;
use crate::time::{Now, earliest};
use crate::transition::{RunningTransition, Transition};

/// The user's settings for one panel, for [`Stage::set_options`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct StageOptions {
    /// How long screens stay, and how they replace each other.
    pub pace: Pace,
    /// When to dim the panel.
    pub care: Care,
    /// Whether the panel's fixed icons follow playback, volume and Wi-Fi.
    pub auto_icons: bool,
    /// The greatest brightness, from 0 to 1.
    pub brightness: f32,
    /// The colours of every frame whose screen sets none.
    pub colours: Option<PanelColours>,
}

impl Default for StageOptions {
    fn default() -> Self {
        Self {
            pace: Pace::default(),
            care: Care::default(),
            auto_icons: true,
            brightness: 1.0,
            colours: None,
        }
    }
}

/// Makes the [`Frame`]s of one panel: it picks one of its [`Screen`]s, draws it, and adds the
/// icons and the brightness. It does so in each [`Dashboard::turn`](crate::Dashboard::turn).
pub struct Stage {
    panel: PanelInfo,
    options: StageOptions,
    scheduler: ScreenScheduler,
    dimmer: Dimmer,
    has_sample_data: bool,
    /// The dimming of `frame`. `None` makes the next turn build the frame again.
    dimming: Option<CurrentDimming>,
    auto_fixtures: Fixtures,
    auto_fixtures_reads: Reads,
    /// Set from outside the screens: above the automatic icons, below those of a screen.
    base_fixtures: Fixtures,
    grid: FrameGrid,
    spinner: Spinner,
    motion: Motion,
    transition: Option<RunningTransition>,
    frame: Frame,
    frame_is_new: bool,
    next_redraw: Option<Duration>,
}

impl Stage {
    /// A stage for this kind of panel, with no screens and the default options.
    pub fn new(panel: PanelInfo) -> Self {
        Self {
            frame: Frame::blank(&panel),
            grid: FrameGrid {
                frame_time: panel.frame_time,
            },
            panel,
            options: StageOptions::default(),
            scheduler: ScreenScheduler::default(),
            dimmer: Dimmer::default(),
            has_sample_data: false,
            dimming: None,
            auto_fixtures: Fixtures::default(),
            auto_fixtures_reads: Reads::default(),
            base_fixtures: Fixtures::default(),
            spinner: Spinner::default(),
            motion: Motion::default(),
            transition: None,
            frame_is_new: true,
            next_redraw: None,
        }
    }

    /// The kind of panel that this stage draws for.
    pub fn panel(&self) -> &PanelInfo {
        &self.panel
    }

    /// Replaces the options. They apply from the next turn.
    pub fn set_options(&mut self, options: StageOptions) {
        self.options = options;
        self.dimmer.set_care(options.care);
        self.auto_fixtures_reads.mark_outdated();
    }

    /// Says how long the device really takes for a frame. Motion goes by this or by
    /// [`PanelInfo::frame_time`], whichever is longer.
    pub fn set_frame_time(&mut self, frame_time: Duration) {
        self.grid.frame_time = frame_time.max(self.panel.frame_time);
    }

    /// Replaces the screens. If one of them has the name of the screen that is shown, it stays on
    /// the panel and its motion goes on.
    pub fn set_screens(&mut self, screens: Vec<Rc<dyn Screen>>) {
        self.scheduler.set_screens(screens);
    }

    /// Sets icons that apply on every screen which does not set them itself. A lit `play` icon
    /// counts as playback for [`Care`].
    pub fn set_base_fixtures(&mut self, fixtures: Fixtures) {
        if self.base_fixtures != fixtures {
            self.base_fixtures = fixtures;
            self.dimming = None;
        }
    }

    /// Shows a screen until this uptime. It need not be one of the stage's own screens. Only
    /// alerts interrupt it.
    pub fn choose(&mut self, screen: Rc<dyn Screen>, until: Duration) {
        self.scheduler.choose(screen, until);
    }

    /// Keeps showing a screen, for a preview. Unlike [`Stage::choose`], it does not count as
    /// activity, so [`Care`] dims the panel as if the screen had come by itself.
    pub fn pin(&mut self, screen: Rc<dyn Screen>) {
        self.scheduler.pin(screen);
    }

    /// Says that the data are samples, for a preview. A sample track then counts as playback for
    /// [`Care`] only while a screen reads about it, or else it would light every screen at night.
    pub fn set_has_sample_data(&mut self, has_sample_data: bool) {
        self.has_sample_data = has_sample_data;
    }

    /// Ends a [`Stage::choose`] or a [`Stage::pin`], so that the stage picks the screen again.
    pub fn release(&mut self) {
        self.scheduler.release();
    }

    /// Like [`Stage::choose`], for the next or previous screen that has something to show.
    /// Pop-ups are skipped.
    pub fn step(&mut self, forwards: bool, until: Duration) {
        self.scheduler.step(forwards, until);
    }

    /// Reports activity at this uptime, such as a key press. It lights a panel that was dimmed or
    /// dark.
    pub fn wake(&mut self, uptime: Duration) {
        self.dimmer.key_pressed(uptime);
    }

    /// The name of the screen that is shown, if there is one.
    pub fn showing(&self) -> Option<&str> {
        self.scheduler.shown_screen().map(ScheduledScreen::name)
    }

    /// The names of all the stage's screens.
    pub fn screens(&self) -> impl Iterator<Item = &str> {
        self.scheduler.names()
    }

    /// Whether one of its screens read a field of this group when it last ran, as `media.title` is
    /// of `media`.
    pub fn reads_group(&self, group: &str) -> bool {
        self.scheduler.reads_group(group)
    }

    /// The frame of the latest turn.
    pub fn frame(&self) -> &Frame {
        &self.frame
    }

    /// The frame of the latest turn, or `None` if it has not changed since the last call.
    pub fn take_frame(&mut self) -> Option<&Frame> {
        if !self.frame_is_new {
            return None;
        }
        self.frame_is_new = false;
        Some(&self.frame)
    }

    /// Brings the frame up to date, and returns the uptime at which it next changes by itself.
    pub(crate) fn advance(&mut self, data: &Data) -> Option<Duration> {
        let now = data.now();
        let had_screen = self.scheduler.shown_screen().is_some();
        let pace = &self.options.pace;
        let outcome = self.scheduler.advance(data, &self.panel, pace);
        if outcome.has_switched {
            self.motion = Motion::default();
            self.transition = None;
            if had_screen {
                self.begin_transition(now.uptime);
            }
        }
        let mut has_changed = outcome.has_switched || outcome.has_new_tree;

        let (dimming, dimming_ends) = self.advance_dimmer(data, now.uptime);
        if self.dimming != Some(dimming) {
            self.dimming = Some(dimming);
            has_changed = true;
        }
        if self.auto_fixtures_reads.is_outdated(now) {
            self.update_auto_fixtures(data);
            has_changed = true;
        }
        // A step of the disc changes only icons, so the picture is not drawn again for it.
        let has_turned = self.spinner.step_if_due(now);
        if has_changed || has_turned {
            self.update_fixtures(dimming.max_brightness, now);
        }

        let is_dark = self.frame.fixtures.brightness == Some(0.0);
        self.scheduler.set_visible(!is_dark);
        let is_redraw_due = self.next_redraw.is_some_and(|due| due <= now.uptime);
        if has_changed || is_redraw_due {
            if is_dark {
                self.set_picture(Picture::blank(self.panel.room()), None);
            } else if outcome.has_switched || !self.is_between_strides(now.uptime) {
                self.draw(now.uptime, dimming.shift);
            }
        }
        let next_motion = earliest(self.next_redraw, self.spinner.next_step());
        earliest(next_motion, earliest(outcome.deadline, dimming_ends))
    }

    /// A slow panel is then busy with one stride. A frame now would make the next one late, so a
    /// change waits for that.
    fn is_between_strides(&self, uptime: Duration) -> bool {
        self.next_redraw
            .is_some_and(|due| self.grid.is_next_frame(due, uptime))
    }

    fn shown_node(&self) -> Option<&Node> {
        self.scheduler.shown_screen()?.node()
    }

    fn begin_transition(&mut self, uptime: Duration) {
        let default = match self.scheduler.shown_screen() {
            Some(screen) if screen.is_popup() => Transition::None,
            _ => self.options.pace.transition,
        };
        let node = self.shown_node();
        let requested = node.and_then(|node| node.scheduling().transition);
        let kind = requested.unwrap_or(default);
        let from = self.frame.picture.clone();
        let transition = RunningTransition::start(kind, from, self.panel.size, uptime, self.grid);
        self.transition = Some(transition);
    }

    fn advance_dimmer(
        &mut self,
        data: &Data,
        uptime: Duration,
    ) -> (CurrentDimming, Option<Duration>) {
        let ignores_player = self.has_sample_data && !self.reads_group("media");
        self.dimmer.set_ignores_player(ignores_player);
        let is_urgent = self.scheduler.is_urgent(uptime);
        let shows_play_icon = self.base_fixtures.indicators.get("play") == Some(&true);
        self.dimmer.advance(data, is_urgent, shows_play_icon)
    }

    fn update_auto_fixtures(&mut self, data: &Data) {
        let with_icons = self.options.auto_icons;
        let (fixtures, reads) = data.track(|| auto_fixtures(data, &self.panel, with_icons));
        self.auto_fixtures = fixtures;
        self.auto_fixtures_reads.renew(reads);
    }

    fn update_fixtures(&mut self, max_brightness: f32, now: Now) {
        let mut fixtures = self.auto_fixtures.clone();
        fixtures.colours = self.options.colours;
        fixtures.overlay(&self.base_fixtures);
        if let Some(screen_fixtures) = self.shown_node().and_then(Node::fixtures) {
            fixtures.overlay(screen_fixtures);
        }
        let requested = fixtures.brightness.unwrap_or(1.0);
        let brightness = requested.min(self.options.brightness).min(max_brightness);
        if brightness <= 0.0 {
            // Panels that cannot dim go dark by showing nothing.
            fixtures = Fixtures::default();
        }
        self.spinner.apply(&mut fixtures, &self.panel, now);
        fixtures.brightness = Some(brightness.max(0.0));
        if *self.frame.fixtures != fixtures {
            self.frame.fixtures = Arc::new(fixtures);
            self.frame_is_new = true;
        }
    }

    fn draw(&mut self, uptime: Duration, shift: Option<PixelShift>) {
        let room = self.panel.room();
        self.motion.set_frame_time(self.grid.frame_time);
        self.motion
            .set_character_display(self.panel.character_display);
        let mut time_to_read = Duration::ZERO;
        let (picture, next_redraw) = self.motion.draw(room, uptime, |canvas| {
            if let Some(screen) = self.scheduler.shown_screen() {
                time_to_read = canvas.draw_page(0, |canvas| screen.draw(canvas, shift));
            }
        });
        // Text may move more slowly on such a panel than its screen's turn was planned for.
        if !self.grid.frame_time.is_zero() && !time_to_read.is_zero() {
            let frame_start = self.grid.at_or_before(uptime);
            self.scheduler
                .set_read_by(frame_start.saturating_add(time_to_read));
        }
        if let Some(transition) = &self.transition
            && let Some((blended, next_step)) = transition.blend(&picture, uptime)
        {
            self.set_picture(blended, Some(next_step));
        } else {
            self.transition = None;
            self.set_picture(picture, next_redraw);
        }
    }

    fn set_picture(&mut self, picture: Picture, next_redraw: Option<Duration>) {
        if picture != self.frame.picture {
            self.frame_is_new = true;
        }
        self.frame.picture = picture;
        self.next_redraw = next_redraw;
    }
}
