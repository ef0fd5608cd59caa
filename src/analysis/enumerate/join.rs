//! The block join: finding close pairs while weighing few of them.
//!
//! The columns form a ring of blocks whose quotas add up to t + 1. If x ⊕ y weighs at most t, then
//! by the cycle lemma there is a block from which *every* run of blocks weighs less than its quota.
//! There is one pass for each block. The run of one block lets a pass bucket both lists and pair
//! only neighbouring buckets. A longer run gives a tight limit for the next 32 columns, so the
//! kernel compares 32-bit lanes, twice as many a vector. The few survivors are weighed in full.

use super::lists::Lists;
use super::packed::Packed;
use crate::kernel::{Backend, Compare, Pair, prefetch};

/// Words whose keys are worked out together.
const SORT_BATCH: usize = 128;

/// Entries that one step of a copy moves. Copying past a bucket's end avoids a branch on its size.
const COPY_STEP: usize = 16;
/// Survivors are handed over in batches of about this many, so their cache misses overlap.
const SURVIVOR_BATCH: usize = 2048;
/// The side of the largest tile given to the kernel, which bounds what one call can return.
pub(super) const TILE: usize = 1024;

#[derive(Clone, Copy, Debug)]
pub(super) struct Block {
    pub start: usize,
    pub width: usize,
    /// One more than the block's allowance of differing bits.
    pub quota: usize,
    /// How many of its first columns make the bucket number.
    pub key_bits: usize,
    /// How many columns after the key the kernel compares. They leave `quota - 1` of 32 bits spare.
    pub filter_bits: usize,
    /// The most that the key and the filter weigh together in a pair that this pass must find.
    pub run_limit: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Join {
    pub columns: usize,
    pub blocks: Vec<Block>,
}

/// A list sorted into buckets. An entry is a word's index above its 32 filter bits.
#[derive(Default)]
struct Buckets {
    entries: Vec<u64>,
    /// Bucket b is `entries[edges[b]..edges[b + 1]]`.
    edges: Vec<u32>,
}

/// The way from a bucket to one of its neighbours.
#[derive(Clone, Copy)]
struct Flip {
    key: usize,
    /// As many spare filter bits as `key` has bits. Setting them adds the key's share of the weight
    /// to the filter's, so that one limit serves all neighbours.
    mark: u64,
}

/// Memory that a thread keeps between passes.
#[derive(Default)]
pub(super) struct JoinScratch {
    short: Buckets,
    long: Buckets,
    neighbours: Vec<u64>,
    found: Vec<Pair>,
    survivors: Vec<Pair>,
}

impl Join {
    /// The one pass that may report a pair with this difference, since several can meet it.
    #[inline(always)]
    pub(super) fn owner<W: Packed>(&self, difference: W) -> usize {
        let (mut excess, mut peak, mut owner) = (0, 0, 0);
        for (index, block) in self.blocks.iter().enumerate() {
            if excess >= peak {
                (peak, owner) = (excess, index);
            }
            let bits = difference.window(block.start as u32, self.columns as u32) & low_bits(block.width);
            excess += bits.count_ones() as isize - block.quota as isize;
        }
        owner
    }

