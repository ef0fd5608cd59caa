//! One start of the ring: its systematic form, its caps, and the cheapest way through them.

use super::Sliding;
use super::ballot::{self, Split};
use crate::analysis::combinatorics::ball_share;
use crate::analysis::tuning::Tuning;
use crate::gf2::{Matrix, Word};
use crate::kernel::{Compare, Speed};

/// Nanoseconds, as in the join's model.
const ENTRY: f64 = 5.0;
const BUCKET: f64 = 50.0;
const TABLE_PER_HELD: f64 = 2.0;
const SURVIVOR: f64 = 25.0;
/// The longest key that a sum has room for.
pub(super) const MOST_KEY_BITS: usize = 16;
/// Buckets of fewer words cost more than they save.
const LEAST_BUCKET: f64 = 8.0;
/// A key that needs more entries than this is not taken. Each is held, and some are held again in buckets.
const MOST_ENTRIES: f64 = 4e6;
const BYTES_PER_ENTRY: f64 = 24.0;
const COMPARES: [Compare; 2] = [Compare::Low32, Compare::All64];

/// The most ones up to each row of the message, and then up to each column of the redundancy.
pub(super) struct Caps {
    rows: usize,
    ones: Vec<usize>,
}

/// The first `key_bits` columns of the redundancy are chosen like rows, and must then cancel.
pub(super) struct Method {
    pub key_bits: usize,
    pub compare: Compare,
    pub splits: Vec<Split>,
    pub nanos: f64,
}

/// How one product is sorted and compared.
#[derive(Clone, Copy)]
pub(super) struct Comparison {
    pub bucket_bits: usize,
    /// Each one of the tail sets a spare bit of the filter, so that one limit serves all tails.
    pub marks: usize,
    pub columns: usize,
    pub limit: usize,
}

impl Method {
    fn entries(&self) -> f64 {
        self.splits.iter().map(|split| split.heads + split.tails).sum()
    }

    pub(super) fn bytes(&self) -> f64 {
        self.entries() * BYTES_PER_ENTRY
    }
}

impl Caps {
    /// A column of the redundancy is taken after all rows, even if it lies among them.
    pub(super) fn new(mut ones: Vec<usize>, of_redundancy: impl Iterator<Item = usize>) -> Self {
        let (rows, last) = (ones.len(), ones.last().map_or(0, |&cap| cap));
        ones.extend(of_redundancy.map(|cap| cap.max(last)));
        Self { rows, ones }
    }

    pub(super) fn with_key(&self, key_bits: usize) -> &[usize] {
        &self.ones[..self.rows + key_bits]
    }

    /// On the message and so many columns of the redundancy, or all that there are.
    pub(super) fn through(&self, columns: usize) -> usize {
        self.ones[(self.rows + columns).min(self.ones.len()) - 1]
    }

    pub(super) fn messages(&self) -> f64 {
        ballot::count(self.with_key(0))
    }

    pub(super) fn comparison(&self, key_bits: usize, compare: Compare, split: Split) -> Comparison {
        let bucket_bits = (((split.heads * split.tails).sqrt() / LEAST_BUCKET) as usize).max(1).ilog2();
        let width = if compare == Compare::Low32 { 32 } else { 64 };
        let marks =
            (self.through(key_bits) - split.ones).min(self.rows + key_bits - split.row).min(width / 2);
        let columns = (width - marks).min(self.ones.len() - self.rows - key_bits);
        Comparison {
            bucket_bits: key_bits.min(bucket_bits as usize),
            marks,
            columns,
            limit: self.through(key_bits + columns) - split.ones,
        }
    }

