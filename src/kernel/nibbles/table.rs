//! For a long stream: a table of the shuffles' results, with two held words in each byte.

use std::mem::MaybeUninit;

use super::{Bytes, Clamp, Counting, Held, Tile, is_light};
use crate::kernel::Pair;

/// The counts of a group of nibbles must add up within half a byte. So each counts for at most 3, which a
/// light word seldom passes, and in a group this large the first half count for at most 2.
const LARGEST_GROUP: usize = 6;

/// Where a nibble stands in its group, and the size of that group. The larger groups come first.
const fn place_in_group(nibble: usize, nibbles: usize) -> (usize, usize) {
    let groups = nibbles.div_ceil(LARGEST_GROUP);
    let (size, in_larger) = (nibbles / groups, nibbles % groups * (nibbles / groups + 1));
    if nibble < in_larger { (nibble % (size + 1), size + 1) } else { ((nibble - in_larger) % size, size) }
}

/// For each nibble and each of its values, the counts of twice `PACKED` vectors. It is filled before it is read.
#[repr(align(64))]
struct Table<B, const NIBBLES: usize, const PACKED: usize>([[[MaybeUninit<B>; PACKED]; 16]; NIBBLES]);

impl<B: Bytes, const NIBBLES: usize, const PACKED: usize, const VECTORS: usize> Held<B, VECTORS>
    for Table<B, NIBBLES, PACKED>
{
    #[inline(always)]
    fn confirms(difference: u128, limit: u32) -> bool {
        is_light::<NIBBLES>(difference, limit)
    }

    #[inline(always)]
    unsafe fn distances(&self, _: usize, x: u128) -> [B; VECTORS] {
        let halves = [x as u64, (x >> 64) as u64];
        // SAFETY: the caller vouches for the instruction set, and the table is filled with plain bytes.
        unsafe {
            let unset = self.0[0][0][0].assume_init();
            let (mut group, mut sums) = ([unset; PACKED], [unset; VECTORS]);
            // Written out, since the compiler leaves a long loop rolled, with its shifts unknown.
            macro_rules! add_nibbles {
                ($($nibble:literal)*) => {$(
                    let (nibble, (place, size)): (usize, _) = ($nibble, const { place_in_group($nibble, NIBBLES) });
                    if let Some(rows) = self.0.get(nibble) {
                        let row = &rows[(halves[nibble / 16] >> (4 * (nibble % 16))) as usize & 15];
                        for (packed, counts) in group.iter_mut().enumerate() {
                            let entry = row[packed].assume_init();
                            *counts = if place == 0 { entry } else { counts.add(entry) };
                            if place + 1 == size {
                                let (low, high) = (counts.low_nibbles(), counts.high_nibbles());
                                sums[2 * packed] = if nibble == place { low } else { sums[2 * packed].add(low) };
                                sums[2 * packed + 1] = if nibble == place { high } else { sums[2 * packed + 1].add(high) };
                            }
                        }
                    }
                )*};
            }
            add_nibbles!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31);
            sums
        }
    }
}

impl<W: Copy + Into<u128>> Tile<'_, W> {
    /// For the held words of two vectors, or of four.
    #[inline(always)]
    pub(super) unsafe fn by_table<B: Counting, const NIBBLES: usize>(self, found: &mut Vec<Pair>) {
        // SAFETY: the caller vouches for the instruction set.
        unsafe {
            match self.ys.len() - self.start > 2 * B::COUNT && B::TILE > 2 {
                true => self.by_table_of::<B, NIBBLES, 2, 4>(found),
                false => self.by_table_of::<B, NIBBLES, 1, 2>(found),
            }
        }
    }

    #[inline(always)]
    unsafe fn by_table_of<B: Counting, const NIBBLES: usize, const PACKED: usize, const VECTORS: usize>(
        self,
        found: &mut Vec<Pair>,
    ) {
        let mut table = Table([[[MaybeUninit::<B>::uninit(); PACKED]; 16]; NIBBLES]);
        // SAFETY: the caller vouches for the instruction set, and every entry of the table is written.
        unsafe {
            for (quarter, tables) in table.0.chunks_mut(8).enumerate() {
                let planes = self.planes::<B, VECTORS>(quarter);
                for (nibble, rows) in tables.iter_mut().enumerate() {
                    let (place, size) = place_in_group(8 * quarter + nibble, NIBBLES);
                    let clamp =
                        if size == LARGEST_GROUP && 2 * place < size { Clamp::Two } else { Clamp::Three };
                    for (value, row) in rows.iter_mut().enumerate() {
                        for (entry, planes) in row.iter_mut().zip(planes.as_chunks::<2>().0) {
                            entry.write(B::counts([planes[0][nibble], planes[1][nibble]], value, clamp));
                        }
                    }
                }
            }
            self.stream::<B, VECTORS, _>(&mut table, found);
        }
    }
}
