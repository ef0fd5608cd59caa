//! Binary rows in groups of eight, limb by limb, so that a step of elimination is vector code.
//!
//! Everything is inlined, since only that gains inside `Backend::run`.

use std::array::from_fn;

use super::Word;

const LANES: usize = 8;
/// A mask for each lane that leaves it out, and then one that leaves out none.
static ALL_BUT: [[u64; LANES]; LANES + 1] = {
    let (mut masks, mut lane) = ([[u64::MAX; LANES]; LANES + 1], 0);
    while lane < LANES {
        masks[lane][lane] = 0;
        lane += 1;
    }
    masks
};

/// A store that straddles two cache lines would hold up the next load.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Group<const LIMBS: usize>([[u64; LANES]; LIMBS]);

/// The rows of the last group that are past the end are zero.
#[derive(Default)]
pub(crate) struct Striped<const LIMBS: usize> {
    groups: Vec<Group<LIMBS>>,
    height: usize,
}

impl<const LIMBS: usize> Striped<LIMBS> {
    pub(crate) fn with_capacity(rows: usize) -> Self {
        Self { groups: Vec::with_capacity(rows.div_ceil(LANES)), height: 0 }
    }

    #[inline(always)]
    pub(crate) fn clear(&mut self) {
        self.groups.clear();
        self.height = 0;
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, row: Word) {
        if self.height.is_multiple_of(LANES) {
            self.groups.push(Group([[0; LANES]; LIMBS]));
        }
        self.height += 1;
        self.set(self.height - 1, row);
    }

    pub(crate) fn height(&self) -> usize {
        self.height
    }

    #[inline(always)]
    pub(crate) fn row(&self, index: usize) -> Word {
        let Group(group) = &self.groups[index / LANES];
        Word(from_fn(|limb| group.get(limb).map_or(0, |lanes| lanes[index % LANES])))
    }

    #[inline(always)]
    fn set(&mut self, index: usize, row: Word) {
        for (lanes, limb) in self.groups[index / LANES].0.iter_mut().zip(row.0) {
            lanes[index % LANES] = limb;
        }
    }

    #[inline(always)]
    pub(crate) fn swap_remove(&mut self, index: usize) {
        self.height -= 1;
        self.set(index, self.row(self.height));
        self.set(self.height, Word::ZERO);
        self.groups.truncate(self.height.div_ceil(LANES));
    }

    /// Adds a row to all others that have the column.
    #[inline(always)]
    pub(crate) fn clear_column(&mut self, column: usize, index: usize) {
        self.add_where(column, self.row(index), index);
    }

    #[inline(always)]
    pub(crate) fn swap_columns(&mut self, first: usize, second: usize) {
        for Group(group) in &mut self.groups {
            let bit = |column: usize, lane: usize| group[column / 64][lane] >> (column % 64) & 1;
            let differs: [u64; LANES] = from_fn(|lane| bit(first, lane) ^ bit(second, lane));
            for column in [first, second] {
                group[column / 64]
                    .iter_mut()
                    .zip(differs)
                    .for_each(|(limb, differs)| *limb ^= differs << (column % 64));
            }
        }
    }

    /// Adds a word to the rows that have the column, but for the one at `index`.
    #[inline(always)]
    pub(crate) fn add_where(&mut self, column: usize, word: Word, index: usize) {
        let shift = 63 - column % 64;
        for (number, Group(group)) in self.groups.iter_mut().enumerate() {
            // Writing that row back afterwards would stall the next load of its group.
            let (others, tested) =
                (&ALL_BUT[index.wrapping_sub(number * LANES).min(LANES)], group[column / 64 % LIMBS]);
            let mut masks = [0; LANES];
            for lane in 0..LANES {
                masks[lane] = ((tested[lane] << shift).cast_signed() >> 63).cast_unsigned() & others[lane];
            }
            for (lanes, limb) in group.iter_mut().zip(word.0) {
                for lane in 0..LANES {
                    lanes[lane] ^= limb & masks[lane];
                }
            }
        }
    }

    /// As [`Matrix::eliminate`](super::Matrix::eliminate).
    #[inline(always)]
    pub(crate) fn eliminate(&mut self, columns: &[usize]) -> Vec<usize> {
        let mut pivots = Vec::with_capacity(self.height);
        for &column in columns {
            let rank = pivots.len();
            let has_column = |&index: &usize| {
                self.groups[index / LANES].0[column / 64][index % LANES] >> (column % 64) & 1 == 1
            };
            if let Some(found) = (rank..self.height).find(has_column) {
                self.clear_column(column, found);
                let (pivot, other) = (self.row(found), self.row(rank));
                self.set(found, other);
                self.set(rank, pivot);
                pivots.push(column);
            }
        }
        pivots
    }

