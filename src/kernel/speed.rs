//! What each back end costs on a typical core. Only the choice of method and estimates rest on it.

use super::{Backend, Kind, TABLE_WIDTHS};

/// A table holds a multiple of so many words, and making it costs as much as streaming so many.
const TABLE_LANES: usize = 64;
const TABLE_SETUP_WORDS: usize = 90;

/// In nanoseconds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Speed {
    /// Comparing 64 bits without a table, and in whichever way long lists are.
    pub nanos_per_popcount_64: f64,
    pub nanos_per_pair_64: f64,
    /// Of a pair in a table, and in one by classes.
    nanos_per_column: f64,
    nanos_per_group: f64,
    /// Comparing 32 bits: words in a vector, and the costs of a pair, a held word and a streamed one.
    pub lanes_32: usize,
    pub nanos_per_pair_32: f64,
    /// What is left of the first under a low limit.
    pub share_at_low_limit: f64,
    pub nanos_per_held: f64,
    pub nanos_per_streamed: f64,
}

impl Speed {
    pub(crate) fn nanos_per_wide_pair(self, columns: usize) -> f64 {
        self.nanos_per_column
            * TABLE_WIDTHS.into_iter().find(|&width| width >= columns).unwrap_or(columns) as f64
    }

    pub(crate) fn nanos_per_folded_pair(self, groups: usize) -> f64 {
        self.nanos_per_group * groups as f64
    }

    /// How many pairs of long lists cost as much as these two lists of wide words.
    pub(crate) fn wide_pairs(streamed: usize, held: usize) -> f64 {
        ((streamed + TABLE_SETUP_WORDS) * held.next_multiple_of(TABLE_LANES)) as f64
    }
}

impl Backend {
    pub(crate) fn speed(self) -> Speed {
        let (
            lanes_32,
            [nanos_per_pair_32, nanos_per_popcount_64, nanos_per_pair_64],
            [nanos_per_column, nanos_per_group],
            [nanos_per_held, nanos_per_streamed, share_at_low_limit],
        ) = match self.0 {
            #[cfg(target_arch = "x86_64")]
            Kind::Avx512 => (16, [0.045, 0.08, 0.08], [0.0014, 0.021], [0.15, 0.6, 1.0]),
            #[cfg(target_arch = "x86_64")]
            Kind::Avx512Bw => (64, [0.05, 0.3, 0.07], [0.0013, 0.021], [0.5, 1.0, 0.55]),
            #[cfg(target_arch = "x86_64")]
            Kind::Avx2 => (32, [0.06, 0.3, 0.08], [0.0012, 0.022], [0.6, 1.0, 0.55]),
            #[cfg(target_arch = "aarch64")]
            Kind::Neon => (4, [0.14, 0.3, 0.3], [0.002, 0.09], [0.1, 0.5, 1.0]),
            Kind::Portable => (32, [0.08, 0.5, 0.14], [0.002, 0.09], [1.0, 6.0, 1.0]),
        };
        Speed {
            nanos_per_popcount_64,
            nanos_per_pair_64,
            nanos_per_column,
            nanos_per_group,
            lanes_32,
            nanos_per_pair_32,
            nanos_per_held,
            nanos_per_streamed,
            share_at_low_limit,
        }
    }
}
