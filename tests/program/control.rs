//! Talking to a running vfdash, and desktop notifications.

use std::collections::HashMap;

use crate::support::wire::Watch;
use crate::support::{Rig, lacks, until};

#[test]
fn each_command_reaches_the_glass_from_vfdash_and_from_busctl() {
    if lacks(&["dbus-daemon", "busctl"]) {
        return;
    }
    let rig = Rig::new();
    rig.shell("vfdash status")
        .fails_with("there is no session bus");
    let _bus = rig.bus();
    rig.shell("vfdash status")
        .fails_with("vfdash is not running");
    rig.write("a.rhai", "text(plugin.door.state ?? \"unset\")");
    let (_process, mut wire) = rig.display("mdm166a", "a.rhai");
    until(|| {
        rig.shell("vfdash status")
            .out
            .contains("\"showing\": \"a\"")
    });

    rig.shell(r#"vfdash set door {"state":"open"}"#).ok();
    wire.shows("text(\"open\")");
    assert!(
        rig.shell("vfdash status")
            .ok()
            .contains("\"state\": \"open\"")
    );
    // A second one, tried beside it, does not take the name away.
    rig.shell("vfdash run --panel mdm166a:virtual --seconds 0.5")
        .ok();
    rig.shell("vfdash notify Tea time").ok();
    wire.shows("text(\"Tea time\").fit().align(\"center\")");
    wire.shows("text(\"open\")");
    rig.shell("vfdash brightness dim").ok();
    wire.until(|glass| glass.brightness == 0.5);
    rig.shell("busctl --user call org.vfdash.Vfdash /org/vfdash/Vfdash org.vfdash.Control1 Brightness s auto").ok();
    wire.until(|glass| glass.brightness == 1.0);
    rig.shell("vfdash show memory").ok();
    until(|| {
        rig.shell("vfdash status")
            .out
            .contains("\"showing\": \"memory\"")
    });

    rig.shell("vfdash show memry")
        .fails_with("did you mean `memory`?");
    rig.shell("vfdash brightness 7")
        .fails_with("is no brightness");
}

#[test]
fn notifications_are_mirrored_without_markup_and_light_the_envelope() {
    if lacks(&["dbus-daemon"]) {
        return;
    }
    let rig = Rig::new();
    let _bus = rig.bus();
    let (_process, mut wire) = rig.display("mdm166a", "notifications");
    let (desktop, name) = (rig.connect("bus"), "org.freedesktop.Notifications");
    zbus::block_on(desktop.request_name(name)).unwrap();
    let hints = HashMap::from([("urgency", zbus::wire::Variant::from(2_u8))]);
    let body = (
        "mail",
        0_u32,
        "",
        "Post",
        "<b>Tom</b> &amp; Jo",
        Vec::<String>::new(),
        hints,
        -1_i32,
    );
    let call = zbus::Message::method_call("/org/freedesktop/Notifications", "Notify")
        .interface(name)
        .destination(name);
    let call = call.build(&body).unwrap();
    // There is no telling when it has begun to listen.
    until(|| zbus::block_on(desktop.send(&call)).is_ok() && wire.glass().is_lit("message"));
    wire.shows(r#"row([icon("envelope").valign("middle"), column([text("Post"), text("Tom & Jo")])]).gap(3)"#);
}
