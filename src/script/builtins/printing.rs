//! Lists and maps as text.
//!
//! When printing fails, rhai prints the value again, this time with no limit and with all that its
//! closures hold. So these end the run at a failure, and leave rhai an empty value to print.

use std::fmt::{self, Display, Write};

use rhai::{Array, Dynamic, Engine, Map, NativeCallContext};

use super::{Current, Fallible};
use crate::script::limits::TEXT_BYTES;

pub fn register(engine: &mut Engine, current: &Current) {
    for name in ["to_string", "to_debug", "print", "debug"] {
        let for_lists = current.clone();
        engine.register_fn(name, move |context: NativeCallContext, list: &mut Array| {
            let items = list.iter_mut().map(|item| (String::new(), item));
            join(&context, &for_lists, items)
                .map(|text| format!("[{text}]"))
                .inspect_err(|_| list.clear())
        });
        let for_maps = current.clone();
        engine.register_fn(name, move |context: NativeCallContext, map: &mut Map| {
            let entries = map
                .iter_mut()
                .map(|(key, item)| (format!("{key:?}: "), item));
            join(&context, &for_maps, entries)
                .map(|text| format!("#{{{text}}}"))
                .inspect_err(|_| map.clear())
        });
    }
}

/// Each item after its label, with commas between.
fn join<'a>(
    context: &NativeCallContext<'_>,
    current: &Current,
    items: impl Iterator<Item = (String, &'a mut Dynamic)>,
) -> Fallible<String> {
    let mut text = String::new();
    for (index, (label, item)) in items.enumerate() {
        let printed = context.call_native_fn_raw("to_debug", true, &mut [item])?;
        let _ = write!(
            text,
            "{}{label}{printed}",
            if index > 0 { ", " } else { "" }
        );
        if text.len() > TEXT_BYTES {
            return Err(current
                .get()?
                .budget
                .fail("4 MiB of text in one value")
                .into());
        }
    }
    Ok(text)
}

/// The value as text, cut off at the limit.
pub fn bounded_text(value: &impl Display) -> String {
    struct Bounded(String);
    impl Write for Bounded {
        fn write_str(&mut self, piece: &str) -> fmt::Result {
            let room = TEXT_BYTES - self.0.len();
            self.0.push_str(&piece[..piece.floor_char_boundary(room)]);
            if piece.len() > room {
                Err(fmt::Error)
            } else {
                Ok(())
            }
        }
    }
    let mut text = Bounded(String::new());
    let _ = write!(text, "{value}");
    text.0
}
