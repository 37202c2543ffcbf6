//! A script as a screen, and what shows in its place when it fails.

use std::rc::Rc;
use std::time::Duration;

use vfdash_core::{Data, Node, PanelInfo, Priority, Screen, Value};
use vfdash_widgets::{Label, Marquee, Theme};

use super::budget::ScriptBudget;
use super::captures::CapturedVariables;
use super::error::ScriptFailure;
use super::host::ScriptHost;
use super::memory::ScreenMemory;
use super::run::ScriptRunContext;
use super::version::Script;
use crate::files::Problem;

/// A run that passes a limit holds up every panel, so it is not tried again sooner than this.
const RETRY_DELAY_AFTER_LIMIT: Duration = Duration::from_secs(60);

/// A script as a screen of one panel. When it fails, the last version that worked is shown.
pub struct ScriptScreen {
    pub name: String,
    pub host: Rc<ScriptHost>,
    /// Its latest version, or why there has never been one.
    pub script: Result<Rc<Script>, Problem>,
    pub theme: Rc<Theme>,
    pub panel: Rc<PanelInfo>,
    pub options: Value,
    pub memory: Rc<ScreenMemory>,
}

impl ScriptScreen {
    /// Whether both would always describe the same.
    pub fn describes_the_same_as(&self, other: &Self) -> bool {
        let is_same_script = match (&self.script, &other.script) {
            (Ok(own), Ok(other)) => Rc::ptr_eq(own, other),
            (Err(own), Err(other)) => own == other,
            _ => false,
        };
        is_same_script
            && self.theme == other.theme
            && self.panel == other.panel
            && self.options == other.options
    }

    /// Forgets the failure of an earlier version whose memory it has, so that it runs at once.
    pub fn with_fault_cleared(self) -> Self {
        self.memory.retry_at.set(Duration::ZERO);
        self.memory.fault.take();
        self
    }

    /// Why its last run failed.
    pub fn fault(&self) -> Option<Problem> {
        self.memory.fault.borrow().clone()
    }

    fn run(&self, script: &Rc<Script>, data: &Data) -> Result<Option<Node>, ScriptFailure> {
        self.host.run(ScriptRunContext {
            data: data.clone(),
            theme: self.theme.clone(),
            panel: self.panel.clone(),
            script: script.clone(),
            options: self.options.clone(),
            memory: self.memory.clone(),
            budget: ScriptBudget::new(self.host.memory_meter),
            captures: CapturedVariables::default(),
            panel_kinds: self.host.panel_kinds.clone(),
        })
    }

    fn record_success(&self, script: &Rc<Script>, has_widget: bool) {
        // A run that ends in `()` proves little, so it does not replace a version that has drawn.
        let last_good = &self.memory.last_good_script;
        if has_widget || last_good.borrow().is_none() {
            last_good.replace(Some(script.clone()));
        }
        self.memory.fault.take();
    }

    fn record_failure(&self, script: &Script, failure: ScriptFailure, uptime: Duration) {
        script.log_once(&failure.problem);
        self.memory.fault.replace(Some(failure.problem));
        if failure.has_passed_limit {
            self.memory.retry_at.set(uptime + RETRY_DELAY_AFTER_LIMIT);
        } else {
            self.memory.retry_at.set(uptime);
        }
    }

    /// What an earlier version describes, if that still works; or else the problem.
    fn fallback(&self, data: &Data, problem: &Problem) -> Option<Node> {
        let last_good = self.memory.last_good_script.borrow().clone();
        if let Some(last_good) = last_good
            && !self.is_latest_version(&last_good)
        {
            if let Ok(node) = self.run(&last_good, data) {
                return node;
            }
            self.memory.last_good_script.take();
        }
        Some(self.error_marquee(problem))
    }

    fn is_latest_version(&self, script: &Rc<Script>) -> bool {
        match &self.script {
            Ok(latest) => Rc::ptr_eq(latest, script),
            Err(_) => false,
        }
    }

    fn error_marquee(&self, problem: &Problem) -> Node {
        let line = match &problem.place {
            Some(place) => format!(", line {}", place.line),
            None => String::new(),
        };
        let words = format!("Error in {}{line}: {}", self.name, problem.message);
        let label = Label::new(&words, &self.theme);
        let node = Node::from(Marquee::new(label, &self.theme));
        node.with_scheduling(|scheduling| scheduling.priority = Some(Priority::BACKGROUND))
    }
}

impl Screen for ScriptScreen {
    fn name(&self) -> &str {
        &self.name
    }

    fn origin(&self) -> &str {
        match &self.script {
            Ok(script) => &script.main.name,
            Err(problem) => &problem.file,
        }
    }

    fn describe(&self, data: &Data, _: &PanelInfo) -> Option<Node> {
        let uptime = data.now().uptime;
        let script = match &self.script {
            Ok(script) => script,
            Err(problem) => return self.fallback(data, problem),
        };
        if uptime >= self.memory.retry_at.get() {
            match self.run(script, data) {
                Ok(node) => {
                    self.record_success(script, node.is_some());
                    return node;
                }
                Err(failure) => self.record_failure(script, failure, uptime),
            }
        }
        let retry_at = self.memory.retry_at.get();
        if uptime < retry_at {
            data.expire_at(retry_at);
        }
        let problem = self.fault()?;
        self.fallback(data, &problem)
    }
}
