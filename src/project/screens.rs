//! From the names of screens to their scripts.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::{Project, shipped};
use crate::config::Wish;
use crate::files::{Problem, unknown};
use crate::log::ON_SAVE;
use crate::restart;
use crate::script::Script;

/// Screens by name, each with its last good script, or why it has never had one.
pub type Playbill = Vec<(String, Result<Rc<Script>, Problem>)>;

pub(super) struct Versions {
    pub pass: u64,
    /// The latest text, and what is wrong with it.
    text: Result<Rc<str>, Problem>,
    fault: Option<Problem>,
    good: Option<Rc<Script>>,
}

impl Project {
    /// The scripts that were asked for; or else the default screens and all of the user's.
    pub fn screens(&mut self, wishes: Option<&[Wish]>) -> Playbill {
        let mut bill = Playbill::new();
        match wishes {
            Some(wishes) => wishes.iter().for_each(|wish| bill.extend(self.grant(wish))),
            None => {
                shipped::DEFAULT_SCREENS
                    .iter()
                    .for_each(|name| bill.extend(self.named_screen(name)));
                bill.extend(
                    self.user_scripts()
                        .iter()
                        .map(|path| self.script(path, None)),
                );
            }
        }
        let mut distinct = Playbill::new();
        for (mut name, script) in bill {
            let is_same = |other: &Result<_, _>| {
                other.as_ref().map(Rc::as_ptr) == script.as_ref().map(Rc::as_ptr)
            };
            if !distinct.iter().any(|(_, other)| is_same(other)) {
                // Files from two folders may share a name.
                while distinct.iter().any(|(other, _)| *other == name) {
                    name.push('+');
                }
                distinct.push((name, script));
            }
        }
        distinct
    }

    /// Every name that stands for a screen.
    pub fn screen_names(&self) -> Vec<String> {
        let own = self.user_scripts().into_iter().map(|path| stem(&path));
        let mut names: Vec<_> = shipped::SCREENS
            .iter()
            .map(|screen| screen.0.into())
            .chain(own)
            .collect();
        names.sort();
        names.dedup();
        names
    }

    /// The user's script of that name, or else the shipped one.
    pub fn named_screen(&mut self, name: &str) -> Option<(String, Result<Rc<Script>, Problem>)> {
        match self
            .user_scripts()
            .into_iter()
            .find(|path| stem(path) == name)
        {
            Some(path) => Some(self.script(&path, None)),
            None => {
                let text = shipped::find(shipped::SCREENS, name)?;
                Some(self.script(Path::new(&format!("(built in)/{name}.rhai")), Some(text)))
            }
        }
    }

    fn user_scripts(&self) -> Vec<PathBuf> {
        self.files.list(&self.choice.folder("scripts"), "rhai")
    }

    fn grant(&mut self, wish: &Wish) -> Playbill {
        let path = wish.folder.join(&wish.name);
        let is_path = wish.name.contains('/') || wish.name.ends_with(".rhai");
        if !is_path && let Some(screen) = self.named_screen(&wish.name) {
            return vec![screen];
        }
        if path.is_dir() && !wish.name.is_empty() {
            return self
                .files
                .list(&path, "rhai")
                .iter()
                .map(|path| self.script(path, None))
                .collect();
        }
        // In the config, `mine.rhai` may well mean the one in the scripts folder.
        let own = self.choice.folder("scripts").join(&wish.name);
        if is_path || path.exists() {
            return vec![self.script(
                if wish.origin.is_some() && !path.exists() && own.exists() {
                    &own
                } else {
                    &path
                },
                None,
            )];
        }
        // It may be a folder that is about to come back.
        self.files.list(&path, "rhai");
        let problem = wish.problem(unknown("screen", &wish.name, self.screen_names()));
        self.report(problem.clone());
        vec![(wish.name.clone(), Err(problem))]
    }

    /// The script at `path`, or with this `given` text under that name.
    pub fn script(
        &mut self,
        path: &Path,
        given: Option<&str>,
    ) -> (String, Result<Rc<Script>, Problem>) {
        let (name, old) = (stem(path), self.scripts.remove(path));
        let text = given.map_or_else(
            || self.text(path, crate::files::MAX_TRACKED_FILE_BYTES),
            |text| Ok(text.into()),
        );
        let text =
            restart::why_left_out(path).map_or(text, |why| Err(Problem::new(path.display(), why)));
        let is_current = |old: &Versions| {
            old.text == text
                && (old.pass == self.pass
                    || !old.good.as_ref().is_some_and(|good| good.is_outdated()))
        };
        let versions = match old {
            Some(old) if is_current(&old) => Versions {
                pass: self.pass,
                ..old
            },
            old => {
                let folder = given.is_none().then(|| path.with_file_name("."));
                let unit = text.clone().and_then(|text| {
                    self.host
                        .compile(path.display().to_string(), (*text).into(), folder)
                });
                if old.is_some() && unit.is_ok() {
                    log::info!(target: ON_SAVE, "reloaded {}", path.display());
                }
                let script = |unit| {
                    Rc::new(Script::new(
                        &name,
                        unit,
                        self.files.clone(),
                        self.choice.folder("scripts"),
                    ))
                };
                let good = unit
                    .clone()
                    .ok()
                    .map(script)
                    .or(old.and_then(|old| old.good));
                Versions {
                    pass: self.pass,
                    text,
                    fault: unit.err(),
                    good,
                }
            }
        };
        let script = match (&versions.good, &versions.fault) {
            (Some(good), _) => Ok(good.clone()),
            (None, fault) => Err(fault
                .clone()
                .unwrap_or_else(|| Problem::new(path.display(), "cannot be loaded"))),
        };
        versions
            .fault
            .iter()
            .for_each(|fault| self.report(fault.clone()));
        self.scripts.insert(path.into(), versions);
        (name, script)
    }
}

pub(super) fn stem(path: &Path) -> String {
    path.file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into()
}
