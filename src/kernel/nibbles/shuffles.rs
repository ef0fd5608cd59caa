//! For a short stream: a shuffle looks up the distances of each nibble afresh.

use super::{Bytes, Clamp, Counting, Held, RUN, Tile, is_light};
use crate::kernel::{LOW_LIMIT, Pair};

/// Fewer streamed words do not repay a table.
const LEAST_STREAMED: usize = 160;
/// So many counts of at most 2 add up within half a byte.
const CLAMPED_NIBBLES: usize = 7;

/// For both nibbles of each byte, in how many bits it differs from each of the 16 values.
static DISTANCES: [[[u8; 16]; 2]; 256] = {
    let (mut distances, mut at) = ([[[0; 16]; 2]; 256], 0usize);
    while at < 256 * 16 {
        let (byte, value) = (at / 16, at % 16);
        distances[byte][0][value] = ((byte % 16) ^ value).count_ones() as u8;
        distances[byte][1][value] = ((byte / 16) ^ value).count_ones() as u8;
        at += 1;
    }
    distances
};

/// Those counts, up to 2, for two nibbles at once, each in its own half of a byte.
static CLAMPED: [[u8; 16]; 256] = {
    const fn clamped(bits: usize) -> u8 {
        if bits.count_ones() < 2 { bits.count_ones() as u8 } else { 2 }
    }
    let (mut distances, mut at) = ([[0; 16]; 256], 0usize);
    while at < 256 * 16 {
        let (byte, value) = (at / 16, at % 16);
        distances[byte][value] = clamped((byte % 16) ^ value) | clamped((byte / 16) ^ value) << 4;
        at += 1;
    }
    distances
};

/// For each clamp and each value of a nibble, its counts against all 16: in the low half of a byte, and in the high.
static COUNTS: [[[[u8; 16]; 2]; 16]; 3] = {
    let (mut counts, mut at) = ([[[[0; 16]; 2]; 16]; 3], 0usize);
    while at < 3 * 16 * 16 {
        let (clamp, first, second) = (at / 256, at / 16 % 16, at % 16);
        let (ones, most) = ((first ^ second).count_ones() as u8, 2 + clamp as u8);
        counts[clamp][first][0][second] = if ones < most { ones } else { most };
        counts[clamp][first][1][second] = counts[clamp][first][0][second] << 4;
        at += 1;
    }
    counts
};

/// For each size and each count up to it, the lesser of the count and the rest.
static FOLDS: [[u8; 16]; 16] = {
    let (mut folds, mut at) = ([[0; 16]; 16], 0usize);
    while at < 16 * 16 {
        let (size, count) = (at / 16, at % 16);
        folds[size][count] = if 2 * count <= size { count } else { size.saturating_sub(count) } as u8;
        at += 1;
    }
    folds
};

/// Bytes of an instruction set that has a shuffle.
pub(in crate::kernel) trait Shuffled: Bytes {
    /// Each byte, which is below 16, picks an entry.
    unsafe fn look_up(self, entries: &[u8; 16]) -> Self;
    /// The low nibbles moved up, with anything below them.
    unsafe fn raised(self) -> Self;
    unsafe fn least(self, other: Self) -> Self;
    unsafe fn taken_from(self, total: u8) -> Self;
}

impl<B: Shuffled> Counting for B {
    #[inline(always)]
    unsafe fn counts([first, second]: [Self; 2], value: usize, clamp: Clamp) -> Self {
        let [low, high] = &COUNTS[clamp as usize][value];
        // SAFETY: the caller vouches for the instruction set.
        unsafe { first.look_up(low).add(second.look_up(high)) }
    }

    #[inline(always)]
    unsafe fn any_within<const VECTORS: usize>(sums: [Self; VECTORS], limit: u8) -> bool {
        let mut least = sums[0];
        // SAFETY: the caller vouches for the instruction set.
        unsafe {
            for &sum in &sums[1..] {
                least = least.least(sum);
            }
            least.within(limit) != 0
        }
    }

    #[inline(always)]
    unsafe fn folded(self, size: u8) -> Self {
        // SAFETY: the caller vouches for the instruction set.
        unsafe { self.least(self.taken_from(size)) }
    }

    #[inline(always)]
    unsafe fn folded_nibbles(self, size: u8) -> Self {
        // SAFETY: the caller vouches for the instruction set.
        unsafe { self.look_up(&FOLDS[usize::from(size % 16)]) }
    }
}

