//! AVX2, which has no vector popcount: a shuffle looks up the weight of each nibble.

use std::arch::x86_64::*;

use super::lanes::{self, Lanes, padded};
use super::nibbles::{self, Bytes, Shuffled, WIDEST};
use super::{Classes, Compare, Pair};

/// Fewer words do not repay a table of 64 columns.
pub(super) const FEWEST_STREAMED: usize = 96;

pub(super) fn is_available() -> bool {
    is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("popcnt")
}

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub(super) fn run<R>(work: impl FnOnce() -> R) -> R {
    work()
}

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub(super) fn close_pairs(compare: Compare, xs: &[u64], ys: &[u64], limit: u32, found: &mut Vec<Pair>) {
    // SAFETY: this function has the features that all three types need.
    unsafe {
        match compare {
            Compare::All64 if xs.len() >= FEWEST_STREAMED && ys.len() > Narrow::COUNT => {
                nibbles::close_pairs::<__m256i, _, 16>(xs, ys, limit, found)
            }
            Compare::Low32 if ys.len() > Narrow::COUNT => {
                nibbles::close_halves::<__m256i>(xs, ys, limit, found)
            }
            Compare::All64 => lanes::close_pairs::<Wide>(xs, ys, limit, found),
            Compare::Low32 => lanes::close_pairs::<Narrow>(xs, ys, limit, found),
        }
    }
}

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub(super) fn close_wide_pairs(xs: &[u128], ys: &[u128], columns: usize, limit: u32, found: &mut Vec<Pair>) {
    // SAFETY: this function has AVX2.
    unsafe { nibbles::close_wide_pairs::<__m256i>(xs, ys, columns, limit, found) }
}

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub(super) fn close_folded_pairs(
    xs: &[u128],
    ys: &[u128],
    classes: Classes,
    limit: u32,
    found: &mut Vec<Pair>,
) {
    // SAFETY: this function has AVX2.
    unsafe { nibbles::close_folded_pairs::<__m256i>(xs, ys, classes, limit, found) }
}

impl Bytes for __m256i {
    const COUNT: usize = 32;
    const TILE: usize = 4;

    #[inline(always)]
    unsafe fn nibbles(words: &[u32; WIDEST]) -> [Self; 8] {
        // SAFETY: the caller has AVX2, and the array holds at least four vectors.
        unsafe {
            let mut parts = words.as_ptr().cast::<[Self; 4]>().read_unaligned();
            let by_byte = _mm256_broadcastsi128_si256(_mm_setr_epi8(
                0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15,
            ));
            for part in &mut parts {
                *part = _mm256_shuffle_epi8(*part, by_byte);
            }
            let [a, b, c, d] = parts;
            let halves = [
                [_mm256_unpacklo_epi32(a, b), _mm256_unpacklo_epi32(c, d)],
                [_mm256_unpackhi_epi32(a, b), _mm256_unpackhi_epi32(c, d)],
            ];
            let mut nibbles = [_mm256_setzero_si256(); 8];
            for (byte, pair) in nibbles.as_chunks_mut::<2>().0.iter_mut().enumerate() {
                let [first, second] = halves[byte / 2];
                let mixed = if byte % 2 == 0 {
                    _mm256_unpacklo_epi64(first, second)
                } else {
                    _mm256_unpackhi_epi64(first, second)
                };
                // All that works within each half of a vector, which leaves the groups of four out of order.
                let Nibbles { low, high } = Nibbles::of(_mm256_permutevar8x32_epi32(
                    mixed,
                    _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7),
                ));
                *pair = [low, high];
            }
            nibbles
        }
    }

    #[inline(always)]
    unsafe fn add(self, other: Self) -> Self {
        // SAFETY: the caller has AVX2.
        unsafe { _mm256_add_epi8(self, other) }
    }

    #[inline(always)]
    unsafe fn low_nibbles(self) -> Self {
        // SAFETY: the caller has AVX2.
        unsafe { _mm256_and_si256(self, _mm256_set1_epi8(0x0f)) }
    }

    #[inline(always)]
    unsafe fn high_nibbles(self) -> Self {
        // SAFETY: the caller has AVX2.
        unsafe { _mm256_srli_epi16(self, 4).low_nibbles() }
    }

    #[inline(always)]
    unsafe fn within(self, limit: u8) -> u64 {
        // SAFETY: the caller has AVX2.
        let mask = unsafe {
            _mm256_movemask_epi8(_mm256_cmpeq_epi8(
                _mm256_min_epu8(self, _mm256_set1_epi8(limit as i8)),
                self,
            ))
        };
        u64::from(mask as u32)
    }
}

