//! NEON, which counts the bits of each byte; pairwise additions widen the counts to lanes.

use std::arch::aarch64::*;

use super::lanes::{self, Lanes, padded};
use super::{Compare, Pair};

pub(super) fn is_available() -> bool {
    std::arch::is_aarch64_feature_detected!("neon")
}

#[target_feature(enable = "neon")]
pub(super) fn close_pairs(compare: Compare, xs: &[u64], ys: &[u64], limit: u32, found: &mut Vec<Pair>) {
    // SAFETY: this function has the feature that both types need.
    unsafe {
        match compare {
            Compare::All64 => lanes::close_pairs::<Halves<true>>(xs, ys, limit, found),
            Compare::Low32 => lanes::close_pairs::<Halves<false>>(xs, ys, limit, found),
        }
    }
}

/// Four words: their low halves in one register, and their high halves in another.
#[derive(Clone, Copy)]
struct Halves<const WITH_HIGH: bool> {
    low: uint32x4_t,
    high: uint32x4_t,
}

impl<const WITH_HIGH: bool> Lanes for Halves<WITH_HIGH> {
    const COUNT: usize = 4;
    const TILE: usize = 8;
    type Distances = uint32x4_t;

    #[inline(always)]
    unsafe fn load(words: &[u64]) -> Self {
        let words: [u64; 4] = padded(words);
        let (low, high) = (words.map(|word| word as u32), words.map(|word| (word >> 32) as u32));
        // SAFETY: the caller has NEON, and each array holds the four values that a load reads.
        unsafe { Self { low: vld1q_u32(low.as_ptr()), high: vld1q_u32(high.as_ptr()) } }
    }

    #[inline(always)]
    unsafe fn splat(word: u64) -> Self {
        // SAFETY: the caller has NEON.
        unsafe { Self { low: vdupq_n_u32(word as u32), high: vdupq_n_u32((word >> 32) as u32) } }
    }

    #[inline(always)]
    unsafe fn distances(self, other: Self) -> uint32x4_t {
        // SAFETY: the caller has NEON.
        unsafe {
            let mut bytes = vcntq_u8(vreinterpretq_u8_u32(veorq_u32(self.low, other.low)));
            if WITH_HIGH {
                bytes = vaddq_u8(bytes, vcntq_u8(vreinterpretq_u8_u32(veorq_u32(self.high, other.high))));
            }
            vpaddlq_u16(vpaddlq_u8(bytes))
        }
    }

    #[inline(always)]
    unsafe fn least(a: uint32x4_t, b: uint32x4_t) -> uint32x4_t {
        // SAFETY: the caller has NEON.
        unsafe { vminq_u32(a, b) }
    }

    #[inline(always)]
    unsafe fn within(distances: uint32x4_t, limit: u32) -> u32 {
        let lane_bits: [u32; 4] = [1, 2, 4, 8];
        // SAFETY: the caller has NEON, and the array holds the four values that the load reads.
        unsafe {
            vaddvq_u32(vandq_u32(vcleq_u32(distances, vdupq_n_u32(limit)), vld1q_u32(lane_bits.as_ptr())))
        }
    }
}