/// Compares the low halves.
///
/// # Safety
/// The CPU must have the instruction set of `B`.
#[inline(always)]
pub(in crate::kernel) unsafe fn close_halves<B: Shuffled>(
    xs: &[u64],
    ys: &[u64],
    limit: u32,
    found: &mut Vec<Pair>,
) {
    // Up to that limit, few pairs seem close that are not if each nibble counts for at most 2.
    let is_clamped = limit as usize <= LOW_LIMIT;
    let mut start = 0;
    while start < ys.len() {
        let left = (ys.len() - start).div_ceil(B::COUNT);
        let has_table = !is_clamped && xs.len() >= LEAST_STREAMED && left >= B::TILE;
        // The last two tiles share what is left, since a thin tile wastes time on each x.
        let vectors = if left <= B::TILE || has_table { left } else { left.div_ceil(2) }.min(B::TILE);
        let tile = Tile { xs, ys, start, limit };
        // SAFETY: the caller vouches for the instruction set.
        unsafe {
            match (vectors, is_clamped) {
                _ if has_table => tile.by_table::<B, 8>(found),
                (1, true) => tile.by_couples::<B, 1>(found),
                (3, true) if B::TILE > 2 => tile.by_couples::<B, 3>(found),
                (4, true) if B::TILE > 2 => tile.by_couples::<B, 4>(found),
                (_, true) => tile.by_couples::<B, 2>(found),
                (1, _) => tile.by_shuffles::<B, 1>(found),
                (3, _) if B::TILE > 2 => tile.by_shuffles::<B, 3>(found),
                (4, _) if B::TILE > 2 => tile.by_shuffles::<B, 4>(found),
                _ => tile.by_shuffles::<B, 2>(found),
            }
        }
        start += vectors * B::COUNT;
    }
}

/// The first eight nibbles of each word.
struct Planes<B, const VECTORS: usize>([[B; 8]; VECTORS]);

impl<B: Shuffled, const VECTORS: usize> Planes<B, VECTORS> {
    /// Adds up what the first so many nibbles look up.
    #[inline(always)]
    unsafe fn sums(&self, nibbles: usize, entries: impl Fn(usize) -> &'static [u8; 16]) -> [B; VECTORS] {
        let mut sums = [self.0[0][0]; VECTORS];
        for nibble in 0..nibbles {
            for (sum, planes) in sums.iter_mut().zip(&self.0) {
                // SAFETY: the caller vouches for the instruction set.
                unsafe {
                    let distances = planes[nibble].look_up(entries(nibble));
                    *sum = if nibble == 0 { distances } else { sum.add(distances) };
                }
            }
        }
        sums
    }

    /// Lower bounds on the distances to the nearer of two words, in the high half of each byte.
    #[inline(always)]
    unsafe fn clamped_distances(&self, first: u64, second: u64) -> [B; VECTORS] {
        const LOW: u32 = 0x0f0f_0f0f;
        let (first, second) = (first as u32, second as u32);
        let both = [first & LOW | (second & LOW) << 4, first >> 4 & LOW | second & !LOW];
        // SAFETY: the caller vouches for the instruction set.
        unsafe {
            let mut sums = self.sums(CLAMPED_NIBBLES, |nibble| {
                &CLAMPED[usize::from((both[nibble % 2] >> (nibble / 2 * 8)) as u8)]
            });
            for sum in &mut sums {
                *sum = sum.least(sum.raised());
            }
            sums
        }
    }
}

impl<B: Shuffled, const VECTORS: usize> Held<B, VECTORS> for Planes<B, VECTORS> {
    #[inline(always)]
    fn confirms(difference: u128, limit: u32) -> bool {
        is_light::<8>(difference, limit)
    }

    #[inline(always)]
    unsafe fn distances(&self, _: usize, x: u128) -> [B; VECTORS] {
        // SAFETY: the caller vouches for the instruction set.
        unsafe {
            self.sums(8, |nibble| &DISTANCES[usize::from((x as u32 >> (nibble / 2 * 8)) as u8)][nibble % 2])
        }
    }
}

impl Tile<'_, u64> {
    #[inline(always)]
    unsafe fn by_shuffles<B: Shuffled, const VECTORS: usize>(self, found: &mut Vec<Pair>) {
        // SAFETY: the caller vouches for the instruction set.
        unsafe { self.stream(&mut Planes(self.planes::<B, VECTORS>(0)), found) }
    }

    /// One shuffle serves a word from each half of a run. If that is odd, its middle word is in both.
    #[inline(always)]
    unsafe fn by_couples<B: Shuffled, const VECTORS: usize>(self, found: &mut Vec<Pair>) {
        let limit = (self.limit as u8) << 4 | 15;
        // SAFETY: the caller vouches for the instruction set.
        unsafe {
            let held = Planes(self.planes::<B, VECTORS>(0));
            for (run_index, run) in self.xs.chunks(2 * RUN).enumerate() {
                let (half, apart, mut noted) = (run.len().div_ceil(2), run.len() / 2, 0u64);
                for (&first, &second) in run[..half].iter().zip(&run[apart..]).rev() {
                    noted =
                        2 * noted + u64::from(B::any_within(held.clamped_distances(first, second), limit));
                }
                while noted != 0 {
                    let index = noted.trailing_zeros() as usize;
                    noted &= noted - 1;
                    for y in self.within(held.clamped_distances(run[index], run[index + apart]), limit) {
                        self.weigh(run_index * 2 * RUN + index, y, is_light::<8>, found);
                        if index + apart >= half {
                            self.weigh(run_index * 2 * RUN + index + apart, y, is_light::<8>, found);
                        }
                    }
                }
            }
        }
    }
}
