//! What a panel is left showing at exit and in sleep.

use std::time::Duration;

use vfdash_core::{Align, Frame, Motion, Node, PanelInfo, Rest};
use vfdash_widgets::{Label, Lettering, Text, Theme};

use crate::config::Farewell;

pub fn resting_state(farewell: &Farewell, panel: &PanelInfo, theme: &Theme) -> Rest {
    let mut rest = Rest::new(Frame::blank(panel), None);
    match farewell {
        Farewell::Blank => {}
        Farewell::Clock => {
            // Setting it starts a fresh minute, so the nearest one is the least wrong.
            let time = vfdash_sources::local_zone().to_datetime(jiff::Timestamp::now() + Duration::from_secs(30));
            rest.clock = Some((time.hour() as u8, time.minute() as u8));
        }
        Farewell::Message(words) => {
            let text = Node::from(Text::new(Label::new(words, theme).lettered(Lettering::fit(theme)), theme));
            let text = text.styled(|style| style.align = Some(Align::Center));
            rest.frame.picture = Motion::default().draw(panel.room(), Duration::ZERO, |canvas| text.draw(canvas)).0;
        }
    }
    rest
}
