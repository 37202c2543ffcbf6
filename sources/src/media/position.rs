//! Weighing the position that a player reports against where it should be by now.

use std::time::Instant;

use mpris::MetadataValue;

use super::lenient;
use super::snapshot::{PlayerSnapshot, PositionAnchor};

/// mpDris2 counts whole seconds, so a smaller difference is no sign of a seek.
const TOLERANCE_SECONDS: f64 = 1.2;

/// A player's `Seeked` signal.
#[derive(Clone, Copy)]
pub(super) struct SeekSignal {
    /// The new position; `None` if the signal has it in a wrong type.
    pub microseconds: Option<i64>,
}

impl SeekSignal {
    fn seconds(self) -> Option<f64> {
        lenient::seconds(Some(&MetadataValue::I64(self.microseconds?)))
    }
}

#[derive(Default)]
pub(super) struct PositionEstimator {
    /// The position that the player last gave.
    last_reported: Option<f64>,
}

impl PositionEstimator {
    /// The anchor for the `new` snapshot, for which the player has `reported` these seconds.
    pub fn estimate(
        &mut self,
        old: &PlayerSnapshot,
        new: &PlayerSnapshot,
        reported: Option<f64>,
        seek: Option<SeekSignal>,
    ) -> Option<PositionAnchor> {
        let now = Instant::now();
        let anchor_now = |seconds| PositionAnchor { seconds, at: now };
        // Some players never move their position, and others have none.
        let is_stuck = reported == self.last_reported;
        self.last_reported = reported;

        if let Some(seek) = seek {
            let position = if is_stuck {
                seek.seconds().or(reported)
            } else {
                reported.or(seek.seconds())
            };
            return position.map(anchor_now);
        }
        if !old.track.is_same(&new.track) {
            return reported.map(anchor_now);
        }
        let Some(expected) = old.position_at(now) else {
            return reported.map(anchor_now);
        };

        let is_steady = old.status == new.status && old.rate == new.rate;
        if is_steady && is_stuck {
            return old.anchor;
        }
        let Some(reported) = reported else {
            return Some(anchor_now(expected));
        };
        let difference = (reported - expected).abs();
        if is_steady && difference < TOLERANCE_SECONDS * new.rate.abs().max(1.0) {
            old.anchor
        } else if is_stuck && difference >= TOLERANCE_SECONDS {
            Some(anchor_now(expected))
        } else {
            Some(anchor_now(reported))
        }
    }
}
