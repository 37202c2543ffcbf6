//! What a panel is left showing at exit and in sleep.

use std::sync::Arc;
use std::time::Duration;

use jiff::civil::DateTime;
use vfdash_core::{Align, Axis, Frame, Motion, Night, Node, PanelInfo, Picture, Rest, Widget};
use vfdash_widgets::{Label, Lettering, Overflow, Text, Theme};

use super::active_panel::{ActivePanel, theme_colours};
use crate::project::config::{Config, ExitDisplay};

const HALF_A_MINUTE: Duration = Duration::from_secs(30);

/// All that it takes to make a panel's last picture, later and on any thread.
pub struct ExitDisplayPlan {
    display: ExitDisplay,
    panel: PanelInfo,
    theme: Theme,
    max_brightness: f32,
    night: Option<Night>,
}

impl ExitDisplayPlan {
    pub fn new<O>(display: &ExitDisplay, panel: &ActivePanel<O>, config: &Config) -> Self {
        Self {
            display: display.clone(),
            panel: panel.stage.panel().clone(),
            theme: Theme::clone(panel.theme()),
            max_brightness: panel.max_brightness(),
            night: config.care.night,
        }
    }

    /// The picture for this moment.
    pub fn rest(&self) -> Rest {
        let mut rest = Rest::new(Frame::blank(&self.panel), None);
        let brightness = self.present_brightness();
        match &self.display {
            ExitDisplay::Blank => return rest,
            // Panels that cannot dim go dark by showing nothing.
            _ if brightness <= 0.0 => {}
            ExitDisplay::Clock => {
                // Setting it starts a fresh minute, so the nearest one is the least wrong.
                let time = local_time_after(HALF_A_MINUTE);
                rest.clock = Some((time.hour() as u8, time.minute() as u8));
                rest.date_time = Some(local_time_after(Duration::ZERO));
            }
            ExitDisplay::Message(message) => {
                rest.frame.picture = self.draw_message(message);
                Arc::make_mut(&mut rest.frame.fixtures).colours = Some(theme_colours(&self.theme));
            }
        }
        Arc::make_mut(&mut rest.frame.fixtures).brightness = Some(brightness);
        rest
    }

    fn draw_message(&self, message: &str) -> Picture {
        let label = Label::new(message, &self.theme).lettered(Lettering::fit(&self.theme));
        let mut text = Text::new(label, &self.theme);
        let room = self.panel.room();
        let is_too_wide = text.need(Axis::Horizontal, room).natural > room.size.width;
        if is_too_wide && self.panel.character_display.is_some() {
            text.overflow = Overflow::Wrap;
        }
        let centred = Node::from(text).styled(|style| style.align = Some(Align::Center));
        let mut motion = Motion::default();
        motion.set_character_display(self.panel.character_display);
        let (picture, _) = motion.draw(room, Duration::ZERO, |canvas| centred.draw(canvas));
        picture
    }

    /// Idleness does not count: most machines sleep only when they are idle, and would never show
    /// the clock.
    fn present_brightness(&self) -> f32 {
        let now = local_time_after(Duration::ZERO);
        let minute = now.hour() as u16 * 60 + now.minute() as u16;
        match self.night {
            Some(night) if night.contains(minute) => night.brightness.min(self.max_brightness),
            _ => self.max_brightness,
        }
    }
}

fn local_time_after(delay: Duration) -> DateTime {
    vfdash_sources::local_zone().to_datetime(jiff::Timestamp::now() + delay)
}
