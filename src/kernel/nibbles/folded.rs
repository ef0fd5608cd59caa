//! A table of exact counts by classes of columns, of which all but the first may be complemented at will.

use std::mem::MaybeUninit;
use std::ops::Range;

use super::{Clamp, Counting, Held, RUN, Tile, WIDEST};
use crate::kernel::{Classes, Pair};

const NIBBLES_OF_GROUP: usize = Classes::GROUP_BITS / 4;

/// For each group, nibble and value, the counts of twice `PACKED` vectors. It is filled before it is read.
#[repr(align(64))]
struct Table<'a, B, const GROUPS: usize, const PACKED: usize> {
    counts: [[[[MaybeUninit<B>; PACKED]; 16]; NIBBLES_OF_GROUP]; GROUPS],
    sizes: [u8; Classes::COUNT],
    xs: &'a [u128],
    run: [Offsets; RUN],
}

/// Eight times the low nibble of each byte of a word, and then the high. An instruction can scale that to an address.
#[derive(Clone, Copy)]
struct Offsets([[u64; 2]; 2]);

impl Offsets {
    /// The last bit of each group is dropped, so that no offset leads to an entry that is not filled.
    #[inline(always)]
    fn of([low, high]: [u64; 2]) -> Self {
        let (even, odd) = (0x7878_7878_7878_7878, 0x3878_3878_3878_3878);
        Self([
            [(low << 3 & even).to_le(), (high << 3 & even).to_le()],
            [(low >> 1 & odd).to_le(), (high >> 1 & odd).to_le()],
        ])
    }

    #[inline(always)]
    fn of_nibble(&self, nibble: usize) -> usize {
        // SAFETY: the two types have one size, any bits are valid in both, and the second is less aligned.
        let bytes: &[[u8; 16]; 2] = unsafe { &*self.0.as_ptr().cast() };
        bytes[nibble % 2][nibble / 2].into()
    }
}

/// Words as integers of a smaller type, in the order of memory. A loop over them can become vector code.
#[inline(always)]
fn parts<T: Into<u128>, const COUNT: usize>(words: &[u128]) -> &[[T; COUNT]] {
    const { assert!(size_of::<[T; COUNT]>() == size_of::<u128>()) };
    // SAFETY: `T` is `u32` or `u64`, so any bits are valid in it, and it is no more aligned.
    unsafe { std::slice::from_raw_parts(words.as_ptr().cast(), words.len()) }
}

#[inline(always)]
fn low_first<T, const COUNT: usize>(mut parts: [T; COUNT]) -> [T; COUNT] {
    if cfg!(target_endian = "big") {
        parts.reverse();
    }
    parts
}

/// A group's last bit is clear, so its last nibble has half the values.
const fn values(nibble: usize) -> usize {
    if nibble + 1 == NIBBLES_OF_GROUP { 8 } else { 16 }
}

impl<B: Counting, const GROUPS: usize, const PACKED: usize> Table<'_, B, GROUPS, PACKED> {
    #[inline(always)]
    unsafe fn of_group<const VECTORS: usize>(&self, group: usize, x: &Offsets) -> [B; VECTORS] {
        // SAFETY: the caller vouches for the instruction set, and the entries for these values are filled.
        unsafe {
            let entry = |nibble: usize, packed: usize| {
                let rows = self.counts[group][nibble].as_ptr();
                let eights = x.of_nibble(NIBBLES_OF_GROUP * group + nibble);
                (*rows.byte_add(eights * (size_of::<[B; PACKED]>() / 8)))[packed].assume_init()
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
    for Table<'_, B, GROUPS, PACKED>
{
    #[inline(always)]
    fn prepare(&mut self, run: Range<usize>) {
        for (offsets, halves) in self.run.iter_mut().zip(parts::<u64, 2>(&self.xs[run])) {
            *offsets = Offsets::of(low_first(*halves));
        }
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
    /// Takes each vector's words apart into quarters. Only a loop that takes all four at once becomes vector code.
    #[inline(always)]
    fn split<B: Counting>(self, vectors: &mut [[[u32; WIDEST]; 4]]) {
        for (vector, [a, b, c, d]) in vectors.iter_mut().enumerate() {
            let words = parts::<u32, 4>(&self.ys[self.first::<B>(vector)..]);
            let mut fill = |words: &[[u32; 4]]| {
                for (lane, &word) in words.iter().enumerate() {
                    [a[lane], b[lane], c[lane], d[lane]] = low_first(word);
                }
            };
            match words.get(..B::COUNT) {
                Some(whole) => fill(whole),
                None => fill(words),
            }
        }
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
        let mut table = Table { counts, sizes, xs: self.xs, run: [Offsets([[0; 2]; 2]); RUN] };
        // SAFETY: the caller vouches for the instruction set, and every entry that can be read is written.
        unsafe {
            let mut quarters = [[[0; WIDEST]; 4]; VECTORS];
            self.split::<B>(&mut quarters);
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
