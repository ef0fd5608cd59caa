//! A vector over GF(2).

use std::ops::{BitAnd, BitOr, BitXor, BitXorAssign, Not, Shl, Shr};

/// The most coordinates that a [`Word`] holds, and so the longest code.
pub(crate) const MAX_LENGTH: usize = 256;

/// Up to 256 bits. Coordinate i is bit `i % 64` of limb `i / 64`.
///
/// A word does not know its length. Whoever holds one keeps the spare bits zero, so that weights
/// and comparisons never need a mask.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Word(pub [u64; 4]);

impl Word {
    pub(crate) const ZERO: Self = Self([0; 4]);

    #[inline]
    pub(crate) fn unit(index: usize) -> Self {
        Self(std::array::from_fn(|limb| u64::from(limb == index / 64) << (index % 64)))
    }

    /// The word whose first `count` coordinates are 1.
    #[inline]
    pub(crate) fn ones(count: usize) -> Self {
        Self(std::array::from_fn(|limb| match count.saturating_sub(64 * limb) {
            bits @ 0..64 => (1 << bits) - 1,
            _ => u64::MAX,
        }))
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> bool {
        self.0[index / 64] >> (index % 64) & 1 == 1
    }

    #[inline]
    pub(crate) fn flip(&mut self, index: usize) {
        self.0[index / 64] ^= 1 << (index % 64);
    }

    #[inline]
    pub(crate) fn is_zero(self) -> bool {
        self.0.iter().fold(0, |all, limb| all | limb) == 0
    }

    #[inline(always)]
    pub(crate) fn weight(self) -> usize {
        self.0.iter().map(|limb| limb.count_ones() as usize).sum()
    }

    /// The standard inner product.
    pub(crate) fn dot(self, other: Self) -> bool {
        (self & other).0.iter().fold(0, |all, limb| all ^ limb).count_ones() % 2 == 1
    }

    /// The first 64 coordinates.
    #[inline]
    pub(crate) fn low(self) -> u64 {
        self.0[0]
    }

    /// The coordinates that are 1, in rising order.
    #[inline]
    pub(crate) fn support(self) -> impl Iterator<Item = usize> {
        let (mut limb, mut bits) = (0, self.0[0]);
        std::iter::from_fn(move || {
            while bits == 0 {
                limb += 1;
                bits = *self.0.get(limb)?;
            }
            let index = 64 * limb + bits.trailing_zeros() as usize;
            bits &= bits - 1;
            Some(index)
        })
    }

    /// Moves coordinate i to `images[i]`.
    pub(crate) fn permuted(self, images: &[usize]) -> Self {
        self.support().map(|index| images[index]).collect()
    }

    /// Shifts the first `length` coordinates cyclically towards higher indices; others are dropped.
    #[inline]
    pub(crate) fn rotated(self, shift: usize, length: usize) -> Self {
        let mask = Self::ones(length);
        ((self << shift) & mask) | ((self & mask) >> (length - shift))
    }

    /// The first `length` coordinates as `0` and `1`.
    pub(crate) fn digits(self, length: usize) -> String {
        (0..length).map(|index| if self.get(index) { '1' } else { '0' }).collect()
    }
}

impl From<u64> for Word {
    #[inline]
    fn from(bits: u64) -> Self {
        Self([bits, 0, 0, 0])
    }
}

/// The sum of the unit vectors at the given coordinates.
impl FromIterator<usize> for Word {
    fn from_iter<I: IntoIterator<Item = usize>>(support: I) -> Self {
        let mut word = Self::ZERO;
        support.into_iter().for_each(|index| word.flip(index));
        word
    }
}

macro_rules! limbwise {
    ($trait:ident, $method:ident) => {
        impl $trait for Word {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(std::array::from_fn(|limb| self.0[limb].$method(other.0[limb])))
            }
        }
    };
}
limbwise!(BitXor, bitxor);
limbwise!(BitAnd, bitand);
limbwise!(BitOr, bitor);

impl BitXorAssign for Word {
    #[inline(always)]
    fn bitxor_assign(&mut self, other: Self) {
        *self = *self ^ other;
    }
}

impl Not for Word {
    type Output = Self;
    #[inline]
    fn not(self) -> Self {
        Self(self.0.map(|limb| !limb))
    }
}

impl Shl<usize> for Word {
    type Output = Self;
    #[inline]
    fn shl(self, shift: usize) -> Self {
        let limb = |index: usize| self.0.get(index.wrapping_sub(shift / 64)).copied().unwrap_or(0);
        Self(std::array::from_fn(|index| {
            let pair = u128::from(limb(index)) << 64 | u128::from(limb(index.wrapping_sub(1)));
            (pair << (shift % 64) >> 64) as u64
        }))
    }
}

impl Shr<usize> for Word {
    type Output = Self;
    #[inline]
    fn shr(self, shift: usize) -> Self {
        let limb = |index: usize| self.0.get(index + shift / 64).copied().unwrap_or(0);
        Self(std::array::from_fn(|index| {
            let pair = u128::from(limb(index + 1)) << 64 | u128::from(limb(index));
            (pair >> (shift % 64)) as u64
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gf2::Random;

    #[test]
    fn shifts_and_rotations_move_each_coordinate() {
        let mut random = Random::new(1);
        for length in [1, 63, 64, 65, 127, 128, 129, 255, 256] {
            let word = random.word(length);
            for shift in 0..=length {
                let up = word.support().map(|i| i + shift).filter(|&i| i < MAX_LENGTH);
                assert_eq!(word << shift, up.collect());
                assert_eq!(word >> shift, word.support().filter_map(|i| i.checked_sub(shift)).collect());
                assert_eq!(
                    word.rotated(shift, length),
                    word.support().map(|i| (i + shift) % length).collect()
                );
            }
            assert!(word.digits(length).match_indices('1').map(|(index, _)| index).eq(word.support()));
            assert_eq!(Word::ones(length).weight(), length);
        }
    }
}
