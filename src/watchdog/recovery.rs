//! What is done about a stuck loop. That loop may hold any lock, so no step waits without a limit.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use vfdash_core::Task;

use super::detector::StuckThreadReport;
use super::restart::RestartState;
use crate::log::status_area;
use crate::wait::ENDING_SIGNALS;

/// The log or the terminal may be the very thing that is stuck.
const LOG_TIMEOUT: Duration = Duration::from_millis(500);

/// Resting has a shorter limit of its own. This one also covers drawing the last pictures.
const REST_TIMEOUT: Duration = Duration::from_secs(3);
/// A plugin that is being started from a dead mount holds the list of plugins.
const PLUGINS_TIMEOUT: Duration = Duration::from_secs(1);

type RestPanelsFn = Arc<dyn Fn() + Send + Sync>;

pub struct StuckLoopRecovery {
    rest_panels: Mutex<RestPanelsFn>,
    started: Instant,
    is_told_to_end: Arc<AtomicBool>,
    /// From then on a signal ends the process at once, or else the restart could lose it.
    is_at_rest: Arc<AtomicBool>,
}

impl StuckLoopRecovery {
    pub fn new(started: Instant) -> io::Result<Self> {
        let recovery = Self {
            rest_panels: Mutex::new(Arc::new(|| ())),
            started,
            is_told_to_end: Arc::default(),
            is_at_rest: Arc::default(),
        };
        for signal in ENDING_SIGNALS {
            signal_hook::flag::register(signal, recovery.is_told_to_end.clone())?;
            signal_hook::flag::register_conditional_default(signal, recovery.is_at_rest.clone())?;
        }
        Ok(recovery)
    }

    pub fn rest_panels_with(&self, rest: RestPanelsFn) {
        *self.rest_panels.lock() = rest;
    }

    pub fn restart(&self, stuck: &StuckThreadReport) -> ! {
        let mut restart = RestartState::next(self.started.elapsed());
        match &stuck.task {
            Some(Task::Screen(file)) => {
                restart.leave_out_script(file, &stuck.fault, stuck.first_seen.elapsed());
            }
            Some(Task::Source(name)) => restart.leave_out_source(name),
            _ => {}
        }
        let mut message = format!("{}, so vfdash starts again", describe(stuck));
        if stuck.task.is_some() {
            message += " without it";
        }
        self.shut_down(message);
        if self.is_told_to_end.load(Ordering::SeqCst) {
            std::process::exit(0);
        }
        let error = restart.execute();
        log_last_error(format!("vfdash cannot start again: {error}"));
        std::process::exit(1)
    }

    pub fn exit(&self, task: Option<&Task>) -> ! {
        let name = task_name(task);
        self.shut_down(format!(
            "{name} is stuck, so vfdash ends without waiting for it"
        ));
        std::process::exit(0)
    }

    /// The panels come first: a tube that is no longer scanned burns.
    fn shut_down(&self, message: String) {
        let rest_panels = self.rest_panels.lock().clone();
        run_with_timeout(REST_TIMEOUT, move || rest_panels());
        log_last_error(message);
        run_with_timeout(PLUGINS_TIMEOUT, vfdash_sources::end_all_plugins);
        self.is_at_rest.store(true, Ordering::SeqCst);
    }
}

pub fn fail(stuck: &StuckThreadReport) -> ! {
    log_last_error(describe(stuck));
    std::process::exit(1)
}

fn describe(stuck: &StuckThreadReport) -> String {
    format!("{} {}", task_name(stuck.task.as_ref()), stuck.fault)
}

fn task_name(task: Option<&Task>) -> String {
    match task {
        Some(Task::Screen(origin)) => origin.to_string(),
        Some(Task::Source(name)) => format!("the source {name}"),
        _ => "a panel or an output".into(),
    }
}

/// The log is off afterwards: what other threads say about the end would only mislead.
fn log_last_error(message: String) {
    run_with_timeout(LOG_TIMEOUT, move || {
        // `check` and `doctor` turn the log off while they try scripts.
        log::set_max_level(log::LevelFilter::Error);
        status_area::restore_terminal();
        log::error!("{message}");
    });
    log::set_max_level(log::LevelFilter::Off);
}

/// Runs `work` on a thread, which is left behind if it has not finished in time.
fn run_with_timeout(timeout: Duration, work: impl FnOnce() + Send + 'static) {
    let (done, wait) = mpsc::channel::<()>();
    let _ = std::thread::Builder::new().spawn(move || {
        work();
        drop(done);
    });
    let _ = wait.recv_timeout(timeout);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_is_waited_for_but_not_for_ever() {
        let (sender, results) = mpsc::channel();
        let quick_sender = sender.clone();
        run_with_timeout(Duration::from_secs(60), move || {
            quick_sender.send("quick").unwrap()
        });
        assert_eq!(results.try_recv(), Ok("quick"));

        let (release, released) = mpsc::channel::<()>();
        run_with_timeout(Duration::from_millis(1), move || {
            let _ = released.recv();
            sender.send("stuck").unwrap();
        });
        assert!(results.try_recv().is_err());
        drop(release);
        assert_eq!(results.recv(), Ok("stuck"));
    }
}
