//! The all-pairs loop by nibbles, for instruction sets without a vector popcount.
//!
//! A vector has one byte for each of the held words. Each nibble of a streamed word picks a vector of
//! its distances to them all, and those are added up. What seems close is then weighed exactly.

mod folded;
#[cfg(target_arch = "x86_64")]
mod shuffles;
mod table;

pub(super) use folded::close_folded_pairs;
#[cfg(target_arch = "x86_64")]
pub(super) use shuffles::{Shuffled, close_halves};

use std::ops::Range;

use super::Pair;

/// The steps of a hot loop, which notes each in one bit.
const RUN: usize = 64;
/// No sum of counts is greater, so the top bit of a byte stays free.
const MOST_SUM: u32 = 96;
pub(super) const WIDEST: usize = 64;
/// The numbers of columns for which a table is made. A narrower word costs what the next of them does.
pub(crate) const TABLE_WIDTHS: [usize; 6] = [40, 48, 60, 80, 100, 128];

/// A vector of bytes. Every method needs the instruction set of the implementing type.
pub(super) trait Bytes: Copy {
    /// At most [`WIDEST`].
    const COUNT: usize;
    /// The vectors that are held at a time: 2 or 4, and at most 128 words.
    const TILE: usize;

    /// For each of the eight nibbles, its value in each of the first `COUNT` words.
    unsafe fn nibbles(words: &[u32; WIDEST]) -> [Self; 8];
    /// No sum may pass 255.
    unsafe fn add(self, other: Self) -> Self;
    unsafe fn low_nibbles(self) -> Self;
    /// Moved down.
    unsafe fn high_nibbles(self) -> Self;

    /// Bit i is set if byte i is at most `limit`.
    unsafe fn within(self, limit: u8) -> u64;
}

/// The steps that are done in one way with a shuffle, and in another without.
pub(super) trait Counting: Bytes {
    /// In how many bits each byte, which is below 16, differs from `value`: for the first vector in the low half
    /// of a byte, and for the second in the high.
    unsafe fn counts(planes: [Self; 2], value: usize, clamp: Clamp) -> Self;
    unsafe fn any_within<const VECTORS: usize>(sums: [Self; VECTORS], limit: u8) -> bool;
    /// The lesser of each byte and what it lacks to `size`, which it does not pass.
    unsafe fn folded(self, size: u8) -> Self;
    /// The same for a size below 16.
    unsafe fn folded_nibbles(self, size: u8) -> Self;
}

/// The most that a nibble counts for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Clamp {
    Two,
    Three,
    Four,
}

/// A tile of words, in a form that gives their distances to any other, or a little less.
trait Held<B, const VECTORS: usize> {
    /// Hears of each run of the streamed words before they are compared.
    #[inline(always)]
    fn prepare(&mut self, _run: Range<usize>) {}
    /// To the word at `index` in that run.
    unsafe fn distances(&self, index: usize, x: u128) -> [B; VECTORS];
    /// Whether a pair that seems close, and has this difference, is so.
    fn confirms(difference: u128, limit: u32) -> bool;
}

#[inline(always)]
fn is_light<const NIBBLES: usize>(difference: u128, limit: u32) -> bool {
    (difference << (128 - 4 * NIBBLES)).count_ones() <= limit
}

/// Compares the first `NIBBLES` nibbles.
///
/// # Safety
/// The CPU must have the instruction set of `B`.
#[inline(always)]
pub(super) unsafe fn close_pairs<B: Counting, W: Copy + Into<u128>, const NIBBLES: usize>(
    xs: &[W],
    ys: &[W],
    limit: u32,
    found: &mut Vec<Pair>,
) {
    for start in (0..ys.len()).step_by(B::TILE * B::COUNT) {
        // SAFETY: the caller vouches for the instruction set.
        unsafe { Tile { xs, ys, start, limit }.by_table::<B, NIBBLES>(found) }
    }
}

