//! Compiling scripts, and keeping the last good version of each.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::reader::{ProjectFileReader, name_of_file};
use crate::files::{MAX_SCRIPT_FILE_BYTES, Problem};
use crate::log::ON_SAVE;
use crate::script::{Script, ScriptHost};
use crate::watchdog::restart;

pub struct LoadedScreen {
    pub name: String,
    /// Its last good script, or why it has never had one.
    pub script: Result<Rc<Script>, Problem>,
}

impl LoadedScreen {
    pub(super) fn has_same_script(&self, other: &Self) -> bool {
        match (&self.script, &other.script) {
            (Ok(own), Ok(other)) => Rc::ptr_eq(own, other),
            (Err(own), Err(other)) => own == other,
            _ => false,
        }
    }
}

pub struct ScriptCache {
    pub host: Rc<ScriptHost>,
    scripts: HashMap<PathBuf, CachedScript>,
}

struct CachedScript {
    /// The last of the reader's generations in which it was asked for.
    generation: u64,
    /// The latest text, and what is wrong with it.
    text: Result<Rc<str>, Problem>,
    fault: Option<Problem>,
    /// The last version that compiled, or else the latest fault.
    last_good: Result<Rc<Script>, Problem>,
}

impl CachedScript {
    /// Its modules and images are looked at once in each generation.
    fn is_current(&self, text: &Result<Rc<str>, Problem>, generation: u64) -> bool {
        if self.text != *text {
            return false;
        }
        match &self.last_good {
            Ok(script) if self.generation != generation => !script.is_outdated(),
            _ => true,
        }
    }
}

impl ScriptCache {
    pub fn new(host: ScriptHost) -> Self {
        Self {
            host: Rc::new(host),
            scripts: HashMap::new(),
        }
    }

    /// Drops the scripts that were not asked for in this generation.
    pub fn drop_unused(&mut self, generation: u64) {
        self.scripts
            .retain(|_, cached| cached.generation == generation);
    }

    pub fn load_file(&mut self, reader: &mut ProjectFileReader, path: &Path) -> LoadedScreen {
        let text = reader.text(path, MAX_SCRIPT_FILE_BYTES);
        self.load(reader, path, text, Some(path.with_file_name(".")))
    }

    pub fn load_shipped(
        &mut self,
        reader: &mut ProjectFileReader,
        name: &str,
        text: &str,
    ) -> LoadedScreen {
        let path = PathBuf::from(format!("(built in)/{name}.rhai"));
        self.load(reader, &path, Ok(text.into()), None)
    }

    /// `folder` is where the script's relative paths start.
    fn load(
        &mut self,
        reader: &mut ProjectFileReader,
        path: &Path,
        mut text: Result<Rc<str>, Problem>,
        folder: Option<PathBuf>,
    ) -> LoadedScreen {
        if let Some(why) = restart::why_script_is_left_out(path) {
            text = Err(Problem::new(path.display(), why));
        }
        let generation = reader.generation();
        let cached = match self.scripts.remove(path) {
            Some(old) if old.is_current(&text, generation) => CachedScript { generation, ..old },
            old => {
                let compiled = self.compile(reader, path, text.clone(), folder);
                if old.is_some() && compiled.is_ok() {
                    log::info!(target: ON_SAVE, "reloaded {}", path.display());
                }
                CachedScript {
                    generation,
                    text,
                    fault: compiled.clone().err(),
                    last_good: newest_good(compiled, old),
                }
            }
        };
        if let Some(fault) = &cached.fault {
            reader.report(fault.clone());
        }
        let screen = LoadedScreen {
            name: name_of_file(path),
            script: cached.last_good.clone(),
        };
        self.scripts.insert(path.into(), cached);
        screen
    }

    fn compile(
        &self,
        reader: &ProjectFileReader,
        path: &Path,
        text: Result<Rc<str>, Problem>,
        folder: Option<PathBuf>,
    ) -> Result<Rc<Script>, Problem> {
        let file = path.display().to_string();
        let compiled = self.host.compile(file, text?.to_string(), folder)?;
        let user_scripts = reader.location.folder("scripts");
        let script = Script::new(
            &name_of_file(path),
            compiled,
            reader.files.clone(),
            user_scripts,
        );
        Ok(Rc::new(script))
    }
}

fn newest_good(
    compiled: Result<Rc<Script>, Problem>,
    old: Option<CachedScript>,
) -> Result<Rc<Script>, Problem> {
    match old {
        Some(old) if compiled.is_err() && old.last_good.is_ok() => old.last_good,
        _ => compiled,
    }
}
