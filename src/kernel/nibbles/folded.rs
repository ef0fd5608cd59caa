//! A table of exact counts by classes of columns, of which all but the first may be complemented at will.

use std::mem::MaybeUninit;

use super::{Clamp, Counting, Held, RUN, Tile, WIDEST};
use crate::kernel::{Classes, Pair};

const NIBBLES_OF_GROUP: usize = Classes::GROUP_BITS / 4;

/// For each group, nibble and value, the counts of twice `PACKED` vectors. It is filled before it is read.
#[repr(align(64))]
struct Table<B, const GROUPS: usize, const PACKED: usize> {
    counts: [[[[MaybeUninit<B>; PACKED]; 16]; NIBBLES_OF_GROUP]; GROUPS],
    sizes: [u8; Classes::COUNT],
    run: [Offsets; RUN],
}

/// Eight times the low nibble of each byte of a word, and then the high. An instruction can scale that to an address.
#[derive(Clone, Copy)]
struct Offsets([[u8; 16]; 2]);

impl Offsets {
    /// The last bit of each group is dropped, so that no offset leads to an entry that is not filled.
    #[inline(always)]
    fn of(word: u128) -> Self {
        let joined = |[low, high]: [u64; 2]| (u128::from(high) << 64 | u128::from(low)).to_le_bytes();
        let [low, high] = [word as u64, (word >> 64) as u64];
        let (even, odd) = (0x7878_7878_7878_7878, 0x3878_3878_3878_3878);
        Self([joined([low << 3 & even, high << 3 & even]), joined([low >> 1 & odd, high >> 1 & odd])])
    }
}

/// A group's last bit is clear, so its last nibble has half the values.
const fn values(nibble: usize) -> usize {
    if nibble + 1 == NIBBLES_OF_GROUP { 8 } else { 16 }
}

impl<B: Counting, const GROUPS: usize, const PACKED: usize> Table<B, GROUPS, PACKED> {
    #[inline(always)]
    unsafe fn of_group<const VECTORS: usize>(&self, group: usize, x: &Offsets) -> [B; VECTORS] {
        // SAFETY: the caller vouches for the instruction set, and the entries for these values are filled.
        unsafe {
            let entry = |nibble: usize, packed: usize| {
                let rows = self.counts[group][nibble].as_ptr();
                let eights = x.0[nibble % 2][2 * group + nibble / 2];
                (*rows.byte_add(usize::from(eights) * (size_of::<[B; PACKED]>() / 8)))[packed].assume_init()
            };
            let mut counts = [entry(0, 0); VECTORS];
            for (packed, both) in counts.as_chunks_mut::<2>().0.iter_mut().enumerate() {
                let sum = entry(0, packed).add(entry(1, packed)).add(entry(2, packed)).add(entry(3, packed));
                *both = [sum.low_nibbles(), sum.high_nibbles()];
            }
            counts
        }
    }

    /// What a class adds to the distances.
    #[inline(always)]
    unsafe fn of_class<const VECTORS: usize>(&self, class: usize, x: &Offsets) -> [B; VECTORS] {
        let (size, second) = (self.sizes[class], class + Classes::COUNT);
        // SAFETY: the caller vouches for the instruction set.
        unsafe {
            let mut counts = self.of_group(class, x);
            if second < GROUPS {
                counts = sums(counts, self.of_group(second, x));
            }
            if class > 0 {
                for count in &mut counts {
                    *count = if second < GROUPS { count.folded(size) } else { count.folded_nibbles(size) };
                }
            }
            counts
        }
    }
}

#[inline(always)]
unsafe fn sums<B: Counting, const VECTORS: usize>(
    mut first: [B; VECTORS],
    second: [B; VECTORS],
) -> [B; VECTORS] {
    for (sum, term) in first.iter_mut().zip(second) {
        // SAFETY: the caller vouches for the instruction set.
        *sum = unsafe { sum.add(term) };
    }
    first
}

impl<B: Counting, const GROUPS: usize, const PACKED: usize, const VECTORS: usize> Held<B, VECTORS>
    for Table<B, GROUPS, PACKED>
{
    #[inline(always)]
    fn prepare<W: Copy + Into<u128>>(&mut self, run: &[W]) {
        self.run.iter_mut().zip(run).for_each(|(offsets, &x)| *offsets = Offsets::of(x.into()));
    }

    #[inline(always)]
    unsafe fn distances(&self, index: usize, _: u128) -> [B; VECTORS] {
        let x = &self.run[index % RUN];
        // SAFETY: the caller vouches for the instruction set.
        unsafe {
            let two = sums(self.of_class(0, x), self.of_class(1, x));
            sums(sums(two, self.of_class(2, x)), self.of_class(3, x))
        }
    }

    #[inline(always)]
    fn confirms(_: u128, _: u32) -> bool {
        true
    }
}

