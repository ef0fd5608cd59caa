//! The MacWilliams identities, in exact integers: |C|·B_j = Σ_w A_w·K_j(w).

use num_bigint::{BigInt, BigUint};

use crate::analysis::combinatorics::binomials;

/// The Krawtchouk numbers. `[w][j]` is K_j(w), the coefficient of z^j in (1 − z)^w·(1 + z)^(length − w).
pub(super) fn krawtchouk(length: usize) -> Vec<Vec<BigInt>> {
    let next = |row: &Vec<BigInt>| {
        let mut next = vec![BigInt::from(1)];
        (1..=length).for_each(|j| next.push(&row[j] - &row[j - 1] - &next[j - 1]));
        Some(next)
    };
    let first = binomials(length).into_iter().map(BigInt::from).collect();
    std::iter::successors(Some(first), next).take(length + 1).collect()
}

/// Σ_w counts[w]·K_j(w) / 2^log_size, for each j.
pub(crate) fn transform(counts: &[BigUint], log_size: usize) -> Vec<BigUint> {
    let table = krawtchouk(counts.len() - 1);
    let counts: Vec<BigInt> = counts.iter().cloned().map(BigInt::from).collect();
    let entry = |j: usize| counts.iter().zip(&table).map(|(count, row)| count * &row[j]).sum::<BigInt>();
    (0..counts.len()).map(|j| (entry(j) >> log_size).into_parts().1).collect()
}
