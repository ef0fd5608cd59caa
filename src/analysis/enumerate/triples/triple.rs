//! Choosing three rows, and laying out the columns by their classes.

use super::MOST_CHECKS;
use crate::analysis::combinatorics::ball_share;
use crate::analysis::enumerate::packed::{JOIN_COLUMNS, Packed};
use crate::gf2::{Matrix, Word};
use crate::kernel::{Classes, Speed};

/// The nanoseconds for a centre that passes the kernel.
const SURVIVOR: f64 = 20.0;
/// The ways to complement three classes. Each is a chance for a centre to pass.
const COMPLEMENTS: f64 = 8.0;

pub(super) struct Triple {
    pub rows: [usize; 3],
    /// The rows that are in no triple yet.
    pub later: Vec<usize>,
    pub classes: Classes,
    /// All columns of each class, of which the kernel may have room for only some.
    members: [u128; Classes::COUNT],
    pub nanos_per_centre: f64,
}

/// Each triple takes three rows of one syndrome from those that the earlier ones left.
pub(super) struct Chooser<'a> {
    words: Vec<u128>,
    syndromes: &'a [usize],
    columns: u128,
    left: Vec<usize>,
    limit: usize,
    speed: Speed,
}

impl<'a> Chooser<'a> {
    pub(super) fn new(redundancy: &Matrix, syndromes: &'a [usize], limit: usize, speed: Speed) -> Self {
        Self {
            words: redundancy.rows().iter().map(|&row| u128::from_word(row)).collect(),
            syndromes,
            columns: u128::from_word(Word::ones(redundancy.width().min(JOIN_COLUMNS))),
            left: (0..redundancy.height()).collect(),
            limit,
            speed,
        }
    }

    /// How many triples it gives in all.
    pub(super) fn most(syndromes: &[usize]) -> usize {
        tally(syndromes.iter().copied()).iter().map(|rows| rows / 3).sum()
    }

    /// First where the rows agree, and then where one stands alone, the largest first.
    #[inline(always)]
    fn members(&self, rows: [usize; 3]) -> [u128; Classes::COUNT] {
        let [a, b, c] = rows.map(|row| self.words[row]);
        let (u, v) = (a ^ b, a ^ c);
        let mut members = [self.columns & !(u | v), u & v, u & !v, v & !u];
        for at in [1, 2, 1] {
            if members[at].count_ones() < members[at + 1].count_ones() {
                members.swap(at, at + 1);
            }
        }
        members
    }

    #[inline(always)]
    fn closest_pair(&self) -> Option<[usize; 2]> {
        let alike = tally(self.left.iter().map(|&row| self.syndromes[row]));
        let (mut least, mut pair) = (u32::MAX, None);
        for (turn, &row) in self.left.iter().enumerate().filter(|&(_, &row)| alike[self.syndromes[row]] >= 3)
        {
            for &other in &self.left[..turn] {
                let distance = (self.words[row] ^ self.words[other]).count_ones();
                if (distance < least) & (self.syndromes[row] == self.syndromes[other]) {
                    (least, pair) = (distance, Some([other, row]));
                }
            }
        }
        pair
    }
}

impl Iterator for Chooser<'_> {
    type Item = Triple;

    /// Close rows make two large classes and two small ones, which fill the fewest groups.
    #[inline(always)]
    fn next(&mut self) -> Option<Triple> {
        let [a, b] = self.closest_pair()?;
        self.left.retain(|&row| row != a && row != b);
        let thirds: Vec<usize> =
            self.left.iter().copied().filter(|&row| self.syndromes[row] == self.syndromes[a]).collect();
        let mut sizes = Vec::with_capacity(thirds.len());
        for &third in &thirds {
            sizes.push(self.members([a, b, third]).map(
                #[inline(always)]
                |class| class.count_ones() as usize,
            ));
        }
        let mut best: Option<(f64, usize, Classes)> = None;
        for groups in Classes::GROUPS {
            let kernel = self.speed.nanos_per_folded_pair(groups);
            if best.is_some_and(|(nanos, ..)| nanos <= kernel) {
                break;
            }
            let third = (0..sizes.len()).max_by_key(|&third| Classes::new(groups, sizes[third]).columns())?;
            let classes = Classes::new(groups, sizes[third]);
            let nanos =
                kernel + SURVIVOR * (COMPLEMENTS * ball_share(classes.columns(), self.limit)).min(1.0);
            best = best.filter(|best| best.0 < nanos).or(Some((nanos, third, classes)));
        }
        let (nanos_per_centre, third, classes) = best?;
        let rows = [a, b, thirds[third]];
        self.left.retain(|&row| row != thirds[third]);
        Some(Triple {
            rows,
            later: self.left.clone(),
            classes,
            members: self.members(rows),
            nanos_per_centre,
        })
    }
}

fn tally(syndromes: impl Iterator<Item = usize>) -> [usize; 1 << MOST_CHECKS] {
    let mut counts = [0; 1 << MOST_CHECKS];
    syndromes.for_each(|syndrome| counts[syndrome] += 1);
    counts
}

impl Triple {
    /// The words with their columns in the kernel's order. The rest follow the groups, as far as there is room.
    #[inline(always)]
    pub(super) fn laid_out(&self, words: impl Iterator<Item = Word>) -> Vec<u128> {
        let (low, high): (Vec<u64>, Vec<u64>) = words.map(|Word([low, high, ..])| (low, high)).unzip();
        let mut laid = [vec![0; low.len()], vec![0; low.len()]];
        let mut spare = self.classes.groups * Classes::GROUP_BITS..JOIN_COLUMNS;
        for (class, members) in self.members.iter().enumerate() {
            for (from, to) in members.to_word().support().zip(self.classes.places(class).chain(&mut spare)) {
                for (new, old) in laid[to / 64].iter_mut().zip([&low, &high][from / 64]) {
                    *new |= (old >> (from % 64) & 1) << (to % 64);
                }
            }
        }
        laid[0].iter().zip(&laid[1]).map(|(&low, &high)| u128::from(high) << 64 | u128::from(low)).collect()
    }
}
