//! Matrices over GF(2) and Z4, a packed word a row.

use super::{MAX_LENGTH, Random, Ring, Word};

/// A matrix whose rows fit a [`Word`]. Vectors are rows, and multiply from the left.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Matrix {
    ring: Ring,
    width: usize,
    rows: Vec<Word>,
}

/// Why rows make no matrix. They and their columns count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RowsError {
    Empty,
    TooWide { width: usize, ring: Ring },
    Uneven { row: usize, length: usize, width: usize },
    NoSymbol { row: usize, column: usize, ring: Ring },
}

impl Matrix {
    pub(crate) fn new(ring: Ring, width: usize, rows: Vec<Word>) -> Self {
        assert!(width * ring.bits() <= MAX_LENGTH);
        #[cfg(test)]
        assert!(rows.iter().all(|&row| (row >> (width * ring.bits())).is_zero()));
        Self { ring, width, rows }
    }

    pub(crate) fn binary(width: usize, rows: Vec<Word>) -> Self {
        Self::new(Ring::Binary, width, rows)
    }

    pub(crate) fn from_fn(
        ring: Ring,
        height: usize,
        width: usize,
        mut entry: impl FnMut(usize, usize) -> u8,
    ) -> Self {
        let rows = (0..height).map(|i| ring.pack((0..width).map(|j| entry(i, j)))).collect();
        Self::new(ring, width, rows)
    }

    pub(crate) fn from_rows(ring: Ring, rows: &[impl AsRef<[u8]>]) -> Result<Self, RowsError> {
        let row = |i: usize| rows[i].as_ref();
        let width = rows
            .first()
            .map(|first| first.as_ref().len())
            .filter(|&width| width > 0)
            .ok_or(RowsError::Empty)?;
        if width > ring.max_length() {
            return Err(RowsError::TooWide { width, ring });
        }
        for index in 0..rows.len() {
            if row(index).len() != width {
                return Err(RowsError::Uneven { row: index, length: row(index).len(), width });
            }
            if let Some(column) = row(index).iter().position(|&entry| entry >= ring.size()) {
                return Err(RowsError::NoSymbol { row: index, column, ring });
            }
        }
        Ok(Self::from_fn(ring, rows.len(), width, |i, j| row(i)[j]))
    }

    /// Reads rows of packed digits. `None` unless they are equally long and hold symbols of `ring`.
    pub(crate) fn from_digits(ring: Ring, rows: &[impl AsRef<str>]) -> Option<Self> {
        let entries = |row: &str| row.bytes().map(|digit| digit.wrapping_sub(b'0')).collect::<Vec<u8>>();
        Self::from_rows(ring, &rows.iter().map(|row| entries(row.as_ref())).collect::<Vec<_>>()).ok()
    }

    pub(crate) fn identity(ring: Ring, size: usize) -> Self {
        let one = |i: usize| Word::unit((i + 1) * ring.bits() - 1);
        Self::new(ring, size, (0..size).map(one).collect())
    }

    /// The square matrix in which each row is the one above, shifted right.
    pub(crate) fn circulant(ring: Ring, size: usize, first_row: Word) -> Self {
        let row = |i| first_row.rotated(i * ring.bits(), size * ring.bits());
        Self::new(ring, size, (0..size).map(row).collect())
    }

    pub(crate) fn random(ring: Ring, height: usize, width: usize, random: &mut Random) -> Self {
        Self::new(ring, width, (0..height).map(|_| random.word(width * ring.bits())).collect())
    }

    pub(crate) fn random_invertible(ring: Ring, size: usize, random: &mut Random) -> Self {
        loop {
            let matrix = Self::random(ring, size, size, random);
            if matrix.is_invertible() {
                return matrix;
            }
        }
    }

    pub(crate) fn ring(&self) -> Ring {
        self.ring
    }

    pub(crate) fn height(&self) -> usize {
        self.rows.len()
    }

    pub(crate) fn width(&self) -> usize {
        self.width
    }

    /// The length of a row's binary image.
    pub(crate) fn width_in_bits(&self) -> usize {
        self.width * self.ring.bits()
    }

    pub(crate) fn rows(&self) -> &[Word] {
        &self.rows
    }

    #[inline]
    pub(crate) fn get(&self, row: usize, column: usize) -> u8 {
        self.ring.symbol(&self.rows[row], column)
    }

