//! The one rhai engine: setting it up, and running a script on it.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::rc::Rc;
use std::time::Duration;

use rhai::{Dynamic, Engine, Position, Scope};
use vfdash_core::{Motion, Node, PanelInfo, Task, Value};
use vfdash_sources::one_line;

use super::budget::processor_time;
use super::compiler::{CompiledFile, ScriptCompiler};
use super::convert::{describe_type, to_dynamic, to_value};
use super::error::{RhaiResult, ScriptFailure};
use super::explain::{ErrorExplainer, problem_at_error};
use super::fields::FieldGroupObject;
use super::function::HostFunction;
use super::imports::ImportResolver;
use super::limits::{self, MAX_RUN_TIME};
use super::run::{CurrentRun, ScriptRunContext};
use super::{builtins, leniency, variables};
use crate::files::Problem;
use crate::log::without_panic_messages;
use crate::memory::MemoryMeter;

/// A tree of this many widgets is drawn once within the run, so that the time limit covers its
/// drawing.
const LARGE_TREE_WIDGETS: usize = 64;

/// Compiles and runs the scripts of all screens.
pub struct ScriptHost {
    pub(super) engine: Engine,
    functions: Vec<Rc<HostFunction>>,
    /// Every kind of panel.
    pub(super) panel_kinds: Rc<[PanelInfo]>,
    pub(super) memory_meter: MemoryMeter,
    compiler: ScriptCompiler,
    current_run: CurrentRun,
}

impl ScriptHost {
    pub fn new(
        functions: Vec<HostFunction>,
        panel_kinds: Rc<[PanelInfo]>,
        memory_meter: MemoryMeter,
    ) -> Self {
        let functions: Vec<_> = functions.into_iter().map(Rc::new).collect();
        let current_run = CurrentRun::default();
        let mut engine = Engine::new();
        limits::apply(&mut engine);
        builtins::replace_unbounded(&mut engine, &current_run);
        let compiler = ScriptCompiler::new(&mut engine);
        engine.register_type_with_name::<Node>("Widget");
        engine.register_type_with_name::<FieldGroupObject>("Data");
        engine.set_module_resolver(ImportResolver {
            current_run: current_run.clone(),
            compiler: compiler.clone(),
        });
        for function in &functions {
            function.register(&mut engine, &current_run);
        }
        variables::register(&mut engine, &current_run);
        leniency::register(&mut engine);
        count_operations(&mut engine, current_run.clone());
        print_to_log(&mut engine, current_run.clone());
        Self {
            engine,
            functions,
            panel_kinds,
            memory_meter,
            compiler,
            current_run,
        }
    }

    /// `file` is what messages call the script, and `folder` is where its relative paths start.
    pub fn compile(
        &self,
        file: String,
        text: String,
        folder: Option<PathBuf>,
    ) -> Result<Rc<CompiledFile>, Problem> {
        let task = Task::Screen(file.as_str().into());
        task.run(|| self.compiler.compile(&self.engine, file, text, folder))
    }

    /// The script's widget tree, or `None` if it has nothing to show.
    pub(super) fn run(&self, run: ScriptRunContext) -> Result<Option<Node>, ScriptFailure> {
        let run = Rc::new(run);
        let mut scope = Scope::new();
        let result = match self.evaluate(&run, &mut scope) {
            Ok(Ok(result)) => result,
            Ok(Err(error)) => {
                let explainer = ErrorExplainer {
                    engine: &self.engine,
                    functions: &self.functions,
                    run: &run,
                    scope: &scope,
                };
                return Err(explainer.explain(&error));
            }
            Err(panic) => return Err(self.locate_panic(&run, &*panic)),
        };
        if let Some(message) = run.budget.passed_limit() {
            let problem = run.script.main.problem_at_end(message);
            return Err(ScriptFailure::passed_limit(problem));
        }
        save_state(&run, &scope)?;
        if result.is_unit() {
            return Ok(None);
        }
        let node = into_widget(&run, result)?;
        if node.count() >= LARGE_TREE_WIDGETS {
            check_drawing_time(&run, &node)?;
        }
        Ok(Some(node))
    }

