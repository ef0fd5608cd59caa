//! The test of the second stream, which eliminates afresh for each information set. Its seeds depend on every draw.

use super::{Contraction, FixedSubcode, SPARE_ROWS, mirrored_rows, sum_of_rows};
use crate::analysis::enumerate::Packed;
use crate::gf2::{Random, Striped, Word};

impl FixedSubcode {
    #[inline(always)]
    fn contract(&self, a: &[u128], rows: &mut Striped<2>) {
        rows.clear();
        match &self.contraction {
            Contraction::Cycles { cycles, .. } => {
                for (index, cycle) in cycles.iter().enumerate() {
                    let sum = sum_of_rows(cycle, a);
                    let halves = [sum as u64, (sum >> 64) as u64];
                    let right = cycles
                        .iter()
                        .rev()
                        .fold(0, |bits, cycle| 2 * bits + (halves[cycle[0] / 64 % 2] >> (cycle[0] % 64) & 1));
                    rows.push(Word([1 << index, right, 0, 0]));
                }
            }
            &Contraction::Mirror(group) => {
                for row in mirrored_rows(group, a).take(a.len() / 2 + SPARE_ROWS) {
                    rows.push(row.to_word());
                }
            }
        }
    }

    #[inline(always)]
    pub(super) fn shows_by_eliminating(
        &self,
        a: &[u128],
        rows: &mut Striped<2>,
        random: &mut Random,
    ) -> bool {
        self.contract(a, rows);
        let is_light = |Word([left, right, ..]): Word| {
            self.weight(left, self.single) + self.weight(right, self.single) <= self.limit
        };
        let most_bits = self.most_bits([self.single; 2]);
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
                    || (rows.may_be_near_earlier(index, most_bits)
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
