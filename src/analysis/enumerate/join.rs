//! The join: finding close pairs while weighing few of them.
//!
//! A pass buckets both lists by its key, and pairs only the buckets that its caps allow. The caps also give
//! a tight limit for the next columns, so the kernel compares 32-bit lanes. The few survivors are weighed in full.

use super::buckets::Buckets;
use super::key::{Key, Pattern};
use super::lists::Lists;
use super::packed::{Packed, Window};
use super::stairs::{flights, rewrite};
use crate::kernel::{Backend, Compare, Pair};

/// Survivors are handed over in batches of about this many, so their cache misses overlap.
const SURVIVOR_BATCH: usize = 2048;
/// The side of the largest tile given to the kernel, which bounds what one call can return.
pub(super) const TILE: usize = 1024;
/// A flight grows by a vector of words, if those need so many eighths of its stream.
const VECTOR: usize = 32;
const LEAST_EIGHTHS: usize = 5;

/// One of some equal parts of the buckets.
#[derive(Clone, Copy)]
pub(super) struct Slice {
    pub index: usize,
    pub count: usize,
}

impl Slice {
    pub(super) const WHOLE: Self = Self { index: 0, count: 1 };
}

/// Memory that a thread keeps between passes.
#[derive(Default)]
pub(super) struct Join {
    short: Buckets,
    long: Buckets,
    key_bits: usize,
    limit: u32,
    steps: Option<usize>,
    survivors: Vec<Pair>,
}

impl Join {
    /// Sorts the lists for a pass.
    #[inline(always)]
    pub(super) fn fill<W: Packed>(
        &mut self,
        window: Window,
        key: Key,
        patterns: &[Pattern],
        lists: &Lists<W>,
    ) {
        for (buckets, list, patterns) in
            [(&mut self.short, &lists.short, patterns), (&mut self.long, &lists.long, &[Pattern::EQUAL])]
        {
            buckets.fill(list, window, key, patterns);
        }
        (self.key_bits, self.limit, self.steps) = (key.bits, key.limit as u32, lists.steps);
    }

    /// Hands `weigh` the pairs of places that survive in a slice of that pass, for as long as it returns true.
    #[inline(always)]
    pub(super) fn pair(&mut self, slice: Slice, backend: Backend, mut weigh: impl FnMut(&[Pair]) -> bool) {
        let &mut Self { ref mut short, ref mut long, ref mut survivors, key_bits, limit, steps } = self;
        survivors.clear();
        let mut unchecked = 0;
        for bucket in (slice.index << key_bits) / slice.count..((slice.index + 1) << key_bits) / slice.count {
            let ys = long.bucket(bucket, backend);
            if ys.entries.is_empty() {
                continue;
            }
            let xs = short.bucket(bucket, backend);
            // Holding the longer one wastes the fewest lanes.
            let is_turned = xs.entries.len() > ys.entries.len();
            let (streamed, held) = if is_turned { (ys, xs) } else { (xs, ys) };
            let reach = |y: usize| {
                steps.map_or(streamed.entries.len(), |steps| {
                    streamed.before_term(steps.saturating_sub(held.term(y)))
                })
            };
            let width = if steps.is_some() { VECTOR } else { held.entries.len() };
            for (run, length) in flights(held.entries.len(), width, LEAST_EIGHTHS, reach) {
                for (x_first, xs) in (0..).step_by(TILE).zip(streamed.entries[..length].chunks(TILE)) {
                    for (y_first, ys) in
                        (run.start..).step_by(TILE).zip(held.entries[run.clone()].chunks(TILE))
                    {
                        let known = survivors.len();
                        backend.close_pairs(Compare::Low32, xs, ys, limit, survivors);
                        rewrite(survivors, known, |pair| {
                            let (x, y) = (x_first + pair.x as usize, y_first + pair.y as usize);
                            (x < reach(y))
                                .then(|| Pair { x: streamed.place(x), y: held.place(y) }.turned_if(is_turned))
                        });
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
        }
        weigh(survivors);
    }
}
