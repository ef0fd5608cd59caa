//! How far a search has come, and what it has found.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::aimed::{FIRST_PLACE, MOST_CUTS, Outlook, Version};
use super::stream::{FamilyBests, Found, Outcome, Stream};
use super::{Ending, Family, Score, SearchError, Settings};
use crate::analysis::evidence::Evidence;
use crate::code::Systematic;

/// Limits on the list, which keep memory flat however long a search runs.
const MOST_FINDS: usize = 48;
const MOST_EQUALLY_GOOD: usize = 6;
/// No stream gets this far from its start, so a saved place beyond is damaged.
const MOST_PLACES: u64 = 1 << 48;
/// A change that makes any place hold another batch needs a new stream.
const CLIMBING_STREAM: u32 = 1;

const MOST_SECONDS: f64 = 1e12;

pub(crate) fn is_place(place: u64) -> bool {
    place % FIRST_PLACE < MOST_PLACES && (place < FIRST_PLACE || Version::of(place).is_some())
}

/// A result. Its search's settings and its place rebuild it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Find {
    pub place: u64,
    pub family: Family,
    /// Into the search.
    pub seconds: f64,
    pub score: Score,
    /// What the score rests on. It is never stored, so a file cannot claim a proof.
    #[serde(skip)]
    pub evidence: Evidence,
    /// A higher distance that it likely has.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub likely: Option<usize>,
    /// Equal for equivalent codes. Long codes and Z4 codes have none.
    pub fingerprint: Option<String>,
    /// Its A is invertible.
    pub code: Systematic,
    /// The longer code that it was trimmed from, whose group makes the proof quick.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub parent: Option<Systematic>,
}

impl Find {
    pub(super) fn new(found: Found, place: u64, family: Family, seconds: f64) -> Self {
        let Found { score, code, fingerprint } = found;
        Self {
            place,
            family,
            seconds,
            score,
            evidence: Evidence::Enumerated,
            likely: None,
            fingerprint,
            code,
            parent: None,
        }
    }

    /// The distance that it has, or likely has.
    pub(crate) fn reach(&self) -> usize {
        self.score.distance.max(self.likely.unwrap_or(0))
    }

    pub(crate) fn rank(&self) -> (usize, Score) {
        (self.reach(), self.score)
    }

    pub(crate) fn is_proven(&self) -> bool {
        matches!(self.evidence, Evidence::Enumerated | Evidence::Theorem)
    }

