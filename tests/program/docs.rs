//! The manual's examples and links.

use std::path::PathBuf;

use crate::support::wire::Watch;
use crate::support::{Rig, repository};

fn pages() -> Vec<(PathBuf, String)> {
    let files = ["", "docs", "docs/panels"]
        .into_iter()
        .flat_map(|folder| repository().join(folder).read_dir().unwrap());
    let pages = files
        .map(|file| file.unwrap().path())
        .filter(|path| path.extension().is_some_and(|ending| ending == "md"));
    pages
        .map(|path| (path.clone(), std::fs::read_to_string(path).unwrap()))
        .collect()
}

fn blocks<'a>(page: &'a str, language: &str) -> Vec<&'a str> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n'))
        .collect()
}

/// A block whose first line is a comment with a path is saved under that path, for later ones to use.
fn named_path(block: &str) -> Option<&str> {
    block
        .lines()
        .next()?
        .split_once(" ~/.config/")
        .map(|(_, path)| path)
}

#[test]
fn every_script_and_config_example_passes_check() {
    let mut count = 0;
    for (path, page) in pages() {
        let rig = Rig::new();
        std::fs::copy(
            repository().join("src/commands/logo.png"),
            rig.path("vfdash/scripts/logo.png"),
        )
        .unwrap();
        for (language, usual) in [
            ("rhai", "vfdash/scripts/example.rhai"),
            ("toml", "vfdash/config.toml"),
            ("json", "state.json"),
        ] {
            for block in blocks(&page, language) {
                let result = rig.shell(&format!(
                    "vfdash check {}",
                    rig.write(named_path(block).unwrap_or(usual), block)
                ));
                assert_eq!(
                    result.code,
                    Some(0),
                    "{}:\n{block}\n{}",
                    path.display(),
                    result.log
                );
                count += 1;
            }
        }
    }
    assert!(count > 80);
}

#[test]
fn the_tutorials_weather_screen_works_in_under_fifteen_lines() {
    let (rig, page) = (
        Rig::new(),
        std::fs::read_to_string(repository().join("docs/tutorial.md")).unwrap(),
    );
    let own = |language| {
        blocks(&page, language)
            .into_iter()
            .rfind(|block| block.contains("weather"))
            .unwrap()
    };
    assert!(own("toml").lines().count() + own("rhai").lines().count() < 15);
    rig.config(own("toml"));
    rig.write("vfdash/scripts/weather.rhai", own("rhai"));
    rig.write(
        "vfdash/weather.json",
        r#"{"degrees": 21.4, "sky": "sun", "place": "Lisbon"}"#,
    );
    let (_process, mut wire) = rig.display("hp53131a", "weather");
    wire.until(|glass| glass.text[0].contains("21"));
}

#[test]
fn every_link_leads_somewhere() {
    for (path, page) in pages() {
        let prose: String = page.split("```").step_by(2).collect();
        let links = prose
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split(')').next());
        let pictures = prose
            .split("src=\"")
            .skip(1)
            .filter_map(|rest| rest.split('"').next());
        for link in links
            .chain(pictures)
            .filter(|link| !link.starts_with("http"))
        {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() {
                path.clone()
            } else {
                path.with_file_name(file)
            };
            let is_anchor = |line: &str| {
                line.starts_with('#')
                    && line
                        .trim_start_matches(['#', ' '])
                        .to_lowercase()
                        .replace(',', "")
                        .replace(' ', "-")
                        == anchor
            };
            let has_anchor = || {
                std::fs::read_to_string(&target)
                    .unwrap()
                    .lines()
                    .any(is_anchor)
            };
            assert!(
                target.exists() && (anchor.is_empty() || has_anchor()),
                "{}: {link}",
                path.display()
            );
        }
    }
}
