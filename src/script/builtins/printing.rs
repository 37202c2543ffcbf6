//! Lists and maps as text.
//!
//! When printing fails, rhai prints the value again, this time with no limit and with all that its
//! closures hold. So these end the run at a failure, and leave rhai an empty value to print.

use std::fmt::Write;

use rhai::{Array, Dynamic, Engine, Map, NativeCallContext};

use crate::script::error::RhaiResult;
use crate::script::limits::{MAX_TEXT_BYTES, MAX_TEXT_MIB};
use crate::script::run::CurrentRun;

pub fn register(engine: &mut Engine, current_run: &CurrentRun) {
    for name in ["to_string", "to_debug", "print", "debug"] {
        let current = current_run.clone();
        engine.register_fn(name, move |context: NativeCallContext, list: &mut Array| {
            print_list(&context, &current, list)
        });
        let current = current_run.clone();
        engine.register_fn(name, move |context: NativeCallContext, map: &mut Map| {
            print_map(&context, &current, map)
        });
    }
}

fn print_list(
    context: &NativeCallContext<'_>,
    current_run: &CurrentRun,
    list: &mut Array,
) -> RhaiResult<String> {
    let items = list.iter_mut().map(|item| (String::new(), item));
    match join(context, current_run, items) {
        Ok(text) => Ok(format!("[{text}]")),
        Err(error) => {
            list.clear();
            Err(error)
        }
    }
}

fn print_map(
    context: &NativeCallContext<'_>,
    current_run: &CurrentRun,
    map: &mut Map,
) -> RhaiResult<String> {
    let entries = map.iter_mut();
    let items = entries.map(|(key, item)| (format!("{key:?}: "), item));
    match join(context, current_run, items) {
        Ok(text) => Ok(format!("#{{{text}}}")),
        Err(error) => {
            map.clear();
            Err(error)
        }
    }
}

/// Each item after its label, with commas between.
fn join<'a>(
    context: &NativeCallContext<'_>,
    current_run: &CurrentRun,
    labelled_items: impl Iterator<Item = (String, &'a mut Dynamic)>,
) -> RhaiResult<String> {
    let mut text = String::new();
    for (index, (label, item)) in labelled_items.enumerate() {
        let printed = context.call_native_fn_raw("to_debug", true, &mut [item])?;
        if index > 0 {
            text.push_str(", ");
        }
        let _ = write!(text, "{label}{printed}");
        if text.len() > MAX_TEXT_BYTES {
            let limit = format!("{MAX_TEXT_MIB} MiB of text in one value");
            let message = current_run.get()?.budget.fail(&limit);
            return Err(message.into());
        }
    }
    Ok(text)
}
