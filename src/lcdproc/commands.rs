//! One line in, its replies out.

use super::model::{Backlight, CELL, ClientId, MOST_ID_BYTES, MOST_KEYS, World};
use super::{screens, tokens, widgets};

/// Kodi sends its icons only to a driver whose description starts like the MDM166A's.
const INFO: &str = "Targa mdm166a icons, on any panel of vfdash";

impl World {
    pub fn obey(&mut self, id: ClientId, line: &[u8]) {
        let ([columns, rows], Some(client)) = (self.size, self.clients.get_mut(&id)) else {
            return;
        };
        let Some(words) = tokens::split(line) else {
            return client.say("huh? Could not parse command");
        };
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        let Some((&command, arguments)) = words.split_first() else {
            return;
        };
        match (command, arguments) {
            ("hello", _) => {
                if !arguments.is_empty() {
                    client.say("huh? extra parameters ignored");
                }
                client.has_greeted = true;
                let [width, height] = CELL;
                client.say(&format!(
                    "connect LCDproc 0.5.9 protocol 0.3 lcd wid {columns} hgt {rows} cellwid {width} cellhgt {height}"
                ));
            }
            ("bye", _) => client.is_leaving = true,
            ("test_func", _) => {
                (0..)
                    .zip(&words)
                    .for_each(|(at, word)| client.say(&format!("test_func_func:  {at} -> {word}")));
            }
            _ if !client.has_greeted => client.say("huh? Send hello first"),
            ("noop", _) => client.say("noop complete"),
            ("info", _) => {
                if !arguments.is_empty() {
                    client.say("huh? Extra arguments ignored");
                }
                client.has_asked_info = true;
                client.say(INFO);
            }
            ("client_set", ["name" | "-name", _]) => {
                client.is_named = true;
                client.say("success");
            }
            ("client_set", [_, _]) => (0..2).for_each(|_| client.say("huh? invalid parameter")),
            ("sleep", [seconds]) => {
                match whole_number(seconds) {
                    Some(seconds) => {
                        client.say(&format!("sleeping {} seconds", seconds.clamp(1, 60)))
                    }
                    None => return client.say("huh? invalid parameter"),
                }
                client.say("huh? ignored (not fully implemented)");
            }
            ("backlight", [word]) => {
                client.backlight =
                    screens::backlight(word, client.backlight).unwrap_or(client.backlight);
                self.has_changed = true;
                client.say("success");
            }
            ("output", [word]) => {
                let bits = match *word {
                    "on" => Some(-1),
                    "off" => Some(0),
                    number => whole_number(number),
                };
                client.answer(bits.map(drop).ok_or("invalid parameter"));
                // MythTV sends a mask of its own, without asking what the panel is.
                if let Some(bits) = bits.filter(|_| client.has_asked_info) {
                    (self.output, self.has_changed) = (bits as u32, true);
                }
            }
            ("client_add_key", [_, ..]) => self.add_keys(id, arguments),
            ("client_del_key", [_, ..]) => {
                client
                    .keys
                    .retain(|(key, _)| !arguments.contains(&key.as_str()));
                client.say("success");
            }
            (
                "menu_add_item" | "menu_set_item" | "menu_del_item" | "menu_goto" | "menu_set_main",
                _,
            ) => {
                let replies = client.menus.obey(command, arguments, client.is_named);
                replies.into_iter().for_each(|reply| client.answer(reply));
            }
            ("screen_add" | "screen_del" | "screen_set", _) => {
                screens::obey(client, command, arguments, self.size);
                self.has_changed = true;
            }
            ("widget_add" | "widget_del" | "widget_set", _) => {
                let outcome = widgets::obey(client, command, arguments);
                self.has_changed |= outcome.is_ok();
                client.answer(outcome);
            }
            (
                "client_set" | "sleep" | "backlight" | "output" | "client_add_key"
                | "client_del_key",
                _,
            ) => {
                client.say(&format!("huh? Wrong arguments for {command}"));
            }
            _ => client.say(&format!(
                "huh? Invalid command \"{}\"",
                command.chars().take(40).collect::<String>()
            )),
        }
    }

