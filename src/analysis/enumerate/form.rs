//! A code in systematic form on one information set.

use crate::analysis::symmetry::Rotation;
use crate::gf2::{Matrix, Ring, Word};

/// Messages and codewords go in and out as Gray images, so that weights are popcounts.
#[derive(Clone, Debug)]
pub(crate) struct SystematicForm {
    /// Row i is the codeword that is 1 at `information[i]` and 0 on the rest of the set.
    generator: Matrix,
    information: Vec<usize>,
    information_mask: Word,
    /// The other columns of `generator`.
    pub(super) redundancy: Matrix,
    /// A word that is zero on the information set, and is added to every codeword.
    offset: Word,
    pub(super) redundancy_offset: Word,
    /// Of the message and of the redundancy, by one automorphism.
    pub(super) rotations: Option<[Rotation; 2]>,
    /// The columns of `redundancy` in the code.
    others: Vec<usize>,
}

impl SystematicForm {
    /// The form on the first information set that the columns in `order` hold.
    pub(crate) fn new(generator: &Matrix, columns: impl IntoIterator<Item = usize>) -> Self {
        let mut generator = generator.clone();
        let information = generator.eliminate(columns);
        assert_eq!(information.len(), generator.height(), "the columns hold an information set");
        let others = generator.other_columns(&information);
        Self {
            redundancy: generator.select_columns(&others),
            others,
            information_mask: generator.ring().bits_of(&information).into_iter().collect(),
            generator,
            information,
            offset: Word::ZERO,
            redundancy_offset: Word::ZERO,
            rotations: None,
        }
    }

    /// The same, with its redundancy in the order of `columns`, which must list it all.
    pub(super) fn reordered(self, columns: impl IntoIterator<Item = usize>) -> Self {
        let others: Vec<usize> = columns.into_iter().filter(|&column| !self.has_column(column)).collect();
        Self { redundancy: self.generator.select_columns(&others), others, ..self }
    }

    /// The form of the words whose message has its first bit set. That column goes last in the redundancy, after `columns`.
    pub(super) fn pinned(&self, columns: &[usize]) -> Self {
        let rest =
            Self::new(&self.generator.select_rows(1..self.rows()), self.information[1..].iter().copied());
        rest.reordered(columns.iter().copied().chain([self.information[0]])).shifted(self.generator.rows()[0])
    }

    /// Where the information set of another form lies in this one's redundancy. `None` if the two sets meet.
    pub(super) fn place_of(&self, other: &Self) -> Option<Word> {
        let places: Vec<usize> =
            (0..self.others.len()).filter(|&at| other.has_column(self.others[at])).collect();
        (places.len() == other.rows()).then(|| self.ring().bits_of(&places).into_iter().collect())
    }

    pub(super) fn has_column(&self, column: usize) -> bool {
        self.information_mask.get(column * self.ring().bits())
    }

    /// The Gray image of the redundancy that a message has.
    pub(super) fn redundancy_of(&self, message: Word) -> Word {
        let ring = self.ring();
        ring.gray(ring.add(self.redundancy_offset, self.redundancy.encode(ring.gray(message))))
    }

    /// Of each row of a binary code, and then of its offset: a bit for each set of columns on which it is odd.
    pub(super) fn syndromes(&self, checks: &[Word]) -> Vec<usize> {
        let of = |word: &Word| checks.iter().fold(0, |bits, check| 2 * bits + usize::from(word.dot(*check)));
        self.generator.rows().iter().chain([&self.offset]).map(of).collect()
    }

    /// The form of the coset that holds the all-ones word. Every rotation keeps that coset.
    pub(super) fn complemented(&self) -> Self {
        self.shifted(self.ring().gray(Word::ones(self.generator.width_in_bits())))
    }

    /// The form of the coset that holds a word.
    pub(super) fn shifted(&self, word: Word) -> Self {
        let (ring, width) = (self.ring(), self.generator.width());
        let offset = self.generator.remainder(&self.information, word);
        let redundancy_offset = Matrix::new(ring, width, vec![offset]).select_columns(&self.others).rows()[0];
        Self { offset, redundancy_offset, ..self.clone() }
    }

    pub(super) fn ring(&self) -> Ring {
        self.generator.ring()
    }

    /// The number of message symbols.
    pub(super) fn rows(&self) -> usize {
        self.generator.height()
    }

    pub(crate) fn message_bits(&self) -> usize {
        self.rows() * self.ring().bits()
    }

    pub(super) fn information_mask(&self) -> Word {
        self.information_mask
    }

    pub(super) fn codeword(&self, message: Word) -> Word {
        let ring = self.ring();
        ring.gray(ring.add(self.offset, self.generator.encode(ring.gray(message))))
    }
}
