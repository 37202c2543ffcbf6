//! The menu commands. They are checked and answered so that clients carry on, but no menu is shown.

use crate::lcdproc::model::client::{LcdprocClient, LcdprocCommandResult, WRONG_ARGUMENT_COUNT};
use crate::lcdproc::model::limits::{MAX_ID_BYTES, MAX_MENU_ITEMS_PER_CLIENT};
use crate::lcdproc::model::menus::{LcdprocMenuItemKind, LcdprocMenus};

const UNKNOWN_ITEM: &str = "Cannot find item";
const UNKNOWN_MENU: &str = "Cannot find menu id";

/// A bad option gets an error of its own, and the command still succeeds.
pub fn execute(client: &mut LcdprocClient, command: &str, arguments: &[&str]) {
    let result = match (command, arguments) {
        ("menu_add_item", [parent, id, kind, rest @ ..]) => {
            add_item(client, parent, id, kind, rest)
        }
        ("menu_set_item", [_parent, id, options @ ..]) if !options.is_empty() => {
            set_item(client, id, options)
        }
        ("menu_del_item", [_parent, id]) => delete_item(&mut client.menus, id),
        ("menu_goto", ["_quit_"] | ["_quit_", _]) => Ok(()),
        ("menu_goto", [id] | [id, _]) => check_menu_exists(&client.menus, id),
        ("menu_set_main", ["_main_"]) => Ok(()),
        ("menu_set_main", [id]) => check_menu_exists(&client.menus, id),
        _ => Err(WRONG_ARGUMENT_COUNT),
    };
    client.send_result(result);
}

fn add_item(
    client: &mut LcdprocClient,
    parent: &str,
    id: &str,
    kind: &str,
    text_and_options: &[&str],
) -> LcdprocCommandResult {
    if !client.has_name {
        return Err("You need to give your client a name first");
    }
    let kind = parse_item_kind(kind)?;
    let menus = &mut client.menus;
    check_menu_exists(menus, parent)?;
    let is_past_limit = menus.item_count() >= MAX_MENU_ITEMS_PER_CLIENT || id.len() > MAX_ID_BYTES;
    if menus.contains(id) || is_past_limit {
        return Err("The id is in use, or past a limit");
    }
    menus.insert(id, parent, kind);
    let options = match text_and_options {
        [text, options @ ..] if !text.starts_with('-') => options,
        options => options,
    };
    report_bad_options(client, kind, options);
    Ok(())
}

fn set_item(client: &mut LcdprocClient, id: &str, options: &[&str]) -> LcdprocCommandResult {
    let kind = client.menus.kind_of(id).ok_or(UNKNOWN_ITEM)?;
    report_bad_options(client, kind, options);
    Ok(())
}

fn delete_item(menus: &mut LcdprocMenus, id: &str) -> LcdprocCommandResult {
    let was_removed = menus.remove(id);
    if was_removed {
        Ok(())
    } else {
        Err(UNKNOWN_ITEM)
    }
}

/// The empty id is the client's main menu.
fn check_menu_exists(menus: &LcdprocMenus, id: &str) -> LcdprocCommandResult {
    if id.is_empty() || menus.contains(id) {
        Ok(())
    } else {
        Err(UNKNOWN_MENU)
    }
}

fn parse_item_kind(word: &str) -> LcdprocCommandResult<LcdprocMenuItemKind> {
    match word {
        "menu" => Ok(LcdprocMenuItemKind::Menu),
        "action" => Ok(LcdprocMenuItemKind::Action),
        "checkbox" => Ok(LcdprocMenuItemKind::Checkbox),
        "ring" => Ok(LcdprocMenuItemKind::Ring),
        "slider" => Ok(LcdprocMenuItemKind::Slider),
        "numeric" => Ok(LcdprocMenuItemKind::Numeric),
        "alpha" => Ok(LcdprocMenuItemKind::Alpha),
        "ip" => Ok(LcdprocMenuItemKind::Ip),
        _ => Err("Invalid menuitem type"),
    }
}

fn report_bad_options(client: &mut LcdprocClient, kind: LcdprocMenuItemKind, options: &[&str]) {
    let mut words = options.iter();
    while let Some(word) = words.next() {
        match word.strip_prefix('-') {
            Some(option) if has_option(kind, option) => {
                let value = words.next();
                if !value.is_some_and(|value| is_valid_value(kind, option, value)) {
                    client.send_error("Missing or invalid value");
                }
            }
            _ => client.send_error("Unknown option for this type of item"),
        }
    }
}

fn has_option(kind: LcdprocMenuItemKind, option: &str) -> bool {
    use LcdprocMenuItemKind::{Action, Alpha, Checkbox, Ip, Menu, Numeric, Ring, Slider};
    match option {
        "text" | "is_hidden" | "prev" => true,
        "next" => kind != Menu,
        "value" => !matches!(kind, Menu | Action),
        "menu_result" => kind == Action,
        "allow_gray" => kind == Checkbox,
        "strings" => kind == Ring,
        "minvalue" | "maxvalue" => matches!(kind, Slider | Numeric),
        "stepsize" | "mintext" | "maxtext" => kind == Slider,
        "minlength" | "maxlength" | "password_char" => kind == Alpha,
        "allow_caps" | "allow_noncaps" | "allow_numbers" | "allowed_extra" => kind == Alpha,
        "v6" => kind == Ip,
        _ => false,
    }
}

fn is_valid_value(kind: LcdprocMenuItemKind, option: &str, value: &str) -> bool {
    use LcdprocMenuItemKind::{Checkbox, Numeric, Ring, Slider};
    let is_boolean = matches!(value, "true" | "false");
    let is_integer = value.parse::<i64>().is_ok();
    match option {
        "is_hidden" | "allow_gray" | "v6" => is_boolean,
        "allow_caps" | "allow_noncaps" | "allow_numbers" => is_boolean,
        "minvalue" | "maxvalue" | "stepsize" | "minlength" | "maxlength" => is_integer,
        "menu_result" => matches!(value, "none" | "close" | "quit"),
        "value" if kind == Checkbox => matches!(value, "on" | "off" | "gray"),
        "value" if matches!(kind, Ring | Slider | Numeric) => is_integer,
        _ => true,
    }
}