/// # Safety
/// The CPU must have the instruction set of `B`.
#[inline(always)]
pub(in crate::kernel) unsafe fn close_folded_pairs<B: Counting>(
    xs: &[u128],
    ys: &[u128],
    classes: Classes,
    limit: u32,
    found: &mut Vec<Pair>,
) {
    for start in (0..ys.len()).step_by(B::TILE * B::COUNT) {
        let tile = Tile { xs, ys, start, limit };
        // SAFETY: the caller vouches for the instruction set.
        unsafe {
            match classes.groups {
                ..=4 => tile.folded::<B, 4>(classes, found),
                5 => tile.folded::<B, 5>(classes, found),
                6 => tile.folded::<B, 6>(classes, found),
                7 => tile.folded::<B, 7>(classes, found),
                8.. => tile.folded::<B, 8>(classes, found),
            }
        }
    }
}

impl Tile<'_, u128> {
    /// Of each vector's words. Only a loop that takes all four at once becomes vector code.
    #[inline(always)]
    fn quarters<B: Counting, const VECTORS: usize>(self) -> [[[u32; WIDEST]; 4]; VECTORS] {
        let mut quarters = [[[0; WIDEST]; 4]; VECTORS];
        for (vector, [a, b, c, d]) in quarters.iter_mut().enumerate() {
            let words = &self.ys[self.first::<B>(vector)..];
            // SAFETY: the two types have one size, any bits are valid in both, and the second is less aligned.
            let words: &[[u32; 4]] =
                unsafe { std::slice::from_raw_parts(words.as_ptr().cast(), words.len()) };
            let mut fill = |words: &[[u32; 4]]| {
                for (lane, &[w, x, y, z]) in words.iter().enumerate() {
                    [a[lane], b[lane], c[lane], d[lane]] =
                        if cfg!(target_endian = "little") { [w, x, y, z] } else { [z, y, x, w] };
                }
            };
            match words.get(..B::COUNT) {
                Some(whole) => fill(whole),
                None => fill(words),
            }
        }
        quarters
    }

    /// For the held words of two vectors, or of four.
    #[inline(always)]
    unsafe fn folded<B: Counting, const GROUPS: usize>(self, classes: Classes, found: &mut Vec<Pair>) {
        // SAFETY: the caller vouches for the instruction set.
        unsafe {
            match self.ys.len() - self.start > 2 * B::COUNT && B::TILE > 2 {
                true => self.folded_of::<B, GROUPS, 2, 4>(classes, found),
                false => self.folded_of::<B, GROUPS, 1, 2>(classes, found),
            }
        }
    }

    #[inline(always)]
    unsafe fn folded_of<B: Counting, const GROUPS: usize, const PACKED: usize, const VECTORS: usize>(
        self,
        Classes { sizes, .. }: Classes,
        found: &mut Vec<Pair>,
    ) {
        let counts = [[[[MaybeUninit::<B>::uninit(); PACKED]; 16]; NIBBLES_OF_GROUP]; GROUPS];
        let mut table = Table { counts, sizes, run: [Offsets([[0; 16]; 2]); RUN] };
        // SAFETY: the caller vouches for the instruction set, and every entry that can be read is written.
        unsafe {
            let quarters = self.quarters::<B, VECTORS>();
            for (quarter, tables) in table.counts.as_flattened_mut().chunks_mut(8).enumerate() {
                let mut planes = [B::nibbles(&[0; WIDEST]); VECTORS];
                for (planes, quarters) in planes.iter_mut().zip(&quarters) {
                    *planes = B::nibbles(&quarters[quarter]);
                }
                for (nibble, rows) in tables.iter_mut().enumerate() {
                    for (value, row) in rows[..values(nibble % NIBBLES_OF_GROUP)].iter_mut().enumerate() {
                        for (entry, planes) in row.iter_mut().zip(planes.as_chunks::<2>().0) {
                            entry.write(B::counts(
                                [planes[0][nibble], planes[1][nibble]],
                                value,
                                Clamp::Four,
                            ));
                        }
                    }
                }
            }
            self.stream::<B, VECTORS, _>(&mut table, found);
        }
    }
}
