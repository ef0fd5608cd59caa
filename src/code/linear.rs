//! Binary linear codes.

use crate::gf2::{Matrix, Ring, Word};

/// A binary [length, dimension] code, held as a generator matrix with independent rows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Code {
    generator: Matrix,
}

impl Code {
    /// The span of `rows`. A row that depends on earlier ones is dropped; the others stay as given.
    pub(crate) fn new(rows: &Matrix) -> Self {
        assert_eq!(rows.ring(), Ring::Binary);
        let mut basis = Basis::default();
        let independent = rows.rows().iter().copied().filter(|&row| basis.insert(row)).collect();
        Self { generator: Matrix::binary(rows.width(), independent) }
    }

    pub(crate) fn generator(&self) -> &Matrix {
        &self.generator
    }

    pub(crate) fn length(&self) -> usize {
        self.generator.width()
    }

    pub(crate) fn dimension(&self) -> usize {
        self.generator.height()
    }

    pub(crate) fn dual(&self) -> Self {
        Self { generator: self.generator.null_space() }
    }

    pub(crate) fn is_self_dual(&self) -> bool {
        self.length() == 2 * self.dimension() && self.generator.is_self_orthogonal()
    }
}

/// A subspace that grows one vector at a time.
#[derive(Clone, Debug, Default)]
pub(crate) struct Basis {
    /// Each vector with a coordinate where it is 1 and all later vectors are 0.
    vectors: Vec<(Word, usize)>,
}

impl Basis {
    pub(crate) fn dimension(&self) -> usize {
        self.vectors.len()
    }

    fn remainder(&self, word: Word) -> Word {
        let clear = |rest: Word, &(vector, pivot): &(Word, usize)| {
            rest ^ (vector & Word([u64::from(rest.get(pivot)).wrapping_neg(); 4]))
        };
        self.vectors.iter().fold(word, clear)
    }

    pub(crate) fn contains(&self, word: Word) -> bool {
        self.remainder(word).is_zero()
    }

    /// Adds a vector, and says whether it was new.
    pub(crate) fn insert(&mut self, word: Word) -> bool {
        let rest = self.remainder(word);
        rest.support().next().map(|pivot| self.vectors.push((rest, pivot))).is_some()
    }
}
