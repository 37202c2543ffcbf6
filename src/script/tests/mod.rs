//! Tests that no function lets a script escape its limits, or show the name of a Rust type.

mod builtins;
mod every_function;
mod harness;
mod odd_values;
mod type_names;
