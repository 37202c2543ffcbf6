//! The one rhai engine, and what it knows about the run in progress.

use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::rc::Rc;
use std::time::Duration;

use rhai::{Dynamic, Engine, EvalAltResult, ImmutableString, Scope};
use vfdash_core::{Data, Motion, Node, PanelInfo, Task, Value};
use vfdash_widgets::Theme;

use super::budget::{Budget, processor_time};
use super::captures::Captures;
use super::compiler::Compiler;
use super::convert::{describe, to_dynamic, to_value};
use super::imports::Resolver;
use super::{
    Call, CompiledFile, FunctionGroup, PANEL_FIELDS, ScreenMemory, Script, ScriptFunction,
    builtins, explain, limits,
};
use crate::files::{Problem, unknown};
use crate::log::without_panic_messages;
use crate::memory::MemoryMeter;

pub(super) type Fallible<T> = Result<T, Box<EvalAltResult>>;

/// A tree of this many widgets is drawn once within the run, so that the time limit covers its drawing.
const LARGE_TREE: usize = 64;

/// Everything that one run of one script can reach.
pub(super) struct Run {
    pub data: Data,
    pub theme: Rc<Theme>,
    pub panel: Rc<PanelInfo>,
    pub script: Rc<Script>,
    pub options: Value,
    pub memory: Rc<ScreenMemory>,
    pub budget: Budget,
    pub captures: Captures,
    /// Every kind of panel.
    pub panels: Rc<[PanelInfo]>,
}

impl Drop for Run {
    fn drop(&mut self) {
        self.captures.free();
    }
}

/// The run in progress, for the engine's callbacks.
#[derive(Clone, Default)]
pub(super) struct Current(Rc<RefCell<Option<Rc<Run>>>>);

impl Current {
    pub fn get(&self) -> Fallible<Rc<Run>> {
        self.0
            .borrow()
            .clone()
            .ok_or_else(|| "no script is running".into())
    }
}

/// What `cpu` is in `cpu.load`.
#[derive(Clone)]
pub(super) struct FieldGroup(ImmutableString);

pub(super) struct Failure {
    pub problem: Problem,
    /// Whether it passed a limit, and so is too costly to try again soon.
    pub is_runaway: bool,
}

pub struct ScriptHost {
    pub(super) engine: Engine,
    pub(super) functions: Vec<Rc<ScriptFunction>>,
    pub(super) panels: Rc<[PanelInfo]>,
    pub(super) memory_meter: MemoryMeter,
    compiler: Compiler,
    current: Current,
}

impl ScriptHost {
    pub fn new(
        functions: Vec<ScriptFunction>,
        panels: Rc<[PanelInfo]>,
        memory_meter: MemoryMeter,
    ) -> Self {
        let (mut engine, current) = (Engine::new(), Current::default());
        let functions: Vec<_> = functions.into_iter().map(Rc::new).collect();
        limits::impose(&mut engine);
        builtins::replace_unbounded(&mut engine, &current);
        let compiler = Compiler::new(&mut engine);
        engine
            .register_type_with_name::<Node>("Widget")
            .register_type_with_name::<FieldGroup>("Data");
        engine.set_module_resolver(Resolver {
            current: current.clone(),
            compiler: compiler.clone(),
        });
        for function in &functions {
            register(&mut engine, function, &current);
        }
        offer_data(&mut engine, &current);
        super::leniency::grant(&mut engine);
        let (watched, printing) = (current.clone(), current.clone());
        engine.on_progress(move |_| {
            watched
                .0
                .borrow()
                .as_ref()?
                .budget
                .spend_operation()
                .err()
                .map(Dynamic::from)
        });
        engine.on_print(move |text| {
            let name = printing
                .get()
                .map(|run| run.script.name.clone())
                .unwrap_or_default();
            log::info!("{name}: {}", vfdash_sources::one_line(text));
        });
        engine
            .on_debug(|text, _, place| log::debug!("{place}: {}", vfdash_sources::one_line(text)));
        Self {
            engine,
            functions,
            panels,
            memory_meter,
            compiler,
            current,
        }
    }

    pub fn compile(
        &self,
        file: String,
        text: String,
        folder: Option<PathBuf>,
    ) -> Result<Rc<CompiledFile>, Problem> {
        Task::Screen(file.as_str().into())
            .run(|| self.compiler.compile(&self.engine, file, text, folder))
    }

    pub(super) fn run(&self, run: Run) -> Result<Option<Node>, Failure> {
        let run = Rc::new(run);
        let mut scope = Scope::new();
        let result = match self.evaluate(&run, &mut scope) {
            Ok(outcome) => outcome.map_err(|error| explain::failure(self, &run, &scope, &error))?,
            Err(panic) => return Err(self.locate_panic(&run, &*panic)),
        };

        let at_end = |message: String, is_runaway| {
            let CompiledFile {
                ast, file, text, ..
            } = &*run.script.main;
            let line = ast
                .statements()
                .last()
                .and_then(|last| last.position().line())
                .unwrap_or(1);
            Failure {
                problem: Problem::new(file, message).at(text, line, 1),
                is_runaway,
            }
        };
        run.budget.outcome().map_err(|limit| at_end(limit, true))?;
        // The oldest variable, since a script may declare another of that name.
        let state = scope
            .iter_raw()
            .last()
            .map_or(Ok(Value::Unknown), |(.., state)| to_value(state));
        run.memory.state.replace(
            state.map_err(|cause| at_end(format!("`state` cannot be kept: {cause}"), false))?,
        );
        if result.is_unit() {
            return Ok(None);
        }
        let found = describe(&result);
        let Some(node) = result.flatten().try_cast::<Node>() else {
            let message = format!(
                "a script must end in a widget, such as text(…), or in (); this ends in {found}"
            );
            return Err(at_end(message, false));
        };
        if node.count() >= LARGE_TREE && !draws_in_time(&node, &run) {
            let limit = limits::RUN_TIME.as_millis();
            return Err(at_end(
                format!("drawing the screen passed the limit of {limit} ms; use fewer widgets"),
                true,
            ));
        }
        Ok(Some(node))
    }

