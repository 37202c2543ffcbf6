//! The gallery: a picture of each shipped screen and theme.

use std::fmt::Write;

use super::pictures::DocPictureWriter;
use crate::project::{ExtensionRegistry, PanelChoices, PanelKind, shipped};

const SCREENS_INTRODUCTION: &str = "# Gallery

## Screens

`vfdash run NAME` shows one, and `vfdash new NAME` copies it for you to change.
";

const THEMES_INTRODUCTION: &str = "
## Themes

Choose one with `theme = \"NAME\"` in the config. Its colours are for previews only.
";

/// The page would be too long with every model. Kinds that another crate adds are all shown.
const PICTURED_MODELS: usize = 4;
const SCREENS_FOR_THEMES: [&str; 2] = ["clock", "now-playing"];

pub fn gallery_page(
    registry: &ExtensionRegistry,
    pictures: &DocPictureWriter<'_>,
) -> anyhow::Result<String> {
    let built_in = registry.kinds.iter().take(PICTURED_MODELS);
    let added = registry.kinds.iter().filter(|kind| kind.model().is_none());
    let kinds: Vec<_> = built_in.chain(added).collect();

    let mut page = String::from(SCREENS_INTRODUCTION);
    for screen in shipped::SCREENS {
        let name = screen.name;
        let summary = first_comment(screen.text, "// ");
        writeln!(
            page,
            "\n### [{name}](../scripts/{name}.rhai)\n\n{summary}\n"
        )?;
        let choices = PanelChoices::from_names(&[name], None);
        for kind in &kinds {
            let picture_name = format!("{name}-{}", kind.name());
            let picture = pictures.render("gallery", &picture_name, kind, &choices)?;
            writeln!(page, "{picture}")?;
        }
    }
    page += THEMES_INTRODUCTION;
    for theme in shipped::THEMES {
        let name = theme.name;
        let summary = first_comment(theme.text, "# ");
        writeln!(page, "\n### [{name}](../themes/{name}.toml)\n\n{summary}\n")?;
        for screen in SCREENS_FOR_THEMES {
            let choices = PanelChoices::from_names(&[screen], Some(name));
            let picture_name = format!("{name}-theme-{screen}");
            let picture =
                pictures.render("gallery", &picture_name, &PanelKind::DEFAULT, &choices)?;
            writeln!(page, "{picture}")?;
        }
    }
    Ok(page)
}

/// The first line, if it is a comment that starts with `marker`.
fn first_comment<'a>(text: &'a str, marker: &str) -> &'a str {
    let first_line = text.lines().next().unwrap_or_default();
    first_line.strip_prefix(marker).unwrap_or_default()
}