    pub(crate) fn set(&mut self, row: usize, column: usize, value: u8) {
        assert!(column < self.width);
        self.ring.set_symbol(&mut self.rows[row], column, value);
    }

    /// Adds 1 to an entry, which over GF(2) flips it.
    pub(crate) fn increment(&mut self, row: usize, column: usize) {
        self.set(row, column, self.get(row, column) + 1);
    }

    pub(crate) fn add_row(&mut self, source: usize, target: usize) {
        self.rows[target] = self.ring.add(self.rows[target], self.rows[source]);
    }

    pub(crate) fn swap_rows(&mut self, a: usize, b: usize) {
        self.rows.swap(a, b);
    }

    /// Written out, a matrix with no rows could not say how wide it is, so it gets a row of zeros.
    pub(crate) fn with_a_row(mut self) -> Self {
        self.rows.resize(self.height().max(1), Word::ZERO);
        self
    }

    /// The rows as strings of digits.
    pub(crate) fn digits(&self) -> Vec<String> {
        let row = |i| (0..self.width).map(|j| char::from(b'0' + self.get(i, j))).collect();
        (0..self.height()).map(row).collect()
    }

    pub(crate) fn transpose(&self) -> Self {
        let bits = self.ring.bits();
        let mut columns = vec![Word::ZERO; self.width];
        for (i, row) in self.rows.iter().enumerate() {
            for bit in row.support() {
                columns[bit >> (bits - 1)].flip(i * bits + (bit & (bits - 1)));
            }
        }
        Self::new(self.ring, self.height(), columns)
    }

    pub(crate) fn negated(&self) -> Self {
        self.map_rows(self.width, |row| self.ring.negate(row))
    }

    pub(crate) fn map_rows(&self, width: usize, map: impl FnMut(Word) -> Word) -> Self {
        Self::new(self.ring, width, self.rows.iter().copied().map(map).collect())
    }

    /// The matrix modulo 2.
    pub(crate) fn residue(&self) -> Self {
        match self.ring {
            Ring::Binary => self.clone(),
            Ring::Z4 => Self::from_fn(Ring::Binary, self.height(), self.width, |i, j| self.get(i, j)),
        }
    }

    /// The product of the row vector `message` and this matrix.
    pub(crate) fn encode(&self, message: Word) -> Word {
        message.support().fold(Word::ZERO, |sum, bit| match self.ring {
            Ring::Binary => sum ^ self.rows[bit],
            Ring::Z4 => self.ring.add(sum, self.ring.scale(self.rows[bit / 2], 2 - bit as u8 % 2)),
        })
    }

    pub(crate) fn times(&self, right: &Self) -> Self {
        assert_eq!(self.width, right.height());
        self.map_rows(right.width, |row| right.encode(row))
    }

    /// The block matrix (self | right).
    pub(crate) fn beside(&self, right: &Self) -> Self {
        assert_eq!(self.height(), right.height());
        let joined = self.rows.iter().zip(&right.rows).map(|(&a, &b)| a | b << self.width_in_bits());
        Self::new(self.ring, self.width + right.width, joined.collect())
    }

    pub(crate) fn above(&self, lower: &Self) -> Self {
        assert_eq!(self.width, lower.width);
        Self::new(self.ring, self.width, [self.rows(), lower.rows()].concat())
    }

    pub(crate) fn select_rows(&self, rows: impl IntoIterator<Item = usize>) -> Self {
        Self::new(self.ring, self.width, rows.into_iter().map(|i| self.rows[i]).collect())
    }

    /// The matrix whose column i is this one's `columns[i]`.
    pub(crate) fn select_columns(&self, columns: &[usize]) -> Self {
        // Neighbouring columns move together, and most selections are a few long runs.
        let bits = self.ring.bits();
        let mut rows = vec![Word::ZERO; self.height()];
        let mut target = 0;
        for run in columns.chunk_by(|a, b| a + 1 == *b) {
            let (source, count) = (run[0] * bits, run.len() * bits);
            let mask = Word::ones(count);
            for (new, old) in rows.iter_mut().zip(&self.rows) {
                if count == 1 {
                    new.0[target / 64] |= u64::from(old.get(source)) << (target % 64);
                } else {
                    *new ^= (*old >> source & mask) << target;
                }
            }
            target += count;
        }
        Self::new(self.ring, columns.len(), rows)
    }

