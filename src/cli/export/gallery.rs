//! The gallery: a picture of each shipped screen and theme.

use std::fmt::Write;

use anyhow::Error;

use super::pictures::DocPictureWriter;
use crate::project::{
    ExtensionRegistry, PanelAddress, PanelChoices, PanelKind, PanelSpec, shipped,
};

const SCREENS_INTRODUCTION: &str = "# Gallery

## Screens

`vfdash run NAME` shows one, and `vfdash new NAME` copies it for you to change.
";

const THEMES_INTRODUCTION: &str = "
## Themes

Choose one with `theme = \"NAME\"` in the config. Its colours are for previews and framebuffers.
";

const PANELS_INTRODUCTION: &str = "
## Panels

Every screen runs on every panel. `vfdash render NAME --panel KIND --size WxH --out a.png` draws any other pair.
";

/// A kind of panel, and its size if it has several.
type PicturedPanel = (&'static str, Option<&'static str>);

/// These lists are fixed, so that the page does not grow with the number of models.
const PANELS_FOR_SCREENS: [PicturedPanel; 5] = [
    ("mdm166a", None),
    ("hp53131a", None),
    ("ssd1306", None),
    ("hd44780", None),
    ("hd44780", Some("20x4")),
];
const PANELS_FOR_THEMES: [PicturedPanel; 2] = [("mdm166a", None), ("ssd1306", None)];
const FURTHER_PANELS: [PicturedPanel; 6] = [
    ("dm140gink", None),
    ("tf5100", None),
    ("imon-lcd", None),
    ("imon-vfd", None),
    ("ssd1306", Some("128x32")),
    ("framebuffer", Some("256x64")),
];
const SAMPLE_SCREENS: [&str; 2] = ["clock", "now-playing"];

pub fn gallery_page(
    registry: &ExtensionRegistry,
    pictures: &DocPictureWriter<'_>,
) -> anyhow::Result<String> {
    let gallery = GalleryPictures { registry, pictures };
    let mut page = String::from(SCREENS_INTRODUCTION);
    for screen in shipped::SCREENS {
        let name = screen.name;
        let summary = first_comment(screen.text, "// ");
        writeln!(
            page,
            "\n### [{name}](../scripts/{name}.rhai)\n\n{summary}\n"
        )?;
        for panel in PANELS_FOR_SCREENS {
            page += &gallery.picture(name, None, panel)?;
        }
    }
    page += THEMES_INTRODUCTION;
    for theme in shipped::THEMES {
        let name = theme.name;
        let summary = first_comment(theme.text, "# ");
        writeln!(page, "\n### [{name}](../themes/{name}.toml)\n\n{summary}\n")?;
        for panel in PANELS_FOR_THEMES {
            for screen in SAMPLE_SCREENS {
                page += &gallery.picture(screen, Some(name), panel)?;
            }
        }
    }
    page += PANELS_INTRODUCTION;
    // A program that adds kinds will want to show them.
    let added = registry.kinds.iter().filter(|kind| kind.model().is_none());
    let added = added.map(|kind| (kind.name(), None));
    for panel in FURTHER_PANELS.into_iter().chain(added) {
        let (kind, size) = panel;
        let at_size = size.map(|size| format!(" at {size}")).unwrap_or_default();
        writeln!(page, "\n### `{kind}`{at_size}\n")?;
        for screen in SAMPLE_SCREENS {
            page += &gallery.picture(screen, None, panel)?;
        }
    }
    Ok(page)
}

struct GalleryPictures<'a> {
    registry: &'a ExtensionRegistry,
    pictures: &'a DocPictureWriter<'a>,
}

impl GalleryPictures<'_> {
    /// Renders it, and returns the line that shows it.
    fn picture(
        &self,
        screen: &str,
        theme: Option<&str>,
        (kind, size): PicturedPanel,
    ) -> anyhow::Result<String> {
        let parts = [theme, Some(screen), Some(kind), size];
        let name = parts.into_iter().flatten().collect::<Vec<_>>().join("-");
        let kind = PanelKind::named(kind, &self.registry.kinds).map_err(Error::msg)?;
        let spec = PanelSpec::new(kind, PanelAddress::Virtual).with_size(size);
        let spec = spec.map_err(Error::msg)?;
        let choices = PanelChoices::from_names(&[screen], theme);
        Ok(self.pictures.render("gallery", &name, &spec, &choices)? + "\n")
    }
}

/// The first line, if it is a comment that starts with `marker`.
fn first_comment<'a>(text: &'a str, marker: &str) -> &'a str {
    let first_line = text.lines().next().unwrap_or_default();
    first_line.strip_prefix(marker).unwrap_or_default()
}