    /// Hands `weigh` the index pairs that survive one pass, for as long as it returns true.
    #[inline(always)]
    pub(super) fn pass<W: Packed>(
        &self,
        pass: usize,
        lists: &Lists<W>,
        backend: Backend,
        scratch: &mut JoinScratch,
        mut weigh: impl FnMut(&[Pair]) -> bool,
    ) {
        let block = self.blocks[pass];
        let JoinScratch { short, long, neighbours, found, survivors } = scratch;
        short.fill(&lists.short, block, self.columns);
        long.fill(&lists.long, block, self.columns);
        grow(neighbours, lists.short.len() + COPY_STEP);
        let at_distance = |distance| {
            let mark = low_bits(distance) << block.filter_bits;
            masks(block.key_bits, distance).into_iter().map(move |key| Flip { key, mark })
        };
        let flips: Vec<Flip> = (0..block.quota).flat_map(at_distance).collect();
        survivors.clear();
        let mut unchecked = 0;
        for key in 0..1 << block.key_bits {
            let ys = long.bucket(key);
            if ys.is_empty() {
                continue;
            }
            let xs = short.gather(key, &flips, neighbours);
            for xs in xs.chunks(TILE) {
                for ys in ys.chunks(TILE) {
                    backend.close_pairs(Compare::Low32, xs, ys, block.run_limit as u32, found);
                    let index = |entries: &[u64], at: u32| (entries[at as usize] >> 32) as u32;
                    survivors.extend(
                        found.drain(..).map(|pair| Pair { x: index(xs, pair.x), y: index(ys, pair.y) }),
                    );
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

impl Buckets {
    /// A counting sort.
    #[inline(always)]
    fn fill<W: Packed>(&mut self, words: &[W], block: Block, columns: usize) {
        let (start, columns) = (block.start as u32, columns as u32);
        let (key_mask, filter_mask) = (low_bits(block.key_bits) as usize, low_bits(block.filter_bits));
        self.edges.clear();
        self.edges.resize(key_mask + 2, 0);
        grow(&mut self.entries, words.len() + COPY_STEP);
        let (cursors, entries) = (&mut self.edges[1..=key_mask + 1], &mut self.entries[..]);
        let (batches, rest) = words.as_chunks::<SORT_BATCH>();
        let key = |word: &W| word.window(start, columns) as usize & key_mask;
        let entry = |index: usize, word: &W| {
            (index as u64) << 32 | word.window(start, columns) >> block.key_bits & filter_mask
        };
        // Keys and entries are worked out a batch at a time, in loops that become vector code.
        let (mut keys, mut batch_entries) = ([0; SORT_BATCH], [0; SORT_BATCH]);
        for batch in batches {
            (0..SORT_BATCH).for_each(|i| keys[i] = key(&batch[i]));
            keys.iter().for_each(|&key| cursors[key & key_mask] += 1);
        }
        rest.iter().for_each(|word| cursors[key(word)] += 1);
        let mut total = 0;
        for cursor in cursors.iter_mut() {
            total += std::mem::replace(cursor, total);
        }
        let mut place = |key: usize, entry: u64| {
            let cursor = &mut cursors[key & key_mask];
            let at = *cursor as usize;
            *cursor += 1;
            // Stores finish in order, so one miss would hold up all: fetch the next line early.
            prefetch(entries, at + 8);
            entries[at] = entry;
        };
        for (number, batch) in batches.iter().enumerate() {
            for i in 0..SORT_BATCH {
                (keys[i], batch_entries[i]) = (key(&batch[i]), entry(number * SORT_BATCH + i, &batch[i]));
            }
            (0..SORT_BATCH).for_each(|i| place(keys[i], batch_entries[i]));
        }
        for (index, word) in (words.len() - rest.len()..).zip(rest) {
            place(key(word), entry(index, word));
        }
    }

    #[inline(always)]
    fn bucket(&self, key: usize) -> &[u64] {
        &self.entries[self.edges[key] as usize..self.edges[key + 1] as usize]
    }

    /// The buckets whose numbers differ from `key` by one of `flips`, side by side.
    #[inline(always)]
    fn gather<'a>(&self, key: usize, flips: &[Flip], into: &'a mut [u64]) -> &'a [u64] {
        let mut length = 0;
        for flip in flips {
            let bucket = key ^ flip.key;
            let (start, end) = (self.edges[bucket] as usize, self.edges[bucket + 1] as usize);
            let mut copied = 0;
            loop {
                let source = &self.entries[start + copied..][..COPY_STEP];
                let marked: [u64; COPY_STEP] = std::array::from_fn(|i| source[i] | flip.mark);
                into[length + copied..][..COPY_STEP].copy_from_slice(&marked);
                copied += COPY_STEP;
                if start + copied >= end {
                    break;
                }
            }
            length += end - start;
        }
        &into[..length]
    }
}

#[inline(always)]
fn low_bits(count: usize) -> u64 {
    u64::MAX.checked_shr(64 - count as u32).unwrap_or(0)
}

fn grow(buffer: &mut Vec<u64>, length: usize) {
    if buffer.len() < length {
        // Fresh zeroed pages cost nothing until they are written, unlike a resize.
        *buffer = vec![0; length.next_power_of_two()];
    }
}

/// The numbers below 2^bits that have `weight` bits set.
fn masks(bits: usize, weight: usize) -> Vec<usize> {
    match weight.checked_sub(1) {
        None => vec![0],
        Some(rest) => (rest..bits)
            .flat_map(|top| masks(top, rest).into_iter().map(move |mask| mask | 1 << top))
            .collect(),
    }
}
