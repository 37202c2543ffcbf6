//! The characters that are built into each kind of display.
//!
//! The two ROMs of the HD44780 are as RPLCD lists them.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use vfdash_core::CharacterDisplay;

use super::font::all_characters;
use super::stand_ins::has_close_stand_in;

/// Stands for a code that has nothing of use.
const UNUSED: char = '\u{FFFD}';

/// The Japanese ROM, which most HD44780s have.
pub(crate) static A00: LazyLock<CharacterRom> = LazyLock::new(|| {
    CharacterRom::with_ascii()
        .with(0x5C, "¥")
        .with(0x7E, "→←")
        .with(0xA1, "。「」、·ヲァィゥェォャュョッ")
        .with(0xB0, "ーアイウエオカキクケコサシスセソ")
        .with(0xC0, "タチツテトナニヌネノハヒフヘホマ")
        .with(0xD0, "ミムメモヤユヨラリルレロワン゛°")
        .with(0xE0, "αäßεµσρ�√���¢�ñö")
        .with(0xF0, "��θ∞ΩüΣπ��千万円÷�█")
        .with_twins("βß μµ ・· \u{3099}゛ \u{309A}° ゜°")
});

/// The European ROM.
pub(crate) static A02: LazyLock<CharacterRom> = LazyLock::new(european);
/// The iMON's VFD has bars where an HD44780 has its custom characters.
pub(crate) static IMON: LazyLock<CharacterRom> = LazyLock::new(|| european().with_bars());
/// For an iMON with some other ROM.
pub(crate) static IMON_ASCII: LazyLock<CharacterRom> =
    LazyLock::new(|| CharacterRom::with_ascii().with_bars());

/// Each of LCDd's drivers maps it to its display. `·` is left out, or every bar would depend on that.
pub(crate) static LATIN_1: LazyLock<CharacterRom> = LazyLock::new(|| {
    CharacterRom::with_ascii()
        .with(0xA1, "¡¢£¤¥¦§�©ª«��®�")
        .with(0xB0, "°±²³�µ¶��¹º»¼½¾¿")
        .with_latin_1_letters()
});
pub(crate) static ASCII: LazyLock<CharacterRom> = LazyLock::new(CharacterRom::with_ascii);

fn european() -> CharacterRom {
    CharacterRom::with_ascii()
        .with(0x10, "▶◀“”��●↲↑↓→←≤≥▲▼")
        .with(0x7F, "⌂")
        .with(0x80, "БДЖЗИЙЛПУЦЧШЩЪЫЭ")
        .with(0x90, "α♪ГπΣσ♬τ🕭θΩδ∞♥ε∩")
        .with(0xA0, "‖¡¢£¤¥¦§ƒ©ª«ЮЯ®‘")
        .with(0xB0, "°±²³�µ¶·ω¹º»¼½¾¿")
        .with_latin_1_letters()
        .with_twins("μµ ΓГ ĐÐ АA ВB ЕE ЁË КK МM НH ОO РP СC ТT ФØ ХX Ьb")
}

/// Which character each code shows.
#[derive(Default)]
pub(crate) struct CharacterRom {
    characters: BTreeMap<u8, char>,
    /// It also has the characters that look like one of those.
    codes: BTreeMap<char, u8>,
}

impl CharacterRom {
    fn with_ascii() -> Self {
        Self::default().with(b' ', &String::from_iter(' '..='~'))
    }

    fn with_latin_1_letters(self) -> Self {
        self.with(0xC0, &String::from_iter('À'..='ÿ'))
    }

    fn with_bars(self) -> Self {
        self.with(0x00, &String::from_iter(CharacterDisplay::VERTICAL_BARS))
            .with_twins("■█")
    }

    /// Puts these characters at the codes from `first`, in place of what was there.
    fn with(mut self, first: u8, characters: &str) -> Self {
        for (code, character) in (first..=u8::MAX).zip(characters.chars()) {
            if character == UNUSED {
                continue;
            }
            if let Some(replaced) = self.characters.insert(code, character) {
                self.codes.remove(&replaced);
            }
            self.codes.insert(character, code);
        }
        self
    }

    /// Each word is a character, and the one in the ROM that looks like it.
    fn with_twins(mut self, pairs: &str) -> Self {
        for pair in pairs.split(' ') {
            let pair: Vec<char> = pair.chars().collect();
            self.codes.insert(pair[0], self.codes[&pair[1]]);
        }
        self
    }

    pub fn code_of(&self, character: char) -> Option<u8> {
        self.codes.get(&character).copied()
    }

    pub fn character_at(&self, code: u8) -> Option<char> {
        self.characters.get(&code).copied()
    }

    /// What it has beyond ASCII.
    pub fn further_characters(&self) -> String {
        let characters = self.codes.keys();
        characters
            .filter(|character| !character.is_ascii())
            .collect()
    }

    /// The same, and what a custom character can add. A letter counts only if it has a stand-in of
    /// one cell, because there may be no custom character left for it.
    pub fn further_characters_with_custom(&self) -> String {
        let lacking = all_characters().filter(|&character| self.code_of(character).is_none());
        let mut added: Vec<char> = lacking
            .filter(|&character| has_close_stand_in(character))
            .collect();
        added.sort_unstable();
        self.further_characters() + &String::from_iter(added)
    }
}

#[cfg(test)]
mod tests {
    use super::super::font::dots_of;
    use super::*;

    #[test]
    fn the_font_has_every_character_of_every_rom() {
        for rom in [&A00, &A02, &IMON, &LATIN_1] {
            for &character in rom.characters.values() {
                assert!(dots_of(character).is_some(), "{character}");
            }
        }
    }
}
