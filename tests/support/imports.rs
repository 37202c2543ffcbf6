//! Finding which files of a crate use which, from their `use` lines and paths.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use syn::visit::{self, Visit};
use syn::{ItemMod, ItemUse, UseTree, Visibility};

/// Names from the crate's root, which is empty itself: `["project", "config"]`.
pub type ModulePath = Vec<String>;

/// Each pair of a file and another file that it uses. A re-export leads on to the defining file.
pub fn imports_of_crate(sources: &Path) -> BTreeSet<(ModulePath, ModulePath)> {
    let mut files = BTreeMap::new();
    read_folder(sources, &[], &mut files);
    let mut imports = BTreeSet::new();
    for (module, paths) in &files {
        for path in &paths.used {
            let defining = defining_file(&files, path);
            // A path such as `Vec::new` was taken to start in this module, and ends here too.
            if defining != *module {
                imports.insert((module.clone(), defining));
            }
        }
    }
    imports
}

fn read_folder(
    folder: &Path,
    module: &[String],
    files: &mut BTreeMap<ModulePath, PathsInSourceFile>,
) {
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let mut inner = module.to_vec();
        if !matches!(name, "lib" | "mod") {
            inner.push(name.into());
        }
        if path.is_dir() {
            read_folder(&path, &inner, files);
        } else if path.extension().is_some_and(|extension| extension == "rs") && name != "main" {
            let text = std::fs::read_to_string(&path).unwrap();
            let mut paths = PathsInSourceFile {
                current_module: inner.clone(),
                ..PathsInSourceFile::default()
            };
            paths.visit_file(&syn::parse_file(&text).unwrap());
            files.insert(inner, paths);
        }
    }
}

fn defining_file(files: &BTreeMap<ModulePath, PathsInSourceFile>, path: &[String]) -> ModulePath {
    let is_file = |length: &usize| files.contains_key(&path[..*length]);
    let length = (0..=path.len()).rev().find(is_file).unwrap();
    let (module, rest) = path.split_at(length);
    if let Some(item) = rest.first()
        && let Some(origin) = files[module].reexported.get(item)
        && origin != path
    {
        return defining_file(files, origin);
    }
    module.to_vec()
}

/// Each path is from the crate's root.
#[derive(Default)]
struct PathsInSourceFile {
    current_module: ModulePath,
    used: Vec<Vec<String>>,
    /// What `pub use` passes on, by its name here. That is no use of it.
    reexported: BTreeMap<String, Vec<String>>,
}

impl PathsInSourceFile {
    fn absolute(&self, written: &[String]) -> Vec<String> {
        let mut path = self.current_module.clone();
        for name in written {
            match name.as_str() {
                "crate" => path.clear(),
                "self" => {}
                "super" => {
                    path.pop();
                }
                _ => path.push(name.clone()),
            }
        }
        path
    }

    fn add_tree(&mut self, tree: &UseTree, mut prefix: Vec<String>, is_public: bool) {
        let (original, name_here) = match tree {
            UseTree::Path(path) => {
                prefix.push(path.ident.to_string());
                self.add_tree(&path.tree, prefix, is_public);
                return;
            }
            UseTree::Group(group) => {
                for item in &group.items {
                    self.add_tree(item, prefix.clone(), is_public);
                }
                return;
            }
            UseTree::Name(name) => (name.ident.to_string(), name.ident.to_string()),
            UseTree::Rename(rename) => (rename.ident.to_string(), rename.rename.to_string()),
            UseTree::Glob(_) => ("*".into(), "*".into()),
        };
        prefix.push(original);
        let path = self.absolute(&prefix);
        if is_public {
            self.reexported.insert(name_here, path);
        } else {
            self.used.push(path);
        }
    }
}

impl Visit<'_> for PathsInSourceFile {
    fn visit_item_use(&mut self, item: &ItemUse) {
        let is_public = !matches!(item.vis, Visibility::Inherited);
        self.add_tree(&item.tree, Vec::new(), is_public);
    }

    fn visit_item_mod(&mut self, item: &ItemMod) {
        self.current_module.push(item.ident.to_string());
        visit::visit_item_mod(self, item);
        self.current_module.pop();
    }

    fn visit_path(&mut self, path: &syn::Path) {
        // A single name is a local one, or has its `use` line.
        if path.segments.len() > 1 {
            let segments = path.segments.iter();
            let written: Vec<_> = segments.map(|segment| segment.ident.to_string()).collect();
            self.used.push(self.absolute(&written));
        }
        visit::visit_path(self, path);
    }
}
