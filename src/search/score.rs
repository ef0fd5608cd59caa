//! How finds are ranked.

use std::cmp::{Ordering, Reverse};
use std::fmt;

use serde::{Deserialize, Serialize};

/// A higher order is better; ties go to fewer words of that weight.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Score {
    /// The proven distance or GCI order.
    pub order: usize,
    /// `None` for a long code of which only "at least `order`" was proven.
    pub words: Option<u64>,
}

impl Ord for Score {
    fn cmp(&self, other: &Self) -> Ordering {
        let key = |score: &Self| (score.order, score.words.map(Reverse));
        key(self).cmp(&key(other))
    }
}

impl PartialOrd for Score {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match self.words {
            Some(words) => format!("{} ({})", self.order, crate::text::counted(words, "word")),
            None => format!("at least {}", self.order),
        })
    }
}

/// What a candidate must reach to be kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Bar {
    pub order: usize,
    /// At exactly that order, it may have no more words than this.
    pub most_words: u64,
}

impl Bar {
    pub(super) fn order(order: usize) -> Self {
        Self { order: order.max(1), most_words: u64::MAX }
    }

    /// Lets through what is at least as good as `score`.
    pub(super) fn matching(score: Score) -> Self {
        score.words.map_or(Self::order(score.order + 1), |most_words| Self { order: score.order, most_words })
    }

    /// Lets through only what is better than `score`.
    pub(super) fn beating(score: Score) -> Self {
        match score.words {
            Some(words @ 2..) => Self { order: score.order, most_words: words - 1 },
            _ => Self::order(score.order + 1),
        }
    }
}
