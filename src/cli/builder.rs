//! The program as another crate sees it.

use std::path::Path;
use std::process::ExitCode;
use std::sync::Arc;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use vfdash_core::{Node, PanelError, Source};

use super::dispatch;
use super::panel_builder::PanelBuilder;
use crate::memory::MemoryMeter;
use crate::project::{
    ConfigLocation, ExtensionRegistry, ExtensionSourceFactory, ExtensionWidgetFactory,
    PanelChoices, PanelKind, Project,
};
use crate::script::{Call, STACK_BYTES};
use crate::session::ZoneAndLanguage;
use crate::simulation::Simulation;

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
    registry: ExtensionRegistry,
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
            registry: ExtensionRegistry::stock(),
        }
    }

    /// Adds a source, whose fields scripts can then read.
    pub fn source<S: Source + 'static>(
        mut self,
        name: &'static str,
        make: impl Fn() -> S + Send + Sync + 'static,
    ) -> Self {
        self.registry.source_factories.push(ExtensionSourceFactory {
            name,
            make: Arc::new(move || Box::new(make())),
        });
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
        self.registry.widget_factories.push(ExtensionWidgetFactory {
            name,
            parameters,
            doc,
            build: Arc::new(build),
        });
        self
    }

    /// Adds a kind of pixel panel: any `DrawTarget` and its flush.
    ///
    /// `open` gets the path from `--panel KIND:PATH` or the config, and is called again after any
    /// error. For brightness, settings or keys, use [`Vfdash::add_panel`].
    pub fn panel<D>(
        self,
        kind: &'static str,
        size: Size,
        open: impl Fn(Option<&Path>) -> Result<D, PanelError> + Send + Sync + 'static,
        flush: fn(&mut D) -> Result<(), PanelError>,
    ) -> Self
    where
        D: DrawTarget<Color = BinaryColor, Error: std::fmt::Debug> + Send + 'static,
    {
        self.add_panel(PanelBuilder::new(
            kind,
            size,
            move |path, _| open(path),
            flush,
        ))
    }

    /// Adds a kind of pixel panel, with all that its [`PanelBuilder`] was given.
    ///
    /// It takes the place of any kind of the same name, so a later built-in one cannot hide it.
    pub fn add_panel<D>(mut self, panel: PanelBuilder<D>) -> Self
    where
        D: DrawTarget<Color = BinaryColor, Error: std::fmt::Debug> + Send + 'static,
    {
        let kind = panel.build();
        self.registry.kinds.retain(|other| *other != kind);
        self.registry.kinds.push(kind);
        self
    }

    /// Gives it a function that returns the bytes now allocated, from a counting global allocator
    /// such as `cap`. The scripts' memory limit is then exact; otherwise it goes by resident
    /// memory.
    pub fn heap_counter(mut self, allocated: fn() -> usize) -> Self {
        self.registry.memory_meter = MemoryMeter::Heap(allocated);
        self
    }

    /// Runs the command that the command line names.
    ///
    /// If a widget or source never returns, the process rests its panels and executes itself again
    /// with the same arguments, without that screen or source. So `main` may run more than once.
    pub fn run(self) -> ExitCode {
        let registry = self.registry.clone();
        // Scripts need a larger stack than the main thread has.
        let thread = std::thread::Builder::new()
            .name("vfdash".into())
            .stack_size(STACK_BYTES);
        match thread.spawn(move || dispatch::main(&registry)) {
            Ok(thread) => thread.join().unwrap_or(ExitCode::FAILURE),
            Err(_) => dispatch::main(&self.registry),
        }
    }
}

// It is here because the simulation is on a lower floor than `Vfdash`.
impl Simulation {
    /// Scripts, named as on the command line, with the built-in sample data and perhaps a config
    /// file. The time zone is UTC, and the language English unless the config names one.
    pub fn new(
        program: &Vfdash,
        kind: &str,
        scripts: &[&str],
        config: Option<&Path>,
    ) -> Result<Self, PanelError> {
        let registry = &program.registry;
        let location = match config {
            Some(path) => ConfigLocation::File(path.into()),
            None => ConfigLocation::Defaults,
        };
        let project = Project::open(registry, location);
        let kind = PanelKind::named(kind, &registry.kinds)?;
        let spec = project.config.preview_spec(&kind);
        let choices = PanelChoices::from_names(scripts, None);
        let mut simulation = Self::open(
            registry,
            project,
            spec,
            &choices,
            ZoneAndLanguage::neutral(),
        )?;
        simulation.show_default_sample()?;
        Ok(simulation)
    }
}
