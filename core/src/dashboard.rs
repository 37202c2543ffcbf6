use std::time::Duration;

use crate::{Data, Now, Stage, earliest};

/// Readers start sources, and sources feed readers; this bounds the back and forth in one turn.
const MAX_ROUNDS: usize = 4;
/// Work that is still due after that waits this long, so that the loop cannot spin.
const PAUSE_AFTER_MAX_ROUNDS: Duration = Duration::from_millis(10);

/// Names a [`Stage`] within its [`Dashboard`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StageId(u64);

/// The data, and a stage for each panel.
pub struct Dashboard {
    data: Data,
    stages: Vec<(StageId, Stage)>,
    added: u64,
}

impl Dashboard {
    /// A dashboard with no panels.
    pub fn new(data: Data) -> Self {
        Self {
            data,
            stages: Vec::new(),
            added: 0,
        }
    }

    /// The live data.
    pub fn data(&self) -> &Data {
        &self.data
    }

    /// Adds a panel's stage.
    pub fn add(&mut self, stage: Stage) -> StageId {
        self.added += 1;
        self.stages.push((StageId(self.added), stage));
        StageId(self.added)
    }

    /// Drops a stage, and with it its demand for data.
    pub fn remove(&mut self, id: StageId) {
        self.stages.retain(|(known, _)| *known != id);
    }

    /// One stage.
    pub fn stage(&mut self, id: StageId) -> Option<&mut Stage> {
        self.stages
            .iter_mut()
            .find(|(known, _)| *known == id)
            .map(|(_, stage)| stage)
    }

    /// Every stage, in the order in which they were added.
    pub fn stages(&mut self) -> impl Iterator<Item = &mut Stage> {
        self.stages.iter_mut().map(|(_, stage)| stage)
    }

    /// One turn of the loop. Afterwards [`Stage::take_frame`] has each frame that changed.
    ///
    /// Returns the uptime of the next turn, should no event come first.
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
