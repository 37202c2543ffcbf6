//! From a script's text to its syntax tree, in bounded time and memory.

use std::cell::Cell;
use std::collections::HashMap;
use std::path::PathBuf;
use std::rc::Rc;
use std::time::Duration;

use rhai::{
    AST, ASTFlags, ASTNode, Engine, Expr, LexError, OptimizationLevel, Position, Scope, Stmt, Token,
};

use super::budget::processor_time;
use super::limits::{COMPILE_TIME, MEMORY_BYTES};
use super::{CompiledFile, explain};
use crate::files::Problem;

const TOKENS_BETWEEN_CHECKS: u32 = 256;
/// About what one node of a constant takes once the optimiser has copied it.
const NODE_BYTES: u64 = 32;

/// Clones share one clock.
#[derive(Clone, Default)]
pub struct Compiler(Rc<Progress>);

#[derive(Default)]
struct Progress {
    /// In processor time.
    deadline: Cell<Duration>,
    tokens: Cell<u32>,
    stopped_at: Cell<Option<Position>>,
}

impl Compiler {
    /// rhai's parser takes quadratic time on long lists of variables or keys, so it is watched.
    pub fn new(engine: &mut Engine) -> Self {
        let compiler = Self::default();
        let progress = compiler.0.clone();
        engine.set_optimization_level(OptimizationLevel::None);
        #[expect(
            deprecated,
            reason = "rhai marks the callback as volatile, not as going away"
        )]
        engine.on_parse_token(move |token, position, _| {
            progress.tokens.set(progress.tokens.get().wrapping_add(1));
            if progress.tokens.get().is_multiple_of(TOKENS_BETWEEN_CHECKS)
                && processor_time() > progress.deadline.get()
            {
                progress.stopped_at.set(Some(position));
            }
            match progress.stopped_at.get() {
                Some(_) => Token::LexError(LexError::Runtime(String::new()).into()),
                None => token,
            }
        });
        compiler
    }

    pub fn compile(
        &self,
        engine: &Engine,
        file: String,
        text: String,
        folder: Option<PathBuf>,
    ) -> Result<Rc<CompiledFile>, Problem> {
        self.0.deadline.set(processor_time() + COMPILE_TIME);
        let parsed = engine.compile(&text);
        if let Some(position) = self.0.stopped_at.take() {
            let message = format!(
                "reading the script passed the limit of {} s here",
                COMPILE_TIME.as_secs()
            );
            return Err(explain::located(
                Problem::new(&file, message),
                &text,
                position,
            ));
        }
        let mut ast = parsed.map_err(|error| explain::syntax(&file, &text, &error))?;
        if bytes_of_copied_constants(&ast) <= MEMORY_BYTES {
            ast = engine.optimize_ast(&Scope::new(), ast, OptimizationLevel::Simple);
        }
        ast.set_source(file.as_str());
        Ok(Rc::new(CompiledFile {
            file,
            text,
            ast,
            folder,
        }))
    }
}

/// The optimiser copies a constant to each of its uses, with no limit. So constants that are built
/// of other constants can double at each line. This is an upper bound of what it would make.
fn bytes_of_copied_constants(ast: &AST) -> u64 {
    let mut constants: HashMap<String, u64> = HashMap::new();
    let mut total = 0_u64;
    ast.walk(&mut |path| {
        let bytes = match path.last() {
            Some(ASTNode::Expr(Expr::StringConstant(text, _))) => NODE_BYTES + text.len() as u64,
            Some(ASTNode::Expr(Expr::Variable(variable, ..))) => {
                let copied = constants.get(variable.1.as_str()).copied().unwrap_or(0);
                total = total.saturating_add(copied);
                copied
            }
            _ => NODE_BYTES,
        };
        for node in path {
            if let ASTNode::Stmt(Stmt::Var(declaration, flags, _)) = node
                && flags.contains(ASTFlags::CONSTANT)
            {
                let own = constants.entry(declaration.0.name.to_string()).or_default();
                *own = own.saturating_add(bytes);
            }
        }
        total <= MEMORY_BYTES
    });
    total
}
