use std::time::Duration;

use anyhow::{bail, ensure};
use vfdash_core::{Data, Value, earliest};

use crate::Vfdash;
use crate::feeds::Live;
use crate::files::unknown;
use crate::project::ConfigChoice;
use crate::runtime::waiter::Waiter;
use crate::samples::to_json;

/// Rates need two samples, and players a moment to answer.
const SETTLE: Duration = Duration::from_millis(600);
const PLUGIN_PATIENCE: Duration = Duration::from_secs(5);

#[derive(clap::Args)]
pub struct Arguments {
    /// Groups such as `media`, or fields such as `cpu.load` [default: all but `spectrum`]
    #[arg(value_name = "NAME")]
    names: Vec<String>,
    /// Print a line at each change
    #[arg(long)]
    follow: bool,
}

pub fn run(program: &Vfdash, config: ConfigChoice, arguments: &Arguments) -> anyhow::Result<()> {
    let (project, waiter) = (super::open(program, config)?, Waiter::new()?);
    let bell = waiter.bell();
    let data = Data::new(move || bell.notify());
    let live = Live::start(&data, program, project.config.clone());
    let outcome = chosen_keys(&data, &arguments.names)
        .and_then(|keys| follow(&data, &keys, &waiter, arguments.follow));
    live.stop(&data);
    outcome
}

fn chosen_keys(data: &Data, names: &[String]) -> anyhow::Result<Vec<String>> {
    let keys: Vec<String> = data
        .fields()
        .into_iter()
        .map(|field| field.key.into())
        .collect();
    let group = |key: &str| key.split('.').next().unwrap_or_default().to_owned();
    let is_called = |key: &String, name: &String| key == name || group(key) == *name;
    let is_known = |name: &&String| {
        matches!(name.as_str(), "plugin" | "stale") || keys.iter().any(|key| is_called(key, name))
    };
    if let Some(name) = names.iter().find(|name| !is_known(name)) {
        ensure!(
            !data.has(&format!("plugin.{name}")),
            "unknown name `{name}`; did you mean `plugin.{name}`?"
        );
        bail!(unknown(
            "name",
            name,
            keys.iter().flat_map(|key| [key.clone(), group(key)])
        ));
    }
    // Sound is recorded only when that is asked for by name.
    let is_chosen = |key: &String| {
        names.iter().any(|name| is_called(key, name))
            || names.is_empty() && group(key) != "spectrum"
    };
    Ok(keys.into_iter().filter(is_chosen).collect())
}

fn follow(data: &Data, keys: &[String], waiter: &Waiter, keeps_on: bool) -> anyhow::Result<()> {
    let (mut reads, mut printed) = (vfdash_core::Reads::default(), String::new());
    reads.set_shown(true);
    while !waiter.is_told_to_end() {
        let now = waiter.now();
        data.advance(now);
        let (json, newer) =
            data.track(|| to_json(data, keys.iter().map(String::as_str)).to_string());
        reads.renew(newer);
        let is_awaited = |name: &str| {
            data.get(&format!("plugin.{name}")) == Value::Unknown
                && !data.get(&format!("stale.{name}")).is_true()
        };
        let awaits_plugin = keys
            .iter()
            .filter_map(|key| key.strip_prefix("plugin."))
            .any(is_awaited);
        let first_line = if awaits_plugin && printed.is_empty() {
            PLUGIN_PATIENCE
        } else {
            SETTLE
        };
        if now.uptime >= first_line && json != printed {
            super::print(&format!("{json}\n"))?;
            printed = json;
            if !keeps_on {
                break;
            }
        }
        waiter.wait(
            [],
            earliest(data.deadline(), printed.is_empty().then_some(first_line)),
        );
        if waiter.take_suspension() {
            waiter.suspend();
        }
    }
    Ok(())
}
