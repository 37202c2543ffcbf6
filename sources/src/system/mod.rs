//! Figures about this machine, sampled in step with the wall clock so that they share wake-ups.

pub mod battery;
pub mod cpu;
pub mod disk;
pub mod host;
pub mod memory;
pub mod network;
pub mod processes;
mod series;
pub mod temperature;
pub mod wifi;

use std::time::Duration;

use vfdash_core::{Field, Source, Update, Value};

use crate::Declaration;
use crate::worker::Worker;

/// The shortest time over which a rate means anything.
const SHORTEST_SPAN: Duration = Duration::from_millis(250);

/// Reads one group of figures. It lives while any of them is wanted.
pub trait Probe: Default + 'static {
    const FIELDS: &[Declaration];
    const PERIOD: Duration;
    /// Whether the kernel may have to ask hardware or a server, so that it needs a thread.
    const CAN_BLOCK: bool = false;
    /// Whether it needs two samples for a first answer.
    const HAS_RATES: bool = false;

    fn sample(&mut self, sample: &mut Sample);
}

/// One question to a probe, and its answers.
#[derive(Default)]
pub struct Sample {
    wanted: Vec<&'static str>,
    /// The time since the last periodic sample; `None` if this one is for newly wanted fields.
    pub span: Option<Duration>,
    answers: Vec<(&'static str, Value)>,
}

impl Sample {
    pub fn wants_any(&self, keys: &[&str]) -> bool {
        keys.iter().any(|key| self.wanted.contains(key))
    }

    pub fn offer<V: Into<Value>>(&mut self, key: &'static str, value: impl FnOnce() -> V) {
        if self.wanted.contains(&key) {
            self.answers.push((key, value().into()));
        }
    }
}

/// A part of a whole, from 0 to 1.
fn fraction(part: u64, whole: u64) -> Option<f64> {
    (whole > 0).then(|| rounded(part as f64 / whole as f64).min(1.0))
}

/// Finer digits would only make scripts run again for nothing.
fn rounded(number: f64) -> f64 {
    (number * 1000.0).round() / 1000.0
}

pub fn sampled<P: Probe>() -> Box<dyn Source> {
    Box::new(Sampled::<P>(None))
}

struct Sampled<P>(Option<Running<P>>);

struct Running<P> {
    place: Place<P>,
    wanted: Vec<&'static str>,
    last: Duration,
    due: Duration,
}

enum Place<P> {
    InLoop(P),
    OnThread(Worker<Exchange>),
}

#[derive(Default)]
struct Exchange {
    question: Option<Sample>,
    answers: Vec<(&'static str, Value)>,
}

impl<P: Probe> Running<P> {
    fn start(update: &Update<'_>) -> Self {
        let now = update.now();
        let due = if P::HAS_RATES {
            now.uptime + SHORTEST_SPAN
        } else {
            now.next_multiple(P::PERIOD)
        };
        let on_thread = || {
            Worker::spawn(
                "probe",
                Some(update.waker()),
                |leash: &crate::worker::Leash<Exchange>| {
                    let mut probe = P::default();
                    loop {
                        let question = leash.state().question.take();
                        if let Some(mut sample) = question {
                            probe.sample(&mut sample);
                            leash.publish(|exchange| exchange.answers.append(&mut sample.answers));
                        }
                        leash.wait([], None)?;
                    }
                },
            )
        };
        let place = if P::CAN_BLOCK {
            Place::OnThread(on_thread())
        } else {
            Place::InLoop(P::default())
        };
        Self {
            place,
            wanted: Vec::new(),
            last: now.uptime,
            due,
        }
    }
}

impl<P: Probe> Source for Sampled<P> {
    fn fields(&self) -> Vec<Field> {
        crate::fields(P::FIELDS)
    }

    fn update(&mut self, update: &mut Update<'_>) -> Option<Duration> {
        let now = update.now();
        let running = self.0.get_or_insert_with(|| Running::start(update));
        let wanted: Vec<_> = P::FIELDS
            .iter()
            .map(|field| field.0)
            .filter(|key| update.wants(key))
            .collect();
        let span = (running.due <= now.uptime).then(|| now.uptime - running.last);
        if span.is_some() {
            (running.last, running.due) = (
                now.uptime,
                now.after(SHORTEST_SPAN).next_multiple(P::PERIOD),
            );
        }
        let has_news = wanted.iter().any(|key| !running.wanted.contains(key));
        let question = (span.is_some() || has_news).then(|| Sample {
            wanted: wanted.clone(),
            span,
            answers: vec![],
        });
        running.wanted = wanted;
        let answers = match (&mut running.place, question) {
            (Place::InLoop(_), None) => Vec::new(),
            (Place::InLoop(probe), Some(mut sample)) => {
                probe.sample(&mut sample);
                sample.answers
            }
            (Place::OnThread(worker), question) => {
                if question.is_some() {
                    worker.state().question = question;
                    worker.ring();
                }
                std::mem::take(&mut worker.state().answers)
            }
        };
        for (key, value) in answers {
            update.set(key, value);
        }
        Some(running.due)
    }

    fn stop(&mut self) {
        self.0 = None;
    }
}
