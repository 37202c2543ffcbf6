//! One turn of the loop, for the data and all panels.

use std::time::Duration;

use crate::data::Data;
use crate::stage::Stage;
use crate::time::{Now, earliest};

/// A screen can start a source, whose values can change a screen again. This limits how often that
/// repeats in one turn.
const MAX_ROUNDS: usize = 4;
/// Work that is still due after that waits this long, so that the loop cannot spin.
const PAUSE_AFTER_MAX_ROUNDS: Duration = Duration::from_millis(10);

/// Identifies a [`Stage`] within its [`Dashboard`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StageId(u64);

/// The live [`Data`], and a [`Stage`] for each panel. A program calls [`Dashboard::turn`] in a
/// loop, and sends the new frames to its panels.
pub struct Dashboard {
    data: Data,
    stages: Vec<(StageId, Stage)>,
    last_id: u64,
}

impl Dashboard {
    /// A dashboard for this data, with no stages.
    pub fn new(data: Data) -> Self {
        Self {
            data,
            stages: Vec::new(),
            last_id: 0,
        }
    }

    /// The live data that all stages share.
    pub fn data(&self) -> &Data {
        &self.data
    }

    /// Adds the stage of a panel, and returns the id by which to find it.
    pub fn add(&mut self, stage: Stage) -> StageId {
        self.last_id += 1;
        let id = StageId(self.last_id);
        self.stages.push((id, stage));
        id
    }

    /// Drops a stage. The sources that only its screens read stop at the next turn.
    pub fn remove(&mut self, id: StageId) {
        self.stages.retain(|(known, _)| *known != id);
    }

    /// The stage with this id, unless it has been removed.
    pub fn stage(&mut self, id: StageId) -> Option<&mut Stage> {
        let (_, stage) = self.stages.iter_mut().find(|(known, _)| *known == id)?;
        Some(stage)
    }

    /// Every stage, in the order in which they were added.
    pub fn stages(&mut self) -> impl Iterator<Item = &mut Stage> {
        self.stages.iter_mut().map(|(_, stage)| stage)
    }

    /// One turn of the loop: updates the sources that are due, and the frame of each stage.
    /// Afterwards [`Stage::take_frame`] gives each frame that changed.
    ///
    /// Returns the uptime of the next turn, if no event comes first. `None` means that only an
    /// event can change anything.
    pub fn turn(&mut self, now: Now) -> Option<Duration> {
        take_turn(&self.data, &mut self.stages, |(_, stage)| stage, now)
    }
}

/// [`Dashboard::turn`], for a program that keeps each stage with the rest of its panel.
///
/// `stage_of` finds the stage in one of the `panels`.
pub fn take_turn<P>(
    data: &Data,
    panels: &mut [P],
    stage_of: impl Fn(&mut P) -> &mut Stage,
    now: Now,
) -> Option<Duration> {
    for _ in 0..MAX_ROUNDS {
        data.advance(now);
        let mut deadline = None;
        for panel in panels.iter_mut() {
            deadline = earliest(deadline, stage_of(panel).advance(data));
        }
        deadline = earliest(deadline, data.deadline());
        if deadline.is_none_or(|due| due > now.uptime) {
            return deadline;
        }
    }
    Some(now.uptime + PAUSE_AFTER_MAX_ROUNDS)
}
