//! A function that scripts can call, and its binding to rhai.

use std::any::TypeId;
use std::rc::Rc;

use rhai::{Dynamic, Engine, EvalAltResult, NativeCallContext};
use vfdash_core::Node;

use super::call::Call;
use super::error::RhaiResult;
use super::run::CurrentRun;
use super::signature::{FunctionGroup, FunctionSignature};

type HostFunctionBody = dyn Fn(&Call<'_>) -> Result<Dynamic, String>;

pub struct HostFunction {
    pub name: &'static str,
    /// For a method, the first is the widget. One that ends in `?` may be left out.
    pub parameters: Vec<&'static str>,
    pub group: FunctionGroup,
    pub doc: &'static str,
    /// A whole script.
    pub example: &'static str,
    pub run: Rc<HostFunctionBody>,
}

impl HostFunction {
    /// The name of a parameter, without its `?`.
    pub fn parameter(&self, index: usize) -> &str {
        self.as_signature().parameter(index)
    }

    /// How a script calls it, such as `bar(fraction)` or `.border(on?)`.
    pub fn signature(&self) -> String {
        self.as_signature().to_string()
    }

    fn as_signature(&self) -> FunctionSignature<'_> {
        FunctionSignature {
            name: self.name,
            parameters: &self.parameters,
            group: self.group,
        }
    }

    /// rhai has no optional parameters, so it gets the function once for each number of arguments.
    pub(super) fn register(self: &Rc<Self>, engine: &mut Engine, current_run: &CurrentRun) {
        let required_count = self.as_signature().required_count();
        for count in required_count..=self.parameters.len() {
            let mut types = vec![TypeId::of::<Dynamic>(); count];
            if self.group.is_method() {
                types[0] = TypeId::of::<Node>();
            }
            let function = self.clone();
            let current_run = current_run.clone();
            engine.register_raw_fn(self.name, types, move |context, arguments| {
                function.call(&current_run, &context, arguments)
            });
        }
    }

    fn call(
        &self,
        current_run: &CurrentRun,
        context: &NativeCallContext<'_>,
        arguments: &mut [&mut Dynamic],
    ) -> RhaiResult<Dynamic> {
        let run = current_run.get()?;
        let read_only: Vec<&Dynamic> = arguments.iter().map(|argument| &**argument).collect();
        let call = Call {
            signature: self.as_signature(),
            arguments: &read_only,
            run: &run,
            caller: context.global_runtime_state().source(),
        };
        let result = (self.run)(&call)
            .map_err(|cause| EvalAltResult::ErrorRuntime(cause.into(), context.call_position()))?;
        // So that both `canvas(…).line(…)` and `sheet.line(…);` draw.
        if self.group == FunctionGroup::Drawing {
            *arguments[0] = result.clone();
        }
        Ok(result)
    }
}