    /// Those past the limbs are left out.
    #[inline(always)]
    pub(crate) fn select_columns<const NEW: usize>(&self, columns: &[usize], selected: &mut Striped<NEW>) {
        selected.clear();
        selected.height = self.height;
        selected.groups.reserve(self.groups.len());
        for Group(group) in &self.groups {
            let mut limbs = [[0; LANES]; NEW];
            for (limb, columns) in limbs.iter_mut().zip(columns.chunks(64)) {
                let mut lanes = [0; LANES];
                for &column in columns.iter().rev() {
                    let source = &group[column / 64 % LIMBS];
                    lanes = from_fn(|lane| 2 * lanes[lane] + (source[lane] >> (column % 64) & 1));
                }
                *limb = lanes;
            }
            selected.groups.push(Group(limbs));
        }
    }

    /// False only if no earlier row differs from this one in 1 to `limit` places.
    #[inline(always)]
    pub(crate) fn may_be_near_earlier(&self, index: usize, limit: usize) -> bool {
        let (row, mut near) = (self.row(index), [0; LANES]);
        for Group(group) in &self.groups[..=index / LANES] {
            let mut weights = [0; LANES];
            for (lanes, limb) in group.iter().zip(row.0) {
                for lane in 0..LANES {
                    weights[lane] += u64::from((lanes[lane] ^ limb).count_ones());
                }
            }
            for lane in 0..LANES {
                // The top bit says that the weight is within the limit, and then that it is not zero.
                near[lane] |= weights[lane].wrapping_sub(limit as u64 + 1) & weights[lane].wrapping_neg();
            }
        }
        near.iter().fold(0, |any, lane| any | lane).cast_signed() < 0
    }
}

impl Striped<1> {
    /// Of a redundancy of up to 64 rows: a bit for each row whose codeword has at most `limit` ones, alone or added
    /// to one of an earlier group.
    #[inline(always)]
    pub(crate) fn near_earlier_groups(&self, limit: usize) -> u64 {
        // The top bit says that the weight is within the limit.
        let excess =
            |bits: u64, rows: u64| (u64::from(bits.count_ones()) + rows).wrapping_sub(limit as u64 + 1);
        let mut near = 0;
        for (number, Group([held])) in self.groups.iter().enumerate() {
            let mut signs = [0; LANES];
            for lane in 0..LANES {
                signs[lane] = excess(held[lane], 1);
            }
            for Group([earlier]) in &self.groups[..number] {
                for &other in earlier {
                    for lane in 0..LANES {
                        signs[lane] |= excess(held[lane] ^ other, 2);
                    }
                }
            }
            // Without this, the compiler follows each lane on its own, and makes no vector code.
            let Group([signs]) = std::hint::black_box(Group([signs]));
            for (lane, sign) in signs.into_iter().enumerate() {
                near |= sign >> 63 << (number * LANES + lane);
            }
        }
        near & Word::ones(self.height).low()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gf2::{Matrix, Random, Ring};

    #[test]
    fn striped_rows_behave_as_a_matrix_does() {
        let mut random = Random::new(61);
        for (height, width) in [(1, 1), (7, 5), (8, 64), (9, 65), (20, 14), (63, 129), (130, 256)] {
            let mut matrix = Matrix::random(Ring::Binary, height, width, &mut random);
            let (mut striped, mut selected, order) =
                (Striped::<4>::default(), Striped::<2>::default(), random.permutation(width));
            matrix.rows().iter().for_each(|&row| striped.push(row));
            let window = &order[..width.div_ceil(2)];
            assert_eq!(striped.eliminate(window), matrix.eliminate(window.iter().copied()));
            assert!((0..height).map(|index| striped.row(index)).eq(matrix.rows().iter().copied()));
            striped.select_columns(window, &mut selected);
            assert!(
                (0..height).map(|index| selected.row(index)).eq(matrix
                    .select_columns(window)
                    .rows()
                    .iter()
                    .copied())
            );
            for (index, &row) in matrix.rows().iter().enumerate() {
                let weights = matrix.rows()[..index].iter().map(|&earlier| (row ^ earlier).weight());
                assert!(
                    weights
                        .filter(|&weight| weight > 0)
                        .min()
                        .is_none_or(|least| striped.may_be_near_earlier(index, least))
                );
                assert!(!striped.may_be_near_earlier(index, 0));
            }
        }
    }

    #[test]
    fn a_redundancy_knows_its_light_rows_and_sums_after_a_swap_of_columns() {
        let mut random = Random::new(62);
        for (height, width, limit) in [(1, 2, 2), (8, 9, 4), (9, 20, 8), (46, 46, 16), (64, 64, 22)] {
            let (matrix, mut striped) =
                (Matrix::random(Ring::Binary, height, width, &mut random), Striped::<1>::default());
            matrix.rows().iter().for_each(|&row| striped.push(row));
            let mut order = Vec::from_iter(0..width);
            order.swap(0, width - 1);
            striped.swap_columns(0, width - 1);
            let rows = matrix.select_columns(&order).rows().to_vec();
            assert!((0..height).map(|index| striped.row(index)).eq(rows.iter().copied()));
            let is_near = |&index: &usize| {
                rows[index].weight() < limit
                    || rows[..index - index % LANES]
                        .iter()
                        .any(|&other| (other ^ rows[index]).weight() + 2 <= limit)
            };
            assert_eq!(Word::from(striped.near_earlier_groups(limit)), (0..height).filter(is_near).collect());
        }
    }
}
