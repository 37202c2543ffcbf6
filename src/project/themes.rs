//! From the name of a theme to its choices.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use serde::Deserialize;
use toml::{Spanned, Table};
use vfdash_widgets::Theme;

use super::choices::ScreenOrThemeRef;
use super::reader::{ProjectFileReader, name_of_file};
use super::shipped;
use crate::files::{MIB, Problem, unknown};

const MAX_EXTENDS_DEPTH: usize = 16;

struct ThemeFile {
    path: PathBuf,
    text: Rc<str>,
}

/// The `extends` key of a theme, with its place in the file.
#[derive(Deserialize)]
struct ThemeExtendsKey {
    extends: Option<Spanned<String>>,
}

/// The shipped themes, then the user's.
pub fn theme_names(reader: &ProjectFileReader) -> Vec<String> {
    let mut names: Vec<String> = shipped::names(shipped::THEMES).map(String::from).collect();
    for path in reader.user_themes() {
        let name = name_of_file(&path);
        if !names.contains(&name) {
            names.push(name);
        }
    }
    names
}

pub fn load_theme(
    reader: &mut ProjectFileReader,
    reference: &ScreenOrThemeRef,
) -> Result<Theme, Problem> {
    let table = merged_keys(reader, reference, &mut Vec::new())?;
    let theme = table.try_into::<Theme>();
    theme.map_err(|error| reference.problem(error.message().into()))
}

/// The keys of a theme over those of the themes that it extends. `chain` has the files that led
/// here.
fn merged_keys(
    reader: &mut ProjectFileReader,
    reference: &ScreenOrThemeRef,
    chain: &mut Vec<PathBuf>,
) -> Result<Table, Problem> {
    let ThemeFile { path, text } = read_theme_file(reader, reference, chain)?;
    if chain.contains(&path) || chain.len() == MAX_EXTENDS_DEPTH {
        let message =
            format!("themes extend each other in a circle, or more than {MAX_EXTENDS_DEPTH} deep");
        return Err(reference.problem(message));
    }
    let to_problem = |error| Problem::from_toml(path.display(), &text, &error);
    // Alone first, while a fault still has its place in the file.
    toml::from_str::<Theme>(&text).map_err(to_problem)?;
    let own_keys: Table = toml::from_str(&text).map_err(to_problem)?;
    let ThemeExtendsKey { extends } = toml::from_str(&text).map_err(to_problem)?;
    let Some(extends) = extends else {
        return Ok(own_keys);
    };
    let origin = Problem::new(path.display(), "").at_offset(&text, extends.span().start);
    let parent = ScreenOrThemeRef {
        name: extends.into_inner(),
        folder: path.parent().unwrap_or(Path::new("")).into(),
        origin: Some(origin),
    };
    chain.push(path);
    let mut keys = merged_keys(reader, &parent, chain)?;
    overlay(&mut keys, own_keys);
    Ok(keys)
}

/// A table is merged key by key, and any other value is replaced.
fn overlay(keys: &mut Table, own_keys: Table) {
    for (key, value) in own_keys {
        match (keys.get_mut(&key), value) {
            (Some(toml::Value::Table(inherited)), toml::Value::Table(own)) => inherited.extend(own),
            (_, value) => {
                keys.insert(key, value);
            }
        }
    }
}

fn read_theme_file(
    reader: &mut ProjectFileReader,
    reference: &ScreenOrThemeRef,
    chain: &[PathBuf],
) -> Result<ThemeFile, Problem> {
    let name = &reference.name;
    let shipped_text = shipped::find(shipped::THEMES, name);
    let mut candidates = user_files(reader, reference, chain);
    if shipped_text.is_some() {
        // So that the user's `classic` can extend the shipped one.
        candidates.retain(|path| chain.last() != Some(path));
    }
    let own_file = if reference.is_path(".toml") {
        Some(reference.path())
    } else {
        candidates.into_iter().next()
    };
    if let Some(path) = own_file {
        let text = reader.text(&path, MIB)?;
        return Ok(ThemeFile { path, text });
    }
    match shipped_text {
        Some(text) => Ok(ThemeFile {
            path: format!("(built in)/{name}.toml").into(),
            text: text.into(),
        }),
        None => Err(reference.problem(unknown("theme", name, theme_names(reader)))),
    }
}

/// The files of that name: beside the theme that extends it, then in the themes folder.
fn user_files(
    reader: &ProjectFileReader,
    reference: &ScreenOrThemeRef,
    chain: &[PathBuf],
) -> Vec<PathBuf> {
    let mut paths = reader.user_themes();
    paths.retain(|path| name_of_file(path) == reference.name);
    let beside = reference.folder.join(format!("{}.toml", reference.name));
    if !chain.is_empty() && beside.is_file() {
        paths.insert(0, beside);
    }
    paths
}
