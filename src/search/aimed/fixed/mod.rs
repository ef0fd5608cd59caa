//! Dropping a candidate by a light word that an automorphism fixes. Those words make a code of a few dozen
//! dimensions with a bit for each cycle, so a sum of two rows on a random information set soon shows one.

mod eliminating;
mod exchanging;

use super::{Group, Version};
use crate::analysis::combinatorics::choose;
use crate::gf2::permutation::cycles;
use crate::gf2::{Random, Striped};

/// A test ends when it should have met any one light word so often.
const MEETINGS: f64 = 2.0;
const MOST_ROUNDS: f64 = 400.0;
/// So many more words than the dimension all but surely span.
const SPARE_ROWS: usize = 4;

enum Contraction {
    /// A word that an element fixes is given by the first point of each cycle.
    Cycles { cycles: Vec<Vec<usize>>, firsts: Vec<usize> },
    /// A word that the mirror fixes is given by its right half.
    Mirror(Group),
}

pub(super) struct FixedSubcode {
    contraction: Contraction,
    /// What a bit weighs, but for those in `single` of each half, which weigh 1.
    prime: u32,
    single: u64,
    limit: u32,
    rounds: usize,
}

/// Memory that a thread keeps between candidates.
#[derive(Default)]
pub(super) struct Scratch {
    wide: Striped<2>,
    redundancy: Striped<1>,
}

/// The right half of each row plus its mirror image.
#[inline(always)]
fn mirrored_rows(Group { border, period, .. }: Group, a: &[u128]) -> impl Iterator<Item = u128> {
    let reversed = move |row: usize| if row <= border { row } else { 2 * border + period - row };
    a.iter().enumerate().map(move |(index, &row)| row ^ 1 << reversed(index))
}

#[inline(always)]
fn sum_of_rows(cycle: &[usize], a: &[u128]) -> u128 {
    cycle.iter().fold(0, |sum, &row| sum ^ a[row])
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
            contraction: Contraction::Cycles {
                firsts: cycles.iter().map(|cycle| cycle[0]).collect(),
                cycles,
            },
            prime: prime as u32,
            single,
            limit: limit as u32,
            rounds,
        })
    }

    pub(super) fn mirrored(group: Group, limit: usize) -> Self {
        let rounds = rounds(group.size() / 2, (limit / 2).min(group.size() / 2));
        Self { contraction: Contraction::Mirror(group), prime: 2, single: 0, limit: limit as u32, rounds }
    }

    /// Of the word that some bits stand for.
    #[inline(always)]
    fn weight(&self, bits: u64, single: u64) -> u32 {
        self.prime * bits.count_ones() - (self.prime - 1) * (bits & single).count_ones()
    }

    /// No word of more bits than this is light.
    #[inline(always)]
    fn most_bits(&self, [first, second]: [u64; 2]) -> usize {
        ((self.limit + (self.prime - 1) * (first.count_ones() + second.count_ones())) / self.prime) as usize
    }

    /// Whether a light word shows in (I|A), which must have the automorphism.
    #[inline(always)]
    pub(super) fn shows_light_word(
        &self,
        a: &[u128],
        version: Version,
        scratch: &mut Scratch,
        random: &mut Random,
    ) -> bool {
        match version {
            Version::Second => self.shows_by_eliminating(a, &mut scratch.wide, random),
            Version::Third => self.shows_by_exchanging(a, scratch, random),
        }
    }
}
