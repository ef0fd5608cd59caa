//! A walk from one information set to the next, by exchanging single columns (A. Canteaut and F. Chabaud,
//! "A new algorithm for finding minimum-weight words in a linear code", 1998).

use super::{Contraction, FixedSubcode, SPARE_ROWS, Scratch, mirrored_rows, sum_of_rows};
use crate::analysis::enumerate::Packed;
use crate::gf2::{Random, Striped, Word};

/// The sets of a walk have much in common, so it takes so many for each independent one.
const STEPS_PER_ROUND: usize = 4;
const HALF: usize = u64::BITS as usize;

/// A code in systematic form.
struct Walk<'a> {
    redundancy: &'a mut Striped<1>,
    width: usize,
    /// The rows, and the columns of the redundancy, that weigh 1.
    single: [u64; 2],
    /// The rows take turns at leaving the information set.
    next_row: usize,
}

impl Walk<'_> {
    /// One exchange for each random byte.
    #[inline(always)]
    fn step(&mut self, random: &mut Random) {
        for byte in random.bits().to_le_bytes() {
            let (index, turn) = (self.next_row, (usize::from(byte) * self.width / 256) as u32);
            self.next_row = if index + 1 < self.redundancy.height() { index + 1 } else { 0 };
            let pivot = self.redundancy.row(index).low();
            if pivot != 0 {
                let column = (pivot.rotate_right(turn).trailing_zeros() + turn) % u64::BITS;
                self.redundancy.add_where(column as usize, Word::from(pivot ^ 1 << column), index);
                let [rows, columns] = self.single;
                let differs = (rows >> index ^ columns >> column) & 1;
                self.single = [rows ^ differs << index, columns ^ differs << column];
            }
        }
    }

    /// Whether one row, or the sum of two, is a light word. Some sums are passed over.
    #[inline(always)]
    fn shows_light_word(&self, subcode: &FixedSubcode) -> bool {
        let ([rows, columns], row) = (self.single, |index: usize| self.redundancy.row(index).low());
        let mut near = self.redundancy.near_earlier_groups(subcode.most_bits(self.single));
        while near != 0 {
            let one = near.trailing_zeros() as usize;
            near &= near - 1;
            for other in 0..=one {
                let sum = if other == one { row(one) } else { row(one) ^ row(other) };
                if subcode.weight(1 << one | 1 << other, rows) + subcode.weight(sum, columns) <= subcode.limit
                {
                    return true;
                }
            }
        }
        false
    }
}

/// Brings a code of at most half its length to systematic form, and returns the width of the redundancy.
/// `None` if that does not fit.
#[inline(always)]
fn systematic(
    rows: impl Iterator<Item = u128>,
    length: usize,
    Scratch { wide, redundancy }: &mut Scratch,
) -> Option<usize> {
    let (left, mut index) = (length / 2, 0);
    let mut free = Word::ones(left).low();
    wide.clear();
    for row in rows {
        wide.push(Word([row as u64 & free, (row >> left) as u64, 0, 0]));
    }
    while index < wide.height() {
        let Word([low, high, ..]) = wide.row(index);
        if low | high == 0 {
            wide.swap_remove(index);
            continue;
        }
        let column = [low, free].into_iter().find(|&bits| bits != 0)?.trailing_zeros() as usize;
        if low == 0 {
            wide.swap_columns(column, HALF + high.trailing_zeros() as usize);
        }
        wide.clear_column(column, index);
        (free, index) = (free ^ 1 << column, index + 1);
    }
    let width = Some(length - index).filter(|&width| index > 0 && width <= HALF)?;
    for (column, place) in Word::from(free).support().zip(length - left..) {
        wide.swap_columns(column, HALF + place);
    }
    redundancy.clear();
    for index in 0..wide.height() {
        redundancy.push(Word::from(wide.row(index).0[1]));
    }
    Some(width)
}

impl FixedSubcode {
    #[inline(always)]
    pub(super) fn shows_by_exchanging(&self, a: &[u128], scratch: &mut Scratch, random: &mut Random) -> bool {
        let width = match &self.contraction {
            Contraction::Cycles { cycles, firsts } => {
                scratch.wide.clear();
                for cycle in cycles {
                    scratch.wide.push(sum_of_rows(cycle, a).to_word());
                }
                scratch.wide.select_columns(firsts, &mut scratch.redundancy);
                Some(cycles.len())
            }
            &Contraction::Mirror(group) => {
                systematic(mirrored_rows(group, a).take(a.len() / 2 + 2 * SPARE_ROWS), a.len(), scratch)
            }
        };
        let Some(width) = width else { return false };
        let mut walk =
            Walk { redundancy: &mut scratch.redundancy, width, single: [self.single; 2], next_row: 0 };
        for _ in 0..=self.rounds * STEPS_PER_ROUND {
            if walk.shows_light_word(self) {
                return true;
            }
            walk.step(random);
        }
        false
    }
}
