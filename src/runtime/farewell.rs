//! What a panel is left showing at exit and in sleep.

use std::sync::Arc;
use std::time::Duration;

use vfdash_core::{Align, Frame, Motion, Night, Node, PanelInfo, Rest, StageId};
use vfdash_widgets::{Label, Lettering, Text, Theme};

use crate::config::Farewell;
use crate::session::Session;

/// All that it takes to make a panel's last picture, on any thread.
pub struct RestPlan {
    farewell: Farewell,
    panel: PanelInfo,
    theme: Theme,
    brightness: f32,
    night: Option<Night>,
}

impl RestPlan {
    pub fn new(farewell: &Farewell, panel: PanelInfo, stage: StageId, session: &Session) -> Self {
        Self {
            farewell: farewell.clone(),
            panel,
            theme: Theme::clone(&session.theme(Some(stage))),
            brightness: session.greatest_brightness(stage),
            night: session.project.config.care.night,
        }
    }

    /// The picture for this moment.
    pub fn rest(&self) -> Rest {
        let mut rest = Rest::new(Frame::blank(&self.panel), None);
        let brightness = self.present_brightness();
        match &self.farewell {
            Farewell::Blank => return rest,
            // Panels that cannot dim go dark by showing nothing.
            _ if brightness <= 0.0 => {}
            Farewell::Clock => {
                // Setting it starts a fresh minute, so the nearest one is the least wrong.
                let time = local_time_in(Duration::from_secs(30));
                rest.clock = Some((time.hour() as u8, time.minute() as u8));
            }
            Farewell::Message(words) => {
                let label = Label::new(words, &self.theme).lettered(Lettering::fit(&self.theme));
                let text = Node::from(Text::new(label, &self.theme))
                    .styled(|style| style.align = Some(Align::Center));
                (rest.frame.picture, _) =
                    Motion::default().draw(self.panel.room(), Duration::ZERO, |it| text.draw(it));
            }
        }
        Arc::make_mut(&mut rest.frame.fixtures).brightness = Some(brightness);
        rest
    }

    /// Idleness does not count: most machines sleep only when they are idle, and would never show the clock.
    fn present_brightness(&self) -> f32 {
        let now = local_time_in(Duration::ZERO);
        let minute = now.hour() as u16 * 60 + now.minute() as u16;
        let night = self.night.filter(|night| night.contains(minute));
        night.map_or(self.brightness, |night| {
            night.brightness.min(self.brightness)
        })
    }
}

fn local_time_in(wait: Duration) -> jiff::civil::DateTime {
    vfdash_sources::local_zone().to_datetime(jiff::Timestamp::now() + wait)
}
