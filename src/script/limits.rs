//! What a script may use. `docs/scripts.md` states each figure.

use std::time::Duration;

use rhai::Engine;

use crate::files::MIB;

pub const OPERATIONS: u64 = 2_000_000;
pub const TEXT_BYTES: usize = 4 << 20;
pub const ITEMS: usize = 200_000;
pub const VARIABLES: usize = 4096;
pub const CALL_DEPTH: usize = 48;
pub const IMPORTS: usize = 64;
pub const WIDGETS: usize = 10_000;
/// Of the texts of one run. They are set in type after it, where its time is no longer watched.
pub const CHARACTERS: usize = 200_000;
pub const TIME_FORMAT_BYTES: usize = 16 * 1024;
pub const DEPTH: usize = 32;
pub const PICTURE_SIDE: u32 = 1024;
/// Of processor time, so that a busy machine or a suspend fails no script.
pub const RUN_TIME: Duration = Duration::from_millis(500);
pub const COMPILE_TIME: Duration = Duration::from_secs(3);
pub const MEMORY_BYTES: u64 = 64 * MIB;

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
}

/// Room for the deepest data that a script can build within its limits. Untouched, it costs nothing.
pub const STACK_BYTES: usize = 256 << 20;