impl Shuffled for __m256i {
    #[inline(always)]
    unsafe fn look_up(self, entries: &[u8; 16]) -> Self {
        // SAFETY: the caller has AVX2, and the array holds the 16 bytes that the load reads.
        unsafe {
            _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(_mm_loadu_si128(entries.as_ptr().cast())), self)
        }
    }

    #[inline(always)]
    unsafe fn raised(self) -> Self {
        // SAFETY: the caller has AVX2.
        unsafe { _mm256_slli_epi16(self, 4) }
    }

    #[inline(always)]
    unsafe fn least(self, other: Self) -> Self {
        // SAFETY: the caller has AVX2.
        unsafe { _mm256_min_epu8(self, other) }
    }

    #[inline(always)]
    unsafe fn taken_from(self, total: u8) -> Self {
        // SAFETY: the caller has AVX2.
        unsafe { _mm256_sub_epi8(_mm256_set1_epi8(total as i8), self) }
    }
}

/// A vector split into nibbles beforehand, which takes the masking out of the inner loop.
#[derive(Clone, Copy)]
struct Nibbles {
    low: __m256i,
    high: __m256i,
}

impl Nibbles {
    #[inline]
    #[target_feature(enable = "avx2")]
    fn of(vector: __m256i) -> Self {
        let mask = _mm256_set1_epi8(0x0f);
        Self {
            low: _mm256_and_si256(vector, mask),
            high: _mm256_and_si256(_mm256_srli_epi16(vector, 4), mask),
        }
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn byte_distances(self, other: Self) -> __m256i {
        let weights =
            _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
        _mm256_add_epi8(
            _mm256_shuffle_epi8(weights, _mm256_xor_si256(self.low, other.low)),
            _mm256_shuffle_epi8(weights, _mm256_xor_si256(self.high, other.high)),
        )
    }
}

#[derive(Clone, Copy)]
struct Wide(Nibbles);

#[derive(Clone, Copy)]
struct Narrow(Nibbles);

impl Lanes for Wide {
    const COUNT: usize = 4;
    const TILE: usize = 8;
    type Distances = __m256i;

    #[inline(always)]
    unsafe fn load(words: &[u64]) -> Self {
        let [a, b, c, d] = padded(words).map(|word| word as i64);
        // SAFETY: the caller has AVX2.
        Self(unsafe { Nibbles::of(_mm256_setr_epi64x(a, b, c, d)) })
    }

    #[inline(always)]
    unsafe fn splat(word: u64) -> Self {
        // SAFETY: the caller has AVX2.
        Self(unsafe { Nibbles::of(_mm256_set1_epi64x(word as i64)) })
    }

    #[inline(always)]
    unsafe fn distances(self, other: Self) -> __m256i {
        // SAFETY: the caller has AVX2.
        unsafe { _mm256_sad_epu8(self.0.byte_distances(other.0), _mm256_setzero_si256()) }
    }

    #[inline(always)]
    unsafe fn least(a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: the caller has AVX2. The high halves are zero, so the 32-bit form serves.
        unsafe { _mm256_min_epu32(a, b) }
    }

    #[inline(always)]
    unsafe fn within(distances: __m256i, limit: u32) -> u32 {
        // SAFETY: the caller has AVX2.
        unsafe {
            let close = _mm256_cmpgt_epi64(_mm256_set1_epi64x(i64::from(limit) + 1), distances);
            _mm256_movemask_pd(_mm256_castsi256_pd(close)) as u32
        }
    }
}

impl Lanes for Narrow {
    const COUNT: usize = 8;
    const TILE: usize = 8;
    /// Each distance is the top byte of its lane.
    type Distances = __m256i;

    #[inline(always)]
    unsafe fn load(words: &[u64]) -> Self {
        let [a, b, c, d, e, f, g, h] = padded(words).map(|word| word as i32);
        // SAFETY: the caller has AVX2.
        Self(unsafe { Nibbles::of(_mm256_setr_epi32(a, b, c, d, e, f, g, h)) })
    }

    #[inline(always)]
    unsafe fn splat(word: u64) -> Self {
        // SAFETY: the caller has AVX2.
        Self(unsafe { Nibbles::of(_mm256_set1_epi32(word as i32)) })
    }

    #[inline(always)]
    unsafe fn distances(self, other: Self) -> __m256i {
        // SAFETY: the caller has AVX2.
        unsafe { _mm256_mullo_epi32(self.0.byte_distances(other.0), _mm256_set1_epi8(1)) }
    }

    #[inline(always)]
    unsafe fn least(a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: the caller has AVX2.
        unsafe { _mm256_min_epu32(a, b) }
    }

    #[inline(always)]
    unsafe fn within(distances: __m256i, limit: u32) -> u32 {
        // SAFETY: the caller has AVX2.
        unsafe {
            let close = _mm256_cmpgt_epi32(_mm256_set1_epi32((limit as i32 + 1) << 24), distances);
            _mm256_movemask_ps(_mm256_castsi256_ps(close)) as u32
        }
    }
}
