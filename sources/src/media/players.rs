//! Picking the player that a person would.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::time::{Duration, Instant};

use super::report::{Report, Status};

/// Players say "stopped", or forget the title, for a moment between tracks.
const HOLD: Duration = Duration::from_millis(700);

/// The user's say in the choice of player. Names are as in `media.player`, in any case.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Preferences {
    /// Among players that do the same, the earliest in this list wins.
    pub prefer: Vec<String>,
    /// Never shown.
    pub ignore: Vec<String>,
}

impl Preferences {
    pub(super) fn ignores(&self, player: &str) -> bool {
        // playerctld only mirrors the others.
        player == "playerctld"
            || self
                .ignore
                .iter()
                .any(|name| name.eq_ignore_ascii_case(player))
    }

    fn rank(&self, player: &str) -> usize {
        self.prefer
            .iter()
            .position(|name| name.eq_ignore_ascii_case(player))
            .unwrap_or(usize::MAX)
    }
}

struct Player {
    shown: Report,
    held_until: Option<Instant>,
    /// Larger for one that started, paused or changed track later.
    activity: u64,
}

/// Every player that answers, by its connection's name.
#[derive(Default)]
pub(super) struct Players {
    all: BTreeMap<String, Player>,
    events: u64,
    chosen: Option<String>,
}

impl Players {
    /// Takes in the latest reports, and returns when it wants to see them again.
    pub fn take_in(&mut self, reports: BTreeMap<&str, &Report>, now: Instant) -> Option<Instant> {
        self.all
            .retain(|owner, _| reports.contains_key(owner.as_str()));
        for (owner, report) in reports {
            let unknown = || Player {
                shown: Report::default(),
                held_until: None,
                activity: 0,
            };
            let player = self.all.entry(owner.into()).or_insert_with(unknown);
            let shown = &player.shown;
            let is_gap = shown.status == Status::Playing
                && (report.status == Status::Stopped
                    || report.track.title.is_empty() && !shown.track.title.is_empty());
            if is_gap && now < *player.held_until.get_or_insert(now + HOLD) {
                continue;
            }
            if report.status != Status::Stopped
                && (report.status != shown.status || !report.track.is_same(&shown.track))
            {
                self.events += 1;
                player.activity = self.events;
            }
            player.held_until = None;
            player.shown.clone_from(report);
        }
        self.all
            .values()
            .filter_map(|player| player.held_until)
            .min()
    }

    /// Playing beats paused; then come a title, the user's preference and the latest activity.
    pub fn choose(&mut self, preferences: &Preferences) -> Option<String> {
        let claim = |Player { shown, .. }: &Player| {
            (
                shown.status,
                !shown.track.title.is_empty(),
                Reverse(preferences.rank(&shown.player)),
            )
        };
        let (owner, best) = self
            .all
            .iter()
            .max_by_key(|(_, player)| (claim(player), player.activity))?;
        // One player under two names, or behind a proxy, is no reason to switch.
        let current = self.chosen.as_ref().and_then(|owner| self.all.get(owner));
        if !current.is_some_and(|it| {
            claim(it) == claim(best) && it.shown.track.title == best.shown.track.title
        }) {
            self.chosen = Some(owner.clone());
        }
        self.chosen.clone()
    }

    pub fn report(&self, owner: &str) -> Option<&Report> {
        self.all.get(owner).map(|player| &player.shown)
    }

    pub fn names(&self) -> BTreeSet<&str> {
        self.all
            .values()
            .map(|player| player.shown.player.as_str())
            .collect()
    }
}
