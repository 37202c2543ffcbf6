//! rhai's errors, in words that say what to do.

use std::any::type_name;
use std::rc::Rc;

use rhai::{Engine, EvalAltResult, Position, Scope};

use super::compiler::CompiledFile;
use super::convert::WHOLE_GROUP;
use super::error::ScriptFailure;
use super::fields::FieldGroupObject;
use super::function::HostFunction;
use super::limits::{
    MAX_CALL_DEPTH, MAX_IMPORTS, MAX_ITEMS, MAX_OPERATIONS, MAX_TEXT_MIB, MAX_VARIABLES,
};
use super::run::ScriptRunContext;
use super::text::{bounded_text, value_text};
use super::variables::FIXED_GROUPS;
use super::version::Script;
use crate::files::{Problem, unknown};

/// A problem with this message, at the place in the script or module that `error` comes from.
pub fn problem_at_error(script: &Script, error: &EvalAltResult, message: String) -> Problem {
    let innermost = InnermostError::find(script, error);
    innermost.file.problem_at(innermost.position, message)
}

/// The error within all calls and imports, and the innermost place that is known.
struct InnermostError<'a> {
    error: &'a EvalAltResult,
    file: Rc<CompiledFile>,
    position: Position,
}

impl<'a> InnermostError<'a> {
    fn find(script: &Script, error: &'a EvalAltResult) -> Self {
        let mut innermost = Self {
            error,
            file: script.main.clone(),
            position: error.position(),
        };
        let mut inner_file = script.main.clone();
        while let EvalAltResult::ErrorInFunctionCall(_, file_name, inner, _)
        | EvalAltResult::ErrorInModule(file_name, inner, _) = innermost.error
        {
            innermost.error = inner;
            if let Some(file) = script.compiled_file(file_name) {
                inner_file = file;
            }
            if !inner.position().is_none() {
                innermost.file = inner_file.clone();
                innermost.position = inner.position();
            }
        }
        innermost
    }
}

/// Knows the names that a failed run could have used, and so can suggest one.
pub struct ErrorExplainer<'a> {
    pub engine: &'a Engine,
    pub functions: &'a [Rc<HostFunction>],
    pub run: &'a ScriptRunContext,
    pub scope: &'a Scope<'a>,
}

