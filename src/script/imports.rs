//! A script's `import` statements.

use rhai::{
    Engine, EvalAltResult, GlobalRuntimeState, Module, ModuleResolver, Position, Scope, Shared,
};

use super::compiler::ScriptCompiler;
use super::error::RhaiResult;
use super::run::CurrentRun;

pub struct ImportResolver {
    pub current_run: CurrentRun,
    pub compiler: ScriptCompiler,
}

impl ModuleResolver for ImportResolver {
    fn resolve(
        &self,
        engine: &Engine,
        _: Option<&str>,
        name: &str,
        position: Position,
    ) -> RhaiResult<Shared<Module>> {
        let mut global = engine.new_global_runtime_state();
        self.resolve_raw(engine, &mut global, &mut Scope::new(), name, position)
    }

    /// The module's statements run each time, so what it reads from the data is never old.
    fn resolve_raw(
        &self,
        engine: &Engine,
        global: &mut GlobalRuntimeState,
        _: &mut Scope<'_>,
        name: &str,
        position: Position,
    ) -> RhaiResult<Shared<Module>> {
        let script = self.current_run.get()?.script.clone();
        let file_name = if name.ends_with(".rhai") {
            name.into()
        } else {
            format!("{name}.rhai")
        };
        let path = script
            .locate(&file_name, global.source())
            .map_err(|cause| EvalAltResult::ErrorRuntime(cause.into(), position))?;
        let file = script
            .module(path, &self.compiler, engine)
            .map_err(|problem| EvalAltResult::ErrorSystem(String::new(), Box::new(problem)))?;

        // rhai counts an import only once it is done, which a circular one never is.
        global.num_modules_loaded += 1;
        let result = Module::eval_ast_as_new_raw(engine, &mut Scope::new(), global, &file.ast);
        global.num_modules_loaded -= 1;

        match result {
            Ok(module) => Ok(module.into()),
            Err(error) => {
                Err(EvalAltResult::ErrorInModule(file.name.clone(), error, position).into())
            }
        }
    }
}
