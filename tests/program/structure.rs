//! The shape of the source: the program's floors, and no import cycles.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use crate::support::imports::{ModulePath, imports_of_crate};
use crate::support::paths::repository;

/// The lowest first. `docs/architecture.md` describes them.
const FLOORS: [&[&str]; 6] = [
    &["files", "log", "memory", "wait"],
    &["script", "watchdog"],
    &["project"],
    &["lcdproc", "panels", "preview", "session"],
    &["runtime", "simulation", "studio"],
    &["cli"],
];

const CRATE_SOURCES: [&str; 5] = [
    "src",
    "core/src",
    "drivers/src",
    "sources/src",
    "widgets/src",
];

type ImportGraph = BTreeMap<String, BTreeSet<String>>;

fn floor_of(module: &str) -> usize {
    let floor = FLOORS.iter().position(|floor| floor.contains(&module));
    floor.unwrap_or_else(|| panic!("src/{module} is on no floor"))
}

#[test]
fn the_program_has_no_loose_files_and_no_folder_without_a_floor() {
    let mut found = BTreeSet::new();
    for entry in repository().join("src").read_dir().unwrap() {
        found.insert(entry.unwrap().file_name().into_string().unwrap());
    }
    let expected = FLOORS.concat().into_iter().chain(["lib.rs", "main.rs"]);
    assert_eq!(found, expected.map(String::from).collect());
}

#[test]
fn a_module_of_the_program_uses_only_lower_floors() {
    let mut checked = 0;
    for (user, used) in imports_of_crate(&repository().join("src")) {
        let Some(user_module) = user.first() else {
            continue;
        };
        let used_module = used.first().expect("nothing is imported from lib.rs");
        if user_module != used_module {
            let is_lower = floor_of(used_module) < floor_of(user_module);
            assert!(is_lower, "{} uses {}", user.join("::"), used.join("::"));
            checked += 1;
        }
    }
    assert!(checked > 100, "only {checked} imports were found");
}

#[test]
fn no_files_or_folders_import_each_other() {
    let mut cycles = Vec::new();
    for sources in CRATE_SOURCES {
        let mut graph = ImportGraph::new();
        for (user, used) in imports_of_crate(&repository().join(sources)) {
            let (from, to) = as_siblings(&user, &used);
            graph.entry(from).or_default().insert(to);
        }
        assert!(graph.len() > 10, "too few imports were found in {sources}");
        for start in graph.keys() {
            if let Some(cycle) = shortest_cycle(&graph, start) {
                cycles.push(format!("{sources}: {}", cycle.join(" -> ")));
            }
        }
    }
    assert!(cycles.is_empty(), "{}", cycles.join("\n"));
}

/// The two files or folders, side by side in one folder, that hold these two modules.
fn as_siblings(first: &ModulePath, second: &ModulePath) -> (String, String) {
    let shared = first.iter().zip(second).take_while(|(a, b)| a == b).count();
    let sibling = |module: &ModulePath| {
        let name = module.get(shared).map_or("(its own file)", String::as_str);
        format!("{}/{name}", module[..shared].join("/"))
    };
    (sibling(first), sibling(second))
}

fn shortest_cycle<'a>(graph: &'a ImportGraph, start: &'a str) -> Option<Vec<&'a str>> {
    let mut seen = BTreeSet::new();
    let mut paths = VecDeque::from([vec![start]]);
    while let Some(path) = paths.pop_front() {
        for next in graph.get(*path.last()?).into_iter().flatten() {
            let longer = [path.as_slice(), &[next]].concat();
            if next == start {
                return Some(longer);
            }
            if seen.insert(next) {
                paths.push_back(longer);
            }
        }
    }
    None
}
