//! Tests that no function lets a script escape its limits.

mod builtins;
mod every_function;
mod harness;
mod odd_values;
