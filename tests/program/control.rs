//! Talking to a running vfdash, and desktop notifications.

use std::collections::HashMap;

use crate::support::observed_panel::ObservedPanel;
use crate::support::skip::skip_if_missing;
use crate::support::test_env::TestEnv;
use crate::support::wait::wait_until;

fn wait_for_screen(env: &TestEnv, screen: &str) {
    let expected = format!("\"showing\": \"{screen}\"");
    wait_until(|| env.run("vfdash status").stdout.contains(&expected));
}

#[test]
fn each_command_reaches_the_glass_from_vfdash_and_from_busctl() {
    if skip_if_missing(&["dbus-daemon", "busctl"]) {
        return;
    }
    let env = TestEnv::new();
    env.run("vfdash status")
        .fails_with("there is no session bus");
    let _bus = env.start_bus();
    env.run("vfdash status").fails_with("vfdash is not running");
    env.write("a.rhai", "text(plugin.door.state ?? \"unset\")");
    let (_process, mut wire) = env.start_panel("mdm166a", "a.rhai");
    wait_for_screen(&env, "a");

    env.run(r#"vfdash set door {"state":"open"}"#).succeeds();
    wire.wait_for_picture("text(\"open\")");
    assert!(
        env.run("vfdash status")
            .succeeds()
            .contains("\"state\": \"open\"")
    );
    // A second one, tried beside it, does not take the name away.
    env.run("vfdash run --panel mdm166a:virtual --seconds 0.5")
        .succeeds();
    env.run("vfdash notify Tea time").succeeds();
    wire.wait_for_picture("text(\"Tea time\").fit().align(\"center\")");
    wire.wait_for_picture("text(\"open\")");
    env.run("vfdash brightness dim").succeeds();
    wire.wait_until(|glass| glass.brightness == 0.5);
    env.run(
        "busctl --user call org.vfdash.Vfdash /org/vfdash/Vfdash \
         org.vfdash.Control1 Brightness s auto",
    )
    .succeeds();
    wire.wait_until(|glass| glass.brightness == 1.0);
    env.run("vfdash show memory").succeeds();
    wait_for_screen(&env, "memory");

    env.run("vfdash show memry")
        .fails_with("did you mean `memory`?");
    env.run("vfdash brightness 7")
        .fails_with("is no brightness");
}

const NOTIFICATIONS: &str = "org.freedesktop.Notifications";

/// A call of `Notify` for an urgent notification.
fn urgent_notification(app_name: &str, summary: &str, body: &str) -> zbus::Message {
    const CRITICAL: u8 = 2;
    const DEFAULT_TIMEOUT: i32 = -1;
    let replaces_id = 0_u32;
    let icon = "";
    let actions = Vec::<String>::new();
    let hints = HashMap::from([("urgency", zbus::wire::Variant::from(CRITICAL))]);
    let arguments = (
        app_name,
        replaces_id,
        icon,
        summary,
        body,
        actions,
        hints,
        DEFAULT_TIMEOUT,
    );
    zbus::Message::method_call("/org/freedesktop/Notifications", "Notify")
        .interface(NOTIFICATIONS)
        .destination(NOTIFICATIONS)
        .build(&arguments)
        .unwrap()
}

#[test]
fn notifications_are_mirrored_without_markup_and_light_the_envelope() {
    if skip_if_missing(&["dbus-daemon"]) {
        return;
    }
    let env = TestEnv::new();
    let _bus = env.start_bus();
    let (_process, mut wire) = env.start_panel("mdm166a", "notifications");
    let desktop = env.connect_to_bus("bus");
    zbus::block_on(desktop.request_name(NOTIFICATIONS)).unwrap();
    let call = urgent_notification("mail", "Post", "<b>Tom</b> &amp; Jo");
    // Nothing shows when vfdash has begun to listen, so the call is repeated.
    wait_until(|| {
        let was_sent = zbus::block_on(desktop.send(&call)).is_ok();
        was_sent && wire.glass().is_lit("message")
    });
    wire.wait_for_picture(concat!(
        r#"row([icon("envelope").valign("middle"), "#,
        r#"column([text("Post"), text("Tom & Jo")])]).gap(3)"#,
    ));
}
