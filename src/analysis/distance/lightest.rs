//! The lightest word so far.

use crate::analysis::enumerate::Hits;
use crate::gf2::Word;

/// Ties go to the word that one thread would have met first. So the witness is the same on any
/// number of threads, after a resume, and when shards are merged.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize)]
pub(super) struct Lightest {
    pub weight: usize,
    /// Twice the number of the stage for the probe before it, and one more for the stage itself.
    pub phase: usize,
    pub product: u64,
    #[serde(with = "support")]
    pub word: Word,
}

impl Lightest {
    /// The heaviest word from this place that could replace this one.
    pub(super) fn limit(&self, phase: usize, product: u64) -> usize {
        if (phase, product) <= (self.phase, self.product) { self.weight } else { self.weight - 1 }
    }

    /// Keeps the lightest of the hits if it comes first, and says whether the weight fell.
    pub(super) fn offer(&mut self, phase: usize, product: impl Fn(usize) -> u64, hits: &Hits) -> bool {
        let before = self.weight;
        let least = hits.weights().min().unwrap_or(usize::MAX);
        if least <= self.limit(phase, 0) {
            for (index, weight) in hits.weights().enumerate().filter(|&(_, weight)| weight == least) {
                *self = (*self).min(Self { weight, phase, product: product(index), word: hits.word(index) });
            }
        }
        self.weight < before
    }
}

/// A word is stored as the list of its nonzero coordinates, counted from 0.
mod support {
    use serde::{Deserialize, Deserializer, Serializer};

    use crate::gf2::Word;

    pub(super) fn serialize<S: Serializer>(word: &Word, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(word.support())
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Word, D::Error> {
        Ok(Vec::<u8>::deserialize(deserializer)?.into_iter().map(usize::from).collect())
    }
}
