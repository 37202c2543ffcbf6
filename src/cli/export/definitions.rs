//! The rhai definitions, with which an editor can complete names.

use std::collections::BTreeSet;
use std::fmt::{self, Write};

use super::fields::documented_fields;
use crate::project::ExtensionRegistry;
use crate::script::{FunctionGroup, HostFunction};
use crate::session::state_file::group_of;

const VARIABLES: &str = "
/// The screen's table under `[options]` in the config.
const options: Map;

/// Kept across runs and reloads.
let state: Map;
";

pub fn definitions(registry: &ExtensionRegistry) -> Result<String, fmt::Error> {
    let mut text = String::from("module static;\n");
    for function in registry.functions() {
        let parameters = &function.parameters;
        let required = parameters
            .iter()
            .filter(|name| !name.ends_with('?'))
            .count();
        // rhai has no optional parameters, so each number of them is a function of its own.
        for count in required..=parameters.len() {
            writeln!(
                text,
                "\n/// {}\n{}",
                function.doc,
                declaration(&function, count)
            )?;
        }
    }
    let fields = documented_fields(registry);
    let groups: BTreeSet<_> = fields.iter().map(|field| group_of(&field.key)).collect();
    for group in groups {
        writeln!(text)?;
        for field in fields.iter().filter(|field| group_of(&field.key) == group) {
            writeln!(text, "/// - `{}`: {}", field.key, field.doc)?;
        }
        writeln!(text, "const {group}: Data;")?;
    }
    Ok(text + VARIABLES)
}

/// The function with its first `count` parameters. `?` stands for any type.
fn declaration(function: &HostFunction, count: usize) -> String {
    let mut parameters = Vec::new();
    for index in 0..count {
        let is_receiver = index == 0 && function.group.is_method();
        let type_name = if is_receiver { "Widget" } else { "?" };
        parameters.push(format!("{}: {type_name}", function.parameter(index)));
    }
    let result = match function.group {
        FunctionGroup::Helper => "?",
        _ => "Widget",
    };
    format!(
        "fn {}({}) -> {result};",
        function.name,
        parameters.join(", ")
    )
}
