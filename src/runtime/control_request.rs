//! What other programs can ask of a running vfdash, and where on the bus.

pub const BUS_NAME: &str = "org.vfdash.Vfdash";
pub const OBJECT_PATH: &str = "/org/vfdash/Vfdash";
pub const INTERFACE: &str = "org.vfdash.Control1";

pub enum ControlRequest {
    Notify { text: String },
    Set { name: String, value: String },
    Show { screen: String },
    Brightness { level: String },
    Status,
}

/// The answer, which is empty for all but `Status`; or why the request is refused.
pub type ControlReply = Result<String, String>;
