//! Menus are checked and acknowledged, so that clients carry on, but never shown.

use std::collections::BTreeMap;

use super::model::MOST_ID_BYTES;

const MOST_ITEMS: usize = 1024;

/// Each type of item, with the options that only it has.
const TYPES: [(&str, &[&str]); 8] = [
    ("menu", &[]),
    ("action", &["menu_result"]),
    ("checkbox", &["value", "allow_gray"]),
    ("ring", &["value", "strings"]),
    (
        "slider",
        &[
            "value", "minvalue", "maxvalue", "stepsize", "mintext", "maxtext",
        ],
    ),
    ("numeric", &["value", "minvalue", "maxvalue"]),
    (
        "alpha",
        &[
            "value",
            "minlength",
            "maxlength",
            "password_char",
            "allow_caps",
            "allow_noncaps",
            "allow_numbers",
            "allowed_extra",
        ],
    ),
    ("ip", &["value", "v6"]),
];

type Replies = Vec<Result<(), &'static str>>;

/// One client's items by id, each with its parent and its place in [`TYPES`].
#[derive(Default)]
pub struct Menus(BTreeMap<String, (String, usize)>);

impl Menus {
    pub fn obey(&mut self, command: &str, arguments: &[&str], is_named: bool) -> Replies {
        let outcome = match (command, arguments) {
            ("menu_add_item", [_, _, _, ..]) if !is_named => {
                Err("You need to give your client a name first")
            }
            ("menu_add_item", [parent, id, kind, rest @ ..]) => {
                self.add(parent, id, kind).map(|kind| {
                    check_options(
                        kind,
                        &rest[usize::from(
                            rest.first().is_some_and(|text| !text.starts_with('-')),
                        )..],
                    )
                })
            }
            ("menu_set_item", [_, id, options @ ..]) if !options.is_empty() => self
                .0
                .get(*id)
                .map(|&(_, kind)| check_options(kind, options))
                .ok_or("Cannot find item"),
            ("menu_del_item", [_, id]) => self.remove(id).map(|()| Vec::new()),
            ("menu_goto", ["_quit_"] | ["_quit_", _]) | ("menu_set_main", ["_main_" | ""]) => {
                Ok(Vec::new())
            }
            ("menu_goto", [id] | [id, _]) | ("menu_set_main", [id]) => (id.is_empty()
                || self.0.contains_key(*id))
            .then(Vec::new)
            .ok_or("Cannot find menu id"),
            _ => Err("Wrong number of arguments"),
        };
        outcome.map_or_else(
            |cause| vec![Err(cause)],
            |faults| faults.into_iter().chain([Ok(())]).collect(),
        )
    }

    fn add(&mut self, parent: &str, id: &str, kind: &str) -> Result<usize, &'static str> {
        let kind = TYPES
            .iter()
            .position(|known| known.0 == kind)
            .ok_or("Invalid menuitem type")?;
        if !parent.is_empty() && !self.0.contains_key(parent) {
            return Err("Cannot find menu id");
        }
        if self.0.contains_key(id) || self.0.len() >= MOST_ITEMS || id.len() > MOST_ID_BYTES {
            return Err("The id is in use, or past a limit");
        }
        self.0.insert(id.into(), (parent.into(), kind));
        Ok(kind)
    }

    fn remove(&mut self, id: &str) -> Result<(), &'static str> {
        let mut gone = vec![self.0.remove_entry(id).ok_or("Cannot find item")?];
        while let Some((parent, _)) = gone.pop() {
            gone.extend(self.0.extract_if(.., |_, item| item.0 == parent));
        }
        Ok(())
    }
}

/// A refusal for each bad option.
fn check_options(kind: usize, options: &[&str]) -> Replies {
    let (name, own) = TYPES[kind];
    let is_known = |option| {
        matches!(option, "text" | "is_hidden" | "prev")
            || option == "next" && name != "menu"
            || own.contains(&option)
    };
    let (mut words, mut faults) = (options.iter(), Vec::new());
    while let Some(word) = words.next() {
        let Some(option) = word.strip_prefix('-').filter(|option| is_known(option)) else {
            faults.push(Err("Unknown option for this type of item"));
            continue;
        };
        let is_valid = words.next().is_some_and(|value| match (option, name) {
            (
                "is_hidden" | "allow_gray" | "allow_caps" | "allow_noncaps" | "allow_numbers"
                | "v6",
                _,
            ) => {
                matches!(*value, "true" | "false")
            }
            ("menu_result", _) => matches!(*value, "none" | "close" | "quit"),
            ("value", "checkbox") => matches!(*value, "on" | "off" | "gray"),
            ("value", "ring" | "slider" | "numeric")
            | ("minvalue" | "maxvalue" | "stepsize" | "minlength" | "maxlength", _) => {
                value.parse::<i64>().is_ok()
            }
            _ => true,
        });
        faults.extend((!is_valid).then_some(Err("Missing or invalid value")));
    }
    faults
}
