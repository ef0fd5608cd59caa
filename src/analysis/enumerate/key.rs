//! The columns by which a pass buckets its lists, and those that the kernel then compares.

use super::layout::{Pass, most_ones};
use super::packed::low_bits;
use crate::analysis::combinatorics::ball_share;

/// Past these, the table of buckets leaves the cache, or a bucket has too many neighbours.
const MOST_BITS: usize = 18;
const MOST_PATTERNS: f64 = 2000.0;
/// What the kernel compares.
const LANE_BITS: usize = 32;

#[derive(Clone, Copy, Debug)]
pub(super) struct Key {
    pub bits: usize,
    /// In how many ways the keys of a wanted pair can differ.
    pub patterns: f64,
    /// How many columns after the key are compared, and the bits before them that are left for marks.
    pub filter_bits: usize,
    pub mark_bits: usize,
    /// The most that the key and the filter weigh together in a wanted pair.
    pub limit: usize,
    /// The share of random pairs that pass both.
    pub survival: f64,
    /// How many of its first bits are the same in all patterns.
    pub steady_bits: usize,
}

/// The way from a bucket to one of its neighbours.
#[derive(Clone, Copy)]
pub(super) struct Pattern {
    pub key: usize,
    /// A spare filter bit for each one of `key`. Setting them adds the key's weight to the filter's, so that one
    /// limit serves all neighbours.
    pub mark: u64,
}

impl Pattern {
    pub(super) const EQUAL: Self = Self { key: 0, mark: 0 };
}

impl Key {
    pub(super) fn all(pass: &Pass) -> Vec<Self> {
        let columns = pass.caps.last().map_or(0, |cap| cap.columns);
        let steady_bits = pass.caps.iter().rfind(|cap| cap.ones == 0).map_or(0, |cap| cap.columns);
        let (mut keys, mut by_weight) = (Vec::new(), vec![1.0]);
        for bits in usize::from(pass.anchored)..=MOST_BITS.min(columns) {
            if bits > usize::from(pass.anchored) {
                by_weight.resize((by_weight.len() + 1).min(most_ones(&pass.caps, bits) + 1), 0.0);
                (1..by_weight.len()).rev().for_each(|weight| by_weight[weight] += by_weight[weight - 1]);
            }
            let patterns = by_weight.iter().sum();
            if patterns > MOST_PATTERNS {
                break;
            }
            let widest = (bits + LANE_BITS + 1 - by_weight.len()).min(columns);
            let ending_at = |end: usize| {
                let (filter_bits, limit) = (end - bits, most_ones(&pass.caps, end));
                let passing = by_weight
                    .iter()
                    .enumerate()
                    .map(|(weight, count)| count * ball_share(filter_bits, limit - weight));
                Self {
                    bits,
                    steady_bits: steady_bits.min(bits),
                    patterns,
                    filter_bits,
                    mark_bits: by_weight.len() - 1,
                    limit,
                    survival: passing.sum::<f64>() / (1u64 << bits) as f64,
                }
            };
            // A filter is sharpest if it ends just before the cap rises.
            let is_tighter = |ones: usize| ones < most_ones(&pass.caps, widest);
            let shorter = pass
                .caps
                .iter()
                .rfind(|cap| (bits.max(1)..widest).contains(&cap.columns) && is_tighter(cap.ones));
            let both = [Some(widest), shorter.map(|cap| cap.columns)].into_iter().flatten().map(ending_at);
            keys.extend(both.min_by(|a, b| a.survival.total_cmp(&b.survival)));
        }
        keys
    }

    /// The steady bits go on top, so that neighbouring buckets lie near each other in memory.
    #[inline(always)]
    pub(super) fn bucket(self, columns: u64) -> usize {
        let key = columns & low_bits(self.bits);
        ((key >> self.steady_bits | key << (self.bits - self.steady_bits)) & low_bits(self.bits)) as usize
    }

    /// The marks come first, since some back ends look at the last bits of a lane only for a pair that seems close.
    #[inline(always)]
    pub(super) fn filter(self, columns: u64) -> u64 {
        (columns >> self.bits & low_bits(self.filter_bits)) << self.mark_bits
    }

    pub(super) fn list_patterns(self, pass: &Pass) -> Vec<Pattern> {
        let anchor = usize::from(pass.anchored);
        let mut patterns = vec![Pattern { key: anchor, mark: 0 }];
        for column in anchor..self.bits {
            let most = most_ones(&pass.caps, column + 1);
            for index in 0..patterns.len() {
                let (key, weight) =
                    (patterns[index].key | 1 << column, patterns[index].mark.count_ones() as usize + 1);
                if weight <= most {
                    patterns.push(Pattern { key, mark: low_bits(weight) });
                }
            }
        }
        patterns
    }
}