    /// The outer error is a panic, in one of rhai's functions or in an added widget's.
    fn evaluate(
        &self,
        run: &Rc<ScriptRunContext>,
        scope: &mut Scope<'_>,
    ) -> std::thread::Result<RhaiResult<Dynamic>> {
        scope.push_dynamic("state", to_dynamic(&run.memory.state.borrow()));
        let ast = &run.script.main.ast;
        self.current_run.set(run.clone());
        let outcome = catch_panic(|| self.engine.eval_ast_with_scope(scope, ast));
        self.current_run.clear();
        outcome
    }

    /// A panic has no place in the script. So the script runs again, and is stopped with an error
    /// at the operation that panicked.
    fn locate_panic(&self, run: &Rc<ScriptRunContext>, panic: &dyn Any) -> ScriptFailure {
        let message = format!("this cannot be worked out: {}", panic_message(panic));
        run.budget.prepare_repeat();
        let problem = match self.evaluate(run, &mut Scope::new()) {
            Ok(Err(error)) => problem_at_error(&run.script, &error, message),
            _ => run.script.main.problem_at(Position::NONE, message),
        };
        ScriptFailure::mistake(problem)
    }
}

fn count_operations(engine: &mut Engine, current_run: CurrentRun) {
    // rhai ends the run when this returns a value.
    engine.on_progress(move |_| match current_run.spend_operation() {
        Ok(()) => None,
        Err(message) => Some(Dynamic::from(message)),
    });
}

fn print_to_log(engine: &mut Engine, current_run: CurrentRun) {
    engine.on_print(move |text| {
        let run = current_run.get();
        let name = run.as_ref().map_or("", |run| &run.script.name);
        log::info!("{name}: {}", one_line(text));
    });
    engine.on_debug(|text, _, position| log::debug!("{position}: {}", one_line(text)));
}

/// Keeps the variable `state` for the next run.
fn save_state(run: &ScriptRunContext, scope: &Scope<'_>) -> Result<(), ScriptFailure> {
    // The oldest variable, since a script may declare another of that name.
    let state = match scope.iter_raw().last() {
        Some((_, _, variable)) => to_value(variable),
        None => Ok(Value::Unknown),
    };
    let state = state.map_err(|cause| {
        let message = format!("`state` cannot be kept: {cause}");
        ScriptFailure::mistake(run.script.main.problem_at_end(message))
    })?;
    run.memory.state.replace(state);
    Ok(())
}

fn into_widget(run: &ScriptRunContext, result: Dynamic) -> Result<Node, ScriptFailure> {
    let found = describe_type(&result);
    result.flatten().try_cast().ok_or_else(|| {
        let message = format!(
            "a script must end in a widget, such as text(…), or in (); this ends in {found}"
        );
        ScriptFailure::mistake(run.script.main.problem_at_end(message))
    })
}

fn check_drawing_time(run: &ScriptRunContext, node: &Node) -> Result<(), ScriptFailure> {
    let started = processor_time();
    // A widget that panics does so again on the panel, where that is logged.
    let _ = catch_panic(|| {
        Motion::default().draw(run.panel.room(), Duration::ZERO, |canvas| node.draw(canvas))
    });
    if processor_time() - started <= MAX_RUN_TIME {
        return Ok(());
    }
    let millis = MAX_RUN_TIME.as_millis();
    let message = format!("drawing the screen passed the limit of {millis} ms; use fewer widgets");
    let problem = run.script.main.problem_at_end(message);
    Err(ScriptFailure::passed_limit(problem))
}

/// A panic in `work` is returned, and is not logged.
fn catch_panic<T>(work: impl FnOnce() -> T) -> std::thread::Result<T> {
    without_panic_messages(|| catch_unwind(AssertUnwindSafe(work)))
}

fn panic_message(panic: &dyn Any) -> &str {
    if let Some(message) = panic.downcast_ref::<String>() {
        message
    } else if let Some(message) = panic.downcast_ref::<&str>() {
        message
    } else {
        "a function failed"
    }
}
