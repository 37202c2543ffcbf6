//! From the name of a theme to its choices.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use serde::Deserialize;
use toml::{Spanned, Table};
use vfdash_widgets::Theme;

use super::screens::stem;
use super::{Project, shipped};
use crate::config::Wish;
use crate::files::MIB;
use crate::files::{Problem, unknown};

const LONGEST_CHAIN: usize = 16;

#[derive(Deserialize)]
struct Lineage {
    extends: Option<Spanned<String>>,
}

impl Project {
    /// The theme; if it is broken, its last good version.
    pub fn theme(&mut self, wish: Option<&Wish>) -> Option<Rc<Theme>> {
        let wish = wish
            .cloned()
            .unwrap_or_else(|| Wish::typed(shipped::DEFAULT_THEME));
        let read = |table: Table| {
            table
                .try_into()
                .map_err(|error: toml::de::Error| wish.problem(error.message().into()))
        };
        match self.merged(&wish, &mut Vec::new()).and_then(read) {
            Ok(theme) => drop(self.themes.insert(wish.name.clone(), Rc::new(theme))),
            Err(problem) => self.report(problem),
        }
        self.themes.get(&wish.name).cloned()
    }

    pub fn theme_names(&self) -> Vec<String> {
        let mut names: Vec<String> = shipped::THEMES.iter().map(|theme| theme.0.into()).collect();
        let own: Vec<_> = self
            .user_themes()
            .iter()
            .map(|path| stem(path))
            .filter(|name| !names.contains(name))
            .collect();
        names.extend(own);
        names
    }

    fn user_themes(&self) -> Vec<PathBuf> {
        self.files.list(&self.choice.folder("themes"), "toml")
    }

    /// The keys of a theme over those of its ancestors. `heirs` are the files that led here.
    fn merged(&mut self, wish: &Wish, heirs: &mut Vec<PathBuf>) -> Result<Table, Problem> {
        let (path, text) = self.theme_file(wish, heirs)?;
        if heirs.contains(&path) || heirs.len() == LONGEST_CHAIN {
            return Err(wish.problem(format!(
                "themes extend each other in a circle, or more than {LONGEST_CHAIN} deep"
            )));
        }
        let fault = |error| Problem::from_toml(path.display(), &text, &error);
        // Alone first, while a fault still has its place in the file.
        toml::from_str::<Theme>(&text).map_err(fault)?;
        let (own, lineage) = (
            toml::from_str(&text).map_err(fault)?,
            toml::from_str::<Lineage>(&text).map_err(fault)?,
        );
        let Some(parent) = lineage.extends else {
            return Ok(own);
        };
        let origin = Some(Problem::new(path.display(), "").at_offset(&text, parent.span().start));
        let folder = path.parent().unwrap_or(Path::new("")).into();
        heirs.push(path);
        let mut table = self.merged(
            &Wish {
                name: parent.into_inner(),
                folder,
                origin,
            },
            heirs,
        )?;
        for (key, value) in own {
            match (table.get_mut(&key), value) {
                (Some(toml::Value::Table(inherited)), toml::Value::Table(own)) => {
                    inherited.extend(own)
                }
                (_, value) => drop(table.insert(key, value)),
            }
        }
        Ok(table)
    }

    fn theme_file(
        &mut self,
        wish: &Wish,
        heirs: &[PathBuf],
    ) -> Result<(PathBuf, Rc<str>), Problem> {
        let name = &wish.name;
        let beside = Some(wish.folder.join(format!("{name}.toml")))
            .filter(|path| !heirs.is_empty() && path.is_file());
        let mut own = beside.into_iter().chain(
            self.user_themes()
                .into_iter()
                .filter(|path| stem(path) == *name),
        );
        let built_in = shipped::find(shipped::THEMES, name);
        // So that the user's `classic` can extend the shipped one.
        let own = own.find(|path| built_in.is_none() || heirs.last() != Some(path));
        let is_path = name.contains('/') || name.ends_with(".toml");
        match (
            if is_path {
                Some(wish.folder.join(name))
            } else {
                own
            },
            built_in,
        ) {
            (Some(path), _) => self.text(&path, MIB).map(|text| (path, text)),
            (None, Some(text)) => Ok((format!("(built in)/{name}.toml").into(), text.into())),
            (None, None) => Err(wish.problem(unknown("theme", name, self.theme_names()))),
        }
    }
}
