//! The trait for things that turn live data into a tree of widgets.

use crate::data::Data;
use crate::node::Node;
use crate::panel_info::PanelInfo;

/// Something that can fill a panel, such as a script or a screen of a network client. It reads
/// live data and describes a tree of widgets. A [`Stage`](crate::Stage) decides when it is shown.
///
/// # Example
///
/// A screen that lights the whole panel, but only while a door is open:
///
/// ```
/// use std::rc::Rc;
/// use embedded_graphics::prelude::Size;
/// use vfdash_core::{Canvas, Dashboard, Data, Medium, Node, Now, PanelInfo, Priority};
/// use vfdash_core::{Screen, Stage, Widget};
///
/// struct AllLit;
///
/// impl Widget for AllLit {
///     fn draw(&self, canvas: &mut Canvas<'_>) {
///         canvas.invert();
///     }
/// }
///
/// struct DoorAlarm;
///
/// impl Screen for DoorAlarm {
///     fn name(&self) -> &str {
///         "door"
///     }
///
///     fn describe(&self, data: &Data, _panel: &PanelInfo) -> Option<Node> {
///         if !data.get("door.open").is_true() {
///             return None;
///         }
///         let node = Node::from(AllLit);
///         Some(node.with_scheduling(|scheduling| scheduling.priority = Some(Priority::ALERT)))
///     }
/// }
///
/// let mut stage = Stage::new(PanelInfo::new("example", Size::new(8, 2), Medium::Pixels));
/// stage.set_screens(vec![Rc::new(DoorAlarm)]);
/// let mut dashboard = Dashboard::new(Data::default());
/// let id = dashboard.add(stage);
///
/// dashboard.turn(Now::default());
/// assert_eq!(dashboard.stage(id).unwrap().showing(), None);
///
/// // The screen has read `door.open`, so it is asked again when that changes.
/// dashboard.data().set("door.open", true);
/// dashboard.turn(Now::default());
/// assert_eq!(dashboard.stage(id).unwrap().showing(), Some("door"));
/// ```
pub trait Screen {
    /// The name of the screen. No two screens of one panel have the same.
    fn name(&self) -> &str;

    /// Where the screen comes from, such as its file. By default, its name.
    fn origin(&self) -> &str {
        self.name()
    }

    /// The widget tree for the current data, or `None` if there is nothing to show now.
    ///
    /// It is called again only when a value that it read has changed, or at a time that it gave
    /// to [`Data::expire_at`].
    fn describe(&self, data: &Data, panel: &PanelInfo) -> Option<Node>;
}
