use super::*;
use crate::Kind;

fn at(seconds: u64) -> Now {
    Now::default().after(Duration::from_secs(seconds))
}

/// Counts its updates, once a second, and panics on the given one.
struct Counter {
    updates: i64,
    panic_on: i64,
}

impl Source for Counter {
    fn fields(&self) -> Vec<Field> {
        vec![
            Field::new("count.n", Kind::Number, ""),
            Field::new("count.shown", Kind::Flag, ""),
        ]
    }

    fn update(&mut self, update: &mut Update<'_>) -> Option<Duration> {
        self.updates += 1;
        assert_ne!(self.updates, self.panic_on, "a deliberate panic");
        update.set("count.n", self.updates);
        update.set("count.shown", update.shows("count.shown"));
        Some(update.now().next_multiple(Duration::from_secs(1)))
    }
}

fn counting(panic_on: i64) -> Data {
    let data = Data::default();
    data.install(
        "count",
        Box::new(Counter {
            updates: 0,
            panic_on,
        }),
    );
    data.advance(at(0));
    data
}

#[test]
fn a_source_runs_only_while_it_is_read() {
    let data = counting(0);
    assert_eq!((data.running().len(), data.deadline()), (0, None));
    let (first, reads) = data.track(|| data.get("count.n"));
    assert_eq!(
        (first, data.deadline()),
        (Value::Int(1), Some(at(1).uptime))
    );
    assert!(!reads.is_outdated(at(0)));
    data.advance(at(1));
    assert!(reads.is_outdated(at(1)));
    drop(reads);
    data.advance(at(1));
    assert_eq!(
        (data.get("count.n"), data.deadline()),
        (Value::Unknown, None)
    );
}

#[test]
fn a_source_outlives_a_run_that_does_not_read_it_but_not_for_ever() {
    let data = counting(0);
    let (_, mut reads) = data.track(|| data.get("count.n"));
    reads.renew(data.track(|| ()).1);
    data.advance(at(100));
    assert!(data.get("count.n").number().is_some());

    // Reading it again starts the wait anew.
    reads.renew(data.track(|| data.get("count.n")).1);
    reads.renew(data.track(|| ()).1);
    data.advance(at(249));
    assert_eq!(data.running(), ["count"]);
    data.advance(at(250));
    assert_eq!(
        (data.running().len(), data.get("count.n"), data.deadline()),
        (0, Value::Unknown, None)
    );
}

#[test]
fn only_a_value_that_was_read_outdates_a_run() {
    let data = counting(0);
    let (_, mut reads) = data.track(|| data.get("count.shown"));
    data.advance(at(1));
    assert!(!reads.is_outdated(at(1)));
    reads.set_shown(true);
    data.advance(at(1));
    assert!(reads.is_outdated(at(1)) && data.get("count.shown").is_true());
}

#[test]
fn a_source_that_panics_is_unknown_and_then_tried_again() {
    let data = counting(2);
    let _reads = data.track(|| data.get("count.n"));
    data.advance(at(1));
    assert_eq!(
        (data.get("count.n"), data.deadline()),
        (Value::Unknown, Some(at(31).uptime))
    );
    data.advance(at(31));
    assert_eq!(data.get("count.n"), Value::Int(3));
}

#[test]
fn a_clock_jump_updates_running_sources_at_once() {
    let data = counting(0);
    let _reads = data.track(|| data.get("count.n"));
    data.advance(Now {
        uptime: Duration::from_millis(1),
        wall: Duration::from_secs(3600),
    });
    assert_eq!(data.get("count.n"), Value::Int(2));
}
