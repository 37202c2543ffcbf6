//! The basic types of vfdash, and one turn of its loop. Nothing here does I/O.
//!
//! [`Source`]s publish values into [`Data`]. A [`Screen`] reads them and describes a tree of
//! [`Node`]s, each of which holds a [`Widget`]. A [`Stage`] picks the screen for one panel and
//! draws it into a [`Frame`], which a [`Panel`] sends to the device. [`Dashboard::turn`] brings
//! the data and the frames up to date once, and says when it next has something to do.
//!
//! Every such deadline is an *uptime*: the time since the program started. The caller passes the
//! time in, so a test or a preview never has to wait.
//!
//! # Example
//!
//! A bar that grows by one pixel each second:
//!
//! ```
//! use std::rc::Rc;
//! use std::time::Duration;
//!
//! use embedded_graphics::prelude::{Point, Size};
//! use vfdash_core::{Bitmap, Canvas, Dashboard, Data, Field, Kind, Medium, Node, Now};
//! use vfdash_core::{PanelInfo, Picture, Screen, Source, Stage, Update, Widget};
//!
//! // A source publishes values, and says when it wants to be called again.
//! struct Timer;
//!
//! impl Source for Timer {
//!     fn fields(&self) -> Vec<Field> {
//!         vec![Field::new("timer.seconds", Kind::Number, "Seconds since the start.")]
//!     }
//!
//!     fn update(&mut self, update: &mut Update<'_>) -> Option<Duration> {
//!         let seconds = update.now().uptime.as_secs();
//!         update.set("timer.seconds", seconds);
//!         Some(Duration::from_secs(seconds + 1))
//!     }
//! }
//!
//! // A widget draws. The crate `vfdash-widgets` has text, bars, rows and more.
//! struct SolidBar {
//!     width: u32,
//! }
//!
//! impl Widget for SolidBar {
//!     fn draw(&self, canvas: &mut Canvas<'_>) {
//!         canvas.light(Point::zero(), Size::new(self.width, canvas.height()));
//!     }
//! }
//!
//! // A screen turns values into widgets.
//! struct TimerScreen;
//!
//! impl Screen for TimerScreen {
//!     fn name(&self) -> &str {
//!         "timer"
//!     }
//!
//!     fn describe(&self, data: &Data, _panel: &PanelInfo) -> Option<Node> {
//!         let seconds = data.get("timer.seconds").number()?;
//!         Some(Node::from(SolidBar { width: seconds as u32 }))
//!     }
//! }
//!
//! let data = Data::default();
//! data.install("timer", Box::new(Timer));
//!
//! // A stage makes the frames of one panel, here of 8 by 2 pixels.
//! let mut stage = Stage::new(PanelInfo::new("example", Size::new(8, 2), Medium::Pixels));
//! stage.set_screens(vec![Rc::new(TimerScreen)]);
//!
//! let mut dashboard = Dashboard::new(data);
//! let stage_id = dashboard.add(stage);
//!
//! // One turn, three seconds after the start. A program would then sleep until `next_turn`.
//! let now = Now::default().after(Duration::from_secs(3));
//! let next_turn = dashboard.turn(now);
//! assert_eq!(next_turn, Some(Duration::from_secs(4)));
//!
//! let stage = dashboard.stage(stage_id).unwrap();
//! let frame = stage.take_frame().unwrap();
//! let expected = Bitmap::from_rows(&[
//!     "###.....",
//!     "###.....",
//! ]);
//! assert_eq!(frame.picture, Picture::Pixels(expected));
//!
//! // There is no new frame until something changes.
//! assert_eq!(stage.take_frame(), None);
//! ```

mod activity;
mod auto_icons;
mod backoff;
mod big_digits;
mod bitmap;
mod brightness;
mod canvas;
mod care;
mod cell;
mod character_display;
mod clipped_picture;
mod colours;
mod dashboard;
mod data;
mod deprecated;
mod dimmer;
mod fixtures;
mod frame;
mod frame_grid;
mod motion;
mod motion_states;
mod node;
mod panel;
mod panel_info;
mod period;
mod printable;
mod room;
mod scheduler;
mod scheduling;
mod screen;
mod shift;
mod spinner;
mod stage;
mod style;
mod time;
mod transition;
mod value;
mod widget;

pub use activity::{Activity, Task};
pub use backoff::Backoff;
pub use big_digits::big_digit;
pub use bitmap::Bitmap;
pub use brightness::parse_brightness;
pub use canvas::Canvas;
pub use care::{Care, Idle, Night};
pub use cell::{Cell, Emphasis, Face, Separator, Strokes};
pub use character_display::{CellDots, CharacterDisplay};
pub use colours::PanelColours;
pub use dashboard::{Dashboard, StageId, take_turn};
pub use data::Data;
pub use data::field::{Field, Kind};
pub use data::reads::Reads;
pub use data::source::Source;
pub use data::update::Update;
pub use data::waker::Waker;
#[allow(deprecated)]
pub use deprecated::Billing;
pub use fixtures::Fixtures;
pub use frame::{Frame, Picture};
pub use motion::Motion;
pub use node::Node;
pub use panel::{Panel, PanelError, Rest};
pub use panel_info::PanelInfo;
pub use period::Period;
pub use printable::printable;
pub use room::{Axis, Medium, Room};
pub use scheduling::{Pace, Priority, Scheduling};
pub use screen::Screen;
pub use stage::{Stage, StageOptions};
pub use style::{Align, Padding, Style};
pub use time::{Now, earliest};
pub use transition::Transition;
pub use value::Value;
pub use widget::{Need, Widget};
