//! The commands about the client itself and the display as a whole.

use vfdash_drivers::lcdd;

use super::screens::parse_backlight;
use super::tokens::parse_c_integer;
use crate::lcdproc::model::client::{INVALID_PARAMETER, LcdprocClient};
use crate::lcdproc::model::units::{AnnouncedDisplay, CELL_HEIGHT, SizeInCells};

const MAX_SLEEP_SECONDS: i64 = 60;

pub fn hello(client: &mut LcdprocClient, arguments: &[&str], display: AnnouncedDisplay) {
    if !arguments.is_empty() {
        client.send_error("extra parameters ignored");
    }
    client.has_sent_hello = true;
    let SizeInCells { columns, rows } = display.size;
    let cell_width = display.cell_width;
    client.send_line(&format!(
        "connect LCDproc 0.5.9 protocol 0.3 lcd wid {columns} hgt {rows} \
         cellwid {cell_width} cellhgt {CELL_HEIGHT}"
    ));
}

pub fn test_func(client: &mut LcdprocClient, words: &[&str]) {
    for (index, word) in words.iter().enumerate() {
        client.send_line(&format!("test_func_func:  {index} -> {word}"));
    }
}

pub fn info(client: &mut LcdprocClient, arguments: &[&str], reply: &str) {
    if !arguments.is_empty() {
        client.send_error("Extra arguments ignored");
    }
    client.send_line(reply);
}

pub fn client_set(client: &mut LcdprocClient, option: &str, value: &str) {
    if value == lcdd::client_name() {
        // One of this process's own panels has been led back here.
        client.send_error(lcdd::OWN_SERVER_REPLY);
    } else if matches!(option, "name" | "-name") {
        client.has_name = true;
        client.send_success();
    } else {
        // One error for the option, and one for its value.
        client.send_error(INVALID_PARAMETER);
        client.send_error(INVALID_PARAMETER);
    }
}

pub fn sleep(client: &mut LcdprocClient, seconds: &str) {
    let Some(seconds) = parse_c_integer(seconds) else {
        client.send_error(INVALID_PARAMETER);
        return;
    };
    let seconds = seconds.clamp(1, MAX_SLEEP_SECONDS);
    client.send_line(&format!("sleeping {seconds} seconds"));
    client.send_error("ignored (not fully implemented)");
}

/// An unknown mode changes nothing, and is not an error.
pub fn backlight(client: &mut LcdprocClient, mode: &str) {
    if let Ok(backlight) = parse_backlight(mode, client.backlight) {
        client.backlight = backlight;
    }
    client.send_success();
}

/// Returns the new bits, unless they are refused.
pub fn output(client: &mut LcdprocClient, value: &str) -> Option<u32> {
    let bits = match value {
        "on" => Some(u32::MAX),
        "off" => Some(0),
        number => parse_c_integer(number).map(|bits| bits as u32),
    };
    if bits.is_none() {
        client.send_error(INVALID_PARAMETER);
        return None;
    }
    client.send_success();
    bits
}
