//! The files that a script may read: modules and images, from two folders only.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use rhai::{
    Engine, EvalAltResult, GlobalRuntimeState, Module, ModuleResolver, Position, Scope, Shared,
};

use super::compiler::Compiler;
use super::engine::Current;
use super::{CompiledFile, Script};
use crate::files::decode;

/// Each is looked at again on every save.
const MOST_FILES: usize = 1024;
/// Linux's limit for a path. Each name is remembered, even if there is no such file.
const LONGEST_NAME: usize = 4096;

impl Script {
    /// The script or module that messages call `file`.
    pub(super) fn unit(&self, file: &str) -> Option<Rc<CompiledFile>> {
        self.modules
            .borrow()
            .values()
            .flatten()
            .chain([&self.main])
            .find(|unit| unit.file == file)
            .cloned()
    }

    /// Finds `name` beside the file that asks for it, or else in the user's scripts folder.
    pub(super) fn locate(&self, name: &str, caller: Option<&str>) -> Result<PathBuf, String> {
        if name.len() > LONGEST_NAME {
            return Err(format!(
                "the file's name is longer than the limit of {LONGEST_NAME} bytes"
            ));
        }
        let beside = caller
            .and_then(|file| self.unit(file))
            .unwrap_or(self.main.clone())
            .folder
            .clone();
        let outside =
            || format!("`{name}` is outside the script's own folder and your scripts folder");
        for path in beside
            .iter()
            .chain(&self.roots)
            .map(|folder| folder.join(name))
        {
            // What this version has read stays, even if the file has gone since.
            if self.modules.borrow().contains_key(&path) || self.images.borrow().contains_key(&path)
            {
                return Ok(path);
            }
            // By its name first, so that the answer does not tell which files exist elsewhere.
            if !self
                .roots
                .iter()
                .any(|root| without_dots(&path).starts_with(without_dots(root)))
            {
                return Err(outside());
            }
            if self.uses.borrow().len() >= MOST_FILES {
                return Err(format!(
                    "the script uses more than the limit of {MOST_FILES} files"
                ));
            }
            let real = path.canonicalize();
            if real.as_ref().is_ok_and(|real| {
                !self
                    .roots
                    .iter()
                    .flat_map(|it| it.canonicalize())
                    .any(|it| real.starts_with(it))
            }) {
                return Err(outside());
            }
            self.uses
                .borrow_mut()
                .entry(path.clone())
                .or_insert_with(|| self.files.fingerprint(&path));
            if real.is_ok() {
                return Ok(path);
            }
        }
        Err(format!(
            "there is no file `{name}` beside the script or in your scripts folder"
        ))
    }
}

fn without_dots(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_default();
    absolute
        .components()
        .fold(PathBuf::new(), |mut plain, part| {
            if part == std::path::Component::ParentDir {
                plain.pop();
            } else {
                plain.push(part);
            }
            plain
        })
}

pub(super) struct Resolver {
    pub current: Current,
    pub compiler: Compiler,
}

type Resolved = Result<Shared<Module>, Box<EvalAltResult>>;

impl ModuleResolver for Resolver {
    fn resolve(&self, engine: &Engine, _: Option<&str>, name: &str, place: Position) -> Resolved {
        self.resolve_raw(
            engine,
            &mut engine.new_global_runtime_state(),
            &mut Scope::new(),
            name,
            place,
        )
    }

    /// The module's statements run each time, so what it reads from the data is never old.
    fn resolve_raw(
        &self,
        engine: &Engine,
        global: &mut GlobalRuntimeState,
        _: &mut Scope<'_>,
        name: &str,
        place: Position,
    ) -> Resolved {
        let script = self.current.get()?.script.clone();
        let name = if name.ends_with(".rhai") {
            name.into()
        } else {
            format!("{name}.rhai")
        };
        let path = script
            .locate(&name, global.source())
            .map_err(|cause| EvalAltResult::ErrorRuntime(cause.into(), place))?;
        let load = || {
            let text = decode(
                &script
                    .files
                    .read(&path, crate::files::MAX_TRACKED_FILE_BYTES)?,
                &path,
            )?;
            self.compiler.compile(
                engine,
                path.display().to_string(),
                text,
                path.parent().map(Path::to_owned),
            )
        };
        let unit = script
            .modules
            .borrow_mut()
            .entry(path.clone())
            .or_insert_with(load)
            .clone();
        let unit =
            unit.map_err(|problem| EvalAltResult::ErrorSystem(String::new(), Box::new(problem)))?;
        // rhai counts an import only once it is done, which one in a circle never is.
        global.num_modules_loaded += 1;
        let module = Module::eval_ast_as_new_raw(engine, &mut Scope::new(), global, &unit.ast);
        global.num_modules_loaded -= 1;
        Ok(module
            .map_err(|error| EvalAltResult::ErrorInModule(unit.file.clone(), error, place))?
            .into())
    }
}
