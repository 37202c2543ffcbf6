//! The menu items that a client has added. Only enough is kept to check its later commands.

use std::collections::BTreeMap;

#[derive(Clone, Copy, PartialEq)]
pub enum LcdprocMenuItemKind {
    Menu,
    Action,
    Checkbox,
    Ring,
    Slider,
    Numeric,
    Alpha,
    Ip,
}

struct LcdprocMenuItem {
    /// The id of the menu that it is in; empty for the client's main menu.
    parent: String,
    kind: LcdprocMenuItemKind,
}

#[derive(Default)]
pub struct LcdprocMenus {
    items_by_id: BTreeMap<String, LcdprocMenuItem>,
}

impl LcdprocMenus {
    pub fn item_count(&self) -> usize {
        self.items_by_id.len()
    }

    pub fn contains(&self, id: &str) -> bool {
        self.items_by_id.contains_key(id)
    }

    pub fn kind_of(&self, id: &str) -> Option<LcdprocMenuItemKind> {
        self.items_by_id.get(id).map(|item| item.kind)
    }

    pub fn insert(&mut self, id: &str, parent: &str, kind: LcdprocMenuItemKind) {
        let parent = parent.into();
        let item = LcdprocMenuItem { parent, kind };
        self.items_by_id.insert(id.into(), item);
    }

    /// Removes the item and all items below it. Returns whether there was such an item.
    pub fn remove(&mut self, id: &str) -> bool {
        let Some((id, _)) = self.items_by_id.remove_entry(id) else {
            return false;
        };
        let mut removed_ids = vec![id];
        while let Some(parent) = removed_ids.pop() {
            let children = self
                .items_by_id
                .extract_if(.., |_, item| item.parent == parent);
            removed_ids.extend(children.map(|(id, _)| id));
        }
        true
    }
}
