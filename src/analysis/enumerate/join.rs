//! The join: finding close pairs while weighing few of them.
//!
//! A pass buckets both lists by its key, and pairs only the buckets that its caps allow. The caps also give
//! a tight limit for the next columns, so the kernel compares 32-bit lanes. The few survivors are weighed in full.

use super::buckets::Buckets;
use super::key::{Key, Pattern};
use super::lists::Lists;
use super::packed::{Packed, Window};
use crate::kernel::{Backend, Compare, Pair};

/// Survivors are handed over in batches of about this many, so their cache misses overlap.
const SURVIVOR_BATCH: usize = 2048;
/// The side of the largest tile given to the kernel, which bounds what one call can return.
pub(super) const TILE: usize = 1024;

/// Memory that a thread keeps between passes.
#[derive(Default)]
pub(super) struct Join {
    short: Buckets,
    long: Buckets,
    survivors: Vec<Pair>,
}

impl Join {
    /// Hands `weigh` the pairs of places that survive one pass, for as long as it returns true.
    #[inline(always)]
    pub(super) fn pass<W: Packed>(
        &mut self,
        window: Window,
        key: Key,
        patterns: &[Pattern],
        lists: &Lists<W>,
        backend: Backend,
        mut weigh: impl FnMut(&[Pair]) -> bool,
    ) {
        let Self { short, long, survivors } = self;

        for (buckets, list, patterns) in
            [(&mut *short, &lists.short, patterns), (&mut *long, &lists.long, &[Pattern::EQUAL])]
        {
            buckets.fill(list, window, key, patterns);
        }

        survivors.clear();
        let mut unchecked = 0;
        for bucket in 0..1 << key.bits {
            let ys = long.bucket(bucket);
            if ys.is_empty() {
                continue;
            }
            for xs in short.bucket(bucket).chunks(TILE) {
                for ys in ys.chunks(TILE) {
                    // Holding the longer one wastes the fewest lanes.
                    let (is_turned, known) = (xs.len() > ys.len(), survivors.len());
                    let (streamed, held) = if is_turned { (ys, xs) } else { (xs, ys) };
                    backend.close_pairs(Compare::Low32, streamed, held, key.limit as u32, survivors);
                    for pair in &mut survivors[known..] {
                        let (x, y) = if is_turned { (pair.y, pair.x) } else { (pair.x, pair.y) };
                        *pair = Pair { x: (xs[x as usize] >> 32) as u32, y: (ys[y as usize] >> 32) as u32 };
                    }
                    unchecked += xs.len() * ys.len();
                    // `weigh` also notices a cancellation, so it is called even with no survivors.
                    if survivors.len() >= SURVIVOR_BATCH || unchecked >= 4 * TILE * TILE {
                        if !weigh(survivors) {
                            return;
                        }
                        survivors.clear();
                        unchecked = 0;
                    }
                }
            }
        }
        weigh(survivors);
    }
}
