//! The user's config, themes and scripts. A broken save keeps the last good version.

pub mod panel_kind;
mod screens;
pub mod shipped;
mod themes;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use vfdash_widgets::Theme;

use crate::files::{FileTracker, Fingerprint};
pub use panel_kind::PanelKind;
pub use screens::Playbill;

use crate::Vfdash;
use crate::config::Config;
use crate::files::Problem;
use crate::files::{MIB, decode};
use crate::log::ON_SAVE;
use crate::script::ScriptHost;

type Decoded = Result<Rc<str>, Problem>;

/// Which config to read.
#[derive(Clone)]
pub enum ConfigChoice {
    /// The usual one, if it exists.
    Usual,
    File(PathBuf),
    /// None, though the user's scripts and themes can still be named.
    Defaults,
}

impl From<Option<PathBuf>> for ConfigChoice {
    fn from(path: Option<PathBuf>) -> Self {
        path.map_or(Self::Usual, Self::File)
    }
}

/// `$XDG_CONFIG_HOME`.
pub fn config_home() -> PathBuf {
    let set = std::env::var_os("XDG_CONFIG_HOME")
        .map(PathBuf::from)
        .filter(|path| path.is_absolute());
    set.unwrap_or_else(|| {
        std::env::home_dir()
            .unwrap_or_else(|| "/".into())
            .join(".config")
    })
}

impl ConfigChoice {
    pub fn path(&self) -> PathBuf {
        match self {
            Self::File(path) => path.clone(),
            Self::Usual | Self::Defaults => config_home().join("vfdash/config.toml"),
        }
    }

    /// A folder beside the config.
    pub fn folder(&self, name: &str) -> PathBuf {
        self.path().parent().unwrap_or(Path::new("")).join(name)
    }
}

pub struct Project {
    pub config: Rc<Config>,
    pub files: Rc<FileTracker>,
    pub host: Rc<ScriptHost>,
    pub choice: ConfigChoice,
    /// What is wrong with the files as they are now.
    pub problems: Vec<Problem>,
    kinds: Vec<PanelKind>,
    /// The problems of the last pass, which have been logged.
    logged: Vec<Problem>,
    pass: u64,
    /// Each with the pass that last read it.
    texts: HashMap<PathBuf, (u64, Fingerprint, Decoded)>,
    scripts: HashMap<PathBuf, screens::Versions>,
    themes: HashMap<String, Rc<Theme>>,
}

impl Project {
    /// Reads the config. Any fault is logged, and is in `problems`.
    pub fn open(program: &Vfdash, choice: ConfigChoice) -> Self {
        let panels = program.kinds.iter().map(PanelKind::info).collect();
        let host = Rc::new(ScriptHost::new(
            program.functions(),
            panels,
            program.memory_meter,
        ));
        let (config, files, problems, logged, texts, scripts, themes) = Default::default();
        let kinds = program.kinds.clone();
        let mut project = Self {
            config,
            files,
            host,
            choice,
            problems,
            kinds,
            logged,
            pass: 0,
            texts,
            scripts,
            themes,
        };
        project.reload();
        project
    }

    /// Reads the config again, and every script and theme when it is next asked for.
    pub fn reload(&mut self) {
        self.texts.retain(|_, (pass, ..)| *pass == self.pass);
        self.scripts
            .retain(|_, versions| versions.pass == self.pass);
        self.pass += 1;
        self.logged = std::mem::take(&mut self.problems);
        self.files.clear();
        let path = self.choice.path();
        let is_absent = match self.choice {
            ConfigChoice::Defaults => true,
            ConfigChoice::Usual => self.files.fingerprint(&path).is_none() && !path.exists(),
            ConfigChoice::File(_) => false,
        };
        let read = |project: &mut Self| {
            Config::parse(
                &path,
                &project.text(&path, MIB)?,
                &project.kinds,
                &project.files,
            )
        };
        match if is_absent {
            Ok(Config::default())
        } else {
            read(self)
        } {
            Ok(config) => self.config = Rc::new(config),
            Err(problem) => self.report(problem),
        }
    }

    /// The text of a file. It is decoded, and so warned about, once for each version.
    fn text(&mut self, path: &Path, limit: u64) -> Result<Rc<str>, Problem> {
        if self
            .texts
            .get(path)
            .is_none_or(|(pass, ..)| *pass != self.pass)
        {
            let bytes = self.files.read(path, limit)?;
            let fingerprint = crate::files::fingerprint_of(&bytes);
            let known = self
                .texts
                .remove(path)
                .filter(|known| known.1 == fingerprint);
            let text = known.map_or_else(|| decode(&bytes, path).map(Rc::from), |known| known.2);
            self.texts
                .insert(path.into(), (self.pass, fingerprint, text));
        }
        self.texts[path].2.clone()
    }

    fn report(&mut self, problem: Problem) {
        if !self.problems.contains(&problem) {
            if !self.logged.contains(&problem) {
                log::error!(target: ON_SAVE, "{problem}");
            }
            self.problems.push(problem);
        }
    }
}
