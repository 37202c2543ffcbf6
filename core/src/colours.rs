//! The two colours of a picture.

/// The colours in which a panel with colours shows a picture, each as red, green and blue.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PanelColours {
    /// The colour of a lit pixel.
    pub lit: [u8; 3],
    /// The colour of a dark pixel.
    pub background: [u8; 3],
}

impl PanelColours {
    /// What a panel uses when a frame has no colours.
    pub const WHITE_ON_BLACK: Self = Self::new([u8::MAX; 3], [0; 3]);

    /// The colours of a lit pixel and of a dark one.
    pub const fn new(lit: [u8; 3], background: [u8; 3]) -> Self {
        Self { lit, background }
    }
}
