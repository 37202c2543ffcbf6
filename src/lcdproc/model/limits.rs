//! The limits on what clients can make the server hold.

pub const MAX_CLIENTS: usize = 128;
pub const MAX_LINE_BYTES: usize = 8192;
pub const MAX_WORDS_PER_LINE: usize = 39;
pub const MAX_SCREENS_PER_CLIENT: usize = 32;
pub const MAX_KEYS_PER_CLIENT: usize = 64;
pub const MAX_MENU_ITEMS_PER_CLIENT: usize = 1024;
pub const MAX_UNSENT_BYTES_PER_CLIENT: usize = 256 * 1024;
pub const MAX_WIDGETS_PER_SCREEN: usize = 256;
pub const MAX_FRAME_DEPTH: usize = 8;
pub const MAX_ID_BYTES: usize = 256;
pub const MAX_TEXT_CHARACTERS: usize = 1024;
/// Far outside any panel, and small enough to multiply without overflow.
pub const MAX_COORDINATE: i32 = 10_000;