/// Compares as few nibbles as cover the columns, or 128 of them.
///
/// # Safety
/// The CPU must have the instruction set of `B`.
#[inline(always)]
pub(super) unsafe fn close_wide_pairs<B: Counting>(
    xs: &[u128],
    ys: &[u128],
    columns: usize,
    limit: u32,
    found: &mut Vec<Pair>,
) {
    // SAFETY: the caller vouches for the instruction set.
    unsafe {
        match TABLE_WIDTHS.partition_point(|&width| width < columns) {
            0 => close_pairs::<B, _, { TABLE_WIDTHS[0] / 4 }>(xs, ys, limit, found),
            1 => close_pairs::<B, _, { TABLE_WIDTHS[1] / 4 }>(xs, ys, limit, found),
            2 => close_pairs::<B, _, { TABLE_WIDTHS[2] / 4 }>(xs, ys, limit, found),
            3 => close_pairs::<B, _, { TABLE_WIDTHS[3] / 4 }>(xs, ys, limit, found),
            4 => close_pairs::<B, _, { TABLE_WIDTHS[4] / 4 }>(xs, ys, limit, found),
            _ => close_pairs::<B, _, { TABLE_WIDTHS[5] / 4 }>(xs, ys, limit, found),
        }
    }
}

/// All of `xs`, against a few vectors of `ys[start..]`. Every method needs the instruction set of `B`.
#[derive(Clone, Copy)]
struct Tile<'a, W> {
    xs: &'a [W],
    ys: &'a [W],
    start: usize,
    limit: u32,
}

impl<W: Copy + Into<u128>> Tile<'_, W> {
    /// The first word of a vector. The last vector overlaps the one before, since a whole one loads fastest.
    #[inline(always)]
    fn first<B: Bytes>(self, vector: usize) -> usize {
        (self.start + vector * B::COUNT).min(self.ys.len().saturating_sub(B::COUNT))
    }

    /// The nibbles of 32 columns of each vector's words.
    #[inline(always)]
    unsafe fn planes<B: Bytes, const VECTORS: usize>(self, quarter: usize) -> [[B; 8]; VECTORS] {
        let part = |(lane, &word): (&mut u32, &W)| *lane = (word.into() >> (32 * quarter)) as u32;
        // SAFETY: the caller vouches for the instruction set.
        let mut planes = [unsafe { B::nibbles(&[0; WIDEST]) }; VECTORS];
        for (vector, planes) in planes.iter_mut().enumerate() {
            let (mut lanes, words) = ([0; WIDEST], &self.ys[self.first::<B>(vector)..]);
            match words.get(..B::COUNT) {
                Some(whole) => lanes.iter_mut().zip(whole).for_each(part),
                None => lanes.iter_mut().zip(words).for_each(part),
            }
            // SAFETY: as above.
            *planes = unsafe { B::nibbles(&lanes) };
        }
        planes
    }

    /// The places in `ys` whose bytes are at most `limit`.
    #[inline(always)]
    unsafe fn within<B: Bytes, const VECTORS: usize>(
        self,
        sums: [B; VECTORS],
        limit: u8,
    ) -> impl Iterator<Item = usize> {
        let mut close = 0u128;
        for (vector, sum) in sums.iter().enumerate() {
            let overlap = (self.start + vector * B::COUNT - self.first::<B>(vector)).min(B::COUNT - 1);
            // SAFETY: the caller vouches for the instruction set.
            close |= u128::from(unsafe { sum.within(limit) } >> overlap) << (vector * B::COUNT);
        }
        let (start, end) = (self.start, self.ys.len());
        std::iter::from_fn(move || {
            let y = (close != 0).then(|| start + close.trailing_zeros() as usize)?;
            close &= close - 1;
            (y < end).then_some(y)
        })
    }

    #[inline(always)]
    fn weigh(self, x: usize, y: usize, confirms: impl Fn(u128, u32) -> bool, found: &mut Vec<Pair>) {
        if confirms(self.xs[x].into() ^ self.ys[y].into(), self.limit) {
            found.push(Pair { x: x as u32, y: y as u32 });
        }
    }

    /// The hot part has no branch, and only notes each x that is close to something.
    #[inline(always)]
    unsafe fn stream<B: Counting, const VECTORS: usize, H: Held<B, VECTORS>>(
        self,
        held: &mut H,
        found: &mut Vec<Pair>,
    ) {
        let limit = self.limit.min(MOST_SUM) as u8;

        for (run_index, run) in self.xs.chunks(RUN).enumerate() {
            let mut noted = 0u64;
            held.prepare(run_index * RUN..run_index * RUN + run.len());
            // SAFETY: the caller vouches for the instruction set.
            unsafe {
                for (index, &x) in run.iter().enumerate().rev() {
                    noted = 2 * noted + u64::from(B::any_within(held.distances(index, x.into()), limit));
                }
                while noted != 0 {
                    let index = noted.trailing_zeros() as usize;
                    noted &= noted - 1;
                    for y in self.within(held.distances(index, run[index].into()), limit) {
                        self.weigh(run_index * RUN + index, y, H::confirms, found);
                    }
                }
            }
        }
    }
}
