use std::path::Path;
use std::process::ExitCode;
use std::rc::Rc;
use std::sync::Arc;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use vfdash_core::{Medium, Node, PanelError, PanelInfo, Source};

use crate::memory::MemoryMeter;
use crate::project::panel_kind::{Flushed, PanelKind};
use crate::script::{Call, FunctionGroup, ScriptFunction};

use crate::script::STACK_BYTES;

type MakeSource = dyn Fn() -> Box<dyn Source> + Send + Sync;
type BuildWidget = dyn Fn(&Call<'_>) -> Result<Node, String> + Send + Sync;

/// The whole program, to which sources, widgets and panels can be added.
///
/// ```no_run
/// use vfdash::widgets::Text;
///
/// fn main() -> std::process::ExitCode {
///     vfdash::Vfdash::new()
///         .widget("shout", &["words"], "Text in capitals.", |call| {
///             Ok(Text::plain(&call.text(0).to_uppercase(), call.theme()).into())
///         })
///         .run()
/// }
/// ```
#[derive(Clone)]
pub struct Vfdash {
    pub(crate) sources: Vec<(&'static str, Arc<MakeSource>)>,
    widgets: Vec<(
        &'static str,
        &'static [&'static str],
        &'static str,
        Arc<BuildWidget>,
    )>,
    pub(crate) kinds: Vec<PanelKind>,
    pub(crate) memory_meter: MemoryMeter,
}

impl Default for Vfdash {
    fn default() -> Self {
        Self::new()
    }
}

impl Vfdash {
    /// The stock program.
    pub fn new() -> Self {
        Self {
            sources: Vec::new(),
            widgets: Vec::new(),
            kinds: vfdash_drivers::models()
                .iter()
                .copied()
                .map(PanelKind::BuiltIn)
                .collect(),
            memory_meter: MemoryMeter::default(),
        }
    }

    /// Adds a source, whose fields scripts can then read.
    pub fn source<S: Source + 'static>(
        mut self,
        name: &'static str,
        make: impl Fn() -> S + Send + Sync + 'static,
    ) -> Self {
        self.sources
            .push((name, Arc::new(move || Box::new(make()))));
        self
    }

    /// Adds a widget for scripts. A parameter whose name ends in `?` may be left out.
    pub fn widget(
        mut self,
        name: &'static str,
        parameters: &'static [&'static str],
        doc: &'static str,
        build: impl Fn(&Call<'_>) -> Result<Node, String> + Send + Sync + 'static,
    ) -> Self {
        self.widgets.push((name, parameters, doc, Arc::new(build)));
        self
    }

    /// Adds a kind of pixel panel: any `DrawTarget` and its flush.
    ///
    /// `open` gets the path from `--panel KIND:PATH` or the config, and is called again after any error.
    pub fn panel<D>(
        mut self,
        kind: &'static str,
        size: Size,
        open: impl Fn(Option<&Path>) -> Result<D, PanelError> + Send + Sync + 'static,
        flush: fn(&mut D) -> Result<(), PanelError>,
    ) -> Self
    where
        D: DrawTarget<Color = BinaryColor, Error: std::fmt::Debug> + Send + 'static,
    {
        let info = PanelInfo::new(kind, size, Medium::Pixels);
        self.kinds.push(PanelKind::Added(
            info,
            Arc::new(move |path| {
                Ok(Box::new(Flushed {
                    target: open(path)?,
                    flush,
                }))
            }),
        ));
        self
    }

    /// Gives it a function that returns the bytes now allocated, from a counting global allocator
    /// such as `cap`. The scripts' memory limit is then exact; otherwise it goes by resident memory.
    pub fn heap_counter(mut self, allocated: fn() -> usize) -> Self {
        self.memory_meter = MemoryMeter::Heap(allocated);
        self
    }

    /// Runs the command that the command line names.
    ///
    /// If a widget or source never returns, the process rests its panels and executes itself again
    /// with the same arguments, without that screen or source. So `main` may run more than once.
    pub fn run(self) -> ExitCode {
        let thread = std::thread::Builder::new()
            .name("vfdash".into())
            .stack_size(STACK_BYTES);
        let program = self.clone();
        match thread.spawn(move || crate::commands::main(&program)) {
            Ok(thread) => thread.join().unwrap_or(ExitCode::FAILURE),
            Err(_) => crate::commands::main(&self),
        }
    }

    /// The stock functions of scripts, then the added ones.
    pub(crate) fn functions(&self) -> Vec<ScriptFunction> {
        let added = self
            .widgets
            .iter()
            .cloned()
            .map(|(name, parameters, doc, build)| {
                let run = Rc::new(move |call: &Call<'_>| build(call).map(rhai::Dynamic::from));
                ScriptFunction {
                    name,
                    parameters: parameters.to_vec(),
                    group: FunctionGroup::Widget,
                    doc,
                    example: "",
                    run,
                }
            });
        crate::script::stock_functions()
            .into_iter()
            .chain(added)
            .collect()
    }
}
