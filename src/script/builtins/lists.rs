//! rhai's own versions copy items again and again, with no look at time or memory.

use std::cmp::Ordering;
use std::panic::{AssertUnwindSafe, catch_unwind};

use rhai::{Array, Dynamic, Engine, FnPtr, NativeCallContext};

use super::{Current, Fallible, too_many_items};
use crate::script::limits::ITEMS;

pub fn register(engine: &mut Engine, current: &Current) {
    let current = current.clone();
    engine.register_fn(
        "pad",
        move |list: &mut Array, length: i64, item: Dynamic| pad(&current, list, length, &item),
    );
    for name in ["sort", "sort_by"] {
        engine.register_fn(
            name,
            |context: NativeCallContext, list: &mut Array, comparison: FnPtr| {
                sort(&context, list, &comparison)
            },
        );
    }
    engine.register_fn(
        "sort",
        |context: NativeCallContext, list: &mut Array, function_name: &str| {
            sort(&context, list, &FnPtr::new(function_name)?)
        },
    );
    for name in ["order", "order_by"] {
        engine.register_fn(
            name,
            |context: NativeCallContext, mut list: Array, comparison: FnPtr| {
                sort(&context, &mut list, &comparison).map(|()| list)
            },
        );
    }
    engine.register_fn(
        "dedup",
        |context: NativeCallContext, list: &mut Array, comparison: FnPtr| {
            dedup(&context, list, &comparison)
        },
    );
    engine.register_fn(
        "dedup",
        |context: NativeCallContext, list: &mut Array, function_name: &str| {
            dedup(&context, list, &FnPtr::new(function_name)?)
        },
    );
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

/// A script's function of two items. rhai ignores its errors, even one that says a limit has been passed.
struct Comparison<'a> {
    context: &'a NativeCallContext<'a>,
    function: &'a FnPtr,
    passed_limit: Fallible<()>,
}

impl<'a> Comparison<'a> {
    fn new(context: &'a NativeCallContext<'a>, function: &'a FnPtr) -> Self {
        Self {
            context,
            function,
            passed_limit: Ok(()),
        }
    }

    /// The function's answer, or `None` if it fails. Once a limit has been passed, it is no longer called.
    fn answer(&mut self, one: &Dynamic, other: &Dynamic) -> Option<Dynamic> {
        if self.passed_limit.is_err() {
            return None;
        }
        match self
            .function
            .call_raw(self.context, None, [one.clone(), other.clone()])
        {
            Err(error) if error.is_system_exception() => {
                self.passed_limit = Err(error);
                None
            }
            answer => answer.ok(),
        }
    }
}

fn dedup(context: &NativeCallContext<'_>, list: &mut Array, function: &FnPtr) -> Fallible<()> {
    let mut comparison = Comparison::new(context, function);
    list.dedup_by(|item, previous| {
        comparison
            .answer(previous, item)
            .is_some_and(|same| same.as_bool() == Ok(true))
    });
    comparison.passed_limit
}

fn sort(context: &NativeCallContext<'_>, list: &mut Array, function: &FnPtr) -> Fallible<()> {
    let mut comparison = Comparison::new(context, function);
    let compare = |one: &Dynamic, other: &Dynamic| {
        let answer = comparison.answer(one, other);
        answer
            .as_ref()
            .and_then(as_ordering)
            .unwrap_or_else(|| one.type_id().cmp(&other.type_id()))
    };
    // Rust's sort panics if it notices that the answers contradict each other.
    let sorted = catch_unwind(AssertUnwindSafe(|| list.sort_by(compare)));
    comparison.passed_limit?;
    sorted.map_err(|_| {
        "the comparison is not consistent: it must put any two items in the same order each time, \
        as `|a, b| a - b` does"
            .into()
    })
}

/// A whole number by its sign, or `true` for "comes first".
fn as_ordering(answer: &Dynamic) -> Option<Ordering> {
    match answer.as_bool() {
        Ok(true) => Some(Ordering::Less),
        Ok(false) => Some(Ordering::Greater),
        Err(_) => answer.as_int().ok().map(|number| number.cmp(&0)),
    }
}
