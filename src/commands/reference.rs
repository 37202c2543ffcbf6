//! The reference and the gallery, made from the declarations that scripts run on.

use std::fmt::Write;
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Error};
use vfdash_core::{Data, Kind};

use super::write_file;
use crate::config::{Programme, Wish};
use crate::feeds::Locale;
use crate::preview::raster::Rasterizer;
use crate::project::panel_kind::PanelKind;
use crate::project::{ConfigChoice, Project, shipped};
use crate::script::{FunctionGroup, PANEL_FIELDS};
use crate::{Simulation, Vfdash};

const NOTICE: &str =
    "<!-- Made by `vfdash export reference`. Edit the declarations, not this file. -->\n";
/// For the example of `image`.
const LOGO: &[u8] = include_bytes!("logo.png");

const SECTIONS: [(FunctionGroup, &str, &str); 5] = [
    (
        FunctionGroup::Widget,
        "Widgets",
        "A `?` marks what may be left out. Every number may be whole, fractional or `()`.",
    ),
    (
        FunctionGroup::Modifier,
        "Modifiers",
        "Each follows a widget and a dot, and returns a changed copy.",
    ),
    (
        FunctionGroup::Screen,
        "The screen and the panel",
        "These can follow any widget in the tree, and hold for the whole screen.",
    ),
    (
        FunctionGroup::Drawing,
        "Drawing",
        "These follow a canvas or bitmap, draw on it, and return it. Segment panels show pictures only roughly.",
    ),
    (
        FunctionGroup::Helper,
        "Formatters and helpers",
        "[Rhai's own functions](https://rhai.rs/book/ref/) are there too, but for those of time: use `date` and `every`.",
    ),
];

/// Each field's key, type and meaning.
pub fn fields(program: &Vfdash) -> Vec<(String, String, &'static str)> {
    let data = Data::default();
    crate::feeds::made_up(&data, program, &Default::default(), &Locale::neutral());
    let type_name = |kind| match kind {
        Kind::Choice(words) => words
            .iter()
            .map(|word| format!("`{word}`"))
            .collect::<Vec<_>>()
            .join(", "),
        Kind::Flag => "true or false".into(),
        kind => format!("{kind:?}").to_lowercase(),
    };
    let own = data
        .fields()
        .into_iter()
        .map(|field| (field.key.into(), type_name(field.kind), field.doc));
    let plugin = vfdash_sources::Plugin::new(
        "NAME",
        vfdash_sources::Feed::File {
            path: "".into(),
            every: Duration::MAX,
        },
    );
    let plugin = vfdash_core::Source::fields(&plugin)
        .into_iter()
        .map(|field| (field.key.into(), type_name(field.kind), field.doc));
    own.chain(plugin)
        .chain(PANEL_FIELDS.map(|(key, doc, _)| (key.into(), String::new(), doc)))
        .collect()
}

pub fn write(program: &Vfdash, folder: &Path) -> anyhow::Result<()> {
    let easel = Easel {
        program,
        folder,
        scratch: &tempfile::tempdir()?,
    };
    for part in ["reference", "gallery"] {
        std::fs::create_dir_all(folder.join("pictures").join(part))
            .with_context(|| format!("cannot write in {}", folder.display()))?;
    }
    write_file(&folder.join("reference.md"), reference(&easel)?)?;
    write_file(&folder.join("gallery.md"), gallery(&easel)?)
}

struct Easel<'a> {
    program: &'a Vfdash,
    folder: &'a Path,
    scratch: &'a tempfile::TempDir,
}

impl Easel<'_> {
    /// Renders a screen, and returns the Markdown that shows it.
    fn picture(
        &self,
        name: &str,
        script: &str,
        kind: &PanelKind,
        theme: &str,
    ) -> anyhow::Result<String> {
        // An empty folder, so that no script or theme of the user's stands in for a shipped one.
        let config = self.scratch.path().join("config.toml");
        write_file(&config, "")?;
        let programme = Programme {
            screens: Some(vec![Wish::typed(script)]),
            theme: Some(Wish::typed(theme)),
            brightness: None,
        };
        let project = Project::open(self.program, ConfigChoice::File(config));
        let mut simulation = Simulation::open(
            self.program,
            project,
            kind.clone(),
            &programme,
            Locale::neutral(),
        )
        .map_err(Error::from_boxed)?;
        simulation.play(simulation.sample("full"), None);
        simulation
            .run_until(Duration::ZERO)
            .map_err(Error::from_boxed)?;
        super::unless_any(&simulation.session.problems())?;
        let path = format!("pictures/{name}.png");
        write_file(
            &self.folder.join(&path),
            Rasterizer::new(kind, &simulation.session.theme(None)).png(&simulation.glass())?,
        )?;
        Ok(format!(
            "<img src=\"{path}\" width=\"393\" alt=\"{}\">",
            name.rsplit('/').next().unwrap_or(name)
        ))
    }
}

