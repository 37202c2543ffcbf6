//! What a panel's keys do.

use std::process::{Child, Command, Stdio};
use std::time::Duration;

use vfdash_core::Reads;
use vfdash_sources::{PlayerCommand, VolumeCommand};

use crate::config::{Action, Binding};
use crate::feeds::Controls;
use crate::session::Session;

const VOLUME_STEP: f64 = 0.05;
/// A held key must not fill the machine with processes.
const MOST_COMMANDS: usize = 8;

#[derive(Default)]
pub struct Keys {
    /// Keeps the player and the sound server connected, so that the first press counts.
    reads: Reads,
    commands: Vec<Child>,
}

impl Keys {
    pub fn stand_by(&mut self, session: &Session, has_keys: bool) {
        let read = |binding: &Binding| match binding {
            Binding::Action(Action::VolumeUp | Action::VolumeDown | Action::Mute) => {
                Some("volume.level")
            }
            Binding::Action(
                Action::PlayPause | Action::Stop | Action::NextTrack | Action::PreviousTrack,
            ) => Some("media.status"),
            _ => None,
        };
        let (data, bindings) = (
            session.data(),
            session.project.config.keys.values().filter(|_| has_keys),
        );
        self.reads.renew(
            data.track(|| {
                bindings
                    .filter_map(read)
                    .for_each(|key| drop(data.get(key)))
            })
            .1,
        );
    }

    pub fn press(
        &mut self,
        name: &str,
        session: &mut Session,
        controls: &Controls,
        uptime: Duration,
    ) {
        let config = session.project.config.clone();
        let mut step = |forwards| {
            session
                .dashboard
                .stages()
                .for_each(|stage| stage.step(forwards, uptime + config.hold))
        };
        match config.keys.get(name) {
            None | Some(Binding::Action(Action::None)) => {}
            Some(Binding::Action(Action::NextScreen)) => step(true),
            Some(Binding::Action(Action::PreviousScreen)) => step(false),
            Some(Binding::Action(Action::PlayPause)) => {
                controls.player.send(PlayerCommand::PlayPause)
            }
            Some(Binding::Action(Action::Stop)) => controls.player.send(PlayerCommand::Stop),
            Some(Binding::Action(Action::NextTrack)) => controls.player.send(PlayerCommand::Next),
            Some(Binding::Action(Action::PreviousTrack)) => {
                controls.player.send(PlayerCommand::Previous)
            }
            Some(Binding::Action(Action::VolumeUp)) => {
                controls.volume.send(VolumeCommand::Change(VOLUME_STEP))
            }
            Some(Binding::Action(Action::VolumeDown)) => {
                controls.volume.send(VolumeCommand::Change(-VOLUME_STEP))
            }
            Some(Binding::Action(Action::Mute)) => controls.volume.send(VolumeCommand::ToggleMute),
            Some(Binding::Command(words)) => {
                self.start(name, words, &session.project.choice.folder("."))
            }
        }
    }

    fn start(&mut self, key: &str, words: &[String], folder: &std::path::Path) {
        self.reap();
        let Some((program, arguments)) = words
            .split_first()
            .filter(|_| self.commands.len() < MOST_COMMANDS)
        else {
            return log::warn!(
                "the key {key} is ignored while {MOST_COMMANDS} commands are still running"
            );
        };
        let folder = std::path::absolute(folder).unwrap_or_default();
        let mut command = Command::new(if program.contains('/') {
            folder.join(program)
        } else {
            program.into()
        });
        match command
            .args(arguments)
            .current_dir(folder)
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .spawn()
        {
            Ok(child) => self.commands.push(child),
            Err(error) => log::error!("the key {key} cannot start {program}: {error}"),
        }
    }

    pub fn reap(&mut self) {
        self.commands
            .retain_mut(|child| matches!(child.try_wait(), Ok(None)));
    }
}