    /// The columns that are not in `columns`, in rising order.
    pub(crate) fn other_columns(&self, columns: &[usize]) -> Vec<usize> {
        (Word::ones(self.width) ^ columns.iter().copied().collect()).support().collect()
    }

    /// Moves column i to `images[i]`.
    pub(crate) fn permute_columns(&self, images: &[usize]) -> Self {
        let bit_images = self.ring.bits_of(images);
        self.map_rows(self.width, |row| row.permuted(&bit_images))
    }

    /// Gauss-Jordan elimination that tries the columns in the given order, and returns the pivots.
    ///
    /// Afterwards row i has 1 in column `pivots[i]`, where every other row has 0. Over Z4 only
    /// units serve as pivots.
    pub(crate) fn eliminate(&mut self, columns: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let mut pivots = Vec::with_capacity(self.height());
        for column in columns {
            let rank = pivots.len();
            if rank == self.height() {
                break;
            }
            let Some(found) = (rank..self.height()).find(|&i| self.get(i, column) % 2 == 1) else {
                continue;
            };
            self.rows.swap(rank, found);
            let pivot = self.ring.scale(self.rows[rank], self.get(rank, column));
            self.clear_column(column, pivot);
            self.rows[rank] = pivot;
            pivots.push(column);
        }
        pivots
    }

    fn clear_column(&mut self, column: usize, pivot: Word) {
        let ring = self.ring;
        for row in &mut self.rows {
            *row = match ring {
                // A mask, since a branch here would be mispredicted for every other row.
                Ring::Binary => *row ^ (pivot & Word([u64::from(row.get(column)).wrapping_neg(); 4])),
                Ring::Z4 => ring.add(*row, ring.scale(pivot, 4 - ring.symbol(row, column))),
            };
        }
    }

    /// The pivot rows of the reduced row echelon form, and their pivots.
    pub(crate) fn echelon(&self) -> (Self, Vec<usize>) {
        let mut reduced = self.clone();
        let pivots = reduced.eliminate(0..self.width);
        reduced.rows.truncate(pivots.len());
        (reduced, pivots)
    }

    /// What is left of `word` once the pivot rows have cleared their `pivots` from it.
    pub(crate) fn remainder(&self, pivots: &[usize], word: Word) -> Word {
        let (ring, rows) = (self.ring, pivots.iter().zip(&self.rows));
        match ring {
            Ring::Binary => rows.fold(word, |rest, (&pivot, &row)| {
                rest ^ (row & Word([u64::from(word.get(pivot)).wrapping_neg(); 4]))
            }),
            Ring::Z4 => rows.fold(word, |rest, (&pivot, &row)| {
                ring.add(rest, ring.scale(row, 4 - ring.symbol(&word, pivot)))
            }),
        }
    }

    /// The Gray image of the first of the lightest rows.
    pub(crate) fn lightest_row(&self) -> Option<Word> {
        self.rows.iter().map(|&row| self.ring.gray(row)).min_by_key(|word| word.weight())
    }

    /// The rank modulo 2.
    pub(crate) fn rank(&self) -> usize {
        self.clone().eliminate(0..self.width).len()
    }

    pub(crate) fn is_invertible(&self) -> bool {
        self.height() == self.width && self.rank() == self.width
    }

    pub(crate) fn inverse(&self) -> Option<Self> {
        let size = self.width;
        let mut both = self.beside(&Self::identity(self.ring, size));
        let invertible = both.eliminate(0..size).len() == size;
        invertible.then(|| both.map_rows(size, |row| row >> self.width_in_bits()))
    }

    /// A basis of the vectors orthogonal to every row. Over Z4 the rows must span a free code.
    pub(crate) fn null_space(&self) -> Self {
        let ring = self.ring;
        let (reduced, pivots) = self.echelon();
        let solution = |&free: &usize| {
            let mut word = Word::ZERO;
            ring.set_symbol(&mut word, free, 1);
            for (row, &pivot) in pivots.iter().enumerate() {
                ring.set_symbol(&mut word, pivot, 4 - reduced.get(row, free));
            }
            word
        };
        Self::new(ring, self.width, self.other_columns(&pivots).iter().map(solution).collect())
    }