    fn add_keys(&mut self, id: ClientId, arguments: &[&str]) {
        let option = arguments.first().filter(|word| word.starts_with('-'));
        let is_exclusive = option == Some(&"-exclusively");
        let mut replies = Vec::from_iter(
            option
                .filter(|it| !is_exclusive && **it != "-shared")
                .map(|_| Err("Invalid option")),
        );
        for &key in &arguments[usize::from(option.is_some())..] {
            let mut claims = self.clients.values().flat_map(|client| &client.keys);
            let is_taken = claims
                .any(|(claimed, was_exclusive)| claimed == key && (is_exclusive || *was_exclusive));
            match self
                .clients
                .get_mut(&id)
                .filter(|it| !is_taken && it.keys.len() < MOST_KEYS && key.len() <= MOST_ID_BYTES)
            {
                Some(client) if client.keys.iter().any(|(claimed, _)| claimed == key) => {}
                Some(client) => client.keys.push((key.into(), is_exclusive)),
                None => replies.push(Err("Could not reserve key")),
            }
        }
        if let Some(client) = self.clients.get_mut(&id) {
            replies
                .into_iter()
                .chain([Ok(())])
                .for_each(|reply| client.answer(reply));
        }
    }

    /// Passes a key on under the first of its names that a client has claimed, and says whether one has.
    pub fn press(&mut self, names: &[&str]) -> bool {
        for (id, client) in &mut self.clients {
            let is_showing = self.showing.as_ref().is_some_and(|(owner, _)| owner == id);
            let is_claimed = |name: &&&str| {
                client
                    .keys
                    .iter()
                    .any(|(key, is_exclusive)| key == *name && (*is_exclusive || is_showing))
            };
            if let Some(name) = names.iter().find(is_claimed) {
                client.say(&format!("key {name}"));
                return true;
            }
        }
        false
    }
}

/// The light of a screen: the client's own word beats the screen's.
pub fn light(client: Option<Backlight>, screen: Option<Backlight>) -> Backlight {
    client.or(screen).unwrap_or(Backlight::On)
}

/// Decimal, `0x` hex or `0` octal, and nothing after it.
fn whole_number(word: &str) -> Option<i64> {
    let (sign, digits) = word
        .strip_prefix('-')
        .map_or((1, word), |digits| (-1, digits));
    let size = match digits.strip_prefix("0x").or(digits.strip_prefix("0X")) {
        Some(hex) => i64::from_str_radix(hex, 16),
        None => i64::from_str_radix(digits, if digits.starts_with('0') { 8 } else { 10 }),
    };
    size.ok()?.checked_mul(sign)
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use proptest::prelude::*;
    use vfdash_core::Motion;

    use super::super::picture;
    use super::*;

    fn line() -> impl Strategy<Value = Vec<u8>> {
        let commands = "widget_add s [a-c] (string|hbar|vbar|icon|title|scroller|frame|num)( -in [a-c])?|widget_del s [a-c]|\
            widget_set s [a-c]( N){2,6}( [hvm] -?N)?( PLAY| [a-zé ]{0,40})?|screen_set s -(wid|hgt|duration|timeout|cursor_x) -?N|\
            (menu_add_item|menu_set_item|menu_del_item|client_add_key|output|sleep)( [a-c-]{0,3}| N| menu){0,5}";
        let plausible =
            proptest::string::string_regex(&commands.replace('N', "(0|1|2|9|[0-9]{1,12})"))
                .unwrap();
        prop_oneof![1 => proptest::collection::vec(any::<u8>(), 0..60), 5 => plausible.prop_map(String::into_bytes)]
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 200, rng_seed: prop::test_runner::RngSeed::Fixed(13666), failure_persistence: None, ..Default::default() })]

        #[test]
        fn any_bytes_get_whole_lines_in_reply_and_can_be_drawn(lines in proptest::collection::vec(line(), 0..120)) {
            let mut world = World { size: [16, 2], clients: [(1, Default::default())].into(), ..World::default() };
            for line in [b"hello".to_vec(), b"screen_add s".to_vec()].iter().chain(&lines) {
                world.obey(1, line);
            }
            let client = &world.clients[&1];
            prop_assert!(client.unread.ends_with(b"\n") && !client.unread.contains(&b'\r'));
            for panel in vfdash_drivers::models().iter().map(|model| model.info()) {
                let node = picture::describe(&client.screens[0], world.size, panel.room(), &Default::default());
                Motion::default().draw(panel.room(), Duration::ZERO, |canvas| node.draw(canvas));
            }
        }
    }
}
