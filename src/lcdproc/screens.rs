//! `screen_add`, `screen_del` and `screen_set`.

use std::sync::Arc;

use super::model::{Backlight, Class, Client, MOST_ID_BYTES, MOST_SCREENS, Screen, TICK};
use super::tokens::number;

const UNKNOWN_BACKLIGHT: &str = "unknown backlight mode";

pub fn obey(client: &mut Client, command: &str, arguments: &[&str], size: [i32; 2]) {
    let place = arguments
        .first()
        .and_then(|id| client.screens.iter().position(|screen| screen.id == *id));
    let outcome = match (command, arguments, place) {
        ("screen_add", [_], Some(_)) => Err("Screen already exists"),
        ("screen_add", [id], None)
            if client.screens.len() >= MOST_SCREENS || id.len() > MOST_ID_BYTES =>
        {
            Err("Past the limit on screens, or on the length of an id")
        }
        ("screen_add", [id], None) => {
            client.screens.push(Arc::new(blank((*id).into(), size)));
            Ok(())
        }
        ("screen_del", [_], Some(place)) => {
            client.screens.remove(place);
            Ok(())
        }
        ("screen_set", [_, options @ ..], Some(place)) if !options.is_empty() => {
            let replies = set(Arc::make_mut(&mut client.screens[place]), options);
            return replies.into_iter().for_each(|reply| client.answer(reply));
        }
        ("screen_del", [_], None) | ("screen_set", [_, _, ..], None) => Err("Unknown screen id"),
        _ => Err("Wrong number of arguments"),
    };
    client.answer(outcome);
}

fn blank(id: String, size: [i32; 2]) -> Screen {
    Screen {
        id,
        class: Class::Info,
        duration: TICK * 32,
        timeout: None,
        size,
        backlight: None,
        has_heartbeat: false,
        has_cursor: false,
        cursor: [1, 1],
        widgets: Vec::new(),
    }
}

/// A reply for each option.
fn set(screen: &mut Screen, options: &[&str]) -> Vec<Result<(), &'static str>> {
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
    let (mut words, mut replies) = (options.iter(), Vec::new());
    while let Some(option) = words
        .next()
        .map(|word| word.strip_prefix('-').unwrap_or(word))
    {
        let value = OPTIONS
            .contains(&option)
            .then(|| words.next())
            .ok_or("invalid parameter");
        let outcome = value
            .and_then(|value| set_option(screen, option, value.ok_or("the option needs a value")?));
        replies.push(outcome);
        // LCDd complains, and then says "success" too.
        replies.extend((outcome == Err(UNKNOWN_BACKLIGHT)).then_some(Ok(())));
    }
    replies
}

fn set_option(screen: &mut Screen, option: &str, value: &str) -> Result<(), &'static str> {
    let positive = Some(number(value)).filter(|&number| number > 0);
    match (option, value) {
        ("priority", _) => screen.class = class(value).ok_or("invalid argument at -priority")?,
        ("duration", _) => {
            screen.duration = positive.map_or(screen.duration, |ticks| TICK * ticks as u32)
        }
        ("timeout", _) => {
            screen.timeout = positive.map(|ticks| TICK * ticks as u32).or(screen.timeout)
        }
        ("wid", _) => screen.size[0] = positive.unwrap_or(screen.size[0]),
        ("hgt", _) => screen.size[1] = positive.unwrap_or(screen.size[1]),
        ("heartbeat", "on" | "off" | "open") => screen.has_heartbeat = value == "on",
        ("backlight", _) => {
            screen.backlight = backlight(value, screen.backlight).ok_or(UNKNOWN_BACKLIGHT)?
        }
        ("cursor", "on" | "off" | "under" | "block") => screen.has_cursor = value != "off",
        ("cursor_x" | "cursor_y", _) => {
            let axis = usize::from(option == "cursor_y");
            screen.cursor[axis] = positive
                .filter(|&at| at <= screen.size[axis])
                .ok_or("Cursor position outside screen")?;
        }
        _ => {}
    }
    Ok(())
}

fn class(word: &str) -> Option<Class> {
    Some(match (word, number(word)) {
        ("hidden", _) => Class::Hidden,
        ("background", _) | (_, 192..) => Class::Background,
        ("info", _) | (_, 65..) => Class::Info,
        ("foreground", _) | (_, 1..) => Class::Foreground,
        ("alert", _) => Class::Alert,
        ("input", _) => Class::Input,
        _ => return None,
    })
}

/// The setting after `word`, if that is one of the words for it.
pub fn backlight(word: &str, before: Option<Backlight>) -> Option<Option<Backlight>> {
    Some(match word {
        "on" => Some(Backlight::On),
        "off" => Some(Backlight::Off),
        "toggle" => before.map(|light| {
            if light == Backlight::Off {
                Backlight::On
            } else {
                Backlight::Off
            }
        }),
        "blink" | "flash" => Some(Backlight::Blink),
        "open" => None,
        _ => return None,
    })
}
