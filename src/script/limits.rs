//! What a script may use. `docs/scripts.md` states each figure.

use std::time::Duration;

use rhai::Engine;

use crate::files::MIB;

pub const MAX_OPERATIONS: u64 = 2_000_000;
/// For the text in one value.
pub const MAX_TEXT_MIB: u64 = 4;
pub const MAX_TEXT_BYTES: usize = (MAX_TEXT_MIB * MIB) as usize;
/// For one list or map.
pub const MAX_ITEMS: usize = 200_000;
pub const MAX_VARIABLES: usize = 4096;
const MAX_FUNCTIONS: usize = 1024;
pub const MAX_CALL_DEPTH: usize = 48;
const MAX_EXPRESSION_DEPTH: usize = 256;
pub const MAX_IMPORTS: usize = 64;
pub const MAX_WIDGETS: usize = 10_000;
/// For all text widgets of one run. They are laid out after the run, with no time limit.
pub const MAX_CHARACTERS: usize = 200_000;
pub const MAX_TIME_FORMAT_BYTES: usize = 16 * 1024;
/// For widgets within widgets, and for values within values.
pub const MAX_NESTING: usize = 32;
/// In pixels.
pub const MAX_PICTURE_SIDE: u32 = 1024;
/// In processor time, so that a busy machine or a suspend fails no script.
pub const MAX_RUN_TIME: Duration = Duration::from_millis(500);
pub const MAX_COMPILE_TIME: Duration = Duration::from_secs(3);
pub const MAX_MEMORY_MIB: u64 = 64;
pub const MAX_MEMORY_BYTES: u64 = MAX_MEMORY_MIB * MIB;

/// Room for the deepest data that a script can build within its limits. Stack that is never
/// touched costs no memory.
pub const STACK_BYTES: usize = 256 * MIB as usize;

/// Sets the limits that rhai checks by itself.
pub fn apply(engine: &mut Engine) {
    engine
        .set_max_operations(MAX_OPERATIONS)
        .set_max_string_size(MAX_TEXT_BYTES)
        .set_max_array_size(MAX_ITEMS)
        .set_max_map_size(MAX_ITEMS)
        .set_max_variables(MAX_VARIABLES)
        .set_max_functions(MAX_FUNCTIONS)
        .set_max_modules(MAX_IMPORTS)
        .set_max_call_levels(MAX_CALL_DEPTH)
        .set_max_expr_depths(MAX_EXPRESSION_DEPTH, MAX_EXPRESSION_DEPTH)
        .disable_symbol("eval");
}
