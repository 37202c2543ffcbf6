//! What is done about a stuck loop. That loop may hold any lock, so no step waits without a limit.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::time::{Duration, Instant};

use vfdash_core::Task;

use super::ENDING_SIGNALS;
use super::observer::Stuck;
use crate::restart::Restart;

/// The log or the terminal may be the very thing that is stuck.
const TIME_TO_LOG: Duration = Duration::from_millis(500);

type RestPanels = Arc<dyn Fn() + Send + Sync>;

pub struct Rescue {
    rest_panels: Mutex<RestPanels>,
    started: Instant,
    is_told_to_end: Arc<AtomicBool>,
    /// From then on a signal ends the process at once, or else the restart could lose it.
    is_at_rest: Arc<AtomicBool>,
}

impl Rescue {
    pub fn new(started: Instant) -> io::Result<Self> {
        let rescue = Self {
            rest_panels: Mutex::new(Arc::new(|| ())),
            started,
            is_told_to_end: Arc::default(),
            is_at_rest: Arc::default(),
        };
        for signal in ENDING_SIGNALS {
            signal_hook::flag::register(signal, rescue.is_told_to_end.clone())?;
            signal_hook::flag::register_conditional_default(signal, rescue.is_at_rest.clone())?;
        }
        Ok(rescue)
    }

    pub fn rest_panels_with(&self, rest: RestPanels) {
        *self
            .rest_panels
            .lock()
            .unwrap_or_else(PoisonError::into_inner) = rest;
    }

    pub fn restart(&self, stuck: &Stuck) -> ! {
        let mut restart = Restart::next(self.started.elapsed());
        match &stuck.task {
            Some(Task::Screen(file)) => {
                restart.leave_out_script(file, &stuck.fault, stuck.first_seen.elapsed())
            }
            Some(Task::Source(name)) => restart.leave_out_source(name),
            _ => {}
        }
        let without = if stuck.task.is_some() {
            " without it"
        } else {
            ""
        };
        self.wind_up(format!(
            "{} {}, so vfdash starts again{without}",
            name(stuck.task.as_ref()),
            stuck.fault
        ));
        if self.is_told_to_end.load(Ordering::SeqCst) {
            std::process::exit(0);
        }
        let error = restart.execute();
        log_error(format!("vfdash cannot start again: {error}"));
        std::process::exit(1)
    }

    pub fn exit(&self, task: Option<&Task>) -> ! {
        self.wind_up(format!(
            "{} is stuck, so vfdash ends without waiting for it",
            name(task)
        ));
        std::process::exit(0)
    }

    /// The panels come first: a tube that is no longer scanned burns.
    fn wind_up(&self, message: String) {
        let rest_panels = self
            .rest_panels
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .clone();
        rest_panels();
        log_error(message);
        vfdash_sources::end_all_plugins();
        self.is_at_rest.store(true, Ordering::SeqCst);
    }
}

pub fn fail(stuck: &Stuck) -> ! {
    log_error(format!("{} {}", name(stuck.task.as_ref()), stuck.fault));
    std::process::exit(1)
}

fn name(task: Option<&Task>) -> String {
    match task {
        Some(Task::Screen(origin)) => origin.to_string(),
        Some(Task::Source(name)) => format!("the source {name}"),
        _ => "a panel or an output".into(),
    }
}

/// It is the last message: what other threads say about the end would only mislead.
fn log_error(message: String) {
    let (done, wait) = mpsc::channel::<()>();
    let _ = std::thread::Builder::new().spawn(move || {
        // `check` and `doctor` turn the log off while they try scripts.
        log::set_max_level(log::LevelFilter::Error);
        crate::log::status_area::restore_terminal();
        log::error!("{message}");
        drop(done);
    });
    let _ = wait.recv_timeout(TIME_TO_LOG);
    log::set_max_level(log::LevelFilter::Off);
}
