//! The one rhai engine, and what it knows about the run in progress.

use std::any::TypeId;
use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;

use rhai::{Dynamic, Engine, EvalAltResult, ImmutableString, Scope};
use vfdash_core::{Data, Node, PanelInfo, Value};
use vfdash_widgets::Theme;

use super::convert::{describe, to_dynamic, to_value};
use super::imports::Resolver;
use super::limits::{self, Budget};
use super::{Call, Function, Group, Memory, PANEL_FIELDS, Script, Unit, explain};
use crate::problem::{Problem, unknown};

type Fallible<T> = Result<T, Box<EvalAltResult>>;

/// Everything that one run of one script can reach.
pub(super) struct Run {
    pub data: Data,
    pub theme: Rc<Theme>,
    pub panel: Rc<PanelInfo>,
    pub script: Rc<Script>,
    pub options: Value,
    pub memory: Rc<Memory>,
    pub budget: Budget,
    /// Every kind of panel.
    pub panels: Rc<[PanelInfo]>,
}

/// The run in progress, for the engine's callbacks.
#[derive(Clone, Default)]
pub(super) struct Current(Rc<RefCell<Option<Rc<Run>>>>);

impl Current {
    pub fn get(&self) -> Fallible<Rc<Run>> {
        self.0.borrow().clone().ok_or_else(|| "no script is running".into())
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

pub struct Host {
    pub(super) engine: Engine,
    pub(super) functions: Vec<Rc<Function>>,
    pub(super) panels: Rc<[PanelInfo]>,
    current: Current,
}

impl Host {
    pub fn new(functions: Vec<Function>, panels: Rc<[PanelInfo]>) -> Self {
        let (mut engine, current) = (Engine::new(), Current::default());
        let functions: Vec<_> = functions.into_iter().map(Rc::new).collect();
        limits::impose(&mut engine);
        engine.register_type_with_name::<Node>("Widget").register_type_with_name::<FieldGroup>("Data");
        engine.set_module_resolver(Resolver(current.clone()));
        for function in &functions {
            register(&mut engine, function, &current);
        }
        offer_data(&mut engine, &current);
        super::leniency::grant(&mut engine);
        let (watched, printing) = (current.clone(), current.clone());
        engine.on_progress(move |_| watched.0.borrow().as_ref()?.budget.overrun().map(Dynamic::from));
        engine.on_print(move |text| {
            let name = printing.get().map(|run| run.script.name.clone()).unwrap_or_default();
            log::info!("{name}: {}", vfdash_sources::one_line(text));
        });
        engine.on_debug(|text, _, place| log::debug!("{place}: {}", vfdash_sources::one_line(text)));
        Self { engine, functions, panels, current }
    }

    pub fn compile(&self, file: String, text: String, folder: Option<PathBuf>) -> Result<Rc<Unit>, Problem> {
        compile(&self.engine, file, text, folder)
    }

    pub(super) fn run(&self, run: Run) -> Result<Option<Node>, Failure> {
        let (run, mut scope) = (Rc::new(run), Scope::new());
        let Unit { ast, file, text, .. } = &*run.script.main;
        scope.push_dynamic("state", to_dynamic(&run.memory.state.borrow()));
        self.current.0.replace(Some(run.clone()));
        let outcome = self.engine.eval_ast_with_scope::<Dynamic>(&mut scope, ast);
        self.current.0.take();
        let result = outcome.map_err(|error| explain::failure(self, &run, &scope, &error))?;

        let at_end = |message: String| {
            let line = ast.statements().last().and_then(|last| last.position().line()).unwrap_or(1);
            Failure { problem: Problem::new(file, message).at(text, line, 1), is_runaway: false }
        };
        // The oldest variable, since a script may declare another of that name.
        let state = scope.iter_raw().last().map_or(Ok(Value::Unknown), |(.., state)| to_value(state));
        run.memory.state.replace(state.map_err(|cause| at_end(format!("`state` cannot be kept: {cause}")))?);
        let found = describe(&result);
        if result.is_unit() {
            return Ok(None);
        }
        let node = result.flatten().try_cast().map(Some);
        node.ok_or_else(|| {
            at_end(format!("a script must end in a widget, such as text(…), or in (); this ends in {found}"))
        })
    }
}

pub(super) fn compile(
    engine: &Engine,
    file: String,
    text: String,
    folder: Option<PathBuf>,
) -> Result<Rc<Unit>, Problem> {
    let mut ast = engine.compile(&text).map_err(|error| explain::syntax(&file, &text, &error))?;
    ast.set_source(file.as_str());
    Ok(Rc::new(Unit { file, text, ast, folder }))
}

fn register(engine: &mut Engine, function: &Rc<Function>, current: &Current) {
    let required = function.parameters.iter().filter(|name| !name.ends_with('?')).count();
    for count in required..=function.parameters.len() {
        let mut types = vec![TypeId::of::<Dynamic>(); count];
        if function.group.is_method() {
            types[0] = TypeId::of::<Node>();
        }
        let (function, current) = (function.clone(), current.clone());
        engine.register_raw_fn(function.name, types, move |context, given| {
            let arguments: Vec<&Dynamic> = given.iter().map(|argument| &**argument).collect();
            let caller = context.global_runtime_state().source();
            let result =
                (function.run)(&Call { function: &function, arguments: &arguments, run: &*current.get()?, caller })
                    .map_err(|cause| EvalAltResult::ErrorRuntime(cause.into(), context.call_position()))?;
            // So that both `canvas(…).line(…)` and `sheet.line(…);` draw.
            if function.group == Group::Drawing {
                *given[0] = result.clone();
            }
            Ok(result)
        });
    }
}

fn offer_data(engine: &mut Engine, current: &Current) {
    let (naming, reading) = (current.clone(), current.clone());
    #[expect(deprecated, reason = "rhai marks the callback as volatile, not as going away")]
    engine.on_var(move |name, index, context| {
        if index > 0 || context.scope().contains(name) {
            return Ok(None);
        }
        let run = naming.get()?;
        let is_group = matches!(name, "panel" | "plugin" | "stale") || run.data.has_group(name);
        Ok(if name == "options" {
            Some(to_dynamic(&run.options))
        } else {
            is_group.then(|| Dynamic::from(FieldGroup(name.into())))
        })
    });
    engine.register_indexer_get(move |FieldGroup(group): &mut FieldGroup, field: &str| -> Fallible<Dynamic> {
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
                let known =
                    run.data.fields().into_iter().map(|field| field.key).chain(PANEL_FIELDS.map(|it| it.0.into()));
                let fields =
                    known.filter_map(|key| Some(key.strip_prefix(group.as_str())?.strip_prefix('.')?.to_owned()));
                Err(unknown(&format!("field of {group}"), field, fields).into())
            }
        }
    });
}