    /// Whether every row is orthogonal to every row.
    pub(crate) fn is_self_orthogonal(&self) -> bool {
        let orthogonal = |i: usize, j: usize| match self.ring {
            Ring::Binary => !self.rows[i].dot(self.rows[j]),
            Ring::Z4 => (0..self.width).fold(0, |sum, c| (sum + self.get(i, c) * self.get(j, c)) % 4) == 0,
        };
        (0..self.height()).all(|i| (0..=i).all(|j| orthogonal(i, j)))
    }

    /// The code as a direct sum: the parts that no row of the echelon form joins. A zero column is a
    /// part with no rows. Over Z4 the rows must span a free code.
    pub(crate) fn summands(&self) -> Vec<Self> {
        let reduced = self.echelon().0;
        let support = |i: usize| -> Word { (0..self.width).filter(|&j| reduced.get(i, j) != 0).collect() };
        let supports: Vec<Word> = (0..reduced.height()).map(support).collect();
        let mut parts: Vec<Word> = (0..self.width).map(Word::unit).collect();
        for &support in &supports {
            let joined = parts
                .extract_if(.., |part| !(*part & support).is_zero())
                .fold(support, |all, part| all | part);
            parts.push(joined);
        }
        let summand = |part: Word| {
            let rows = (0..supports.len()).filter(|&i| !(supports[i] & part).is_zero());
            reduced.select_rows(rows).select_columns(&part.support().collect::<Vec<_>>())
        };
        parts.into_iter().map(summand).collect()
    }

    pub(crate) fn is_circulant(&self) -> bool {
        self.rows.first().is_some_and(|&first| *self == Self::circulant(self.ring, self.width, first))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SHAPES: [(Ring, usize); 9] = [
        (Ring::Binary, 1),
        (Ring::Binary, 63),
        (Ring::Binary, 64),
        (Ring::Binary, 65),
        (Ring::Binary, 127),
        (Ring::Binary, 128),
        (Ring::Z4, 3),
        (Ring::Z4, 33),
        (Ring::Z4, 64),
    ];

    fn naive_product(a: &Matrix, b: &Matrix) -> Matrix {
        let entry = |i, j| (0..a.width()).fold(0, |sum, k| (sum + a.get(i, k) * b.get(k, j)) % 4);
        Matrix::from_fn(a.ring(), a.height(), b.width(), entry)
    }

    #[test]
    fn a_matrix_times_its_inverse_is_the_identity() {
        let mut random = Random::new(2);
        for (ring, n) in SHAPES {
            let a = Matrix::random_invertible(ring, n, &mut random);
            let inverse = a.inverse().unwrap();
            assert_eq!(naive_product(&a, &inverse), Matrix::identity(ring, n));
            assert_eq!(a.times(&a), naive_product(&a, &a));
        }
    }

    #[test]
    fn a_repeated_row_costs_one_rank() {
        let mut random = Random::new(3);
        for (ring, n) in SHAPES.into_iter().skip(1) {
            let a = Matrix::random_invertible(ring, n, &mut random).select_rows((1..n).chain([1]));
            assert_eq!((a.rank(), a.inverse()), (n - 1, None));
        }
    }

    #[test]
    fn transposes_and_selections_move_each_entry() {
        let mut random = Random::new(4);
        for (ring, n) in SHAPES {
            let a = Matrix::random(ring, n, 2 * n, &mut random);
            assert_eq!(a.transpose(), Matrix::from_fn(ring, 2 * n, n, |i, j| a.get(j, i)));
            for columns in [random.permutation(2 * n), (n..2 * n).chain(0..n).collect()] {
                let selected = a.select_columns(&columns);
                assert_eq!(selected, Matrix::from_fn(ring, n, 2 * n, |i, j| a.get(i, columns[j])));
                assert_eq!(selected.permute_columns(&columns), a);
            }
        }
    }

    #[test]
    fn the_null_space_is_orthogonal_and_complementary() {
        let mut random = Random::new(5);
        for (ring, n) in SHAPES {
            let generator = Matrix::random(ring, n, n, &mut random).beside(&Matrix::identity(ring, n));
            let null = generator.null_space();
            assert_eq!(null.rank(), n);
            assert!(naive_product(&generator, &null.transpose()).rows().iter().all(|row| row.is_zero()));
        }
    }
}
