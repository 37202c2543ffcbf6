//! Passes a line from a client to the code for its command.

use super::{general, keys, menus, screens, tokens, widgets};
use crate::lcdproc::model::client::LcdprocClientId;
use crate::lcdproc::model::state::LcdprocServerState;

/// How much of an unknown command is repeated in the reply.
const MAX_ECHOED_CHARACTERS: usize = 40;

pub fn execute_line(state: &mut LcdprocServerState, client_id: LcdprocClientId, line: &[u8]) {
    let Some(client) = state.clients.get_mut(&client_id) else {
        return;
    };
    let Some(sent_words) = tokens::split_words(line) else {
        client.send_error("Could not parse command");
        return;
    };
    let words: Vec<String> = sent_words
        .iter()
        .map(|word| state.charset.decode(word))
        .collect();
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    let Some((&command, arguments)) = words.split_first() else {
        return;
    };
    match command {
        "hello" => general::hello(client, arguments, state.display),
        "bye" => client.should_disconnect = true,
        "test_func" => general::test_func(client, &words),
        _ if !client.has_sent_hello => client.send_error("Send hello first"),
        _ => {
            let last_word = sent_words.last().map(Vec::as_slice).unwrap_or_default();
            execute_after_hello(state, client_id, command, arguments, last_word);
        }
    }
}

fn execute_after_hello(
    state: &mut LcdprocServerState,
    client_id: LcdprocClientId,
    command: &str,
    arguments: &[&str],
    last_word: &[u8],
) {
    let Some(client) = state.clients.get_mut(&client_id) else {
        return;
    };
    match (command, arguments) {
        ("noop", _) => client.send_line("noop complete"),
        ("info", _) => {
            general::info(client, arguments, state.info_reply);
            client.output_meaning = Some(state.output_meaning);
        }
        ("client_set", [option, value]) => general::client_set(client, option, value),
        ("sleep", [seconds]) => general::sleep(client, seconds),
        ("backlight", [mode]) => {
            general::backlight(client, mode);
            state.has_changed = true;
        }
        ("output", [value]) => {
            // MythTV sends a mask of its own, without asking what the panel is.
            if let Some(bits) = general::output(client, value)
                && let Some(meaning) = client.output_meaning
            {
                state.output.set(client_id, meaning, bits);
                state.has_changed = true;
            }
        }
        ("client_add_key", [_, ..]) => keys::add(state, client_id, arguments),
        ("client_del_key", [_, ..]) => keys::delete(client, arguments),
        (
            "menu_add_item" | "menu_set_item" | "menu_del_item" | "menu_goto" | "menu_set_main",
            _,
        ) => {
            menus::execute(client, command, arguments);
        }
        ("screen_add" | "screen_del" | "screen_set", _) => {
            screens::execute(client, command, arguments, state.display.size);
            state.has_changed = true;
        }
        ("widget_add" | "widget_del" | "widget_set", _) => {
            let text = widgets::UndecodedText {
                bytes: last_word,
                charset: state.charset,
            };
            let result = widgets::execute(client, command, arguments, text);
            if result.is_ok() {
                state.has_changed = true;
            }
            client.send_result(result);
        }
        (
            "client_set" | "sleep" | "backlight" | "output" | "client_add_key" | "client_del_key",
            _,
        ) => {
            client.send_error(&format!("Wrong arguments for {command}"));
        }
        _ => {
            let echoed: String = command.chars().take(MAX_ECHOED_CHARACTERS).collect();
            client.send_error(&format!("Invalid command \"{echoed}\""));
        }
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;
    use vfdash_core::Motion;

    use super::*;
    use crate::lcdproc::drawing::layout::describe_screen;
    use crate::lcdproc::model::client::LcdprocClient;

    const CLIENT_ID: LcdprocClientId = 1;

    /// Regular expressions, in which `N` stands for [`NUMBER_PATTERN`].
    const COMMAND_PATTERNS: [&str; 5] = [
        "widget_add s [a-c] (string|hbar|vbar|icon|title|scroller|frame|num)( -in [a-c])?",
        "widget_del s [a-c]",
        "widget_set s [a-c]( N){2,6}( [hvm] -?N)?( PLAY| [a-zé ]{0,40})?",
        "screen_set s -(wid|hgt|duration|timeout|cursor_x) -?N",
        "(menu_add_item|menu_set_item|menu_del_item|client_add_key|output|sleep)\
         ( [a-c-]{0,3}| N| menu){0,5}",
    ];
    const NUMBER_PATTERN: &str = "(0|1|2|9|[0-9]{1,12})";

    fn any_line() -> impl Strategy<Value = Vec<u8>> {
        let pattern = COMMAND_PATTERNS.join("|").replace('N', NUMBER_PATTERN);
        let commands = proptest::string::string_regex(&pattern).unwrap();
        prop_oneof![
            1 => vec(any::<u8>(), 0..60),
            5 => commands.prop_map(String::into_bytes),
        ]
    }

    fn repeatable_config() -> ProptestConfig {
        ProptestConfig {
            cases: 200,
            rng_seed: RngSeed::Fixed(13666),
            failure_persistence: None,
            ..ProptestConfig::default()
        }
    }

    fn state_with_one_client() -> LcdprocServerState {
        let mut state = LcdprocServerState::default();
        state.clients.insert(CLIENT_ID, LcdprocClient::default());
        execute_line(&mut state, CLIENT_ID, b"hello");
        state
    }

    #[test]
    fn info_is_answered_from_the_state() {
        let mut state = state_with_one_client();
        state.info_reply = "Another panel";
        execute_line(&mut state, CLIENT_ID, b"info");
        let replies = &state.clients[&CLIENT_ID].unsent;
        assert!(replies.ends_with(b"\nAnother panel\n"));
    }

    proptest! {
        #![proptest_config(repeatable_config())]

        #[test]
        fn any_bytes_get_whole_lines_in_reply_and_can_be_drawn(lines in vec(any_line(), 0..120)) {
            let mut state = state_with_one_client();
            execute_line(&mut state, CLIENT_ID, b"screen_add s");
            for line in &lines {
                execute_line(&mut state, CLIENT_ID, line);
            }
            let client = &state.clients[&CLIENT_ID];
            prop_assert!(client.unsent.ends_with(b"\n"));
            prop_assert!(!client.unsent.contains(&b'\r'));

            let theme = Default::default();
            for model in vfdash_drivers::models() {
                let panel = model.info();
                let node = describe_screen(&client.screens[0], state.display, &panel, &theme);
                Motion::default().draw(panel.room(), Duration::ZERO, |canvas| node.draw(canvas));
            }
        }
    }
}
