//! Padding and sorting lists, and removing their repeats.
//!
//! rhai's own versions copy items again and again, with no look at time or memory.

use std::cmp::Ordering;
use std::panic::{AssertUnwindSafe, catch_unwind};

use rhai::{Array, Dynamic, Engine, FnPtr, NativeCallContext};

use crate::script::error::{RhaiResult, too_many_items};
use crate::script::limits::MAX_ITEMS;
use crate::script::run::CurrentRun;

pub fn register(engine: &mut Engine, current_run: &CurrentRun) {
    let current_run = current_run.clone();
    let pad_in_run =
        move |list: &mut Array, length: i64, item: Dynamic| pad(&current_run, list, length, &item);
    engine.register_fn("pad", pad_in_run);
    engine.register_fn("sort", sort);
    engine.register_fn("sort_by", sort);
    engine.register_fn("sort", sort_with_named_function);
    engine.register_fn("order", order);
    engine.register_fn("order_by", order);
    engine.register_fn("dedup", dedup);
    engine.register_fn("dedup", dedup_with_named_function);
}

/// rhai's count of an item's size leaves out the keys of maps, and all that a function holds.
fn pad(current_run: &CurrentRun, list: &mut Array, length: i64, item: &Dynamic) -> RhaiResult<()> {
    if length > MAX_ITEMS as i64 {
        return Err(too_many_items());
    }
    let run = current_run.get()?;
    while (list.len() as i64) < length {
        list.push(item.clone());
        run.budget.check()?;
    }
    Ok(())
}

fn sort(context: NativeCallContext<'_>, list: &mut Array, function: FnPtr) -> RhaiResult<()> {
    let mut comparator = ScriptComparator::new(&context, &function);
    // Rust's sort panics if it notices that the answers contradict each other.
    let sorted = catch_unwind(AssertUnwindSafe(|| {
        list.sort_by(|left, right| comparator.ordering(left, right));
    }));
    comparator.within_limits?;
    if sorted.is_err() {
        let message = "the comparison is not consistent: it must put any two items in the same \
                       order each time, as `|a, b| a - b` does";
        return Err(message.into());
    }
    Ok(())
}

fn sort_with_named_function(
    context: NativeCallContext<'_>,
    list: &mut Array,
    function_name: &str,
) -> RhaiResult<()> {
    sort(context, list, FnPtr::new(function_name)?)
}

/// A sorted copy.
fn order(context: NativeCallContext<'_>, mut list: Array, function: FnPtr) -> RhaiResult<Array> {
    sort(context, &mut list, function)?;
    Ok(list)
}

fn dedup(context: NativeCallContext<'_>, list: &mut Array, function: FnPtr) -> RhaiResult<()> {
    let mut comparator = ScriptComparator::new(&context, &function);
    list.dedup_by(|item, previous| comparator.is_same(previous, item));
    comparator.within_limits
}

fn dedup_with_named_function(
    context: NativeCallContext<'_>,
    list: &mut Array,
    function_name: &str,
) -> RhaiResult<()> {
    dedup(context, list, FnPtr::new(function_name)?)
}

/// A script's function that compares two items. rhai ignores the errors of such a function, even
/// one that says that a limit has been passed.
struct ScriptComparator<'a> {
    context: &'a NativeCallContext<'a>,
    function: &'a FnPtr,
    within_limits: RhaiResult<()>,
}

impl<'a> ScriptComparator<'a> {
    fn new(context: &'a NativeCallContext<'a>, function: &'a FnPtr) -> Self {
        Self {
            context,
            function,
            within_limits: Ok(()),
        }
    }

    fn is_same(&mut self, left: &Dynamic, right: &Dynamic) -> bool {
        let answer = self.call(left, right);
        answer.is_some_and(|answer| answer.as_bool() == Ok(true))
    }

    /// With no usable answer the items go by their types, as in rhai's own sort.
    fn ordering(&mut self, left: &Dynamic, right: &Dynamic) -> Ordering {
        let answer = self.call(left, right);
        match answer.as_ref().and_then(as_ordering) {
            Some(ordering) => ordering,
            None => left.type_id().cmp(&right.type_id()),
        }
    }

    /// The function's answer, or `None` if it fails. It is not called once a limit has been passed.
    fn call(&mut self, left: &Dynamic, right: &Dynamic) -> Option<Dynamic> {
        if self.within_limits.is_err() {
            return None;
        }
        let arguments = [left.clone(), right.clone()];
        match self.function.call_raw(self.context, None, arguments) {
            Ok(answer) => Some(answer),
            Err(error) => {
                if error.is_system_exception() {
                    self.within_limits = Err(error);
                }
                None
            }
        }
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
