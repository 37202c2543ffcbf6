//! What a player can be told to do.

/// A command for the chosen player.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum PlayerCommand {
    /// Pauses, or plays.
    PlayPause,
    /// Stops.
    Stop,
    /// Goes to the next track.
    Next,
    /// Goes to the previous one.
    Previous,
    /// Sets its own volume; 1 is 100 %.
    SetVolume(f64),
}