    pub(super) fn cheapest(&self, tuning: &Tuning) -> Method {
        let longest = MOST_KEY_BITS.min(self.ones.len() - self.rows);
        // Tiny lists would never get a key, nor both filters.
        #[cfg(test)]
        if tuning.join == crate::analysis::tuning::MethodUse::Always {
            let turn: usize = self.ones.iter().sum();
            return Method {
                compare: COMPARES[turn / 7 % 2],
                ..self.priced((turn % 7).min(longest), tuning.backend.speed())
            };
        }
        // A key is best if it ends just before the cap rises, or halfway there in a long block.
        let is_worth_a_look =
            |&bits: &usize| bits.is_multiple_of(4) || self.through(bits + 1) > self.through(bits);
        let mut best = self.priced(0, tuning.backend.speed());
        for key_bits in (1..=longest).filter(is_worth_a_look) {
            let next = self.priced(key_bits, tuning.backend.speed());
            // The lists only grow with the key.
            if next.entries() > MOST_ENTRIES || ENTRY * next.entries() > best.nanos {
                break;
            }
            best = if next.nanos < best.nanos { next } else { best };
        }
        best
    }

    fn priced(&self, key_bits: usize, speed: Speed) -> Method {
        let splits = ballot::splits(self.with_key(key_bits));
        let nanos = |compare| {
            splits.iter().map(|&split| self.product_nanos(key_bits, compare, split, speed)).sum::<f64>()
        };
        let [narrow, wide] = COMPARES.map(|compare| (compare, nanos(compare)));
        let (compare, nanos) = if wide.1 < narrow.1 { wide } else { narrow };
        Method { key_bits, compare, splits, nanos }
    }

    fn product_nanos(&self, key_bits: usize, compare: Compare, split: Split, speed: Speed) -> f64 {
        let Comparison { bucket_bits, marks, columns, limit } = self.comparison(key_bits, compare, split);
        let (buckets, fewer) = ((1 << bucket_bits) as f64, split.heads.min(split.tails));
        let (per_pair, per_held) = match compare {
            Compare::Low32 => (speed.nanos_per_pair_32, speed.nanos_per_held),
            Compare::All64 => (speed.nanos_per_pair_64, TABLE_PER_HELD),
        };
        // Most tails have all the ones that they may, or one fewer.
        let survival = ball_share(columns, limit.saturating_sub(marks.saturating_sub(1)));
        let held = fewer + buckets * speed.lanes_32 as f64 / 2.0;
        ENTRY * (split.heads + split.tails)
            + BUCKET * buckets
            + per_held * held
            + split.heads.max(split.tails) / buckets * (held * per_pair + fewer * SURVIVOR * survival)
    }
}

pub(super) struct Start {
    sliding: Sliding,
    number: usize,
    /// In systematic form, with its rows in the order of their pivots from the start.
    generator: Matrix,
    /// The columns outside the information set, in their order from the start.
    others: Vec<usize>,
    pub caps: Caps,
}

impl Start {
    pub(super) fn all(sliding: Sliding, mut generator: Matrix) -> Vec<Self> {
        let start = |number: usize| {
            let first = (number * sliding.length).div_ceil(sliding.blocks());
            let order = || (first..sliding.length).chain(0..first);
            let pivots = generator.eliminate(order());
            let information: Word = pivots.iter().copied().collect();
            let others: Vec<usize> = order().filter(|&column| !information.get(column)).collect();
            let cap = |&column: &usize| sliding.cap(number, column);
            let caps = Caps::new(pivots.iter().map(cap).collect(), others.iter().map(cap));
            Self { sliding, number, generator: generator.clone(), others, caps }
        };
        (0..sliding.blocks()).map(start).collect()
    }

    pub(super) fn redundancy(&self) -> Matrix {
        self.generator.select_columns(&self.others)
    }

    /// The codeword of the chosen rows, if it is not zero and has this start. Which others get through a
    /// filter depends on the back end.
    pub(super) fn word(&self, rows: Word) -> Option<Word> {
        let word = self.generator.encode(rows & Word::ones(self.generator.height()));
        let mut caps: Vec<usize> =
            word.support().map(|column| self.sliding.cap(self.number, column)).collect();
        caps.sort_unstable();
        (!word.is_zero() && caps.iter().enumerate().all(|(before, &cap)| before < cap)).then_some(word)
    }
}
