//! One run of a script, and how the engine's callbacks reach it.

use std::cell::RefCell;
use std::rc::Rc;

use vfdash_core::{Data, PanelInfo, Value};
use vfdash_widgets::Theme;

use super::budget::ScriptBudget;
use super::captures::CapturedVariables;
use super::error::RhaiResult;
use super::memory::ScreenMemory;
use super::version::Script;

/// Everything that one run of one script can reach.
pub struct ScriptRunContext {
    pub data: Data,
    pub theme: Rc<Theme>,
    pub panel: Rc<PanelInfo>,
    pub script: Rc<Script>,
    pub options: Value,
    pub memory: Rc<ScreenMemory>,
    pub budget: ScriptBudget,
    pub captures: CapturedVariables,
    /// Every kind of panel.
    pub panel_kinds: Rc<[PanelInfo]>,
}

impl Drop for ScriptRunContext {
    fn drop(&mut self) {
        self.captures.free();
    }
}

/// The run in progress, for the engine's callbacks. Clones share it.
#[derive(Clone, Default)]
pub struct CurrentRun {
    run: Rc<RefCell<Option<Rc<ScriptRunContext>>>>,
}

impl CurrentRun {
    pub fn set(&self, run: Rc<ScriptRunContext>) {
        self.run.replace(Some(run));
    }

    pub fn clear(&self) {
        self.run.take();
    }

    pub fn get(&self) -> RhaiResult<Rc<ScriptRunContext>> {
        match &*self.run.borrow() {
            Some(run) => Ok(run.clone()),
            None => Err("no script is running".into()),
        }
    }

    /// Counts one of rhai's operations against the run's budget, if there is a run.
    pub fn spend_operation(&self) -> Result<(), String> {
        match &*self.run.borrow() {
            Some(run) => run.budget.spend_operation(),
            None => Ok(()),
        }
    }
}
