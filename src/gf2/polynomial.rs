//! Polynomials over GF(2).

use std::fmt;

use num_bigint::BigUint;

use super::{MAX_LENGTH, Word};

/// Bit i is the coefficient of x^i.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Polynomial(BigUint);

impl Polynomial {
    /// The sum of the given powers of x.
    pub(crate) fn from_exponents(exponents: impl IntoIterator<Item = usize>) -> Self {
        Self(exponents.into_iter().fold(BigUint::ZERO, |sum, e| sum ^ BigUint::from(1u8) << e))
    }

    pub(crate) fn one() -> Self {
        Self::from_exponents([0])
    }

    /// x^length − 1.
    pub(crate) fn cyclic_modulus(length: usize) -> Self {
        Self::from_exponents([0, length])
    }

    /// `None` for the zero polynomial.
    pub(crate) fn degree(&self) -> Option<usize> {
        (self.0.bits() as usize).checked_sub(1)
    }

    pub(crate) fn exponents(&self) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.0.bits()).filter(|&e| self.0.bit(e)).map(|e| e as usize)
    }

    /// The coefficients below x^256.
    pub(crate) fn to_word(&self) -> Word {
        self.exponents().filter(|&e| e < MAX_LENGTH).collect()
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        Self(self.exponents().fold(BigUint::ZERO, |sum, e| sum ^ &other.0 << e))
    }

    /// The quotient and the remainder. Dividing by zero leaves everything as the remainder.
    pub(crate) fn divide(&self, divisor: &Self) -> (Self, Self) {
        let (mut quotient, mut rest) = (BigUint::ZERO, self.0.clone());
        while divisor.0.bits() > 0 && rest.bits() >= divisor.0.bits() {
            let shift = rest.bits() - divisor.0.bits();
            quotient.set_bit(shift, true);
            rest ^= &divisor.0 << shift;
        }
        (Self(quotient), Self(rest))
    }

    pub(crate) fn modulo(&self, modulus: &Self) -> Self {
        self.divide(modulus).1
    }

    pub(crate) fn gcd(&self, other: &Self) -> Self {
        let (mut a, mut b) = (self.clone(), other.clone());
        while b.degree().is_some() {
            let rest = a.modulo(&b);
            a = std::mem::replace(&mut b, rest);
        }
        a
    }

    /// The irreducible factors of x^length − 1, for an odd length, from the least up.
    ///
    /// The sum of x^e over a cyclotomic coset is idempotent, so it is 0 or 1 modulo each factor,
    /// and together these sums tell all factors apart.
    pub(crate) fn cyclic_factors(length: usize) -> Vec<Self> {
        let mut factors = vec![Self::cyclic_modulus(length)];
        let mut seen = vec![false; length];
        for leader in 0..length {
            let doubles = std::iter::successors(Some(leader), |e| Some(2 * e % length));
            let coset = doubles.take_while(|&e| !std::mem::replace(&mut seen[e], true));
            let idempotent = Self::from_exponents(coset);
            let split = |factor: &Self| {
                let part = factor.gcd(&idempotent);
                [factor.divide(&part).0, part]
            };
            factors = factors.iter().flat_map(split).filter(|part| part.degree() > Some(0)).collect();
        }
        factors.sort();
        factors
    }
}

impl From<Word> for Polynomial {
    fn from(coefficients: Word) -> Self {
        Self::from_exponents(coefficients.support())
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let term = |e| match e {
            0 => "1".to_owned(),
            1 => "x".to_owned(),
            _ => format!("x^{e}"),
        };
        let terms: Vec<String> = self.exponents().rev().map(term).collect();
        if terms.is_empty() { f.write_str("0") } else { f.write_str(&terms.join(" + ")) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn x7_minus_1_has_its_three_textbook_factors() {
        let factors: Vec<String> = Polynomial::cyclic_factors(7).iter().map(|f| f.to_string()).collect();
        assert_eq!(factors, ["x + 1", "x^3 + x + 1", "x^3 + x^2 + 1"]);
    }

    #[test]
    fn the_factors_multiply_back() {
        for (length, count) in [(1, 1), (23, 3), (63, 13), (73, 9), (127, 19), (255, 35)] {
            let factors = Polynomial::cyclic_factors(length);
            let product = factors.iter().fold(Polynomial::one(), |all, f| all.times(f));
            assert_eq!((factors.len(), product), (count, Polynomial::cyclic_modulus(length)));
        }
    }
}
