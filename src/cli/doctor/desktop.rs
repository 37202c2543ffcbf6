//! Whether the session bus, players, the sound server and vfdash itself can be reached.

use vfdash_core::Value;
use vfdash_sources::bus::Bus;

use super::findings::DoctorFindings;
use crate::project::{ExtensionRegistry, Project};
use crate::runtime::{ControlRequest, send_request};
use crate::session::LiveSources;

pub fn check_session_bus(findings: &mut DoctorFindings) {
    match zbus::block_on(Bus::Session.connect()) {
        Ok(_) => findings.ok("session bus", "connected"),
        Err(error) => {
            let fix = "run vfdash in your own session; without a desktop: loginctl enable-linger";
            findings.note("session bus", error, fix);
        }
    }
}

pub fn check_players_and_sound(
    findings: &mut DoctorFindings,
    registry: &ExtensionRegistry,
    project: &Project,
) {
    let live = LiveSources::start(registry, project.config.clone(), || {});
    let data = live.data();
    // Reading a field starts its source, which runs while the reads are kept.
    let ((), _reads) = data.track(|| {
        data.get("media.players");
        data.get("volume.output");
    });
    // They answer on threads, and no signal says that there is nobody to answer.
    std::thread::sleep(LiveSources::SETTLE_TIME);
    data.advance(data.now());

    let players = data.get("media.players");
    let names: Vec<_> = players.items().iter().map(Value::text).collect();
    if names.is_empty() {
        let fix = "start one; mpv needs mpv-mpris, and mpd needs mpDris2";
        findings.note("players", "none is running", fix);
    } else {
        findings.ok("players", names.join(", "));
    }

    let output = data.get("volume.output");
    if output.text().is_empty() {
        let fix = "start PulseAudio, or PipeWire with pipewire-pulse";
        findings.note("sound server", "none answers", fix);
    } else {
        findings.ok("sound server", output.text());
    }
}

pub fn check_service(findings: &mut DoctorFindings) {
    match send_request(&ControlRequest::Status) {
        Ok(_) => findings.ok("service", "vfdash is running"),
        Err(_) => {
            let fix = "vfdash setup; systemctl --user enable --now vfdash";
            findings.note("service", "vfdash is not running", fix);
        }
    }
}
