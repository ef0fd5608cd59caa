//! Binomial coefficients: exact ones for results, and floating ones for cost estimates.

use std::sync::LazyLock;

use num_bigint::BigUint;

use crate::gf2::MAX_LENGTH;

/// C(n, k), for n up to the longest code. It is exact while below 2^53.
#[inline]
pub(crate) fn choose(n: usize, k: usize) -> f64 {
    static PASCAL: LazyLock<Vec<Vec<f64>>> = LazyLock::new(|| {
        let next = |row: &Vec<f64>| {
            let inner = row.windows(2).map(|pair| pair[0] + pair[1]);
            Some([1.0].into_iter().chain(inner).chain([1.0]).collect())
        };
        std::iter::successors(Some(vec![1.0]), next).take(MAX_LENGTH + 1).collect()
    });
    PASCAL[n].get(k).copied().unwrap_or(0.0)
}

/// The number of words of `bits` bits whose weight is at most `radius`.
pub(crate) fn ball(bits: usize, radius: usize) -> f64 {
    static SUMS: LazyLock<Vec<Vec<f64>>> = LazyLock::new(|| {
        let add = |sum: &mut f64, term| {
            *sum += term;
            Some(*sum)
        };
        (0..=MAX_LENGTH).map(|n| (0..=n).map(|k| choose(n, k)).scan(0.0, add).collect()).collect()
    });
    SUMS[bits][radius.min(bits)]
}

/// The chance that a random word of `bits` bits has weight at most `radius`.
pub(crate) fn ball_share(bits: usize, radius: usize) -> f64 {
    ball(bits, radius) / ball(bits, bits)
}

/// C(n, 0), …, C(n, n).
pub(crate) fn binomials(n: usize) -> Vec<BigUint> {
    let mut row = vec![BigUint::from(1u8)];
    for k in 0..n {
        row.push(&row[k] * (n - k) / (k + 1));
    }
    row
}

pub(crate) fn factorial(n: usize) -> BigUint {
    (1..=n).map(BigUint::from).product()
}

/// |GL(n,2)|, the number of invertible binary n×n matrices.
pub(crate) fn general_linear_order(n: usize) -> BigUint {
    let power = |exponent: usize| BigUint::from(1u8) << exponent;
    (0..n).map(|j| power(n) - power(j)).product()
}
