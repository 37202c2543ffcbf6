use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::time::Duration;

use vfdash_core::Data;
use vfdash_drivers::{Error, Model, Settings, models};
use vfdash_sources::bus::Bus;
use vfdash_sources::{Feed, one_line};

use crate::Vfdash;
use crate::config::Config;
use crate::feeds::Live;
use crate::project::panel_kind::Address;
use crate::project::{ConfigChoice, Project};
use crate::runtime::control::Request;

#[derive(Default)]
struct Findings {
    text: String,
    faults: usize,
}

impl Findings {
    fn fine(&mut self, topic: &str, finding: impl Display) {
        self.text += &format!("ok     {topic}: {finding}\n");
    }

    /// Something that vfdash can do without.
    fn note(&mut self, topic: &str, finding: impl Display, fix: &str) {
        self.text += &format!("note   {topic}: {finding}\n       fix: {fix}\n");
    }

    fn fault(&mut self, topic: &str, finding: impl Display, fix: &str) {
        self.text += &format!("FAULT  {topic}: {finding}\n       fix: {fix}\n");
        self.faults += 1;
    }
}

pub fn run(program: &Vfdash, choice: &ConfigChoice) -> anyhow::Result<()> {
    // Everything worth saying is a finding.
    log::set_max_level(log::LevelFilter::Off);
    let (mut findings, project) = (Findings::default(), Project::open(program, choice.clone()));
    panels(&mut findings, &project.config);
    desktop(&mut findings, program, &project);
    let problems = super::check::whole_config(program, choice);
    if problems.is_empty() {
        let path = choice.path();
        findings.fine(
            "config",
            format!(
                "{}{}",
                path.display(),
                if path.exists() {
                    ""
                } else {
                    " is absent; the defaults hold"
                }
            ),
        );
        findings.fine(
            "scripts",
            format!(
                "{} screens and {} themes",
                project.screen_names().len(),
                project.theme_names().len()
            ),
        );
    }
    problems.iter().for_each(|problem| {
        findings.fault(
            "files",
            problem,
            "edit that place; `vfdash check` tries again",
        )
    });
    project
        .config
        .plugins
        .iter()
        .for_each(|(name, feed)| plugin(&mut findings, name, feed));
    super::print(&findings.text)?;
    if findings.faults > 0 {
        Err(super::Reported.into())
    } else {
        Ok(())
    }
}

fn panels(findings: &mut Findings, config: &Config) {
    let mut nodes: Vec<(&Model, PathBuf, Settings)> = Vec::new();
    for device in config.panels.iter().map(|panel| &panel.device) {
        match (device.kind.model(), &device.address) {
            (Some(model), Address::Path(path)) => {
                nodes.push((model, path.clone(), device.settings.clone()))
            }
            (Some(model), Address::Anywhere)
                if model.find().is_empty() && model.find_detached().is_empty() =>
            {
                findings.fault(
                    "panel",
                    format!("no {} is on USB", model.title),
                    "check its cable; `lsusb` must list it",
                );
            }
            _ => {}
        }
    }
    nodes.extend(models().iter().copied().flat_map(|model| {
        model
            .find()
            .into_iter()
            .map(move |node| (model, node, Settings::default()))
    }));
    for (model, node, settings) in &nodes {
        match model.connect(node, settings) {
            Ok(link) => match link.warning() {
                Some(warning) => findings.fault(
                    "panel",
                    format!("{} at {}", model.title, node.display()),
                    warning,
                ),
                None => findings.fine(
                    "panel",
                    format!("{} at {}, with access", model.title, node.display()),
                ),
            },
            Err(Error::Busy { holder, .. }) if holder.starts_with("vfdash") => {
                findings.fine(
                    "panel",
                    format!("{} at {}, driven by {holder}", model.title, node.display()),
                );
            }
            Err(error @ Error::Busy { .. }) => findings.fault("panel", error, "stop that program"),
            Err(error @ Error::Denied { .. }) => {
                findings.fault("panel", error, "do that, then log in again")
            }
            Err(error) => {
                findings.fault("panel", error, "check the cable, and `path` in the config")
            }
        }
    }
    let detached: Vec<_> = models()
        .iter()
        .copied()
        .flat_map(Model::find_detached)
        .collect();
    for panel in &detached {
        findings.fault("panel", panel, &panel.fix());
    }
    if nodes.is_empty() && detached.is_empty() {
        findings.note(
            "panel",
            "none was found",
            "plug in a USB panel, or name a serial or SPI one under [[panel]] in the config",
        );
    }
    let rules = ["/etc", "/usr/lib", "/lib"].map(|root| {
        Path::new(root)
            .join("udev/rules.d")
            .join(super::setup::RULE_NAME)
    });
    match rules.iter().find(|rule| rule.exists()) {
        Some(rule) => findings.fine("permissions", rule.display()),
        None => findings.note(
            "permissions",
            "the udev rule for USB panels is not installed",
            "sudo vfdash setup",
        ),
    }
}

fn desktop(findings: &mut Findings, program: &Vfdash, project: &Project) {
    match zbus::block_on(Bus::Session.connect()) {
        Ok(_) => findings.fine("session bus", "connected"),
        Err(error) => findings.note(
            "session bus",
            error,
            "run vfdash in your own session; without a desktop: loginctl enable-linger",
        ),
    }
    let data = Data::default();
    let _live = Live::start(&data, program, project.config.clone());
    let _reads = data.track(|| ["media.players", "volume.output"].map(|key| data.get(key)));
    // They answer on threads, and no signal says that there is nobody to answer.
    std::thread::sleep(Duration::from_millis(600));
    data.advance(data.now());
    match data
        .get("media.players")
        .items()
        .iter()
        .map(|name| name.text())
        .collect::<Vec<_>>()
        .join(", ")
        .as_str()
    {
        "" => findings.note(
            "players",
            "none is running",
            "start one; mpv needs mpv-mpris, and mpd needs mpDris2",
        ),
        names => findings.fine("players", names),
    }
    match data.get("volume.output").text() {
        "" => findings.note(
            "sound server",
            "none answers",
            "start PulseAudio, or PipeWire with pipewire-pulse",
        ),
        output => findings.fine("sound server", output),
    }
    match Request::Status.send() {
        Ok(_) => findings.fine("service", "vfdash is running"),
        Err(_) => findings.note(
            "service",
            "vfdash is not running",
            "vfdash setup; systemctl --user enable --now vfdash",
        ),
    }
}

fn plugin(findings: &mut Findings, name: &str, feed: &Feed) {
    let topic = format!("plugin {}", one_line(name));
    let places = match feed {
        Feed::Command { words, folder, .. } if words[0].contains('/') => {
            vec![folder.join(&words[0])]
        }
        Feed::Command { words, .. } => {
            std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default())
                .map(|folder| folder.join(&words[0]))
                .collect()
        }
        Feed::File { path, .. } => vec![path.clone()],
        _ => return,
    };
    let access = if matches!(feed, Feed::File { .. }) {
        rustix::fs::Access::READ_OK
    } else {
        rustix::fs::Access::EXEC_OK
    };
    match places
        .iter()
        .find(|path| rustix::fs::access(*path, access).is_ok())
    {
        Some(path) => findings.fine(&topic, path.display()),
        None => findings.fault(
            &topic,
            "its program or file is missing, or may not be used",
            "install it, correct the path, or chmod +x it",
        ),
    }
}
