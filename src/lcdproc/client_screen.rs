//! The clients' screens as screens of the dashboard, and the choice of those that are visible.

use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use vfdash_core::{Data, Node, PanelInfo, Priority, Screen, Transition};
use vfdash_widgets::Theme;

use super::drawing::content::has_content;
use super::drawing::layout::describe_screen;
use super::model::client::LcdprocClientId;
use super::model::screen::{LcdprocBacklight, LcdprocPriority, LcdprocScreen};
use super::model::state::{LcdprocScreenRef, LcdprocServerState};
use super::model::units::AnnouncedDisplay;

const MAX_VISIBLE_SCREENS: usize = 256;
/// Above the clock: a client's ordinary screen is what the user came for.
const INFO_PRIORITY: Priority = Priority(25);
/// Above all others.
const INPUT_PRIORITY: Priority = Priority(50);
/// The brightness while a client has turned the backlight off.
const DIMMED_BRIGHTNESS: f32 = 0.5;

/// A client's screen at one moment, with all that is needed to draw it without the lock.
#[derive(PartialEq)]
pub struct LcdprocScreenSnapshot {
    name: String,
    client_id: LcdprocClientId,
    screen: Arc<LcdprocScreen>,
    backlight: LcdprocBacklight,
    display: AnnouncedDisplay,
    theme: Rc<Theme>,
}

impl LcdprocScreenSnapshot {
    pub fn screen_ref(&self) -> LcdprocScreenRef {
        LcdprocScreenRef {
            client_id: self.client_id,
            screen_id: self.screen.id.clone(),
        }
    }

    fn brightness(&self, data: &Data) -> Option<f32> {
        let is_dimmed = match self.backlight {
            LcdprocBacklight::On => false,
            LcdprocBacklight::Off => true,
            LcdprocBacklight::Blink => {
                data.expire_at(data.now().next_multiple(Duration::from_secs(1)));
                data.now().wall.as_secs() % 2 == 1
            }
        };
        is_dimmed.then_some(DIMMED_BRIGHTNESS)
    }

    fn priority(&self) -> Priority {
        match self.screen.priority {
            LcdprocPriority::Hidden | LcdprocPriority::Background => Priority::NORMAL,
            LcdprocPriority::Info => INFO_PRIORITY,
            LcdprocPriority::Foreground => Priority::FOREGROUND,
            LcdprocPriority::Alert => Priority::ALERT,
            LcdprocPriority::Input => INPUT_PRIORITY,
        }
    }
}

impl Screen for LcdprocScreenSnapshot {
    fn name(&self) -> &str {
        &self.name
    }

    fn describe(&self, data: &Data, panel: &PanelInfo) -> Option<Node> {
        let brightness = self.brightness(data);
        let node = describe_screen(&self.screen, self.display, panel, &self.theme);
        let node = node.with_scheduling(|scheduling| {
            scheduling.priority = Some(self.priority());
            scheduling.duration = Some(self.screen.duration);
            scheduling.transition = Some(Transition::None);
        });
        Some(node.with_fixtures(|fixtures| fixtures.brightness = brightness))
    }
}

fn has_something_to_show(
    screen: &LcdprocScreen,
    state: &LcdprocServerState,
    theme: &Theme,
) -> bool {
    let is_hidden = state.hides_kodi_screen && screen.is_kodis();
    !is_hidden && has_content(screen, state.display.size, theme)
}

/// The highest class in which a screen has content, and never `hidden`.
pub fn top_priority(state: &LcdprocServerState, theme: &Theme) -> LcdprocPriority {
    let mut top_priority = LcdprocPriority::Background;
    for screen in state.clients.values().flat_map(|client| &client.screens) {
        if screen.priority > top_priority && has_something_to_show(screen, state, theme) {
            top_priority = screen.priority;
        }
    }
    top_priority
}

/// The screens that only their lack of content keeps from being visible.
pub fn empty_screens(
    state: &LcdprocServerState,
    top_priority: LcdprocPriority,
    theme: &Theme,
) -> Vec<LcdprocScreenRef> {
    let mut empty = Vec::new();
    for (&client_id, client) in &state.clients {
        for screen in &client.screens {
            if screen.priority >= top_priority && !has_something_to_show(screen, state, theme) {
                let screen_id = screen.id.clone();
                empty.push(LcdprocScreenRef {
                    client_id,
                    screen_id,
                });
            }
        }
    }
    empty.truncate(MAX_VISIBLE_SCREENS);
    empty
}

/// The screens of this class that have content.
pub fn visible_screens(
    state: &LcdprocServerState,
    top_priority: LcdprocPriority,
    theme: &Rc<Theme>,
) -> Vec<LcdprocScreenSnapshot> {
    let max_count = match top_priority {
        // These do not take turns, so the first of them stays.
        LcdprocPriority::Alert | LcdprocPriority::Input => 1,
        _ => MAX_VISIBLE_SCREENS,
    };
    let mut visible = Vec::new();
    for (&client_id, client) in &state.clients {
        for screen in &client.screens {
            if screen.priority != top_priority || !has_something_to_show(screen, state, theme) {
                continue;
            }
            // The client's own setting overrides that of its screen.
            let backlight = client.backlight.or(screen.backlight);
            visible.push(LcdprocScreenSnapshot {
                name: format!("lcdproc {client_id} {}", screen.id),
                client_id,
                screen: screen.clone(),
                backlight: backlight.unwrap_or(LcdprocBacklight::On),
                display: state.display,
                theme: theme.clone(),
            });
            if visible.len() == max_count {
                return visible;
            }
        }
    }
    visible
}
