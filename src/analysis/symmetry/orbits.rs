//! Permutations of the columns, and the information sets that their cycles make up.

use std::cmp::Reverse;

use num_integer::Integer;

use super::{Rotation, Sides};
use crate::code::Basis;
use crate::gf2::permutation::cycles;
use crate::gf2::{Random, Word};

/// Arrangements of the orbits that are tried before an automorphism is given up. About one in ten works.
const ORBIT_SHUFFLES: usize = 80;

pub(super) struct Permutation(pub Vec<usize>);

impl Permutation {
    pub(super) fn repeated_on_both_halves(self) -> Self {
        Self(self.0.iter().copied().chain(self.0.iter().map(|image| image + self.0.len())).collect())
    }

    pub(super) fn period(&self) -> usize {
        cycles(&self.0).iter().fold(1, |period, cycle| period.lcm(&cycle.len()))
    }

    /// One generator of each subgroup.
    pub(super) fn powers(&self) -> impl Iterator<Item = Self> {
        let period = self.period();
        let power =
            |exponent| Self((0..self.0.len()).map(|i| (0..exponent).fold(i, |at, _| self.0[at])).collect());
        (1..period).filter(move |&exponent| period.is_multiple_of(exponent)).map(power)
    }
}

/// The cycles of a permutation, when each is a fixed point or has the full period.
pub(super) struct Orbits {
    pub period: usize,
    pub cycles: Vec<Vec<usize>>,
}

impl Orbits {
    pub(super) fn of(permutation: &Permutation) -> Option<Self> {
        let cycles = cycles(&permutation.0);
        let period = cycles.iter().map(Vec::len).max()?;
        let regular = cycles.iter().all(|cycle| cycle.len() == 1 || cycle.len() == period);
        (regular && period >= 3).then_some(Self { period, cycles })
    }

    pub(super) fn sets(&self) -> Vec<Word> {
        self.cycles.iter().map(|cycle| cycle.iter().copied().collect()).collect()
    }

    /// The map i ↦ factor·i + shift on each cycle.
    pub(super) fn affine(&self, factor: usize, shift: usize) -> Vec<usize> {
        let mut images = vec![0; self.cycles.iter().map(Vec::len).sum()];
        for cycle in &self.cycles {
            cycle
                .iter()
                .enumerate()
                .for_each(|(at, &point)| images[point] = cycle[(factor * at + shift) % cycle.len()]);
        }
        images
    }

    /// The factors above 1 whose maps are automorphisms.
    pub(super) fn multipliers(
        &self,
        is_automorphism: impl Fn(&[usize]) -> bool,
    ) -> impl Iterator<Item = usize> {
        (2..self.period).filter(move |&g| g.gcd(&self.period) == 1 && is_automorphism(&self.affine(g, 0)))
    }

    pub(super) fn split(&self, columns: &[Word], n: usize) -> Option<Sides> {
        let mut cycles: Vec<&Vec<usize>> = self.cycles.iter().collect();
        let mut random = Random::new(0);
        for _ in 0..ORBIT_SHUFFLES.min(cycles.len().pow(2)) {
            cycles.sort_by_key(|cycle| Reverse(cycle.len()));
            let mut bases = [Basis::default(), Basis::default()];
            let mut sides = [Vec::new(), Vec::new()];
            let placed = cycles.iter().all(|&cycle| {
                (0..2).any(|side| {
                    let mut grown = bases[side].clone();
                    let fits = cycle.iter().all(|&column| grown.insert(columns[column]));
                    if fits {
                        bases[side] = grown;
                        sides[side].push(cycle);
                    }
                    fits
                })
            });
            if placed && bases[0].dimension() == n {
                return Some(sides.map(|side| self.interleave(&side)));
            }
            random.shuffle(&mut cycles);
        }
        None
    }

    pub(super) fn interleave(&self, cycles: &[&Vec<usize>]) -> (Vec<usize>, Rotation) {
        let (moving, fixed): (Vec<&Vec<usize>>, Vec<_>) = cycles.iter().partition(|cycle| cycle.len() > 1);
        let steps = (0..self.period).flat_map(|step| moving.iter().map(move |cycle| cycle[step]));
        let members = steps.chain(fixed.iter().map(|cycle| cycle[0])).collect();
        (members, Rotation { period: self.period, step: moving.len() })
    }
}
