//! `screen_add`, `screen_del` and `screen_set`.

use std::sync::Arc;

use super::tokens::parse_leading_integer;
use crate::lcdproc::model::client::{
    INVALID_PARAMETER, LcdprocClient, LcdprocCommandResult, WRONG_ARGUMENT_COUNT,
};
use crate::lcdproc::model::limits::{MAX_ID_BYTES, MAX_SCREENS_PER_CLIENT};
use crate::lcdproc::model::screen::{LcdprocBacklight, LcdprocPriority, LcdprocScreen};
use crate::lcdproc::model::units::{SizeInCells, TICK};

pub const UNKNOWN_SCREEN: &str = "Unknown screen id";
const UNKNOWN_BACKLIGHT: &str = "unknown backlight mode";

const OPTIONS: [&str; 11] = [
    "name",
    "priority",
    "duration",
    "timeout",
    "wid",
    "hgt",
    "heartbeat",
    "backlight",
    "cursor",
    "cursor_x",
    "cursor_y",
];

pub fn execute(
    client: &mut LcdprocClient,
    command: &str,
    arguments: &[&str],
    display_size: SizeInCells,
) {
    match (command, arguments) {
        ("screen_add", [id]) => {
            let result = add(client, id, display_size);
            client.send_result(result);
        }
        ("screen_del", [id]) => {
            let result = delete(client, id);
            client.send_result(result);
        }
        ("screen_set", [id, options @ ..]) if !options.is_empty() => set(client, id, options),
        _ => client.send_error(WRONG_ARGUMENT_COUNT),
    }
}

fn add(client: &mut LcdprocClient, id: &str, size: SizeInCells) -> LcdprocCommandResult {
    if client.screen_index(id).is_some() {
        return Err("Screen already exists");
    }
    if client.screens.len() >= MAX_SCREENS_PER_CLIENT || id.len() > MAX_ID_BYTES {
        return Err("Past the limit on screens, or on the length of an id");
    }
    client.screens.push(Arc::new(LcdprocScreen::new(id, size)));
    Ok(())
}

fn delete(client: &mut LcdprocClient, id: &str) -> LcdprocCommandResult {
    let index = client.screen_index(id).ok_or(UNKNOWN_SCREEN)?;
    client.screens.remove(index);
    Ok(())
}

/// Sends a reply for each option.
fn set(client: &mut LcdprocClient, id: &str, options: &[&str]) {
    let Some(index) = client.screen_index(id) else {
        client.send_error(UNKNOWN_SCREEN);
        return;
    };
    let mut words = options.iter();
    while let Some(word) = words.next() {
        let option = word.strip_prefix('-').unwrap_or(word);
        if !OPTIONS.contains(&option) {
            client.send_error(INVALID_PARAMETER);
            continue;
        }
        let Some(value) = words.next() else {
            client.send_error("the option needs a value");
            return;
        };
        let screen = Arc::make_mut(&mut client.screens[index]);
        let result = set_option(screen, option, value);
        client.send_result(result);
        if result == Err(UNKNOWN_BACKLIGHT) {
            // LCDd reports the error, and then says "success" too.
            client.send_success();
        }
    }
}

/// Most options ignore a value that they cannot use.
fn set_option(screen: &mut LcdprocScreen, option: &str, value: &str) -> LcdprocCommandResult {
    let number = parse_leading_integer(value);
    match (option, value) {
        ("priority", _) => screen.priority = parse_priority(value)?,
        ("duration", _) if number > 0 => screen.duration = TICK * number as u32,
        ("timeout", _) if number > 0 => screen.timeout = Some(TICK * number as u32),
        ("wid", _) if number > 0 => screen.size.columns = number,
        ("hgt", _) if number > 0 => screen.size.rows = number,
        ("heartbeat", "on") => screen.has_heartbeat = true,
        ("heartbeat", "off" | "open") => screen.has_heartbeat = false,
        ("backlight", _) => screen.backlight = parse_backlight(value, screen.backlight)?,
        ("cursor", "on" | "under" | "block") => screen.has_cursor = true,
        ("cursor", "off") => screen.has_cursor = false,
        ("cursor_x", _) => screen.cursor.column = check_cursor(number, screen.size.columns)?,
        ("cursor_y", _) => screen.cursor.row = check_cursor(number, screen.size.rows)?,
        _ => {}
    }
    Ok(())
}

fn check_cursor(coordinate: i32, max: i32) -> LcdprocCommandResult<i32> {
    if (1..=max).contains(&coordinate) {
        Ok(coordinate)
    } else {
        Err("Cursor position outside screen")
    }
}

/// The name of a class, or a number. A lower number is a higher priority.
fn parse_priority(word: &str) -> LcdprocCommandResult<LcdprocPriority> {
    match word {
        "hidden" => Ok(LcdprocPriority::Hidden),
        "background" => Ok(LcdprocPriority::Background),
        "info" => Ok(LcdprocPriority::Info),
        "foreground" => Ok(LcdprocPriority::Foreground),
        "alert" => Ok(LcdprocPriority::Alert),
        "input" => Ok(LcdprocPriority::Input),
        number => match parse_leading_integer(number) {
            1..=64 => Ok(LcdprocPriority::Foreground),
            65..=191 => Ok(LcdprocPriority::Info),
            192.. => Ok(LcdprocPriority::Background),
            _ => Err("invalid argument at -priority"),
        },
    }
}

/// The setting that follows from `mode`. It is `None` if the choice is left open.
pub fn parse_backlight(
    mode: &str,
    current: Option<LcdprocBacklight>,
) -> LcdprocCommandResult<Option<LcdprocBacklight>> {
    use LcdprocBacklight::{Blink, Off, On};
    match mode {
        "on" => Ok(Some(On)),
        "off" => Ok(Some(Off)),
        "blink" | "flash" => Ok(Some(Blink)),
        "open" => Ok(None),
        "toggle" => match current {
            Some(Off) => Ok(Some(On)),
            Some(On | Blink) => Ok(Some(Off)),
            None => Ok(None),
        },
        _ => Err(UNKNOWN_BACKLIGHT),
    }
}
