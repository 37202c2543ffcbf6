//! The vocabulary of vfdash, and one turn of its loop. Nothing here does I/O.
//!
//! [`Source`]s publish values into [`Data`]. A [`Screen`] reads them and describes a tree of
//! [`Node`]s. A [`Stage`] picks the screen for one panel and draws it into a [`Frame`], which a
//! [`Panel`] sends to the glass. [`Dashboard::turn`] does all of that once, and says when it next
//! has something to do.

mod activity;
mod auto_icons;
mod backoff;
mod bitmap;
mod brightness;
mod canvas;
mod care;
mod cell;
mod dashboard;
mod data;
mod deprecated;
mod fixtures;
mod frame;
mod motion;
mod node;
mod panel;
mod period;
mod printable;
mod schedule;
mod screen;
mod source;
mod stage;
mod style;
mod time;
mod transition;
mod value;
mod widget;

pub use activity::{Activity, Task};
pub use backoff::Backoff;
pub use bitmap::Bitmap;
pub use brightness::parse_brightness;
pub use canvas::Canvas;
pub use care::{Care, Idle, Night};
pub use cell::{Cell, Emphasis, Face, Separator, Strokes};
pub use dashboard::{Dashboard, StageId, take_turn};
pub use data::{Data, Reads, Update};
#[allow(deprecated)]
pub use deprecated::Billing;
pub use fixtures::Fixtures;
pub use frame::{Frame, Picture};
pub use motion::Motion;
pub use node::Node;
pub use panel::{Medium, Panel, PanelError, PanelInfo, Rest};
pub use period::Period;
pub use printable::printable;
pub use screen::{Pace, Priority, Scheduling, Screen};
pub use source::{Field, Kind, Source, Waker};
pub use stage::{Stage, StageOptions};
pub use style::{Align, Padding, Style};
pub use time::{Now, earliest};
pub use transition::Transition;
pub use value::Value;
pub use widget::{Axis, Need, Room, Widget};
