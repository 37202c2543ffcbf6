//! Keeping messages out of the log for a while, for callers that report them in their own way.

use std::cell::Cell;
use std::thread::LocalKey;

use log::LevelFilter;

thread_local! {
    static HIDES_PROBLEMS: Cell<bool> = const { Cell::new(false) };
    static HIDES_PANICS: Cell<bool> = const { Cell::new(false) };
}

pub fn hides_problems() -> bool {
    HIDES_PROBLEMS.get()
}

pub fn hides_panics() -> bool {
    HIDES_PANICS.get()
}

/// For a caller that catches each panic of `work`, and reports it in its own words.
pub fn without_panic_messages<T>(work: impl FnOnce() -> T) -> T {
    with_flag_set(&HIDES_PANICS, work)
}

/// Does `work` with no log at all.
pub fn quietly<T>(work: impl FnOnce() -> T) -> T {
    with_max_level(LevelFilter::Off, work)
}

/// Does `work` with less in the log, and with no problems in it: the caller collects those.
pub fn with_max_level<T>(level: LevelFilter, work: impl FnOnce() -> T) -> T {
    let before = log::max_level();
    log::set_max_level(level.min(before));
    let result = with_flag_set(&HIDES_PROBLEMS, work);
    log::set_max_level(before);
    result
}

fn with_flag_set<T>(flag: &'static LocalKey<Cell<bool>>, work: impl FnOnce() -> T) -> T {
    let before = flag.replace(true);
    let result = work();
    flag.set(before);
    result
}
