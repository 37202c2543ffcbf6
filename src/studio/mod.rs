//! `vfdash studio`: the screens on every kind of panel at once, in a browser.

mod desk;
mod http;
mod server;

use std::time::Duration;

use serde::Deserialize;
use vfdash_core::earliest;

use crate::Vfdash;
use crate::project::Project;
use crate::runtime::waiter::Waiter;
use crate::runtime::watcher::Watcher;
use desk::Desk;
use http::{Ask, Question, Reply};

/// A page that is still open asks again, and one that has gone is forgotten.
const LONGEST_POLL: Duration = Duration::from_secs(20);
const MOST_POLLS: usize = 32;

#[derive(clap::Args)]
pub struct Arguments {
    /// Files, folders or names of screens
    #[arg(value_name = "SCRIPT")]
    scripts: Vec<String>,
    /// The port on 127.0.0.1; 0 takes any free one
    #[arg(long, value_name = "N", default_value = "8366")]
    port: u16,
}

/// What the page's controls change.
#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum Change {
    /// Empty for the whole rotation.
    Screen(String),
    Theme(String),
    Live(bool),
    /// Made-up values, as in a state file.
    Values(serde_json::Value),
    Time(u8, u8),
    Key(String),
}

pub fn run(program: &Vfdash, project: Project, arguments: Arguments) -> anyhow::Result<()> {
    let waiter = Waiter::with_watchdog(program.memory_meter)?;
    let ((postbox, questions), mut watcher) = (
        waiter.postbox::<Question>(),
        Watcher::new(project.files.clone(), waiter.bell()),
    );
    let mut desk = Desk::new(
        program,
        project,
        crate::commands::programme(&arguments.scripts, None),
        waiter.bell(),
    )?;
    log::info!(
        "the studio is at http://127.0.0.1:{}/",
        server::start(arguments.port, postbox)?
    );
    let mut polls: Vec<(u64, Duration, Reply)> = Vec::new();
    while !waiter.is_told_to_end() {
        let now = waiter.now();
        if watcher.is_due(now.uptime) {
            desk.reload();
        }
        for question in questions.try_iter() {
            let Question { ask, reply } = question;
            match ask {
                Ask::Frame(seen) => polls.push((seen, now.uptime + LONGEST_POLL, reply)),
                Ask::Panels => reply.json(&desk.panels()),
                Ask::Data => reply.json(&desk.data(now.uptime)),
                Ask::Picture(kind, format) => reply.send(
                    &format!("image/{format}"),
                    desk.picture(&kind, &format, now.uptime),
                ),
                Ask::Change(change) => {
                    reply.send("text/plain", desk.change(&change, now).map(|()| Vec::new()))
                }
            }
        }
        let deadline = desk.turn(now)?;
        let surplus = polls.len().saturating_sub(MOST_POLLS);
        let (version, view) = desk.view();
        let answered: Vec<_> = polls.drain(..surplus).collect();
        let answered = answered
            .into_iter()
            .chain(polls.extract_if(.., |(seen, end, _)| *seen != version || *end <= now.uptime));
        answered.for_each(|(.., reply)| reply.json(view));
        waiter.wait(
            [],
            earliest(
                earliest(deadline, watcher.follow()),
                polls.first().map(|poll| poll.1),
            ),
        );
        if waiter.take_suspension() {
            waiter.suspend();
        }
    }
    desk.close();
    Ok(())
}
