//! Everything that scripts can call. Each declaration is both the binding and its page in the reference.

/// Declares functions as `name(parameters) "doc" "example" => |call| body;`. A `?` marks what may be left out.
macro_rules! functions {
    ($group:ident: $($name:ident($($parameter:literal),*) $doc:literal $example:literal => |$call:pat_param| $body:expr;)*) => {
        pub fn all() -> Vec<super::ScriptFunction> {
            vec![$(super::ScriptFunction {
                name: stringify!($name),
                parameters: vec![$($parameter),*],
                group: super::FunctionGroup::$group,
                doc: $doc,
                example: $example,
                run: std::rc::Rc::new(|$call| Ok(rhai::Dynamic::from($body))),
            }),*]
        }
    };
}

mod drawing;
mod helpers;
mod modifiers;
mod screens;
mod widgets;

use std::rc::Rc;

use vfdash_core::{PanelInfo, Value};

use super::Call;

type ReadPanel = fn(&PanelInfo) -> Value;
type Body = dyn Fn(&Call<'_>) -> Result<rhai::Dynamic, String>;

pub const PANEL_FIELDS: [(&str, &str, ReadPanel); 4] = [
    (
        "panel.kind",
        "The kind of panel, such as `mdm166a`.",
        |panel| panel.kind.into(),
    ),
    (
        "panel.width",
        "Its width: pixels, or cells on a segment panel.",
        |panel| i64::from(panel.size.width).into(),
    ),
    ("panel.height", "Its height, in the same unit.", |panel| {
        i64::from(panel.size.height).into()
    }),
    (
        "panel.segments",
        "Whether it has segment characters, not pixels.",
        |panel| panel.room().is_cells().into(),
    ),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FunctionGroup {
    Widget,
    Modifier,
    Screen,
    Drawing,
    Helper,
}

impl FunctionGroup {
    /// Whether its functions are written after a widget and a dot.
    pub fn is_method(self) -> bool {
        matches!(self, Self::Modifier | Self::Screen | Self::Drawing)
    }
}

pub struct ScriptFunction {
    pub name: &'static str,
    /// For a method, the first is the widget.
    pub parameters: Vec<&'static str>,
    pub group: FunctionGroup,
    pub doc: &'static str,
    /// A whole script.
    pub example: &'static str,
    pub run: Rc<Body>,
}

impl ScriptFunction {
    pub fn parameter(&self, index: usize) -> &str {
        self.parameters
            .get(index)
            .map_or("argument", |name| name.trim_end_matches('?'))
    }

    pub fn signature(&self) -> String {
        let (dot, own) = if self.group.is_method() {
            (".", &self.parameters[1..])
        } else {
            ("", &self.parameters[..])
        };
        format!("{dot}{}({})", self.name, own.join(", "))
    }
}

pub fn stock_functions() -> Vec<ScriptFunction> {
    [
        widgets::all,
        modifiers::all,
        screens::all,
        drawing::all,
        helpers::all,
    ]
    .iter()
    .flat_map(|all| all())
    .collect()
}
