//! rhai's errors, in words that say what to do.

use std::rc::Rc;

use rhai::{EvalAltResult as Error, ParseError, Position, Scope};

use super::CompiledFile;
use super::builtins::bounded_text;
use super::engine::{Failure, Run, ScriptHost};
use super::limits::{CALL_DEPTH, IMPORTS, ITEMS, OPERATIONS, VARIABLES};
use crate::files::{Problem, unknown};

pub fn syntax(file: &str, text: &str, error: &ParseError) -> Problem {
    let found = |line: usize| {
        text.lines()
            .nth(line - 1)?
            .chars()
            .nth(error.1.position()?.checked_sub(1)?)
    };
    let hint = match error.1.line().and_then(found) {
        Some('“' | '”' | '„' | '‘' | '’') => "; use straight quotes",
        Some('\'') => "; text goes in double quotes",
        Some('\u{A0}') => "; this is a no-break space",
        _ => "",
    };
    located(
        Problem::new(file, format!("{}{hint}", error.0)),
        text,
        error.1,
    )
}

pub fn located(problem: Problem, text: &str, place: Position) -> Problem {
    problem.at(
        text,
        place.line().unwrap_or(1),
        place.position().unwrap_or(1),
    )
}

/// The innermost error, and the innermost place that is known.
fn innermost<'a>(run: &Run, mut error: &'a Error) -> (&'a Error, Rc<CompiledFile>, Position) {
    let (mut unit, mut place) = (run.script.main.clone(), error.position());
    let mut inner_unit = unit.clone();
    while let Error::ErrorInFunctionCall(_, file, inner, _) | Error::ErrorInModule(file, inner, _) =
        error
    {
        (error, inner_unit) = (inner, run.script.unit(file).unwrap_or(inner_unit));
        if !error.position().is_none() {
            (unit, place) = (inner_unit.clone(), error.position());
        }
    }
    (error, unit, place)
}

pub fn at_place_of(run: &Run, error: &Error, message: String) -> Problem {
    let (_, unit, place) = innermost(run, error);
    located(Problem::new(&unit.file, message), &unit.text, place)
}

pub fn failure(host: &ScriptHost, run: &Run, scope: &Scope<'_>, error: &Error) -> Failure {
    let (error, unit, place) = innermost(run, error);
    if let Error::ErrorSystem(_, cause) = error
        && let Some(problem) = cause.downcast_ref::<Problem>()
    {
        return Failure {
            problem: problem.clone(),
            is_runaway: false,
        };
    }
    let limit = run.budget.outcome().err().or_else(|| passed_limit(error));
    let is_runaway = limit.is_some();
    let message = limit.unwrap_or_else(|| match error {
        Error::ErrorRuntime(cause, _) => bounded_text(cause),
        Error::ErrorFunctionNotFound(call, _) => missing_function(host, run, call),
        Error::ErrorMismatchDataType(expected, found, _) if expected == "bool" && found == "()" => {
            "this is not known yet, so it is neither true nor false; add `?? false`".into()
        }
        Error::ErrorVariableNotFound(name, _) if scope.contains(name) => {
            format!("a function cannot see the variable `{name}`; pass it in as an argument")
        }
        Error::ErrorVariableNotFound(name, _) if unit.text.contains(&format!(" as {name};")) => {
            format!("`{name}` is a module, so write `{name}::` before what it holds")
        }
        Error::ErrorVariableNotFound(name, _) => {
            let groups = run
                .data
                .fields()
                .into_iter()
                .filter_map(|field| Some(field.key.split_once('.')?.0.to_owned()));
            let others = scope
                .iter_raw()
                .map(|it| it.0)
                .chain(["panel", "plugin", "stale", "options"]);
            unknown("name", name, groups.chain(others.map(String::from)))
        }
        other => {
            let text = bounded_text(other);
            text.strip_suffix(&format!(" ({})", other.position()))
                .unwrap_or(&text)
                .into()
        }
    });
    Failure {
        problem: located(Problem::new(&unit.file, message), &unit.text, place),
        is_runaway,
    }
}

fn passed_limit(error: &Error) -> Option<String> {
    let limit = match error {
        Error::ErrorTooManyOperations(_) => {
            format!("{OPERATIONS} operations for one run; is a loop endless?")
        }
        Error::ErrorTooManyVariables(_) => format!("{VARIABLES} variables"),
        Error::ErrorTooManyModules(_) => format!("{IMPORTS} imports; does a module import itself?"),
        Error::ErrorStackOverflow(_) => format!("{CALL_DEPTH} nested calls"),
        Error::ErrorDataTooLarge(what, _) if what.contains("string") => {
            "4 MiB of text in one value".into()
        }
        Error::ErrorDataTooLarge(..) => format!("{ITEMS} items in one list or map"),
        _ => return None,
    };
    Some(format!("the script passed the limit of {limit}"))
}

/// `call` is the name and the types of the arguments, as in `bar (i64, i64)`.
fn missing_function(host: &ScriptHost, run: &Run, call: &str) -> String {
    let (name, types) = call.split_once(" (").unwrap_or((call, ")"));
    let types = types
        .replace("&str | ImmutableString | String", "text")
        .replace("i64", "number")
        .replace("f64", "number");
    if let Some(function) = host.functions.iter().find(|function| function.name == name) {
        let place = match function.parameters.first() {
            _ if function.group.is_method() => " after a widget",
            Some(&"children") => ", with one list such as [a, b]",
            _ => "",
        };
        return format!(
            "write it as {}{place}, not with ({types}",
            function.signature()
        );
    }
    let mut known =
        host.engine
            .collect_fn_metadata(None, |info| Some(info.metadata.name.to_string()), true);
    let modules = run.script.modules.borrow();
    let has_it = |unit: &CompiledFile| {
        unit.ast
            .iter_functions()
            .any(|function| function.name == name)
    };
    if !has_it(&run.script.main)
        && !known.iter().any(|known| known == name)
        && modules.values().flatten().any(|unit| has_it(unit))
    {
        return format!(
            "`{name}` is in a module: write `import \"…\" as parts;` and `parts::{name}(…)`"
        );
    }
    let units = modules.values().flatten().chain([&run.script.main]);
    known.extend(units.flat_map(|unit| {
        unit.ast
            .iter_functions()
            .map(|function| function.name.to_owned())
    }));
    let bare = name.rsplit("::").next().unwrap_or(name);
    if known.iter().any(|known| known == bare) || !bare.starts_with(char::is_alphabetic) {
        return format!("`{name}` does not take ({types}");
    }
    // After a widget, only what can follow one is meant.
    if types.starts_with("Widget") {
        known = host
            .functions
            .iter()
            .filter(|it| it.group.is_method())
            .map(|it| it.name.into())
            .collect();
    }
    unknown(
        "function",
        bare,
        known
            .iter()
            .filter(|name| name.chars().all(|it| it.is_alphanumeric() || it == '_')),
    )
}
