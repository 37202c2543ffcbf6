//! One entry in a table of script functions.

use std::rc::Rc;

use rhai::Dynamic;

use crate::script::call::Call;
use crate::script::function::HostFunction;
use crate::script::signature::FunctionGroup;

/// Both the binding of a function that returns a `T`, and its entry in `docs/reference.md`.
pub struct FunctionDeclaration<T> {
    pub name: &'static str,
    /// For a method, the first is the widget. One that ends in `?` may be left out.
    pub parameters: &'static [&'static str],
    pub doc: &'static str,
    /// A whole script.
    pub example: &'static str,
    pub body: fn(&Call<'_>) -> Result<T, String>,
}

pub fn script_functions<T: Clone + 'static>(
    group: FunctionGroup,
    declarations: &[FunctionDeclaration<T>],
) -> Vec<HostFunction> {
    let mut functions = Vec::new();
    for declaration in declarations {
        let body = declaration.body;
        functions.push(HostFunction {
            name: declaration.name,
            parameters: declaration.parameters.to_vec(),
            group,
            doc: declaration.doc,
            example: declaration.example,
            run: Rc::new(move |call| body(call).map(Dynamic::from)),
        });
    }
    functions
}
