//! The errors that the parts of the host pass to each other and to rhai.

use rhai::{EvalAltResult, Position};

use crate::files::Problem;

pub type RhaiResult<T> = Result<T, Box<EvalAltResult>>;

/// Why a run of a script gave no widget tree.
pub struct ScriptFailure {
    pub problem: Problem,
    /// Whether it passed a limit, and so is too costly to try again soon.
    pub has_passed_limit: bool,
}

impl ScriptFailure {
    pub fn mistake(problem: Problem) -> Self {
        Self {
            problem,
            has_passed_limit: false,
        }
    }

    pub fn passed_limit(problem: Problem) -> Self {
        Self {
            problem,
            has_passed_limit: true,
        }
    }
}

/// A problem at a position in `text`, or at its start if the position is unknown.
pub fn problem_at(file: &str, text: &str, position: Position, message: String) -> Problem {
    let line = position.line().unwrap_or(1);
    let column = position.position().unwrap_or(1);
    Problem::new(file, message).at(text, line, column)
}

/// rhai's own error for a text past its limit.
pub fn too_much_text() -> Box<EvalAltResult> {
    EvalAltResult::ErrorDataTooLarge("Length of string".into(), Position::NONE).into()
}

/// rhai's own error for a list past its limit.
pub fn too_many_items() -> Box<EvalAltResult> {
    EvalAltResult::ErrorDataTooLarge("Size of array/BLOB".into(), Position::NONE).into()
}