fn reference(easel: &Easel<'_>) -> anyhow::Result<String> {
    let mut page = format!(
        "{NOTICE}# Script reference\n\nEach example is a whole script, shown on an MDM166A with sample data. [Scripts](scripts.md) has the rules.\n"
    );
    let (functions, script) = (
        easel.program.functions(),
        easel.scratch.path().join("example.rhai"),
    );
    write_file(&easel.scratch.path().join("logo.png"), LOGO)?;
    for (group, title, introduction) in SECTIONS {
        writeln!(page, "\n## {title}\n\n{introduction}")?;
        for function in functions.iter().filter(|function| function.group == group) {
            writeln!(page, "\n### `{}`\n\n{}", function.signature(), function.doc)?;
            if !function.example.is_empty() {
                write_file(&script, function.example)?;
                let kind = PanelKind::named(
                    if function.name == "small_digits" {
                        "tf5100"
                    } else {
                        "mdm166a"
                    },
                    &easel.program.kinds,
                );
                let name = format!(
                    "reference/{}{}",
                    if group == FunctionGroup::Screen {
                        "screen-"
                    } else {
                        ""
                    },
                    function.name
                );
                let picture = easel.picture(
                    &name,
                    &script.to_string_lossy(),
                    &kind.map_err(Error::msg)?,
                    shipped::DEFAULT_THEME,
                )?;
                writeln!(page, "\n```rhai\n{}\n```\n\n{picture}", function.example)?;
            }
        }
    }
    page += "\n## Data\n\nAn unknown number is `()`, an unknown text is `\"\"`, and an unknown list is empty.\n\n| Field | Type | Meaning |\n| --- | --- | --- |\n";
    fields(easel.program)
        .iter()
        .try_for_each(|(key, kind, doc)| writeln!(page, "| `{key}` | {kind} | {doc} |"))?;
    let icons: Vec<_> = vfdash_widgets::Icon::names()
        .map(|name| format!("`{name}`"))
        .collect();
    Ok(format!("{page}\n## Icons\n\n{}\n", icons.join(", ")))
}

fn gallery(easel: &Easel<'_>) -> anyhow::Result<String> {
    let mut page = format!(
        "{NOTICE}# Gallery\n\n## Screens\n\n`vfdash run NAME` shows one, and `vfdash new NAME` copies it for you to change.\n"
    );
    for (name, text) in shipped::SCREENS {
        writeln!(
            page,
            "\n### [{name}](../scripts/{name}.rhai)\n\n{}\n",
            summary(text, "// ")
        )?;
        for kind in &easel.program.kinds {
            writeln!(
                page,
                "{}",
                easel.picture(
                    &format!("gallery/{name}-{}", kind.name()),
                    name,
                    kind,
                    shipped::DEFAULT_THEME
                )?
            )?;
        }
    }
    page += "\n## Themes\n\nChoose one with `theme = \"NAME\"` in the config. Its colours are for previews only.\n";
    let kind = PanelKind::named("mdm166a", &easel.program.kinds).map_err(Error::msg)?;
    for (theme, text) in shipped::THEMES {
        writeln!(
            page,
            "\n### [{theme}](../themes/{theme}.toml)\n\n{}\n",
            summary(text, "# ")
        )?;
        for screen in ["clock", "now-playing"] {
            writeln!(
                page,
                "{}",
                easel.picture(
                    &format!("gallery/{theme}-theme-{screen}"),
                    screen,
                    &kind,
                    theme
                )?
            )?;
        }
    }
    Ok(page)
}

fn summary<'a>(text: &'a str, comment: &str) -> &'a str {
    text.lines()
        .next()
        .and_then(|line| line.strip_prefix(comment))
        .unwrap_or_default()
}
