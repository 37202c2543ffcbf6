//! Running scripts in a test, with the heap counted and with a timeout.

use std::alloc::System;
use std::rc::Rc;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use jiff::tz::TimeZone;
use parking_lot::{Mutex, MutexGuard};
use vfdash_core::{Data, Motion, Node, Screen, Source, Value};
use vfdash_sources::{Clock, CommandQueue, Language, Media, Preferences, Volume, plain_sources};

use crate::files::Problem;
use crate::memory::MemoryMeter;
use crate::script::api::stock_functions;
use crate::script::compiler::CompiledFile;
use crate::script::host::ScriptHost;
use crate::script::limits::STACK_BYTES;
use crate::script::screen::ScriptScreen;
use crate::script::version::Script;

#[global_allocator]
pub static HEAP: cap::Cap<System> = cap::Cap::new(System, usize::MAX);

/// All threads share the heap, so one test's scripts would count against another's.
static HEAP_LOCK: Mutex<()> = Mutex::new(());

/// Only a call that never ends waits this long.
const TIMEOUT: Duration = Duration::from_secs(60);

/// Only one exists at a time: [`Self::new`] waits until the last has been dropped.
pub struct ScriptTestHarness {
    pub host: Rc<ScriptHost>,
    data: Data,
    _heap_lock: MutexGuard<'static, ()>,
}

impl ScriptTestHarness {
    pub fn new() -> Self {
        let heap_lock = HEAP_LOCK.lock();
        let models = vfdash_drivers::models();
        let panel_kinds = models.iter().map(|model| model.info()).collect();
        let meter = MemoryMeter::Heap(|| HEAP.allocated());
        Self {
            host: Rc::new(ScriptHost::new(stock_functions(), panel_kinds, meter)),
            data: data_with_unknown_values(),
            _heap_lock: heap_lock,
        }
    }

    pub fn compile(&self, text: &str) -> Result<Rc<CompiledFile>, Problem> {
        self.host.compile("odd.rhai".into(), text.into(), None)
    }

    /// Runs a script, and draws what it gives on every kind of panel.
    pub fn run(&self, text: &str) -> Result<Option<Node>, Problem> {
        let main = self.compile(text)?;
        let script = Script::new("odd", main, Rc::default(), "/nonexistent".into());
        let screen = ScriptScreen {
            name: "odd".into(),
            host: self.host.clone(),
            script: Ok(Rc::new(script)),
            theme: Rc::default(),
            panel: Rc::new(self.host.panel_kinds[0].clone()),
            options: Value::Unknown,
            memory: Rc::default(),
        };
        let data = &self.data;
        let (node, _) = data.track(|| screen.describe(data, &screen.panel));
        if let Some(problem) = screen.fault() {
            return Err(problem);
        }
        if let Some(node) = &node {
            for panel in self.host.panel_kinds.iter() {
                Motion::default().draw(panel.room(), Duration::ZERO, |canvas| node.draw(canvas));
            }
        }
        Ok(node)
    }
}

/// The fields of every source are declared, but only the clock runs.
fn data_with_unknown_values() -> Data {
    let data = Data::default();
    let clock = Clock::in_zone(TimeZone::UTC, Language::default());
    data.install("time", Box::new(clock));

    let media = Media::new(Preferences::default(), CommandQueue::default());
    let volume = Volume::new(CommandQueue::default(), CommandQueue::default());
    let mut fields = media.fields();
    fields.extend(volume.fields());
    for (_, source) in plain_sources() {
        fields.extend(source.fields());
    }
    for field in fields {
        data.declare(field);
    }
    data
}

/// Fails if one of the scripts does not end. `run_scripts` announces each before it runs it.
pub fn assert_each_ends(run_scripts: impl FnOnce(&dyn Fn(&str)) + Send + 'static) {
    let (sender, announced) = channel();
    let work = move || run_scripts(&|script| sender.send(script.to_owned()).unwrap());
    let builder = std::thread::Builder::new().stack_size(STACK_BYTES);
    let thread = builder.spawn(work).unwrap();
    // The first has no timeout, since it may have to wait for another test's harness.
    let mut script = announced.recv().unwrap_or_default();
    loop {
        match announced.recv_timeout(TIMEOUT) {
            Ok(next) => script = next,
            Err(RecvTimeoutError::Timeout) => panic!("this does not end:\n{script}"),
            Err(RecvTimeoutError::Disconnected) => break,
        }
    }
    assert!(thread.join().is_ok(), "the last script was:\n{script}");
}
