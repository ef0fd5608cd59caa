//! The stream for long codes. It aims straight at a distance, and proves only what survives.
//!
//! Most of its candidates have a group. Their light words come in orbits, and the fewer orbits are to be
//! expected, the better the chance of none.

mod candidates;
mod fixed;
mod group;
mod odds;
mod proving;
mod runner;
mod schedule;
#[cfg(test)]
mod tests;

pub(crate) use group::{Group, Kind};
pub(super) use proving::recheck;
pub(super) use runner::{rebuild, run};
pub(crate) use schedule::Outlook;

/// Its places start here, above all those of the first stream. Each version has so many.
pub(crate) const FIRST_PLACE: u64 = 1_000_000_000_000_000;

/// The versions of the stream differ only in their fixed subcodes: in the words to expect there, and in the test.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Version {
    /// Searches that were begun so go on so.
    Second = 2,
    Third,
}

impl Version {
    pub(super) const LATEST: Self = Self::Third;

    /// `None` for a place that is not of this stream.
    pub(super) fn of(place: u64) -> Option<Self> {
        [Self::Second, Self::Third]
            .into_iter()
            .find(|version| version.first_place() == place - place % FIRST_PLACE)
    }

    pub(super) fn first_place(self) -> u64 {
        (self as u64 - 1) * FIRST_PLACE
    }
}

/// A parent is at most so many rows longer than the find that is trimmed from it.
pub(super) const MOST_CUTS: usize = 3;
