//! The script reference, made from the declarations that scripts run on.

use std::fmt::Write;

use vfdash_widgets::Icon;

use super::fields::documented_fields;
use super::pictures::DocPictureWriter;
use crate::project::{ExtensionRegistry, PanelAddress, PanelChoices, PanelKind, PanelSpec};
use crate::script::{FunctionGroup, HostFunction};

const INTRODUCTION: &str = "# Script reference

Each example is a whole script, shown on an MDM166A with sample data. \
[Scripts](scripts.md) has the rules.
";

const DATA_INTRODUCTION: &str = "
## Data

An unknown number is `()`, an unknown text is `\"\"`, and an unknown list is empty.

| Field | Type | Meaning |
| --- | --- | --- |
";

struct ReferencePageSection {
    group: FunctionGroup,
    title: &'static str,
    introduction: &'static str,
}

const SECTIONS: [ReferencePageSection; 5] = [
    ReferencePageSection {
        group: FunctionGroup::Widget,
        title: "Widgets",
        introduction: "A `?` marks what may be left out. \
                       Every number may be whole, fractional or `()`.",
    },
    ReferencePageSection {
        group: FunctionGroup::Modifier,
        title: "Modifiers",
        introduction: "Each follows a widget and a dot, and returns a changed copy.",
    },
    ReferencePageSection {
        group: FunctionGroup::Screen,
        title: "The screen and the panel",
        introduction: "These can follow any widget in the tree, and hold for the whole screen.",
    },
    ReferencePageSection {
        group: FunctionGroup::Drawing,
        title: "Drawing",
        introduction: "These follow a canvas or bitmap, draw on it, and return it. \
                       Segment panels show pictures only roughly, and an HD44780 up to eight cells of them.",
    },
    ReferencePageSection {
        group: FunctionGroup::Helper,
        title: "Formatters and helpers",
        introduction: "[Rhai's own functions](https://rhai.rs/book/ref/) are there too, \
                       but for those of time: use `date` and `every`.",
    },
];

pub fn reference_page(
    registry: &ExtensionRegistry,
    pictures: &DocPictureWriter<'_>,
) -> anyhow::Result<String> {
    let mut page = String::from(INTRODUCTION);
    let functions = registry.functions();
    for section in SECTIONS {
        writeln!(page, "\n## {}\n\n{}", section.title, section.introduction)?;
        for function in functions
            .iter()
            .filter(|function| function.group == section.group)
        {
            writeln!(page, "\n### `{}`\n\n{}", function.signature(), function.doc)?;
            if !function.example.is_empty() {
                let picture = render_example(function, registry, pictures)?;
                writeln!(page, "\n```rhai\n{}\n```\n\n{picture}", function.example)?;
            }
        }
    }
    page += DATA_INTRODUCTION;
    for field in documented_fields(registry) {
        writeln!(
            page,
            "| `{}` | {} | {} |",
            field.key, field.type_name, field.doc
        )?;
    }
    let icons: Vec<_> = Icon::names().map(|name| format!("`{name}`")).collect();
    writeln!(page, "\n## Icons\n\n{}", icons.join(", "))?;
    Ok(page)
}

fn render_example(
    function: &HostFunction,
    registry: &ExtensionRegistry,
    pictures: &DocPictureWriter<'_>,
) -> anyhow::Result<String> {
    // A widget and a function of the screen may have the same name.
    let name = match function.group {
        FunctionGroup::Screen => format!("screen-{}", function.name),
        _ => function.name.into(),
    };
    let script = pictures.save_script(function.example)?;
    let choices = PanelChoices::from_names(&[script.to_string_lossy()], None);
    let spec = PanelSpec::new(kind_for_example(function, registry), PanelAddress::Virtual);
    pictures.render("reference", &name, &spec, &choices)
}

/// The default kind, unless that lacks what the function is for.
fn kind_for_example(function: &HostFunction, registry: &ExtensionRegistry) -> PanelKind {
    if function.name == "small_digits"
        && let Some(kind) = registry.kinds.iter().find(|kind| kind.info().has_digits)
    {
        return kind.clone();
    }
    PanelKind::DEFAULT
}
