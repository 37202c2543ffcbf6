use std::rc::Rc;
use std::time::Duration;

use vfdash_core::{Data, Node, PanelInfo, Priority, Screen, Value};
use vfdash_widgets::{Label, Marquee, Theme};

use super::budget::Budget;
use super::captures::Captures;
use super::engine::{Failure, Run};
use super::{ScreenMemory, Script, ScriptHost};
use crate::files::Problem;

/// A run that passes a limit holds up every panel, so it is not tried again sooner than this.
const BARRED_FOR: Duration = Duration::from_secs(60);

/// A script as a screen of one panel. When it fails, the last version that worked stands in.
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
        self.script.as_ref().map(Rc::as_ptr) == other.script.as_ref().map(Rc::as_ptr)
            && (&self.theme, &self.options) == (&other.theme, &other.options)
    }

    /// Takes over from an earlier version.
    pub fn with_fault_cleared(self) -> Self {
        self.memory.barred_until.take();
        self.memory.fault.take();
        self
    }

    /// Why its last run failed.
    pub fn fault(&self) -> Option<Problem> {
        self.memory.fault.borrow().clone()
    }

    fn run(&self, script: &Rc<Script>, data: &Data) -> Result<Option<Node>, Failure> {
        self.host.run(Run {
            data: data.clone(),
            theme: self.theme.clone(),
            panel: self.panel.clone(),
            script: script.clone(),
            options: self.options.clone(),
            memory: self.memory.clone(),
            budget: Budget::new(self.host.memory_meter),
            captures: Captures::default(),
            panels: self.host.panels.clone(),
        })
    }

    fn stand_in(&self, data: &Data, problem: &Problem) -> Option<Node> {
        let is_current = |good: &Rc<Script>| {
            self.script
                .as_ref()
                .is_ok_and(|script| Rc::ptr_eq(script, good))
        };
        let good = self
            .memory
            .good
            .borrow()
            .clone()
            .filter(|good| !is_current(good));
        match good.map(|good| self.run(&good, data)) {
            Some(Ok(node)) => return node,
            Some(Err(_)) => drop(self.memory.good.take()),
            None => {}
        }
        let line = problem
            .place
            .as_ref()
            .map(|place| format!(", line {}", place.line))
            .unwrap_or_default();
        let words = Label::new(
            &format!("Error in {}{line}: {}", self.name, problem.message),
            &self.theme,
        );
        Some(
            Node::from(Marquee::new(words, &self.theme))
                .with_scheduling(|scheduling| scheduling.priority = Some(Priority::BACKGROUND)),
        )
    }
}

impl Screen for ScriptScreen {
    fn name(&self) -> &str {
        &self.name
    }

    fn origin(&self) -> &str {
        match &self.script {
            Ok(script) => &script.main.file,
            Err(problem) => &problem.file,
        }
    }

    fn describe(&self, data: &Data, _: &PanelInfo) -> Option<Node> {
        let (memory, uptime) = (&self.memory, data.now().uptime);
        let script = match &self.script {
            Ok(script) => script,
            Err(problem) => return self.stand_in(data, problem),
        };
        if uptime >= memory.barred_until.get() {
            match self.run(script, data) {
                Ok(node) => {
                    // "Not now" proves little, so it does not push out a version that has drawn.
                    if node.is_some() || memory.good.borrow().is_none() {
                        memory.good.replace(Some(script.clone()));
                    }
                    memory.fault.take();
                    return node;
                }
                Err(Failure {
                    problem,
                    is_runaway,
                }) => {
                    script.log_once(&problem);
                    memory.fault.replace(Some(problem));
                    memory.barred_until.set(if is_runaway {
                        uptime + BARRED_FOR
                    } else {
                        uptime
                    });
                }
            }
        }
        if uptime < memory.barred_until.get() {
            data.expire_at(memory.barred_until.get());
        }
        self.stand_in(data, &self.fault()?)
    }
}
