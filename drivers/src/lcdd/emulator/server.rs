//! Reading a client's lines, and answering them.

use embedded_graphics::geometry::Size;

use super::screen::EmulatedScreen;
use crate::characters::character_glass;
use crate::emulator::{Emulator, Glass, Violation, require};
use crate::lcdd::protocol::KEYS;

/// LCDd's buffer.
const MAX_WRITE_BYTES: usize = 8192;
/// Nobody takes the replies to a wire log that is replayed.
const MAX_OUTPUT_BYTES: usize = 1 << 20;

/// An LCDd with one client and one screen. It refuses what the real one would refuse, lose, or
/// accept and then not draw.
pub struct LcddEmulator {
    grid: Size,
    has_client: bool,
    screen: Option<EmulatedScreen>,
    reserved_keys: Vec<String>,
    output: Vec<u8>,
}

impl LcddEmulator {
    /// A server whose display has these columns and rows.
    pub fn new(grid: Size) -> Self {
        Self {
            grid: grid.component_max(Size::new(1, 1)),
            has_client: false,
            screen: None,
            reserved_keys: Vec::new(),
            output: Vec::new(),
        }
    }

    fn send_line(&mut self, line: &str) {
        if self.output.len() < MAX_OUTPUT_BYTES {
            self.output.extend(line.bytes());
            self.output.push(b'\n');
        }
    }

    /// `hello` stands for a new connection.
    fn greet(&mut self) {
        *self = Self::new(self.grid);
        self.has_client = true;
        let Size { width, height } = self.grid;
        self.send_line(&format!(
            "connect LCDproc 0.5.9 protocol 0.3 lcd wid {width} hgt {height} cellwid 5 cellhgt 8"
        ));
    }

    fn execute(&mut self, words: &[&str]) -> Result<(), Violation> {
        if words == ["hello"] {
            self.greet();
            return Ok(());
        }
        require!(self.has_client, "a command comes before `hello`");
        match (words, &mut self.screen) {
            (["client_set", "-name", _], _) => {}
            (["client_add_key", "-shared", key], _) => self.reserved_keys.push(key.to_string()),
            (["screen_add", id], None) => self.screen = Some(EmulatedScreen::new(id, self.grid)),
            ([command, id, arguments @ ..], Some(screen)) if screen.id == *id => {
                screen.execute(command, arguments)?;
            }
            _ => return Err(Violation(format!("`{}` is not expected", words.join(" ")))),
        }
        self.send_line("success");
        Ok(())
    }
}

impl Emulator for LcddEmulator {
    fn feed(&mut self, bytes: &[u8]) -> Result<(), Violation> {
        require!(
            bytes.len() < MAX_WRITE_BYTES,
            "LCDd cannot read {} bytes at once",
            bytes.len()
        );
        require!(
            bytes.ends_with(b"\n"),
            "LCDd loses a line that comes in pieces"
        );
        let latin_1: String = bytes.iter().map(|&byte| char::from(byte)).collect();
        for line in latin_1.split_terminator('\n') {
            let words = split_words(line)?;
            self.execute(&words.iter().map(String::as_str).collect::<Vec<_>>())?;
        }
        Ok(())
    }

    /// A frame may take several writes, so its widgets are checked only here.
    fn finish(&self) -> Result<(), Violation> {
        self.screen
            .as_ref()
            .map_or(Ok(()), EmulatedScreen::check_all_is_drawn)
    }

    fn glass(&self) -> Glass {
        let blank = EmulatedScreen::new("", self.grid);
        let screen = self.screen.as_ref().unwrap_or(&blank);
        let mut glass = character_glass(screen.grid, &screen.cells());
        glass.brightness = if screen.is_backlight_on { 1.0 } else { 0.0 };
        glass
    }

    fn power_cycle(&mut self) {
        *self = Self::new(self.grid);
    }

    fn take_output(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.output)
    }

    fn press(&mut self, key: &str) -> bool {
        let Some((_, name)) = KEYS.iter().find(|(known, _)| *known == key) else {
            return false;
        };
        if self.reserved_keys.iter().any(|reserved| reserved == name) {
            self.send_line(&format!("key {name}"));
        }
        true
    }
}

/// Spaces part the words, except between quotes. A backslash protects the next character.
fn split_words(line: &str) -> Result<Vec<String>, Violation> {
    require!(
        !line.contains(char::is_control),
        "a line has a control character"
    );
    let mut words = vec![String::new()];
    let mut is_quoted = false;
    let mut is_protected = false;
    for character in line.chars() {
        let last = words.len() - 1;
        match character {
            _ if is_protected => {
                words[last].push(character);
                is_protected = false;
            }
            '\\' => is_protected = true,
            '"' => is_quoted = !is_quoted,
            ' ' if !is_quoted => words.push(String::new()),
            _ => words[last].push(character),
        }
    }
    require!(!is_quoted && !is_protected, "a line ends inside a quote");
    Ok(words)
}
