//! From a script's text to its syntax tree, in bounded time and memory.

use std::cell::Cell;
use std::collections::HashMap;
use std::path::PathBuf;
use std::rc::Rc;
use std::time::Duration;

use rhai::{
    AST, ASTFlags, ASTNode, Engine, Expr, LexError, OptimizationLevel, ParseError, Position, Scope,
    Stmt, Token,
};

use super::budget::processor_time;
use super::error::problem_at;
use super::limits::{MAX_COMPILE_TIME, MAX_MEMORY_BYTES};
use crate::files::Problem;

const TOKENS_BETWEEN_CHECKS: u32 = 256;
/// About what one node of a constant takes once the optimiser has copied it.
const NODE_BYTES: u64 = 32;

/// The text of a script or module, compiled.
pub struct CompiledFile {
    /// What messages call it.
    pub(super) name: String,
    pub(super) text: String,
    pub(super) ast: AST,
    /// Where its relative paths start; `None` for a shipped script.
    pub(super) folder: Option<PathBuf>,
}

impl CompiledFile {
    pub(super) fn problem_at(&self, position: Position, message: String) -> Problem {
        problem_at(&self.name, &self.text, position, message)
    }

    /// A problem at the start of the line that has the last statement.
    pub(super) fn problem_at_end(&self, message: String) -> Problem {
        let last_statement = self.ast.statements().last();
        let line = last_statement.and_then(|statement| statement.position().line());
        Problem::new(&self.name, message).at(&self.text, line.unwrap_or(1), 1)
    }

    pub(super) fn function_names(&self) -> impl Iterator<Item = &str> {
        self.ast.iter_functions().map(|function| function.name)
    }
}

/// Clones share one timer.
#[derive(Clone)]
pub struct ScriptCompiler {
    timer: Rc<ParseTimer>,
}

impl ScriptCompiler {
    /// rhai's parser takes quadratic time on long lists of variables or keys, so it is timed.
    pub fn new(engine: &mut Engine) -> Self {
        let timer = Rc::new(ParseTimer::default());
        let engine_timer = timer.clone();
        engine.set_optimization_level(OptimizationLevel::None);
        #[expect(
            deprecated,
            reason = "rhai marks the callback as volatile, not as going away"
        )]
        engine.on_parse_token(move |token, position, _| engine_timer.check(token, position));
        Self { timer }
    }

    pub fn compile(
        &self,
        engine: &Engine,
        name: String,
        text: String,
        folder: Option<PathBuf>,
    ) -> Result<Rc<CompiledFile>, Problem> {
        self.timer.deadline.set(processor_time() + MAX_COMPILE_TIME);
        let parsed = engine.compile(&text);
        if let Some(position) = self.timer.stopped_at.take() {
            let seconds = MAX_COMPILE_TIME.as_secs();
            let message = format!("reading the script passed the limit of {seconds} s here");
            return Err(problem_at(&name, &text, position, message));
        }
        let mut ast = parsed.map_err(|error| syntax_problem(&name, &text, &error))?;
        if bytes_of_copied_constants(&ast) <= MAX_MEMORY_BYTES {
            ast = engine.optimize_ast(&Scope::new(), ast, OptimizationLevel::Simple);
        }
        ast.set_source(name.as_str());
        Ok(Rc::new(CompiledFile {
            name,
            text,
            ast,
            folder,
        }))
    }
}

/// Stops rhai's parser at a deadline.
#[derive(Default)]
struct ParseTimer {
    /// In processor time.
    deadline: Cell<Duration>,
    tokens: Cell<u32>,
    stopped_at: Cell<Option<Position>>,
}

impl ParseTimer {
    /// Passes the token on, or an error in its place once the time is up.
    fn check(&self, token: Token, position: Position) -> Token {
        let tokens = self.tokens.get().wrapping_add(1);
        self.tokens.set(tokens);
        if tokens.is_multiple_of(TOKENS_BETWEEN_CHECKS) && processor_time() > self.deadline.get() {
            self.stopped_at.set(Some(position));
        }
        match self.stopped_at.get() {
            Some(_) => Token::LexError(LexError::Runtime(String::new()).into()),
            None => token,
        }
    }
}

/// rhai's message, with a hint where a character only looks like the right one.
fn syntax_problem(file: &str, text: &str, error: &ParseError) -> Problem {
    let hint = match character_at(text, error.position()) {
        Some('“' | '”' | '„' | '‘' | '’') => "; use straight quotes",
        Some('\'') => "; text goes in double quotes",
        Some('\u{A0}') => "; this is a no-break space",
        _ => "",
    };
    let message = format!("{}{hint}", error.err_type());
    problem_at(file, text, error.position(), message)
}

fn character_at(text: &str, position: Position) -> Option<char> {
    let line = text.lines().nth(position.line()? - 1)?;
    line.chars().nth(position.position()?.checked_sub(1)?)
}

/// The optimiser copies a constant to each of its uses, with no limit. So constants that are built
/// of other constants can double at each line. This is an upper bound of what it would make.
fn bytes_of_copied_constants(ast: &AST) -> u64 {
    let mut constant_bytes: HashMap<String, u64> = HashMap::new();
    let mut total = 0_u64;
    ast.walk(&mut |path| {
        let bytes = match path.last() {
            Some(ASTNode::Expr(Expr::StringConstant(text, _))) => NODE_BYTES + text.len() as u64,
            Some(ASTNode::Expr(Expr::Variable(variable, ..))) => {
                let (_, name, ..) = &**variable;
                let copied = constant_bytes.get(name.as_str()).copied().unwrap_or(0);
                total = total.saturating_add(copied);
                copied
            }
            _ => NODE_BYTES,
        };
        // The node is part of every constant whose declaration encloses it.
        for name in path.iter().filter_map(declared_constant) {
            let size = constant_bytes.entry(name.to_owned()).or_default();
            *size = size.saturating_add(bytes);
        }
        total <= MAX_MEMORY_BYTES
    });
    total
}

/// The name of the constant, if the node declares one.
fn declared_constant<'a>(node: &ASTNode<'a>) -> Option<&'a str> {
    match node {
        ASTNode::Stmt(Stmt::Var(declaration, flags, _)) if flags.contains(ASTFlags::CONSTANT) => {
            let (identifier, ..) = &**declaration;
            Some(identifier.name.as_str())
        }
        _ => None,
    }
}