impl ErrorExplainer<'_> {
    pub fn explain(&self, error: &EvalAltResult) -> ScriptFailure {
        let InnermostError {
            error,
            file,
            position,
        } = InnermostError::find(&self.run.script, error);
        // A module that cannot be read or compiled brings a message and a place of its own.
        if let EvalAltResult::ErrorSystem(_, cause) = error
            && let Some(problem) = cause.downcast_ref::<Problem>()
        {
            return ScriptFailure::mistake(problem.clone());
        }
        let budget_message = self.run.budget.passed_limit();
        if let Some(message) = budget_message.or_else(|| limit_message(error)) {
            return ScriptFailure::passed_limit(file.problem_at(position, message));
        }
        let message = self.mistake_message(error, &file);
        ScriptFailure::mistake(file.problem_at(position, message))
    }

    fn mistake_message(&self, error: &EvalAltResult, file: &CompiledFile) -> String {
        match error {
            EvalAltResult::ErrorRuntime(cause, _) => value_text(cause),
            EvalAltResult::ErrorFunctionNotFound(call, _) => self.missing_function(call),
            EvalAltResult::ErrorVariableNotFound(name, _) => self.missing_variable(name, file),
            EvalAltResult::ErrorMismatchDataType(expected, found, _)
                if expected == "bool" && found == "()" =>
            {
                "this is not known yet, so it is neither true nor false; add `?? false`".into()
            }
            EvalAltResult::ErrorMismatchDataType(expected, found, _) => {
                self.wrong_type(expected, found)
            }
            other => without_position(other),
        }
    }

    /// rhai's own message, in which `found` can be the path of a Rust type.
    fn wrong_type(&self, expected: &str, found: &str) -> String {
        let found = if found == type_name::<FieldGroupObject>() {
            WHOLE_GROUP
        } else {
            self.engine.map_type_name(found)
        };
        let error =
            EvalAltResult::ErrorMismatchDataType(expected.into(), found.into(), Position::NONE);
        without_position(&error)
    }

    fn missing_variable(&self, name: &str, file: &CompiledFile) -> String {
        if self.scope.contains(name) {
            return format!(
                "a function cannot see the variable `{name}`; pass it in as an argument"
            );
        }
        if file.text.contains(&format!(" as {name};")) {
            return format!("`{name}` is a module, so write `{name}::` before what it holds");
        }
        let fields = self.run.data.fields();
        let mut known_names = vec!["options"];
        known_names.extend(FIXED_GROUPS);
        for field in &fields {
            if let Some((group, _)) = field.key.split_once('.') {
                known_names.push(group);
            }
        }
        for (variable, ..) in self.scope.iter_raw() {
            known_names.push(variable);
        }
        unknown("name", name, known_names)
    }

    /// `call` is the name and the types of the arguments, as in `bar (i64, i64)`.
    fn missing_function(&self, call: &str) -> String {
        // `types` keeps the closing bracket.
        let (name, types) = call.split_once(" (").unwrap_or((call, ")"));
        let types = types
            .replace("&str | ImmutableString | String", "text")
            .replace("i64", "number")
            .replace("f64", "number");
        if let Some(function) = self.functions.iter().find(|function| function.name == name) {
            let signature = function.signature();
            let hint = usage_hint(function);
            return format!("write it as {signature}{hint}, not with ({types}");
        }

        let global_names = self.global_function_names();
        let module_names = self.module_function_names();
        if !contains(&global_names, name) && contains(&module_names, name) {
            return format!(
                "`{name}` is in a module: write `import \"…\" as parts;` and `parts::{name}(…)`"
            );
        }

        let mut known_names = [global_names, module_names].concat();
        let bare_name = name.rsplit("::").next().unwrap_or(name);
        let is_operator = !bare_name.starts_with(char::is_alphabetic);
        if is_operator || contains(&known_names, bare_name) {
            return format!("`{name}` does not take ({types}");
        }

        // After a widget, only what can follow one is meant.
        if types.starts_with("Widget") {
            known_names = self.method_names();
        }
        known_names.retain(|known| is_identifier(known));
        unknown("function", bare_name, known_names)
    }

    /// The engine's functions, and those that the main script defines.
    fn global_function_names(&self) -> Vec<String> {
        let name_of = |function: rhai::FuncInfo<'_>| Some(function.metadata.name.to_string());
        let mut names = self.engine.collect_fn_metadata(None, name_of, true);
        names.extend(self.run.script.main.function_names().map(String::from));
        names
    }

    fn module_function_names(&self) -> Vec<String> {
        let mut names = Vec::new();
        for module in self.run.script.compiled_modules() {
            names.extend(module.function_names().map(String::from));
        }
        names
    }

    fn method_names(&self) -> Vec<String> {
        let functions = self.functions.iter();
        let methods = functions.filter(|function| function.group.is_method());
        methods.map(|method| method.name.into()).collect()
    }
}

/// The message for an error that says that one of rhai's own limits has been passed.
fn limit_message(error: &EvalAltResult) -> Option<String> {
    let limit = match error {
        EvalAltResult::ErrorTooManyOperations(_) => {
            format!("{MAX_OPERATIONS} operations for one run; is a loop endless?")
        }
        EvalAltResult::ErrorTooManyVariables(_) => format!("{MAX_VARIABLES} variables"),
        EvalAltResult::ErrorTooManyModules(_) => {
            format!("{MAX_IMPORTS} imports; does a module import itself?")
        }
        EvalAltResult::ErrorStackOverflow(_) => format!("{MAX_CALL_DEPTH} nested calls"),
        EvalAltResult::ErrorDataTooLarge(what, _) if what.contains("string") => {
            format!("{MAX_TEXT_MIB} MiB of text in one value")
        }
        EvalAltResult::ErrorDataTooLarge(..) => format!("{MAX_ITEMS} items in one list or map"),
        _ => return None,
    };
    Some(format!("the script passed the limit of {limit}"))
}

/// rhai's own message, without the line and column at its end.
fn without_position(error: &EvalAltResult) -> String {
    let message = bounded_text(error);
    let suffix = format!(" ({})", error.position());
    message.strip_suffix(&suffix).unwrap_or(&message).into()
}

fn usage_hint(function: &HostFunction) -> &'static str {
    if function.group.is_method() {
        " after a widget"
    } else if function.parameters.first() == Some(&"children") {
        ", with one list such as [a, b]"
    } else {
        ""
    }
}

fn contains(names: &[String], name: &str) -> bool {
    names.iter().any(|known| known == name)
}

/// False for rhai's names of operators, properties and indexers.
fn is_identifier(name: &str) -> bool {
    name.chars()
        .all(|character| character.is_alphanumeric() || character == '_')
}
