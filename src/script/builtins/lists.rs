//! rhai's own versions copy items again and again, with no look at time or memory.

use std::cmp::Ordering;
use std::panic::{AssertUnwindSafe, catch_unwind};

use rhai::{Array, Dynamic, Engine, FnPtr, NativeCallContext};

use super::{Current, Fallible, too_many_items};
use crate::script::limits::ITEMS;

pub fn register(engine: &mut Engine, current: &Current) {
    let current = current.clone();
    engine.register_fn("pad", move |list: &mut Array, length: i64, item: Dynamic| pad(&current, list, length, &item));
    for name in ["sort", "sort_by"] {
        engine.register_fn(name, |context: NativeCallContext, list: &mut Array, comparison: FnPtr| {
            sort(&context, list, &comparison)
        });
    }
    engine.register_fn("sort", |context: NativeCallContext, list: &mut Array, function_name: &str| {
        sort(&context, list, &FnPtr::new(function_name)?)
    });
    for name in ["order", "order_by"] {
        engine.register_fn(name, |context: NativeCallContext, mut list: Array, comparison: FnPtr| {
            sort(&context, &mut list, &comparison).map(|()| list)
        });
    }
}

/// rhai's count of an item's size leaves out the keys of maps, and all that a function holds.
fn pad(current: &Current, list: &mut Array, length: i64, item: &Dynamic) -> Fallible<()> {
    if length > ITEMS as i64 {
        return Err(too_many_items());
    }
    let run = current.get()?;
    while (list.len() as i64) < length {
        list.push(item.clone());
        run.budget.check()?;
    }
    Ok(())
}

/// rhai's own goes on after the comparison has passed a limit.
fn sort(context: &NativeCallContext<'_>, list: &mut Array, comparison: &FnPtr) -> Fallible<()> {
    let mut passed_limit = None;
    let compare = |one: &Dynamic, other: &Dynamic| {
        if passed_limit.is_some() {
            return Ordering::Equal;
        }
        let answer = match comparison.call_raw(context, None, [one.clone(), other.clone()]) {
            Err(error) if error.is_system_exception() => {
                passed_limit = Some(error);
                None
            }
            answer => answer.ok(),
        };
        answer.as_ref().and_then(as_ordering).unwrap_or_else(|| one.type_id().cmp(&other.type_id()))
    };
    // Rust's sort panics if it notices that the answers contradict each other.
    let sorted = catch_unwind(AssertUnwindSafe(|| list.sort_by(compare)));
    match (passed_limit, sorted) {
        (Some(error), _) => Err(error),
        (None, Err(_)) => {
            Err("the comparison is not consistent: it must put any two items in the same order each time, \
            as `|a, b| a - b` does"
                .into())
        }
        (None, Ok(())) => Ok(()),
    }
}

/// A whole number by its sign, or `true` for "comes first".
fn as_ordering(answer: &Dynamic) -> Option<Ordering> {
    match answer.as_bool() {
        Ok(true) => Some(Ordering::Less),
        Ok(false) => Some(Ordering::Greater),
        Err(_) => answer.as_int().ok().map(|number| number.cmp(&0)),
    }
}
