//! The stock program.

use std::alloc::System;

/// It only counts. The limits are for scripts, not for the whole process.
#[global_allocator]
static HEAP: cap::Cap<System> = cap::Cap::new(System, usize::MAX);

fn main() -> std::process::ExitCode {
    vfdash::Vfdash::new()
        .heap_counter(|| HEAP.allocated())
        .run()
}