    /// The outer error is a panic, in one of rhai's functions or in an added widget's.
    fn evaluate(
        &self,
        run: &Rc<Run>,
        scope: &mut Scope<'_>,
    ) -> std::thread::Result<Fallible<Dynamic>> {
        scope.push_dynamic("state", to_dynamic(&run.memory.state.borrow()));
        self.current.0.replace(Some(run.clone()));
        let evaluate = || {
            self.engine
                .eval_ast_with_scope::<Dynamic>(scope, &run.script.main.ast)
        };
        let outcome = without_panic_messages(|| catch_unwind(AssertUnwindSafe(evaluate)));
        self.current.0.take();
        outcome
    }

    /// A panic has no place in the script. So the script runs again, and is stopped with an error
    /// at the operation that panicked.
    fn locate_panic(&self, run: &Rc<Run>, panic: &dyn Any) -> Failure {
        let cause = panic
            .downcast_ref::<String>()
            .map(String::as_str)
            .or(panic.downcast_ref::<&str>().copied());
        let message = format!(
            "this cannot be worked out: {}",
            cause.unwrap_or("a function failed")
        );
        run.budget.rewind();
        let problem = match self.evaluate(run, &mut Scope::new()) {
            Ok(Err(error)) => explain::at_place_of(run, &error, message),
            _ => Problem::new(&run.script.main.file, message).at(&run.script.main.text, 1, 1),
        };
        Failure {
            problem,
            is_runaway: false,
        }
    }
}

fn draws_in_time(node: &Node, run: &Run) -> bool {
    let started = processor_time();
    let draw =
        || Motion::default().draw(run.panel.room(), Duration::ZERO, |canvas| node.draw(canvas));
    // A widget that panics does so again on the panel, where that is logged.
    let _ = without_panic_messages(|| catch_unwind(AssertUnwindSafe(draw)));
    processor_time() - started <= limits::RUN_TIME
}

fn register(engine: &mut Engine, function: &Rc<ScriptFunction>, current: &Current) {
    let required = function
        .parameters
        .iter()
        .filter(|name| !name.ends_with('?'))
        .count();
    for count in required..=function.parameters.len() {
        let mut types = vec![TypeId::of::<Dynamic>(); count];
        if function.group.is_method() {
            types[0] = TypeId::of::<Node>();
        }
        let (function, current) = (function.clone(), current.clone());
        engine.register_raw_fn(function.name, types, move |context, given| {
            let arguments: Vec<&Dynamic> = given.iter().map(|argument| &**argument).collect();
            let caller = context.global_runtime_state().source();
            let result = (function.run)(&Call {
                function: &function,
                arguments: &arguments,
                run: &*current.get()?,
                caller,
            })
            .map_err(|cause| EvalAltResult::ErrorRuntime(cause.into(), context.call_position()))?;
            // So that both `canvas(…).line(…)` and `sheet.line(…);` draw.
            if function.group == FunctionGroup::Drawing {
                *given[0] = result.clone();
            }
            Ok(result)
        });
    }
}

fn offer_data(engine: &mut Engine, current: &Current) {
    let (naming, reading) = (current.clone(), current.clone());
    #[expect(
        deprecated,
        reason = "rhai marks the callback as volatile, not as going away"
    )]
    engine.on_var(move |name, index, mut context| {
        let run = naming.get()?;
        if index > 0 || context.scope().contains(name) {
            run.captures.notice(context.scope_mut(), name);
            return Ok(None);
        }
        let is_group = matches!(name, "panel" | "plugin" | "stale") || run.data.has_group(name);
        Ok(if name == "options" {
            Some(to_dynamic(&run.options))
        } else {
            is_group.then(|| Dynamic::from(FieldGroup(name.into())))
        })
    });
    engine.register_indexer_get(
        move |FieldGroup(group): &mut FieldGroup, field: &str| -> Fallible<Dynamic> {
            let (run, key) = (reading.get()?, [group.as_str(), ".", field].concat());
            if let Some((_, _, read)) = PANEL_FIELDS.iter().find(|known| known.0 == key) {
                return Ok(to_dynamic(&read(&run.panel)));
            }
            match group.as_str() {
                "stale" => Ok(run.data.get(&key).is_true().into()),
                // Any name will do, since `vfdash set` can give it a value at any time.
                "plugin" => Ok(to_dynamic(&run.data.get(&key))),
                _ if run.data.has(&key) => Ok(to_dynamic(&run.data.get(&key))),
                _ => {
                    let known = run
                        .data
                        .fields()
                        .into_iter()
                        .map(|field| field.key)
                        .chain(PANEL_FIELDS.map(|it| it.0.into()));
                    let fields = known.filter_map(|key| {
                        Some(
                            key.strip_prefix(group.as_str())?
                                .strip_prefix('.')?
                                .to_owned(),
                        )
                    });
                    Err(unknown(&format!("field of {group}"), field, fields).into())
                }
            }
        },
    );
}
