//! Lines at the bottom of the terminal that are redrawn in place, below the log.

use std::io::Write;

use parking_lot::Mutex;

const HIDE_CURSOR: &str = "\x1b[?25l";
const SHOW_CURSOR: &str = "\x1b[?25h";
const WRAP_OFF: &str = "\x1b[?7l";
const WRAP_ON: &str = "\x1b[?7h";
const ERASE_BELOW: &str = "\x1b[J";

/// What is on the screen. The cursor rests at its top, so that the log can push it down.
static SHOWN: Mutex<String> = Mutex::new(String::new());

pub fn show(lines: String) {
    let mut shown = SHOWN.lock();
    if *shown == lines {
        return;
    }
    if lines.is_empty() {
        emit(&format!("{ERASE_BELOW}{SHOW_CURSOR}"));
    } else {
        paint(&lines);
    }
    *shown = lines;
}

/// Makes room for what `print` prints, and draws the lines again below it.
pub fn print_above(print: impl FnOnce()) {
    let shown = SHOWN.lock();
    if shown.is_empty() {
        print();
        return;
    }
    emit(ERASE_BELOW);
    print();
    paint(&shown);
}

/// Leaves the last lines where they are, with the cursor below them.
pub fn restore_terminal() {
    let lines = std::mem::take(&mut *SHOWN.lock());
    if !lines.is_empty() {
        emit(&format!("\r{ERASE_BELOW}{lines}{SHOW_CURSOR}"));
    }
}

/// The columns and the lines that it can have. Lines that scroll out of sight cannot be redrawn.
pub fn room() -> (u32, u32) {
    const USUAL_SIZE: (u16, u16) = (80, 24);
    let (columns, lines) = match rustix::termios::tcgetwinsize(std::io::stdout()) {
        // A serial line has no size.
        Ok(size) if size.ws_col > 0 && size.ws_row > 0 => (size.ws_col, size.ws_row),
        _ => USUAL_SIZE,
    };
    // The cursor takes the line after the last.
    (columns.into(), u32::from(lines) - 1)
}

fn paint(lines: &str) {
    let cursor_up = format!("\x1b[{}A", lines.lines().count());
    // A line that wrapped would spoil the count of lines.
    emit(&format!(
        "{HIDE_CURSOR}{WRAP_OFF}{lines}{ERASE_BELOW}{WRAP_ON}{cursor_up}"
    ));
}

/// A terminal that has gone is no reason to stop the panels.
fn emit(text: &str) {
    let mut out = std::io::stdout().lock();
    let _ = out.write_all(text.as_bytes());
    let _ = out.flush();
}