    /// False only if the two codes are proven inequivalent.
    pub(crate) fn may_equal(&self, other: &Self) -> bool {
        let forms_differ =
            self.fingerprint.as_ref().zip(other.fingerprint.as_ref()).is_some_and(|(a, b)| a != b);
        self.rank() == other.rank() && !forms_differ
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct State {
    stream: u32,
    /// Every batch before this place is done.
    pub place: u64,
    pub candidates: u64,
    pub seconds: f64,
    /// The CPU seconds that each family has had.
    #[serde(default)]
    pub family_seconds: BTreeMap<Family, f64>,
    /// In the order found. Each is at least as good as all before it.
    #[serde(default)]
    pub finds: Vec<Find>,
    /// From the epochs before this one.
    #[serde(default, rename = "lessons")]
    pub(super) bests: FamilyBests,
    /// The same, with this epoch's scouts so far.
    #[serde(default, rename = "next_lessons")]
    pub(super) next_bests: FamilyBests,
    /// While a search aims.
    #[serde(skip)]
    pub outlook: Option<Outlook>,
}

impl Default for State {
    fn default() -> Self {
        let (family_seconds, finds, bests, next_bests) = Default::default();
        Self {
            stream: CLIMBING_STREAM,
            outlook: None,
            place: 0,
            candidates: 0,
            seconds: 0.0,
            family_seconds,
            finds,
            bests,
            next_bests,
        }
    }
}

impl State {
    pub(crate) fn fresh(settings: &Settings) -> Self {
        if settings.is_aimed() {
            Self { stream: Version::LATEST as u32, place: Version::LATEST.first_place(), ..Self::default() }
        } else {
            Self::default()
        }
    }

    /// The earliest of the best finds that are proven.
    pub(crate) fn best(&self) -> Option<&Find> {
        self.finds.iter().filter(|find| find.is_proven()).min_by_key(|find| Reverse(find.score))
    }

    /// The same among all finds, of which some may be only recorded, or likely.
    pub(crate) fn best_listed(&self) -> Option<&Find> {
        self.finds.iter().min_by_key(|find| Reverse(find.rank()))
    }

    /// The highest distance that is likely or better, and the highest that is proven. A rise is news.
    pub(crate) fn standing(&self) -> [usize; 2] {
        [self.best_listed().map_or(0, Find::reach), self.best().map_or(0, |find| find.score.distance)]
    }

    pub(crate) fn ending(&self, settings: &Settings) -> Option<Ending> {
        settings.ending_at(self.best()?.score.distance)
    }

    /// Says why a saved state cannot belong to these settings, if so.
    pub(crate) fn check(&self, settings: &Settings) -> Result<(), SearchError> {
        settings.check()?;
        let finds = self.finds.iter().map(|find| (find.score, &find.code));
        let mut entries = finds.chain(self.bests.entries()).chain(self.next_bests.entries());
        let suits = |(score, code): (Score, &Systematic)| {
            (code.size(), code.ring()) == (settings.size(), settings.ring)
                && score.distance <= settings.length
        };
        let times = [self.seconds]
            .into_iter()
            .chain(self.finds.iter().map(|find| find.seconds))
            .chain(self.family_seconds.values().copied());
        let is_sound = |find: &Find| {
            let fits = |parent: &Systematic| {
                parent.ring() == settings.ring
                    && (settings.size()..=settings.size() + MOST_CUTS).contains(&parent.size())
            };
            find.reach() <= settings.length && find.parent.as_ref().is_none_or(fits)
        };
        if !(CLIMBING_STREAM..=Version::LATEST as u32).contains(&self.stream) {
            Err(SearchError::OtherStream { found: self.stream, current: Version::LATEST as u32 })
        } else if !is_place(self.place)
            || self.stream != Version::of(self.place).map_or(CLIMBING_STREAM, |version| version as u32)
            || !settings.has_stream_of(self.place)
            || times.into_iter().any(|seconds| !(0.0..MOST_SECONDS).contains(&seconds))
        {
            Err(SearchError::PlaceOutOfRange)
        } else if !entries.all(suits) || !self.finds.iter().all(is_sound) {
            Err(SearchError::FindDoesNotFit { length: settings.length })
        } else {
            Ok(())
        }
    }

    /// Shards of different streams have looked at different places, so together they make no one run.
    pub(crate) fn shares_stream_with(&self, other: &Self) -> bool {
        self.stream == other.stream
    }

    /// What the shards of a search found together: the finds that one run would have listed, up to
    /// the one at which it would have stopped.
    pub(crate) fn merged(shards: &[Self], settings: &Settings) -> Self {
        let mut all: Vec<&Find> = shards.iter().flat_map(|shard| &shard.finds).collect();
        all.sort_by_key(|find| find.place);
        let mut merged = Self::default();
        for find in all {
            if merged.best_listed().and_then(|best| settings.ending_at(best.score.distance)).is_none() {
                merged.list(find.clone());
            }
        }
        (merged.place, merged.stream) =
            shards.iter().map(|shard| (shard.place, shard.stream)).min().unwrap_or((0, CLIMBING_STREAM));
        merged.candidates = shards.iter().fold(0, |sum, shard| sum.saturating_add(shard.candidates));
        merged.seconds = shards.iter().map(|shard| shard.seconds).fold(0.0, f64::max);
        merged
    }

    /// Takes in the batch at the current place, or skips it if it was another shard's.
    pub(super) fn advance(&mut self, stream: &Stream, outcome: Option<(Outcome, f64)>) {
        let position = stream.position(self.place);
        if let Some((outcome, cpu_seconds)) = outcome {
            if position.offset < stream.scouts() {
                self.next_bests.take_in(&outcome);
            }
            self.candidates = self.candidates.saturating_add(outcome.candidates);
            *self.family_seconds.entry(outcome.family).or_default() += cpu_seconds;
            if let Some(found) = outcome.found {
                self.list(Find::new(found, self.place, outcome.family, self.seconds));
            }
        }
        self.place += 1;
        if position.offset + 1 == stream.epoch_length(position.epoch) {
            self.bests = self.next_bests.clone();
        }
    }

    pub(super) fn list(&mut self, find: Find) {
        let equally_good = self.finds.iter().filter(|listed| listed.score == find.score).count();
        let is_news = |listed: &Find| listed.rank() <= find.rank() && !listed.may_equal(&find);
        if equally_good < MOST_EQUALLY_GOOD && self.finds.iter().all(is_news) {
            self.finds.push(find);
        }
        if self.finds.len() > MOST_FINDS {
            // The first find of each order stays, for the chart.
            let repeat = (1..self.finds.len() - MOST_EQUALLY_GOOD)
                .find(|&i| self.finds[i].score.distance == self.finds[i - 1].score.distance);
            self.finds.remove(repeat.unwrap_or(0));
        }
    }
}
