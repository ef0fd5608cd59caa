//! Plain integers, for any CPU.

use std::array::from_fn;

use super::lanes::{self, Lanes};
use super::nibbles::{self, Bytes, Clamp, Counting, WIDEST};
use super::{Classes, Compare, Pair};

/// Shorter lists do not repay a table.
const FEWEST_STREAMED: usize = 32;
const FEWEST_HELD: usize = 8;

pub(super) fn close_pairs(compare: Compare, xs: &[u64], ys: &[u64], limit: u32, found: &mut Vec<Pair>) {
    // A table is slow to make without a shuffle, so it is made of the shorter list.
    if xs.len() < ys.len() {
        let known = found.len();
        close_pairs(compare, ys, xs, limit, found);
        return found[known..].iter_mut().for_each(|pair| *pair = pair.turned_if(true));
    }
    // SAFETY: plain Rust needs no instruction set.
    unsafe {
        match (compare, xs.len() >= FEWEST_STREAMED && ys.len() >= FEWEST_HELD) {
            (Compare::All64, true) => nibbles::close_pairs::<Limbs, _, 16>(xs, ys, limit, found),
            (Compare::Low32, true) => nibbles::close_pairs::<Limbs, _, 8>(xs, ys, limit, found),
            (Compare::All64, false) => lanes::close_pairs::<Scalar<{ u64::MAX }>>(xs, ys, limit, found),
            (Compare::Low32, false) => lanes::close_pairs::<Scalar<0xffff_ffff>>(xs, ys, limit, found),
        }
    }
}

pub(super) fn close_wide_pairs(xs: &[u128], ys: &[u128], columns: usize, limit: u32, found: &mut Vec<Pair>) {
    // SAFETY: plain Rust needs no instruction set.
    unsafe { nibbles::close_wide_pairs::<Limbs>(xs, ys, columns, limit, found) }
}

pub(super) fn close_folded_pairs(
    xs: &[u128],
    ys: &[u128],
    classes: Classes,
    limit: u32,
    found: &mut Vec<Pair>,
) {
    // SAFETY: plain Rust needs no instruction set.
    unsafe { nibbles::close_folded_pairs::<Limbs>(xs, ys, classes, limit, found) }
}

/// Eight bytes in each integer. No sum carries from one byte into the next.
type Limbs = [u64; 2];

const fn in_every_byte(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

/// The top bit of each byte says whether it passes the limit. Both are below 128.
#[inline(always)]
fn past(bytes: u64, limit: u8) -> u64 {
    bytes + in_every_byte(127 - limit)
}

impl Bytes for Limbs {
    const COUNT: usize = 16;
    const TILE: usize = 4;

    #[inline(always)]
    unsafe fn nibbles(words: &[u32; WIDEST]) -> [Self; 8] {
        let bytes: [Self; 4] = from_fn(|byte| {
            from_fn(|limb| u64::from_le_bytes(from_fn(|lane| (words[8 * limb + lane] >> (8 * byte)) as u8)))
        });
        from_fn(|nibble| bytes[nibble / 2].map(|limb| limb >> (nibble % 2 * 4) & in_every_byte(15)))
    }

    #[inline(always)]
    unsafe fn add(self, other: Self) -> Self {
        [self[0] + other[0], self[1] + other[1]]
    }

    #[inline(always)]
    unsafe fn low_nibbles(self) -> Self {
        self.map(|limb| limb & in_every_byte(15))
    }

    #[inline(always)]
    unsafe fn high_nibbles(self) -> Self {
        self.map(|limb| limb >> 4 & in_every_byte(15))
    }

    #[inline(always)]
    unsafe fn within(self, limit: u8) -> u64 {
        // The product moves the top bit of byte i to bit 56 + i.
        let [low, high] = self
            .map(|limb| (!past(limb, limit) & in_every_byte(128)).wrapping_mul(0x0002_0408_1020_4081) >> 56);
        low | high << 8
    }
}

impl Counting for Limbs {
    #[inline(always)]
    unsafe fn counts([first, second]: [Self; 2], value: usize, clamp: Clamp) -> Self {
        from_fn(|limb| {
            let bits = (first[limb] | second[limb] << 4) ^ in_every_byte(0x11 * value as u8);
            let twos = bits - (bits >> 1 & in_every_byte(0x55));
            let ones = (twos & in_every_byte(0x33)) + (twos >> 2 & in_every_byte(0x33));
            let up_to_three = ones - (ones >> 2 & in_every_byte(0x11));
            match clamp {
                Clamp::Two => up_to_three & !(up_to_three >> 1 & in_every_byte(0x11)),
                Clamp::Three => up_to_three,
                Clamp::Four => ones,
            }
        })
    }

    #[inline(always)]
    unsafe fn any_within<const VECTORS: usize>(sums: [Self; VECTORS], limit: u8) -> bool {
        let tops = in_every_byte(128);
        sums.as_flattened().iter().fold(tops, |all, &limb| all & past(limb, limit)) != tops
    }

    #[inline(always)]
    unsafe fn folded(self, size: u8) -> Self {
        self.map(|limb| {
            let tops = past(limb, size / 2) & in_every_byte(128);
            limb ^ (limb ^ (in_every_byte(size) - limb)) & (tops - (tops >> 7))
        })
    }

    #[inline(always)]
    unsafe fn folded_nibbles(self, size: u8) -> Self {
        // SAFETY: plain Rust needs no instruction set.
        unsafe { self.folded(size) }
    }
}

#[derive(Clone, Copy)]
struct Scalar<const MASK: u64>(u64);

impl<const MASK: u64> Lanes for Scalar<MASK> {
    const COUNT: usize = 1;
    const TILE: usize = 8;
    type Distances = u32;

    #[inline(always)]
    unsafe fn load(words: &[u64]) -> Self {
        Self(words.first().map_or(0, |word| word & MASK))
    }

    #[inline(always)]
    unsafe fn splat(word: u64) -> Self {
        Self(word & MASK)
    }

    #[inline(always)]
    unsafe fn distances(self, other: Self) -> u32 {
        (self.0 ^ other.0).count_ones()
    }

    #[inline(always)]
    unsafe fn least(a: u32, b: u32) -> u32 {
        a.min(b)
    }

    #[inline(always)]
    unsafe fn within(distance: u32, limit: u32) -> u32 {
        u32::from(distance <= limit)
    }
}
