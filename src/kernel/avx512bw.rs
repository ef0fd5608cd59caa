//! AVX-512 without VPOPCNTDQ: the nibble loop of AVX2, on vectors twice as wide.

use std::arch::x86_64::*;

use super::nibbles::{self, Bytes, Shuffled, WIDEST};
use super::{Classes, Compare, Pair, avx2};

pub(super) fn is_available() -> bool {
    avx2::is_available() && is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512bw")
}

#[target_feature(enable = "avx512f,avx512bw,bmi1,bmi2,popcnt")]
pub(super) fn close_pairs(compare: Compare, xs: &[u64], ys: &[u64], limit: u32, found: &mut Vec<Pair>) {
    // SAFETY: this function has AVX-512BW.
    unsafe {
        match compare {
            _ if ys.len() < __m512i::COUNT => avx2::close_pairs(compare, xs, ys, limit, found),
            Compare::Low32 => nibbles::close_halves::<__m512i>(xs, ys, limit, found),
            Compare::All64 if xs.len() < avx2::FEWEST_STREAMED => {
                avx2::close_pairs(compare, xs, ys, limit, found)
            }
            Compare::All64 => nibbles::close_pairs::<__m512i, _, 16>(xs, ys, limit, found),
        }
    }
}

#[target_feature(enable = "avx512f,avx512bw,bmi1,bmi2,popcnt")]
pub(super) fn close_wide_pairs(xs: &[u128], ys: &[u128], columns: usize, limit: u32, found: &mut Vec<Pair>) {
    if ys.len() <= __m512i::COUNT {
        return avx2::close_wide_pairs(xs, ys, columns, limit, found);
    }
    // SAFETY: this function has AVX-512BW.
    unsafe { nibbles::close_wide_pairs::<__m512i>(xs, ys, columns, limit, found) }
}

#[target_feature(enable = "avx512f,avx512bw,bmi1,bmi2,popcnt")]
pub(super) fn close_folded_pairs(
    xs: &[u128],
    ys: &[u128],
    classes: Classes,
    limit: u32,
    found: &mut Vec<Pair>,
) {
    if ys.len() <= __m512i::COUNT {
        return avx2::close_folded_pairs(xs, ys, classes, limit, found);
    }
    // SAFETY: this function has AVX-512BW.
    unsafe { nibbles::close_folded_pairs::<__m512i>(xs, ys, classes, limit, found) }
}

impl Bytes for __m512i {
    const COUNT: usize = 64;
    const TILE: usize = 2;

    #[inline(always)]
    unsafe fn nibbles(words: &[u32; WIDEST]) -> [Self; 8] {
        // SAFETY: the caller has AVX-512BW, and the array holds four vectors.
        unsafe {
            let mut parts = words.as_ptr().cast::<[Self; 4]>().read_unaligned();
            let (byte, nibble) = (_mm512_set1_epi32(0xff), _mm512_set1_epi8(0x0f));
            // Packing works within each quarter of a vector, which leaves the groups of four out of order.
            let order = _mm512_setr_epi32(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15);
            let mut nibbles = [_mm512_setzero_si512(); 8];
            for pair in nibbles.as_chunks_mut::<2>().0 {
                let mut low = parts;
                for (low, part) in low.iter_mut().zip(&mut parts) {
                    (*low, *part) = (_mm512_and_si512(*part, byte), _mm512_srli_epi32(*part, 8));
                }
                let packed = _mm512_packus_epi16(
                    _mm512_packus_epi32(low[0], low[1]),
                    _mm512_packus_epi32(low[2], low[3]),
                );
                let bytes = _mm512_permutexvar_epi32(order, packed);
                *pair =
                    [_mm512_and_si512(bytes, nibble), _mm512_and_si512(_mm512_srli_epi16(bytes, 4), nibble)];
            }
            nibbles
        }
    }

    #[inline(always)]
    unsafe fn add(self, other: Self) -> Self {
        // SAFETY: the caller has AVX-512BW.
        unsafe { _mm512_add_epi8(self, other) }
    }

    #[inline(always)]
    unsafe fn low_nibbles(self) -> Self {
        // SAFETY: the caller has AVX-512BW.
        unsafe { _mm512_and_si512(self, _mm512_set1_epi8(0x0f)) }
    }

    #[inline(always)]
    unsafe fn high_nibbles(self) -> Self {
        // SAFETY: the caller has AVX-512BW.
        unsafe { _mm512_srli_epi16(self, 4).low_nibbles() }
    }

    #[inline(always)]
    unsafe fn within(self, limit: u8) -> u64 {
        // SAFETY: the caller has AVX-512BW.
        unsafe { _mm512_cmple_epu8_mask(self, _mm512_set1_epi8(limit as i8)) }
    }
}

impl Shuffled for __m512i {
    #[inline(always)]
    unsafe fn look_up(self, entries: &[u8; 16]) -> Self {
        // SAFETY: the caller has AVX-512BW, and the array holds the 16 bytes that the load reads.
        unsafe { _mm512_shuffle_epi8(_mm512_broadcast_i32x4(_mm_loadu_si128(entries.as_ptr().cast())), self) }
    }

    #[inline(always)]
    unsafe fn raised(self) -> Self {
        // SAFETY: the caller has AVX-512BW.
        unsafe { _mm512_slli_epi16(self, 4) }
    }

    #[inline(always)]
    unsafe fn least(self, other: Self) -> Self {
        // SAFETY: the caller has AVX-512BW.
        unsafe { _mm512_min_epu8(self, other) }
    }

    #[inline(always)]
    unsafe fn taken_from(self, total: u8) -> Self {
        // SAFETY: the caller has AVX-512BW.
        unsafe { _mm512_sub_epi8(_mm512_set1_epi8(total as i8), self) }
    }
}
