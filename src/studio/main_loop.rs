//! The studio's loop: it answers the page, and takes a step.

use std::time::Duration;

use vfdash_core::Now;

use super::http::{HttpResponder, StudioRequest};
use super::picks::StudioPanelPicks;
use super::picture::StudioPanelCapture;
use super::request::StudioRequestKind;
use super::server;
use super::state::StudioState;
use super::view::{self, VersionedStudioView};
use crate::project::{ExtensionRegistry, PanelChoices, Project, ProjectWatcher};
use crate::wait::event_channel;
use crate::watchdog::WatchedWaiter;

/// A page that is still open asks again, and one that has gone is forgotten.
const LONG_POLL_TIMEOUT: Duration = Duration::from_secs(20);
const MAX_LONG_POLLS: usize = 32;

/// A request for the next frame, which is answered when there is one.
struct PendingLongPoll {
    seen_version: u64,
    /// The uptime at which it is answered anyway.
    deadline: Duration,
    responder: HttpResponder,
}

/// Serves the page on this port of 127.0.0.1, until a signal.
pub fn run(
    registry: &ExtensionRegistry,
    project: Project,
    rotation: PanelChoices,
    picks: StudioPanelPicks,
    port: u16,
) -> anyhow::Result<()> {
    let watched = WatchedWaiter::start(registry.memory_meter)?;
    let waiter = watched.waiter();
    let (sender, requests) = event_channel(waiter.notifier());
    let mut watcher = ProjectWatcher::new(project.files().clone(), waiter.notifier());
    let mut state = StudioState::new(registry, project, rotation, picks, waiter.notifier());
    let port = server::start(port, sender)?;
    log::info!("the studio is at http://127.0.0.1:{port}/");

    let mut page = VersionedStudioView::default();
    let mut polls = Vec::new();
    while !waiter.is_told_to_end() {
        let now = waiter.now();
        if watcher.take_reload(now.uptime) {
            state.reload();
        }
        for request in requests.try_iter() {
            answer(request, &mut state, &mut polls, now);
        }
        let next_step = state.step(now)?;
        page.update(&state);
        answer_polls(&mut polls, &page, now.uptime);

        let next_timeout = polls.first().map(|poll| poll.deadline);
        let deadlines = [next_step, next_timeout, watcher.update_watches()];
        watched.wait(&[], deadlines.into_iter().flatten().min());
        if waiter.take_suspension() {
            waiter.suspend();
        }
    }
    state.session.stop_plugins();
    Ok(())
}

/// A request for a frame joins the `polls` instead.
fn answer(
    StudioRequest { query, responder }: StudioRequest,
    state: &mut StudioState<'_>,
    polls: &mut Vec<PendingLongPoll>,
    now: Now,
) {
    let uptime = now.uptime;
    match query {
        StudioRequestKind::Frame { seen_version } => polls.push(PendingLongPoll {
            seen_version,
            deadline: uptime + LONG_POLL_TIMEOUT,
            responder,
        }),
        StudioRequestKind::Panels => responder.send_json(&view::describe_panels(state)),
        StudioRequestKind::Kinds => responder.send_json(&view::describe_kinds(state)),
        StudioRequestKind::Data => responder.send_json(&state.read_all_data(uptime)),
        StudioRequestKind::Picture { kind, format } => {
            let capture = StudioPanelCapture::take(state, &kind, now);
            let encode = move || {
                let bytes = capture.and_then(|capture| capture.encode(format));
                responder.send(format.media_type(), bytes);
            };
            // With no thread the responder is dropped, and the page hears that the studio is busy.
            let _ = std::thread::Builder::new()
                .name("picture".into())
                .spawn(encode);
        }
        StudioRequestKind::Change(change) => {
            let outcome = state.change(change, uptime);
            responder.send("text/plain", outcome.map(|()| Vec::new()));
        }
    }
}

/// The oldest polls are first in the list.
fn answer_polls(polls: &mut Vec<PendingLongPoll>, page: &VersionedStudioView, uptime: Duration) {
    let surplus = polls.len().saturating_sub(MAX_LONG_POLLS);
    for poll in polls.drain(..surplus) {
        poll.responder.send_json(&page.json);
    }
    let is_due =
        |poll: &mut PendingLongPoll| poll.seen_version != page.version || poll.deadline <= uptime;
    for poll in polls.extract_if(.., is_due) {
        poll.responder.send_json(&page.json);
    }
}
