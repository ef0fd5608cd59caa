//! Dropping a candidate by a light word that an automorphism fixes. Those words make a code of a few dozen
//! dimensions with a bit for each cycle, so a sum of two rows on a random information set soon shows one.

use super::Group;
use crate::analysis::combinatorics::choose;
use crate::analysis::enumerate::Packed;
use crate::gf2::permutation::cycles;
use crate::gf2::{Random, Striped, Word};

/// A test ends when it should have met any one light word so often.
const MEETINGS: f64 = 2.0;
const MOST_ROUNDS: f64 = 400.0;
/// So many more words than the dimension all but surely span.
const SPARE_ROWS: usize = 4;

enum Contraction {
    Cycles(Vec<Vec<usize>>),
    /// A word that the mirror fixes is given by its right half.
    Mirror(Group),
}

pub(super) struct FixedSubcode {
    contraction: Contraction,
    /// What a bit weighs, but for those in `single`, which weigh 1.
    prime: u32,
    single: u128,
    limit: u32,
    rounds: usize,
}

fn rounds(dimension: usize, ones: usize) -> usize {
    let ways: f64 =
        (1..=ones.min(2)).map(|inside| choose(dimension, inside) * choose(dimension, ones - inside)).sum();
    (MEETINGS * choose(2 * dimension, ones) / ways).min(MOST_ROUNDS) as usize
}

impl FixedSubcode {
    /// `None` if it is too long.
    pub(super) fn under(element: &[usize], prime: usize, limit: usize) -> Option<Self> {
        let cycles = Some(cycles(element)).filter(|cycles| cycles.len() <= 64)?;
        let single = (0..cycles.len())
            .filter(|&index| cycles[index].len() == 1)
            .fold(0, |mask, index| mask | 1 << index);
        let rounds = rounds(cycles.len(), limit.div_ceil(prime).min(cycles.len()));
        Some(Self {
            contraction: Contraction::Cycles(cycles),
            prime: prime as u32,
            single: single << 64 | single,
            limit: limit as u32,
            rounds,
        })
    }

    pub(super) fn mirrored(group: Group, limit: usize) -> Self {
        let rounds = rounds(group.size() / 2, (limit / 2).min(group.size() / 2));
        Self { contraction: Contraction::Mirror(group), prime: 2, single: 0, limit: limit as u32, rounds }
    }

    #[inline(always)]
    fn contract(&self, a: &[u128], rows: &mut Striped<2>) {
        rows.clear();
        match &self.contraction {
            Contraction::Cycles(cycles) => {
                for (index, cycle) in cycles.iter().enumerate() {
                    let sum = cycle.iter().fold(0, |sum, &row| sum ^ a[row]);
                    let halves = [sum as u64, (sum >> 64) as u64];
                    let right = cycles
                        .iter()
                        .rev()
                        .fold(0, |bits, cycle| 2 * bits + (halves[cycle[0] / 64 % 2] >> (cycle[0] % 64) & 1));
                    rows.push(Word([1 << index, right, 0, 0]));
                }
            }
            &Contraction::Mirror(Group { border, period, .. }) => {
                let reversed =
                    |row: usize| row.checked_sub(border).map_or(row, |at| border + (period - at) % period);
                for (index, &row) in a.iter().enumerate().take(a.len() / 2 + SPARE_ROWS) {
                    rows.push((row ^ 1 << reversed(index)).to_word());
                }
            }
        }
    }

    /// Whether a light word shows in (I|A), which must have the automorphism.
    #[inline(always)]
    pub(super) fn shows_light_word(&self, a: &[u128], rows: &mut Striped<2>, random: &mut Random) -> bool {
        self.contract(a, rows);
        let is_light = |word: Word| {
            let word = u128::from_word(word);
            self.prime * word.count_ones() - (self.prime - 1) * (word & self.single).count_ones()
                <= self.limit
        };
        // No word of more bits than this is light.
        let most_bits = (self.limit + (self.prime - 1) * self.single.count_ones()) / self.prime;
        for _ in 0..=self.rounds {
            let mut index = 0;
            while index < rows.height() {
                let pivot = u128::from_word(rows.row(index));
                if pivot == 0 {
                    rows.swap_remove(index);
                    continue;
                }
                let turn = random.bits() as u32 % u128::BITS;
                let column = (pivot.rotate_right(turn).trailing_zeros() + turn) % u128::BITS;
                rows.clear_column(column as usize, index);
                index += 1;
            }
            for index in 0..rows.height() {
                let row = rows.row(index);
                if is_light(row)
                    || (rows.may_be_near_earlier(index, most_bits as usize)
                        && (0..index).any(
                            #[inline(always)]
                            |other| is_light(row ^ rows.row(other)),
                        ))
                {
                    return true;
                }
            }
        }
        false
    }
}
