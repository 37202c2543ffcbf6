//! What a script may use. `docs/scripts.md` states each figure.

use std::cell::Cell;
use std::time::{Duration, Instant};

use rhai::{Engine, EvalAltResult, ImmutableString, Position};
use rustix::time::{ClockId, clock_gettime};

use crate::text_file::MIB;

pub const FILE_BYTES: u64 = 4 * MIB;
pub const OPERATIONS: u64 = 2_000_000;
pub const TEXT_BYTES: usize = 4 << 20;
pub const ITEMS: usize = 200_000;
pub const VARIABLES: usize = 4096;
pub const CALL_DEPTH: usize = 48;
pub const IMPORTS: usize = 64;
pub const WIDGETS: usize = 10_000;
/// Of the texts of one run. They are set in type after it, where its time is no longer watched.
const CHARACTERS: usize = 200_000;
pub const DEPTH: usize = 32;
pub const PICTURE_SIDE: u32 = 1024;
const TIME: Duration = Duration::from_millis(500);
const MEMORY_MIB: u64 = 64;
/// A run that ends within this is not measured at all.
const GLANCE: Duration = Duration::from_millis(2);

pub fn impose(engine: &mut Engine) {
    engine
        .set_max_operations(OPERATIONS)
        .set_max_string_size(TEXT_BYTES)
        .set_max_array_size(ITEMS)
        .set_max_map_size(ITEMS)
        .set_max_variables(VARIABLES)
        .set_max_functions(1024)
        .set_max_modules(IMPORTS)
        .set_max_call_levels(CALL_DEPTH)
        .set_max_expr_depths(256, 256)
        .disable_symbol("eval");
    // rhai's own versions would wait, or build the whole text before they look at its size.
    let refuse = || -> Result<(), Box<EvalAltResult>> { Err("a script cannot sleep; use `every(seconds)`".into()) };
    engine.register_fn("sleep", move |_: i64| refuse()).register_fn("sleep", move |_: f64| refuse());
    engine.register_fn("replace", |text: &mut ImmutableString, old: &str, new: &str| replace(text, old, new));
    engine.register_fn("replace", |text: &mut ImmutableString, old: char, new: &str| {
        replace(text, &old.to_string(), new)
    });
}

fn replace(text: &mut ImmutableString, old: &str, new: &str) -> Result<ImmutableString, Box<EvalAltResult>> {
    if text.matches(old).count().saturating_mul(new.len().saturating_sub(old.len())) > TEXT_BYTES {
        return Err(EvalAltResult::ErrorDataTooLarge("Length of string".into(), Position::NONE).into());
    }
    *text = text.as_str().replace(old, new).into();
    Ok(text.clone())
}

/// Watches one run's time and memory, which rhai's own limits do not bound.
pub struct Budget {
    next_look: Cell<Instant>,
    first_look: Cell<Option<(Duration, u64)>>,
    characters: Cell<usize>,
}

impl Budget {
    pub fn new() -> Self {
        Self { next_look: Cell::new(Instant::now() + GLANCE), first_look: Cell::new(None), characters: Cell::new(0) }
    }

    /// The limit that has been passed, if any.
    pub fn overrun(&self) -> Option<String> {
        if Instant::now() < self.next_look.get() {
            return None;
        }
        self.next_look.set(Instant::now() + GLANCE);
        // Processor time, so that a busy machine or a suspend fails no script.
        let (time, memory) = (clock_gettime(ClockId::ThreadCPUTime).try_into().unwrap_or_default(), resident_bytes());
        let (time_then, memory_then) = self.first_look.get().unwrap_or((time, memory));
        self.first_look.set(Some((time_then, memory_then)));
        if time - time_then > TIME {
            return Some(format!(
                "the script passed the limit of {} ms for one run; is a loop endless?",
                TIME.as_millis()
            ));
        }
        (memory > memory_then + MEMORY_MIB * MIB)
            .then(|| format!("the script passed the limit of {MEMORY_MIB} MiB of memory"))
    }

    /// Counts the characters of a text widget.
    pub fn spend_characters(&self, count: usize) -> Result<(), String> {
        self.characters.set(self.characters.get() + count);
        if self.characters.get() > CHARACTERS {
            return Err(format!("the screen's texts have more than the limit of {CHARACTERS} characters"));
        }
        Ok(())
    }

    /// Leaves the time and memory used so far out of the count, as after loading an image.
    pub fn excuse(&self) {
        self.first_look.set(None);
    }
}

fn resident_bytes() -> u64 {
    let pages = std::fs::read_to_string("/proc/self/statm").ok().and_then(|it| it.split(' ').nth(1)?.parse().ok());
    pages.unwrap_or(0_u64) * rustix::param::page_size() as u64
}
