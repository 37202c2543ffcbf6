//! What the program is made of: the stock parts, and those that another crate adds.

use std::rc::Rc;
use std::sync::Arc;

use vfdash_core::{Node, Source};

use super::panel_kind::PanelKind;
use crate::memory::MemoryMeter;
use crate::script::{Call, FunctionGroup, HostFunction, stock_functions};

type MakeSourceFn = dyn Fn() -> Box<dyn Source> + Send + Sync;
type BuildWidgetFn = dyn Fn(&Call<'_>) -> Result<Node, String> + Send + Sync;

/// The sources, widgets and kinds of panel that the program has been given.
#[derive(Clone)]
pub struct ExtensionRegistry {
    pub source_factories: Vec<ExtensionSourceFactory>,
    pub widget_factories: Vec<ExtensionWidgetFactory>,
    /// The built-in kinds, then the added ones.
    pub kinds: Vec<PanelKind>,
    pub memory_meter: MemoryMeter,
}

#[derive(Clone)]
pub struct ExtensionSourceFactory {
    pub name: &'static str,
    pub make: Arc<MakeSourceFn>,
}

#[derive(Clone)]
pub struct ExtensionWidgetFactory {
    pub name: &'static str,
    pub parameters: &'static [&'static str],
    pub doc: &'static str,
    pub build: Arc<BuildWidgetFn>,
}

impl ExtensionRegistry {
    pub fn stock() -> Self {
        let models = vfdash_drivers::models().iter().copied();
        Self {
            source_factories: Vec::new(),
            widget_factories: Vec::new(),
            kinds: models.map(PanelKind::BuiltIn).collect(),
            memory_meter: MemoryMeter::default(),
        }
    }

    /// The stock functions of scripts, then the added ones.
    pub fn functions(&self) -> Vec<HostFunction> {
        let added = self
            .widget_factories
            .iter()
            .map(ExtensionWidgetFactory::to_function);
        stock_functions().into_iter().chain(added).collect()
    }
}

impl ExtensionWidgetFactory {
    fn to_function(&self) -> HostFunction {
        let build = self.build.clone();
        HostFunction {
            name: self.name,
            parameters: self.parameters.to_vec(),
            group: FunctionGroup::Widget,
            doc: self.doc,
            example: "",
            run: Rc::new(move |call: &Call<'_>| build(call).map(rhai::Dynamic::from)),
        }
    }
}
